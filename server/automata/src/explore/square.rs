//! The square of an automaton, explored in stages of growing size.
//!
//! A path or a cycle in a stage is one in the whole, so a witness near the start is found without the rest. Nothing
//! stored here depends on weights, so it serves again after an edit that changes only those.

use std::cell::OnceCell;

use super::pairs::{Explored, Extent, Pairs, PathPair};
use super::structure::Structure;
use crate::budget::{Budget, Limit};
use crate::method::Settled;
use crate::normal::NormalGraph;

/// The kind of witness that a search of the square looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sought {
    TwoRuns,
    TwoValues,
    Drift,
}

/// An explored part of a square.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub(crate) pairs: Explored<'a>,
    structure: &'a OnceCell<Structure>,
}

impl<'a> Stage<'a> {
    pub(crate) fn is_complete(&self) -> bool {
        self.pairs.is_complete()
    }

    pub(crate) fn has_structure(&self) -> bool {
        self.structure.get().is_some()
    }

    /// The stage's components and accepting pairs. They are worked out only when they are first needed, since that
    /// costs more than exploring the stage did.
    pub(crate) fn structure(&self, budget: &Budget) -> Result<&'a Structure, Limit> {
        if let Some(structure) = self.structure.get() {
            return Ok(structure);
        }
        Structure::of(self.pairs, budget).map(|structure| self.structure.get_or_init(|| structure))
    }
}

/// The product of a graph with itself, and the stages reached so far.
pub(crate) struct Square {
    pairs: Pairs,
    stages: Vec<(Extent, OnceCell<Structure>)>,
    /// Two accepting paths on one word, or that there are none, once that is known.
    pub(crate) ambiguity: Option<Settled<Option<PathPair>>>,
    /// Whether a bounded lookahead makes the automaton deterministic, once that is known: no two runs on one word meet,
    /// and none stay apart for more than some number of letters. Every cycle of the square then has the same loop on
    /// both sides and a neutral delay, so the automaton is twinned whatever its weights are.
    pub(crate) has_bounded_lookahead: Option<bool>,
    /// For each kind of [`Sought`] witness, whether the last search of this square found one. That only tells where to
    /// look first, and changes no answer.
    pub(super) was_refuted: [bool; 3],
}

impl Square {
    pub(crate) fn new(graph: &NormalGraph) -> Self {
        Self {
            pairs: Pairs::new([graph.clone(), graph.clone()]),
            stages: Vec::new(),
            ambiguity: None,
            has_bounded_lookahead: None,
            was_refuted: [false; 3],
        }
    }

    /// This square for use with `graph`, if that equals the graph that the square was made for.
    pub(crate) fn moved_to(mut self, graph: &NormalGraph) -> Option<Self> {
        self.pairs.move_to(graph).then_some(self)
    }

    pub(crate) fn is_of(&self, graph: &NormalGraph) -> bool {
        self.pairs.is_square_of(graph)
    }

    /// Roughly the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.pairs.bytes()
            + self.stages.iter().filter_map(|(_, structure)| Some(structure.get()?.bytes())).sum::<usize>()
    }

    /// The total work that the square may have done by the end of this turn. It grows fourfold with each.
    pub(crate) fn quota(turn: usize) -> u64 {
        // The first turn is enough for the automata that people type, so those get shortest witnesses.
        1 << (16 + 2 * turn.min(20))
    }

    /// The stage of this turn. Turns must be asked for in order, though any may be asked for again.
    pub(crate) fn stage(&mut self, turn: usize, budget: &Budget) -> Result<Stage<'_>, Limit> {
        if turn == self.stages.len() {
            self.stages.push((self.pairs.explore(Self::quota(turn), budget)?, OnceCell::new()));
        }
        let (extent, structure) = &self.stages[turn];
        Ok(Stage { pairs: self.pairs.within(*extent), structure })
    }

    /// The last stage, if it is the whole square and there are others before it.
    pub(crate) fn whole(&self) -> Option<Stage<'_>> {
        let (extent, structure) = self.stages.last().filter(|(extent, _)| extent.complete && self.stages.len() > 1)?;
        Some(Stage { pairs: self.pairs.within(*extent), structure })
    }
}
