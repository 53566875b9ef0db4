//! By how much two values of one word may differ.

use crate::graph::{BEGIN, EPSILON, FINISH, Letter, Segment};
use crate::model::Word;
use crate::verdict::Reason;
use crate::weight::{Measure, Rational, Weight};

/// A word's two values may differ by `each` for every letter other than `free`, and by `each` once more. The default
/// allows no difference.
#[derive(Default)]
pub(crate) struct Tolerance {
    pub(crate) each: Rational,
    pub(crate) free: Option<Letter>,
}

impl Tolerance {
    /// The tolerance that a caller has asked for, if it makes sense under `measure`.
    pub(crate) fn checked(each: Option<&Rational>, measure: &Measure) -> Result<Self, Reason> {
        if each.is_some() && !matches!(measure, Measure::Sum | Measure::Word | Measure::WordSum) {
            return Err(Reason::Invalid("a tolerance applies only under `sum`, `word` and `(word, sum)`"));
        }
        if each.is_some_and(Rational::is_negative) {
            return Err(Reason::Invalid("a tolerance must not be negative"));
        }
        Ok(Self { each: each.cloned().unwrap_or_default(), free: None })
    }

    /// The share of a step that reads `letter`.
    pub(crate) fn of_step(&self, letter: Letter) -> &Rational {
        static NONE: Rational = Rational::ZERO;
        if letter == FINISH || letter == EPSILON || Some(letter) == self.free { &NONE } else { &self.each }
    }

    pub(crate) fn of_word(&self, word: &[Letter]) -> Rational {
        word.iter().chain(&[BEGIN]).map(|&letter| self.of_step(letter).clone()).sum()
    }

    pub(crate) fn of_folded(&self, word: &Word) -> Rational {
        let part = |segment: &Segment<Letter>| (self.of_word(&segment.items) - &self.each) * &segment.times;
        word.segments().iter().map(part).sum::<Rational>() + &self.each
    }
}

/// Whether two values have the same output, and numbers that differ by at most `allowed`.
pub(crate) fn is_close(left: &Weight, right: &Weight, allowed: &Rational) -> bool {
    left.output() == right.output() && left.number().zip(right.number()).is_none_or(|(a, b)| (a - b).abs() <= *allowed)
}
