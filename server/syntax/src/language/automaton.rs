//! An automaton together with the places of its parts in a text. The readers of all formats return these types.

use std::sync::Arc;

use wfa_automata::{EdgeId, Measure, Model, State};

use super::definition::Definition;
use super::family::Family;
use super::family::letters::covers;
use crate::dialect::Dialect;
use crate::dialect::expansion::Unexpanded;
use crate::text::span::Span;

/// One automaton of a file, in any format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The automaton's name, which is empty if a faulty header gives no name.
    pub name: String,
    /// Where the name is written, or the span of the header if no name is written.
    pub name_span: Span,
    /// The line that opens the automaton. In another tool's format, this is its first line or its key in an archive.
    pub header: Span,
    /// The span from the start of the header to the end of the closing brace, or of the last statement if there is no
    /// closing brace.
    pub block: Span,
    /// The automaton's measure, which may be known even if the automaton has errors.
    pub measure: Option<Measure>,
    /// The states and edges as written, or `None` if the automaton has errors or has a
    /// [`definition`](Self::definition) or a [`family`](Self::family). The model is the automaton's meaning, unless the automaton is
    /// [`unexpanded`](Self::unexpanded).
    pub model: Option<Arc<Model>>,
    /// Where the model's edges and states are written. The map has no spans if there is no model.
    pub map: SourceMap,
    /// What the automaton declares besides its edges.
    pub declarations: Arc<Declarations>,
}

/// What an automaton declares besides its edges. Every letter named here is among the letters of the automaton's model.
/// For a family, that holds after [`over`](Self::over).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Declarations {
    /// Whether the text says how the values of runs combine, as `combine min` does.
    pub combine: bool,
    /// The letters declared by `alphabet`, which are then the only letters allowed. If empty, any letter is allowed.
    pub alphabet: Vec<String>,
    /// The letters declared by `inputs`, which the environment chooses.
    pub inputs: Vec<String>,
    /// The letters declared by `outputs`, which the controller chooses.
    pub outputs: Vec<String>,
}

/// Where a model's edges and states are written. A map is cheap to clone, and to shift to another offset in the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    offset: u32,
    edges: Arc<Vec<Span>>,
    states: Arc<Vec<Span>>,
    pub(crate) dialect: Option<Arc<Dialect>>,
    pub(crate) definition: Option<Arc<Definition>>,
    pub(crate) family: Option<(Arc<Family>, Arc<FamilyPlaces>)>,
}

/// Where the parts of a family's rules are written.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct FamilyPlaces {
    pub(crate) expressions: Vec<Span>,
    /// For each rule, its weight, if that is a plain numeral which no other rule shares.
    pub(crate) numerals: Vec<Option<Span>>,
}

impl Declarations {
    /// The declarations with each entry such as `ask(…)` replaced by the letters of `model` that it covers. A family
    /// has such an entry where a bare `ask` is declared, since its letters are known only once it is built.
    #[must_use]
    pub fn over(&self, model: &Model) -> Self {
        let spelt = |declared: &Vec<String>| {
            let (mut letters, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
            for entry in declared {
                match entry.ends_with(super::family::letters::ANY_ARGUMENTS) && model.letters().find(entry).is_none() {
                    true => letters.extend(model.letters().iter().filter(|it| covers(entry, it))),
                    false => letters.push(entry),
                }
            }
            letters.into_iter().filter(|&letter| seen.insert(letter)).map(String::from).collect()
        };
        Self {
            combine: self.combine,
            alphabet: spelt(&self.alphabet),
            inputs: spelt(&self.inputs),
            outputs: spelt(&self.outputs),
        }
    }
}

impl SourceMap {
    /// Creates a map from the span of each edge and the span of each state, both in the order of their numbers.
    pub fn new(edges: Vec<Span>, states: Vec<Span>) -> Self {
        Self { edges: Arc::new(edges), states: Arc::new(states), ..Self::default() }
    }

    /// Where the expression that a [`Fault`](crate::Fault) of a family blames is written.
    pub fn expression(&self, place: u32) -> Option<Span> {
        Some(self.family.as_ref()?.1.expressions.get(place as usize)?.shifted(self.offset))
    }

    /// Where the weight of a family's edge `id` is written, if it is a plain numeral that belongs to that edge alone.
    pub fn numeral(&self, id: EdgeId) -> Option<Span> {
        Some(self.family.as_ref()?.1.numerals[id as usize]?.shifted(self.offset))
    }

    /// Where an edge is written. In a `.wfa` file that is the whole statement if it has one edge, and otherwise the
    /// edge's letter or state with the weight that directly follows it. Panics if there is no such edge.
    pub fn edge(&self, id: EdgeId) -> Span {
        self.edges[id as usize].shifted(self.offset)
    }

    /// Where a state is first named. Panics if there is no such state.
    pub fn state(&self, state: State) -> Span {
        self.states[state as usize].shifted(self.offset)
    }

    /// The edges whose spans overlap or touch `span`. This relies on the edges being numbered in the order of the text.
    pub fn edges_in(&self, span: Span) -> std::ops::Range<EdgeId> {
        let first = self.edges.partition_point(|edge| edge.end + self.offset < span.start);
        let last = self.edges.partition_point(|edge| edge.start + self.offset <= span.end);
        first as EdgeId..last.max(first) as EdgeId
    }
}

impl Automaton {
    /// The dialect in which the automaton was read, if it comes from AT&T text or a binary OpenFst file.
    pub fn dialect(&self) -> Option<&Arc<Dialect>> {
        self.map.dialect.as_ref()
    }

    /// The expression after `=`, if the automaton is defined from parts rather than by a block, and its line has no
    /// errors.
    pub fn definition(&self) -> Option<&Definition> {
        self.map.definition.as_deref()
    }

    /// The rules of a block whose lines have arguments, clauses or constants, and no errors. Its `map` then has an edge
    /// for each rule, and a state for each name that arguments follow.
    pub fn family(&self) -> Option<&Arc<Family>> {
        self.map.family.as_ref().map(|(family, _)| family)
    }

    /// The names of the states in the `map`, if the automaton is a block without errors. A family's have no arguments.
    pub fn written_states(&self) -> Option<&wfa_automata::Names> {
        self.model.as_ref().map(|model| model.states()).or(self.family().map(|family| family.heads()))
    }

    /// What is needed to expand the automaton's flags or wildcards into its meaning. Returns `None` if it has neither.
    pub fn unexpanded(&self) -> Option<Unexpanded> {
        Unexpanded::of(self.model.as_ref()?, self.dialect()?)
    }

    /// Makes `key`, the machine's key in an archive, the automaton's `header` and `name_span`. The `block` still covers
    /// only the machine's own lines.
    pub(crate) fn open_with(&mut self, key: Option<Span>) {
        if let Some(key) = key {
            (self.header, self.name_span) = (key, key);
        }
    }

    pub(crate) fn shifted(mut self, offset: u32) -> Self {
        for span in [&mut self.name_span, &mut self.header, &mut self.block] {
            *span = span.shifted(offset);
        }
        self.map.offset += offset;
        self.map.definition.iter_mut().for_each(|definition| Arc::make_mut(definition).shift(offset));
        self
    }
}
