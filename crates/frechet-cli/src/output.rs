//! What a command has to say, and the only code that prints.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Instant;

use anyhow::{Context, Result};
use frechet_shortcuts::{Engine, Meter};
use serde_json::{Value, json};

/// A command's result, in both of its forms.
pub struct Answer {
    pub lines: Vec<String>,
    pub json: Value,
    pub stats: Stats,
    pub status: u8,
}

impl Answer {
    pub fn new(lines: Vec<String>, json: Value, stats: Stats) -> Self {
        Self { lines, json, stats, status: 0 }
    }

    /// Returns the exit status.
    pub fn print(mut self, json: bool, stats: bool) -> Result<u8> {
        if stats {
            self.json["stats"] = self.stats.json();
            self.lines.push(self.stats.text());
        }
        let lines = if json { vec![escaped(&self.json)] } else { self.lines };
        print(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}"))).map(|()| self.status)
    }
}

/// Writes to standard output. A reader that has seen enough is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write the result")
        }
        _ => Ok(()),
    }
}

/// JSON in which no character acts on a terminal. The format itself lets some of those through.
fn escaped(json: &Value) -> String {
    let text = json.to_string();
    if tracks::printable(&text) == text {
        return text;
    }
    let acts = |c: char| tracks::printable(c.encode_utf8(&mut [0; 4])).len() != c.len_utf8();
    text.chars()
        .map(|c| if acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
        .collect()
}

/// Prints one line of warning or error.
pub fn tell(kind: &str, message: impl Display) {
    // Nowhere is left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{kind}: {}", tracks::printable(&message.to_string()));
}

/// The work and the times of a command. Each stage is timed from the end of the one before.
pub struct Stats {
    engine: Engine,
    pub meter: Meter,
    /// Further counts, by name.
    pub counts: Vec<(&'static str, u64)>,
    work: u64,
    seconds: [f64; 3],
    since: Instant,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Read,
    Solve,
    Explain,
}

impl Stats {
    pub fn start(engine: Engine) -> Self {
        Self {
            engine,
            meter: Meter::new(),
            counts: Vec::new(),
            work: 0,
            seconds: [0.0; 3],
            since: Instant::now(),
        }
    }

    pub fn finish(&mut self, stage: Stage) {
        self.seconds[stage as usize] +=
            std::mem::replace(&mut self.since, Instant::now()).elapsed().as_secs_f64();
        if stage == Stage::Solve {
            self.work = self.meter.work();
        }
    }

    fn json(&self) -> Value {
        let [read, solve, explain] = self.seconds;
        let mut json = json!({
            "engine": self.engine.name(),
            "work": self.work,
            "read_seconds": read,
            "solve_seconds": solve,
            "explain_seconds": explain,
        });
        self.counts.iter().for_each(|&(name, count)| json[name] = count.into());
        json
    }

    fn text(&self) -> String {
        let steps: String =
            self.counts.iter().map(|(name, count)| format!(", {name} {count}")).collect();
        let [read, solve, explain] = self.seconds;
        format!(
            "Stats:       engine {}, work {}{steps}; read {read:.4} s, solve {solve:.4} s, explain {explain:.4} s",
            self.engine.name(),
            self.work
        )
    }
}
