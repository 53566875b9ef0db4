//! Exact rational numbers: machine integers while they fit, big integers after.

mod arithmetic;
mod decimal;
mod scale;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

pub(crate) use scale::{clear_denominators, rescale_for_rounding};
pub use text::NumberError;

/// An exact rational number of any size. Overflow changes the speed, never the answer.
///
/// The operators work on values and on references. Dividing by zero panics, as it does for integers.
#[derive(Clone)]
pub struct Rational(Repr);

/// Always in lowest terms with a positive denominator, and `Small` whenever it fits, so equal numbers look equal.
#[derive(Clone)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    /// 0.
    pub const ZERO: Self = Self(Repr::Small(0, UNIT));
    /// 1.
    pub const ONE: Self = Self(Repr::Small(1, UNIT));

    /// `numerator / denominator`. Panics if the denominator is 0.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::from(numerator) / Self::from(denominator)
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    /// How this compares with 0.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(big) if big.is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// Whether this is a whole number.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == UNIT,
            Repr::Big(big) => big.is_integer(),
        }
    }

    /// This number, if it is whole and fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(numerator, UNIT) => Some(numerator),
            _ => None,
        }
    }

    /// The denominator in lowest terms, which is positive.
    #[inline]
    pub fn denominator(&self) -> Self {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get().into(),
            Repr::Big(big) => Self::from_integer(big.denom().clone()),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => numerator.div_euclid(denominator.get()).into(),
            Repr::Big(big) => Self::from_integer(num_integer::Integer::div_floor(big.numer(), big.denom())),
        }
    }

    /// The least integer that is not below this number.
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// This number to the given power.
    pub fn pow(&self, exponent: u32) -> Self {
        let big = self.to_big();
        Self::from_reduced(big.numer().pow(exponent), big.denom().pow(exponent))
    }

    /// The remainder after division by a positive `modulus`, in `[0, modulus)`.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        match (self.to_i64(), modulus.to_i64()) {
            (Some(value), Some(modulus)) => value.rem_euclid(modulus).into(),
            _ => self - (self / modulus).floor() * modulus,
        }
    }

    /// The work that one operation on this number costs, beyond the one unit of a small number.
    #[inline]
    pub(crate) fn extra_work(&self) -> u64 {
        match &self.0 {
            Repr::Small(..) => 0,
            Repr::Big(_) => {
                let limbs = self.bits() / 64;
                8 + limbs + limbs * limbs / 64
            }
        }
    }

    /// The size of numerator and denominator together.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(..) => 128,
            Repr::Big(big) => big.numer().bits() + big.denom().bits(),
        }
    }

    fn from_integer(integer: BigInt) -> Self {
        Self::from_reduced(integer, 1.into())
    }

    fn from_reduced(numerator: BigInt, denominator: BigInt) -> Self {
        match (numerator.to_i64(), denominator.to_i64().and_then(NonZeroI64::new)) {
            (Some(numerator), Some(denominator)) => Self(Repr::Small(numerator, denominator)),
            _ => Self(Repr::Big(Arc::new(BigRational::new_raw(numerator, denominator)))),
        }
    }

    fn to_big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(numerator, denominator) => {
                Cow::Owned(BigRational::new_raw((*numerator).into(), denominator.get().into()))
            }
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(integer: i64) -> Self {
        Self(Repr::Small(integer, UNIT))
    }
}

// Equality, hashing and order look at numerators and denominators themselves, because `BigRational` recurses once for
// each term of a continued fraction.
impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => a == c && b == d,
            (Repr::Big(left), Repr::Big(right)) => left.numer() == right.numer() && left.denom() == right.denom(),
            _ => false,
        }
    }
}

impl Eq for Rational {}

impl Hash for Rational {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small(numerator, denominator) => state.write_i64(numerator ^ denominator.get().rotate_left(32)),
            Repr::Big(big) => (big.numer(), big.denom()).hash(state),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => {
                (i128::from(*a) * i128::from(d.get())).cmp(&(i128::from(*c) * i128::from(b.get())))
            }
            _ => compare_big(self, other),
        }
    }
}

#[cold]
fn compare_big(left: &Rational, right: &Rational) -> Ordering {
    let (left, right) = (left.to_big(), right.to_big());
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests;
