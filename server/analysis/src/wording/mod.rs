//! The one place where typed results become prose or JSON, in the user's names and style.

pub(crate) mod delays;
mod finding;
pub(crate) mod json;
mod outcome;
pub(crate) mod reading;
mod reasons;
pub(crate) mod strategy;
mod summary;
mod witness;

pub(crate) use finding::Blame;
pub(crate) use outcome::{difference, explanation};
pub use reasons::describe_reason;
pub(crate) use reasons::{describe_no_answer, numbers_against_names};
pub(crate) use summary::summary;
pub use witness::{describe_obstacle, describe_run};
pub(crate) use witness::{describe_obstruction, edge, elided, obstacle, range, sentence, stand_in_note, state};
