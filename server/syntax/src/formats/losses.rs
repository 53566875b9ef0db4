//! What is lost when a model is written for another tool: what the format cannot hold at all, and which weights it
//! rounds.

use wfa_automata::{Measure, Rational};

use super::float;
use crate::dialect::{ArcType, Tool};
use crate::text::notation;

/// Why a model cannot be written for a tool. Each message is a clause without a full stop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unwritable {
    /// The measure does more than add weights up.
    #[error("AT&T text cannot hold the measure `{0}`: its weights only add up")]
    Measure(Measure),
    /// The tool would read this symbol as something else, or not at all.
    #[error("{tool}'s AT&T text has no way to spell the symbol {symbol}", tool = .0.title(), symbol = notation::quoted(.1))]
    Symbol(Tool, String),
    /// The label does not fit OpenFst's 32 bits.
    #[error("the label {0} does not fit in 32 bits")]
    Label(i64),
    /// foma would drop the weights.
    #[error("foma has no weights; HFST's text can hold them")]
    Weights,
    /// A lattice keeps each arc's graph cost and acoustic cost apart, but reading it kept only their sum.
    #[error("a lattice keeps graph costs and acoustic costs apart, and the result has only their sums")]
    Lattice,
    /// pyfoma does not read back the text that it prints.
    #[error("pyfoma's text is only read; `wfa minimize FILE --from pyfoma --to hfst` writes HFST's")]
    Pyfoma,
    /// The text is only a printed view of a binary file, so the text cannot be edited in place.
    #[error("a binary file is not changed in place; `wfa minimize FILE --to fst -o NEW` writes a new one")]
    Binary,
    /// The result has ε, and the text does not show whether to spell ε as foma does or as OpenFst does.
    #[error(
        "the result has ε, and this file does not show whether that is foma's `@0@` or OpenFst's `<eps>`; say which \
         with the setting `wfa.input.from`"
    )]
    UnknownEpsilon,
    /// If the result replaced the machine in its file, the file would be detected as another dialect and misread.
    #[error(
        "the result lacks the signs of this file's dialect, and would be misread; set `wfa.input.from`, or convert the file to .wfa first"
    )]
    Misread,
}

/// The weights that were rounded when a model was written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rounding {
    /// How many weights have no finite decimal form, and were rounded in the text.
    pub decimals: usize,
    /// How many weights change when the tool stores them as floats.
    pub floats: usize,
    /// The first few distinct weights that `floats` counts, each with the value that the tool will print for it.
    pub examples: Vec<(Rational, String)>,
}

impl Rounding {
    const EXAMPLES: usize = 2;

    /// Returns the float nearest to `number`, and records the loss if `number` does not survive the conversion.
    #[inline]
    pub(super) fn float(&mut self, number: &Rational, arc_type: ArcType) -> f64 {
        if number.is_zero() {
            return 0.0;
        }
        self.rounded(number, arc_type)
    }

    fn rounded(&mut self, number: &Rational, arc_type: ArcType) -> f64 {
        let (float, survives) = float::nearest(number, arc_type);
        if !survives {
            self.floats += 1;
            if self.examples.len() < Self::EXAMPLES && self.examples.iter().all(|(known, _)| known != number) {
                let sign = if float == f64::NEG_INFINITY { "-" } else { "" };
                self.examples.push((number.clone(), format!("{sign}{}", float::as_fstprint(float))));
            }
        }
        float
    }
}

pub(super) fn check_measure(measure: &Measure) -> Result<(), Unwritable> {
    match measure {
        Measure::Sum | Measure::Word | Measure::WordSum => Ok(()),
        other => Err(Unwritable::Measure(other.clone())),
    }
}
