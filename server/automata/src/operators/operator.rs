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
    /// A letter moves every operand that has it among its [`letters`](crate::Model::letters), and the others wait. The
    /// weights of one step add up, and under `ratio` so do its costs. `avg` divides by all letters of the word, and
    /// `dsum` discounts by all of them, also by those at which an operand waits.
    Sync,
    /// The value plus this constant.
    Shift(Rational),
    /// The game with only the moves by which the controller gets the greatest value in the long run: see
    /// [`Study::game_value`](crate::Study::game_value). Where these moves never lead to a final state again, every round
    /// ends in one.
    Strategy {
        /// The environment's letters.
        inputs: Vec<String>,
        /// The controller's letters.
        outputs: Vec<String>,
    },
    /// A `sum` automaton that gives the value 0 to each word that the operand accepts, whatever its measure.
    Input,
    /// A `sum` automaton that gives the value 0 to each word that a transducer writes.
    Output,
    /// The first operand, on the words that the second rejects.
    Except,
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
    /// There are no numbers to multiply, or to add to.
    NoNumbers,
    /// A residue is multiplied by a fraction, or a fraction is added to it.
    Fraction,
    /// Under `dsum`, a weight backwards would need a discount that depends on the word's length.
    Discounted,
    /// The operand at this place is no transducer, nor a `sum` acceptor where that would do.
    NoTransducer(usize),
    /// The operands have outputs, and nothing says in which order those of one step are written.
    SimultaneousOutputs,
    /// Only `avg` and `ratio` have a long run.
    NoLongRun,
}

impl Operator {
    /// Every operator that a definition can name, which is all but `Shift`. The factor of `Scale` is 1, and
    /// `Strategy` has no letters.
    pub fn all() -> impl Iterator<Item = Self> {
        use Operator::*;
        let joining = [Union, Max, Min, Add, Scale(Rational::ONE), Concat, Star, Reverse, Restrict, Compose, Invert];
        joining.into_iter().chain([
            Determinize,
            Minimize,
            Disambiguate,
            Best,
            Sync,
            Input,
            Output,
            Except,
            Strategy { inputs: Vec::new(), outputs: Vec::new() },
        ])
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
            Self::Sync => "sync",
            Self::Shift(_) => "shift",
            Self::Strategy { .. } => "strategy",
            Self::Input => "input",
            Self::Output => "output",
            Self::Except => "except",
        }
    }

    /// How many automata it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        match self {
            Self::Union | Self::Max | Self::Min | Self::Add | Self::Concat | Self::Sync => 2..=usize::MAX,
            Self::Restrict | Self::Except | Self::Compose => 2..=2,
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
        if let Some(other) = other.filter(|_| !matches!(self, Self::Restrict | Self::Except | Self::Compose)) {
            return Err(Misfit::Differs(other));
        }
        match (self, first) {
            (Self::Compose | Self::Invert | Self::Output, _) if !first.has_outputs() => Err(Misfit::NoTransducer(0)),
            (Self::Input | Self::Output, _) => Ok(Measure::Sum),
            (Self::Compose, _) => match operands[1] {
                Measure::Word => Ok(first.clone()),
                Measure::WordSum | Measure::Sum => Ok(Measure::WordSum),
                _ => Err(Misfit::NoTransducer(1)),
            },
            (Self::Max | Self::Min, _) if !first.is_ordered() => Err(Misfit::Unordered),
            (Self::Add, Measure::Ratio | Measure::Word | Measure::WordSum) => Err(Misfit::NoSums),
            (Self::Sync, _) if first.has_outputs() => Err(Misfit::SimultaneousOutputs),
            (Self::Scale(_) | Self::Shift(_), Measure::Word) => Err(Misfit::NoNumbers),
            (Self::Scale(number) | Self::Shift(number), Measure::Mod(_)) if !number.is_integer() => {
                Err(Misfit::Fraction)
            }
            (Self::Strategy { .. }, _) if !first.has_long_run() => Err(Misfit::NoLongRun),
            (Self::Reverse, Measure::Dsum(_)) => Err(Misfit::Discounted),
            _ => Ok(first.clone()),
        }
    }
}
