//! What a picture of an automaton shows: the reply to `wfa/picture`.

mod part;
mod trace;

use part::Part;
use serde_json::{Value, json};
use trace::Trace;
use wfa_automata::{Budget, EdgeId, State, Usefulness, Verdict};
use wfa_syntax::{Automaton, EdgeLabels, Role, Span, line_at, notation};

use crate::analysis::Analysis;
use crate::source::Binding;
use crate::verdicts::{AutomatonCheck, Meaning};

/// A longer name or label is cut, so that it cannot crowd out the rest.
const LONGEST_LABEL: usize = 40;
const MOST_AT_CURSOR: usize = 20;

impl Analysis {
    /// The automaton at `offset`, or of the assertion there; otherwise the one called `name`, or the first. It traces
    /// `word` if there is one, and otherwise a witness. `range` gives the JSON for a span of this file.
    pub fn picture(
        &self,
        offset: u32,
        (name, word): (Option<&str>, Option<&str>),
        range: &dyn Fn(Span) -> Value,
        budget: &Budget,
    ) -> Option<Value> {
        let line = line_at(self.document().text(), offset);
        let asked = self.asked().find(|(assertion, _)| assertion.span.meets(line));
        let own = self.document().automata().iter().position(|automaton| automaton.block.meets(line));
        let binding = (own.map(|index| Binding::own(&self.file, index)))
            .or_else(|| asked.map(|(_, check)| check.operands[0].clone()))
            .or_else(|| name.and_then(|name| self.scope.find(name)).or(self.scope.automata.first()).cloned())?;
        let automaton = binding.automaton();
        let mut picture = json!({
            "name": binding.name,
            "measure": automaton.measure.as_ref().map(ToString::to_string),
            "graph": null,
            "cursor": {"states": [], "edges": []},
            "trace": null,
        });
        let Some(check) = binding.check() else { return Some(picture) };
        let letters = word
            .map(notation::read_word)
            .or_else(|| asked.and_then(|(assertion, it)| it.outcome()?.letters(assertion, self.style_of(&binding))));
        let traced = Vec::from_iter(letters.iter().flatten().map(String::as_str));
        let Ok(meaning) = check.machine.meaning_over(&traced, budget) else { return Some(picture) };
        let model = meaning.model();
        let (states, edges) =
            if own.is_some() { self.at_cursor(automaton, &meaning, offset) } else { Default::default() };
        let trace = match letters {
            Some(letters) => Some(Trace::of_word(&meaning.study, &letters, budget)),
            None => witness(check, &edges),
        };
        let part = Part::around(model, &states, &edges, trace.iter().flat_map(Trace::edges));
        let is_own = binding.file.path == self.file.path;
        picture["graph"] = graph(automaton, &meaning, &part, &|span| if is_own { range(span) } else { Value::Null });
        picture["cursor"] = json!({"states": states, "edges": edges});
        picture["trace"] = trace.map_or(Value::Null, |trace| trace.to_json(model, budget));
        Some(picture)
    }

    /// The state that the cursor is on; otherwise its edge, or those of its line.
    fn at_cursor(&self, automaton: &Automaton, meaning: &Meaning, offset: u32) -> (Vec<State>, Vec<EdgeId>) {
        let (document, map) = (self.document(), &automaton.map);
        if let Some(token) = document.token_at(offset).filter(|token| token.role == Role::State) {
            let written = automaton.model.as_ref().and_then(|model| model.states().find(&document.name(token)));
            return (
                written.into_iter().flat_map(|state| meaning.copies(state)).take(MOST_AT_CURSOR).collect(),
                Vec::new(),
            );
        }
        let touched = Some(map.edges_in(Span::at(offset))).filter(|edges| !edges.is_empty());
        let written = touched.unwrap_or_else(|| map.edges_in(line_at(document.text(), offset)));
        (Vec::new(), meaning.edges_from_written(written).take(MOST_AT_CURSOR).collect())
    }
}

/// Two values if there are any, unless the cursor is on the loops that drift.
fn witness(check: &AutomatonCheck, cursor: &[EdgeId]) -> Option<Trace> {
    let model = check.meaning()?.model();
    let drifts =
        Vec::from_iter(check.twinned().and_then(Verdict::no).into_iter().chain(check.results.weight_drift.get()));
    let at_cursor = drifts.iter().find(|drift| drift.cycle_runs.iter().flatten().any(|id| cursor.contains(id)));
    let (drift, is_on_loop) = (at_cursor.or(drifts.first()), at_cursor.is_some());
    match check.functional() {
        Some(Verdict::No(runs)) if !is_on_loop || runs.parting().iter().any(|id| cursor.contains(id)) => {
            Some(Trace::of_two_runs(model, runs))
        }
        _ => drift.map(|drift| Trace::of_drift(model, drift)),
    }
}

fn graph(automaton: &Automaton, meaning: &Meaning, part: &Part, range: &dyn Fn(Span) -> Value) -> Value {
    let (model, map) = (meaning.model(), &automaton.map);
    let labels = EdgeLabels::new(model);
    let state = |&id: &State| {
        json!({
            "id": id,
            "name": shortened(model.states().name(id)),
            "place": range(map.state(meaning.written_state(id))),
            "useless": meaning.study.usefulness()[id as usize] != Usefulness::Useful,
            "more": part.open.contains(&id),
        })
    };
    let edge = |&id: &EdgeId| {
        let (source, target, label) = (model.edge(id).source(), model.edge(id).target(), shortened(&labels.of(id)));
        json!({"id": id, "source": source, "target": target, "label": label, "place": range(map.edge(meaning.written_edge(id)))})
    };
    json!({
        "stateCount": model.states().len(),
        "transitionCount": model.transition_count(),
        "partial": part.states.len() < model.states().len() || !part.open.is_empty(),
        "states": Value::from_iter(part.states.iter().map(state)),
        "edges": Value::from_iter(part.edges.iter().map(edge)),
    })
}

fn shortened(text: &str) -> String {
    let cut = text.char_indices().nth(LONGEST_LABEL);
    cut.map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}
