//! The grammar of `show max`, `min`, `range` and `value`, of a quotient, and of `in the long run`.

use wfa_automata::Horizon;

use super::Reader;
use super::side::Loosest;
use crate::language::assertion::Predicate;
use crate::language::name::Name;
use crate::language::optimum::{Optimum, Sought};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::Role;

const SHOWN: [(&str, Sought); 4] =
    [("max", Sought::Max), ("min", Sought::Min), ("range", Sought::Range), ("value", Sought::Value)];

impl Reader<'_, '_> {
    /// Takes the keyword after `show`, if there is one. In `max(A, B)` and before an automaton's word there is none.
    pub(super) fn sought(&mut self) -> Option<Sought> {
        let (_, sought) = SHOWN.into_iter().find(|(keyword, _)| self.at.is_word(self.at.next, keyword))?;
        let (follower, is_operator) = (self.at.ahead(1), matches!(sought, Sought::Max | Sought::Min));
        let is_glued = follower.span.start == self.at.next.span.end;
        if follower.kind == Lex::Open && self.is_automaton() {
            return None;
        }
        if follower.kind == Lex::Open && is_operator && is_glued {
            if self.at.rest().any(|it| it.kind == Lex::Comma) {
                return None;
            }
            self.at.fail(|at| {
                let (span, keyword) = (at.next.span, at.text());
                let message =
                    format!("Write this without parentheses, as in `show {keyword} A` or `show {keyword} A / B`.");
                Problem::error(Code::Syntax, span, message)
            });
        }
        self.at.take(Role::Keyword);
        Some(sought)
    }

    /// Reads the `/ B` after the operand at `dividend`, if it is there.
    pub(super) fn divisor(&mut self, dividend: Span, is_game: bool) -> Option<Name> {
        if !self.at.text().starts_with('/') || self.at.at_foreign_comment() {
            return None;
        }
        let is_sum = self.loosest == Loosest::Sum;
        // The lexer takes `/` for a part of a name.
        self.at.next.span.end = self.at.next.span.start + 1;
        if is_game {
            let message = "A game is played on one automaton. For rewards over costs, give it the measure `ratio`.";
            self.at.fail(|at| Problem::error(Code::Syntax, at.next.span, message));
        }
        self.at.take(Role::Operator);
        let divisor = self.side(false);
        if let Some(span) = is_sum.then_some(dividend).or((self.loosest != Loosest::Factor).then_some(divisor.span)) {
            self.at.fail(|at| {
                let problem = Problem::error(Code::Syntax, span, "As one side of a quotient, this needs parentheses.");
                problem.with_fix("Add parentheses", span, format!("({})", &at.line[span.range()]))
            });
        }
        Some(divisor)
    }

    /// Refuses the `/ B` that follows the `subject` of a claim without a quantifier.
    pub(super) fn refuse_bare_quotient(&mut self, subject: Span) {
        if self.at.text().starts_with('/') && !self.at.at_foreign_comment() {
            self.at.fail(|at| {
                let message = "A claim about a quotient needs `forall` or `exists`, as in `forall A / B <= 2`.";
                let (problem, start) = (Problem::error(Code::Syntax, at.next.span, message), Span::at(subject.start));
                problem.with_fix("Insert `forall`", start, "forall ").with_fix("Insert `exists`", start, "exists ")
            });
        }
    }

    /// Refuses the `in the long run` that follows a comparison of two automata.
    pub(super) fn refuse_long_run(&mut self) {
        if self.at.is_word(self.at.next, "in") && self.at.is_word(self.at.ahead(1), "the") {
            let message =
                "A comparison has no long run. For a competitive ratio, write `forall A / B <= 2 in the long run`.";
            self.at.fail(|at| Problem::error(Code::Syntax, at.next.span, message));
        }
    }

    /// Reads `in the long run`, if the line goes on with `in`.
    pub(super) fn horizon(&mut self) -> Horizon {
        if !self.at.take_keyword("in") {
            return Horizon::Finite;
        }
        if !["the", "long", "run"].into_iter().all(|word| self.at.take_keyword(word)) {
            self.at.fail(|at| {
                Problem::error(Code::Syntax, at.last.cover(at.next.span), "Write `in the long run` in full.")
            });
        }
        Horizon::LongRun
    }

    /// The predicate of a line whose other parts have been read.
    pub(super) fn optimum(&mut self, sought: Sought, divisor: Option<Name>) -> Predicate {
        match (sought, divisor, self.horizon()) {
            (Sought::Exists(comparison, bound), None, Horizon::Finite) => Predicate::Exists(comparison, bound),
            (Sought::Forall(comparison, bound), None, Horizon::Finite) => Predicate::Forall(comparison, bound),
            (Sought::Realizable(comparison, bound), None, Horizon::Finite) => Predicate::Realizable(comparison, bound),
            (Sought::Range, None, Horizon::Finite) => Predicate::ShowRange,
            (sought, divisor, horizon) => Predicate::Optimum(Optimum { sought, divisor, horizon }),
        }
    }
}
