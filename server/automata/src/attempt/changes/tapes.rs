//! A transducer, arranged so that its arcs are found by their labels on both tapes.

use std::ops::Range;

use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, EPSILON, Graph, Id, Letter, Node, StepId, Table};
use crate::normal::Valued;
use crate::weight::Rational;

/// In place of the first output symbol of an arc that writes nothing.
pub(super) const SILENT: u32 = u32::MAX;

/// A set of labels, or a superset: labels that share a bit are not told apart.
pub(super) type Labels = u128;

/// The member of a set of [`Labels`] which says that the tape may end.
const ENDED: Labels = 1 << 127;

#[inline]
pub(super) fn only(label: u32) -> Labels {
    1 << (label % 127)
}

pub(super) struct Arc {
    pub(super) letter: Letter,
    /// The first symbol of the output, or [`SILENT`].
    pub(super) first: u32,
    output: Range<u32>,
    /// The weight, with its sign such that more is better.
    pub(super) gain: Rational,
    pub(super) target: Node,
}

/// What can follow a node.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Outlook {
    /// The labels that can come next on the input and on the output tape.
    pub(super) next: [Labels; 2],
    /// The same, if the first arc is one that reads a letter.
    pub(super) on_reading: [Labels; 2],
}

pub(super) struct Tapes<'a> {
    graph: &'a Graph,
    /// The graph's steps. Those of one node and letter are in the order of their first output symbols.
    arcs: Vec<Arc>,
    symbols: Vec<u32>,
    pub(super) outlooks: Table<Node, Outlook>,
}

impl<'a> Tapes<'a> {
    pub(super) fn of(valued: &'a Valued, gains: Table<StepId, Rational>, budget: &Budget) -> Result<Self, Limit> {
        let graph = valued.graph();
        budget.ensure_room(graph.steps().len() * size_of::<Arc>() + graph.node_count() * size_of::<Outlook>())?;
        let (mut arcs, mut symbols) = (Vec::with_capacity(graph.steps().len()), Vec::new());
        for node in graph.nodes() {
            for id in graph.leaving(node) {
                let (step, start) = (graph.step(id), symbols.len());
                symbols.extend(valued.output(id).symbols().map(|(symbol, _)| symbol));
                budget.spend(1 + (symbols.len() - start) as u64)?;
                let output = start as u32..u32::try_from(symbols.len()).map_err(|_| Limit::Memory)?;
                let first = symbols.get(start).copied().unwrap_or(SILENT);
                arcs.push(Arc { letter: step.letter, first, output, gain: gains[id].clone(), target: step.target });
            }
            arcs[graph.leaving(node).indices()].sort_by_key(|arc| (arc.letter, arc.first));
        }
        let outlooks = Table::filled(Outlook::default(), graph.node_count());
        let mut tapes = Self { graph, arcs, symbols, outlooks };
        tapes.look_ahead(budget)?;
        Ok(tapes)
    }

    /// Passes the next labels backwards over the arcs that have ε on a tape, until no set grows.
    fn look_ahead(&mut self, budget: &Budget) -> Result<(), Limit> {
        let (graph, entering) = (self.graph, self.graph.entering());
        self.outlooks[END].next = [ENDED; 2];
        let mut pending = std::collections::VecDeque::from_iter(graph.nodes().rev().filter(|&node| node != END));
        let mut is_pending = Table::filled(true, graph.node_count());
        while let Some(node) = pending.pop_front() {
            budget.spend(1 + graph.leaving(node).len() as u64)?;
            is_pending[node] = false;
            let mut outlook = Outlook::default();
            for arc in self.leaving(node) {
                for (tape, labels) in self.next_through(arc).into_iter().enumerate() {
                    outlook.next[tape] |= labels;
                    outlook.on_reading[tape] |= if arc.letter == EPSILON { 0 } else { labels };
                }
            }
            if std::mem::replace(&mut self.outlooks[node], outlook).next != outlook.next {
                budget.spend(entering.get(node).len() as u64)?;
                let sources = entering.get(node).iter().map(|&step| graph.step(step).source);
                pending.extend(sources.filter(|&source| !std::mem::replace(&mut is_pending[source], true)));
            }
        }
        Ok(())
    }

    /// The labels that can come next on each tape, if `arc` is the next arc.
    #[inline]
    pub(super) fn next_through(&self, arc: &Arc) -> [Labels; 2] {
        let later = &self.outlooks[arc.target].next;
        [
            if arc.letter == EPSILON { later[0] } else { only(arc.letter) },
            if arc.first == SILENT { later[1] } else { only(arc.first) },
        ]
    }

    pub(super) fn size(&self) -> usize {
        self.arcs.len()
    }

    pub(super) fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    #[inline]
    pub(super) fn leaving(&self, node: Node) -> &[Arc] {
        &self.arcs[self.graph.leaving(node).indices()]
    }

    /// The numbers of the arcs of [`leaving`](Self::leaving).
    pub(super) fn numbers(&self, node: Node) -> impl Iterator<Item = StepId> + use<> {
        self.graph.leaving(node)
    }

    pub(super) fn arc(&self, number: StepId) -> &Arc {
        &self.arcs[number.index()]
    }

    #[inline]
    pub(super) fn reading(&self, node: Node, letter: Letter) -> &[Arc] {
        let arcs = self.leaving(node);
        let rest = &arcs[arcs.partition_point(|arc| arc.letter < letter)..];
        &rest[..rest.partition_point(|arc| arc.letter == letter)]
    }

    #[inline]
    pub(super) fn output(&self, arc: &Arc) -> &[u32] {
        &self.symbols[arc.output.start as usize..arc.output.end as usize]
    }
}
