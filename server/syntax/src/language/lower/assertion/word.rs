//! The word in `A(…)`. Its letters may have arguments, and its repeats may be folded as messages fold them: `(a b)^3`.

use super::Reader;
use crate::language::expression::{Scanned, Scanner, Value, write_applied};
use crate::language::name::Name;
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Role, is_epsilon, name_of};

/// The repeats of a word may unfold to so many letters. The word is unfolded again at each edit near its line.
const MOST_UNFOLDED: usize = 100_000;

impl Reader<'_, '_> {
    /// Reads a word with the parentheses around it.
    pub(super) fn word(&mut self) -> Vec<Name> {
        self.at.take(Role::Punctuation);
        // For each repeat that is still open, the number of letters before it.
        let (mut letters, mut repeats) = (Vec::new(), Vec::new());
        loop {
            match self.at.next.kind {
                _ if self.at.next.is_name() => {
                    let start = letters.len();
                    letters.extend(self.letter());
                    // `a^2` is a letter's name, but nothing else can follow the arguments in `a(1)^2`.
                    if self.at.line[..self.at.next.span.start as usize].ends_with(')')
                        && self.at.text().starts_with('^')
                    {
                        self.repeat(&mut letters, start);
                    }
                }
                Lex::Comma => {
                    self.at.fail(|at| {
                        let problem =
                            Problem::error(Code::Syntax, at.next.span, "Spaces separate the letters of a word.");
                        problem.with_fix("Remove the comma", Span::new(at.last.end, at.ahead(1).span.start), " ")
                    });
                    self.at.skip();
                }
                Lex::Open => {
                    repeats.push(letters.len());
                    self.at.take(Role::Punctuation);
                }
                _ => {
                    self.at.punctuation(Lex::Close, ")");
                    let Some(start) = repeats.pop() else { return letters };
                    self.repeat(&mut letters, start);
                }
            }
        }
    }

    /// Reads the `^3` after a repeat's `)`, and writes out the repeat, whose first round is `letters[start..]`.
    fn repeat(&mut self, letters: &mut Vec<Name>, start: usize) {
        let (close, mut scanner) = (self.at.last, Scanner::new(self.at.line, self.at.last.end));
        if !scanner.sign("^") {
            return self.at.fail(|at| at.expected("the number of repeats, as in `(a b)^3`,"));
        }
        scanner.glue();
        let count = scanner.unary().and_then(|mut count| self.formulas.value(&mut count, &scanner.places));
        let span = Span::new(scanner.tokens[0].span().start, scanner.last.end);
        self.at.resume(scanner.last, scanner.tokens);
        match self.respelt.last_mut().filter(|(letter, _)| letter.end == close.end) {
            Some((letter, text)) => (letter.end, *text) = (span.end, format!("{text}{}", scanner.spaced)),
            None => self.respelt.push((close.cover(span), format!("){}", scanner.spaced))),
        }
        let rounds = match count {
            Ok(Value::Integer(rounds @ 0..)) => usize::try_from(rounds).unwrap_or(usize::MAX),
            Ok(other) => {
                let message =
                    format!("A number of repeats is whole and not negative, but this is {}.", other.described());
                return self.refuse(Problem::error(Code::InvalidExpression, span, message).into());
            }
            Err(problem) => return self.at.fail(|_| *problem),
        };
        let round = letters.split_off(start);
        let length = round.len().saturating_mul(rounds);
        if length.saturating_add(start) > MOST_UNFOLDED || self.formulas.budget.spend(length as u64).is_err() {
            let message =
                format!("Written out, this word would be too long. A word here may have {MOST_UNFOLDED} letters.");
            return self.refuse(Problem::error(Code::Limit, span, message).into());
        }
        letters.extend(round.iter().cycle().take(length).cloned());
    }

    /// Reads a letter with its arguments. Returns `None` for `eps`.
    fn letter(&mut self) -> Option<Name> {
        let (head, written) = (self.at.next.span, self.at.text());
        let has_arguments = self.at.line[head.end as usize..].starts_with('(');
        if is_epsilon(written) && !has_arguments {
            self.at.take(Role::Epsilon);
            return None;
        }
        self.at.take(Role::Letter);
        let mut name = Name { text: name_of(written).into_owned(), span: head };
        if has_arguments {
            let mut scanner = Scanner::new(self.at.line, head.end);
            let spelt = self.applied(&name.text, &mut scanner);
            name.span.end = scanner.last.end;
            self.at.resume(scanner.last, scanner.tokens);
            self.respelt.push((name.span, format!("{written}{}", scanner.spaced)));
            match spelt {
                Ok(text) => name.text = text,
                Err(problem) => self.at.fail(|_| *problem),
            }
        }
        Some(name)
    }

    fn applied(&mut self, head: &str, scanner: &mut Scanner<'_>) -> Scanned<String> {
        let (mut arguments, mut name) = (scanner.arguments()?, String::new());
        let values = arguments.iter_mut().map(|argument| self.formulas.value(argument, &scanner.places));
        write_applied(head, &values.collect::<Scanned<Vec<_>>>()?, &mut name);
        Ok(name)
    }
}
