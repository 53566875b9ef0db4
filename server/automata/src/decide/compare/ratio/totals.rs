//! The four totals of a path, and the quadratic form that compares its two ratios.

use crate::budget::{Budget, Limit};
use crate::paths::{CountedGraph, Counters};
use crate::weight::Rational;

/// A trim product of two `ratio` automata, with each step's totals as whole numbers.
pub(super) type RatioGraph<'a> = CountedGraph<'a, Totals>;

/// The left reward and cost, then the right reward and cost.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Totals(pub(super) [Rational; 4]);

impl Counters for Totals {
    fn plus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|part| &self.0[part] + &other.0[part]))
    }

    fn work(&self) -> u64 {
        2 + 4 * self.0.iter().map(Rational::extra_work).sum::<u64>()
    }
}

impl Totals {
    pub(super) fn minus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|part| &self.0[part] - &other.0[part]))
    }

    pub(super) fn times(&self, count: &Rational) -> Self {
        Self(std::array::from_fn(|part| &self.0[part] * count))
    }

    /// R_A·C_B − R_B·C_A, which is positive when the left ratio is the greater.
    pub(super) fn excess(&self) -> Rational {
        self.cross(self)
    }

    /// The bilinear form of the excess: excess(x + y) − excess(x) − excess(y).
    pub(super) fn cross_term(&self, other: &Self) -> Rational {
        self.cross(other) + other.cross(self)
    }

    fn cross(&self, other: &Self) -> Rational {
        &self.0[0] * &other.0[3] - &self.0[2] * &other.0[1]
    }

    /// Whether some mix of the two, in any real proportion, has a positive excess.
    ///
    /// Testing pairs is enough for any number of totals. Totals have a positive excess when some t lies between their
    /// two ratios, which puts the point (R_A − t·C_A, t·C_B − R_B) in the open first quadrant. If a mix of many points
    /// of a plane is in that quadrant, then so is a mix of two of them.
    pub(super) fn can_mix_with(&self, other: &Self, budget: &Budget) -> Result<bool, Limit> {
        budget.spend(self.work() + other.work())?;
        let (own, others, cross_term) = (self.excess(), other.excess(), self.cross_term(other));
        Ok(own.is_positive()
            || others.is_positive()
            || (cross_term.is_positive() && &cross_term * &cross_term > Rational::from(4) * own * others))
    }

    /// The least whole n ≥ 0 for which `self + n·step` has a positive excess.
    pub(super) fn rounds_to_exceed(&self, step: &Self, budget: &Budget) -> Result<Option<Rational>, Limit> {
        budget.spend(self.work() + step.work())?;
        let (square, linear, constant) = (step.excess(), self.cross_term(step), self.excess());
        if constant.is_positive() {
            return Ok(Some(Rational::ZERO));
        }
        if !square.is_positive() && !linear.is_positive() {
            return Ok(None);
        }
        let exceeds = |rounds: &Rational| {
            budget.spend_on(rounds)?;
            Ok(((&square * rounds + &linear) * rounds + &constant).is_positive())
        };
        let two = Rational::from(2);
        let mut enough = Rational::ONE;
        if square.is_negative() {
            // The whole number that is nearest to the top of the parabola.
            enough = ((Rational::ONE - &linear / &square) / &two).floor();
            if !exceeds(&enough)? {
                return Ok(None);
            }
        }
        while !exceeds(&enough)? {
            enough = enough * &two;
        }
        let mut too_few = Rational::ZERO;
        while &enough - &too_few > Rational::ONE {
            let middle = ((&too_few + &enough) / &two).floor();
            if exceeds(&middle)? { enough = middle } else { too_few = middle }
        }
        Ok(Some(enough))
    }
}

/// The positions of two of `totals`, perhaps the same, that [can mix](Totals::can_mix_with).
pub(super) fn mixing_pair(totals: &[&Totals], budget: &Budget) -> Result<Option<[usize; 2]>, Limit> {
    for distance in 0..totals.len() {
        for first in 0..totals.len() - distance {
            if totals[first].can_mix_with(totals[first + distance], budget)? {
                return Ok(Some([first, first + distance]));
            }
        }
    }
    Ok(None)
}
