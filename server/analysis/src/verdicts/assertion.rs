//! Deciding one assertion.

use serde_json::Value;
use wfa_automata::{Budget, Difference, Example, Model, Reason, Study, Verdict};
use wfa_syntax::{Assertion, Claim, Declarations, Literal, Name, Property, notation};

use super::strategy;
use crate::{report, wording};

/// A longer witness is neither traced nor turned into an assertion.
const LONGEST_KEPT_WORD: usize = 1000;

pub(crate) struct Outcome {
    /// With `not` applied.
    pub(crate) holds: Result<bool, Reason>,
    /// What is the case, in words.
    pub(crate) explanation: String,
    pub(crate) witness: Option<Value>,
    /// The letters of the word that it is about, unless there is none or they are many.
    pub(crate) word: Option<Vec<String>>,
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
        let word = witness.as_ref().and_then(|witness| report::spelled(&witness["word"], LONGEST_KEPT_WORD));
        Self { holds, explanation, witness, word }
    }
}

pub(crate) fn decide(
    assertion: &Assertion,
    declarations: &Declarations,
    [study, other]: [&Study; 2],
    budget: &Budget,
) -> Outcome {
    let (model, name) = (&**study.model(), notation::name(&assertion.subject.text));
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
                    Outcome::of(verdict, yes, |clash| (wording::clash(model, clash), None))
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
            let letters = declarations;
            Outcome::of(
                study.realizable(&letters.inputs, &letters.outputs, *comparison, bound, budget),
                |winning| strategy::controller(model, &winning, *comparison),
                |spoiler| strategy::environment(model, &spoiler, *comparison),
            )
        }
        Claim::Value(word, literal) => Outcome {
            word: Some(word.iter().map(|letter| letter.text.clone()).collect()),
            ..Outcome::of(value(study, word, literal, budget), |it| it, |it| it)
        },
        Claim::AtMost(right) | Claim::AtLeast(right) | Claim::Equals(right) => {
            let (left, right) = (&*name, &*notation::name(&right.text));
            let (verdict, names) = match assertion.claim {
                Claim::AtMost(_) => (study.included_in(other, budget), [left, right]),
                Claim::AtLeast(_) => (other.included_in(study, budget), [right, left]),
                _ => (study.equivalent_to(other, budget), [left, right]),
            };
            let swap = matches!(assertion.claim, Claim::AtLeast(_));
            Outcome::of(
                verdict,
                |()| ("The comparison holds for every word.".into(), None),
                |it| difference(&it, names, swap),
            )
        }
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

/// With `swap`, the assertion names the two sides in the other order.
fn difference(difference: &Difference, names: [&str; 2], swap: bool) -> Evidence {
    let (model, sides) = (&*difference.names, if swap { [1, 0] } else { [0, 1] });
    let [first, second] = sides.map(|side| match &difference.values[side][..] {
        [] => format!("{} rejects it", names[side]),
        values => {
            let values: Vec<String> = values.iter().map(|value| notation::weight(model, value)).collect();
            format!("{} gives {}", names[side], values.join(" or "))
        }
    });
    let values = sides.map(|side| report::weights(model, &difference.values[side])[0].clone());
    let witness = serde_json::json!({"word": report::word(model, &difference.word), "values": values});
    (format!("On {}, {first} and {second}.", wording::word(model, &difference.word)), Some(witness))
}
