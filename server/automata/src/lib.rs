//! Exact decision procedures for weighted automata.
//!
//! Build a [`Model`] with a [`ModelBuilder`], and ask a [`Study`] about it. Every question takes a [`Budget`] and gives
//! a [`Verdict`]. For weights from a group of your own, see [`GroupAutomaton`].
#![warn(missing_docs)]

mod buckets;
mod budget;
mod catalog;
mod evidence;
mod folded;
mod games;
mod graph;
mod group;
mod measure;
mod model;
mod names;
mod number;
mod paths;
mod phrase;
mod ratio_inclusion;
mod skeleton;
mod square;
mod study;
mod subsets;
mod turns;
mod verdict;

pub use budget::{Budget, Limit};
pub use evidence::{
    Bound, Bounds, Construction, DelaySample, Delays, Difference, Drift, Evaluation, Example, Obstacle, Rival, TwoRuns,
    Usefulness,
};
pub use folded::{Folded, Run, Segment, Word};
pub use games::*;
pub use group::{Group, GroupAutomaton, GroupDrift, GroupKind, GroupRuns};
pub use measure::{Combine, Comparison, Measure, Weight};
pub use model::{Edge, EdgeId, Letter, Model, ModelBuilder, ModelError, State};
pub use names::Names;
pub use number::{NumberError, Rational};
pub use phrase::Phrase;
pub use study::Study;
pub use verdict::{Reason, Verdict};
