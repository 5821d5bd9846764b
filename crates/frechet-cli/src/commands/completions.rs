//! `frechet completions`

use frechet_shortcuts::Engine;
use serde_json::json;

use crate::output::{Answer, Stats};

#[derive(clap::Args)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Answer {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "frechet", &mut script);
    let script = String::from_utf8_lossy(&script);
    Answer::new(
        vec![script.trim_end().into()],
        json!({"script": script}),
        Stats::start(Engine::Auto),
    )
}
