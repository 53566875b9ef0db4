//! Why a question about the values of words has no answer.

use crate::verdict::Reason;
use crate::weight::Measure;

pub(super) const NO_ORDER: Reason = Reason::Invalid("the measure's values have no order");
pub(super) const NO_LONG_RUN: Reason = Reason::Invalid("only `avg`, `ratio` and quotients have a long run");

/// Why a threshold or an inclusion is left unknown once all its attempts have failed.
pub(super) fn no_procedure(measure: &Measure) -> Reason {
    if matches!(measure, Measure::Dsum(_)) {
        Reason::Open("no procedure is known for a non-functional automaton, and no attempt settles it")
    } else {
        Reason::Undecidable("no procedure exists for a non-functional automaton, and no attempt settles it")
    }
}
