//! What a picture of an automaton shows: the reply to `wfa/picture`.

mod game;
mod graph;
mod live;
mod part;
mod steps;
mod trace;
mod view;

use std::sync::Arc;

use part::Part;
use serde_json::{Value, json};
use view::{Topic, View};
use wfa_automata::{Budget, EdgeId, State};
use wfa_syntax::{Automaton, Notation, Role, Span, Style, line_at};

use super::hover::definition::edges_at;
use crate::analysis::Analysis;
use crate::source::Binding;
use crate::verdicts::{Meaning, Splitter};
use crate::wording;

/// The most characters of a name or label. A longer text is cut, so that it cannot crowd out the rest of the picture.
const LONGEST_LABEL: usize = 40;
const MOST_AT_CURSOR: usize = 20;

/// One automaton of a picture. The picture of a comparison has two sides.
struct Side<'a> {
    binding: &'a Binding,
    meaning: Arc<Meaning>,
    style: Style,
}

impl Side<'_> {
    fn notation(&self) -> Notation<'_> {
        Notation::new(self.meaning.model(), self.style)
    }
}

impl Analysis {
    /// The picture of the automaton at `offset`, or of the automata in the assertion there. Elsewhere, the picture
    /// shows the automaton called `name`, or else the first automaton. It traces `word` if that is given, and otherwise
    /// the evidence for a verdict. `range` gives the JSON for a span of this file.
    pub fn picture(
        &self,
        offset: u32,
        (name, word): (Option<&str>, Option<&str>),
        range: &dyn Fn(Span) -> Value,
        budget: &Budget,
    ) -> Option<Value> {
        self.picture_after(&[], offset, (name, word), range, budget)
    }

    /// Like [`picture`](Self::picture), for a game in which the loser has made `moves`. Each move is an index into the
    /// choices that the loser had at that point.
    pub fn picture_after(
        &self,
        moves: &[usize],
        offset: u32,
        (name, word): (Option<&str>, Option<&str>),
        range: &dyn Fn(Span) -> Value,
        budget: &Budget,
    ) -> Option<Value> {
        let (topic, bindings) = self.topic(offset, name)?;
        let mut picture = heading(&bindings[0]);
        picture["cursor"] = json!({"states": [], "edges": []});
        // Splitting the typed word into letters needs the alphabet, so a derived automaton is built first.
        let model = bindings[0].machine().filter(|_| word.is_some()).and_then(|machine| {
            machine.written().cloned().or_else(|| Some(machine.meaning(budget).ok()?.model().clone()))
        });
        let word = match word.zip(model) {
            Some((typed, model)) => {
                let names = Notation::new(&model, self.style_of(&bindings[0])).read_word(typed);
                let splitter = Splitter::of(&model, bindings[0].machine().and_then(|it| it.dialect.as_deref()));
                let letters = |name: String| splitter.as_ref().map(|it| it.split(&name)).unwrap_or_else(|| vec![name]);
                Some(view::Traced::Typed(names.into_iter().flat_map(letters).collect()))
            }
            None => topic.word(),
        };
        let letters = Vec::from_iter(word.iter().flat_map(|word| word.letters()).map(String::as_str));
        let sides: Result<Vec<_>, _> = bindings.iter().map(|binding| self.side(binding, &letters, budget)).collect();
        let sides = match sides {
            Ok(sides) => sides,
            Err(why) => {
                picture["note"] = why.into();
                return Some(picture);
            }
        };
        let (states, edges) = match topic {
            Topic::Block => self.at_cursor(bindings[0].automaton(), &sides[0].meaning, offset),
            _ => Default::default(),
        };
        let View { traces, note, blamed, game } = match word {
            Some(word) => self.view_of_word(&topic, &sides, &word, budget),
            None => self.view_of_evidence(&topic, &sides[0], (&edges, moves), budget),
        };

        let columns = steps::columns(sides.iter().zip(&traces));
        let draw = |index: usize, mut drawn: Value| {
            let (side, trace) = (&sides[index], traces.get(index));
            let traced = trace.into_iter().flat_map(|trace| steps::edges(side, trace, &columns));
            let evidence =
                Vec::from_iter(traced.chain(blamed.iter().copied()).chain(game.iter().flat_map(|it| it.opening())));
            let part = Part::around(side.meaning.model(), &states, &edges, &evidence);
            let is_own = side.binding.file.path == self.file.path;
            drawn["graph"] = graph::to_json(side, &part, &|span| if is_own { range(span) } else { Value::Null });
            drawn["trace"] = trace.map_or(Value::Null, |trace| steps::to_json(side, trace, &columns, budget));
            drawn
        };
        let mut picture = draw(0, picture);
        picture["other"] = bindings.get(1).map_or(Value::Null, |other| draw(1, heading(other)));
        picture["cursor"] = json!({"states": states, "edges": edges});
        picture["game"] = game.map_or(Value::Null, |game| game.to_json());
        (picture["note"], picture["blamed"]) = (json!(note), json!(blamed));
        Some(picture)
    }

    /// What the cursor is on, and the automata to draw for it.
    fn topic(&self, offset: u32, name: Option<&str>) -> Option<(Topic<'_>, Vec<Binding>)> {
        let (document, line) = (self.document(), line_at(self.document().text(), offset));
        if let Some(index) = document.automata().iter().position(|automaton| automaton.block.meets(line)) {
            return Some((Topic::Block, vec![Binding::own(&self.file, index)]));
        }
        if let Some((assertion, check)) = self.asked().find(|(assertion, _)| assertion.span.meets(line)) {
            let count = if assertion.predicate.other().is_some() { 2 } else { 1 };
            return Some((Topic::Assertion(assertion, check), check.operands[..count].to_vec()));
        }
        let subject = document.tokens(line).find(|token| token.role == Role::Automaton);
        let names = subject.map(|token| document.name(token)).into_iter().chain(name.map(Into::into));
        let binding = names.filter_map(|name| self.scope.find(&name)).chain(&self.scope.automata).next()?;
        Some((if subject.is_some() { Topic::FaultyAssertion } else { Topic::Elsewhere }, vec![binding.clone()]))
    }

    /// Prepares the automaton of `binding` for drawing, with wildcards expanded so that they also match `letters`. The
    /// error says why the automaton cannot be drawn.
    fn side<'a>(&self, binding: &'a Binding, letters: &[&str], budget: &Budget) -> Result<Side<'a>, String> {
        let name = if binding.name.is_empty() { "The automaton".into() } else { binding.label() };
        let machine = binding.machine().ok_or_else(|| format!("{name} has errors. Mend them to see its picture."))?;
        let stopped =
            |why| format!("{name} is not drawn. {}", wording::describe_no_answer(&why, self.style_of(binding)));
        Ok(Side {
            binding,
            meaning: machine.meaning_over(letters, budget).map_err(stopped)?,
            style: self.style_of(binding),
        })
    }

    /// The states and edges to highlight: the state that the cursor is on, or else the edge that it is on, or else the
    /// edges of its line.
    fn at_cursor(&self, automaton: &Automaton, meaning: &Meaning, offset: u32) -> (Vec<State>, Vec<EdgeId>) {
        let (document, map) = (self.document(), &automaton.map);
        if let Some(token) = document.token_at(offset).filter(|token| token.role == Role::State) {
            let written = automaton.written_states().and_then(|names| names.find(&document.name(token)));
            return (
                written.into_iter().flat_map(|state| meaning.copies(state)).take(MOST_AT_CURSOR).collect(),
                Vec::new(),
            );
        }
        if automaton.definition().is_some() {
            return (Vec::new(), edges_at(Span::at(offset), automaton, meaning).take(MOST_AT_CURSOR).collect());
        }
        let touched = Some(map.edges_in(Span::at(offset))).filter(|edges| !edges.is_empty());
        let written = touched.unwrap_or_else(|| map.edges_in(line_at(document.text(), offset)));
        (Vec::new(), meaning.edges_from_written(written).take(MOST_AT_CURSOR).collect())
    }
}

fn heading(binding: &Binding) -> Value {
    let measure = binding.automaton().measure.as_ref().map(ToString::to_string);
    json!({"name": binding.name, "measure": measure, "graph": null, "trace": null})
}

fn shortened(text: &str) -> String {
    let cut = text.char_indices().nth(LONGEST_LABEL);
    cut.map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}
