//! Turns a parsed `assert` or `show` line into an `Assert`.

use wfa_automata::Comparison;

use crate::language::assertion::{Assert, Predicate, Property};
use crate::language::literal::Literal;
use crate::language::parse::Line;
use crate::text::code::Code;
use crate::text::number;
use crate::text::problem::Problem;
use crate::text::token::{Role, extent};

/// Builds the `Assert` for `line`. The line must have no syntax error, so every token that the grammar requires is
/// there.
pub(super) fn lower(line: &Line<'_>) -> Result<Assert, Box<Problem>> {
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
    let word = || line.with_role(Role::Letter).map(|letter| line.name(letter)).collect();
    let predicate = match (operator, comparison, automata.next()) {
        _ if count("range") == 1 => Predicate::ShowRange,
        _ if count("show") == 1 => Predicate::ShowValue(word()),
        _ if count("ties") == 1 => Predicate::HasNoTies,
        (None, ..) => {
            let written = |property: &Property| last.text(line.text).eq_ignore_ascii_case(property.keyword());
            Predicate::Is(Property::ALL.into_iter().find(written).expect("the parser knows the same properties"))
        }
        (_, Some(Comparison::AtMost), Some(other)) => Predicate::AtMost(other),
        (_, Some(_), Some(other)) => Predicate::AtLeast(other),
        (_, None, Some(other)) if last.role != Role::Number => Predicate::Equals(other),
        (_, None, Some(other)) => match number::read(line.text, last.span())? {
            tolerance if tolerance.is_negative() => {
                return Err(Problem::error(Code::InvalidNumber, last.span(), "A tolerance cannot be negative.").into());
            }
            tolerance => Predicate::Within(other, tolerance),
        },
        (_, Some(comparison), None) => {
            let bound = number::read(line.text, last.span())?;
            match (count("exists"), count("forall")) {
                (1, _) => Predicate::Exists(comparison, bound),
                (_, 1) => Predicate::Forall(comparison, bound),
                _ => Predicate::Realizable(comparison, bound),
            }
        }
        (Some(operator), None, None) => Predicate::Value(word(), Literal::new(line, &body[operator + 1..])),
    };
    let negated = count("not") % 2 == 1;
    Ok(Assert { span: line.span(), body: extent(body).shifted(line.start), negated, subject, predicate })
}
