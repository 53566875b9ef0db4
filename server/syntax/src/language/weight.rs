//! Reads weights. The spans of the problems that this module returns count from the start of the line.

use wfa_automata::{Measure, Names, Phrase, Weight};

use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::token::{Packed, Role, extent, is_epsilon, name_of};

#[inline]
fn number(line: &str, token: Packed) -> Result<wfa_automata::Rational, Box<Problem>> {
    crate::text::number::read(line, token.span())
}

/// Reads `tokens` as a weight under `measure`, and adds the weight's output symbols to `outputs`.
#[inline]
pub(crate) fn read(
    measure: &Measure,
    line: &str,
    tokens: &[Packed],
    outputs: &mut Names,
) -> Result<Weight, Box<Problem>> {
    let mut phrase = |symbols: &[Packed]| -> Phrase {
        let written = symbols.iter().map(|symbol| symbol.text(line)).filter(|&symbol| !is_epsilon(symbol));
        written.map(|symbol| outputs.intern(&name_of(symbol))).collect()
    };
    let is_pair = tokens[0].role == Role::Punctuation;
    Ok(match (measure, tokens) {
        (Measure::Sum | Measure::Avg | Measure::Dsum(_) | Measure::Mod(_), &[only]) => {
            Weight::Number(number(line, only)?)
        }
        (Measure::Ratio, &[_, reward, _, cost, _]) if is_pair => {
            Weight::Ratio(number(line, reward)?, number(line, cost)?)
        }
        // A token that is a whole expression has been found to mean nothing under this measure.
        (Measure::Word, [only]) if !only.text(line).starts_with('"') && only.text(line).contains('(') => {
            return Err(misfit(measure, line, tokens));
        }
        (Measure::Word, symbols) if !is_pair => Weight::Word(phrase(symbols)),
        (Measure::WordSum, [_, symbols @ .., comma, last, _]) if is_pair && comma.role == Role::Punctuation => {
            Weight::WordSum(phrase(symbols), number(line, *last)?)
        }
        _ => return Err(misfit(measure, line, tokens)),
    })
}

#[cold]
fn misfit(measure: &Measure, line: &str, tokens: &[Packed]) -> Box<Problem> {
    let span = extent(tokens);
    let written = &line[span.range()];
    let is_pair = tokens[0].role == Role::Punctuation;
    let joined: String = tokens.iter().map(|token| token.text(line)).collect();
    let is_number = crate::text::number::parse(&joined).is_ok();
    let (shape, mended) = match measure {
        Measure::Ratio => {
            ("a pair `(reward, cost)`", (is_number && tokens.len() == 1).then(|| format!("({written}, 1)")))
        }
        Measure::Word => ("output symbols between spaces", None),
        Measure::WordSum => (
            "a pair such as `(x y, 3)`",
            (!is_pair).then(|| if is_number { format!("(eps, {joined})") } else { format!("({written}, 0)") }),
        ),
        _ => ("one number", is_number.then_some(joined)),
    };
    let message = format!("Expected {shape}, but found {}.", cite(written));
    Box::new(Problem::error(Code::InvalidWeight, span, message).suggesting(mended))
}

/// The message for a `ratio` transition whose cost is 0 or less.
pub(super) const NO_COST: &str = "A transition's cost must be positive.\nIf some steps cost nothing, write the rewards and \
    the costs as two `sum` automata, and ask about their quotient, as in `show max Reward / Cost`.";
