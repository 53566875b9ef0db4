//! The JSON form of a file's results.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use wfa_syntax::{Automaton, LineIndex, Problem, Property};

use super::Analysis;
use super::parts::Blamed;
use crate::verdicts::{AutomatonCheck, NoAnswer};
use crate::wording::{json, reading};

impl Analysis {
    /// Returns this file's entry in the `files` array of `wfa check --format json`. All jobs must have finished.
    pub fn report(&self, path: &str) -> Value {
        let (document, text) = (self.document(), self.document().text());
        let index = LineIndex::new(text);
        let automata = self.checked().filter(|(_, check)| check.results.bounds.get().is_some());
        let shown = self.asked().filter(|(it, _)| it.predicate.is_shown()).filter_map(|(it, check)| {
            let (outcome, value) = (check.outcome()?, self.explanation(it, check, check.task.result()?));
            let mut entry =
                json!({"line": index.place(it.span.start).0, "text": text[it.body.range()], "value": value});
            json::add_number(&mut entry, &outcome.evidence, &outcome.model);
            Some(entry)
        });
        let assertions =
            self.asked().filter(|(assertion, _)| !assertion.predicate.is_shown()).filter_map(|(assertion, check)| {
                let mut answer = match &**check.task.result()? {
                    Ok(outcome) => json::outcome(outcome),
                    Err(NoAnswer::Unknown(unsettled)) => json::unsettled(*unsettled),
                    // An invalid assertion appears only under `diagnostics`, like any other assertion with an error.
                    Err(_) => return None,
                };
                let mut entry =
                    json!({"line": index.place(assertion.span.start).0, "text": text[assertion.body.range()]});
                entry.as_object_mut()?.append(answer.as_object_mut()?);
                Some(entry)
            });
        let diagnostic = |problem: Problem| {
            let (parts, Problem { code, severity, span, message, .. }) = (self.blamed(&problem), problem);
            let ((line, column), severity) = (index.place(span.start), format!("{severity:?}").to_lowercase());
            let mut entry =
                json!({"severity": severity, "code": code, "line": line, "column": column, "message": message});
            if let Some(place) = document.arc_at(span) {
                (entry["state"], entry["arc"]) = (json!(place.state), json!(place.arc));
            }
            if !parts.is_empty() {
                entry["parts"] = about_parts(&parts);
            }
            entry
        };
        json!({
            "path": path,
            "input": reading::to_json(document),
            "automata": Value::from_iter(automata.map(|(automaton, check)| about_automaton(automaton, check))),
            "assertions": Value::from_iter(assertions),
            "shown": Value::from_iter(shown),
            "diagnostics": Value::from_iter(self.diagnostics().into_iter().map(diagnostic)),
        })
    }
}

fn about_parts(parts: &[Blamed]) -> Value {
    let mut indices = FxHashMap::default();
    let entries = parts.iter().map(|Blamed { place, arc, part, path, bindings, .. }| {
        let index = indices.entry(&place.path).or_insert_with(|| LineIndex::new(&place.text));
        let ((line, column), file) = (index.place(place.span.start), place.path.to_string_lossy());
        let mut entry = json!({"automaton": part, "path": file, "line": line, "column": column, "of": path});
        if let Some(bindings) = bindings {
            entry["with"] = json!(bindings);
        }
        if let Some(place) = arc {
            (entry["state"], entry["arc"]) = (json!(place.state), json!(place.arc));
        }
        entry
    });
    entries.collect()
}

fn about_automaton(automaton: &Automaton, check: &AutomatonCheck) -> Value {
    let (shown, model) = (check.machine.shown(), check.meaning().map(|meaning| &**meaning.model()));
    let by = |property| move |answer| json::with_method(answer, check.meaning().and_then(|it| it.method(property)));
    let two_runs = |verdict| json::verdict(verdict, |runs| Some(json::two_runs(model?, runs)));
    json!({
        "name": automaton.name,
        "measure": check.machine.measure.to_string(),
        "states": shown.map(|model| model.states().len()),
        "transitions": shown.map(|model| model.transition_count()),
        "deterministic": check.deterministic().map(|it| json::verdict(it, |()| None)),
        "unambiguous": check.unambiguous().map(two_runs).map(by(Property::Unambiguous)),
        "ambiguity": check.results.ambiguity.get().map(|degree| match (degree, model) {
            (Ok(degree), Some(model)) => json::ambiguity(model, degree),
            (unknown, _) => unknown.as_ref().err().map_or(Value::Null, |reason| json::unknown(*reason)),
        }),
        "functional": check.functional().map(two_runs).map(by(Property::Functional)),
        "twinned": check.twinned().map(|it| json::verdict(it, |drift| Some(json::drift(model?, drift)))).map(by(Property::Twinned)),
        "determinizable": check.determinizable().map(|it| json::verdict(it, |why| Some(json::obstruction(model?, why)))).map(by(Property::Determinizable)),
        "runs": match check.results.bounds.get() {
            Some(Ok(Some(bounds))) => json::bounds(bounds),
            Some(Err(reason)) => json::unknown(*reason),
            _ => Value::Null,
        },
    })
}
