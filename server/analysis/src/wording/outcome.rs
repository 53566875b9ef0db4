//! Puts the outcome of an assertion into words.

use wfa_automata::{Example, Weight};
use wfa_syntax::{Assert, Name, Notation, Predicate, Style};

use super::changes::difference;
use super::languages::unaccepted;
use super::obstacle::describe_obstruction;
use super::optimum::{self, Numbers};
use super::reasons::{describe_no_answer, outlook};
use super::witness::{clash, drift, elided, sentence, stand_in_note, two_runs_by_states, whole_word, word};
use super::{strategy, ties};
use crate::verdicts::{Evidence, NoAnswer, Outcome};

/// The most characters of a value that is shown beside its line.
const LONGEST_VALUE: usize = 120;

/// States the fact that the check found, whether it confirms the assertion or refutes it. For a `show` line, the text
/// is just the value.
pub(crate) fn explanation(assertion: &Assert, decision: &Result<Outcome, NoAnswer>, style: Style) -> String {
    let outcome = match decision {
        Ok(outcome) => outcome,
        Err(NoAnswer::Unknown(unsettled)) => return outlook(*unsettled, &assertion.predicate),
        Err(no_answer @ NoAnswer::Unbuilt(_)) => {
            return format!("An automaton here cannot be built. {}", describe_no_answer(no_answer, style));
        }
        Err(no_answer) => return describe_no_answer(no_answer, style),
    };
    let label = |operand: &Name| optimum::label(assertion, operand);
    let (notation, name) = (Notation::new(&outcome.model, style), label(&assertion.subject));
    let text = match (&outcome.evidence, &assertion.predicate) {
        (Evidence::TwoRuns(tie), Predicate::HasNoTies) => ties::tie(notation, tie),
        (Evidence::TwoRuns(runs), _) => two_runs_by_states(notation, runs),
        (Evidence::Drift(witness), _) => drift(notation, witness),
        (Evidence::Obstruction(obstruction), _) => {
            return describe_obstruction(notation, obstruction, &outcome.stand_ins);
        }
        (Evidence::Clash(edges), _) => clash(notation, edges),
        (Evidence::Example(found), _) => example(notation, found),
        (Evidence::Values(all), Predicate::ShowValue(_)) if all.is_empty() => "undefined".into(),
        (Evidence::Values(all), Predicate::ShowValue(_)) => shown(notation, all).join(" or "),
        (Evidence::Values(all), _) => match &shown(notation, all)[..] {
            [] => "The word has no value.".into(),
            [only] => format!("The word's value is {only}."),
            several => format!("The word has several values: {}.", several.join(", and ")),
        },
        (Evidence::Extrema(_) | Evidence::Game(_), Predicate::Optimum(_) | Predicate::ShowRange) => {
            let numbers = Numbers::new(assertion, outcome, style);
            if assertion.predicate.is_shown() { numbers.value() } else { numbers.claim() }.unwrap_or_default()
        }
        (Evidence::Difference(found), predicate) => {
            let other = predicate.other().map_or(name.clone(), label);
            difference(notation, &found.clone().into(), [&name, &other])
        }
        (Evidence::Unaccepted(found), Predicate::In(other)) => unaccepted(notation, found, [&name, &label(other)]),
        (_, Predicate::In(other)) => format!("{} accepts every word of {name}.", label(other)),
        (Evidence::Strategy(winning), Predicate::Realizable(comparison, _)) => {
            strategy::controller(notation, winning, *comparison)
        }
        (Evidence::Spoiler(spoiler), Predicate::Realizable(comparison, _)) => {
            strategy::environment(notation, spoiler, *comparison)
        }
        (_, Predicate::Is(property)) => format!("{name} is {}.", property.keyword()),
        (_, Predicate::HasNoTies) => "Each accepted word has just one best output.".into(),
        (_, Predicate::Exists(comparison, bound)) => {
            format!("No accepted word has a value {comparison} {}.", style.number(bound))
        }
        (_, Predicate::Forall(comparison, bound)) => {
            format!("Every accepted word has a value {comparison} {}.", style.number(bound))
        }
        _ => "The comparison holds for every word.".into(),
    };
    let is_threshold = matches!(assertion.predicate, Predicate::Exists(..) | Predicate::Forall(..));
    let tightness = Numbers::new(assertion, outcome, style).claim().filter(|_| is_threshold);
    let text = text + &tightness.map(|it| format!(" {it}")).unwrap_or_default();
    let note = stand_in_note(&text, &outcome.stand_ins);
    text + &note
}

fn shown(notation: Notation<'_>, values: &[Weight]) -> Vec<String> {
    values.iter().map(|value| elided(&notation.value(value), LONGEST_VALUE)).collect()
}

fn example(notation: Notation<'_>, example: &Example) -> String {
    let has = if example.exact { "has the value" } else { "has a run of value" };
    sentence(&format!("{} {has} {}", word(notation, &example.word), notation.number(&example.value)))
        + &whole_word(notation, &example.word)
}
