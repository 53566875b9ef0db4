//! Weighted automata as text: the `.wfa` language, and the formats of other tools.
//!
//! This crate serves the `wfa` command. Other programs start from `wfa_analysis::load`.
#![warn(missing_docs)]

// Each module uses only those above it, which `tests/product/layout.rs` checks.

// Places, problems, numbers and names.
mod text;

// What each tool takes its files to mean, flags and wildcards included.
mod dialect;

// How an automaton's author writes numbers and labels.
mod style;

// The `.wfa` language.
mod language;

// The readers and writers of other tools' files.
mod formats;

// A parsed file in any format, and edits to it.
mod document;

// Released names that others have superseded.
mod compat;

#[allow(deprecated)]
pub use compat::{Assertion, Claim};
pub use dialect::expansion::{Expansion, HeldLetter, Unexpanded};
pub use dialect::reading::{Format, Reading};
pub use dialect::{ArcType, Dialect, Kind, SymbolTable, Tool};
pub use document::{Callee, DisambiguationSymbols, Document, Slot, Work, read_measure};
pub use formats::att::write::AttWriter;
pub use formats::binary::write::FstWriter;
pub use formats::binary::{ArcPlace, BinaryError, BinaryPatch, is_binary_fst, read_plain_binary};
pub use formats::drawing::dot::write_dot;
pub use formats::drawing::figure::EdgeLabels;
pub use formats::drawing::tikz::write_tikz;
pub use formats::losses::{Rounding, Unwritable};
pub use language::assertion::{Assert, Import, Predicate, Property};
pub use language::automaton::{Automaton, Declarations, SourceMap};
pub use language::constants::{AssignmentError, Constant, Constants};
pub use language::definition::{Definition, Pattern, Term, TermKind};
pub use language::expression::{Function, Mention, MentionKind};
pub use language::family::{BuildError, Family, Fault, Instances};
pub use language::import_options::ImportOptions;
pub use language::literal::{Literal, Value};
pub use language::name::Name;
pub use language::optimum::{Optimum, Sought};
pub use language::printer::Printer;
pub use language::surroundings::Surroundings;
pub use style::{Labels, Notation, Style};
pub use text::code::Code;
pub use text::limits::MAX_TEXT_BYTES;
pub use text::notation;
pub use text::problem::{Fix, Problem, Severity, closest};
pub use text::span::{Edit, LineIndex, Span, line_at, line_ending, lines};
pub use text::token::{Role, Statement, Token};
