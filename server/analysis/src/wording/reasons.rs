//! Explains why a question has no answer, or why an answer could mislead.

use wfa_automata::{Limit, Reason, Unsettled};
use wfa_syntax::{Notation, Predicate, Style};

use super::ties::up_to;
use super::unbuilt::unbuilt;
use super::witness::{edge, sentence, word};
use crate::verdicts::{NoAnswer, RUNS_ADD_UP};

/// A sentence on why a question was not settled. For time and memory, it names the setting that raises the limit.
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
        NoAnswer::Unknown(Unsettled { reason, checked, .. }) => {
            let learnt = checked.map(|length| format!("\nThe two agree on all words of {}.", up_to(length)));
            describe_reason(*reason) + &learnt.unwrap_or_default()
        }
        NoAnswer::NoValues => "An ε-cycle improves the value without bound, so the automaton has no values.".into(),
        NoAnswer::NegativeDivisor(model, id) => {
            let (notation, weight) = (Notation::new(model, style), model.weight(*id));
            format!(
                "A divisor must have no negative weight, but this one has {} at {}.",
                notation.value(&weight),
                edge(notation, *id)
            )
        }
        NoAnswer::Unbuilt(failure) => unbuilt(failure, style),
        NoAnswer::RunsAddUp(model, witness) => sentence(&format!(
            "{} has several runs, whose weights add up in the log semiring, and wfa does not add runs.\nTo keep the least \
             of them instead, use `fstmap --map_type=to_std`",
            word(Notation::new(model, style), witness)
        )),
    }
}

/// Explains why an assertion was not settled, up to what length words were checked, and what would
/// settle the assertion.
pub(super) fn outlook(Unsettled { reason, checked, .. }: Unsettled, predicate: &Predicate) -> String {
    let learnt = checked.map(up_to).map(|length| match predicate {
        Predicate::Exists(..) => format!("No word of {length} has such a value."),
        Predicate::HasNoTies => format!("No word of {length} has a tie."),
        Predicate::Forall(..) => format!("The bound holds for all words of {length}."),
        _ => format!("The comparison holds for all words of {length}."),
    });
    let would_settle = match predicate {
        Predicate::HasNoTies => "Weights whose loops do not drift apart would settle it",
        Predicate::Is(_) => "It is always settled for a twinned automaton that is functional",
        Predicate::Realizable(..) | Predicate::Optimum(_) | Predicate::ShowRange => {
            "A deterministic form would settle it"
        }
        _ => "Functional or deterministic automata would settle it",
    };
    let is_hard = matches!(reason, Reason::Open(_) | Reason::Undecidable(_)) && reason != RUNS_ADD_UP;
    let remedy = is_hard.then(|| format!("{would_settle}, and a longer timeout lets the attempts go further."));
    Vec::from_iter([describe_reason(reason)].into_iter().chain(learnt).chain(remedy)).join("\n")
}
