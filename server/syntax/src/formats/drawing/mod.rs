//! The formats that are only written, for programs that draw a model.

pub(crate) mod dot;
pub(crate) mod figure;
pub(crate) mod tikz;
