//! What a picture of an automaton shows: the reply to `wfa/picture`.

mod part;
mod trace;

use part::Part;
use serde_json::{Value, json};
use trace::Trace;
use wfa_automata::{Budget, EdgeId, Model, State, Usefulness, Verdict};
use wfa_syntax::{Automaton, EdgeLabels, Role, Span, line_at, notation};

use crate::Analysis;
use crate::verdicts::Subject;
use crate::workspace::Visible;

/// A longer name or label is cut, so that it cannot crowd out the rest.
const LONGEST_LABEL: usize = 40;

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
        let visible = (own.map(|index| Visible::own(&self.unit, index)))
            .or_else(|| asked.map(|(_, question)| question.automata[0].clone()))
            .or_else(|| name.and_then(|name| self.scope.find(name)).or(self.scope.automata.first()).cloned())?;
        let automaton = visible.automaton();
        let mut picture = json!({
            "name": visible.name,
            "measure": automaton.measure.as_ref().map(ToString::to_string),
            "graph": null,
            "cursor": {"states": [], "edges": []},
            "trace": null,
        });
        let Some(subject) = visible.subject() else { return Some(picture) };
        let model = subject.study.model();
        let (states, edges) = if own.is_some() { self.at_cursor(automaton, model, offset) } else { Default::default() };
        let letters = word.map(notation::read_word).or_else(|| asked?.1.word());
        let trace = match letters {
            Some(letters) => Some(Trace::of_word(&subject.study, &letters, budget)),
            None => witness(subject, &edges),
        };
        let part = Part::around(model, &states, &edges, trace.iter().flat_map(Trace::edges));
        let is_own = visible.unit.path == self.unit.path;
        picture["graph"] = graph(automaton, subject, &part, &|span| if is_own { range(span) } else { Value::Null });
        picture["cursor"] = json!({"states": states, "edges": edges});
        picture["trace"] = trace.map_or(Value::Null, |trace| trace.to_json(model, budget));
        Some(picture)
    }

    /// The state that the cursor is on; otherwise its edge, or those of its line.
    fn at_cursor(&self, automaton: &Automaton, model: &Model, offset: u32) -> (Vec<State>, Vec<EdgeId>) {
        let (document, map) = (self.document(), &automaton.map);
        if let Some(token) = document.token_at(offset).filter(|token| token.role == Role::State) {
            return (model.states().find(&document.name(token)).into_iter().collect(), Vec::new());
        }
        let touched = Some(map.edges_in(Span::at(offset))).filter(|edges| !edges.is_empty());
        (Vec::new(), touched.unwrap_or_else(|| map.edges_in(line_at(document.text(), offset))).take(20).collect())
    }
}

/// Two values if there are any, unless the cursor is on the loops that drift.
fn witness(subject: &Subject, cursor: &[EdgeId]) -> Option<Trace> {
    let (model, verdicts) = (subject.study.model(), &subject.verdicts);
    let drift = if let Some(Verdict::No(drift)) = verdicts.twinned.get() { Some(drift) } else { None };
    let is_on_loop = drift.iter().flat_map(|it| it.cycle_runs.iter().flatten()).any(|id| cursor.contains(id));
    match verdicts.functional.get() {
        Some(Verdict::No(runs)) if !is_on_loop || runs.parting().iter().any(|id| cursor.contains(id)) => {
            Some(Trace::of_two_runs(model, runs))
        }
        _ => drift.map(|drift| Trace::of_drift(model, drift)),
    }
}

fn graph(automaton: &Automaton, subject: &Subject, part: &Part, range: &dyn Fn(Span) -> Value) -> Value {
    let (model, map) = (subject.study.model(), &automaton.map);
    let labels = EdgeLabels::new(model);
    let state = |&id: &State| {
        json!({
            "id": id,
            "name": shortened(model.states().name(id)),
            "place": range(map.state(id)),
            "useless": subject.study.usefulness()[id as usize] != Usefulness::Useful,
            "more": part.open.contains(&id),
        })
    };
    let edge = |&id: &EdgeId| {
        let (source, target, label) = (model.edge(id).source(), model.edge(id).target(), shortened(&labels.of(id)));
        json!({"id": id, "source": source, "target": target, "label": label, "place": range(map.edge(id))})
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
