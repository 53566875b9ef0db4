//! Why there is no answer, or why one may mislead.

use wfa_automata::{Limit, Reason};
use wfa_syntax::{Notation, Style};

use super::witness::{sentence, word};
use crate::verdicts::NoAnswer;

/// Why a question was not settled, and what may settle it.
pub fn describe_reason(reason: Reason) -> String {
    sentence(match reason {
        Reason::Budget(Limit::Time) => {
            "the time ran out: raise `--timeout`, or the setting `wfa.budget.timeoutSeconds`"
        }
        Reason::Budget(Limit::Memory) => {
            "the memory ran out: raise `--max-memory`, or the setting `wfa.budget.maxMemoryMiB`"
        }
        Reason::Budget(Limit::Digits) => "a number would need more than 300,000 digits",
        Reason::Budget(Limit::Work | Limit::Cancelled) => "the check was stopped",
        Reason::Undecidable(text) | Reason::Open(text) | Reason::Invalid(text) => text,
    })
}

pub(crate) fn describe_no_answer(no_answer: &NoAnswer, style: Style) -> String {
    match no_answer {
        NoAnswer::Unknown(reason) => describe_reason(*reason),
        NoAnswer::NoValues => "An ε-cycle improves the value without bound, so the automaton has no values.".into(),
        NoAnswer::RunsAddUp(model, witness) => sentence(&format!(
            "{} has several runs, whose weights add up in the log semiring, and wfa does not add runs.\nTo keep the least \
             of them instead, use `fstmap --map_type=to_std`",
            word(Notation::new(model, style), witness)
        )),
    }
}

/// For two automata of which the first has only numbers for labels, and the second a table.
pub(crate) fn numbers_against_names([bare, named]: [&str; 2]) -> String {
    format!(
        "The labels of {bare} are numbers, and those of {named} have names, so they never match.\nTo name the numbers, use \
         `--isymbols` and `--osymbols`, or the settings under `wfa.input`."
    )
}
