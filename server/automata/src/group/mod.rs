//! The algebra that functionality, twinning and determinization are written over.

mod automaton;
mod built_in;
mod integers;
mod unweighted;

use std::cmp::Ordering;
use std::hash::Hash;

pub use automaton::{GroupAutomaton, GroupDrift, GroupRuns};
pub(crate) use built_in::{Numbers, Outputs, Product, Residues, Weighs};
pub(crate) use integers::Integers;
pub(crate) use unweighted::Unweighted;

/// How the delays of a group can behave on a loop that changes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupKind {
    /// They come back, as there are only finitely many. Every functional automaton is determinizable.
    Finite,
    /// They never come back. A functional automaton is determinizable exactly when it is twinned.
    Infinitary,
    /// Either may happen. Determinization of an automaton that is not twinned is attempted, then given up.
    Mixed,
}

/// A group of weights, for a [`GroupAutomaton`]. A run's value is the product of its weights, from left to right.
///
/// Four methods are required. The others refine the results or speed them up, and their defaults suit every group.
pub trait Group {
    /// An element. Equal elements must compare and hash as equal, so keep them in a normal form.
    type Element: Clone + Eq + Hash;

    /// The neutral element.
    fn identity(&self) -> Self::Element;

    /// `left · right`.
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;

    /// `element⁻¹`.
    fn inverse(&self, element: &Self::Element) -> Self::Element;

    /// What follows for determinization when an automaton is not twinned.
    fn kind(&self) -> GroupKind;

    /// `left⁻¹ · right`.
    fn divide(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        self.multiply(&self.inverse(left), right)
    }

    /// What is owed after a step, given what was owed before it: `owed · weight`. Discounting first applies an
    /// automorphism to `owed`; nothing else may be changed.
    fn extend(&self, owed: &Self::Element, weight: &Self::Element) -> Self::Element {
        self.multiply(owed, weight)
    }

    /// What a deterministic automaton puts out when its runs owe `left` and `right`. Any choice gives the same values,
    /// provided that it is `left` when the two are equal, and that it is `x ·` the choice for `x⁻¹·left` and `x⁻¹·right`.
    fn common_part(&self, left: &Self::Element, _right: &Self::Element) -> Self::Element {
        left.clone()
    }

    /// Which of two different elements to keep for one state: `Greater` for `left`. The order must survive
    /// multiplication. `None` means that values cannot be combined, so that only functional automata are determinized.
    fn prefer(&self, _left: &Self::Element, _right: &Self::Element) -> Option<Ordering> {
        None
    }

    /// Whether all loops that leave the `kept` delays unchanged also leave `delay` unchanged. Twinning needs to look
    /// only at delays that are not implied. `kept` is never empty.
    fn is_implied(&self, kept: &[&Self::Element], delay: &Self::Element) -> bool {
        kept.contains(&delay)
    }

    /// How many delays, none implied by those before it, imply all others: 1 in a commutative group. With such a bound
    /// twinning takes polynomial time.
    fn enough_delays(&self) -> Option<usize> {
        None
    }

    /// The work that an operation on `element` costs, beyond the one unit of a small element.
    fn extra_work(&self, _element: &Self::Element) -> u64 {
        0
    }
}

/// A group, and a weight for each step of a graph.
pub(crate) struct Weights<G: Group> {
    pub(crate) group: G,
    pub(crate) of: Vec<G::Element>,
}

impl<G: Group> Weights<G> {
    /// The delay after two runs take these steps.
    #[inline]
    pub(crate) fn next_delay(&self, delay: &G::Element, [left, right]: [u32; 2]) -> G::Element {
        self.group.divide(&self.of[left as usize], &self.group.extend(delay, &self.of[right as usize]))
    }
}
