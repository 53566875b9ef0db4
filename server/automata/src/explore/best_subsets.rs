//! The weighted subsets of the numbers alone, without the members that no best run needs.
//!
//! Claim: each member's residual, added to the divisors so far, is the gain of a run to that member. If only *covered*
//! members are dropped, the construction gives each word its best gain. If only strictly covered ones are, it keeps
//! every best run.
//!
//! Why: a member p with the residual x is covered by the members S if x + λ·c(p, S) is at most all their residuals,
//! where c is the bound of `simulation.rs`. Whatever suffix p accepts, one of S then does as well.
//!
//! A *window* also drops the members that are far behind. That is a guess, which the caller has to check.
//!
//! Needs: a trim, ε-free graph without costs. It may never end. The paper drops nothing.

use super::{Gains, Simulation};
use crate::budget::{Budget, Limit};
use crate::graph::{
    Digraph, END, FIRST_INNER, Gradual, Graph, Id, Ids, Interner, Letter, Node, START, Step, StepId, Table,
};
use crate::normal::NormalGraph;
use crate::weight::Rational;

/// A node and its residual, in the units of the last step. The best residual of a subset is 0.
pub(crate) type Member = (Node, Rational);

/// Which members of a subset to drop. The default drops none.
#[derive(Default)]
pub(crate) struct Pruning<'a> {
    /// A simulation of the graph by itself, which tells which members are covered.
    pub(crate) simulation: Option<Simulation<'a>>,
    /// Whether a member stays if it may do just as well as those that cover it.
    pub(crate) keeps_ties: bool,
    /// Members that are further than this behind the best member are dropped.
    pub(crate) window: Option<Rational>,
    /// Whether residuals are rounded to whole numbers, as `rounded.rs` describes.
    pub(crate) rounds: bool,
}

/// The construction so far, breadth first. The subsets are the nodes of a deterministic graph.
pub(crate) struct BestSubsets {
    found: Interner<Node, (), Member>,
    /// By source, then by letter.
    pub(crate) steps: Vec<Step>,
    pub(crate) divisors: Vec<Rational>,
    expanded: Node,
    /// A layer holds the subsets that are first reached by words of one length. This counts the layers that are
    /// expanded, with that of the start. `layer_end` is where the next layer ends.
    layers: usize,
    layer_end: Node,
}

impl BestSubsets {
    pub(crate) fn new() -> Self {
        let mut found = Interner::new();
        for node in [START, END] {
            found.intern((), &[(node, Rational::ZERO)]);
        }
        Self { layer_end: found.next_id(), found, steps: Vec::new(), divisors: Vec::new(), expanded: START, layers: 0 }
    }

    /// The subsets that have been expanded, and the end.
    pub(crate) fn subsets(&self) -> Ids<Node> {
        Ids { start: START, end: self.expanded.max(FIRST_INNER) }
    }

    /// The members of a subset, in the order of their nodes.
    pub(crate) fn members(&self, subset: Node) -> &[Member] {
        self.found.list(subset)
    }

    /// The finished construction as a trim graph, and the divisor of each of its steps.
    pub(crate) fn to_graph(&self, budget: &Budget) -> Result<(NormalGraph, Table<StepId, Rational>), Limit> {
        Graph::ensure_room_to_copy(self.subsets().len(), 2 * self.steps.len(), budget)?;
        let (graph, kept) = NormalGraph::trim(&Graph::new(self.subsets().len(), self.steps.clone().into()));
        Ok((graph, kept.iter().map(|step| self.divisors[step.index()].clone()).collect()))
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.expanded == self.found.next_id()
    }

    /// The length up to which the construction has followed every word to its end.
    pub(crate) fn covered_length(&self) -> Option<usize> {
        self.layers.checked_sub(2)
    }

    /// Goes on until the construction ends or the budget does. It can be taken up again, with a new simulation.
    pub(crate) fn advance(&mut self, gains: &Gains, pruning: &mut Pruning, budget: &Budget) -> Result<(), Limit> {
        while !self.has_ended() {
            for (letter, divisor, members) in self.successors(gains, pruning, budget)? {
                self.steps.push_gradually(Step {
                    source: self.expanded,
                    letter,
                    target: self.found.intern((), &members),
                });
                self.divisors.push_gradually(divisor);
            }
            self.expanded = self.expanded.next();
            if self.expanded == self.layer_end {
                (self.layers, self.layer_end) = (self.layers + 1, self.found.next_id());
            }
        }
        Ok(())
    }

    fn successors(
        &self,
        gains: &Gains,
        pruning: &mut Pruning,
        budget: &Budget,
    ) -> Result<Vec<(Letter, Rational, Vec<Member>)>, Limit> {
        let mut arrivals = Vec::new();
        for (node, residual) in self.members(self.expanded) {
            let (steps, residual) = (gains.graph.leaving(*node), gains.later(residual));
            budget.spend(1 + steps.len() as u64 * (1 + residual.extra_work()))?;
            let arrival = |id: StepId| (gains.graph.step(id).letter, gains.graph.target(id), &residual + &gains.of[id]);
            arrivals.extend(steps.map(arrival));
        }
        arrivals.sort_unstable_by(|a, b| (a.0, a.1, &b.2).cmp(&(b.0, b.1, &a.2)));
        arrivals.dedup_by_key(|&mut (letter, node, _)| (letter, node));
        let successor = |on_letter: &[(Letter, Node, Rational)]| {
            let mut members = Vec::from_iter(on_letter.iter().map(|(_, node, gain)| (*node, gain.clone())));
            pruning.prune(&mut members, gains, budget)?;
            let mut divisor = members.iter().map(|(_, gain)| gain).max().expect("a member stays").clone();
            members.iter_mut().for_each(|(_, gain)| *gain -= &divisor);
            if pruning.rounds {
                divisor -= &round(&mut members);
            }
            Ok((on_letter[0].0, divisor, members))
        };
        arrivals.chunk_by(|a, b| a.0 == b.0).map(successor).collect()
    }
}

/// Rounds each residual to the nearest whole number, and returns the most by which one was raised.
fn round(members: &mut [Member]) -> Rational {
    members.iter_mut().fold(Rational::ZERO, |raised, (_, residual)| {
        let exact = std::mem::replace(residual, (&*residual + Rational::new(1, 2)).floor());
        raised.max(&*residual - exact)
    })
}

impl Pruning<'_> {
    /// Drops members one by one, the worst first, so that two never cover each other away.
    fn prune(&mut self, members: &mut Vec<Member>, gains: &Gains, budget: &Budget) -> Result<(), Limit> {
        if members.len() == 1 || (self.simulation.is_none() && self.window.is_none()) {
            return Ok(());
        }
        members.sort_by(|a, b| b.1.cmp(&a.1));
        if let Some(window) = &self.window {
            let least = &members[0].1 - window;
            members.retain(|(_, gain)| *gain >= least);
        }
        for place in (0..members.len()).rev() {
            if self.is_covered(members, place, gains, budget)? {
                members.remove(place);
            }
        }
        members.sort_unstable_by_key(|&(node, _)| node);
        Ok(())
    }

    /// Whether the member at `place` is covered by others. The `members` must be sorted with the best first.
    fn is_covered(&mut self, members: &[Member], place: usize, gains: &Gains, budget: &Budget) -> Result<bool, Limit> {
        let Some(simulation) = &mut self.simulation else { return Ok(false) };
        let ((node, own), mut cover) = (&members[place], Vec::new());
        for (other, gain) in members.iter().filter(|(other, _)| other != node) {
            if !simulation.effort.uses_sets {
                cover.clear();
            }
            cover.insert(cover.partition_point(|it| it < other), *other);
            let most = simulation.bound(*node, &cover, budget)?.map(|bound| own + gains.earlier(bound));
            if most.is_some_and(|most| most < *gain || (most == *gain && !self.keeps_ties)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
