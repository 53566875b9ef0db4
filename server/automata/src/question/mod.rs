//! The questions that no procedure decides for every automaton. Each file lists the methods of one question in their
//! order: first those of `decide/`, and then those of `attempt/`. The first method that settles the question is named in
//! its answer.

pub(crate) mod changes;
pub(crate) mod determinizability;
mod domains;
pub(crate) mod equivalence;
pub(crate) mod forms;
pub(crate) mod game_value;
pub(crate) mod inclusion;
pub(crate) mod quotient;
pub(crate) mod range;
pub(crate) mod realizability;
mod reasons;
#[cfg(test)]
mod tests;
pub(crate) mod thresholds;
pub(crate) mod tie_search;
pub(crate) mod ties;
