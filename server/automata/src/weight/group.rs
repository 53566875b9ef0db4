//! The algebra that functionality, twinning and determinization are written over.
//!
//! The *delay* of two runs on one word is V(left)⁻¹·V(right) (the paper, Definition 3.1). In a subset of the
//! determinization, a member's *residual* is the part of its run's value that has not been put on a transition yet.
//! [`GroupKind::Infinitary`] is Definition 6.7.

use std::cmp::Ordering;
use std::hash::Hash;

/// How the delays of a group can behave on a loop that changes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupKind {
    /// The delays repeat, as there are only finitely many. Every functional automaton is determinizable.
    Finite,
    /// The delays never repeat. A functional automaton is determinizable exactly when it is twinned.
    Infinitary,
    /// Either may happen. Determinization of an automaton that is not twinned is attempted, then given up.
    Mixed,
}

/// A group of weights, for a [`GroupAutomaton`](crate::GroupAutomaton). A run's value is the product of its weights,
/// from left to right.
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

    /// A run's residual after a step, given the one before it: `residual · weight`. Discounting first applies an
    /// automorphism to `residual`; nothing else may be changed.
    #[inline(always)]
    fn extend(&self, residual: &Self::Element, weight: &Self::Element) -> Self::Element {
        self.multiply(residual, weight)
    }

    /// The common divisor of two residuals, which a deterministic automaton puts on its transition. Any choice gives
    /// the same values, provided that it is `left` when the two are equal, and that it is `x ·` the choice for
    /// `x⁻¹·left` and `x⁻¹·right`.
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

    /// The most delays that twinning ever has to keep: this many, of which none [`is_implied`](Self::is_implied) by
    /// those before it, imply all others. It is 1 in a commutative group. With such a bound, twinning takes polynomial
    /// time.
    fn enough_delays(&self) -> Option<usize> {
        None
    }

    /// The work that an operation on `element` costs, beyond the one unit of a small element.
    fn extra_work(&self, _element: &Self::Element) -> u64 {
        0
    }
}
