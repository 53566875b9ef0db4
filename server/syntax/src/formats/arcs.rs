//! Flattens a model into the plain arcs that other tools' files can hold. The result has a single initial state, which
//! is state 0 and has no weight. An arc has at most one output symbol, and a final state has none.

use std::io;

use wfa_automata::{EdgeId, Letter, Model, Phrase, Rational, State};

use crate::dialect::flag::IDENTITY;

pub(super) struct Arc {
    pub(super) source: State,
    pub(super) target: State,
    /// The model's numbers for the input and the output; `None` for ε.
    pub(super) labels: [Option<u32>; 2],
}

/// Receives the arcs and final states from [`flatten`]. The first call is about state 0, and the later calls come in no
/// particular order.
pub(super) trait Sink {
    fn arc(&mut self, arc: Arc, cost: &Rational) -> io::Result<()>;
    fn accept(&mut self, state: State, cost: Rational) -> io::Result<()>;
}

/// Sends all arcs and final states of `model` to `sink`, and returns the number of states. Set `negates` if the model's
/// weights are scores: they are then negated, because `sink` takes costs.
pub(super) fn flatten(model: &Model, negates: bool, sink: &mut impl Sink) -> io::Result<State> {
    let count = model.states().len() as State;
    let Some(&opening) = model.initial_edges().first() else { return Ok(0) };
    let first = model.edge(opening).target().expect("an initial entry has a target");
    let identity = model.letters().find(IDENTITY).and_then(|letter| Some((letter, model.outputs().find(IDENTITY)?)));
    let mut walk =
        Walk { model, silence: &Phrase::default(), negates, identity, sink, start: first, spare: count, end: None };
    let (is_single, before) = (model.initial_edges().len() == 1, walk.parts(opening));
    // A single initial weight is moved onto the edges that leave the initial state. Unlike an added ε-arc, this keeps a
    // deterministic automaton deterministic.
    let is_entered = || model.edges().iter().any(|edge| edge.is_transition() && edge.target() == Some(first));
    if !(is_single && ((before.output.is_empty() && before.number.is_zero()) || !is_entered())) {
        walk.start = walk.spare_state();
    }
    if !is_single {
        for &id in model.initial_edges() {
            walk.chain(walk.start, None, model.edge(id).target(), walk.parts(id))?;
        }
    } else if model.edges_from(first).is_empty() {
        return Ok(0);
    } else {
        walk.state(walk.start, first, Some(before))?;
    }
    for state in 0..count {
        if state != walk.start {
            walk.state(state, state, None)?;
        }
    }
    Ok(walk.spare)
}

static FREE: Rational = Rational::ZERO;

/// An edge's weight, split into its output and its number. The number has not been negated.
#[derive(Clone, Copy)]
struct Parts<'a> {
    output: &'a Phrase,
    number: &'a Rational,
}

struct Walk<'a, S> {
    model: &'a Model,
    /// The empty phrase, which serves as the output of an edge that has no output.
    silence: &'a Phrase,
    negates: bool,
    /// The model's numbers for the [`IDENTITY`] wildcard as a letter and as an output. When an edge is split into a
    /// chain of arcs, the letter and the output must stay on the same arc.
    identity: Option<(Letter, u32)>,
    sink: &'a mut S,
    /// The initial state of the result. This state and state 0 swap numbers on their way to the sink.
    start: State,
    /// The first state number that is not yet in use.
    spare: State,
    /// The final state in which all the chains for final outputs end, once the first chain has created it.
    end: Option<State>,
}

impl<'a, S: Sink> Walk<'a, S> {
    #[inline(always)]
    fn parts(&self, id: EdgeId) -> Parts<'a> {
        Parts { output: self.model.output(id).unwrap_or(self.silence), number: self.model.number(id).unwrap_or(&FREE) }
    }

    /// Sends the edges that leave `state` to the sink as edges that leave `source`. The initial weight `before`, if
    /// given, is put in front of each edge's weight.
    fn state(&mut self, source: State, state: State, before: Option<Parts<'_>>) -> io::Result<()> {
        let mut least = None::<Rational>;
        for &id in self.model.edges_from(state) {
            let (output, number);
            let (edge, mut parts) = (self.model.edge(id), self.parts(id));
            if let Some(before) = before {
                output = before.output.symbols().chain(parts.output.symbols()).map(|(symbol, _)| symbol).collect();
                number = before.number + parts.number;
                parts = Parts { output: &output, number: &number };
            }
            if edge.is_transition() || !parts.output.is_empty() {
                self.chain(source, edge.letter(), edge.target(), parts)?;
            } else {
                let cost = if self.negates { -parts.number } else { parts.number.clone() };
                least = least.into_iter().chain([cost]).min();
            }
        }
        least.map_or(Ok(()), |cost| self.sink.accept(self.renumbered(source), cost))
    }

    /// Sends one edge to the sink as a chain of arcs, with an arc for each output symbol and at least one arc. If
    /// `target` is `None`, the edge is a final entry and the chain ends in the final state `self.end`.
    #[inline(always)]
    fn chain(
        &mut self,
        mut source: State,
        letter: Option<Letter>,
        target: Option<State>,
        Parts { output, number }: Parts<'_>,
    ) -> io::Result<()> {
        let negated = self.negates.then(|| -number);
        let cost = negated.as_ref().unwrap_or(number);
        let copy = self.identity.filter(|&(copying, _)| letter == Some(copying));
        let reads_at = copy.and_then(|(_, copy)| output.symbols().position(|(symbol, _)| symbol == copy)).unwrap_or(0);
        let (last, mut symbols) = (output.len().saturating_sub(1), output.symbols().map(|(symbol, _)| symbol));
        for index in 0..last + 1 {
            let next = target.or(self.end).filter(|_| index == last).unwrap_or_else(|| self.spare_state());
            let labels = [letter.filter(|_| index == reads_at), symbols.next()];
            let (from, to) = (self.renumbered(source), self.renumbered(next));
            self.sink.arc(Arc { source: from, target: to, labels }, if index == 0 { cost } else { &FREE })?;
            source = next;
        }
        if target.is_none() && self.end.replace(source).is_none() {
            self.sink.accept(self.renumbered(source), Rational::ZERO)?;
        }
        Ok(())
    }

    fn spare_state(&mut self) -> State {
        self.spare += 1;
        self.spare - 1
    }

    #[inline]
    fn renumbered(&self, state: State) -> State {
        match state {
            0 => self.start,
            _ if state == self.start => 0,
            _ => state,
        }
    }
}
