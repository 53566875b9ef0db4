//! The JSON for the states and edges that are drawn, with their labels and their places in the text.

use serde_json::{Value, json};
use wfa_automata::{Budget, EdgeId, State, Usefulness};
use wfa_syntax::Span;

use super::part::Part;
use super::{Side, game, shortened};

/// The work limit for tracing all the drawn edges of a derived automaton back to the lines of its parts.
const TRACING_WORK: u64 = 1_000_000;

pub(super) fn to_json(side: &Side<'_>, part: &Part, range: &dyn Fn(Span) -> Value) -> Value {
    let (automaton, meaning, notation) = (side.binding.automaton(), &side.meaning, side.notation());
    let (model, map) = (meaning.model(), &automaton.map);
    let turns = game::turns(model, &automaton.declarations.over(model));
    let (file, budget) = (&side.binding.file, Budget::unlimited().with_work_limit(TRACING_WORK));
    // An edge of a derived automaton is written nowhere. Its place is that of the first edge in this file that it was
    // built from, or else the name in the definition.
    let edge_span = |id: EdgeId| {
        if automaton.definition().is_none() {
            return map.edge(meaning.written_edge(id));
        }
        let places =
            file.trace(side.binding.index, meaning, &[id], &budget).stretches.into_iter().flat_map(|it| it.steps);
        places.map(|step| step.place).find(|it| it.path == file.path).map_or(automaton.name_span, |it| it.span)
    };
    let state_span =
        |id| if automaton.definition().is_none() { map.state(meaning.written_state(id)) } else { automaton.name_span };
    let state = |&id: &State| {
        let mut state = json!({
            "id": id,
            "name": shortened(model.states().name(id)),
            "place": range(state_span(id)),
            "useless": meaning.study.usefulness()[id as usize] != Usefulness::Useful,
            "more": part.open.contains(&id),
        });
        if let Some(&Some(player)) = turns.get(id as usize) {
            state["turn"] = game::name(player).into();
        }
        state
    };
    let (neutral, mut all) = (model.measure().neutral(), 0..model.edges().len() as EdgeId);
    let is_weighted = all.any(|id| model.edge(id).is_transition() && model.weight(id) != neutral);
    let edge = |&id: &EdgeId| {
        let edge = model.edge(id);
        let label = edge.letter().filter(|_| !is_weighted).map_or_else(|| notation.edge(id), |it| notation.letter(it));
        let place = range(edge_span(id));
        json!({"id": id, "source": edge.source(), "target": edge.target(), "label": shortened(&label), "place": place})
    };
    json!({
        "stateCount": model.states().len(),
        "transitionCount": model.transition_count(),
        "partial": part.states.len() < model.states().len() || !part.open.is_empty(),
        "states": Value::from_iter(part.states.iter().map(state)),
        "edges": Value::from_iter(part.edges.iter().map(edge)),
    })
}
