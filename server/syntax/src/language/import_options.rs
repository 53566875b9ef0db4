//! The options with which an import says how to read its file.

use wfa_automata::Measure;

use super::name::Name;
use crate::dialect::reading::Format;
use crate::dialect::{Kind, Tool};
use crate::style::Labels;

/// The options after `with` in an `import` line. Each option does for the imported file what the command-line flag of
/// the same name does for all files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The file's format, as in `from quak`.
    pub format: Option<Format>,
    /// The tool by whose rules the file is read, as in `from foma`.
    pub tool: Option<Tool>,
    /// Whether the file is read as an `acceptor` or as a `transducer`.
    pub kind: Option<Kind>,
    /// The measure of the file's automata, as in `measure avg`.
    pub measure: Option<Measure>,
    /// What numeric labels stand for, as in `labels bytes`.
    pub labels: Option<Labels>,
    /// The paths of the symbol tables after `isymbols` and `osymbols`, relative to the importing file's folder.
    pub tables: [Option<Name>; 2],
}

impl ImportOptions {
    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        self.tables.iter_mut().flatten().for_each(|table| table.span = table.span.shifted(offset));
        self
    }
}
