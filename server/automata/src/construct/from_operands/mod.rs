//! The constructions behind the operators. They work on models as they are written, with all their runs, and each edge
//! of a result records the operands' edges that it came from.

mod compose;
mod copies;
mod equal_edges;
mod joint;
mod languages;
mod plays;
mod sequence;
mod single_outputs;
mod sync;
mod useful_part;

pub(crate) use compose::compose;
pub(crate) use copies::{invert, reverse, scale, shift, side_by_side};
pub(crate) use equal_edges::keep_runs_apart;
pub(crate) use joint::{add, restrict};
pub(crate) use languages::{except, input, output};
pub(crate) use plays::{Stage, plays};
pub(crate) use sequence::{concat, has_weighted_empty_run, star};
pub(crate) use sync::sync;
pub(crate) use useful_part::{Built, Sources};
