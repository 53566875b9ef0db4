//! Turns the stand-ins back into wildcards in a form: an automaton built from an expansion, such as its deterministic
//! or minimal form.
//!
//! A form treats all letters outside the alphabet alike, so its transitions on one stand-in determine its transitions
//! on every unknown letter. A wildcard can copy only the letter that its own arc reads. So the form can be written with
//! wildcards exactly if no edge writes a stand-in that the same edge does not read.
//!
//! If the result of the subset construction has an edge of that kind, so has every deterministic form. The edge shows
//! that after some word, two runs are both alive and disagree on whether or where they have written an unknown letter.
//! A deterministic machine must then remember that letter, and there are more unknown letters than the machine has
//! states.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use wfa_automata::{Edge, EdgeId, Letter, Model, ModelBuilder, State};

use super::explore::with_output;
use crate::dialect::flag::{IDENTITY, UNKNOWN, is_wildcard};

/// An unknown letter that a machine reads at one step, and can only write at a later one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeldLetter {
    /// A shortest word that makes the machine write the held letter, either on the word's last letter or after it.
    pub word: Vec<Letter>,
    /// The stand-in that represents the held letter.
    pub letter: String,
}

fn outputs(model: &Model, id: EdgeId) -> Vec<u32> {
    model.weight(id).output().iter().flat_map(|output| output.symbols()).map(|(symbol, _)| symbol).collect()
}

pub(super) fn held_letter(form: &Model, stand_ins: &[String]) -> Option<HeldLetter> {
    let held = |id: EdgeId| {
        let mut read = form.edge(id).letter().map(|letter| form.letters().name(letter));
        let written = outputs(form, id).into_iter().map(|symbol| form.outputs().name(symbol));
        written.filter(|&name| stand_ins.iter().any(|it| it == name)).find(|&name| read.take() != Some(name))
    };
    let mut entered_by: Vec<Option<EdgeId>> = vec![None; form.states().len()];
    let mut pending = VecDeque::from_iter(form.initial_edges().iter().copied());
    while let Some(id) = pending.pop_front() {
        if let Some(letter) = held(id) {
            let path = std::iter::successors(Some(id), |&id| entered_by[form.edge(id).source()? as usize]);
            let mut word = Vec::from_iter(path.filter_map(|id| form.edge(id).letter()));
            word.reverse();
            return Some(HeldLetter { word, letter: letter.into() });
        }
        if let Some(target) = form.edge(id).target().filter(|&target| entered_by[target as usize].is_none()) {
            entered_by[target as usize] = Some(id);
            pending.extend(form.edges_from(target));
        }
    }
    None
}

/// Copies `form` with wildcards in place of `stand_ins`. `form` must have no [`held_letter`]. If `stand_ins` is empty,
/// `form` may contain wildcards already.
pub(super) fn with_wildcards(form: &Model, stand_ins: &[String], alphabet: &[String]) -> Model {
    let mut builder = ModelBuilder::new(form.measure().clone()).expect("the form has this measure");
    (builder.combine, builder.states) = (form.combine(), form.states().clone());
    let stand_in = |name: &str| stand_ins.iter().position(|it| it == name);
    for (id, edge) in (0..).zip(form.edges()) {
        let written = Vec::from_iter(outputs(form, id).into_iter().map(|symbol| form.outputs().name(symbol)));
        let copies = form.weight(id).output().is_none() || written.iter().any(|name| stand_in(name).is_some());
        let letter = match edge.letter().map(|letter| form.letters().name(letter)).map(|name| (name, stand_in(name))) {
            None => None,
            Some((name, None)) => Some(name),
            Some((_, Some(0))) => Some(if copies { IDENTITY } else { UNKNOWN }),
            Some((_, Some(_))) => continue,
        };
        let edge = match (edge.source(), edge.target()) {
            (Some(source), Some(target)) => {
                Edge::transition(source, letter.map(|it| builder.letters.intern(it)), target)
            }
            _ => *edge,
        };
        let output = written.iter().map(|&name| builder.outputs.intern(stand_in(name).map_or(name, |_| IDENTITY)));
        let weight = with_output(&form.weight(id), output);
        builder.add(edge, weight).expect("the form allowed this weight");
    }
    keep_alphabet(&mut builder, alphabet);
    builder.finish()
}

/// Keeps every letter of `alphabet` in the machine. The alphabet of AT&T text is the set of symbols on its arcs, so a
/// letter that the form no longer uses would be matched by the wildcards. Each of those letters therefore gets a loop
/// on an unreachable state.
fn keep_alphabet(builder: &mut ModelBuilder, alphabet: &[String]) {
    let named: FxHashSet<&str> = builder.letters.iter().chain(builder.outputs.iter()).collect();
    let lost = Vec::from_iter(alphabet.iter().filter(|letter| !named.contains(letter.as_str())));
    if lost.is_empty() || !named.iter().any(|name| is_wildcard(name)) {
        return;
    }
    let state: State = builder.states.intern("the rest of the alphabet");
    for letter in lost {
        let edge = Edge::transition(state, Some(builder.letters.intern(letter)), state);
        builder.add(edge, builder.measure().neutral()).expect("a machine with wildcards has no `ratio` weights");
    }
}
