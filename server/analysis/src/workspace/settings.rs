//! What the user has chosen, by flags or in the editor.

use std::path::PathBuf;

use wfa_automata::Measure;
use wfa_syntax::{Format, Kind};

use crate::verdicts::{Audience, Limits};

/// How to read other tools' files, where their content should not decide. For the dialect of AT&T text, see
/// [`Workspace::set_tool`](crate::Workspace::set_tool).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    pub format: Option<Format>,
    pub kind: Option<Kind>,
    pub measure: Option<Measure>,
    /// The input and output symbol tables, in place of those beside each file.
    pub tables: [Option<PathBuf>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub limits: Limits,
    pub input: Input,
    pub audience: Audience,
}
