//! The paper's questions.
//!
//! | Section of the paper | Here |
//! |---|---|
//! | 3, functionality | `functionality.rs`, `ratio_functionality.rs`, and likewise `ambiguity.rs` |
//! | 4, emptiness and universality | `thresholds.rs` |
//! | 4, inclusion and equivalence | `compare/` |
//! | 5, realizability | `games/` |
//! | 6, twinning and determinizability | `twinning.rs`, `determinizability.rs` |
//! | None: automata that are not functional | `contest/`, `covering.rs`, `divergence/`, `degree.rs`, `ties.rs` |
//!
//! The procedures of sections 3 and 6 work on a graph over any group. `properties.rs` asks them of a model and replays
//! their witnesses. The others take an [`Automaton`], since they build on those answers.

mod ambiguity;
mod automaton;
pub(crate) mod compare;
pub(crate) mod constructions;
mod contest;
mod covering;
mod degree;
pub(crate) mod delays;
pub(crate) mod determinizability;
mod divergence;
mod domains;
pub(crate) mod evaluation;
mod exclusive;
pub(crate) mod functionality;
pub(crate) mod games;
mod groups;
mod long_words;
pub(crate) mod properties;
pub(crate) mod range;
mod ratio_functionality;
pub(crate) mod repair;
mod short_words;
pub(crate) mod thresholds;
pub(crate) mod ties;
pub(crate) mod twinning;
mod witnesses;

pub(crate) use automaton::Automaton;
