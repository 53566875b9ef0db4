//! Weighted automata as text: the `.wfa` language, and the formats of other tools.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.
#![warn(missing_docs)]

mod assertion;
mod automaton;
mod code;
mod compat;
mod definition;
mod dialect;
mod document;
mod expansion;
mod float;
mod foreign;
mod import_options;
mod layout;
mod limits;
mod literal;
mod lower;
pub mod notation;
mod number;
mod parse;
mod problem;
mod report;
mod span;
mod style;
mod token;
mod weight;
mod write;

pub use assertion::{Assert, Import, Name, Predicate, Property};
pub use automaton::{Automaton, Declarations, SourceMap};
pub use code::Code;
#[allow(deprecated)]
pub use compat::{Assertion, Claim};
pub use definition::{Definition, Pattern, Term, TermKind};
pub use dialect::{ArcType, Dialect, Kind, SymbolTable, Tool};
pub use document::{DisambiguationSymbols, Document, Slot, Work, read_measure};
pub use expansion::{Expansion, HeldLetter, Unexpanded};
pub use foreign::binary::{ArcPlace, BinaryError, BinaryPatch, is_binary_fst, read_plain_binary};
pub use foreign::{Format, Reading};
pub use import_options::ImportOptions;
pub use limits::MAX_TEXT_BYTES;
pub use literal::{Literal, Value};
pub use problem::{Fix, Problem, Severity, closest};
pub use span::{Edit, LineIndex, Span, line_at, line_ending, lines};
pub use style::{Labels, Notation, Style};
pub use token::{Role, Statement, Token};
pub use write::{AttWriter, EdgeLabels, FstWriter, Printer, Rounding, Unwritable, write_dot, write_tikz};
