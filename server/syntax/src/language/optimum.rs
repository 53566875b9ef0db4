//! The lines that ask for a number, or make a claim that such a number settles.

use wfa_automata::{Comparison, Horizon, Rational};

use super::name::Name;

/// A question about the extreme values of an automaton or a quotient, or about the value of a game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// What is asked.
    pub sought: Sought,
    /// The automaton after `/`, by which the subject is divided.
    pub divisor: Option<Name>,
    /// [`Horizon::LongRun`] if the line ends with `in the long run`.
    pub horizon: Horizon,
}

/// What an [`Optimum`] asks. A threshold is one only for a quotient or in the long run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sought {
    /// `show max A`
    Max,
    /// `show min A`
    Min,
    /// `show range A`
    Range,
    /// `show value G`
    Value,
    /// `exists A / B > 3`
    Exists(Comparison, Rational),
    /// `forall A >= 0 in the long run`
    Forall(Comparison, Rational),
    /// `realizable G > 0 in the long run`
    Realizable(Comparison, Rational),
}

impl Sought {
    /// The comparison and the bound of a threshold, or `None` for a `show` line.
    pub fn threshold(&self) -> Option<(Comparison, &Rational)> {
        match self {
            Self::Exists(comparison, bound) | Self::Forall(comparison, bound) | Self::Realizable(comparison, bound) => {
                Some((*comparison, bound))
            }
            _ => None,
        }
    }

    /// Whether the question is about a game.
    pub fn is_game(&self) -> bool {
        matches!(self, Self::Value | Self::Realizable(..))
    }
}
