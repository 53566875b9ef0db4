//! Weighted automata as text: the `.wfa` language, and the formats of other tools.
#![warn(missing_docs)]

mod assertion;
mod automaton;
pub mod foreign;
mod literal;
mod problem;
mod span;

pub use assertion::{Assertion, Claim, Import, Name, Property};
pub use automaton::{Automaton, Declarations, SourceMap};
pub use literal::Literal;
pub use problem::{Fix, Problem, Severity, closest};
pub use span::{Edit, Span, line_at, line_ending, lines};
