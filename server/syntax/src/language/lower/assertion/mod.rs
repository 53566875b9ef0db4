//! Reads an `assert` or `show` line. This module has the grammar of claims, `side` has that of their operands, and
//! `word` that of a word. All spans count from the start of the line until the `Assert` is complete.

mod optimum;
mod side;
mod word;

use wfa_automata::{Comparison, Rational};

use crate::language::assertion::{Assert, Predicate, Property};
use crate::language::automaton::Automaton;
use crate::language::expression::Scanned;
use crate::language::formulas::Formulas;
use crate::language::layout::Reparsed;
use crate::language::literal::Literal;
use crate::language::name::Name;
use crate::language::optimum::Sought;
use crate::language::parse::{Choices, Cursor};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::{Role, extent, name_of};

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

const ORDERINGS: [(&str, Comparison); 4] =
    [("<", Comparison::Less), ("<=", Comparison::AtMost), (">=", Comparison::AtLeast), (">", Comparison::Greater)];

/// After an error, the reader goes on with stand-in values, so that the rest of the line still gets its tokens.
struct Reader<'a, 'b> {
    at: Cursor<'a>,
    formulas: &'a mut Formulas<'b>,
    negated: bool,
    /// The operands that are expressions, each as an automaton with a definition.
    expressions: Vec<Automaton>,
    respelt: Vec<(Span, String)>,
    /// What holds together the operand that was read last.
    loosest: side::Loosest,
    /// The first error that is not one of syntax, such as an unknown constant.
    invalid: Option<Box<Problem>>,
}

/// Reads `line`. Returns its tokens, and either the assertion with the operands that are expressions, or the error.
pub(crate) fn lower(line: &str, formulas: &mut Formulas<'_>) -> (Reparsed, Scanned<(Assert, Vec<Automaton>)>) {
    let mut tokens = Vec::new();
    let at = Cursor::new(line, &mut tokens, true);
    let mut reader = Reader {
        at,
        formulas,
        negated: false,
        expressions: Vec::new(),
        respelt: Vec::new(),
        loosest: Default::default(),
        invalid: None,
    };
    let (subject, predicate) = if reader.at.keyword() == Some("show") { reader.show() } else { reader.assertion() };
    reader.at.finish();
    let Reader { at: Cursor { faulty, problem, .. }, negated, expressions, respelt, invalid, .. } = reader;
    tokens.retain(|token| token.role != Role::Comment);
    let (span, body, spans) =
        (extent(&tokens), extent(&tokens[1..]), expressions.iter().map(|it| it.name_span).collect());
    let assertion = Assert { span, body, negated, subject, predicate, expressions: spans };
    let result = problem.map(Box::new).or(invalid).map_or(Ok((assertion, expressions)), Err);
    (Reparsed { tokens, faulty, respelt, ..Reparsed::default() }, result)
}

impl Reader<'_, '_> {
    fn assertion(&mut self) -> (Name, Predicate) {
        while !self.at_subject() && self.at.take_keyword("not") {
            self.negated ^= true;
        }
        let at = &self.at;
        let is_word =
            |steps| at.ahead(steps).is_name() && !at.line[at.ahead(steps).span.range()].starts_with(side::SIGNS);
        let is_named_twice = is_word(0)
            && is_word(1)
            && !at.text().ends_with(side::SIGNS)
            && at.ahead(2).kind == Lex::Operator
            && !at.is_word(at.ahead(1), "!");
        if (QUANTIFIERS.meant_by(at.text()).is_some() || is_named_twice) && !self.at_subject() {
            return self.threshold();
        }
        let subject = self.side(true);
        self.refuse_bare_quotient(subject.span);
        let predicate = match self.at.next.kind {
            Lex::Open => self.value_claim(),
            Lex::Operator => self.comparison(subject.span),
            _ if self.at.is_word(self.at.next, "has") => self.tie_claim(),
            _ if self.at.is_word(self.at.next, "in") => {
                self.at.take(Role::Keyword);
                Predicate::In(self.side(false))
            }
            _ => self.property_claim(),
        };
        (subject, predicate)
    }

    /// Reads the rest of `show A(a b)`, or of a line such as `show max A`.
    fn show(&mut self) -> (Name, Predicate) {
        let sought = self.sought();
        let subject = self.side(sought.is_none());
        if sought.is_none() && self.at.next.kind == Lex::Open {
            return (subject, Predicate::ShowValue(self.word()));
        }
        let sought = sought.unwrap_or_else(|| {
            let message = "Say what to show: a word's value, as in `show A(a b)`, or a number, as in `show max A`, `min`, `range` or `value`.";
            self.at.fail(|at| Problem::error(Code::Syntax, at.last, message));
            Sought::Range
        });
        let divisor = self.divisor(subject.span, sought.is_game());
        (subject, self.optimum(sought, divisor))
    }

    /// Whether the next word may be an automaton's name, and so keeps that meaning whatever else it looks like.
    fn is_automaton(&mut self) -> bool {
        self.formulas.environment().may_have_automaton(&name_of(self.at.text()))
    }

    /// Whether the next word is the assertion's subject, judging by what follows it. This lets an automaton be named
    /// like a keyword, as in `assert not is functional`.
    fn at_subject(&mut self) -> bool {
        let is_keyword = ["not"].iter().chain(QUANTIFIERS.words).any(|it| self.at.is_word(self.at.next, it));
        let (takes_word, at) = (!is_keyword || self.is_automaton(), &self.at);
        let goes_on = |steps| matches!(at.ahead(steps).kind, Lex::Open | Lex::Operator);
        (goes_on(1) && (takes_word || at.ahead(1).kind != Lex::Open))
            || (!is_keyword && at.line[at.ahead(1).span.range()].starts_with(side::SIGNS))
            || (at.is_word(at.ahead(1), "is") && !goes_on(2) && !at.is_word(at.ahead(2), "is"))
            || (!is_keyword && at.is_word(at.ahead(1), "in") && at.ahead(2).is_name())
            || (at.is_word(at.ahead(1), "has") && at.is_word(at.ahead(2), "no"))
    }

    fn threshold(&mut self) -> (Name, Predicate) {
        let quantifier = self.at.one_of(Role::Keyword, &QUANTIFIERS);
        let subject = self.side(false);
        let divisor = self.divisor(subject.span, quantifier == Some("realizable"));
        let sign = self.operator(&ORDERINGS.map(|it| it.0), "`>`, `>=`, `<` or `<=`");
        let (comparison, bound) = (ordering(sign).unwrap_or(Comparison::AtMost), self.number("a number"));
        let sought = match quantifier {
            Some("exists") => Sought::Exists,
            Some("forall") => Sought::Forall,
            _ => Sought::Realizable,
        };
        (subject, self.optimum(sought(comparison, bound), divisor))
    }

    fn tie_claim(&mut self) -> Predicate {
        self.at.take(Role::Keyword);
        if !self.at.take_keyword("no") {
            self.at.fail(|at| at.expected("`no ties`"));
        } else if !self.at.take_keyword("ties") {
            self.at.fail(|at| at.expected("`ties`"));
        }
        Predicate::HasNoTies
    }

    fn property_claim(&mut self) -> Predicate {
        let (at, stand_in) = (&mut self.at, Property::Functional);
        if !at.take_keyword("is") {
            let forgotten = at.is_word(at.next, "not") || PROPERTIES.meant_by(at.text()).is_some();
            at.fail(|at| match forgotten {
                true => at.missing("`is`", " is"),
                false => at.expected("`is`, `has no ties`, `in`, a comparison or a word in parentheses"),
            });
            if !forgotten {
                return Predicate::Is(stand_in);
            }
        }
        self.negated ^= at.take_keyword("not");
        let keyword = at.one_of(Role::Property, &PROPERTIES);
        Predicate::Is(Property::ALL.into_iter().find(|it| Some(it.keyword()) == keyword).unwrap_or(stand_in))
    }

    /// Reads the comparison of the subject, which is at `subject`, with another automaton.
    fn comparison(&mut self, subject: Span) -> Predicate {
        if let Some(bound) = self.number_after_sign() {
            self.at.fail(|_| {
                let message = "To compare values with a number, write `forall` or `exists` before the automaton. An \
                               automaton whose name is a number needs double quotes here.";
                let (problem, start) =
                    (Problem::error(Code::Syntax, subject.cover(bound), message), Span::at(subject.start));
                problem.with_fix("Insert `forall`", start, "forall ").with_fix("Insert `exists`", start, "exists ")
            });
        }
        let sign = self.operator(&["<=", ">=", "=="], "`<=`, `>=` or `==` between two automata");
        let other = self.side(false);
        self.refuse_long_run();
        if !self.at.is_word(self.at.next, "within") {
            return match sign {
                "<=" => Predicate::AtMost(other),
                ">=" => Predicate::AtLeast(other),
                _ => Predicate::Equals(other),
            };
        }
        if sign != "==" {
            self.at.fail(|at| Problem::error(Code::Syntax, at.next.span, "Only `==` takes a tolerance."));
        }
        self.at.take(Role::Keyword);
        let tolerance = self.number("a tolerance, such as 0.001,");
        if tolerance.is_negative() {
            self.refuse(Problem::error(Code::InvalidNumber, self.at.last, "A tolerance cannot be negative.").into());
        }
        Predicate::Within(other, tolerance)
    }

    fn value_claim(&mut self) -> Predicate {
        let word = self.word();
        let sign = self.operator(&["==", "!=", "<", "<=", ">=", ">"], "`==` and the word's value");
        if self.at.ahead(1).kind == Lex::Open
            && sign != "=="
            && self.formulas.environment().automata.contains(self.at.text())
        {
            let message = "A word's value can be compared with a number, but not with another word's value.";
            self.at.fail(|at| Problem::error(Code::Syntax, at.next.span, message));
        }
        if let Some(comparison) = ordering(sign) {
            return Predicate::ValueMeets(word, comparison, self.number("a number"));
        }
        self.negated ^= sign == "!=";
        let first = self.at.tokens.len();
        self.at.computed_weight("a value or `undefined`");

        Predicate::Value(word, Literal::new(self.at.line, &self.at.tokens[first..], self.formulas))
    }

    /// Reads a number or an expression, and computes it.
    fn number(&mut self, what: &str) -> Rational {
        let span = self.at.number(what);
        self.formulas.number(self.at.line, span).unwrap_or_else(|problem| {
            self.refuse(problem);
            Rational::ZERO
        })
    }

    /// Takes a comparison, which must be one of `allowed`, and returns the one that was meant.
    fn operator(&mut self, allowed: &[&'static str], what: &str) -> &'static str {
        let at = &mut self.at;
        // The lexer takes `!` and `≠` for parts of names.
        if let Some(sign) = ["!=", "≠"].into_iter().find(|it| at.line[at.next.span.start as usize..].starts_with(it))
        {
            (at.next.kind, at.next.span.end) = (Lex::Operator, at.next.span.start + sign.len() as u32);
            self.respelt.push((at.next.span, "!=".into()));
        }
        let written = at.text();
        let meant = match written {
            "≤" | "=<" => "<=",
            "≥" | "=>" => ">=",
            "≠" => "!=",
            "=" | "===" => "==",
            other => other,
        };
        let found = allowed.iter().find(|sign| **sign == meant);
        if found.is_none() {
            at.fail(|at| at.expected(what));
        } else if meant != written && written.is_ascii() {
            let message = || format!("{} is not a comparison.", cite(written));
            at.fail(|at| Problem::error(Code::Syntax, at.next.span, message()).suggesting(Some(meant)));
        }
        if at.next.kind == Lex::Operator {
            at.take(Role::Operator);
        }
        found.unwrap_or(&allowed[0])
    }

    fn refuse(&mut self, problem: Box<Problem>) {
        self.invalid.get_or_insert(problem);
    }
}

fn ordering(sign: &str) -> Option<Comparison> {
    ORDERINGS.into_iter().find(|it| it.0 == sign).map(|it| it.1)
}
