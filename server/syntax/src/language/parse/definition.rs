//! The grammar of what follows `automaton A =`.

use super::cursor::{Choices, Cursor};
use crate::text::code::Code;
use crate::text::lexer::{Lex, Signs};
use crate::text::problem::Problem;
use crate::text::token::{Role, is_epsilon};

const OPERATORS: Choices = Choices {
    what: "an operator",
    code: Code::UnknownKeyword,
    words: &[
        "union",
        "max",
        "min",
        "add",
        "scale",
        "concat",
        "star",
        "reverse",
        "restrict",
        "compose",
        "invert",
        "determinize",
        "minimize",
        "disambiguate",
        "best",
        "sync",
        "strategy",
        "input",
        "output",
        "except",
    ],
    synonyms: &[
        ("sum", "add"),
        ("plus", "add"),
        ("times", "scale"),
        ("closure", "star"),
        ("concatenate", "concat"),
        ("intersect", "restrict"),
        ("inverse", "invert"),
        ("difference", "except"),
        ("domain", "input"),
        ("det", "determinize"),
        ("maximum", "max"),
        ("minimum", "min"),
    ],
};

impl Cursor<'_> {
    /// Whether the header continues with the `=` of a definition. `= {` does not count, since it is a mistake in the
    /// header of a block.
    pub(super) fn at_definition(&self) -> bool {
        self.next.kind == Lex::Operator && self.text() == "=" && self.ahead(1).kind != Lex::OpenBrace
    }

    pub(super) fn definition(&mut self) {
        self.take(Role::Operator);
        self.operand();
        self.refuse_infix();
    }

    /// Parses an automaton's name, a pattern, or an operator with its operands.
    pub(crate) fn operand(&mut self) {
        // The stack has an entry for each open parenthesis, which says whether its operator is `scale`.
        let mut open = Vec::<bool>::new();
        let mut wants_factor = false;
        loop {
            let follower = self.ahead(1).kind;
            if wants_factor {
                self.number("a factor, as in `scale(A, -1)`,");
            } else if self.is_word(self.next, "pattern") && !matches!(follower, Lex::End | Lex::Comma | Lex::Close) {
                self.pattern();
            } else if self.next.is_name() && follower == Lex::Open {
                open.push(self.one_of(Role::Keyword, &OPERATORS) == Some("scale"));
                self.take(Role::Punctuation);
                continue;
            } else {
                self.name(Role::Automaton, "an automaton's name, an operator such as `union(A, B)`, or `pattern`");
            }
            while !open.is_empty() && self.next.kind != Lex::Comma && !self.next.is_name() {
                self.punctuation(Lex::Close, ")");
                open.pop();
            }
            let Some(&is_scale) = open.last() else { return };
            self.punctuation(Lex::Comma, ",");
            wants_factor = is_scale;
        }
    }

    fn refuse_infix(&mut self) {
        if ["+", "-", "*", "|", "&", "∘", "∪"].contains(&self.text()) {
            let message = "An operator stands before its operands, as in `add(A, B)`, `union(A, B)` or `star(A)`.";
            self.fail(|at| Problem::error(Code::Syntax, at.next.span, message));
        }
    }

    /// Parses the keyword `pattern` and the pattern after it. The pattern ends at a comma, or at a closing parenthesis
    /// that the pattern did not open.
    fn pattern(&mut self) {
        self.signs = Signs::OfPattern;
        self.take(Role::Keyword);
        let (mut depth, mut has_item) = (0, false);
        loop {
            let (kind, sign) = (self.next.kind, if self.next.kind == Lex::Operator { self.text() } else { "" });
            let goes_on = kind == Lex::Bar || ["*", "+", "?"].contains(&sign) || (kind == Lex::Close && depth > 0);
            if !(has_item || self.next.is_name() || kind == Lex::Open || sign == "<") {
                self.fail(|at| at.expected("a letter, `eps` or `(`"));
            }
            if self.next.is_name() {
                self.refuse_power();
                self.take(if is_epsilon(self.text()) { Role::Epsilon } else { Role::Letter });
                if self.next.kind == Lex::Colon {
                    self.take(Role::Operator);
                    self.name(Role::Weight, "an output");
                }
            } else if sign == "<" {
                self.angled_weight();
            } else if goes_on || kind == Lex::Open {
                depth = depth + usize::from(kind == Lex::Open) - usize::from(kind == Lex::Close);
                self.take(if matches!(kind, Lex::Open | Lex::Close) { Role::Punctuation } else { Role::Operator });
            } else {
                break;
            }
            has_item = !matches!(kind, Lex::Open | Lex::Bar);
        }
        if depth > 0 {
            self.fail(|at| match at.next.kind {
                Lex::Comma => Problem::error(Code::Syntax, at.next.span, "In a pattern, `|` separates the choices.")
                    .suggesting(Some("|")),
                _ => at.missing("`)`", ")"),
            });
        }
        self.signs = Signs::Usual;
    }

    /// Reports a word that ends in a power such as `^3`. Messages fold witnesses as `(a b)^3`, and if a user pasted
    /// that into a pattern, `^3` would otherwise be read as a further letter.
    fn refuse_power(&mut self) {
        let exponent = self.text().rsplit_once('^').filter(|_| self.next.kind == Lex::Word);
        if exponent.is_some_and(|(_, digits)| digits.parse::<u64>().is_ok()) {
            let message =
                "A pattern has no powers. Write the repeats out, or put a letter of this name in double quotes.";
            self.fail(|at| Problem::error(Code::Syntax, at.next.span, message));
        }
    }

    fn angled_weight(&mut self) {
        self.signs = Signs::OfWeight;
        self.take(Role::Operator);
        self.computed_weight("a weight");
        self.signs = Signs::OfPattern;
        if self.text() == ">" {
            self.take(Role::Operator);
        } else {
            self.fail(|at| at.missing("`>` after the weight", ">"));
        }
    }
}
