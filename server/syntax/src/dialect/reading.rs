//! The formats, and what a user can say about how a file is to be read.

use std::sync::Arc;

use wfa_automata::Measure;

use super::{Kind, SymbolTable, Tool};
use crate::text::code::Code;
use crate::text::problem::Problem;
use crate::text::report::Report;
use crate::text::span::Span;

/// A way to write automata as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Our own language.
    #[default]
    Wfa,
    /// AT&T text, in the dialect of any [`Tool`].
    Att,
    /// Vcsn's daut.
    Daut,
    /// QuAK's.
    Quak,
}

impl Format {
    /// Each format, by its name in flags and settings.
    pub const NAMED: [(&str, Self); 4] =
        [("wfa", Self::Wfa), ("att", Self::Att), ("daut", Self::Daut), ("quak", Self::Quak)];

    /// What may follow `--from`, or `from` in an import: the names of the formats, and then those of the tools.
    pub fn names_after_from() -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().map(|(name, _)| name).chain(Tool::all().map(Tool::name))
    }

    /// Its name in [`NAMED`](Self::NAMED).
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// The format with this name in [`NAMED`](Self::NAMED).
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, format)| format)
    }
}

/// How to read a text, beyond what it says itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Its format. The other fields do not concern `.wfa`.
    pub format: Format,
    /// What to call the automaton.
    pub name: String,
    /// For AT&T text; otherwise its columns decide.
    pub kind: Option<Kind>,
    /// In place of the format's usual one.
    pub measure: Option<Measure>,
    /// The input and output tables of AT&T text, or why they could not be had.
    pub tables: [Option<Result<Arc<SymbolTable>, String>>; 2],
}

impl Reading {
    /// The tables that could be had. The others are errors at `span`.
    pub(crate) fn usable_tables(&self, span: Span, report: &mut Report) -> [Option<Arc<SymbolTable>>; 2] {
        self.tables.each_ref().map(|table| {
            let refuse =
                |cause| Problem::error(Code::SymbolTable, span, format!("The symbol table cannot be read: {cause}."));
            table.as_ref()?.as_ref().map_err(|cause| report.push_error(refuse(cause))).ok().cloned()
        })
    }
}
