//! Automata whose lines have arguments, clauses or constants, so that one line stands for many transitions.
//!
//! `line` parses such a line, and `rules` resolves it into one [`Rule`] for each of its letters or states. `build` then
//! explores the states that the rules reach. That can take any time, so it is left to a caller that has a budget.

mod build;
mod fault;
pub(crate) mod letters;
pub(crate) mod line;
pub(crate) mod rules;

pub use build::Instances;
pub use fault::{BuildError, Fault};
pub use rules::Family;
