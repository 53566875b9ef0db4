//! Models as text, in each format that is written.

mod att;
mod dot;
mod figure;
mod tapes;
mod tikz;
mod wfa;

pub use att::AttWriter;
pub use dot::write_dot;
pub use figure::EdgeLabels;
pub use tikz::write_tikz;
pub use wfa::Printer;
