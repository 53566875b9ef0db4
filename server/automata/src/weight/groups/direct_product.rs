//! Pairs of an element and a number.

use std::cmp::Ordering;

use super::{Numbers, Outputs};
use crate::weight::{Group, GroupKind, MeasureGroup, Rational, Weight};

/// Another group beside the numbers: outputs for `(word, sum)`, costs for `ratio`.
#[derive(Clone)]
pub(crate) struct DirectProduct<G>(pub(crate) G, pub(crate) Numbers);

impl<G: Group> Group for DirectProduct<G> {
    type Element = (G::Element, Rational);

    #[inline]
    fn identity(&self) -> Self::Element {
        (self.0.identity(), Rational::ZERO)
    }

    #[inline(always)]
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.multiply(&left.0, &right.0), &left.1 + &right.1)
    }

    fn inverse(&self, element: &Self::Element) -> Self::Element {
        (self.0.inverse(&element.0), -&element.1)
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    #[inline]
    fn divide(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.divide(&left.0, &right.0), &right.1 - &left.1)
    }

    #[inline]
    fn common_part(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        (self.0.common_part(&left.0, &right.0), self.1.common_part(&left.1, &right.1))
    }

    fn prefer(&self, left: &Self::Element, right: &Self::Element) -> Option<Ordering> {
        self.1.prefer(&left.1, &right.1).filter(|_| left.0 == right.0)
    }

    /// Only the first component counts. Numbers commute, so a loop that leaves one delay of the numbers unchanged
    /// leaves them all unchanged.
    fn is_implied(&self, kept: &[&Self::Element], delay: &Self::Element) -> bool {
        self.0.is_implied(&kept.iter().map(|kept| &kept.0).collect::<smallvec::SmallVec<[_; 4]>>(), &delay.0)
    }

    fn enough_delays(&self) -> Option<usize> {
        self.0.enough_delays()
    }

    #[inline]
    fn extra_work(&self, element: &Self::Element) -> u64 {
        self.0.extra_work(&element.0) + element.1.extra_work()
    }
}

impl MeasureGroup for DirectProduct<Outputs> {
    #[inline]
    fn weight(&self, (output, number): &Self::Element) -> Weight {
        Weight::WordSum(output.clone(), number / &self.1.scale)
    }
}

impl MeasureGroup for DirectProduct<Numbers> {
    fn weight(&self, (cost, reward): &Self::Element) -> Weight {
        Weight::Ratio(reward / &self.1.scale, cost / &self.0.scale)
    }
}
