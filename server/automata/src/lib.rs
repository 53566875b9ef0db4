//! Exact decision procedures for weighted automata.
#![warn(missing_docs)]

mod buckets;
mod budget;
mod evidence;
mod folded;
mod games;
mod measure;
mod model;
mod names;
mod number;
mod phrase;
mod ratio_inclusion;
mod study;
mod verdict;

pub use budget::{Budget, Limit};
pub use evidence::{
    Bound, Bounds, Construction, DelaySample, Delays, Difference, Drift, Evaluation, Example, Obstacle, Rival, TwoRuns,
    Usefulness,
};
pub use folded::{Folded, Run, Segment, Word};
pub use games::*;
pub use measure::{Combine, Comparison, Measure, Weight};
pub use model::{Edge, EdgeId, Letter, Model, ModelBuilder, ModelError, State};
pub use names::Names;
pub use number::{NumberError, Rational};
pub use phrase::Phrase;
pub use study::Study;
pub use verdict::{Reason, Verdict};
