//! The procedures that always end with an answer, given enough budget.
//!
//! | Section of the paper | Here |
//! |---|---|
//! | 3, functionality | `functionality.rs`, `ratio_functionality.rs` |
//! | 4, emptiness and universality | `thresholds.rs` |
//! | 4, inclusion and equivalence | `compare/inclusion.rs`, `compare/equivalence.rs` |
//! | 5, realizability | `games/` |
//! | 6, twinning and determinizability | `twinning.rs`, `determinizability.rs` |
//! | None | `ambiguity.rs`, `degree.rs`, `delays.rs`, `evaluation.rs`, `extremes.rs`, `quotient.rs`, `words.rs`, `compare/residue_sets.rs` |
//!
//! The procedures of sections 3 and 6 work on a graph over any group. `properties.rs` asks them of a model and replays
//! their witnesses. The others take a [`Subject`], since they build on those answers. Where a procedure covers only
//! functional automata, `question/` goes on with the methods of `attempt/`.

mod ambiguity;
pub(crate) mod compare;
pub(crate) mod degree;
pub(crate) mod delays;
pub(crate) mod determinizability;
pub(crate) mod domains;
pub(crate) mod evaluation;
pub(crate) mod extremes;
pub(crate) mod functionality;
pub(crate) mod games;
mod groups;
pub(crate) mod languages;
mod legible;
pub(crate) mod long_words;
pub(crate) mod properties;
pub(crate) mod quotient;
mod ratio_functionality;
mod subject;
pub(crate) mod thresholds;
pub(crate) mod twinning;
pub(crate) mod witnesses;
pub(crate) mod words;

pub(crate) use subject::Subject;
