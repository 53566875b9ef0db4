//! The two explorations that the procedures search: the square and the weighted subsets.
//!
//! The *square* is the graph of the pairs of nodes that one word reaches. A *weighted subset* holds all the nodes that
//! one word reaches, each with its residual. Either can be far smaller than the other, so `dovetail.rs` runs both.
//!
//! For automata that are not functional, `best_subsets.rs` drops the members that `simulation.rs` shows to be covered.

mod ambiguous_steps;
mod best_subsets;
mod dovetail;
mod factor;
mod gains;
mod labels;
mod matrix;
mod measure_subsets;
mod moves;
mod node_sets;
mod one_delay;
mod pair_index;
mod pairs;
mod pruned_form;
mod rounded;
mod samples;
mod simulation;
mod spelling;
mod square;
mod structure;
mod subset_store;
mod subsets;
#[cfg(test)]
pub(crate) mod tests;
mod weights;

pub(crate) use ambiguous_steps::only_ambiguous_steps;
pub(crate) use best_subsets::{BestSubsets, Pruning};
pub(crate) use dovetail::{Dovetail, Progress, Search};
pub(crate) use factor::Factor;
pub(crate) use gains::Gains;
pub(crate) use labels::{Labels, Propagation};
pub(crate) use matrix::{Matrix, best_score};
pub(crate) use measure_subsets::{DeterministicGraph, MeasureSubsets};
pub(crate) use node_sets::{NodeSets, SetId};
pub(crate) use pair_index::PairId;
pub(crate) use pairs::{PairStepId, Pairs, PathPair};
pub(crate) use pruned_form::{PrunedForm, ScaledGains};
pub(crate) use rounded::rounded_subsets;
pub(crate) use samples::sample_delays;
pub(crate) use simulation::{Effort, Simulation};
pub(crate) use spelling::{Look, Spelling};
pub(crate) use square::{Sought, Square, Stage};
pub(crate) use subset_store::SubsetId;
pub(crate) use subsets::{Findings, SubsetSearch, Subsets};
pub(crate) use weights::Weights;
