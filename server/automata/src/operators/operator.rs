//! The operators, and the measures that each takes.

use std::ops::RangeInclusive;

use crate::weight::{Measure, Rational};

/// A way to build an automaton from others. See [`apply`](Self::apply).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// The runs of all operands.
    Union,
    /// The greatest of the operands' values, on the words that any of them accepts.
    Max,
    /// The least of them.
    Min,
    /// The sum of the operands' values, on the words that all of them accept.
    Add,
    /// The value times this factor.
    Scale(Rational),
    /// A run of each operand, one after another.
    Concat,
    /// Any number of the operand's runs, one after another.
    Star,
    /// The runs backwards.
    Reverse,
    /// The first operand, on the words that the second accepts.
    Restrict,
    /// The second operand reads what the first writes.
    Compose,
    /// A transducer that reads what the operand writes, and writes what it reads.
    Invert,
    /// As [`Study::determinize`](crate::Study::determinize).
    Determinize,
    /// As [`Study::minimize`](crate::Study::minimize).
    Minimize,
    /// As [`Study::disambiguate`](crate::Study::disambiguate).
    Disambiguate,
    /// Like `Disambiguate`, but where a transducer has several outputs for a word, one with the best weight is kept.
    Best,
}

/// Why an operator does not take operands with these measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misfit {
    /// There are too few operands, or too many.
    Count,
    /// The operand at this place has another measure than the first.
    Differs(usize),
    /// The values have no order.
    Unordered,
    /// No automaton under this measure need give the sum of two others' values.
    NoSums,
    /// There are no numbers to multiply.
    NoNumbers,
    /// A residue is multiplied by a fraction.
    Fraction,
    /// Under `dsum`, a weight backwards would need a discount that depends on the word's length.
    Discounted,
    /// The operand at this place is no transducer, nor a `sum` acceptor where that would do.
    NoTransducer(usize),
}

impl Operator {
    /// Every operator. The factor of `Scale` is 1.
    pub fn all() -> impl Iterator<Item = Self> {
        use Operator::*;
        let joining = [Union, Max, Min, Add, Scale(Rational::ONE), Concat, Star, Reverse, Restrict, Compose, Invert];
        joining.into_iter().chain([Determinize, Minimize, Disambiguate, Best])
    }

    /// How it is written.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Union => "union",
            Self::Max => "max",
            Self::Min => "min",
            Self::Add => "add",
            Self::Scale(_) => "scale",
            Self::Concat => "concat",
            Self::Star => "star",
            Self::Reverse => "reverse",
            Self::Restrict => "restrict",
            Self::Compose => "compose",
            Self::Invert => "invert",
            Self::Determinize => "determinize",
            Self::Minimize => "minimize",
            Self::Disambiguate => "disambiguate",
            Self::Best => "best",
        }
    }

    /// How many automata it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        match self {
            Self::Union | Self::Max | Self::Min | Self::Add | Self::Concat => 2..=usize::MAX,
            Self::Restrict | Self::Compose => 2..=2,
            _ => 1..=1,
        }
    }

    /// The result's measure, given those of the operands.
    pub fn measure(&self, operands: &[&Measure]) -> Result<Measure, Misfit> {
        if !self.arity().contains(&operands.len()) {
            return Err(Misfit::Count);
        }
        let first = operands[0];
        let other = operands.iter().position(|&measure| measure != first);
        if let Some(other) = other.filter(|_| !matches!(self, Self::Restrict | Self::Compose)) {
            return Err(Misfit::Differs(other));
        }
        match (self, first) {
            (Self::Compose | Self::Invert, _) if !first.has_outputs() => Err(Misfit::NoTransducer(0)),
            (Self::Compose, _) => match operands[1] {
                Measure::Word => Ok(first.clone()),
                Measure::WordSum | Measure::Sum => Ok(Measure::WordSum),
                _ => Err(Misfit::NoTransducer(1)),
            },
            (Self::Max | Self::Min, _) if !first.is_ordered() => Err(Misfit::Unordered),
            (Self::Add, Measure::Ratio | Measure::Word | Measure::WordSum) => Err(Misfit::NoSums),
            (Self::Scale(_), Measure::Word) => Err(Misfit::NoNumbers),
            (Self::Scale(factor), Measure::Mod(_)) if !factor.is_integer() => Err(Misfit::Fraction),
            (Self::Reverse, Measure::Dsum(_)) => Err(Misfit::Discounted),
            _ => Ok(first.clone()),
        }
    }
}
