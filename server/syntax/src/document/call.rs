//! Finds the operator whose operands are being typed in a definition.

use wfa_automata::Operator;

use super::Document;
use crate::text::token::Role;

impl Document {
    /// Whether `offset` is in a line that has the `=` of a definition, even if the line has errors.
    pub fn is_in_definition(&self, offset: u32) -> bool {
        self.line(offset).is_some_and(|line| line.is_definition() && offset <= line.start + line.text.len() as u32)
    }

    /// The innermost operator whose parentheses contain `offset`, and the number of its operands that come before the
    /// operand at `offset`.
    pub fn call_at(&self, offset: u32) -> Option<(Operator, usize)> {
        let line = self.line(offset).filter(|_| self.is_in_definition(offset))?;
        // The stack has an entry for each open parenthesis: its operator and the commas seen so far, or `None` if the
        // parenthesis belongs to a pattern or a pair.
        let mut open = Vec::<Option<(Operator, usize)>>::new();
        let pairs = line.tokens.windows(2).take_while(|pair| line.place(pair[1]).end <= offset);
        for pair in pairs.filter(|pair| pair[1].role == Role::Punctuation) {
            let is_named = |it: &Operator| pair[0].text(line.text).eq_ignore_ascii_case(it.keyword());
            let operator = || Operator::all().filter(|_| pair[0].role == Role::Keyword).find(is_named);
            match (pair[1].text(line.text), open.last_mut()) {
                ("(", _) => open.push(operator().map(|operator| (operator, 0))),
                (")", _) => drop(open.pop()),
                (_, Some(Some((_, before)))) => *before += 1,
                _ => {}
            }
        }
        open.into_iter().flatten().next_back()
    }
}
