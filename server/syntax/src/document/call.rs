//! Finds the operator, function, state or letter whose arguments are being typed.

use wfa_automata::Operator;

use super::Document;
use crate::language::definition::operator_named;
use crate::language::expression::Function;
use crate::text::token::{Role, Statement, Token};

/// What a parenthesis with arguments follows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Callee {
    /// An operator on automata, such as `union`.
    Operator(Operator),
    /// A function in an expression, such as `len`.
    Function(Function),
    /// The name of a state or a letter.
    Name(Token),
}

impl Document {
    /// Whether `offset` is in a line that has the `=` of a definition, even if the line has errors.
    pub fn is_in_definition(&self, offset: u32) -> bool {
        self.line_holding(offset).is_some_and(|line| line.is_definition())
    }

    /// The innermost operator whose parentheses contain `offset`, and the number of its operands that come before the
    /// operand at `offset`.
    pub fn call_at(&self, offset: u32) -> Option<(Operator, usize)> {
        let operator =
            |(callee, before)| if let Callee::Operator(operator) = callee { Some((operator, before)) } else { None };
        self.calls(offset).into_iter().rev().find_map(operator)
    }

    /// Like [`call_at`](Self::call_at), for anything that takes arguments.
    pub fn callee_at(&self, offset: u32) -> Option<(Callee, usize)> {
        self.calls(offset).pop()
    }

    /// The calls that are open at `offset`, the outermost first, each with the number of commas so far.
    fn calls(&self, offset: u32) -> Vec<(Callee, usize)> {
        let Some(line) = self.line_holding(offset) else {
            return Vec::new();
        };
        let Some(before) = line.text.get(..(offset - line.start) as usize) else { return Vec::new() };
        let (statement, mut tokens) = self.probe(before, offset);
        tokens.retain(|token| token.span().end as usize <= before.len());
        // The stack has an entry for each open bracket, which is `None` if the bracket belongs to no call.
        let mut open = Vec::<Option<(Callee, usize)>>::new();
        for pair in tokens.windows(2).filter(|pair| pair[1].role == Role::Punctuation) {
            let (word, has_operators) =
                (pair[0].text(before), matches!(statement, Statement::Header | Statement::Assert));
            let operator = operator_named(word).filter(|_| has_operators);
            let callee = match pair[0].role {
                Role::Keyword => operator.map(Callee::Operator).or(Function::named(word).map(Callee::Function)),
                role @ (Role::State | Role::Letter) if statement != Statement::Header => {
                    Some(Callee::Name(Token { role, span: line.place(pair[0]) }))
                }
                _ => None,
            };
            match (pair[1].text(before), open.last_mut()) {
                ("(", _) => open.push(callee.map(|callee| (callee, 0))),
                ("[" | "{", _) => open.push(None),
                (")" | "]" | "}", _) => drop(open.pop()),
                (",", Some(Some((_, before)))) => *before += 1,
                _ => {}
            }
        }
        open.into_iter().flatten().collect()
    }
}
