//! Models as text, in each format that is written.

mod arcs;
mod att;
mod dot;
mod figure;
mod fst;
mod outcome;
mod tapes;
mod tikz;
mod wfa;

pub use att::AttWriter;
pub use dot::write_dot;
pub use figure::EdgeLabels;
pub use fst::FstWriter;
pub use outcome::{Rounding, Unwritable};
pub use tikz::write_tikz;
pub use wfa::Printer;
