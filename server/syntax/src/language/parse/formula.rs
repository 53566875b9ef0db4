//! An expression where the grammar has a number or a weight. The whole expression becomes one token.

use wfa_automata::Measure;

use super::cursor::Cursor;
use crate::language::expression::{Scanned, Scanner};
use crate::language::family::line::LineParser;
use crate::text::lexer::Lex;
use crate::text::span::Span;
use crate::text::token::{Packed, Role};

impl Cursor<'_> {
    /// Takes a number or an expression, and returns its span. If there is none, reports that `what` is missing.
    pub(crate) fn number(&mut self, what: &str) -> Span {
        let (line, start) = (self.line, self.next.span.start);
        self.plain_or_formula(
            Role::Number,
            |this| _ = this.name(Role::Number, what),
            || {
                let mut scanner = Scanner::new(line, start);
                (scanner.arithmetic().map(drop), scanner.last.end)
            },
        );
        Span::new(start, self.last.end.max(start))
    }

    /// Takes a weight or a value that may have expressions. The measure is not known here, so each kind is tried.
    pub(crate) fn computed_weight(&mut self, what: &str) {
        let (line, start) = (self.line, self.next.span.start);
        self.plain_or_formula(
            Role::Weight,
            |this| this.weight(what),
            || {
                let attempts = [Measure::Word, Measure::WordSum, Measure::Ratio, Measure::Sum].map(|measure| {
                    let mut parser = LineParser::new(Scanner::new(line, start), Some(&measure), false);
                    let parsed = parser.weight().map(drop);
                    // A plain weight with a slip in it keeps the error that plain weights get.
                    (parsed, if parser.is_extended() { parser.scanner.last.end } else { start })
                });
                attempts.into_iter().max_by_key(|(parsed, end)| (*end, parsed.is_ok())).expect("there are four")
            },
        );
    }

    /// Parses by `plain`, unless `scan` gets further. `scan` gives its result and the offset that it reached.
    fn plain_or_formula(
        &mut self,
        role: Role,
        plain: impl FnOnce(&mut Self),
        scan: impl FnOnce() -> (Scanned<()>, u32),
    ) {
        let (first, was_faulty, taken) = (self.next, self.faulty, self.tokens.len());
        plain(self);
        let has_failed = self.faulty && !was_faulty;
        let is_commented =
            self.at_foreign_comment() && self.ahead(2).is_name() && self.ahead(1).is_name() && self.text() != "%";
        if !has_failed && (matches!(self.next.kind, Lex::End | Lex::Close | Lex::Operator) || is_commented) {
            return;
        }
        let (scanned, end) = scan();
        if end <= self.last.end && !(has_failed && scanned.is_ok() && end > first.span.start) {
            return;
        }
        if has_failed {
            (self.faulty, self.problem) = (false, None);
        }
        self.tokens.truncate(taken);
        let span = Span::new(first.span.start, end);
        self.resume(span, [Packed::new(role, span)]);
        if let Err(problem) = scanned {
            self.fail(|_| *problem);
        }
    }
}
