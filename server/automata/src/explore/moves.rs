//! The steps that leave a subset's members, in the order in which the construction follows them.

use crate::graph::{Digraph, Graph, Id, Letter, Node, Step, StepId};

/// Up to so many moves are sorted at once. More are first dealt out by their letters.
const FEW: usize = 8;

/// A member's step.
#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    pub(super) letter: Letter,
    pub(super) target: Node,
    pub(super) step: StepId,
    /// The member's place in the store.
    pub(super) member: u32,
}

/// Room for the moves of one subset after another.
#[derive(Default)]
pub(super) struct Moves {
    found: Vec<Move>,
    dealt: Vec<Move>,
    /// A count, and then a place in `dealt`, for each pile. All are 0 between two subsets. Each letter has a pile, but
    /// the markers share the last one with any letters that are numbered as sparsely.
    piles: Vec<u32>,
    used: Vec<u32>,
}

impl Moves {
    pub(super) fn new(graph: &Graph) -> Self {
        Self { piles: vec![0; graph.steps().len() + 1], ..Self::default() }
    }

    /// The moves of some `nodes`, of which the first is member number `first`: by letter, then target, then step.
    #[inline]
    pub(super) fn of(&mut self, graph: &Graph, nodes: &[Node], first: usize) -> &[Move] {
        self.found.clear();
        for (member, &node) in (first as u32..).zip(nodes) {
            for step in graph.leaving(node) {
                let Step { letter, target, .. } = graph.step(step);
                self.found.push(Move { letter, target, step, member });
            }
        }
        if nodes.len() > 1 && self.found.len() > FEW {
            return self.deal();
        }
        sort(&mut self.found);
        &self.found
    }

    /// A counting sort. It is stable, which mostly leaves each pile in order already.
    fn deal(&mut self) -> &[Move] {
        let Self { found, dealt, piles, used } = self;
        let last = piles.len() as u32 - 1;
        for pile in found.iter().map(|by| by.letter.min(last)) {
            if piles[pile as usize] == 0 {
                used.push(pile);
            }
            piles[pile as usize] += 1;
        }
        used.sort_unstable();
        used.iter().fold(0, |start, &pile| start + std::mem::replace(&mut piles[pile as usize], start));
        dealt.resize(found.len(), Move::default());
        for &by in &*found {
            let place = &mut piles[by.letter.min(last) as usize];
            dealt[*place as usize] = by;
            *place += 1;
        }
        let mut start = 0;
        for pile in used.drain(..) {
            let end = std::mem::take(&mut piles[pile as usize]) as usize;
            sort(&mut dealt[start..end]);
            start = end;
        }
        dealt
    }
}

#[inline]
fn sort(moves: &mut [Move]) {
    let key = |by: &Move| (u64::from(by.letter) << 32 | by.target.index() as u64, by.step);
    if !moves.is_sorted_by_key(key) {
        moves.sort_unstable_by_key(key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{FINISH, Table};

    #[test]
    fn dealing_sorts() {
        let mut random = fastrand::Rng::with_seed(1);
        let letters = [0, 1, 2, 7, 199, 200, 201, 1 << 30, FINISH];
        let step = |_| {
            let [source, target] = [(); 2].map(|()| Node::new(random.usize(..20)));
            Step { source, letter: letters[random.usize(..letters.len())], target }
        };
        let (graph, _) = Graph::sorted(20, &Table::<StepId, _>::from_iter((0..200).map(step)));
        let mut moves = Moves::new(&graph);
        for _ in 0..200 {
            let nodes = Vec::from_iter(graph.nodes().filter(|_| random.u8(..5) == 0));
            let steps = nodes.iter().flat_map(|&node| graph.leaving(node));
            let mut sorted = Vec::from_iter(steps.map(|id| (graph.step(id).letter, graph.target(id), id)));
            sorted.sort();
            let found = moves.of(&graph, &nodes, 5);
            assert!(found.iter().map(|by| (by.letter, by.target, by.step)).eq(sorted));
            assert!(found.iter().all(|by| nodes[by.member as usize - 5] == graph.step(by.step).source));
        }
    }
}
