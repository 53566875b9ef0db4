//! Initial entries, transitions and final entries, under one name.

use crate::graph::{Folded, Letter};

/// A state's number in [`Model::states`](crate::Model::states).
pub type State = u32;
/// An edge's number: edges are numbered from 0 in the order in which they were added.
pub type EdgeId = u32;

/// The letters that an automaton reads.
pub type Word = Folded<Letter>;

/// The edges of a run. An accepting run starts with an initial edge and ends with a final one.
pub type Run = Folded<EdgeId>;

const NONE: u32 = u32::MAX;

/// A transition, an initial entry (which has no source) or a final entry (which has no target).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    source: u32,
    letter: u32,
    target: u32,
}

impl Edge {
    /// A run may start in `state`.
    pub fn initial(state: State) -> Self {
        Self { source: NONE, letter: NONE, target: state }
    }

    /// A transition; without a letter, an ε-transition.
    pub fn transition(source: State, letter: Option<Letter>, target: State) -> Self {
        Self { source, letter: letter.unwrap_or(NONE), target }
    }

    /// A run may end in `state`.
    pub fn accepting(state: State) -> Self {
        Self { source: state, letter: NONE, target: NONE }
    }

    /// Where the edge starts; `None` for an initial entry.
    #[inline]
    pub fn source(self) -> Option<State> {
        (self.source != NONE).then_some(self.source)
    }

    /// Where the edge ends; `None` for a final entry.
    #[inline]
    pub fn target(self) -> Option<State> {
        (self.target != NONE).then_some(self.target)
    }

    /// What the edge reads; `None` for entries and ε-transitions.
    #[inline]
    pub fn letter(self) -> Option<Letter> {
        (self.letter != NONE).then_some(self.letter)
    }

    /// Whether the edge joins two states.
    #[inline]
    pub fn is_transition(self) -> bool {
        self.source != NONE && self.target != NONE
    }

    /// Whether this is a transition that reads no letter.
    #[inline]
    pub fn is_epsilon(self) -> bool {
        self.is_transition() && self.letter == NONE
    }

    /// An edge of the same kind, with its states and its letter under new numbers.
    pub(crate) fn renumbered(self, state: impl Fn(State) -> State, letter: impl FnOnce(Letter) -> Letter) -> Self {
        let [source, target] = [self.source(), self.target()].map(|end| end.map_or(NONE, &state));
        Self { source, letter: self.letter().map_or(NONE, letter), target }
    }

    /// This transition, reading `letter` instead.
    pub(crate) fn reading(self, letter: Letter) -> Self {
        Self { letter, ..self }
    }

    /// The order among one state's edges: by letter, then ε-transitions, then final entries.
    #[inline]
    pub(crate) fn sort_key(self) -> u64 {
        u64::from(self.letter) << 32 | u64::from(self.target)
    }
}
