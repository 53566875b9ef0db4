//! Turning decimals into integers once, so that the inner loops never reduce a fraction.

use num_integer::Integer;

use super::{Rational, Repr};

/// Beyond this, sums of scaled weights would leave the machine word, and fractions are the quicker way.
const LARGEST_SCALE: i64 = 10_i64.pow(15);

/// Multiplies all numbers by their common denominator, if that is small, and returns the factor.
pub(crate) fn clear_denominators(columns: &mut [&mut [Rational]]) -> Rational {
    let mut scale = 1_i64;
    for number in columns.iter().flat_map(|column| column.iter()).filter(|number| !number.is_integer()) {
        let widened = number.denominator().to_i64().and_then(|denominator| match scale % denominator {
            0 => Some(scale),
            _ => scale.checked_mul(denominator / scale.gcd(&denominator)),
        });
        match widened {
            Some(widened) if widened <= LARGEST_SCALE => scale = widened,
            _ => return Rational::ONE,
        }
    }
    let factor = Rational::from(scale);
    if scale > 1 {
        for number in columns.iter_mut().flat_map(|column| column.iter_mut()).filter(|number| !number.is_zero()) {
            let whole = match number.0 {
                Repr::Small(numerator, denominator) => numerator.checked_mul(scale / denominator.get()),
                Repr::Big(_) => None,
            };
            *number = whole.map_or_else(|| &*number * &factor, Rational::from);
        }
    }
    factor
}
