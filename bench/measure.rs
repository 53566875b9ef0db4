//! The time and the peak memory of shell commands.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::WFA;

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    /// Of the largest process. Those of a pipeline are not added up.
    pub(crate) mebibytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.*} s, {:.0} MiB", if self.seconds < 1.0 { 3 } else { 2 }, self.seconds, self.mebibytes)
    }
}

/// Where the inputs lie. They stay, for profiling.
pub(crate) fn folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).into()
}

pub(crate) fn save(name: &str, text: &str) {
    std::fs::write(folder().join(name), text).unwrap();
}

pub(crate) fn read(name: &str) -> String {
    std::fs::read_to_string(folder().join(name)).unwrap()
}

/// The script must succeed.
pub(crate) fn once(script: &str) -> Cost {
    let path = format!("{}:{}", Path::new(WFA).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o", "peak", "bash", "-eo", "pipefail", "-c", script]).env("PATH", path);
    let start = Instant::now();
    let output = command.current_dir(folder()).stdout(Stdio::null()).stderr(Stdio::piped()).output().expect("GNU time");
    let seconds = start.elapsed().as_secs_f64();
    assert!(output.status.success(), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
    Cost { seconds, mebibytes: read("peak").trim().parse::<f64>().unwrap() / 1024.0 }
}

/// The medians of some rounds, in which the scripts take turns so that a busy machine slows them alike.
pub(crate) fn in_turns<const N: usize>(rounds: usize, scripts: [&str; N]) -> [Cost; N] {
    medians(rounds, || scripts.map(once))
}

pub(crate) fn medians<const N: usize>(rounds: usize, round: impl Fn() -> [Cost; N]) -> [Cost; N] {
    let all: Vec<[Cost; N]> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|index| Cost {
        seconds: median(all.iter().map(|round| round[index].seconds)),
        mebibytes: median(all.iter().map(|round| round[index].mebibytes)),
    })
}

pub(crate) fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub(crate) fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
