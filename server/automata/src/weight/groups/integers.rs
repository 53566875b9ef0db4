//! Sums of small weights in machine integers, which take half the memory of [`Rational`]s and no checks of their kind.

use std::cmp::Ordering;

use super::Numbers;
use crate::weight::{Combine, Group, GroupKind, MeasureGroup, Rational, Weight};

/// The largest weight that this group takes. A delay is a sum of fewer than 2³³ weights, since searches number their
/// steps in 32 bits. So it stays below 2⁶², and cannot overflow.
const LARGEST_WEIGHT: u64 = 1 << 29;

#[derive(Clone)]
pub(crate) struct Integers {
    scale: Rational,
    combine: Combine,
}

impl Integers {
    /// The same group and the same weights in machine integers, if the weights are undiscounted, whole and small.
    pub(crate) fn instead_of(group: &Numbers, weights: &[Rational]) -> Option<(Self, Vec<i64>)> {
        let combine = group.combine.filter(|&combine| combine == group.common && group.growth.is_none())?;
        let small = |number: &Rational| number.to_i64().filter(|it| it.unsigned_abs() <= LARGEST_WEIGHT);
        Some((Self { scale: group.scale.clone(), combine }, weights.iter().map(small).collect::<Option<_>>()?))
    }

    #[inline]
    fn rank(&self, left: i64, right: i64) -> Ordering {
        if self.combine == Combine::Max { left.cmp(&right) } else { right.cmp(&left) }
    }
}

impl Group for Integers {
    type Element = i64;

    fn identity(&self) -> i64 {
        0
    }

    #[inline]
    fn multiply(&self, left: &i64, right: &i64) -> i64 {
        left.checked_add(*right).expect("delays stay small")
    }

    #[inline]
    fn inverse(&self, element: &i64) -> i64 {
        -element
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    #[inline]
    fn common_part(&self, left: &i64, right: &i64) -> i64 {
        if self.rank(*left, *right).is_ge() { *left } else { *right }
    }

    #[inline]
    fn prefer(&self, left: &i64, right: &i64) -> Option<Ordering> {
        Some(self.rank(*left, *right))
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(1)
    }
}

impl MeasureGroup for Integers {
    #[inline]
    fn weight(&self, element: &i64) -> Weight {
        let number = Rational::from(*element);
        Weight::Number(if self.scale == Rational::ONE { number } else { number / &self.scale })
    }
}
