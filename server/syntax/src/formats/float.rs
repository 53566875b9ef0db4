//! Conversions between exact rationals and the floats that other tools store. Weights are never added or compared as
//! floats.

use wfa_automata::Rational;

use crate::dialect::ArcType;

/// A 32-bit float represents every whole number up to this magnitude exactly.
const WHOLE_FLOATS: u64 = 1 << 24;
/// The number of decimal places to which a fraction with no finite decimal form is written before it is parsed as a
/// float. This many are enough to give the nearest float.
const PLACES: u32 = 60;
/// The powers of ten, indexed by exponent. A 64-bit float represents each of them exactly.
const TEN_TO_THE: [f64; 19] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

/// Converts a finite float to a rational: the shortest decimal that parses back to the same float.
#[inline(always)]
pub(crate) fn exact(weight: f64, arc_type: ArcType) -> Rational {
    let whole = weight as i64;
    if whole as f64 == weight && whole.unsigned_abs() <= WHOLE_FLOATS {
        return whole.into();
    }
    fraction(weight, arc_type)
}

fn fraction(weight: f64, arc_type: ArcType) -> Rational {
    let short = (arc_type != ArcType::Log64).then(|| shortest(weight as f32)).flatten();
    short.unwrap_or_else(|| by_printing(weight, arc_type))
}

fn by_printing(weight: f64, arc_type: ArcType) -> Rational {
    let decimal = if arc_type == ArcType::Log64 { weight.to_string() } else { (weight as f32).to_string() };
    decimal.parse().expect("a finite float prints as a decimal")
}

/// A fast path for [`by_printing`], for a float that is not whole. It rounds `float` to more and more places until the
/// decimal identifies the float. Returns `None` for a tie, and for a very small or very large float.
fn shortest(float: f32) -> Option<Rational> {
    // The float's magnitude is `mantissa / 2^shift`.
    let mantissa = u128::from(float.to_bits() & ((1 << 23) - 1) | 1 << 23);
    let shift = 150_u32.checked_sub(float.abs().to_bits() >> 23).filter(|shift| (1..60).contains(shift))?;
    let (half, mut power) = (1_u128 << (shift - 1), 1_u64);
    while power < 10_u64.pow(18) {
        power *= 10;
        let scaled = mantissa * u128::from(power);
        let digits = (scaled + half) >> shift;
        // `gap` is the distance from the float to the decimal, in units in which the neighbouring floats are `power`
        // away. If the float is a power of two, its lower neighbour is only half as far.
        let gap = scaled.abs_diff(digits << shift);
        if 2 * gap <= u128::from(power) {
            let is_clear = gap != half && (if mantissa == 1 << 23 { 4 } else { 2 }) * gap < u128::from(power);
            return is_clear
                .then(|| Rational::new(if float < 0.0 { -(digits as i64) } else { digits as i64 }, power as i64));
        }
    }
    None
}

/// Formats `weight` as `fstprint` does: with nine significant digits, like C's `%.9g`.
pub(crate) fn as_fstprint(weight: f64) -> String {
    if weight.is_infinite() {
        return "Infinity".into();
    }
    if weight.fract() == 0.0 && weight.abs() < 1e9 {
        return (weight as i64).to_string();
    }
    let without_zeros = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    let scientific = format!("{weight:.8e}");
    let (digits, exponent) = scientific.split_once('e').expect("it was asked for");
    match exponent.parse::<i32>().expect("an exponent is a whole number") {
        exponent @ -4..9 => without_zeros(&format!("{weight:.*}", (8 - exponent) as usize)),
        exponent => format!("{}e{exponent:+03}", without_zeros(digits)),
    }
}

/// Returns the float that is nearest to `number`, and whether `number` survives the conversion.
///
/// `number` survives if the float, printed to as many digits as `number` has, gives `number` again. So 0.1 survives,
/// and so does 0.100000001, which is how `fstprint` writes the same float.
#[inline]
pub(crate) fn nearest(number: &Rational, arc_type: ArcType) -> (f64, bool) {
    if let Some(whole) = number.to_i64().filter(|whole| whole.unsigned_abs() <= WHOLE_FLOATS) {
        return (whole as f64, true);
    }
    nearest_by_digits(number, arc_type).unwrap_or_else(|| nearest_by_printing(number, arc_type))
}

fn nearest_by_printing(number: &Rational, arc_type: ArcType) -> (f64, bool) {
    let Some(decimal) = number.to_decimal() else {
        return (parsed(&number.to_rounded_decimal(PLACES), arc_type), false);
    };
    let float = parsed(&decimal, arc_type);
    (float, is_short(&decimal) || prints_as(float, &decimal, number))
}

/// A fast path for [`nearest_by_printing`]. Returns `None` for a whole number, a number with too many digits, or a tie.
#[inline]
fn nearest_by_digits(number: &Rational, arc_type: ArcType) -> Option<(f64, bool)> {
    let (digits, places) =
        number.to_decimal_digits().filter(|&(digits, places)| digits.unsigned_abs() < 1 << 53 && places > 0)?;
    // `digits` and the power of ten are both exact as 64-bit floats, so their quotient is rounded correctly. Rounding
    // the quotient again to 32 bits is correct too, unless it lies exactly midway between two 32-bit floats.
    let wide = digits as f64 / TEN_TO_THE[places as usize];
    let float = match arc_type {
        ArcType::Log64 => wide,
        _ if wide.to_bits() & ((1 << 29) - 1) == 1 << 28 => return None,
        _ => (wide as f32).into(),
    };
    // Six digits always survive in 32 bits, and fifteen in 64 bits. If `float == wide`, only the rounding to 64 bits
    // lost anything, so the bound of fifteen applies.
    if digits.unsigned_abs() < if float == wide { 10_u64.pow(15) } else { 10_u64.pow(6) } {
        return Some((float, true));
    }
    // `number` survives if the float is within half a unit of `number`'s last decimal place. The float's magnitude is
    // `mantissa / scale`.
    let (mantissa, exponent) = (float.to_bits() & ((1 << 52) - 1) | 1 << 52, (float.abs().to_bits() >> 52) as u32);
    let (digits, power) = (u128::from(digits.unsigned_abs()), 10_u64.pow(places));
    let scale = 1_u128.checked_shl(1075_u32.checked_sub(exponent)?)?;
    let gap = (u128::from(mantissa) * u128::from(power)).abs_diff(digits.checked_mul(scale)?);
    (gap != scale / 2).then_some((float, gap < scale / 2))
}

fn parsed(decimal: &str, arc_type: ArcType) -> f64 {
    let float = if arc_type == ArcType::Log64 { decimal.parse() } else { decimal.parse::<f32>().map(f64::from) };
    float.expect("a decimal is a float")
}

/// Whether `decimal` has at most six digits, and so is certain to survive as a 32-bit float. Zeros count as digits,
/// which excludes the very large and very small numbers that would not survive.
#[inline]
fn is_short(decimal: &str) -> bool {
    decimal.bytes().filter(u8::is_ascii_digit).count() <= 6
}

fn prints_as(float: f64, decimal: &str, number: &Rational) -> bool {
    let significant = decimal.replace(['-', '.'], "").trim_matches('0').len();
    // No float has 1000 significant digits. The bound also protects the formatter, whose precision is at most 65,535.
    significant < 1000 && format!("{float:.*e}", significant - 1).parse().as_ref() == Ok(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_by_digits_agrees_with_printing() {
        let mut counts = [0; 2];
        for step in 1..30_000_i64 {
            let scale = [1000, -100_000, 1_000_000_000, 4096, 10_i64.pow(15)][step as usize % 5];
            let number = Rational::new(step * step * 7919 % 10_i64.pow(3 + step as u32 % 11), scale);
            for arc_type in [ArcType::Standard, ArcType::Log64] {
                let Some(found) = nearest_by_digits(&number, arc_type) else { continue };
                assert_eq!(found, nearest_by_printing(&number, arc_type), "{number}");
                counts[usize::from(found.1)] += 1;
            }
        }
        assert!(counts.iter().all(|&count| count > 3000), "{counts:?}");
        // This number lies just above the midpoint between 8 and the next 32-bit float, so rounding twice would go
        // wrong.
        let number = "8.000000476837159".parse().unwrap();
        assert_eq!(nearest(&number, ArcType::Standard), nearest_by_printing(&number, ArcType::Standard));
    }

    #[test]
    fn the_shortest_decimal_is_the_printed_one() {
        let near_powers = (1..255_u32).flat_map(|exponent| [0, 1, 2].map(|step| (exponent << 23) + step - 1));
        let spread = (1e-12_f32.to_bits()..2e7_f32.to_bits()).step_by(4999).map(|bits| bits | (bits % 2) << 31);
        let round = (1..20_000_u16).flat_map(|count| [64.0, 1000.0].map(|unit| (f32::from(count) / unit).to_bits()));
        let mut shortcuts = 0;
        for float in near_powers.chain(spread).chain(round).map(f32::from_bits) {
            assert_eq!(exact(float.into(), ArcType::Standard), by_printing(float.into(), ArcType::Standard), "{float}");
            shortcuts += usize::from(shortest(float).is_some());
        }
        assert!(shortcuts > 100_000, "{shortcuts}");
    }
}
