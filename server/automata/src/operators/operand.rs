//! What an operator is given, and why it may give nothing.

use super::operator::Misfit;
use crate::budget::Limit;
use crate::decide::games::Spoiler;
use crate::evidence::{Obstacle, TwoRuns};
use crate::study::Study;
use crate::verdict::Reason;

/// An automaton that an [`Operator`](crate::Operator) is applied to.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Operand<'a> {
    /// The automaton.
    pub study: &'a Study,
    /// What goes before its states' names, where another operand has the same names.
    pub label: &'a str,
    /// Whether its author chose its `combine`. A default gives way to another operand's choice, if that changes none of
    /// its own values.
    pub states_combine: bool,
}

impl<'a> Operand<'a> {
    /// An operand whose `combine` is only a default.
    pub fn new(study: &'a Study, label: &'a str) -> Self {
        Self { study, label, states_combine: false }
    }
}

/// Why an operator cannot give the values that it promises. Operands are named by their places.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inapplicable {
    /// The measures do not suit it.
    Misfit(Misfit),
    /// In this operand an ε-cycle improves the value without bound.
    NoValues(usize),
    /// The result's `combine` would prefer another of these two runs than this operand does, and so change a value. The
    /// runs' values are given as numbers, without outputs.
    Overruled(usize, Box<TwoRuns>),
    /// One of these two keeps the greatest run and the other the least, and the result has runs to choose among.
    Opposed([usize; 2]),
    /// A star would repeat the weight of a run on the empty word, under a measure that allows no ε-transition for that.
    WeightedEmptyRun,
    /// The operand has no such form.
    NoForm(Obstacle),
    /// The controller has no strategy, because the environment can force a dead end in this way.
    NoStrategy(Box<Spoiler>),
    /// It was not settled.
    Unknown(Reason),
}

impl From<Reason> for Inapplicable {
    fn from(reason: Reason) -> Self {
        Self::Unknown(reason)
    }
}

impl From<Limit> for Inapplicable {
    fn from(limit: Limit) -> Self {
        Self::Unknown(limit.into())
    }
}
