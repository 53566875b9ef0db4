//! How one import says to read its file.

use wfa_automata::Measure;

use super::assertion::Name;
use crate::dialect::reading::Format;
use crate::dialect::{Kind, Tool};
use crate::style::Labels;

/// What follows `with` in an `import` line. Each field does for that file what the flag of its name does for all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// `from quak`
    pub format: Option<Format>,
    /// `from foma`
    pub tool: Option<Tool>,
    /// `acceptor` or `transducer`
    pub kind: Option<Kind>,
    /// `measure avg`
    pub measure: Option<Measure>,
    /// `labels bytes`
    pub labels: Option<Labels>,
    /// The paths after `isymbols` and `osymbols`, which start at the importing file's folder.
    pub tables: [Option<Name>; 2],
}

impl ImportOptions {
    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        self.tables.iter_mut().flatten().for_each(|table| table.span = table.span.shifted(offset));
        self
    }
}
