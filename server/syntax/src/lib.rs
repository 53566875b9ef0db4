//! Weighted automata as text: the `.wfa` language.
//!
//! This crate serves the `wfa` command. The library meant for other programs is `wfa-automata`.
#![warn(missing_docs)]

mod assertion;
mod automaton;
mod document;
mod layout;
mod literal;
mod lower;
pub mod notation;
mod parse;
mod print;
mod problem;
mod span;
mod token;

pub use assertion::{Assertion, Claim, Import, Name, Property};
pub use automaton::{Automaton, Declarations, SourceMap};
pub use document::{Document, Work};
pub use literal::{Literal, Value};
pub use print::Printer;
pub use problem::{Fix, Problem, Severity, closest};
pub use span::{Edit, Span, line_at, line_ending, lines};
pub use token::{Role, Statement, Token};

/// The longest `.wfa` text that is read.
const MAX_TEXT_BYTES: usize = 1 << 30;
/// The longest line of a `.wfa` text that is read.
const MAX_LINE_BYTES: usize = 4 << 20;
/// The most that the exponents of one automaton's weights may add up to, whatever their signs.
const MAX_EXPONENT_TOTAL: u64 = 100_000_000;
