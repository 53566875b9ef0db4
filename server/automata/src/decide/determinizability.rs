//! Whether a deterministic automaton gives the same values, over any group.
//!
//! | Automaton | Answer | Paper |
//! |---|---|---|
//! | Functional, over a finite group | Yes | Lemma 6.2 |
//! | Functional and twinned | Yes | Lemma 6.4 |
//! | Functional and not twinned, over an infinitary group | No | Lemma 6.10, Theorem 6.11 |
//! | Not functional, where values cannot be combined | No | |
//! | Twinned, where the best run counts | Yes | |
//! | Any other | Left open, for the caller's attempts | |
//!
//! Why: a yes always means that the subset construction ends and is right. It ends if the delays are finitely many, as
//! residuals are made of delays; a finite group or twinning sees to that, whether or not the automaton is functional.
//! It is right if it drops a run only for a better one, or if all runs on a word have one value anyway. A loop that
//! changes a delay in an infinitary group gives infinitely many, and a deterministic form of a functional automaton
//! would need a state for each.
//!
//! A weighted transducer is checked factor by factor: its outputs, then its numbers. `ratio` counts as
//! [`GroupKind::Mixed`], since its rewards and costs can drift while its values do not.
//!
//! Needs: a trim, ε-free automaton.

use super::twinning::Loops;
use crate::method::Method;
use crate::verdict::Reason;
use crate::weight::GroupKind;

/// What it means for a word if two of its runs have different values in the first factor of the group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Combining {
    /// The word has both values.
    Never,
    /// The better run counts, and the group can always tell which of two runs will be the better one.
    Always,
    /// The better run counts, but the group cannot always tell which of two runs will be the better one.
    Sometimes,
}

/// The questions that the answer builds on. Factors are numbered from 0.
pub(crate) trait Questions {
    type TwoValues;
    type Drift;

    fn factor_count(&self) -> usize;

    fn two_values(&mut self, factor: usize) -> Result<Option<Self::TwoValues>, Reason>;

    /// Looks for two loops that change a delay. A subset construction that ends may cut the search short.
    fn loops(&mut self, factor: usize) -> Result<Loops<Self::Drift>, Reason>;
}

/// What the table above says about an automaton.
pub(crate) enum Determinizability<TwoValues, Drift> {
    /// The subset construction ends and gives the right values, as this method has shown.
    Yes(Method),
    NotFunctional(TwoValues),
    NotTwinned(Box<Drift>),
    /// Only an attempt at the construction can tell. It is right if it ends, provided that the automaton is functional,
    /// so that any run will do, or that no two runs clash.
    Open {
        is_functional: bool,
    },
}

pub(crate) fn decide<Q: Questions>(
    questions: &mut Q,
    kind: GroupKind,
    combining: Combining,
) -> Result<Determinizability<Q::TwoValues, Q::Drift>, Reason> {
    if combining != Combining::Always
        && let Some(witness) = questions.two_values(0)?
    {
        return Ok(match combining {
            Combining::Never => Determinizability::NotFunctional(witness),
            _ => Determinizability::Open { is_functional: false },
        });
    }
    if kind == GroupKind::Finite {
        return Ok(Determinizability::Yes(Method::FiniteGroup));
    }
    for factor in 0..questions.factor_count() {
        let drift = match questions.loops(factor)? {
            Loops::Twinned => continue,
            Loops::Constructed => return Ok(Determinizability::Yes(Method::Subsets)),
            Loops::Drifting(drift) => drift,
        };
        let is_functional = questions.two_values(factor)?.is_none();
        let is_refuted = is_functional && kind == GroupKind::Infinitary;
        return Ok(if is_refuted {
            Determinizability::NotTwinned(drift)
        } else {
            Determinizability::Open { is_functional }
        });
    }
    Ok(Determinizability::Yes(Method::Twinning))
}
