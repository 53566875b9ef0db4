//! What many rounds of one word come to, at each node that they reach.
//!
//! Claim: let the nodes S that a word reaches be the same after one more round. Then the best gain at a node of S grows
//! at the best mean of a cycle of rounds that leads to it, up to a bounded error. Under a discount, let the nodes T that
//! reach it in n rounds be the same for all large n. Then that gain tends to the best of the endless paths within T.
//!
//! Why: without a discount, a path is a simple path with cycles put in, so it grows no faster than its best cycle.
//! Conversely, a path to the node can go round the best cycle any number of times, and still begin at a node of S.
//! Under a discount, a long path to the node keeps within T until shortly before its end. And any path within T can be
//! led to the node, at a loss that the discount makes small.
//!
//! Method: take a power of the word for which these sets stay the same, and then Karp's algorithm or policy iteration.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::{Budget, Limit};
use crate::explore::{Gains, Matrix};
use crate::graph::{Components, Digraph, END, Graph, Id, Letter, Node, START, Step, StepId, Table};
use crate::paths::{Paths, Valuation};
use crate::weight::{Combine, Rational};

/// The words `prefix`·`cycle`ⁿ for large n.
pub(super) struct Pumped {
    pub(super) prefix: Vec<Letter>,
    pub(super) cycle: Vec<Letter>,
    /// From so many rounds on, the words reach the same nodes.
    pub(super) settling: usize,
    /// The level of each node that these words reach. There is at least one such node.
    pub(super) levels: BTreeMap<Node, Rational>,
}

impl Pumped {
    /// The levels after `prefix` and many rounds of `cycle`. The result's cycle is a power of the given one. `None` if
    /// no run survives many rounds.
    pub(super) fn of(
        gains: &Gains,
        prefix: &[Letter],
        cycle: &[Letter],
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let mut cycle = cycle.to_vec();
        loop {
            let (mut reached, mut seen) = (Matrix::after(gains, prefix, budget)?, BTreeMap::new());
            let mut period = None;
            while period.is_none() {
                seen.insert(reached.targets(), seen.len());
                reached = reached.read(gains, &cycle, budget)?;
                period = seen.get(&reached.targets()).map(|first| seen.len() - first);
            }
            if reached.targets().is_empty() {
                return Ok(None);
            }
            let levels = match period {
                Some(period) if period > 1 => Err(period),
                _ => Rounds::new(gains, &reached, &cycle, budget)?.levels(gains, &reached, budget)?,
            };
            match levels {
                Ok(levels) => {
                    return Ok(Some(Self { prefix: prefix.to_vec(), cycle, settling: seen.len() - 1, levels }));
                }
                Err(period) => cycle = cycle.repeat(period),
            }
        }
    }

    pub(super) fn best(&self) -> &Rational {
        self.levels.values().max().expect("some node is reached")
    }
}

/// The graph whose steps are whole rounds. Its node 2 + i stands for `nodes[i]`.
struct Rounds {
    nodes: Vec<Node>,
    graph: Graph,
    gains: Table<StepId, Rational>,
    discount: Rational,
}

impl Rounds {
    fn new(gains: &Gains, reached: &Matrix, cycle: &[Letter], budget: &Budget) -> Result<Self, Limit> {
        let nodes = reached.targets();
        let round = Matrix::identity(nodes.iter().copied()).read(gains, cycle, budget)?;
        let own = |node| Node::new(2 + nodes.binary_search(&node).expect("a round keeps to these nodes"));
        let steps = round.gains().map(|([from, to], _)| Step { source: own(from), letter: 0, target: own(to) });
        let graph = Graph::new(2 + nodes.len(), steps.collect());
        Ok(Self { graph, gains: round.gains().map(|(_, gain)| gain.clone()).collect(), discount: round.unit, nodes })
    }

    /// The levels. If the sets of nodes come back only after several rounds, the error is the number of rounds to take
    /// as one.
    fn levels(
        &self,
        gains: &Gains,
        reached: &Matrix,
        budget: &Budget,
    ) -> Result<Result<BTreeMap<Node, Rational>, usize>, Limit> {
        if gains.discount.is_none() {
            return Ok(Ok(self.nodes.iter().copied().zip(self.rates(budget)?.into_iter().flatten()).collect()));
        }
        let (mut levels, mut known) = (BTreeMap::new(), BTreeMap::new());
        for (own, &node) in self.graph.nodes().skip(2).zip(&self.nodes) {
            let (sources, period) = self.distant_sources(own, budget)?;
            if period > 1 {
                return Ok(Err(period));
            }
            if !known.contains_key(&sources) {
                known.insert(sources.clone(), self.limit_within(&sources, reached, budget)?);
            }
            levels.insert(node, known[&sources].clone());
        }
        Ok(Ok(levels))
    }

    /// For each node, the best mean of a cycle that leads to it. Only the start and the end have none.
    fn rates(&self, budget: &Budget) -> Result<Table<Node, Option<Rational>>, Limit> {
        let mut rates = Table::filled(None, self.graph.node_count());
        for members in Components::find(&self.graph, budget)?.sinks_first().rev() {
            let inherited = members.iter().map(|&node| rates[node].clone()).max().flatten();
            let rate = inherited.max(self.best_mean(members, budget)?);
            let onward = members.iter().flat_map(|&node| self.graph.leaving(node)).map(|step| self.graph.target(step));
            for node in members.iter().copied().chain(onward) {
                rates[node] = rates[node].take().max(rate.clone());
            }
        }
        Ok(rates)
    }

    /// Karp's formula for the best mean of a cycle within a component.
    fn best_mean(&self, members: &[Node], budget: &Budget) -> Result<Option<Rational>, Limit> {
        let inside = BTreeSet::from_iter(members.iter().copied());
        // The best paths of each length from one member.
        let mut best = vec![BTreeMap::from([(members[0], Rational::ZERO)])];
        for length in 0..members.len() {
            let mut longer = BTreeMap::<Node, Rational>::new();
            for (&node, before) in &best[length] {
                for step in self.graph.leaving(node).filter(|&step| inside.contains(&self.graph.target(step))) {
                    budget.spend_on(before)?;
                    let gain = before + &self.gains[step];
                    let known = longer.entry(self.graph.target(step)).or_insert_with(|| gain.clone());
                    *known = gain.max(known.clone());
                }
            }
            best.push(longer);
        }
        let longest = best.pop().expect("there is a length");
        let mean = |(node, total): (&Node, &Rational)| {
            let shorter = best.iter().enumerate().filter_map(|(length, paths)| Some((length, paths.get(node)?)));
            shorter.map(|(length, part)| (total - part) / Rational::from((members.len() - length) as i64)).min()
        };
        Ok(longest.iter().filter_map(mean).max())
    }

    /// The nodes that reach `goal` in some large number of rounds, and the period with which that set comes back.
    fn distant_sources(&self, goal: Node, budget: &Budget) -> Result<(BTreeSet<Node>, usize), Limit> {
        let (mut sources, mut seen) = (BTreeSet::from([goal]), BTreeMap::new());
        while !seen.contains_key(&sources) {
            budget.spend(self.gains.len() as u64)?;
            let entering = self.graph.steps().iter().filter(|step| sources.contains(&step.target));
            let earlier = entering.map(|step| step.source).collect();
            seen.insert(std::mem::replace(&mut sources, earlier), seen.len());
        }
        let period = seen.len() - seen[&sources];
        Ok((sources, period))
    }

    /// The best gain of a path that begins as one in `reached` does, and then stays in `nodes` for ever.
    fn limit_within(&self, nodes: &BTreeSet<Node>, reached: &Matrix, budget: &Budget) -> Result<Rational, Limit> {
        // A path may end anywhere, but gains no more by that than by going on.
        let ending = self.gains.iter().min().expect("there is a cycle") / (Rational::ONE - &self.discount);
        let (mut steps, mut gains) = (Table::<StepId, _>::default(), Table::<StepId, _>::default());
        let mut add = |source, target, gain| {
            steps.push(Step { source, letter: 0, target });
            gains.push(gain);
        };
        for (node, (_, gain)) in self.graph.nodes().skip(2).zip(reached.gains()).filter(|it| nodes.contains(&it.0)) {
            add(START, node, gain / &reached.unit * &self.discount);
            add(node, END, ending.clone());
            for step in self.graph.leaving(node).filter(|&step| nodes.contains(&self.graph.target(step))) {
                add(node, self.graph.target(step), self.gains[step].clone());
            }
        }
        let (graph, order) = Graph::sorted(self.graph.node_count(), &steps);
        let paths =
            Paths::new(&graph, gains.select(&order), Valuation::Discounted(self.discount.clone()), Combine::Max);
        let best = paths.supremum(budget)?.and_then(|best| best.value).expect("discounted sums are bounded");
        Ok(best * &reached.unit)
    }
}
