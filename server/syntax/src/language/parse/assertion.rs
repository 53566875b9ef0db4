//! The grammar of `assert` and `show`.

use super::cursor::{Choices, Cursor};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::{Role, Statement, is_epsilon};

const QUANTIFIERS: Choices = Choices {
    what: "a kind of assertion",
    code: Code::UnknownKeyword,
    words: &["exists", "forall", "realizable"],
    synonyms: &[("some", "exists"), ("∃", "exists"), ("all", "forall"), ("every", "forall"), ("∀", "forall")],
};

const PROPERTIES: Choices = Choices {
    what: "a property",
    code: Code::UnknownKeyword,
    words: &["functional", "deterministic", "unambiguous", "twinned", "determinizable"],
    synonyms: &[
        ("ambiguous", "not unambiguous"),
        ("nondeterministic", "not deterministic"),
        ("non-deterministic", "not deterministic"),
        ("nonfunctional", "not functional"),
        ("non-functional", "not functional"),
        ("undeterminizable", "not determinizable"),
        ("nondeterminizable", "not determinizable"),
        ("non-determinizable", "not determinizable"),
        ("untwinned", "not twinned"),
        ("sequential", "deterministic"),
    ],
};

impl Cursor<'_> {
    pub(super) fn assertion(&mut self) -> Statement {
        while !self.at_subject() && self.take_keyword("not") {}
        let named_twice = self.next.is_name() && self.ahead(1).is_name();
        let quantified =
            QUANTIFIERS.meant_by(self.text()).is_some() || (named_twice && self.ahead(2).kind == Lex::Operator);
        if quantified && !self.at_subject() {
            self.one_of(Role::Keyword, &QUANTIFIERS);
            self.name(Role::Automaton, "an automaton's name");
            self.operator(&["<", "<=", ">=", ">"], "`>`, `>=`, `<` or `<=`");
            self.name(Role::Number, "a number");
            return Statement::Assert;
        }
        self.name(Role::Automaton, "an automaton's name");
        match self.next.kind {
            Lex::Open => self.value_claim(),
            Lex::Operator => self.comparison(),
            _ if self.is_word(self.next, "has") => self.tie_claim(),
            _ => self.property_claim(),
        }
        Statement::Assert
    }

    /// Parses the rest of `show A(a b)` or `show range A`. The line counts as a `Statement::Assert`, because it is
    /// allowed in the same places as an assertion and is decided in the same way.
    pub(super) fn show(&mut self) -> Statement {
        let is_range = self.ahead(1).kind != Lex::Open && self.take_keyword("range");
        self.name(Role::Automaton, "an automaton's name");
        if !is_range && self.next.kind == Lex::Open {
            self.word();
        } else if !is_range {
            self.fail(|at| at.expected("a word in parentheses, as in `show A(a b)`, or `range` before the name,"));
        }
        Statement::Assert
    }

    /// Whether the next word is the assertion's subject, judging by what follows it. This lets an automaton be named
    /// like a keyword, as in `assert not is functional`.
    fn at_subject(&self) -> bool {
        let goes_on = |steps| matches!(self.ahead(steps).kind, Lex::Open | Lex::Operator);
        goes_on(1)
            || (self.is_word(self.ahead(1), "is") && !goes_on(2) && !self.is_word(self.ahead(2), "is"))
            || (self.is_word(self.ahead(1), "has") && self.is_word(self.ahead(2), "no"))
    }

    fn tie_claim(&mut self) {
        self.take(Role::Keyword);
        if !self.take_keyword("no") {
            self.fail(|at| at.expected("`no ties`"));
        } else if !self.take_keyword("ties") {
            self.fail(|at| at.expected("`ties`"));
        }
    }

    fn property_claim(&mut self) {
        if !self.take_keyword("is") {
            let forgotten = self.is_word(self.next, "not") || PROPERTIES.meant_by(self.text()).is_some();
            self.fail(|at| match forgotten {
                true => at.missing("`is`", " is"),
                false => at.expected("`is`, `has no ties`, a comparison or a word in parentheses"),
            });
            if !forgotten {
                return;
            }
        }
        self.take_keyword("not");
        self.one_of(Role::Property, &PROPERTIES);
    }

    fn comparison(&mut self) {
        let bound = self.ahead(1).span;
        if crate::text::number::parse(&self.line[bound.range()]).is_ok() {
            self.fail(|at| {
                let (start, whole) = (Span::at(at.last.start), at.last.cover(bound));
                let message = "To compare values with a number, write `forall` or `exists` before the automaton. An \
                               automaton whose name is a number needs double quotes here.";
                let problem = Problem::error(Code::Syntax, whole, message);
                problem.with_fix("Insert `forall`", start, "forall ").with_fix("Insert `exists`", start, "exists ")
            });
        }
        let is_equation = self.text() == "==";
        self.operator(&["<=", ">=", "=="], "`<=`, `>=` or `==` between two automata");
        self.name(Role::Automaton, "an automaton's name");
        if self.is_word(self.next, "within") {
            if !is_equation {
                self.fail(|at| Problem::error(Code::Syntax, at.next.span, "Only `==` takes a tolerance."));
            }
            self.take(Role::Keyword);
            self.name(Role::Number, "a tolerance, such as 0.001,");
        }
    }

    fn value_claim(&mut self) {
        self.word();
        self.operator(&["=="], "`==` and the word's value");
        self.weight("a value or `undefined`");
    }

    fn word(&mut self) {
        self.take(Role::Punctuation);
        while self.next.is_name() || self.next.kind == Lex::Comma {
            if self.next.kind == Lex::Comma {
                self.fail(|at| {
                    let problem = Problem::error(Code::Syntax, at.next.span, "Spaces separate the letters of a word.");
                    problem.with_fix("Remove the comma", Span::new(at.last.end, at.ahead(1).span.start), " ")
                });
                self.skip();
            } else {
                self.take(if is_epsilon(self.text()) { Role::Epsilon } else { Role::Letter });
            }
        }
        self.punctuation(Lex::Close, ")");
    }

    fn operator(&mut self, allowed: &[&str], what: &str) {
        let written = self.text();
        let meant = match written {
            "≤" | "=<" => "<=",
            "≥" | "=>" => ">=",
            "=" | "===" => "==",
            other => other,
        };
        if !allowed.contains(&meant) {
            self.fail(|at| at.expected(what));
        } else if meant != written && written.is_ascii() {
            let message = || format!("{} is not a comparison.", cite(written));
            self.fail(|at| Problem::error(Code::Syntax, at.next.span, message()).suggesting(Some(meant)));
        }
        if self.next.kind == Lex::Operator {
            self.take(Role::Operator);
        }
    }
}
