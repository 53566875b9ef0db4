//! The two explorations that the procedures search: the square and the weighted subsets.
//!
//! The *square* is the graph of the pairs of nodes that one word reaches. A *weighted subset* holds all the nodes that
//! one word reaches, each with its residual. Either can be far smaller than the other, so `dovetail.rs` runs both.

mod dovetail;
mod factor;
mod labels;
mod measure_subsets;
mod one_delay;
mod pair_index;
mod pairs;
mod rounded;
mod samples;
mod square;
mod structure;
mod subset_store;
mod subsets;
mod weights;

pub(crate) use dovetail::{Dovetail, Progress, Search};
pub(crate) use factor::Factor;
pub(crate) use labels::{Labels, Propagation};
pub(crate) use measure_subsets::MeasureSubsets;
pub(crate) use pair_index::PairId;
pub(crate) use pairs::{PairStepId, Pairs, PathPair};
pub(crate) use rounded::rounded_subsets;
pub(crate) use samples::sample_delays;
pub(crate) use square::{Property, Square, Stage};
pub(crate) use subset_store::SubsetId;
pub(crate) use subsets::{Findings, SubsetSearch, Subsets};
pub(crate) use weights::Weights;
