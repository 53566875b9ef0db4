//! Numbers, outputs, measures and groups. Nothing here knows a graph.

mod extended;
mod group;
mod groups;
mod measure;
mod measure_group;
mod number;
mod phrase;
mod power;

pub use extended::Extended;
pub use group::{Group, GroupKind};
pub(crate) use groups::{DirectProduct, Integers, Numbers, Outputs, Residues, Trivial};
pub use measure::{Combine, Comparison, Measure, Weight};
pub(crate) use measure_group::MeasureGroup;
pub use number::{NumberError, Rational};
pub(crate) use number::{clear_denominators, rescale_for_rounding};
pub use phrase::Phrase;
pub(crate) use power::power;
