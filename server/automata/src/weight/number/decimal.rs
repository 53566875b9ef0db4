//! Fractions whose denominators are made of twos and fives, as those of nearly all weights in files are. They are
//! reduced and turned into digits with no division by a variable, which takes tens of cycles.

use std::num::NonZeroI64;

use super::{Rational, Repr};

/// For each position of a highest bit, the power of five that has it and its exponent, or zeros.
const POWERS_OF_FIVE: [(i64, u32); 64] = {
    let (mut table, mut exponent) = ([(0, 0); 64], 0);
    while let Some(power) = 5_i64.checked_pow(exponent) {
        table[power.ilog2() as usize] = (power, exponent);
        exponent += 1;
    }
    table
};

/// The powers of five by their exponents, up to the most places that digits can have.
const FIVE_TO_THE: [i64; 19] = {
    let (mut table, mut exponent) = ([1; 19], 1);
    while exponent < table.len() {
        table[exponent] = 5 * table[exponent - 1];
        exponent += 1;
    }
    table
};

/// How many twos and fives a positive number is made of, if it has no other factor.
#[inline]
fn twos_and_fives(number: i64) -> Option<(u32, u32)> {
    let twos = number.trailing_zeros();
    let (power, fives) = POWERS_OF_FIVE[(number >> twos).ilog2() as usize];
    (power == number >> twos).then_some((twos, fives))
}

impl Rational {
    /// `numerator / denominator` for a positive denominator, if that is made of twos and fives.
    #[inline]
    pub(super) fn reduce_decimal(numerator: i64, denominator: i64) -> Option<Self> {
        let (twos, mut fives) = twos_and_fives(denominator)?;
        let shared = twos.min(numerator.trailing_zeros());
        let (mut numerator, mut denominator) = (numerator >> shared, denominator >> shared);
        while fives > 0 && numerator % 5 == 0 {
            (numerator, denominator, fives) = (numerator / 5, denominator / 5, fives - 1);
        }
        Some(Self(Repr::Small(numerator, NonZeroI64::new(denominator)?)))
    }

    /// The digits of this number as a decimal, and how many of them follow the point: `(-125, 3)` for -0.125. `None` if
    /// they do not fit, or more than 18 follow the point.
    #[inline]
    pub fn to_decimal_digits(&self) -> Option<(i64, u32)> {
        let Repr::Small(numerator, denominator) = self.0 else { return None };
        let (twos, fives) = twos_and_fives(denominator.get())?;
        let places = Some(twos.max(fives)).filter(|&places| places <= 18)?;
        Some((numerator.checked_mul(FIVE_TO_THE[(places - fives) as usize] << (places - twos))?, places))
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;

    use super::*;

    #[test]
    fn decimals_are_reduced_as_other_fractions_are() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut smooth = || 5_i64.pow(random.u32(..12)) << random.u32(..12);
            let (numerator, denominator) =
                (smooth() * fastrand::Rng::with_seed(smooth() as u64).i64(-99..99), smooth());
            let (number, divisor) =
                (Rational::reduce_decimal(numerator, denominator).unwrap(), numerator.gcd(&denominator));
            assert!(number == Rational::from_reduced((numerator / divisor).into(), (denominator / divisor).into()));
            assert!(Rational::reduce_decimal(numerator, 3 * denominator).is_none());
            let (digits, places) = number.to_decimal_digits().unwrap();
            assert!(Rational::new(digits, 10_i64.pow(places)) == number && (places == 0 || digits % 10 != 0));
        }
    }
}
