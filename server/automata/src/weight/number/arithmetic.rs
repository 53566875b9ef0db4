//! The four operations, each in three tiers: whole numbers, small fractions, big fractions.

use std::iter::Sum;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Rational, Repr};

impl Rational {
    /// `numerator / denominator` for a positive denominator.
    pub(super) fn reduce(numerator: i128, denominator: i128) -> Self {
        if let (Ok(numerator), Ok(denominator)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            if let Some(decimal) = Self::reduce_decimal(numerator, denominator) {
                return decimal;
            }
            // The binary algorithm for the gcd is slow when its arguments differ much in size, so one division comes
            // first.
            let divisor = (numerator % denominator).gcd(&denominator);
            if let Some(denominator) = NonZeroI64::new(denominator / divisor) {
                return Self(Repr::Small(numerator / divisor, denominator));
            }
        }
        let divisor = numerator.gcd(&denominator);
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        match (i64::try_from(numerator), i64::try_from(denominator).ok().and_then(NonZeroI64::new)) {
            (Ok(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self::from_reduced(numerator.into(), denominator.into()),
        }
    }

    fn wide(&self) -> Option<(i128, i128)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator.into(), denominator.get().into())),
            Repr::Big(_) => None,
        }
    }

    fn add_fractions(&self, other: &Self) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        if let (Some((a, b)), Some((c, d))) = (self.wide(), other.wide()) {
            return if b == d { Self::reduce(a + c, b) } else { Self::reduce(a * d + c * b, b * d) };
        }
        let (left, right) = (self.to_big(), other.to_big());
        let shared = gcd(left.denom(), right.denom());
        let left_part = left.denom() / &shared;
        let numerator = left.numer() * (right.denom() / &shared) + right.numer() * &left_part;
        if numerator.is_zero() {
            return Self::ZERO;
        }
        let divisor = gcd(&numerator, &shared);
        Self::from_reduced(numerator / &divisor, left_part * (right.denom() / divisor))
    }

    fn multiply_fractions(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.wide(), other.wide()) {
            return Self::reduce(a * c, b * d);
        }
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let (left, right) = (self.to_big(), other.to_big());
        let (first, second) = (gcd(left.numer(), right.denom()), gcd(right.numer(), left.denom()));
        Self::from_reduced(
            (left.numer() / &first) * (right.numer() / &second),
            (left.denom() / second) * (right.denom() / first),
        )
    }

    fn divide(&self, other: &Self) -> Self {
        assert!(!other.is_zero(), "division by zero");
        if let (Some((a, b)), Some((c, d))) = (self.wide(), other.wide()) {
            return Self::reduce(a * d * c.signum(), b * c.abs());
        }
        let other = other.to_big();
        self * Self::from_reduced(other.denom() * other.numer().signum(), other.numer().abs())
    }
}

/// The greatest common divisor of two non-zero integers, by Lehmer's method. num-bigint's binary algorithm takes a
/// pass over the digits for every bit, even against a one-digit number, and discounted sums are mostly such cases.
pub(super) fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (left_twos, right_twos) = (left.trailing_zeros().unwrap_or(0), right.trailing_zeros().unwrap_or(0));
    let (mut large, mut small) = (left.abs() >> left_twos, right.abs() >> right_twos);
    if large < small {
        std::mem::swap(&mut large, &mut small);
    }
    while !small.is_zero() && !small.is_one() {
        let shift = large.bits().saturating_sub(62);
        let leading = |number: &BigInt| (number >> shift).to_i64().map_or(0, i128::from);
        let (mut x, mut y) = (leading(&large), leading(&small));
        let (mut a, mut b, mut c, mut d) = (1, 0, 0, 1);
        while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
            let quotient = (x + a) / (y + c);
            (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
            (x, y) = (y, x - quotient * y);
        }
        (large, small) = if b == 0 {
            let remainder = large % &small;
            (small, remainder)
        } else {
            (&large * a + &small * b, large * c + small * d)
        };
    }
    (if small.is_one() { small } else { large }) << left_twos.min(right_twos)
}

macro_rules! operator {
    ($name:ident, $method:ident, $whole:expr, $general:expr) => {
        impl $name<&Rational> for &Rational {
            type Output = Rational;
            #[inline]
            fn $method(self, other: &Rational) -> Rational {
                if let (Some(left), Some(right)) = (self.to_i64(), other.to_i64())
                    && let Some(result) = $whole(left, right)
                {
                    return Rational::from(result);
                }
                $general(self, other)
            }
        }
        operator!(@forward $name, $method, Rational, Rational);
        operator!(@forward $name, $method, Rational, &Rational);
        operator!(@forward $name, $method, &Rational, Rational);
    };
    (@forward $name:ident, $method:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Rational;
            #[inline]
            fn $method(self, other: $right) -> Rational {
                <&Rational as $name<&Rational>>::$method(&self, &other)
            }
        }
    };
}

fn subtract_fractions(left: &Rational, right: &Rational) -> Rational {
    left.add_fractions(&-right)
}

#[inline]
fn divide_to_decimal(dividend: i64, divisor: i64) -> Option<Rational> {
    match divisor {
        1 => Some(dividend.into()),
        2.. => Rational::reduce_decimal(dividend, divisor),
        _ => None,
    }
}

operator!(Add, add, i64::checked_add, Rational::add_fractions);
operator!(Sub, sub, i64::checked_sub, subtract_fractions);
operator!(Mul, mul, i64::checked_mul, Rational::multiply_fractions);
operator!(Div, div, divide_to_decimal, Rational::divide);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        if let Repr::Small(numerator, denominator) = self.0
            && let Some(negated) = numerator.checked_neg()
        {
            return Rational(Repr::Small(negated, denominator));
        }
        let big = self.to_big();
        Rational::from_reduced(-big.numer(), big.denom().clone())
    }
}

impl Neg for Rational {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}

impl AddAssign<&Self> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl SubAssign<&Self> for Rational {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        *self = &*self - other;
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| total + term)
    }
}
