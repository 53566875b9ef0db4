//! The one place where typed results become prose or JSON, in the user's names.

mod finding;
pub(crate) mod json;
mod outcome;
pub(crate) mod reading;
mod strategy;
mod summary;
mod witness;

pub(crate) use finding::Blame;
pub(crate) use outcome::{difference, explanation};
pub(crate) use summary::summary;
pub(crate) use witness::{
    describe_no_answer, describe_obstruction, edge, numbers_against_names, range, sentence, stand_in_note, state, word,
};
pub use witness::{describe_obstacle, describe_reason, describe_run};
