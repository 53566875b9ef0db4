//! The JSON form of a file's results.

use serde_json::{Value, json};
use wfa_automata::{Bound, Drift, Model, Obstacle, Reason, TwoRuns, Verdict, Weight, Word};
use wfa_syntax::{LineIndex, notation};

use crate::Analysis;

impl Analysis {
    /// The entry for this text in the `files` of `wfa check --format json`. All jobs must have run.
    pub fn report(&self, path: &str) -> Value {
        let text = self.document().text();
        let index = LineIndex::new(text);
        let automata = self.subjects().filter(|(_, subject)| subject.verdicts.bounds.get().is_some());
        let automata = automata.map(|(automaton, subject)| {
            let (model, verdicts) = (&**subject.study.model(), &subject.verdicts);
            json!({
                "name": automaton.name,
                "measure": model.measure().to_string(),
                "states": model.states().len(),
                "transitions": model.transition_count(),
                "deterministic": answer(Ok(model.is_deterministic()), None),
                "unambiguous": verdict(model, verdicts.unambiguous.get(), two_runs),
                "functional": verdict(model, verdicts.functional.get(), two_runs),
                "twinned": verdict(model, verdicts.twinned.get(), drift),
                "determinizable": verdict(model, verdicts.determinizable.get(), obstacle),
                "runs": match verdicts.bounds.get() {
                    Some(Ok(Some(bounds))) => json!({"inf": bound(&bounds.inf, "-inf"), "sup": bound(&bounds.sup, "inf")}),
                    Some(Err(reason)) => answer(Err(*reason), None),
                    _ => Value::Null,
                },
            })
        });
        let assertions = self.asked().filter_map(|(assertion, question)| {
            let outcome = question.task.result()?;
            let mut entry = json!({"line": index.place(assertion.span.start).0, "text": text[assertion.body.range()]});
            entry.as_object_mut()?.append(answer(outcome.holds, outcome.witness.clone()).as_object_mut()?);
            Some(entry)
        });
        let diagnostics = self.diagnostics().into_iter().map(|problem| {
            let ((line, column), severity) = (index.place(problem.span.start), format!("{:?}", problem.severity).to_lowercase());
            json!({"severity": severity, "code": problem.code, "line": line, "column": column, "message": problem.message})
        });
        json!({
            "path": path,
            "automata": Value::from_iter(automata),
            "assertions": Value::from_iter(assertions),
            "diagnostics": Value::from_iter(diagnostics),
        })
    }
}

fn answer(holds: Result<bool, Reason>, witness: Option<Value>) -> Value {
    let mut answer = match holds {
        Ok(holds) => json!({"verdict": if holds { "yes" } else { "no" }}),
        Err(Reason::Budget(_)) => json!({"verdict": "unknown", "reason": "budget"}),
        Err(Reason::Open(_)) => json!({"verdict": "unknown", "reason": "open"}),
        Err(Reason::Undecidable(_) | Reason::Invalid(_)) => json!({"verdict": "unknown", "reason": "undecidable"}),
    };
    if let Some(witness) = witness {
        answer["witness"] = witness;
    }
    answer
}

fn verdict<No>(model: &Model, verdict: Option<&Verdict<(), No>>, witness: fn(&Model, &No) -> Value) -> Option<Value> {
    Some(match verdict? {
        Verdict::Yes(()) => answer(Ok(true), None),
        Verdict::No(evidence) => answer(Ok(false), Some(witness(model, evidence))),
        Verdict::Unknown(reason) => answer(Err(*reason), None),
    })
}

fn bound(bound: &Bound, infinite: &str) -> Value {
    json!({"value": bound.value.as_ref().map_or(infinite.into(), ToString::to_string), "attained": bound.attained})
}

pub(crate) fn weights(model: &Model, weights: &[Weight]) -> Value {
    let text = |weight: &Weight| match weight {
        Weight::Number(number) => number.to_string(),
        _ => notation::weight(model, weight),
    };
    weights.iter().map(text).collect()
}

pub(crate) fn word(model: &Model, word: &Word) -> Value {
    let names = |letters: &[u32]| Value::from_iter(letters.iter().map(|&letter| model.letters().name(letter)));
    word.segments().iter().map(|it| json!({"letters": names(&it.items), "times": it.times.to_string()})).collect()
}

/// The letters of a [`word`], unless there are more than `limit`.
pub(crate) fn spelled(word: &Value, limit: usize) -> Option<Vec<String>> {
    let mut letters = Vec::new();
    for segment in word.as_array()? {
        let (round, times) = (segment["letters"].as_array()?, segment["times"].as_str()?.parse::<usize>().ok()?);
        let length = round.len().checked_mul(times).filter(|&length| length <= limit - letters.len())?;
        letters.extend(round.iter().cycle().take(length).filter_map(|letter| letter.as_str().map(String::from)));
    }
    Some(letters)
}

pub(crate) fn two_runs(model: &Model, witness: &TwoRuns) -> Value {
    json!({"word": word(model, &witness.word), "values": weights(model, &witness.values)})
}

pub(crate) fn drift(model: &Model, drift: &Drift) -> Value {
    json!({
        "states": drift.states.map(|state| model.states().name(state)),
        "delays": weights(model, &drift.delays[..2]),
        "prefix": word(model, &drift.prefix),
        "loop": word(model, &drift.cycle),
    })
}

pub(crate) fn obstacle(model: &Model, obstacle: &Obstacle) -> Value {
    match obstacle {
        Obstacle::NotFunctional(witness) => two_runs(model, witness),
        Obstacle::NotTwinned(witness) => drift(model, witness),
    }
}
