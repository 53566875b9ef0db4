//! Between exact numbers and the floats that other tools keep. Weights are never added or compared as floats.

use wfa_automata::Rational;

use crate::dialect::ArcType;

/// Every whole number up to this size is a 32-bit float.
const WHOLE_FLOATS: u64 = 1 << 24;
/// Enough places to round a fraction with no finite decimal form to the nearest float.
const PLACES: u32 = 60;
/// By the number of places. Each is a 64-bit float exactly.
const TEN_TO_THE: [f64; 19] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

/// A finite float as the shortest decimal that reads back as it.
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

/// What [`by_printing`] gives for a fraction, found by rounding to ever more places. There is no answer for a tie, or
/// for a very small or large float.
fn shortest(float: f32) -> Option<Rational> {
    // The float's size is `mantissa / 2^shift`.
    let mantissa = u128::from(float.to_bits() & ((1 << 23) - 1) | 1 << 23);
    let shift = 150_u32.checked_sub(float.abs().to_bits() >> 23).filter(|shift| (1..60).contains(shift))?;
    let (half, mut power) = (1_u128 << (shift - 1), 1_u64);
    while power < 10_u64.pow(18) {
        power *= 10;
        let scaled = mantissa * u128::from(power);
        let digits = (scaled + half) >> shift;
        // In these units the next float is `power` away, but below a power of two only half as far.
        let gap = scaled.abs_diff(digits << shift);
        if 2 * gap <= u128::from(power) {
            let is_clear = gap != half && (if mantissa == 1 << 23 { 4 } else { 2 }) * gap < u128::from(power);
            return is_clear
                .then(|| Rational::new(if float < 0.0 { -(digits as i64) } else { digits as i64 }, power as i64));
        }
    }
    None
}

/// With nine significant digits, as C's `%.9g`.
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

/// The float that is nearest to `number`, and whether `number` survives as that.
///
/// It survives if the float, printed to as many digits as `number` has, is `number` again. So 0.1 does, and so does
/// 0.100000001, which is how `fstprint` writes the same float.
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

/// What [`nearest_by_printing`] gives. There is no answer for a whole number, a long one, or a tie.
#[inline]
fn nearest_by_digits(number: &Rational, arc_type: ArcType) -> Option<(f64, bool)> {
    let (digits, places) =
        number.to_decimal_digits().filter(|&(digits, places)| digits.unsigned_abs() < 1 << 53 && places > 0)?;
    // Both are floats exactly, so their quotient is rounded correctly. Rounding it again is right too, unless it has
    // landed midway between two 32-bit floats.
    let wide = digits as f64 / TEN_TO_THE[places as usize];
    let float = match arc_type {
        ArcType::Log64 => wide,
        _ if wide.to_bits() & ((1 << 29) - 1) == 1 << 28 => return None,
        _ => (wide as f32).into(),
    };
    // Six digits always survive 32 bits, and fifteen survive 64, which is all that was lost if the two floats are one.
    if digits.unsigned_abs() < if float == wide { 10_u64.pow(15) } else { 10_u64.pow(6) } {
        return Some((float, true));
    }
    // It survives if it is within half a unit of the last place. Its size is `mantissa / scale`.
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

/// Six digits always survive 32 bits, unless they are very large or small.
#[inline]
fn is_short(decimal: &str) -> bool {
    decimal.bytes().filter(u8::is_ascii_digit).count() <= 6
}

fn prints_as(float: f64, decimal: &str, number: &Rational) -> bool {
    let significant = decimal.replace(['-', '.'], "").trim_matches('0').len();
    // A float has fewer digits than this, and the formatter takes no more than 65,535.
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
        // This lies just above the middle between 8 and the next 32-bit float.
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
