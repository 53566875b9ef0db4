//! The parsing of numbers, which the readers of all formats share.

use wfa_automata::{NumberError, Rational};

use super::code::Code;
use super::problem::{Problem, cite};
use super::span::Span;

/// Parses the number at `span` of `text`, or returns a problem that says why it is not a valid number.
#[inline]
pub(crate) fn read(text: &str, span: Span) -> Result<Rational, Box<Problem>> {
    let written = &text[span.range()];
    parse(written).map_err(|error| not_a_number(written, span, error))
}

#[inline]
pub(crate) fn parse(written: &str) -> Result<Rational, NumberError> {
    written.parse().or_else(|error| if written.is_ascii() { Err(error) } else { written.replace('−', "-").parse() })
}

/// Whether `written` is `inf`, `infinity` or `∞`, in any letter case. A leading `+` is allowed, but a `-` is not.
pub(crate) fn is_infinity(written: &str) -> bool {
    let unsigned = written.strip_prefix('+').unwrap_or(written);
    ["inf", "infinity", "∞"].iter().any(|it| unsigned.eq_ignore_ascii_case(it))
}

#[cold]
fn not_a_number(written: &str, span: Span, error: NumberError) -> Box<Problem> {
    let (code, message) = match error {
        NumberError::Malformed if is_infinity(written.trim_start_matches(['-', '−'])) => {
            (Code::InvalidNumber, "Numbers are finite. To forbid a step, leave its transition out.".to_owned())
        }
        NumberError::Malformed if has_decimal_comma(written) => {
            let message = format!("{} looks like a number with a decimal comma.", cite(written));
            return Box::new(
                Problem::error(Code::DecimalComma, span, message).suggesting(Some(written.replace(',', "."))),
            );
        }
        NumberError::Malformed => {
            (Code::InvalidNumber, format!("{} is not a number such as 3, -0.5, 1/3 or 1e-3.", cite(written)))
        }
        NumberError::ZeroDenominator => (Code::InvalidNumber, format!("{} divides by zero.", cite(written))),
        _ => (Code::Limit, format!("This number is past a limit: {error}.")),
    };
    let mended = written.trim_matches(['"', ';']).replace(['−', '–', '—'], "-").replace(['_', '\''], "");
    let mended = mended.replace('½', "1/2").replace('⁄', "/");
    let mended = (error == NumberError::Malformed && mended.parse::<Rational>().is_ok()).then_some(mended);
    Box::new(Problem::error(code, span, message).suggesting(mended))
}

pub(crate) fn has_decimal_comma(written: &str) -> bool {
    let is_digit = |it: char| it.is_ascii_digit();
    written.split_once(',').is_some_and(|(whole, fraction)| {
        whole.ends_with(is_digit) && fraction.starts_with(is_digit) && parse(&format!("{whole}.{fraction}")).is_ok()
    })
}

/// The sum of the exponents in one automaton's weights, ignoring their signs. The sum is limited because `1e9999` takes
/// kilobytes to hold exactly, so a small file of such weights could fill the memory.
#[derive(Default)]
pub(crate) struct Exponents(u64);

impl Exponents {
    const MOST: u64 = 100_000_000;

    /// Adds the exponents of the number at `span` to the sum, and fails if the sum then exceeds `MOST`.
    #[inline]
    pub(crate) fn count(&mut self, text: &str, span: Span) -> Result<(), Box<Problem>> {
        let written = &text[span.range()];
        if !written.bytes().any(|byte| byte | 0x20 == b'e') {
            return Ok(());
        }
        for exponent in written.split('/').filter_map(|part| Some(part.split_once(['e', 'E'])?.1)) {
            self.0 = self.0.saturating_add(exponent.trim_start_matches(['+', '-', '−']).parse().unwrap_or(0));
        }
        if self.0 <= Self::MOST {
            return Ok(());
        }
        let message = format!("The exponents of this automaton's weights add up to more than {}.", Self::MOST);
        Err(Problem::error(Code::Limit, span, message).into())
    }
}
