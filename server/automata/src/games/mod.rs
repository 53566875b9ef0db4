//! Realizability: can the controller force a word whose value meets a bound?

mod strategy;

pub use strategy::{Cause, DeadEnd, Exit, Move, Next, Player, Position, Spoiler, Strategy, Tally};

use crate::{Budget, Comparison, Rational, Study, Verdict};

impl Study {
    /// Whether the controller can force a stop on an accepted word whose value compares with `bound` as asked.
    #[allow(unused)]
    pub fn realizable(
        &self,
        inputs: &[String],
        outputs: &[String],
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Verdict<Strategy, Spoiler> {
        todo!()
    }
}
