//! Weighted automata as text: the `.wfa` language, and the formats of other tools.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.
#![warn(missing_docs)]

mod assertion;
mod automaton;
mod document;
mod foreign;
mod layout;
mod literal;
mod lower;
pub mod notation;
mod number;
mod parse;
mod problem;
mod report;
mod span;
mod token;
mod write;

pub use assertion::{Assertion, Claim, Import, Name, Property};
pub use automaton::{Automaton, Declarations, SourceMap};
pub use document::{Document, Slot, Work};
pub use foreign::att::Dialect;
pub use foreign::{Format, Kind, Reading, SymbolTable};
pub use literal::{Literal, Value};
pub use lower::read_measure;
pub use problem::{Fix, Problem, Severity, closest};
pub use span::{Edit, LineIndex, Span, line_at, line_ending, lines};
pub use token::{Role, Statement, Token};
pub use write::{AttWriter, EdgeLabels, Printer, write_dot, write_tikz};

/// The longest text that is read.
pub const MAX_TEXT_BYTES: usize = 1 << 30;
/// The longest line that is read.
const MAX_LINE_BYTES: usize = 4 << 20;
