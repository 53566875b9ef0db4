//! Asking the engine: what is asked of each automaton and assertion, under which budget, and when the work stops.
//! The results are typed, and [`wording`](crate::wording) turns them into prose and JSON.

mod assertion;
mod automaton;
mod comparison;
mod finding;
mod limits;
mod meaning;
mod task;

pub(crate) use assertion::{Evidence, Outcome, decide};
pub use automaton::Audience;
pub(crate) use automaton::{AutomatonCheck, Terms, Ties};
pub(crate) use comparison::{Relation, can_compare, compare, compares_numbers_with_names};
pub(crate) use finding::{Expected, Finding};
pub use limits::{CountingAllocator, Limits};
pub(crate) use meaning::{Machine, Meaning, NoAnswer, Obstruction, RUNS_ADD_UP};
pub use task::Job;
pub(crate) use task::Task;
