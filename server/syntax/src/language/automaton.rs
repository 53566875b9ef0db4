//! An automaton and its places in a text, as every reader returns them.

use std::sync::Arc;

use wfa_automata::{EdgeId, Measure, Model, State};

use super::definition::Definition;
use crate::dialect::Dialect;
use crate::dialect::expansion::Unexpanded;
use crate::text::span::Span;

/// One automaton of a file, in any format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// Its name; empty if a faulty header has none.
    pub name: String,
    /// Where the name is written, or the header if it is not.
    pub name_span: Span,
    /// The line that opens it; in another tool's format, its first line.
    pub header: Span,
    /// From the start of the header to the end of the closing brace, or of the last statement.
    pub block: Span,
    /// Its measure, which may be known in spite of errors.
    pub measure: Option<Measure>,
    /// Its edges; `None` if it has errors, or a [`definition`](Self::definition). That is what it means, unless it is
    /// [`unexpanded`](Self::unexpanded).
    pub model: Option<Arc<Model>>,
    /// Where the model's parts are written. Empty without a model.
    pub map: SourceMap,
    /// What it declares beside its edges.
    pub declarations: Arc<Declarations>,
}

/// What an automaton declares beside its edges. Every letter named here is among its model's letters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Declarations {
    /// Whether the text says how runs combine.
    pub combine: bool,
    /// The only letters allowed; empty if any is.
    pub alphabet: Vec<String>,
    /// The environment's letters.
    pub inputs: Vec<String>,
    /// The controller's letters.
    pub outputs: Vec<String>,
}

/// Where a model's edges and states are written. Cheap to clone and to move within a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    offset: u32,
    edges: Arc<Vec<Span>>,
    states: Arc<Vec<Span>>,
    pub(crate) dialect: Option<Arc<Dialect>>,
    pub(crate) definition: Option<Arc<Definition>>,
}

impl SourceMap {
    /// From one span for each edge and one for each state, in the order of their numbers.
    pub fn new(edges: Vec<Span>, states: Vec<Span>) -> Self {
        Self { offset: 0, edges: Arc::new(edges), states: Arc::new(states), dialect: None, definition: None }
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

    /// The edges that are written within `span` or meet it, given that edges are numbered in the order of the text.
    pub fn edges_in(&self, span: Span) -> std::ops::Range<EdgeId> {
        let first = self.edges.partition_point(|edge| edge.end + self.offset < span.start);
        let last = self.edges.partition_point(|edge| edge.start + self.offset <= span.end);
        first as EdgeId..last.max(first) as EdgeId
    }
}

impl Automaton {
    /// How it was read, if from AT&T text or a binary OpenFst file.
    pub fn dialect(&self) -> Option<&Arc<Dialect>> {
        self.map.dialect.as_ref()
    }

    /// What it is built from, if it is no block and its line has no errors.
    pub fn definition(&self) -> Option<&Definition> {
        self.map.definition.as_deref()
    }

    /// The way to its meaning, if it has flags or wildcards.
    pub fn unexpanded(&self) -> Option<Unexpanded> {
        Unexpanded::of(self.model.as_ref()?, self.dialect()?)
    }

    /// Makes a machine's key in an archive its header. The block stays the machine's own lines.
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
