//! The value that an assertion expects.

use wfa_automata::{Measure, Model, Names, Rational, Weight};

use super::formulas::Formulas;
use super::surroundings::Environment;
use super::weight;
use crate::style::Style;
use crate::text::code::Code;
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Packed, extent};

/// An expected value as it is written after `==`. Its meaning depends on the automaton's measure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    /// Where the value is written.
    pub span: Span,
    text: String,
    /// The tokens of the value, whose spans count from the start of `text`.
    tokens: Vec<Packed>,
    /// The constants that the value may name.
    environment: Environment,
}

/// A word's value, independent of how any model numbers its symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// The word has no value.
    Undefined,
    /// A value under `sum`, `avg`, `dsum`, `ratio` or `mod`.
    Number(Rational),
    /// A value under `word`: the names of the output symbols.
    Word(Vec<String>),
    /// A value under `(word, sum)`: the names of the output symbols, and a number.
    WordSum(Vec<String>, Rational),
}

impl Literal {
    /// The literal that `tokens` of `line` make up. Its span counts from the start of the line.
    pub(crate) fn new(line: &str, tokens: &[Packed], formulas: &mut Formulas<'_>) -> Self {
        let span = extent(tokens);
        let rebased = |token: &Packed| {
            Packed::new(token.role, Span::new(token.span().start - span.start, token.span().end - span.start))
        };
        // The measure is not known yet, so the names that the editor needs are noted under the first that fits.
        let known = formulas.mentions.len();
        let mut is_read =
            |measure| formulas.weight((line, span), measure, &mut Names::new()).is_some_and(|it| it.is_ok());
        if ![Measure::Sum, Measure::Word, Measure::WordSum].iter().any(&mut is_read) {
            formulas.mentions.truncate(known);
        }
        let environment = Environment { constants: formulas.environment().constants.clone(), ..Environment::default() };
        Self { span, text: line[span.range()].to_owned(), tokens: tokens.iter().map(rebased).collect(), environment }
    }

    /// Reads the literal as a value under `measure`, or returns a problem that says why it is not such a value. Under
    /// `mod`, the number is reduced by the modulus.
    #[allow(clippy::result_large_err, reason = "called once an assertion")]
    pub fn read(&self, measure: &Measure) -> Result<Value, Problem> {
        if self.text.eq_ignore_ascii_case("undefined") {
            return Ok(Value::Undefined);
        }
        let mut symbols = Names::new();
        let written_as = if *measure == Measure::Ratio { &Measure::Sum } else { measure };
        let computed =
            Formulas::new(&self.environment).weight((&self.text, extent(&self.tokens)), written_as, &mut symbols);
        let weight = computed
            .unwrap_or_else(|| weight::read(written_as, &self.text, &self.tokens, &mut symbols))
            .map_err(|problem| {
                let misspelt = crate::text::problem::closest(&self.text, ["undefined"]);
                problem.suggesting(misspelt).shifted(self.span.start)
            })?;
        match (measure, Value::of(&symbols, &weight)) {
            (Measure::Mod(_), Value::Number(number)) if !number.is_integer() => {
                Err(Problem::error(Code::InvalidWeight, self.span, format!("A value under `{measure}` is an integer.")))
            }
            (Measure::Mod(modulus), Value::Number(number)) => {
                Ok(Value::Number(&number - (&number / modulus).floor() * modulus))
            }
            (_, value) => Ok(value),
        }
    }

    /// Like [`read`](Self::read), but if `style` says that output labels stand for text, each typed output is turned
    /// into the labels that spell it.
    #[allow(clippy::result_large_err, reason = "called once an assertion")]
    pub fn read_in(&self, measure: &Measure, style: Style) -> Result<Value, Problem> {
        let is_quoted = |symbol: &str| self.text.contains(&format!("\"{symbol}\""));
        let spelt = |symbols: Vec<String>| symbols.iter().flat_map(|it| style.spell(1, it, is_quoted(it))).collect();
        Ok(match self.read(measure)? {
            Value::Word(symbols) => Value::Word(spelt(symbols)),
            Value::WordSum(symbols, number) => Value::WordSum(spelt(symbols), number),
            value => value,
        })
    }
}

impl Value {
    /// Whether `self` equals `value`, the value that `model` gives to some word. `None` means that the word has no
    /// value.
    pub fn matches(&self, model: &Model, value: Option<&Weight>) -> bool {
        *self == value.map_or(Self::Undefined, |value| Self::of(model.outputs(), value))
    }

    fn of(symbols: &Names, weight: &Weight) -> Self {
        let output =
            || weight.output().iter().flat_map(|it| it.symbols()).map(|it| symbols.name(it.0).into()).collect();
        match weight {
            Weight::Number(number) => Self::Number(number.clone()),
            Weight::Ratio(_, cost) if cost.is_zero() => Self::Undefined,
            Weight::Ratio(reward, cost) => Self::Number(reward / cost),
            Weight::Word(_) => Self::Word(output()),
            Weight::WordSum(_, number) => Self::WordSum(output(), number.clone()),
        }
    }
}
