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
    let decimal = number.to_decimal();
    let digits = decimal.clone().unwrap_or_else(|| number.to_rounded_decimal(PLACES));
    let float = if arc_type == ArcType::Log64 { digits.parse() } else { digits.parse::<f32>().map(f64::from) };
    let float = float.expect("a decimal is a float");
    (float, decimal.is_some_and(|decimal| is_short(&decimal) || prints_as(float, &decimal, number)))
}

/// Six digits always survive 32 bits, unless they are very large or small.
#[inline]
pub(crate) fn is_short(decimal: &str) -> bool {
    decimal.bytes().filter(u8::is_ascii_digit).count() <= 6
}

fn prints_as(float: f64, decimal: &str, number: &Rational) -> bool {
    let significant = decimal.replace(['-', '.'], "").trim_matches('0').len();
    // A float has fewer digits than this, and the formatter takes no more than 65,535.
    significant < 1000 && format!("{float:.*e}", significant - 1).parse().as_ref() == Ok(number)
}
