//! What every reader shares: places in a text, problems, numbers, and how names are spelt.

pub(crate) mod code;
pub(crate) mod lexer;
pub(crate) mod limits;
pub mod notation;
pub(crate) mod number;
pub(crate) mod problem;
pub(crate) mod report;
pub(crate) mod span;
pub(crate) mod token;
