//! The degree of ambiguity: how the number of runs grows with the length of a word.
//!
//! Claim: it grows exponentially exactly when some node has two different loops on one word. It is unbounded exactly
//! when that is so, or one word labels a loop at p, a loop at another node q, and a path from p to q. Otherwise it is
//! bounded. This is Weber and Seidl's criterion.
//!
//! Why one search for each component of the square will do: the loops at p and q together are a cycle of the square.
//! The path from p to q is a third run beside that cycle, which begins on its first loop and ends on its second. The
//! third run can follow either loop for as long as it likes. So the search may begin at any pair of the component, and
//! stop as soon as the third run has reached the second loop.
//!
//! Needs: a trim, ε-free automaton. It takes cubic time. The paper has no counterpart.

use crate::budget::{Budget, Limit};
use crate::explore::{PairId, PairStepId, Square, Stage};
use crate::graph::{Components, Digraph, Graph, Id, Interner, LabelId, Node, StepId, Tree, shortest_path};

/// Paths on one word that multiply the runs with every round.
pub(crate) enum Multiplying {
    /// Two different loops at one node.
    Loops([Vec<StepId>; 2]),
    /// A loop at p, a path from p to q, and a loop at q.
    Crossing([Vec<StepId>; 3]),
}

/// `None` if the automaton is finitely ambiguous.
pub(crate) fn multiplying_loops(
    graph: &Graph,
    square: &mut Square,
    budget: &Budget,
) -> Result<Option<Multiplying>, Limit> {
    if graph.is_deterministic() || graph.is_acyclic() {
        return Ok(None);
    }
    for turn in 0.. {
        let stage = square.stage(turn, budget)?;
        let search = LoopSearch { graph, stage, budget };
        if let Some(loops) = search.two_loops()? {
            return Ok(Some(Multiplying::Loops(loops)));
        }
        if stage.is_complete() {
            return Ok(search.crossing()?.map(Multiplying::Crossing));
        }
    }
    unreachable!("the square is finite")
}

struct LoopSearch<'a> {
    graph: &'a Graph,
    stage: Stage<'a>,
    budget: &'a Budget,
}

impl LoopSearch<'_> {
    fn two_loops(&self) -> Result<Option<[Vec<StepId>; 2]>, Limit> {
        let pairs = self.stage.pairs;
        for pair in pairs.nodes() {
            for step in self.inner_steps(pair)? {
                let [left, right] = pairs.sides(step);
                if left != right && self.graph.step(left).source == self.graph.step(right).source {
                    return Ok(Some(pairs.split(&[vec![step], self.way(pairs.target(step), pair)?].concat())));
                }
            }
        }
        Ok(None)
    }

    /// The square must be whole, and no node may have two loops on one word.
    fn crossing(&self) -> Result<Option<[Vec<StepId>; 3]>, Limit> {
        let component = Components::find(self.graph, self.budget)?.of;
        // A run can cross from p to q, so both nodes accept a common word, and only the pairs that can accept need a
        // look.
        let structure = self.stage.structure(self.budget)?;
        for &entry in structure.entries.iter().filter(|&&entry| structure.can_accept[entry]) {
            let step = self.inner_steps(entry)?.next().expect("the component has a cycle");
            let [from, to] = self.stage.pairs.sides(step).map(|side| self.graph.step(side).source);
            if component[from] != component[to]
                && let found @ Some(_) = self.crossing_from(entry, from)?
            {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn crossing_from(&self, entry: PairId, from: Node) -> Result<Option<[Vec<StepId>; 3]>, Limit> {
        let (graph, pairs) = (self.graph, self.stage.pairs);
        // Each entry is a pair of the square and the node of the third run. The tree records the steps of both.
        let (mut seen, mut tree) = (Interner::<LabelId, (PairId, Node), ()>::new(), Tree::new(None));
        let mut parent = seen.intern((entry, from), &[]);
        while parent < tree.next_id() {
            let (pair, third) = *seen.head(parent);
            for step in self.inner_steps(pair)? {
                let (second, target) = (graph.step(pairs.sides(step)[1]), pairs.target(step));
                for own in graph.reading(third, second.letter) {
                    if seen.intern((target, graph.target(own)), &[]) != tree.next_id() {
                        continue;
                    }
                    self.budget.spend(1)?;
                    let id = tree.push(parent, step, Some(own));
                    if graph.target(own) == second.target {
                        let (there, back) = (tree.path(id), self.way(target, entry)?);
                        let mut path = Vec::from_iter(tree.ancestry(id).flatten().copied());
                        path.reverse();
                        path.extend(back.iter().map(|&step| pairs.sides(step)[1]));
                        let [first, second] = pairs.split(&[there, back].concat());
                        return Ok(Some([first, path, second]));
                    }
                }
            }
            parent = parent.next();
        }
        Ok(None)
    }

    /// The steps from a pair that stay in its component.
    fn inner_steps(&self, pair: PairId) -> Result<impl Iterator<Item = PairStepId>, Limit> {
        let (pairs, component) = (self.stage.pairs, &self.stage.structure(self.budget)?.component);
        self.budget.spend(1 + pairs.leaving(pair).len() as u64)?;
        Ok(pairs.leaving(pair).filter(move |&step| component[pairs.target(step)] == component[pair]))
    }

    fn way(&self, from: PairId, to: PairId) -> Result<Vec<PairStepId>, Limit> {
        Ok(shortest_path(&self.stage.pairs, from, to, |_| true, self.budget)?.expect("they are in one component"))
    }
}
