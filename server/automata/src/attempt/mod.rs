//! The methods that may end without an answer, for the questions that are undecidable or open.
//!
//! Each is sound, and gets a fixed amount of counted work, so that it ends alike on every machine. None is in the paper.
//! `question/` says in which order they are tried.

pub(crate) mod bisimulation;
pub(crate) mod changes;
pub(crate) mod divergence;
pub(crate) mod dominance;
pub(crate) mod estimated_games;
pub(crate) mod pruned_subsets;
pub(crate) mod rounding;
pub(crate) mod same_graph;
pub(crate) mod short_words;
