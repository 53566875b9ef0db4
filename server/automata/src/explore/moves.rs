//! The steps that leave a subset's members, in the order in which the construction follows them.

use crate::graph::{Digraph, Graph, Id, Letter, Node, Step, StepId};

/// Up to this many steps are sorted by comparisons. More are first put into piles by their letters.
const FEW: usize = 8;

/// A step that leaves one member of a subset.
#[derive(Clone, Copy, Default)]
pub(super) struct MemberStep {
    pub(super) letter: Letter,
    pub(super) target: Node,
    pub(super) step: StepId,
    /// The member's place in the store.
    pub(super) member: u32,
}

/// Buffers for the steps of a subset's members, which are used again for each subset.
#[derive(Default)]
pub(super) struct MemberSteps {
    found: Vec<MemberStep>,
    dealt: Vec<MemberStep>,
    /// For each pile of the counting sort, first its size and then its next place in `dealt`. All are 0 between two
    /// subsets. Each letter has the pile with its number, but all letters past the last pile, such as the markers,
    /// share that pile.
    piles: Vec<u32>,
    used: Vec<u32>,
}

impl MemberSteps {
    pub(super) fn new(graph: &Graph) -> Self {
        Self { piles: vec![0; graph.steps().len() + 1], ..Self::default() }
    }

    /// The steps that leave `nodes`, sorted by letter, then target, then id. `first` is the place of the first node in
    /// the store.
    #[inline]
    pub(super) fn of(&mut self, graph: &Graph, nodes: &[Node], first: usize) -> &[MemberStep] {
        self.found.clear();
        for (member, &node) in (first as u32..).zip(nodes) {
            for step in graph.leaving(node) {
                let Step { letter, target, .. } = graph.step(step);
                self.found.push(MemberStep { letter, target, step, member });
            }
        }
        if nodes.len() > 1 && self.found.len() > FEW {
            return self.deal();
        }
        sort(&mut self.found);
        &self.found
    }

    /// A counting sort. It is stable, which mostly leaves each pile in order already.
    fn deal(&mut self) -> &[MemberStep] {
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
        dealt.resize(found.len(), MemberStep::default());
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
fn sort(moves: &mut [MemberStep]) {
    let key = |by: &MemberStep| (u64::from(by.letter) << 32 | by.target.index() as u64, by.step);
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
        let mut moves = MemberSteps::new(&graph);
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
