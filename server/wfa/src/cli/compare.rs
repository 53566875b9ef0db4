//! `wfa compare`.

use clap::Args;
use wfa_analysis::Refusal;
use wfa_automata::Rational;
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
}

fn tolerance(text: &str) -> Result<Rational, &'static str> {
    text.parse().ok().filter(|it: &Rational| !it.is_negative()).ok_or("expected a number from 0 up, such as 0.001")
}

pub(super) fn run(Options { choices, within }: &Options, flags: &[Flags; 2]) -> Result<Status, Stop> {
    let (mut exports, files) = (choices.load(flags)?, &choices.files);
    for (export, file) in exports.iter_mut().zip(files) {
        export.name =
            if files[0] == files[1] { notation::name(&export.name).into() } else { file.display().to_string() };
    }
    exports.iter().for_each(note_losses);
    let [left, right] = exports;
    let compare = || left.difference(&right, within.as_ref(), &flags[0].budget());
    // Status 1 means "different". A refusal to add up runs shows no difference, so it counts as undecided.
    let stop = |refusal: Refusal| {
        if refusal.needs_log_semiring() { (Status::Undecided, refusal.to_string()) } else { refused(refusal) }
    };
    match progress::during(|| format!("Comparing {} with {}", left.name, right.name), compare).map_err(stop)? {
        Some(difference) => output::print(format!("different: {difference}\n")).map(|_| Status::Failed),
        None => {
            let decimal = |it: &Rational| it.to_decimal().unwrap_or_else(|| it.to_string());
            let tolerance = within.as_ref().map(|it| format!(" within {}", decimal(it))).unwrap_or_default();
            output::print(format!("equal{tolerance}\n")).map(|_| Status::Fine)
        }
    }
}
