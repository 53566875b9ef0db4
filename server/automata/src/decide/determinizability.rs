//! Whether a deterministic automaton gives the same values, over any group.
//!
//! | Automaton | Answer | Paper |
//! |---|---|---|
//! | Functional, over a finite group | Yes | Lemma 6.2 |
//! | Functional and twinned | Yes | Lemma 6.4 |
//! | Functional and not twinned, over an infinitary group | No | Lemma 6.10, Theorem 6.11 |
//! | Not functional, where values cannot be combined | No | |
//! | Twinned, where the best run counts | Yes | |
//! | Any other | Yes if an attempt at the construction ends; else left to the caller | |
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
use crate::explore::Findings;
use crate::verdict::Reason;
use crate::weight::GroupKind;

/// What becomes of two runs on one word that have different values in the first factor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Combining {
    /// The word has both values.
    Never,
    /// The better one counts, and the group always tells which will be.
    Always,
    /// The group may tell which will be the better, or not.
    Sometimes,
}

/// The questions that the answer builds on. Factors are numbered from 0.
pub(crate) trait Questions {
    type TwoValues;
    type Drift;

    fn factor_count(&self) -> usize;

    fn two_values(&mut self, factor: usize) -> Result<Option<Self::TwoValues>, Reason>;

    /// A search that a finished construction may end.
    fn loops(&mut self, factor: usize) -> Result<Loops<Self::Drift>, Reason>;

    /// What a subset construction finds within the work of an attempt.
    fn attempt(&mut self) -> Result<Findings, Reason>;
}

pub(crate) enum Outcome<TwoValues, Drift> {
    /// The subset construction ends, and gives the right values.
    Determinizable,
    NotFunctional(TwoValues),
    NotTwinned(Box<Drift>),
    /// It is not functional, and the attempt met two runs of which neither is better.
    Clash,
    /// The attempt did not end.
    GivenUp {
        functional: bool,
    },
}

pub(crate) fn decide<Q: Questions>(
    questions: &mut Q,
    kind: GroupKind,
    combining: Combining,
) -> Result<Outcome<Q::TwoValues, Q::Drift>, Reason> {
    if combining != Combining::Always
        && let Some(witness) = questions.two_values(0)?
    {
        return if combining == Combining::Never {
            Ok(Outcome::NotFunctional(witness))
        } else {
            attempt(questions, false)
        };
    }
    if kind == GroupKind::Finite {
        return Ok(Outcome::Determinizable);
    }
    for factor in 0..questions.factor_count() {
        let drift = match questions.loops(factor)? {
            Loops::Twinned => continue,
            Loops::Constructed => break,
            Loops::Drifting(drift) => drift,
        };
        let functional = questions.two_values(factor)?.is_none();
        let is_refuted = functional && kind == GroupKind::Infinitary;
        return if is_refuted { Ok(Outcome::NotTwinned(drift)) } else { attempt(questions, functional) };
    }
    Ok(Outcome::Determinizable)
}

fn attempt<Q: Questions>(questions: &mut Q, functional: bool) -> Result<Outcome<Q::TwoValues, Q::Drift>, Reason> {
    let findings = questions.attempt()?;
    // In a functional automaton any run serves, so a clash does no harm.
    Ok(match findings.clash {
        Some(_) if !functional => Outcome::Clash,
        _ if findings.ended => Outcome::Determinizable,
        _ => Outcome::GivenUp { functional },
    })
}
