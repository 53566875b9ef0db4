//! The numbers with both infinities, in which every set of values has its bounds.

use std::fmt;
use std::ops::Neg;

use super::{Combine, Rational};

/// A number, or an infinity. It displays as the number, `inf` or `-inf`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Extended {
    /// Below every number.
    NegativeInfinity,
    /// A number.
    Finite(Rational),
    /// Above every number.
    Infinity,
}

impl Extended {
    /// The number, unless this is an infinity.
    pub fn finite(&self) -> Option<&Rational> {
        if let Self::Finite(number) = self { Some(number) } else { None }
    }

    /// This value, negated under `Min`, so that a greater result is always the better one.
    pub(crate) fn oriented(&self, better: Combine) -> Self {
        if better == Combine::Max { self.clone() } else { -self.clone() }
    }

    /// The number, or else the infinity that `better` prefers.
    pub(crate) fn or_best(number: Option<Rational>, better: Combine) -> Self {
        number.map_or_else(|| Self::Infinity.oriented(better), Self::Finite)
    }

    /// The infinity that `better` likes least.
    pub(crate) fn worst(better: Combine) -> Self {
        Self::NegativeInfinity.oriented(better)
    }
}

impl From<Rational> for Extended {
    fn from(number: Rational) -> Self {
        Self::Finite(number)
    }
}

impl Neg for Extended {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::NegativeInfinity => Self::Infinity,
            Self::Finite(number) => Self::Finite(-number),
            Self::Infinity => Self::NegativeInfinity,
        }
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NegativeInfinity => out.write_str("-inf"),
            Self::Finite(number) => number.fmt(out),
            Self::Infinity => out.write_str("inf"),
        }
    }
}
