//! The one place where typed results become prose or JSON, in the user's names and style.

pub(crate) mod changes;
pub(crate) mod delays;
pub(crate) mod family;
mod finding;
mod growth;
pub(crate) mod json;
mod languages;
mod mismatch;
mod no_value;
mod obstacle;
mod optimum;
mod outcome;
pub(crate) mod paths;
pub(crate) mod reading;
mod reasons;
pub(crate) mod strategy;
mod summary;
mod ties;
mod unbuilt;
mod witness;

pub(crate) use finding::Blame;
pub(crate) use growth::ambiguity;
pub(crate) use mismatch::mismatches;
pub(crate) use no_value::no_value;
pub use obstacle::describe_obstacle;
pub(crate) use obstacle::{describe_obstruction, obstacle};
pub(crate) use optimum::Numbers;
pub(crate) use outcome::explanation;
pub(crate) use paths::MOST_PLACES;
pub(crate) use reasons::describe_no_answer;
pub use reasons::describe_reason;
pub(crate) use summary::summary;
pub(crate) use ties::{narrow_margin, origins, plain_text, tie, what_became_of};
pub(crate) use unbuilt::{numbers_against_names, unbuilt};
pub use witness::describe_run;
pub(crate) use witness::{edge, elided, range, sentence, stand_in_note, state, value_range};
