//! Numbers as text.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Rational, Repr};

/// Why a text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It has none of the forms `3`, `-3`, `+3`, `1/3`, `0.1`, `.5`, `1.`, `1e-3`.
    #[error("it is not a number such as 3, -0.5, 1/3 or 1e-3")]
    Malformed,
    /// A fraction over 0.
    #[error("its denominator is 0")]
    ZeroDenominator,
    /// It is longer than [`Rational::MAX_DIGITS`].
    #[error("it has more than {} digits", Rational::MAX_DIGITS)]
    TooManyDigits,
    /// Its exponent is beyond [`Rational::MAX_EXPONENT`].
    #[error("its exponent is beyond ±{}", Rational::MAX_EXPONENT)]
    ExponentTooLarge,
}

impl Rational {
    /// The most digits that a number is read with, on each side of a fraction bar.
    pub const MAX_DIGITS: usize = 100_000;
    /// The largest exponent that a number is read with, in either direction.
    pub const MAX_EXPONENT: u32 = 10_000;

    /// This number in decimal notation, such as `-0.125`, if that is exact.
    pub fn to_decimal(&self) -> Option<String> {
        if let Repr::Small(numerator, denominator) = self.0
            && 10_i64.pow(18) % denominator.get() == 0
        {
            return Some(long_division(numerator, denominator.get().unsigned_abs()));
        }
        // A denominator of 2^a·5^b divides 10^n for every n that is at least its number of bits.
        let big = self.to_big();
        let places = u32::try_from(big.denom().bits()).ok()?;
        (BigInt::from(10).pow(places) % big.denom()).is_zero().then(|| self.to_rounded_decimal(places))
    }

    /// This number in decimal notation, rounded to at most `places` digits after the point.
    pub fn to_rounded_decimal(&self, places: u32) -> String {
        let big = self.to_big();
        let digits: BigInt = (big.numer().abs() * BigInt::from(10).pow(places) * 2 + big.denom()) / (big.denom() * 2);
        place_point(self.is_negative() && !digits.is_zero(), digits.to_string(), places as usize)
    }
}

/// The fraction in decimal notation. The denominator must divide 10¹⁸.
fn long_division(numerator: i64, denominator: u64) -> String {
    let (whole, rest) = (numerator.unsigned_abs() / denominator, numerator.unsigned_abs() % denominator);
    let (mut text, mut fraction) = (String::with_capacity(24), rest * (10_u64.pow(18) / denominator));
    text.extend([
        if numerator < 0 { "-" } else { "" },
        itoa::Buffer::new().format(whole),
        if rest > 0 { "." } else { "" },
    ]);
    while fraction > 0 {
        text.push(char::from(b'0' + (fraction / 10_u64.pow(17)) as u8));
        fraction = fraction % 10_u64.pow(17) * 10;
    }
    text
}

fn place_point(negative: bool, mut digits: String, places: usize) -> String {
    if digits.len() <= places {
        digits.insert_str(0, &"0".repeat(places + 1 - digits.len()));
    }
    digits.insert(digits.len() - places, '.');
    digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
    if negative {
        digits.insert(0, '-');
    }
    digits
}

impl FromStr for Rational {
    type Err = NumberError;

    /// Reads ASCII forms such as `3`, `-3`, `+3`, `1/3`, `0.1`, `.5`, `1.` and `1e-3`, exactly.
    fn from_str(text: &str) -> Result<Self, NumberError> {
        let (negative, unsigned) = split_sign(text);
        let magnitude = match (short_decimal(unsigned), unsigned.split_once('/')) {
            (Some(number), _) => number,
            (None, None) => decimal(unsigned)?,
            (None, Some((numerator, denominator))) => {
                let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
                if denominator.is_zero() {
                    return Err(NumberError::ZeroDenominator);
                }
                numerator / denominator
            }
        };
        Ok(if negative { -magnitude } else { magnitude })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The quick way for nearly every weight in a large file: digits and perhaps a point, few enough to fit a machine
/// integer.
fn short_decimal(text: &str) -> Option<Rational> {
    if text.is_empty() || text.len() > 18 || text == "." {
        return None;
    }
    let (mut digits, mut point) = (0_i64, None);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(index),
            _ => return None,
        }
    }
    Some(match point {
        None => digits.into(),
        Some(point) => Rational::reduce(digits.into(), 10_i128.pow((text.len() - point - 1) as u32)),
    })
}

fn decimal(text: &str) -> Result<Rational, NumberError> {
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let length = whole.len() + fraction.len();
    if length == 0 || exponent.is_empty() || ![whole, fraction, exponent].into_iter().all(all_digits) {
        return Err(NumberError::Malformed);
    }
    if length > Rational::MAX_DIGITS {
        return Err(NumberError::TooManyDigits);
    }
    let exponent = exponent.parse::<u32>().ok().filter(|&size| size <= Rational::MAX_EXPONENT);
    let exponent = i64::from(exponent.ok_or(NumberError::ExponentTooLarge)?);
    let power = if shrinks { -exponent } else { exponent } - fraction.len() as i64;
    let digits = Rational::from_integer([whole, fraction].concat().parse().map_err(|_| NumberError::Malformed)?);
    let scale = Rational::from(10).pow(power.unsigned_abs() as u32);
    Ok(if power < 0 { digits / scale } else { digits * scale })
}

impl fmt::Display for Rational {
    /// Writes `3` or `-3/2`.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numerator, denominator) if denominator.get() == 1 => write!(out, "{numerator}"),
            Repr::Small(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Repr::Big(big) if big.denom().is_one() => write!(out, "{}", big.numer()),
            Repr::Big(big) => write!(out, "{}/{}", big.numer(), big.denom()),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
