//! Computes the expressions that stand where a number or a weight may: in a measure, a definition or an assertion.

use wfa_automata::{Budget, Measure, Names, NumberError, Rational, Weight};

use super::constants::{as_number, problem_of, reading_budget};
use super::expression::{Evaluator, Expression, Mention, Scanned, Scanner, Value};
use super::family::line::LineParser;
use super::surroundings::Environment;
use crate::text::number;
use crate::text::span::Span;

/// The expressions of one section. The spans that the methods take and give count from the start of the line.
pub(crate) struct Formulas<'a> {
    environment: &'a Environment,
    pub(crate) budget: Budget,
    /// The names that have been looked up. Their spans count from the start of the section.
    pub(crate) mentions: Vec<Mention>,
    /// Where the current line starts in its section.
    pub(crate) line_start: u32,
    /// Whether the environment has been looked at, so that the section must be lowered again when that changes.
    pub(crate) is_consulted: bool,
}

impl<'a> Formulas<'a> {
    pub(crate) fn new(environment: &'a Environment) -> Self {
        Self { environment, budget: reading_budget(), mentions: Vec::new(), line_start: 0, is_consulted: false }
    }

    pub(crate) fn environment(&mut self) -> &'a Environment {
        self.is_consulted = true;
        self.environment
    }

    /// Whether the file has constants. If it has none, an unknown name is reported as a faulty number.
    pub(crate) fn has_constants(&mut self) -> bool {
        self.environment().constants.names().next().is_some()
    }

    pub(crate) fn note(&mut self, mentions: Vec<Mention>) {
        self.mentions.extend(mentions.into_iter().map(|mention| mention.shifted(self.line_start)));
    }

    pub(crate) fn value(&mut self, expression: &mut Expression, places: &[Span]) -> Scanned<Value> {
        let mut mentions = Vec::new();
        let value = self.environment().constants.evaluate(expression, places, &self.budget, &mut mentions);
        self.note(mentions);
        value
    }

    /// The number at `span` of `line`, which is a numeral or an expression.
    pub(crate) fn number(&mut self, line: &str, span: Span) -> Scanned<Rational> {
        if number::parse(&line[span.range()]) != Err(NumberError::Malformed) {
            return number::read(line, span);
        }
        let mut scanner = Scanner::new(&line[..span.end as usize], span.start);
        match scanner.expression().and_then(|expression| scanner.expect_end().map(|()| expression)) {
            Ok(mut expression) if expression.name().is_none() || self.has_constants() => {
                as_number(&self.value(&mut expression, &scanner.places)?, span)
            }
            _ => number::read(line, span),
        }
    }

    /// The weight at `span` of `line`, with its outputs added to `symbols`. Returns `None` if the text has no
    /// expression, or has one that is more likely a slip in a plain weight.
    pub(crate) fn weight(
        &mut self,
        (line, span): (&str, Span),
        measure: &Measure,
        symbols: &mut Names,
    ) -> Option<Scanned<Weight>> {
        let mut parser = LineParser::new(Scanner::new(&line[..span.end as usize], span.start), Some(measure), false);
        let mut weight =
            parser.weight().ok().filter(|_| parser.scanner.expect_end().is_ok() && parser.is_extended())?;
        let (places, mut mentions) = (&parser.scanner.places, Vec::new());
        let arguments = weight.outputs.iter_mut().flat_map(|output| &mut output.arguments);
        let constants = &self.environment().constants;
        let resolved =
            constants.scope(places, &self.budget, &mut mentions).resolve_all(arguments.chain(&mut weight.numbers));
        if resolved.is_err() && !parser.has_parameters && !self.has_constants() {
            return None;
        }
        self.note(mentions);
        let evaluated = |()| {
            weight
                .evaluate(measure, &mut Evaluator::new(&self.budget), symbols)
                .map_err(|stop| problem_of(*stop, places, span))
        };
        Some(resolved.and_then(evaluated))
    }
}
