//! Traces a path of a derived automaton back to the lines of its parts.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use wfa_automata::{Budget, EdgeId, Operator};
use wfa_syntax::{ArcPlace, Notation, Span, Style, TermKind, notation};

use super::file::{Place, SourceFile};
use crate::verdicts::{Meaning, Provenance};

/// The most steps that tracing one path takes through the terms. A definition can use a part twice at every level, so
/// there can be exponentially many terms to visit.
const MOST_VISITS: usize = 2000;
/// The work limit for tracing one path. The work is linear in the path's length, except through a deterministic form.
const TRACING_WORK: u64 = 20_000_000;

/// A file's path, the index of an automaton in that file, and the edges of a path in that automaton.
type Key = (Arc<Path>, usize, Vec<EdgeId>);

/// A cache of the traced paths for one version of a text. The diagnostics are rebuilt whenever a verdict arrives, and
/// would otherwise trace the same paths again.
#[derive(Default)]
pub(crate) struct Traces(Mutex<FxHashMap<Key, Arc<Traced>>>);

impl Traces {
    /// Returns the trace of the path `edges` in the automaton at `index` of `file`, and computes it on first use.
    /// `meaning` is that automaton's meaning.
    pub(crate) fn of(&self, (file, index): (&SourceFile, usize), meaning: &Meaning, edges: &[EdgeId]) -> Arc<Traced> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let trace = || Arc::new(file.trace(index, meaning, edges, &Budget::unlimited().with_work_limit(TRACING_WORK)));
        known.entry((file.path.clone(), index, edges.into())).or_insert_with(trace).clone()
    }
}

/// A path of a derived automaton, expressed as places in the automaton's parts.
#[derive(Default)]
pub(crate) struct Traced {
    /// The path's stretches, from the leftmost part of the definition to the rightmost.
    pub(crate) stretches: Vec<Stretch>,
    /// The word that each composition passes from its first operand to its second, in the order in which the words are
    /// passed along.
    pub(crate) between: Vec<String>,
}

/// The places that a path goes through within one block, one pattern or one machine of another tool.
pub(crate) struct Stretch {
    pub(crate) part: String,
    pub(crate) steps: Vec<Step>,
}

pub(crate) struct Step {
    pub(crate) place: Place,
    pub(crate) arc: Option<ArcPlace>,
    /// The values with which a family's line applies.
    pub(crate) bindings: Option<String>,
}

/// A path in the automaton of one term.
struct Visit<'a> {
    file: &'a SourceFile,
    index: usize,
    /// The name by which the automaton was reached.
    name: &'a str,
    /// The index of the term in the automaton's definition, or `None` for the whole automaton.
    term: Option<usize>,
    meaning: &'a Meaning,
    edges: Vec<EdgeId>,
}

enum Task<'a> {
    Visit(Visit<'a>),
    Between(String),
}

impl SourceFile {
    /// Traces the path `edges` of the automaton at `index`. The trace is incomplete if `budget` runs out or
    /// `MOST_VISITS` is reached.
    pub(crate) fn trace(&self, index: usize, meaning: &Meaning, edges: &[EdgeId], budget: &Budget) -> Traced {
        let root =
            Visit { file: self, index, name: &self.automaton(index).name, term: None, meaning, edges: edges.into() };
        let (mut traced, mut pending) = (Traced::default(), vec![Task::Visit(root)]);
        for _ in 0..MOST_VISITS {
            match pending.pop() {
                Some(Task::Visit(visit)) => pending.extend(visit.follow(&mut traced, budget).into_iter().rev()),
                Some(Task::Between(word)) => traced.between.push(word),
                None => break,
            }
        }
        traced
    }
}

impl<'a> Visit<'a> {
    fn follow(self, traced: &mut Traced, budget: &Budget) -> Vec<Task<'a>> {
        let (automaton, meaning) = (self.file.automaton(self.index), self.meaning);
        let Some((definition, resolved)) = automaton.definition().zip(self.file.links.resolved.get(&self.index)) else {
            traced.stretches.push(self.stretch(|id| automaton.map.edge(meaning.written_edge(id))));
            return Vec::new();
        };
        let term = self.term.unwrap_or(definition.terms.len() - 1);
        match (&definition.terms[term].kind, &resolved.terms[term].referent, &meaning.provenance) {
            (TermKind::Name(name), Some(referent), _) => {
                let file = referent.file.as_deref().unwrap_or(self.file);
                vec![Task::Visit(Visit { file, index: referent.index, name: &name.text, term: None, ..self })]
            }
            (TermKind::Pattern(_, places), _, Provenance::Pattern(pieces)) => {
                traced.stretches.push(self.stretch(|id| places[pieces[id as usize]]));
                Vec::new()
            }
            (TermKind::Operation(operator, terms), _, Provenance::Operation(derived, parts)) => {
                let studies = Vec::from_iter(parts.iter().map(|part| &part.study));
                let paths = derived.trace(&self.edges, &studies, budget).unwrap_or_default();
                let between = paths.first().filter(|_| *operator == Operator::Compose);
                let between = between.map(|path| written(&parts[0], path, resolved.terms[terms[0]].style));
                let taken = terms.iter().zip(parts).zip(paths).filter(|(_, edges)| !edges.is_empty());
                let visits = taken.map(|((&term, meaning), edges)| Visit { term: Some(term), meaning, edges, ..self });
                let mut tasks = Vec::from_iter(visits.map(Task::Visit));
                between.into_iter().for_each(|word| tasks.insert(tasks.len().min(1), Task::Between(word)));
                tasks
            }
            _ => Vec::new(),
        }
    }

    /// Collects the places of this visit's edges, where `span` locates an edge in the text. Initial and final edges
    /// with the neutral weight are left out: they tell the user nothing, and another tool's file may have no line for
    /// them.
    fn stretch(&self, span: impl Fn(EdgeId) -> Span) -> Stretch {
        let model = self.meaning.model();
        let tells = |&&id: &&EdgeId| model.edge(id).is_transition() || model.weight(id) != model.measure().neutral();
        let mut steps = Vec::<Step>::new();
        for &id in self.edges.iter().filter(tells) {
            let (span, bindings) = (span(id), self.meaning.bindings(id));
            if steps.len() == crate::wording::MOST_PLACES {
                break;
            } else if steps.last().is_none_or(|last| (last.place.span, &last.bindings) != (span, &bindings)) {
                steps.push(Step { place: self.file.place(span), arc: self.file.document.arc_at(span), bindings });
            }
        }
        Stretch { part: notation::name(self.name).into(), steps }
    }
}

/// Formats the output of `path`. An acceptor's output is taken to be the word that it reads.
fn written(meaning: &Meaning, path: &[EdgeId], style: Style) -> String {
    let (model, notation) = (meaning.model(), Notation::new(meaning.model(), style));
    let total = path.iter().fold(model.measure().neutral(), |total, &id| total.followed_by(&model.weight(id)));
    let read = || notation.word(&model.word_of(&path.to_vec().into()));
    total.output().map_or_else(read, |output| notation.output(output))
}
