//! Turning decimals into integers once, so that the inner loops never reduce a fraction.

use num_integer::Integer;

use super::{Rational, Repr};

/// The largest common denominator that is cleared. With a larger one, sums of scaled weights would overflow machine
/// integers, and fractions are quicker than big integers.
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

/// Numbers up to this size count as small multiples of 1.
const LARGEST_UNIT: i64 = 1000;

/// Like [`clear_denominators`], for the attempts that round to a fixed grid. A grid suits only numbers of moderate size,
/// so numbers that are all tiny or all huge, such as 2e-16 and 3e-16, are first divided by the smallest of them.
pub(crate) fn rescale_for_rounding(columns: &mut [&mut [Rational]]) -> Rational {
    let factor = clear_denominators(columns);
    let sizes = columns.iter().flat_map(|column| column.iter()).filter(|number| !number.is_zero()).map(Rational::abs);
    let Some(smallest) = sizes.min() else { return factor };
    // Whole numbers must not become fractions, so the new common denominator has to be one that can be cleared.
    let stay_whole = || {
        let mut denominators = columns.iter().flat_map(|column| column.iter()).map(|it| (it / &smallest).denominator());
        smallest <= LARGEST_SCALE.into() || denominators.all(|it| it <= 16.into())
    };
    if smallest >= Rational::ONE && (smallest <= LARGEST_UNIT.into() || !stay_whole()) {
        return factor;
    }
    columns.iter_mut().flat_map(|column| column.iter_mut()).for_each(|number| *number = &*number / &smallest);
    factor / smallest * clear_denominators(columns)
}
