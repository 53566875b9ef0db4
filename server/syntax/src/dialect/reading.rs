//! The text formats, and the options by which a user says how a file is to be read.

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
    /// The `.wfa` language.
    #[default]
    Wfa,
    /// AT&T text, in the dialect of any [`Tool`].
    Att,
    /// Vcsn's daut.
    Daut,
    /// QuAK's list of transitions.
    Quak,
}

impl Format {
    /// Every format, with the name that command-line options and settings use for it.
    pub const NAMED: [(&str, Self); 4] =
        [("wfa", Self::Wfa), ("att", Self::Att), ("daut", Self::Daut), ("quak", Self::Quak)];

    /// The names that may follow `--from`, or `from` in an import: first the formats' names, then the tools'.
    pub fn names_after_from() -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().map(|(name, _)| name).chain(Tool::all().map(Tool::name))
    }

    /// This format's name in [`NAMED`](Self::NAMED).
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// The format with this name in [`NAMED`](Self::NAMED).
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, format)| format)
    }
}

/// The options for reading a text, which supply what the text itself does not say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// The format of the text. The other fields do not apply to `.wfa`.
    pub format: Format,
    /// The name to give the automaton.
    pub name: String,
    /// Whether AT&T text is an acceptor or a transducer. With `None`, the kind is inferred from the columns.
    pub kind: Option<Kind>,
    /// The measure to use in place of the format's usual measure.
    pub measure: Option<Measure>,
    /// The input and output symbol tables of AT&T text. An `Err` holds the reason why a table could not be loaded.
    pub tables: [Option<Result<Arc<SymbolTable>, String>>; 2],
}

impl Reading {
    /// The symbol tables that were loaded. Each table that failed to load is reported as an error at `span`.
    pub(crate) fn usable_tables(&self, span: Span, report: &mut Report) -> [Option<Arc<SymbolTable>>; 2] {
        self.tables.each_ref().map(|table| {
            let refuse =
                |cause| Problem::error(Code::SymbolTable, span, format!("The symbol table cannot be read: {cause}."));
            table.as_ref()?.as_ref().map_err(|cause| report.push_error(refuse(cause))).ok().cloned()
        })
    }
}
