//! The editor's help with lines that ask for a number: turning the answer into an assertion, and completing the line.

use wfa_automata::{Bracket, Combine, Horizon, Weight};
use wfa_syntax::{Assert, Predicate, Role, Span, Token};

use super::offer::Offer;
use crate::analysis::Analysis;
use crate::verdicts::Evidence;

pub(super) const LONG_RUN: &str = "in the long run";

impl Analysis {
    /// Offers the assertions that state what the `show` line at `span` shows.
    pub(super) fn assertions_of_shown(&self, span: Span) -> Vec<Offer> {
        let shown = self.asked().find(|(it, _)| it.predicate.is_shown() && it.span.meets(span));
        let Some((line, outcome)) = shown.and_then(|(line, check)| Some((line, check.outcome()?))) else {
            return Vec::new();
        };
        let claims = match &outcome.evidence {
            Evidence::Values(values) => match &values[..] {
                [Weight::Number(number)] => vec![format!("{} == {number}", &self.document().text()[line.body.range()])],
                _ => Vec::new(),
            },
            Evidence::Extrema(ends) => ends.iter().filter_map(|end| self.bounding(line, &end.value)).collect(),
            Evidence::Game(game) => Vec::from_iter(game.value.exact().and_then(|value| {
                let quantifier = if game.value.attained { "realizable" } else { "not realizable" };
                Some(self.claim(line, quantifier, &format!(">= {}", value.finite()?)))
            })),
            _ => Vec::new(),
        };
        claims.iter().map(|claim| self.assert_after(line.span, false, claim)).collect()
    }

    /// The claim that nothing passes the bound of `value`, if it has one.
    fn bounding(&self, line: &Assert, value: &Bracket) -> Option<String> {
        let (sign, or_equal) =
            (if value.direction == Combine::Max { "<" } else { ">" }, if value.attained { "=" } else { "" });
        Some(self.claim(line, "forall", &format!("{sign}{or_equal} {}", value.bound.finite()?)))
    }

    fn claim(&self, line: &Assert, quantifier: &str, threshold: &str) -> String {
        let operands = line.subject.span.cover(line.predicate.other().unwrap_or(&line.subject).span);
        let is_long_run = matches!(&line.predicate, Predicate::Optimum(it) if it.horizon == Horizon::LongRun);
        let horizon = if is_long_run { format!(" {LONG_RUN}") } else { String::new() };
        format!("{quantifier} {} {threshold}{horizon}", &self.document().text()[operands.range()])
    }

    /// If the line could end with `in the long run` at `offset`, the span of the word that is being typed there.
    pub(super) fn place_for_long_run(&self, offset: u32) -> Option<Span> {
        let document = Some(self.document()).filter(|it| it.is_wfa())?;
        let tokens = Vec::from_iter(document.tokens(Span::at(offset)).filter(|token| token.span.start < offset));
        let is = |token: &Token, words: &[&str]| {
            token.role == Role::Keyword
                && words.iter().any(|word| document.text()[token.span.range()].eq_ignore_ascii_case(word))
        };
        let typed = tokens.last().filter(|token| token.span.end >= offset);
        let [first, rest @ .., last] = &tokens[..tokens.len() - usize::from(typed.is_some())] else { return None };
        let ends_operand = last.role == Role::Automaton || &document.text()[last.span.range()] == ")";
        let has_bound = rest.iter().any(|it| document.text()[it.span.range()].starts_with(['<', '>', '≤', '≥']));
        let is_complete = match rest.iter().find(|it| !is(it, &["not"]))? {
            _ if rest.iter().any(|it| is(it, &["in"])) => false,
            keyword if is(first, &["show"]) => is(keyword, &["max", "min", "range", "value"]) && ends_operand,
            keyword => {
                is(keyword, &["exists", "forall", "realizable"])
                    && has_bound
                    && !matches!(last.role, Role::Operator | Role::Keyword)
            }
        };
        let is_typing_it = typed.is_none_or(|it| matches!(it.role, Role::Unknown | Role::Keyword));
        (is_complete && is_typing_it && last.role != Role::Comment)
            .then(|| typed.map_or(Span::at(offset), |it| it.span))
    }
}
