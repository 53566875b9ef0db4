//! Builds the states and edges of a pattern's automaton. Some nodes of the pattern's `Follow` graph become states, and
//! the paths from those nodes become edges. There are three choices of nodes:
//!
//! | [`Form`] | States | Size |
//! |---|---|---|
//! | `Positions` | The end of each position | Up to quadratic |
//! | `Merged` | Positions with the same continuation share a state | Linear for `(a \| b \| …)*` |
//! | `Hubs` | Also the nodes that many paths pass through, entered by ε-transitions | Linear |
//!
//! All three forms have the same runs. The first form that is small enough is used, because the earlier forms are
//! easier to relate to the pattern's text.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use wfa_automata::{Budget, Edge, Letter, Limit, Model, ModelBuilder, State, Weight};

use super::Pattern;
use super::follow::{Follow, START, Target};

/// A form is small enough if it has at most `SMALL.0` edges, plus `SMALL.1` edges for each piece of the pattern.
const SMALL: (usize, usize) = (1 << 16, 16);

/// A node becomes a hub if its links would otherwise be copied into more states than this. The beginning of a part is
/// allowed more copies than the end of a part, so that few hubs lie ahead of any letter. That keeps the automaton small
/// after ε-removal, and the analyses run on that ε-free form.
const MOST_COPIES_OF_END: usize = 4;
const MOST_COPIES_OF_BEGINNING: usize = 128;

/// The approximate memory that an edge takes, including its weight and the index of its piece.
const BYTES_PER_EDGE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Positions,
    Merged,
    Hubs,
}

/// The plan for one `Form`: which nodes of the follow graph become states, and how many edges result.
pub(super) struct Layout {
    /// For each position, the node that reading its letter enters. That node is the position's own end, unless the
    /// position is merged.
    entered: Vec<usize>,
    is_hub: Vec<bool>,
    /// For each node, the number of edges that would leave the node if it were a state.
    sizes: Vec<usize>,
    edges: usize,
}

impl Layout {
    pub(super) fn suiting(pattern: &Pattern, follow: &Follow) -> Self {
        let mut best = Self::of(Form::Positions, pattern, follow);
        let compact = [Form::Merged].into_iter().chain(pattern.measure.allows_epsilon().then_some(Form::Hubs));
        for form in compact {
            if best.edges > SMALL.0 + SMALL.1 * pattern.pieces.len() {
                best = std::cmp::min_by_key(best, Self::of(form, pattern, follow), |layout| layout.edges);
            }
        }
        best
    }

    pub(super) fn of(form: Form, pattern: &Pattern, follow: &Follow) -> Self {
        // Merging moves the weight of the link after a position onto the position's letter. Under a measure in which
        // steps count, such as one with a discount or a cost, only a neutral weight may be moved.
        let can_move = |weight: &Weight| pattern.measure.allows_epsilon() || *weight == pattern.measure.neutral();
        let entered = Vec::from_iter(follow.positions.iter().map(|position| match &follow.links[position.after][..] {
            [(Target::Node(next), weight)]
                if form != Form::Positions && position.letter.is_some() && can_move(weight) =>
            {
                *next
            }
            _ => position.after,
        }));
        let nodes = follow.links.len();
        let (mut is_state, mut is_hub, mut copies) = (vec![false; nodes], vec![false; nodes], vec![0_usize; nodes]);
        entered.iter().chain(&[START]).for_each(|&node| is_state[node] = true);
        for (node, links) in follow.links.iter().enumerate() {
            let most = if follow.is_beginning(node) { MOST_COPIES_OF_BEGINNING } else { MOST_COPIES_OF_END };
            is_hub[node] = form == Form::Hubs && copies[node] > most;
            let own = if is_hub[node] { 1 } else { copies[node].saturating_add(is_state[node].into()) };
            for (target, _) in links {
                if let Target::Node(next) = *target {
                    copies[next] = copies[next].saturating_add(own);
                }
            }
        }
        let (mut sizes, mut edges) = (vec![0; nodes], 1_usize);
        for (node, links) in follow.links.iter().enumerate().rev() {
            let size = |(target, _): &(Target, Weight)| match *target {
                Target::Node(next) if !is_hub[next] => sizes[next],
                _ => 1,
            };
            sizes[node] = links.iter().map(size).fold(0, usize::saturating_add);
            edges = edges.saturating_add(if is_state[node] || is_hub[node] { sizes[node] } else { 0 });
        }
        Self { entered, is_hub, sizes, edges }
    }

    /// Builds the automaton, and returns it with the index of the piece that each edge stands for.
    pub(super) fn build(
        &self,
        pattern: &Pattern,
        follow: &Follow,
        budget: &Budget,
    ) -> Result<(Model, Vec<usize>), Limit> {
        let mut builder = ModelBuilder::new(pattern.measure.clone()).expect("the measure is checked");
        (builder.letters, builder.outputs) = (pattern.letters.clone(), pattern.outputs.clone());
        let (states, pieces, namesakes) = Default::default();
        let state_of = vec![None; follow.links.len()];
        let mut writer =
            Writer { pattern, follow, layout: self, budget, builder, states, state_of, pieces, namesakes, planned: 0 };
        writer.plan(self.edges)?;
        writer.builder.reserve(self.edges);
        let whole = pattern.pieces.len();
        let start = writer.state(START, "start", whole);
        writer.add(Edge::initial(start), pattern.measure.neutral(), whole);
        for (position, &node) in follow.positions.iter().zip(&self.entered) {
            writer.state(
                node,
                letter_name(pattern, position.letter),
                if node == position.after { position.piece } else { whole },
            );
        }
        let mut next = 0;
        while next < writer.states.len() {
            writer.write_edges(next as State)?;
            next += 1;
        }
        Ok((writer.builder.finish(), writer.pieces))
    }
}

fn letter_name(pattern: &Pattern, letter: Option<Letter>) -> &str {
    letter.map_or("wrote", |letter| pattern.letters.name(letter))
}

struct Writer<'a> {
    pattern: &'a Pattern,
    follow: &'a Follow,
    layout: &'a Layout,
    budget: &'a Budget,
    builder: ModelBuilder,
    /// For each state, its node and a piece. The state's edges stand for that piece, unless they enter a position.
    states: Vec<(usize, usize)>,
    /// For each node, its state, if the node has been given a state.
    state_of: Vec<Option<State>>,
    /// For each edge that has been added, the index of the piece that the edge stands for.
    pieces: Vec<usize>,
    /// For each stem of a state name, such as the letter `a`, the last number used in a name such as `a_2`.
    namesakes: FxHashMap<&'a str, usize>,
    /// The number of edges that are planned so far, including the edges that have been added.
    planned: usize,
}

impl<'a> Writer<'a> {
    /// Plans `more` further edges. Fails with a limit if they would not fit in memory, before any of them is made.
    fn plan(&mut self, more: usize) -> Result<(), Limit> {
        self.planned = self.planned.saturating_add(more);
        if self.planned >= u32::MAX as usize {
            return Err(Limit::Memory);
        }
        self.budget.ensure_room((self.planned - self.pieces.len()).saturating_mul(BYTES_PER_EDGE))
    }

    /// The state of `node`, which is created on first use and named after `stem`. For example, the states after the
    /// letter `a` are called `a`, `a_2`, `a_3` and so on.
    fn state(&mut self, node: usize, stem: &'a str, piece: usize) -> State {
        *self.state_of[node].get_or_insert_with(|| {
            let (mut name, namesakes) = (stem.to_owned(), self.namesakes.entry(stem).or_insert(1));
            while self.builder.states.find(&name).is_some() {
                *namesakes += 1;
                name = format!("{stem}_{namesakes}");
            }
            self.states.push((node, piece));
            self.builder.states.push_new(&name)
        })
    }

    fn add(&mut self, edge: Edge, weight: Weight, piece: usize) {
        self.builder.add(edge, weight).expect("the reader allowed these weights");
        self.pieces.push(piece);
    }

    /// Adds an edge for each path from the node of `source` to a position, a hub or the end of the match.
    fn write_edges(&mut self, source: State) -> Result<(), Limit> {
        let (Self { pattern, follow, layout, budget, .. }, (node, piece)) = (&*self, self.states[source as usize]);
        let (pattern, follow, layout, budget) = (*pattern, *follow, *layout, *budget);
        let mut pending = Vec::from_iter(follow.links[node].iter().rev().cloned());
        // A position that `enter` left out of a merge reaches the shared state by an ε-transition, if the measure
        // allows ε-transitions. That saves copying the shared state's edges.
        let prefers_epsilon = pattern.measure.allows_epsilon() && self.is_left_out(source);
        let mut merged_edges = FxHashMap::default();
        while let Some((target, weight)) = pending.pop() {
            budget.spend(1)?;
            match target {
                Target::Accept => self.add(Edge::accepting(source), weight, piece),
                Target::Node(next) if layout.is_hub[next] || prefers_epsilon => {
                    let hub = self.state(next, "via", pattern.pieces.len());
                    self.add(Edge::transition(source, None, hub), weight, piece);
                }
                Target::Node(next) => {
                    for (target, added) in follow.links[next].iter().rev() {
                        pending.push((*target, pattern.product(&weight, added, budget)?));
                    }
                }
                Target::Position(position) => self.enter(source, position, weight, &mut merged_edges)?,
            }
        }
        Ok(())
    }

    /// Whether `state` is the end of a position that the layout merges, but that `enter` gave a state of its own.
    fn is_left_out(&self, state: State) -> bool {
        let node = self.states[state as usize].0;
        let position = self.follow.positions.binary_search_by_key(&node, |position| position.after);
        position.is_ok_and(|position| self.layout.entered[position] != node)
    }

    /// Adds the transition from `source` into the position with index `place`. A model counts equal edges once, so two
    /// merged positions that make the same edge, as in `(a | a | …)*`, would lose a run. If `merged_edges` shows that
    /// another position has made the edge already, this position therefore gets a state of its own after all.
    fn enter(
        &mut self,
        source: State,
        place: usize,
        weight: Weight,
        merged_edges: &mut FxHashMap<(Edge, Weight), usize>,
    ) -> Result<(), Limit> {
        let (position, entered) = (&self.follow.positions[place], self.layout.entered[place]);
        if entered != position.after {
            let shared = self.state_of[entered].expect("each entered node has a state");
            let edge = Edge::transition(source, position.letter, shared);
            let moved = self.pattern.product(&weight, &self.follow.links[position.after][0].1, self.budget)?;
            match merged_edges.entry((edge, moved.clone())) {
                Entry::Occupied(maker) if *maker.get() == place => return Ok(()),
                Entry::Occupied(_) => {}
                Entry::Vacant(free) => {
                    free.insert(place);
                    self.add(edge, moved, position.piece);
                    return Ok(());
                }
            }
            if self.state_of[position.after].is_none() {
                self.plan(if self.pattern.measure.allows_epsilon() { 1 } else { self.layout.sizes[position.after] })?;
            }
        }
        let own = self.state(position.after, letter_name(self.pattern, position.letter), position.piece);
        self.add(Edge::transition(source, position.letter, own), weight, position.piece);
        Ok(())
    }
}
