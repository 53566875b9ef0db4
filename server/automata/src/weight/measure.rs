//! How the weights of a run become its value.

use std::cmp::Ordering;
use std::fmt;

use super::{Phrase, Rational};

/// How a run with initial weight i, weights w₀ … wₙ₋₁ and final weight f gets its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    /// i + Σw + f.
    Sum,
    /// (i + Σw + f) / n. The empty word has no value.
    Avg,
    /// i + Σλᵏwₖ + λⁿf, for this λ strictly between 0 and 1.
    Dsum(Rational),
    /// Total reward over total cost. The empty word has no value.
    Ratio,
    /// The concatenation of the outputs: a transducer.
    Word,
    /// The sum modulo this positive integer.
    Mod(Rational),
    /// An output and a sum: a weighted transducer.
    WordSum,
}

impl Measure {
    /// Whether values can be compared with `<`: `sum`, `avg`, `dsum` and `ratio`.
    pub fn is_ordered(&self) -> bool {
        matches!(self, Self::Sum | Self::Avg | Self::Dsum(_) | Self::Ratio)
    }

    /// Whether weights have outputs, as those of a transducer do: `word` and `(word, sum)`.
    pub fn has_outputs(&self) -> bool {
        matches!(self, Self::Word | Self::WordSum)
    }

    /// Whether a transition may read no letter. It may not where steps count.
    pub fn allows_epsilon(&self) -> bool {
        matches!(self, Self::Sum | Self::Word | Self::Mod(_) | Self::WordSum)
    }

    /// The weight that changes nothing, which is also the delay of two runs that agree.
    pub fn neutral(&self) -> Weight {
        match self {
            Self::Sum | Self::Avg | Self::Dsum(_) | Self::Mod(_) => Weight::Number(Rational::ZERO),
            Self::Ratio => Weight::Ratio(Rational::ZERO, Rational::ZERO),
            Self::Word => Weight::Word(Phrase::default()),
            Self::WordSum => Weight::WordSum(Phrase::default(), Rational::ZERO),
        }
    }

    /// Whether ever longer words have values of their own to come close to: `avg` and `ratio`.
    pub fn has_long_run(&self) -> bool {
        matches!(self, Self::Avg | Self::Ratio)
    }

    pub(crate) fn values_the_empty_word(&self) -> bool {
        !matches!(self, Self::Avg | Self::Ratio)
    }
}

impl fmt::Display for Measure {
    /// Writes the measure as in an automaton's header.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sum => out.write_str("sum"),
            Self::Avg => out.write_str("avg"),
            Self::Dsum(discount) => write!(out, "dsum({discount})"),
            Self::Ratio => out.write_str("ratio"),
            Self::Word => out.write_str("word"),
            Self::Mod(modulus) => write!(out, "mod({modulus})"),
            Self::WordSum => out.write_str("(word, sum)"),
        }
    }
}

/// A weight, a delay or a value. The value of a `ratio` run is a `Number`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Weight {
    /// For `sum`, `avg`, `dsum` and `mod`.
    Number(Rational),
    /// A reward and a cost.
    Ratio(Rational, Rational),
    /// An output.
    Word(Phrase),
    /// An output and a number.
    WordSum(Phrase, Rational),
}

impl Weight {
    /// The number, the reward, or the number beside the output.
    pub fn number(&self) -> Option<&Rational> {
        match self {
            Self::Number(number) | Self::Ratio(number, _) | Self::WordSum(_, number) => Some(number),
            Self::Word(_) => None,
        }
    }

    /// The output.
    pub fn output(&self) -> Option<&Phrase> {
        match self {
            Self::Word(output) | Self::WordSum(output, _) => Some(output),
            Self::Number(_) | Self::Ratio(..) => None,
        }
    }

    /// The weight of two edges with no letter between them: outputs are joined, and numbers add up. A part that this
    /// weight lacks is ignored.
    #[must_use]
    #[inline]
    pub fn followed_by(mut self, next: &Self) -> Self {
        if let (Self::Word(output) | Self::WordSum(output, _), Some(next)) = (&mut self, next.output()) {
            output.append(next);
        }
        if let (Self::Number(sum) | Self::Ratio(sum, _) | Self::WordSum(_, sum), Some(next)) =
            (&mut self, next.number())
        {
            *sum += next;
        }
        if let (Self::Ratio(_, cost), Self::Ratio(_, next)) = (&mut self, next) {
            *cost += next;
        }
        self
    }

    /// The same weight or value, given the new number of each output symbol.
    pub(crate) fn renumbered(mut self, symbols: &[u32]) -> Self {
        if let Self::Word(output) | Self::WordSum(output, _) = &mut self {
            *output = output.symbols().map(|(symbol, _)| symbols[symbol as usize]).collect();
        }
        self
    }
}

/// Which run gives a word its value when several accept it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Combine {
    /// The one with the greatest value.
    #[default]
    Max,
    /// The one with the least value.
    Min,
}

impl Combine {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Max { Self::Min } else { Self::Max }
    }

    /// `Greater` when `left` is the one to keep.
    #[inline]
    pub(crate) fn rank(self, left: &Rational, right: &Rational) -> Ordering {
        match self {
            Self::Max => left.cmp(right),
            Self::Min => right.cmp(left),
        }
    }

    /// `number`, negated under `Min`, so that a greater result is always the better one.
    #[inline]
    pub(crate) fn orient(self, number: Rational) -> Rational {
        if self == Self::Max { number } else { -number }
    }
}

/// How a value is compared with a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Comparison {
    /// Whether `value` compares in this way with `bound`.
    pub fn holds(self, value: &Rational, bound: &Rational) -> bool {
        match self {
            Self::Less => value < bound,
            Self::AtMost => value <= bound,
            Self::AtLeast => value >= bound,
            Self::Greater => value > bound,
        }
    }

    /// The comparison that holds exactly when this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    pub(crate) fn is_strict(self) -> bool {
        matches!(self, Self::Less | Self::Greater)
    }

    /// `Max` if greater values satisfy this more easily.
    pub fn direction(self) -> Combine {
        if matches!(self, Self::AtLeast | Self::Greater) { Combine::Max } else { Combine::Min }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        })
    }
}
