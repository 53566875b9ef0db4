//! The grammar of `import`.

use super::cursor::{Choices, Cursor};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::problem::Problem;
use crate::text::token::{Role, Statement};

const OPTIONS: Choices = Choices {
    what: "a way to read a file",
    code: Code::UnknownKeyword,
    words: &["isymbols", "osymbols", "from", "acceptor", "transducer", "labels", "measure"],
    synonyms: &[("symbols", "isymbols"), ("format", "from"), ("isyms", "isymbols"), ("osyms", "osymbols")],
};

impl Cursor<'_> {
    pub(super) fn import(&mut self) -> Statement {
        self.path();
        if self.take_keyword("as") {
            self.name(Role::Definition, "a name for the automaton");
        }
        if self.take_keyword("with") {
            self.import_options();
        } else if self.next.is_name() {
            self.fail(|at| match OPTIONS.words.iter().any(|word| at.is_word(at.next, word)) {
                true => at.missing("`with` before the options", " with"),
                false => at.missing("`as` before the name", " as"),
            });
        }
        Statement::Import
    }

    fn import_options(&mut self) {
        loop {
            match self.one_of(Role::Keyword, &OPTIONS) {
                Some("isymbols" | "osymbols") => self.path(),
                Some("from") => _ = self.name(Role::Property, "a format or a tool, such as `foma`,"),
                Some("labels") => _ = self.name(Role::Property, "`bytes`, `utf8` or `numbers`"),
                Some("measure") => self.measure(),
                _ => {}
            }
            if self.next.is_name() {
                self.fail(|at| at.missing("`,`", ","));
            } else if !self.skip_if(Lex::Comma) {
                return;
            }
        }
    }

    fn path(&mut self) {
        if self.next.kind == Lex::Word {
            self.fail(|at| {
                let path = at.text().trim_matches(['“', '”', '„', '‘', '’', '\'']);
                let problem =
                    Problem::error(Code::Syntax, at.next.span, "A path is written in straight double quotes.");
                problem.suggesting(Some(format!("\"{path}\"")))
            });
        }
        self.name(Role::Path, "a path in double quotes");
    }
}
