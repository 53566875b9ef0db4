//! What an `assert` line claims.

use wfa_automata::Comparison;

use crate::document::Line;
use crate::number;
use crate::token::extent;
use crate::{Assertion, Claim, Literal, Problem, Property, Role};

/// The line has no syntax error, so every token that its form calls for is there.
pub(super) fn lower(line: &Line<'_>) -> Result<Assertion, Box<Problem>> {
    let body = &line.tokens[1..];
    let count =
        |word: &str| line.with_role(Role::Keyword).filter(|it| it.text(line.text).eq_ignore_ascii_case(word)).count();
    let mut automata = line.with_role(Role::Automaton).map(|token| line.name(token));
    let subject = automata.next().expect("an assertion has a subject");
    let last = body[body.len() - 1];
    let operator = body.iter().position(|token| token.role == Role::Operator);
    let comparison = match operator.map(|index| body[index].text(line.text)) {
        Some("<") => Some(Comparison::Less),
        Some("<=" | "≤") => Some(Comparison::AtMost),
        Some(">=" | "≥") => Some(Comparison::AtLeast),
        Some(">") => Some(Comparison::Greater),
        _ => None,
    };
    let claim = match (operator, comparison, automata.next()) {
        (None, ..) => {
            let written = |property: &Property| last.text(line.text).eq_ignore_ascii_case(property.keyword());
            Claim::Is(Property::ALL.into_iter().find(written).expect("the parser knows the same properties"))
        }
        (_, Some(Comparison::AtMost), Some(other)) => Claim::AtMost(other),
        (_, Some(_), Some(other)) => Claim::AtLeast(other),
        (_, None, Some(other)) => Claim::Equals(other),
        (_, Some(comparison), None) => {
            let bound = number::read(line.text, last.span())?;
            match (count("exists"), count("forall")) {
                (1, _) => Claim::Exists(comparison, bound),
                (_, 1) => Claim::Forall(comparison, bound),
                _ => Claim::Realizable(comparison, bound),
            }
        }
        (Some(operator), None, None) => {
            let word = line.with_role(Role::Letter).map(|letter| line.name(letter)).collect();
            Claim::Value(word, Literal::new(line, &body[operator + 1..]))
        }
    };
    let negated = count("not") % 2 == 1;
    Ok(Assertion { span: line.span(), body: extent(body).shifted(line.start), negated, subject, claim })
}
