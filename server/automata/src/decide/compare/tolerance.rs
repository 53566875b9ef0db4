//! By how much two values of one word may differ.

use crate::graph::{BEGIN, EPSILON, FINISH, Letter, Segment};
use crate::model::Word;
use crate::weight::{Rational, Weight};

/// An allowance of `each` for every letter but `free`, and once more for the word. The default allows nothing.
#[derive(Default)]
pub(super) struct Tolerance {
    pub(super) each: Rational,
    pub(super) free: Option<Letter>,
}

impl Tolerance {
    /// The share of a step that reads `letter`.
    pub(super) fn of_step(&self, letter: Letter) -> &Rational {
        static NONE: Rational = Rational::ZERO;
        if letter == FINISH || letter == EPSILON || Some(letter) == self.free { &NONE } else { &self.each }
    }

    pub(super) fn of_word(&self, word: &[Letter]) -> Rational {
        word.iter().chain(&[BEGIN]).map(|&letter| self.of_step(letter).clone()).sum()
    }

    pub(super) fn of_folded(&self, word: &Word) -> Rational {
        let part = |segment: &Segment<Letter>| (self.of_word(&segment.items) - &self.each) * &segment.times;
        word.segments().iter().map(part).sum::<Rational>() + &self.each
    }
}

/// Whether two values have the same output, and numbers that differ by at most `allowed`.
pub(super) fn is_close(left: &Weight, right: &Weight, allowed: &Rational) -> bool {
    left.output() == right.output() && left.number().zip(right.number()).is_none_or(|(a, b)| (a - b).abs() <= *allowed)
}
