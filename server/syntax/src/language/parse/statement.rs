//! The grammar of statements. Imports and definitions have their own modules. What follows `assert`, `show` or `const`
//! is parsed when the section is lowered, because it depends on the file's constants and automata.

use super::cursor::{Choices, Cursor};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement, is_epsilon};

const KEYWORDS: Choices = Choices {
    what: "a keyword",
    code: Code::UnknownKeyword,
    words: &[
        "initial",
        "final",
        "automaton",
        "assert",
        "alphabet",
        "inputs",
        "outputs",
        "combine",
        "import",
        "show",
        "const",
    ],
    synonyms: &[
        ("start", "initial"),
        ("init", "initial"),
        ("accept", "final"),
        ("accepting", "final"),
        ("letters", "alphabet"),
        ("transducer", "automaton"),
        ("include", "import"),
        ("check", "assert"),
        ("let", "const"),
        ("constant", "const"),
    ],
};

const MEASURES: Choices = Choices {
    what: "a measure",
    code: Code::UnknownMeasure,
    words: &["sum", "avg", "dsum", "ratio", "word", "mod"],
    synonyms: &[
        ("average", "avg"),
        ("mean", "avg"),
        ("discounted", "dsum"),
        ("disc", "dsum"),
        ("tropical", "sum"),
        ("total", "sum"),
        ("string", "word"),
        ("modulo", "mod"),
    ],
};

const COMBINATIONS: Choices = Choices {
    what: "a way to combine runs",
    code: Code::UnknownKeyword,
    words: &["max", "min"],
    synonyms: &[("maximum", "max"), ("sup", "max"), ("minimum", "min"), ("inf", "min")],
};

impl Cursor<'_> {
    pub(super) fn statement(&mut self) -> Statement {
        let statement = match self.next.kind {
            Lex::End => Statement::Blank,
            Lex::CloseBrace => {
                self.take(Role::Punctuation);
                Statement::Close
            }
            _ if self.ahead(1).kind == Lex::Arrow && !self.is_commented_out() => self.transition(),
            _ if self.ahead(1).kind == Lex::Open
                && self.ahead(1).span.start == self.next.span.end
                && self.rest().any(|it| it.kind == Lex::Arrow) =>
            {
                self.transition()
            }
            _ if KEYWORDS.words.iter().any(|word| self.is_word(self.next, word)) => self.keyword_statement(),
            _ => self.guess(),
        };
        self.finish();
        statement
    }

    /// Whether the next word starts with `//`. Without this check, `//p -> q : a` would silently be read as a
    /// transition from a new state named `//p`.
    fn is_commented_out(&self) -> bool {
        self.text().starts_with("//")
    }

    /// Parses a line that does not start like any statement as the statement that it most resembles, and reports the
    /// error.
    fn guess(&mut self) -> Statement {
        let has = |kind| self.rest().any(|lexeme| lexeme.kind == kind);
        let opens = self.rest().last().is_some_and(|last| last.kind == Lex::OpenBrace);
        let defines = self.next.is_name() && self.is_word(self.ahead(1), "=") && self.ahead(3).kind == Lex::Open;
        let is_keyword = || KEYWORDS.meant_by(self.text()).is_some();
        if self.at_foreign_comment() {
            self.fail(Self::surplus);
        } else if ["if", "for"].iter().any(|it| self.is_word(self.next, it)) && self.ahead(1).is_name() {
            self.fail(|at| {
                Problem::error(
                    Code::Syntax,
                    at.next.span,
                    "`for` and `if` belong at the end of a transition, on the same line.",
                )
            });
        } else if self.next.kind == Lex::OpenBrace {
            self.fail(|at| {
                Problem::error(Code::Syntax, at.next.span, "`{` belongs at the end of the automaton's header.")
            });
        } else if (opens && self.ahead(1).kind == Lex::Colon) || (defines && !has(Lex::Arrow) && !is_keyword()) {
            self.fail(|at| {
                let problem = Problem::error(Code::Syntax, at.next.span, "A header starts with `automaton`.");
                problem.with_fix("Insert `automaton`", Span::at(at.next.span.start), "automaton ")
            });
            return self.header();
        } else if has(Lex::Arrow) || (!opens && has(Lex::Colon) && !is_keyword()) {
            return self.transition();
        } else if self.next.is_name() && self.is_word(self.ahead(1), "=") && !opens {
            self.fail(|at| {
                let problem = Problem::error(Code::Syntax, at.next.span, "A constant's line starts with `const`.");
                problem.with_fix("Insert `const`", Span::at(at.next.span.start), "const ")
            });
        } else if is_keyword() {
            return self.keyword_statement();
        } else if opens {
            self.fail(|at| {
                let problem =
                    Problem::error(KEYWORDS.code, at.next.span, format!("{} is not a keyword.", cite(at.text())));
                problem.suggesting(Some("automaton"))
            });
            self.take(Role::Keyword);
            return self.header();
        } else {
            self.fail(|at| {
                let columns = at.text().bytes().all(|byte| byte.is_ascii_digit()) && at.rest().count() >= 3;
                let hint = if columns { " AT&T text belongs in a file of its own." } else { "" };
                let message = format!(
                    "{} starts no statement. Write a transition, as in `p -> q : a | 1`, or a keyword such as \
                     `automaton`, `initial`, `final` or `assert`.{hint}",
                    cite(at.text())
                );
                Problem::error(Code::Syntax, at.next.span, message)
            });
        }
        Statement::Unknown
    }

    /// Takes the keyword that starts a statement, and returns the keyword that was meant.
    pub(crate) fn keyword(&mut self) -> Option<&'static str> {
        let keyword = self.one_of(Role::Keyword, &KEYWORDS);
        if self.next.kind == Lex::Colon && keyword != Some("automaton") {
            self.fail(|at| {
                let problem = Problem::error(Code::Syntax, at.next.span, "No `:` follows this keyword.");
                problem.with_fix("Remove `:`", Span::new(at.last.end, at.ahead(1).span.start), " ")
            });
            self.skip();
        }
        keyword
    }

    /// Leaves the rest of a statement to be parsed later, as one token.
    fn defer(&mut self, statement: Statement) -> Statement {
        if let Some(last) = self.rest().last() {
            let span = self.next.span.cover(last.span);
            self.resume(span, [Packed::new(Role::Unknown, span)]);
        }
        statement
    }

    fn keyword_statement(&mut self) -> Statement {
        let (statement, role, what) = match self.keyword() {
            Some("initial") => (Statement::Initial, Role::State, "a state"),
            Some("final") => (Statement::Final, Role::State, "a state"),
            Some("alphabet") => (Statement::Alphabet, Role::Letter, "a letter"),
            Some("inputs") => (Statement::Inputs, Role::Letter, "a letter"),
            Some("outputs") => (Statement::Outputs, Role::Letter, "a letter"),
            Some("automaton") => return self.header(),
            Some("assert" | "show") => return self.defer(Statement::Assert),
            Some("const") => return self.defer(Statement::Import),
            Some("import") => return self.import(),
            _ => {
                self.one_of(Role::Keyword, &COMBINATIONS);
                return Statement::Combine;
            }
        };
        self.list(role, what, statement.has_edges());
        statement
    }

    fn header(&mut self) -> Statement {
        self.name(Role::Definition, "the automaton's name");
        if !self.at_definition() {
            if !self.skip_if(Lex::Colon) {
                self.fail(|at| match at.next.kind {
                    Lex::OpenBrace | Lex::End => at.missing("`:` and a measure, such as `: sum`", ": sum"),
                    _ if at.rest().any(|lexeme| lexeme.kind == Lex::Colon) => at.spaced_name("`:`"),
                    _ => at.missing("`:` before the measure", ":"),
                });
            }
            self.measure();
        }
        if self.at_definition() {
            self.definition();
            return Statement::Header;
        }
        self.punctuation(Lex::OpenBrace, " {");
        if self.next.kind != Lex::End && self.next.kind != Lex::CloseBrace && !self.at_foreign_comment() {
            self.fail(|at| Problem::error(Code::Syntax, at.next.span, "Each statement needs a line of its own."));
        }
        Statement::Header
    }

    pub(super) fn measure(&mut self) {
        if self.next.kind == Lex::Open {
            self.take(Role::Punctuation);
            for (word, kind, sign) in [("word", Lex::Comma, ","), ("sum", Lex::Close, ")")] {
                if !self.is_word(self.next, word) {
                    let message = "The only pair of measures is `(word, sum)`.";
                    self.fail(|at| Problem::error(MEASURES.code, at.last.cover(at.next.span), message));
                }
                self.name(Role::Measure, "a measure");
                self.punctuation(kind, sign);
            }
            return;
        }
        let what = match self.one_of(Role::Measure, &MEASURES) {
            Some("dsum") => "a discount factor, as in `dsum(1/2)`",
            Some("mod") => "a modulus, as in `mod(5)`",
            _ => return,
        };
        if self.next.kind != Lex::Open {
            return self.fail(|at| at.expected(what));
        }
        self.take(Role::Punctuation);
        self.number(what);
        self.punctuation(Lex::Close, ")");
    }

    #[inline]
    fn transition(&mut self) -> Statement {
        self.name(Role::State, "the state that the transition leaves");
        if !self.skip_if(Lex::Arrow) {
            self.mend_arrow();
        }
        self.name(Role::State, "the state that the transition enters");
        if !self.skip_if(Lex::Colon) {
            self.fail(|at| match at.next.kind {
                Lex::End => at.expected("`:` and a letter"),
                _ if at.next.is_name() && at.ahead(1).kind == Lex::Colon => at.spaced_name("`:`"),
                _ => at.missing("`:` before the letters", " :"),
            });
            self.skip_if(Lex::Comma);
        }
        self.list(Role::Letter, "a letter", true);
        Statement::Transition
    }

    /// Reports a missing or misspelt `->`, and recovers. The cursor steps over a false arrow such as `=>`, `-->` or
    /// `–>`, or over whatever stands before the real arrow.
    fn mend_arrow(&mut self) {
        let (line, before, start) = (self.line, self.last, self.next.span.start);
        let is_stroke = |span: Span| line[span.range()].chars().all(|it| "-−–—=>~→⇒↦".contains(it));
        if let Some(last) = self.rest().take_while(|lexeme| is_stroke(lexeme.span)).last() {
            let span = Span::new(start, last.span.end);
            let message = || format!("{} is not an arrow.", cite(&line[span.range()]));
            self.fail(|_| Problem::error(Code::Syntax, span, message()).suggesting(Some("->")));
            while self.next.span.start < span.end {
                self.skip();
            }
        } else if self.rest().any(|lexeme| lexeme.kind == Lex::Arrow) {
            self.fail(|at| match at.next.kind {
                Lex::Comma => {
                    Problem::error(Code::Syntax, before.cover(at.next.span), "A transition leaves one state.")
                }
                _ => at.spaced_name("`->`"),
            });
            while !self.skip_if(Lex::Arrow) {
                if self.next.is_name() { self.take(Role::State) } else { self.skip() }
            }
        } else {
            self.fail(|at| at.missing("`->` between the two states", " ->"));
        }
    }

    fn spaced_name(&self, what: &str) -> Problem {
        let mut problem = self.expected(what);
        if self.next.is_name() {
            problem.message.push_str(" A name with a space in it needs double quotes.");
        }
        problem
    }

    /// Parses a list of states or letters separated by commas. If `weighted`, each may be followed by `|` and a weight.
    #[inline]
    fn list(&mut self, role: Role, what: &str, weighted: bool) {
        loop {
            let role = if role == Role::Letter && is_epsilon(self.text()) { Role::Epsilon } else { role };
            let is_number = |text: &str| crate::text::number::parse(text).is_ok();
            let is_numbered = self.next.is_name() && self.text().starts_with(|it: char| it.is_ascii_digit());
            self.name(role, what);
            // A number after a name, as in `a 3`, is far more likely a weight that lacks its `|` than a further letter
            // or state.
            if weighted
                && !is_numbered
                && self.next.kind == Lex::Word
                && is_number(self.text())
                && self.ahead(1).kind != Lex::Bar
            {
                self.fail(|at| at.missing("`|` before the weight", " |"));
                self.weight("a weight");
            }
            if weighted && self.next.kind == Lex::Colon {
                self.fail(|at| {
                    Problem::error(Code::Syntax, at.next.span, "A weight follows a bar.").suggesting(Some("|"))
                });
            }
            if weighted && (self.skip_if(Lex::Bar) || self.skip_if(Lex::Colon)) {
                self.weight("a weight");
            }
            if self.skip_if(Lex::Comma) {
                if self.next.kind == Lex::End && self.next.span.len() < 2 {
                    self.fail(|at| at.expected(what).with_fix("Remove the comma", at.last, ""));
                }
            } else if self.next.is_name() && !self.at_foreign_comment() {
                self.fail(|at| match weighted && is_numbered && is_number(at.text()) {
                    true => at.missing("`,` or `|`", ",").with_fix("Insert `|`", Span::at(at.last.end), " |"),
                    false => at.missing("`,`", ","),
                });
            } else {
                return;
            }
        }
    }
}
