//! The parser's cursor within a line, and the parsing steps that all statements share.

use super::decimal_comma;
use crate::text::code::Code;
use crate::text::lexer::{Lex, Lexeme, Signs, lexeme_after, lexemes, pattern_lexeme_after};
use crate::text::problem::{Problem, cite, closest};
use crate::text::span::Span;
use crate::text::token::{Packed, Role};

/// The parser's state within one line. After an error, the cursor goes on as if the likely repair had been made, so
/// that later names still get their roles.
pub(crate) struct Cursor<'a> {
    pub(crate) line: &'a str,
    pub(crate) next: Lexeme,
    /// The span of the lexeme before `next`.
    pub(crate) last: Span,
    pub(crate) faulty: bool,
    pub(crate) problem: Option<Problem>,
    /// The lexer's mode for the lexemes after `next`. A change does not affect `next`, which has been lexed already.
    pub(crate) signs: Signs,
    pub(crate) tokens: &'a mut Vec<Packed>,
    explains: bool,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(line: &'a str, tokens: &'a mut Vec<Packed>, explains: bool) -> Self {
        let (next, last) = (lexeme_after(line, 0), Span::at(0));
        Self { line, next, last, faulty: false, problem: None, signs: Signs::Usual, tokens, explains }
    }

    /// Goes on after `span`, which another parser has read into `tokens`.
    pub(crate) fn resume(&mut self, span: Span, tokens: impl IntoIterator<Item = Packed>) {
        self.tokens.extend(tokens);
        self.next.span = span;
        self.skip();
    }

    pub(crate) fn text(&self) -> &'a str {
        &self.line[self.next.span.range()]
    }

    /// The lexeme that comes `steps` lexemes after `next`.
    #[inline]
    pub(crate) fn ahead(&self, steps: usize) -> Lexeme {
        (0..steps).fold(self.next, |lexeme, _| match self.signs {
            Signs::Usual => lexeme_after(self.line, lexeme.span.end),
            signs => pattern_lexeme_after(self.line, lexeme.span.end, signs),
        })
    }

    pub(crate) fn rest(&self) -> impl Iterator<Item = Lexeme> + use<'a> {
        lexemes(self.line, self.next.span.start)
    }

    pub(crate) fn is_word(&self, lexeme: Lexeme, word: &str) -> bool {
        self.line[lexeme.span.range()].eq_ignore_ascii_case(word)
    }

    /// Marks the line as faulty. `problem` is called only for the line's first error, and only if `explains` is set.
    #[cold]
    pub(crate) fn fail(&mut self, problem: impl FnOnce(&Self) -> Problem) {
        if self.explains && !self.faulty {
            self.problem = Some(problem(self));
        }
        self.faulty = true;
    }

    #[inline]
    pub(crate) fn skip(&mut self) {
        self.last = self.next.span;
        self.next = self.ahead(1);
    }

    #[inline]
    pub(crate) fn skip_if(&mut self, kind: Lex) -> bool {
        let found = self.next.kind == kind;
        if found {
            self.skip();
        }
        found
    }

    #[inline]
    pub(crate) fn take(&mut self, role: Role) {
        if self.next.kind == Lex::Unclosed {
            self.fail(|at| Problem::error(Code::Syntax, at.next.span, "This name has no closing `\"`."));
        }
        self.tokens.push(Packed::new(role, self.next.span));
        self.skip();
    }

    pub(crate) fn take_keyword(&mut self, word: &str) -> bool {
        let found = self.is_word(self.next, word);
        if found {
            self.take(Role::Keyword);
        }
        found
    }

    /// Takes a name as a token with `role`, or reports that `what` is missing. Returns whether there was a name.
    #[inline]
    pub(crate) fn name(&mut self, role: Role, what: &str) -> bool {
        let found = self.next.is_name();
        if found {
            self.take(role);
        } else {
            self.fail(|at| at.expected(what));
        }
        found
    }

    /// Takes a word that must be one of `choices.words`, and returns the choice that was meant. A misspelling or a
    /// synonym is an error, but still returns its choice so that parsing can go on.
    pub(crate) fn one_of(&mut self, role: Role, choices: &Choices) -> Option<&'static str> {
        let listed = || {
            let words: Vec<_> = choices.words.iter().map(|word| format!("`{word}`")).collect();
            format!("{} or {}", words[..words.len() - 1].join(", "), words[words.len() - 1])
        };
        if !self.next.is_name() {
            self.fail(|at| at.expected(&format!("{} ({})", choices.what, listed())));
            return None;
        }
        let meant = choices.meant_by(self.text());
        if !meant.is_some_and(|word| self.is_word(self.next, word)) {
            self.fail(|at| {
                let others = if meant.is_none() { format!(" Write {}.", listed()) } else { String::new() };
                let message = format!("{} is not {}.{others}", cite(at.text()), choices.what);
                Problem::error(choices.code, at.next.span, message).suggesting(meant)
            });
        }
        self.take(role);
        meant
    }

    /// Takes a parenthesis, a brace or a comma of the given `kind`, or reports that `sign`, its spelling, is missing.
    pub(crate) fn punctuation(&mut self, kind: Lex, sign: &str) {
        if self.next.kind == kind {
            self.take(Role::Punctuation);
        } else {
            self.fail(|at| at.missing(&cite(sign.trim()), sign));
        }
    }

    /// The error for finding something other than `what`.
    pub(crate) fn expected(&self, what: &str) -> Problem {
        if self.next.kind == Lex::End {
            let message = format!("Expected {what} after {}.", cite(&self.line[self.last.range()]));
            let hint = match self.text().chars().nth(1) {
                Some(next) if !next.is_whitespace() => {
                    " `#` starts a comment; a name that has one needs double quotes."
                }
                _ => "",
            };
            return Problem::error(Code::Syntax, self.last, message + hint);
        }
        decimal_comma(self.line, self.next.span.start).unwrap_or_else(|| {
            Problem::error(
                Code::Syntax,
                self.next.span,
                format!("Expected {}, but found {}.", what.trim_end_matches(','), cite(self.text())),
            )
        })
    }

    /// Like `expected`, but adds a fix that inserts `sign` if the missing sign is likely to be the only mistake.
    pub(crate) fn missing(&self, what: &str, sign: &str) -> Problem {
        let problem = self.expected(what);
        if self.next.is_name() || matches!(self.next.kind, Lex::End | Lex::OpenBrace) {
            return problem.with_fix(format!("Insert `{}`", sign.trim()), Span::at(self.last.end), sign);
        }
        problem
    }

    /// Parses a weight or a value: either a list of names, as in `3` or `x y`, or a pair of such lists, as in
    /// `(x y, 3)`.
    pub(crate) fn weight(&mut self, what: &str) {
        if self.next.kind != Lex::Open {
            return self.atoms(what);
        }
        let open = self.next.span.start;
        self.take(Role::Punctuation);
        self.atoms("the first part of the pair");
        if self.next.kind != Lex::Comma {
            self.fail(|at| at.expected("`,` and the second part of the pair"));
        }
        self.punctuation(Lex::Comma, ",");
        self.atoms("the second part of the pair");
        if self.next.kind == Lex::Comma {
            self.fail(|at| {
                let inside = lexemes(at.line, open).take_while(|lexeme| lexeme.span.start <= at.next.span.start);
                let found = inside.filter_map(|lexeme| decimal_comma(at.line, lexeme.span.start)).last();
                found.unwrap_or_else(|| at.expected("`)`"))
            });
        }
        self.punctuation(Lex::Close, ")");
    }

    #[inline]
    fn atoms(&mut self, what: &str) {
        self.name(Role::Weight, what);
        // A name before a bar is not part of this weight. It is the next letter after a forgotten comma, like `b` in
        // `a | 1 b | 2`.
        while self.next.is_name() && self.ahead(1).kind != Lex::Bar {
            self.take(Role::Weight);
        }
    }

    /// Reports anything that is left of the statement as an error, and takes the line's comment.
    #[inline]
    pub(crate) fn finish(&mut self) {
        if self.next.kind != Lex::End {
            self.fail(Self::surplus);
            while self.next.kind != Lex::End {
                self.take(Role::Unknown);
            }
        }
        if !self.next.span.is_empty() {
            self.take(Role::Comment);
        }
    }

    pub(crate) fn at_foreign_comment(&self) -> bool {
        ["//", "/*", "%", "--"].iter().any(|mark| self.text().starts_with(mark))
    }

    pub(crate) fn surplus(&self) -> Problem {
        let span = self.next.span;
        if self.at_foreign_comment() {
            let length = self.text().len() - self.text().trim_start_matches(['/', '*', '%', '-']).len();
            let mark = Span::new(span.start, span.start + length as u32);
            Problem::error(Code::Syntax, mark, "A comment starts with `#`.").with_fix("Change to `#`", mark, "#")
        } else if self.next.kind == Lex::CloseBrace {
            Problem::error(Code::Syntax, span, "`}` needs a line of its own.")
        } else {
            self.expected("the end of the line")
        }
    }
}

/// The words that are allowed at some position in a statement.
pub(crate) struct Choices {
    pub(crate) what: &'static str,
    pub(crate) code: Code,
    pub(crate) words: &'static [&'static str],
    /// Pairs of a word that people write by mistake and the replacement to suggest for it.
    pub(crate) synonyms: &'static [(&'static str, &'static str)],
}

impl Choices {
    pub(crate) fn meant_by(&self, written: &str) -> Option<&'static str> {
        let mut known = self.words.iter().map(|&word| (word, word)).chain(self.synonyms.iter().copied());
        let found = known.find(|(word, _)| written.eq_ignore_ascii_case(word));
        found.map(|(_, meant)| meant).or_else(|| closest(written, self.words.iter().copied()))
    }
}
