//! Between exact numbers and the floats that other tools keep. No arithmetic is done on floats.

use wfa_automata::Rational;

use crate::dialect::ArcType;

/// Every whole number up to this size is a 32-bit float.
const WHOLE_FLOATS: u64 = 1 << 24;
/// Enough places to round a fraction with no finite decimal form to the nearest float.
const PLACES: u32 = 60;

/// A finite float as the shortest decimal that reads back as it.
#[inline]
pub(crate) fn exact(weight: f64, arc_type: ArcType) -> Rational {
    if weight.fract() == 0.0 && weight.abs() <= WHOLE_FLOATS as f64 {
        return (weight as i64).into();
    }
    let decimal = if arc_type == ArcType::Log64 { weight.to_string() } else { (weight as f32).to_string() };
    decimal.parse().expect("a finite float prints as a decimal")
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
    match number.to_decimal() {
        Some(decimal) => nearest_to_decimal(number, &decimal, arc_type),
        None => (parsed(&number.to_rounded_decimal(PLACES), arc_type), false),
    }
}

/// The same, for a number whose decimal form is at hand.
pub(crate) fn nearest_to_decimal(number: &Rational, decimal: &str, arc_type: ArcType) -> (f64, bool) {
    let float = parsed(decimal, arc_type);
    (float, is_short(decimal) || rounds_to(float, decimal).unwrap_or_else(|| prints_as(float, decimal, number)))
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

/// What [`prints_as`] says, without printing: whether `float` is within half a unit of the decimal's last place. There
/// is no answer for a whole number, a power of ten, a tie, or what does not fit in 128 bits.
fn rounds_to(float: f64, decimal: &str) -> Option<bool> {
    let places = decimal.split_once('.').filter(|_| float.is_normal() && decimal.len() < 20)?.1.len() as u32;
    let digits = decimal.bytes().filter(u8::is_ascii_digit).fold(0, |all, digit| 10 * all + u64::from(digit - b'0'));
    // The float is `mantissa / scale`.
    let (mantissa, exponent) = (float.to_bits() & ((1 << 52) - 1) | 1 << 52, (float.abs().to_bits() >> 52) as u32);
    let scale = 1_u128.checked_shl(1075_u32.checked_sub(exponent)?).filter(|_| digits > 1)?;
    let gap = (u128::from(mantissa) * 10_u128.pow(places)).abs_diff(u128::from(digits).checked_mul(scale)?);
    (gap != scale / 2).then_some(gap < scale / 2)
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
    fn the_shortcut_agrees_with_printing() {
        let mut counts = [0; 2];
        for step in 1..3000_i64 {
            let scale = Rational::from([1000, -100_000, 1_000_000_000, 4096][step as usize % 4]);
            let number = Rational::from(step * step * 7919 % 10_i64.pow(7 + step as u32 % 3)) / &scale;
            let decimal = number.to_decimal().unwrap();
            for float in [ArcType::Standard, ArcType::Log64].map(|arc_type| parsed(&decimal, arc_type)) {
                let Some(survives) = rounds_to(float, &decimal) else { continue };
                assert_eq!(survives, prints_as(float, &decimal, &number), "{decimal}");
                counts[usize::from(survives)] += 1;
            }
        }
        assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
    }
}
