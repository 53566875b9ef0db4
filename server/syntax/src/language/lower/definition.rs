//! Turns the tokens after `automaton A =` into the terms of a `Definition`.

use wfa_automata::{Measure, Operator};

use super::pattern;
use crate::language::definition::{Definition, Term, TermKind, operator_named};
use crate::language::formulas::Formulas;
use crate::language::name::Name;
use crate::language::parse::Line;
use crate::text::code::Code;

use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, extent, name_of};

/// An operator whose closing parenthesis is still to come.
struct Call {
    operator: Operator,
    keyword: Span,
    operands: Vec<usize>,
    factors: usize,
    /// Whether the operator's result has the measure that the header gives.
    inherits: bool,
}

impl Call {
    /// Whether the operator's next operand has the measure that the header gives. The operands of `compose`, `input` and
    /// `output`, and the filter of `restrict` or `except`, need not have the measure of the result.
    fn passes_on(&self) -> bool {
        self.inherits
            && !matches!(self.operator, Operator::Compose | Operator::Input | Operator::Output)
            && (!matches!(self.operator, Operator::Restrict | Operator::Except) || self.operands.is_empty())
    }

    fn finish(self, close: Span) -> Result<Term, Box<Problem>> {
        let (span, is_scale) = (self.keyword.cover(close), matches!(self.operator, Operator::Scale(_)));
        if self.operator.arity().contains(&self.operands.len()) && self.factors == usize::from(is_scale) {
            return Ok(Term { span, kind: TermKind::Operation(self.operator, self.operands) });
        }
        let takes = match self.operator.arity().into_inner() {
            _ if is_scale => "an automaton and a number, as in `scale(A, -1)`",
            (1, _) => "one automaton",
            (_, 2) => "two automata",
            _ => "two automata or more",
        };
        Err(Problem::error(Code::InvalidDefinition, span, format!("`{}` takes {takes}.", self.operator.keyword()))
            .into())
    }
}

/// Builds the `Definition` on `line`, which must have no syntax error and be the first line of its section. `measure`
/// is the measure in the header, if the header gives one.
pub(super) fn lower(
    line: &Line<'_>,
    measure: Option<&Measure>,
    formulas: &mut Formulas<'_>,
) -> Result<Definition, Box<Problem>> {
    let equals = line.tokens.iter().position(|token| token.role == Role::Operator).expect("a definition has its `=`");
    let mut terms = Vec::new();
    lower_into(&mut terms, (line.text, &line.tokens[equals + 1..]), measure, formulas).map(|()| Definition { terms })
}

/// Appends the terms of the expression that the tokens `rest` of `line` make up. The last term is the whole expression.
pub(super) fn lower_into(
    terms: &mut Vec<Term>,
    (line, mut rest): (&str, &[Packed]),
    measure: Option<&Measure>,
    formulas: &mut Formulas<'_>,
) -> Result<(), Box<Problem>> {
    let mut calls = Vec::<Call>::new();
    while let Some(&token) = rest.split_off_first() {
        let (written, inherits) = (token.text(line), calls.last().is_none_or(Call::passes_on));

        let term = match (token.role, calls.last_mut()) {
            (Role::Automaton, _) => Term {
                span: token.span(),
                kind: TermKind::Name(Name { text: name_of(written).into_owned(), span: token.span() }),
            },
            (Role::Keyword, _) => match operator_named(written) {
                Some(operator) => {
                    calls.push(Call { operator, keyword: token.span(), operands: Vec::new(), factors: 0, inherits });
                    continue;
                }
                None => {
                    let own = rest.split_off(..pattern_length(line, rest)).expect("it is no longer than the rest");
                    let (pattern, mut places) = pattern::lower(line, own, measure.filter(|_| inherits), formulas)?;
                    places.push(token.span());
                    Term { span: token.span().cover(extent(own)), kind: TermKind::Pattern(pattern.into(), places) }
                }
            },
            (Role::Number, Some(call)) => {
                call.operator = Operator::Scale(formulas.number(line, token.span())?);
                call.factors += 1;
                continue;
            }
            _ if written == ")" => calls.pop().expect("the parser has matched the parentheses").finish(token.span())?,
            _ => continue,
        };
        calls.last_mut().into_iter().for_each(|call| call.operands.push(terms.len()));
        terms.push(term);
    }
    Ok(())
}

fn pattern_length(line: &str, tokens: &[Packed]) -> usize {
    let mut depth = 0;
    let is_inside = |token: &&Packed| {
        let sign = if token.role == Role::Punctuation { token.text(line) } else { "" };
        depth += i32::from(sign == "(") - i32::from(sign == ")");
        depth > 0 || (depth == 0 && sign != ",")
    };
    tokens.iter().take_while(is_inside).count()
}
