//! What the readers of all formats share: positions in a text, problems, numbers, and the spelling of names.

pub(crate) mod code;
pub(crate) mod lexer;
pub(crate) mod limits;
pub mod notation;
pub(crate) mod number;
pub(crate) mod problem;
pub(crate) mod report;
pub(crate) mod span;
pub(crate) mod token;
