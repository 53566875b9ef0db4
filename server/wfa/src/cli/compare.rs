//! `wfa compare`.

use std::path::PathBuf;

use clap::Args;
use wfa_automata::Rational;
use wfa_syntax::notation;

use super::input::{self, Flags};
use super::status::{Status, Stop, refused};
use super::{choice, output, progress};

#[derive(Args)]
pub(super) struct Options {
    /// Two files, of which one may be - for standard input
    #[arg(num_args = 2, required = true, value_names = ["FILE", "FILE"])]
    files: Vec<PathBuf>,
    /// Let the values of a word of n letters differ by D·(n + 1)
    #[arg(long, value_name = "D", value_parser = tolerance)]
    within: Option<Rational>,
    /// Which automaton, if the files have several; give it twice for a different one in each
    #[arg(long)]
    name: Vec<String>,
}

fn tolerance(text: &str) -> Result<Rational, &'static str> {
    text.parse().ok().filter(|it: &Rational| !it.is_negative()).ok_or("expected a number from 0 up, such as 0.001")
}

pub(super) fn run(Options { files, within, name }: &Options, flags: &Flags) -> Result<Status, Stop> {
    if files.iter().all(|file| input::is_standard_input(file)) || name.len() > 2 {
        return Err((
            Status::Usage,
            "at most one file can be standard input, and --name is given at most twice".into(),
        ));
    }
    let load = |side: usize| {
        let mut export = choice::load(&files[side], name.get(side).or(name.first()).map(String::as_str), flags)?;
        export.name = match files[0] == files[1] {
            true => notation::name(&export.name).into(),
            false => files[side].display().to_string(),
        };
        Ok::<_, Stop>(export)
    };
    let (left, right) = (load(0)?, load(1)?);
    let compare = || left.difference(&right, within.as_ref(), &flags.budget());
    match progress::during(|| format!("Comparing {} with {}", left.name, right.name), compare).map_err(refused)? {
        Some(difference) => output::print(format!("different: {difference}\n")).map(|_| Status::Failed),
        None => {
            let decimal = |it: &Rational| it.to_decimal().unwrap_or_else(|| it.to_string());
            let tolerance = within.as_ref().map(|it| format!(" within {}", decimal(it))).unwrap_or_default();
            output::print(format!("equal{tolerance}\n")).map(|_| Status::Fine)
        }
    }
}
