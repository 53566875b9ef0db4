//! Calls the engine. This module decides what is asked about each automaton and assertion, under which budget, and when
//! the work stops. The results are typed, and [`wording`](crate::wording) turns them into prose and JSON.

mod assertion;
mod automaton;
mod building;
mod comparison;
mod finding;
mod languages;
mod limits;
mod machine;
mod meaning;
mod mismatch;
mod no_value;
mod optimum;
mod outcome;
mod splitting;
mod task;

pub(crate) use assertion::decide;
pub use automaton::Audience;
pub(crate) use automaton::{AutomatonCheck, Terms, Ties};
pub(crate) use comparison::{Relation, can_compare, changes, compare, compares_numbers_with_names};
pub(crate) use finding::{Expected, Finding};
pub(crate) use languages::Unaccepted;
pub use limits::{CountingAllocator, Limits};
pub(crate) use machine::{Machine, Part, Recipe, Source};
pub(crate) use meaning::{
    Hindrance, Meaning, Misapplied, NoAnswer, Obstruction, PartName, Provenance, RUNS_ADD_UP, Unbuilt,
};
pub(crate) use mismatch::{Mismatch, Rejection, passed_word};
pub(crate) use no_value::{NoValue, Passed, Stage};
pub(crate) use outcome::{Evidence, Outcome};
pub(crate) use splitting::Splitter;
pub use task::Job;
pub(crate) use task::Task;
