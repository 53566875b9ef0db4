//! Hovers on a definition. A derived automaton's states are written nowhere, so one hover shows the delays of all its
//! states together.

use wfa_automata::{Budget, EdgeId, Operator, Reason, State, Verdict};
use wfa_syntax::{Automaton, Notation, Role, Span, Style, TermKind, Token};

use super::delays;
use crate::editor::operators::{PATTERN, Signature};
use crate::verdicts::{AutomatonCheck, Meaning, Provenance};

/// The delays for a token in a definition: those of one transition for a letter of a pattern, and otherwise those of
/// the whole automaton. Returns `None` for a comment or the measure, and while the automaton is not yet built.
pub(super) fn about_delays(
    token: Token,
    automaton: &Automaton,
    check: &AutomatonCheck,
    style: Style,
    budget: &Budget,
) -> Option<Result<String, Reason>> {
    let meaning = check.meaning().filter(|_| !matches!(token.role, Role::Comment | Role::Measure))?;
    let (study, model) = (&meaning.study, meaning.model());
    let notation = Notation::new(model, style);
    if let Some(id) = edges_at(token.span, automaton, meaning).find(|&id| model.edge(id).letter().is_some()) {
        return Some(delays::about_transition(study, notation, id, budget));
    }
    // A large automaton has more states than a hover can show, so the states of its witnesses go first.
    let looping = check.twinned().and_then(Verdict::no).map(|drift| drift.states[0]);
    let parting = check.functional().and_then(Verdict::no).and_then(|runs| model.edge(runs.parting()[0]).target());
    let states = looping.into_iter().chain(parting).chain(0..model.states().len() as State);
    Some(delays::about_states(study, notation, states, budget))
}

/// The edges that the letter at `span` stands for, if the whole definition is a pattern.
pub(in crate::editor) fn edges_at(
    span: Span,
    automaton: &Automaton,
    meaning: &Meaning,
) -> impl Iterator<Item = EdgeId> {
    let (places, pieces) =
        match (automaton.definition().and_then(|it| Some(&it.terms.last()?.kind)), &meaning.provenance) {
            (Some(TermKind::Pattern(_, places)), Provenance::Pattern(pieces)) => (&places[..], &pieces[..]),
            _ => Default::default(),
        };
    let covers = move |place: Span| place.start <= span.start && span.end <= place.end;
    (0..).zip(pieces).filter(move |&(_, &piece)| covers(places[piece])).map(|(id, _)| id)
}

/// The Markdown that explains `word`, if `word` is an operator's keyword or `pattern`.
pub(super) fn meaning(word: &str) -> Option<String> {
    let Some(operator) = Operator::all().find(|it| it.keyword().eq_ignore_ascii_case(word)) else {
        return word.eq_ignore_ascii_case("pattern").then(|| format!("**pattern**: {PATTERN}"));
    };
    let Signature { label, meaning, .. } = Signature::of(&operator, 0);
    Some(format!("**{label}**: {meaning}"))
}
