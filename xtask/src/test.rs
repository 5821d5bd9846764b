//! `cargo xtask test`: every check that CI runs.

use anyhow::Result;

use xtask::shell::{self, cargo, root};

pub fn run() -> Result<()> {
    for words in [
        "fmt --all --check",
        "clippy --locked --workspace --all-targets -- -D warnings",
        "doc --locked --workspace --no-deps",
        "test --locked --workspace",
    ] {
        eprintln!("$ cargo {words}");
        shell::run(cargo(words).env("RUSTDOCFLAGS", "-D warnings").current_dir(root()))?;
    }
    Ok(())
}
