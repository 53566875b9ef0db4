//! Deciding one assertion.

use serde_json::Value;
use wfa_automata::{Budget, Example, Model, Reason, Study, Verdict};
use wfa_syntax::{Assertion, Automaton, Claim, Literal, Name, Property, notation};

use crate::{report, wording};

pub(crate) struct Outcome {
    /// With `not` applied.
    pub(crate) holds: Result<bool, Reason>,
    /// What is the case, in words.
    pub(crate) explanation: String,
    pub(crate) witness: Option<Value>,
}

type Evidence = (String, Option<Value>);

impl Outcome {
    fn of<Yes, No>(
        verdict: Verdict<Yes, No>,
        yes: impl FnOnce(Yes) -> Evidence,
        no: impl FnOnce(No) -> Evidence,
    ) -> Self {
        let (holds, (explanation, witness)) = match verdict {
            Verdict::Yes(evidence) => (Ok(true), yes(evidence)),
            Verdict::No(evidence) => (Ok(false), no(evidence)),
            Verdict::Unknown(reason) => (Err(reason), (wording::describe_reason(reason), None)),
        };
        Self { holds, explanation, witness }
    }
}

pub(crate) fn decide(assertion: &Assertion, automaton: &Automaton, study: &Study, budget: &Budget) -> Outcome {
    let (model, name) = (&**study.model(), notation::name(&automaton.name));
    let mut outcome = match &assertion.claim {
        Claim::Is(property) => {
            let yes = |()| (format!("{name} is {}.", property.keyword()), None);
            let runs = |witness| (wording::two_runs(model, &witness), Some(report::two_runs(model, &witness)));
            match property {
                Property::Functional => Outcome::of(study.functional(budget), yes, runs),
                Property::Unambiguous => Outcome::of(study.unambiguous(budget), yes, runs),
                Property::Twinned => Outcome::of(study.twinned(budget), yes, |drift| {
                    (wording::drift(model, &drift), Some(report::drift(model, &drift)))
                }),
                Property::Determinizable => Outcome::of(study.determinizable(budget), yes, |obstacle| {
                    (wording::describe_obstacle(model, &obstacle), Some(report::obstacle(model, &obstacle)))
                }),
                Property::Deterministic => {
                    let verdict = model.clashes().next().map_or(Verdict::Yes(()), Verdict::No);
                    Outcome::of(verdict, yes, |clash| (crate::diagnostics::describe_clash(model, clash), None))
                }
            }
        }
        Claim::Exists(comparison, bound) => Outcome::of(
            study.exists(*comparison, bound, budget),
            |found| example(model, &found),
            |()| (format!("No accepted word has a value {comparison} {}.", notation::number(bound)), None),
        ),
        Claim::Forall(comparison, bound) => Outcome::of(
            study.forall(*comparison, bound, budget),
            |()| (format!("Every accepted word has a value {comparison} {}.", notation::number(bound)), None),
            |found| example(model, &found),
        ),
        Claim::Realizable(comparison, bound) => {
            let (letters, goal) =
                (&automaton.declarations, format!("a value {comparison} {}", notation::number(bound)));
            Outcome::of(
                study.realizable(&letters.inputs, &letters.outputs, *comparison, bound, budget),
                |_| (format!("The controller can force {goal}."), None),
                |_| (format!("The environment can keep the controller from stopping on {goal}."), None),
            )
        }
        Claim::Value(word, literal) => Outcome::of(value(study, word, literal, budget), |it| it, |it| it),
        Claim::AtMost(_) | Claim::AtLeast(_) | Claim::Equals(_) => unreachable!("comparisons are refused beforehand"),
    };
    outcome.holds = outcome.holds.map(|holds| holds != assertion.negated);
    outcome
}

fn example(model: &Model, example: &Example) -> Evidence {
    let has = if example.exact { "has the value" } else { "has a run of value" };
    let text = format!("{} {has} {}", wording::word(model, &example.word), notation::number(&example.value));
    let witness =
        serde_json::json!({"word": report::word(model, &example.word), "values": [example.value.to_string()]});
    (wording::sentence(&text), Some(witness))
}

fn value(study: &Study, word: &[Name], literal: &Literal, budget: &Budget) -> Verdict<Evidence, Evidence> {
    let model = study.model();
    let letters: Vec<u32> = word.iter().map(|letter| model.letters().find(&letter.text).unwrap_or(u32::MAX)).collect();
    let values = match study.evaluate(&letters, budget) {
        Ok(evaluation) => evaluation.values,
        Err(reason) => return Verdict::Unknown(reason),
    };
    let shown: Vec<String> = values.iter().map(|value| notation::weight(model, value)).collect();
    let text = match &shown[..] {
        [] => "The word has no value.".into(),
        [only] => format!("The word's value is {only}."),
        _ => format!("The word has several values: {}.", shown.join(", and ")),
    };
    let holds = values.len() < 2 && literal.read(model.measure()).is_ok_and(|it| it.matches(model, values.first()));
    if holds { Verdict::Yes((text, None)) } else { Verdict::No((text, None)) }
}
