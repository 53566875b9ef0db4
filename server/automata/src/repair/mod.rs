//! Small changes that mend an automaton, and further faults beside the first.
//!
//! Each change is proposed from a witness, and kept only if deciding the question again on the changed model says yes.
//! So all that are found work, and some may be missed. The paper has no counterpart.

mod lexicon;
mod loops;
mod others;
mod trial;
mod values;

pub use lexicon::MarkedLexicon;
pub(crate) use lexicon::marked_lexicon;
pub(crate) use loops::loop_reweighings;
pub(crate) use others::{further_drifts, further_two_runs};
pub(crate) use values::reweighings;
