//! What the user has chosen, by flags or in the editor.

use std::path::PathBuf;

use wfa_automata::Measure;
use wfa_syntax::{Format, Kind};

use crate::verdicts::{Audience, Limits};

/// Choices for reading other tools' files, which override what would be detected from their content. For the dialect of
/// AT&T text, see [`Workspace::set_tool`](crate::Workspace::set_tool).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    pub format: Option<Format>,
    pub kind: Option<Kind>,
    pub measure: Option<Measure>,
    /// The input and output symbol tables to use instead of the tables beside each file.
    pub tables: [Option<PathBuf>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub limits: Limits,
    pub input: Input,
    pub audience: Audience,
}
