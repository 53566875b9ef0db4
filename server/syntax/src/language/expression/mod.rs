//! Expressions, which are spelt as in Python and computed exactly.
//!
//! A [`Scanner`] parses the text into an [`Expression`], a [`Scope`] replaces its names by constants and variables, and
//! an [`Evaluator`] computes its [`Value`]. The parser limits how deeply an expression nests, and the evaluator limits
//! how deeply a value nests, so the functions that recurse over either cannot overflow the stack.

mod evaluate;
mod operations;
mod parse;
mod scanner;
mod scope;
mod tree;
mod value;

pub(crate) use evaluate::{Evaluator, Stop};
pub(crate) use scanner::{Scanned, Scanner};
pub(crate) use scope::{Known, Scope};
pub use scope::{Mention, MentionKind};
pub use tree::Function;
pub(crate) use tree::{Expression, Operation};
pub(crate) use value::{Value, write_applied};
