//! The rationals under addition.
//!
//! A step with the weights u and v turns a delay d into d + v − u, or under a discount into d/λ + v − u. A loop that
//! moves a delay therefore moves it further with every round: the group is infinitary (the paper, Propositions 6.8
//! and 6.9).

use std::cmp::Ordering;

use crate::weight::{Combine, Group, GroupKind, MeasureGroup, Rational, Weight};

/// Rationals under addition, perhaps discounted.
#[derive(Clone)]
pub(crate) struct Numbers {
    /// What the model's weights were multiplied by, to make them whole.
    pub(crate) scale: Rational,
    /// Under a discount λ, the factor 1/λ by which a residual grows with each step.
    pub(crate) growth: Option<Rational>,
    /// Whether the common divisor is the greatest or the least residual.
    pub(crate) common: Combine,
    /// Which of two runs to keep, if they can be combined.
    pub(crate) combine: Option<Combine>,
}

impl Group for Numbers {
    type Element = Rational;

    fn identity(&self) -> Rational {
        Rational::ZERO
    }

    #[inline]
    fn multiply(&self, left: &Rational, right: &Rational) -> Rational {
        left + right
    }

    fn inverse(&self, element: &Rational) -> Rational {
        -element
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    #[inline]
    fn divide(&self, left: &Rational, right: &Rational) -> Rational {
        right - left
    }

    #[inline]
    fn extend(&self, residual: &Rational, weight: &Rational) -> Rational {
        match &self.growth {
            Some(growth) if !residual.is_zero() => residual * growth + weight,
            _ => residual + weight,
        }
    }

    #[inline]
    fn common_part(&self, left: &Rational, right: &Rational) -> Rational {
        if self.common.rank(left, right).is_ge() { left } else { right }.clone()
    }

    #[inline]
    fn prefer(&self, left: &Rational, right: &Rational) -> Option<Ordering> {
        self.combine.map(|combine| combine.rank(left, right))
    }

    /// A discounted loop fixes exactly one delay, so two different ones show every drift.
    fn enough_delays(&self) -> Option<usize> {
        Some(if self.growth.is_some() { 2 } else { 1 })
    }

    #[inline]
    fn extra_work(&self, element: &Rational) -> u64 {
        element.extra_work()
    }
}

impl MeasureGroup for Numbers {
    #[inline]
    fn weight(&self, element: &Rational) -> Weight {
        Weight::Number(element / &self.scale)
    }
}
