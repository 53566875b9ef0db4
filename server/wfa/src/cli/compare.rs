//! `wfa compare`.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use wfa_automata::{ChangeQuery, Rational};
use wfa_syntax::notation;

use super::choice::{TwoChoices, note_losses};
use super::flags::Flags;
use super::status::{Status, Stop, refused};
use super::{output, progress};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    choices: TwoChoices,
    /// Let the values of a word of n letters differ by D·(n + 1)
    #[arg(long, value_name = "D", value_parser = tolerance)]
    within: Option<Rational>,
    /// List up to N changed words with their old and new outputs, and say whether those are all
    #[arg(long, value_name = "N", value_parser = count)]
    witnesses: Option<NonZeroUsize>,
    /// Look only for words whose best output has changed
    #[arg(long)]
    best: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

fn count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 1 up")
}

fn tolerance(text: &str) -> Result<Rational, &'static str> {
    text.parse().ok().filter(|it: &Rational| !it.is_negative()).ok_or("expected a number from 0 up, such as 0.001")
}

pub(super) fn run(
    Options { choices, within, witnesses, best, format }: &Options,
    flags: &[Flags; 2],
) -> Result<Status, Stop> {
    let (mut exports, files) = (choices.load(flags)?, &choices.files);
    for (export, file) in exports.iter_mut().zip(files) {
        export.name =
            if files[0] == files[1] { notation::name(&export.name).into() } else { file.display().to_string() };
    }
    exports.iter().for_each(note_losses);
    let [old, new] = exports;
    let mut query = ChangeQuery::default();
    (query.most, query.tolerance, query.only_best) = (witnesses.map(NonZeroUsize::get), within.as_ref(), *best);
    if *best && ![&old, &new].iter().any(|it| it.model.measure().has_outputs()) {
        return Err((Status::Usage, "--best compares outputs, and neither automaton has any".into()));
    }
    let compare = || old.changes(&new, query, &flags[0].budget());
    let compared =
        progress::during(|| format!("Comparing {} with {}", old.name, new.name), compare).map_err(refused)?;
    let status = compared.is_equal.map_or(Status::Undecided, |it| if it { Status::Fine } else { Status::Failed });
    match format {
        Format::Json => output::print_json(&compared.json).map(|_| status),
        Format::Text if status == Status::Undecided => Err((status, compared.text)),
        Format::Text => output::print(compared.text + "\n").map(|_| status),
    }
}
