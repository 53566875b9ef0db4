//! What became of an assertion, in words.

use wfa_automata::{Difference, Example, Model, Weight};
use wfa_syntax::{Assert, Predicate, notation};

use super::strategy;
use super::witness::{clash, describe_no_answer, describe_obstruction, drift, sentence, stand_in_note, two_runs, word};
use crate::verdicts::{Evidence, NoAnswer, Outcome};

/// What is the case, whether or not the assertion says so.
pub(crate) fn explanation(assertion: &Assert, outcome: &Result<Outcome, NoAnswer>) -> String {
    let outcome = match outcome {
        Ok(outcome) => outcome,
        Err(no_answer) => return describe_no_answer(no_answer),
    };
    let (model, name) = (&*outcome.model, notation::name(&assertion.subject.text));
    let text = match (&outcome.evidence, &assertion.predicate) {
        (Evidence::TwoRuns(runs), _) => two_runs(model, runs),
        (Evidence::Drift(witness), _) => drift(model, witness),
        (Evidence::Obstruction(obstruction), _) => return describe_obstruction(model, obstruction, &outcome.stand_ins),
        (Evidence::Clash(edges), _) => clash(model, edges),
        (Evidence::Example(found), _) => example(model, found),
        (Evidence::Values(all), _) => values(model, all),
        (Evidence::Difference(found), predicate) => {
            difference(found, [&name, &predicate.other().map_or(name.clone(), |other| notation::name(&other.text))])
        }
        (Evidence::Strategy(winning), Predicate::Realizable(comparison, _)) => {
            strategy::controller(model, winning, *comparison)
        }
        (Evidence::Spoiler(spoiler), Predicate::Realizable(comparison, _)) => {
            strategy::environment(model, spoiler, *comparison)
        }
        (_, Predicate::Is(property)) => format!("{name} is {}.", property.keyword()),
        (_, Predicate::Exists(comparison, bound)) => {
            format!("No accepted word has a value {comparison} {}.", notation::number(bound))
        }
        (_, Predicate::Forall(comparison, bound)) => {
            format!("Every accepted word has a value {comparison} {}.", notation::number(bound))
        }
        _ => "The comparison holds for every word.".into(),
    };
    let note = stand_in_note(&text, &outcome.stand_ins);
    text + &note
}

fn example(model: &Model, example: &Example) -> String {
    let has = if example.exact { "has the value" } else { "has a run of value" };
    sentence(&format!("{} {has} {}", word(model, &example.word), notation::number(&example.value)))
}

fn values(model: &Model, values: &[Weight]) -> String {
    match &Vec::from_iter(values.iter().map(|value| notation::weight(model, value)))[..] {
        [] => "The word has no value.".into(),
        [only] => format!("The word's value is {only}."),
        several => format!("The word has several values: {}.", several.join(", and ")),
    }
}

pub(crate) fn difference(difference: &Difference, names: [&str; 2]) -> String {
    let model = &*difference.names;
    let [first, second] = [0, 1].map(|side| match &difference.values[side][..] {
        [] => format!("{} rejects it", names[side]),
        values => {
            let values = Vec::from_iter(values.iter().map(|value| notation::weight(model, value)));
            format!("{} gives {}", names[side], values.join(" or "))
        }
    });
    format!("On {}, {first} and {second}.", word(model, &difference.word))
}
