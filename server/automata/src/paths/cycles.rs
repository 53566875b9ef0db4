//! The simple cycles and simple paths of a graph, up to their totals.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CountedGraph, Counters, PeriodId};
use crate::budget::{Budget, Limit};
use crate::graph::{Components, Digraph, END, Folded, Ids, Node, START, StepId, Table};
use crate::weight::Rational;

/// The simple cycles found so far, shortest first. Their distinct totals are the periods.
pub(crate) struct Cycles<Totals> {
    pub(crate) periods: Table<PeriodId, Totals>,
    /// For each period, a node that it passes.
    pub(crate) anchors: Table<PeriodId, Node>,
    ids: FxHashMap<Totals, PeriodId>,
    /// For each node, the periods that pass it, each with such a cycle.
    through: Table<Node, BTreeMap<PeriodId, Rc<[StepId]>>>,
    components: Table<Node, u32>,
    /// Each cycle is looked for from its node with the least number. These nodes may have cycles that are yet to be
    /// found.
    roots: Vec<Node>,
    length: usize,
}

impl<Totals: Counters> Cycles<Totals> {
    pub(crate) fn new(counted: &CountedGraph<Totals>, budget: &Budget) -> Result<Self, Limit> {
        let components = Components::find(counted.graph, budget)?.of;
        let closing = counted
            .graph
            .steps()
            .iter()
            .filter(|step| step.source >= step.target && components[step.source] == components[step.target]);
        let mut roots: Vec<Node> = closing.map(|step| step.target).collect();
        roots.sort_unstable();
        roots.dedup();
        let through = Table::filled(BTreeMap::new(), components.len());
        let (periods, anchors, ids) = Default::default();
        Ok(Self { periods, anchors, ids, through, components, roots, length: 1 })
    }

    /// Finds the remaining cycles. When the budget interrupts this, what was found stays, and it can be called again.
    pub(crate) fn complete(&mut self, counted: &CountedGraph<Totals>, budget: &Budget) -> Result<(), Limit> {
        let components = self.components.clone();
        let mut on_path = Table::filled(false, components.len());
        while !self.roots.is_empty() {
            let mut unfinished = Vec::new();
            for root in self.roots.clone() {
                let inside = |node: Node| node > root && components[node] == components[root];
                let walk = Walk { from: root, to: root, length: self.length };
                if !walk.run(counted, inside, &mut on_path, budget, |cycle, totals| {
                    self.add(counted, cycle, totals, budget)
                })? {
                    unfinished.push(root);
                }
            }
            self.roots = unfinished;
            self.length += 1 + self.length / 4;
        }
        Ok(())
    }

    fn add(
        &mut self,
        counted: &CountedGraph<Totals>,
        cycle: &[StepId],
        totals: Totals,
        budget: &Budget,
    ) -> Result<(), Limit> {
        budget.ensure_room_to_insert::<(Totals, PeriodId)>(self.ids.len(), self.ids.capacity())?;
        let period = *self.ids.entry(totals).or_insert_with_key(|totals| {
            self.anchors.push(counted.graph.step(cycle[0]).source);
            self.periods.push(totals.clone())
        });
        let mut shared = None;
        for &step in cycle {
            if let Entry::Vacant(entry) = self.through[counted.graph.step(step).source].entry(period) {
                entry.insert(Rc::clone(shared.get_or_insert_with(|| cycle.into())));
            }
        }
        Ok(())
    }

    /// The periods that pass `node`, in increasing order.
    pub(super) fn at(&self, node: Node) -> impl Iterator<Item = PeriodId> {
        self.through[node].keys().copied()
    }

    /// `path`, with `counts` rounds of each period put in at the first node of the path that lies on a cycle with that
    /// period.
    pub(crate) fn insert_rounds(
        &self,
        counted: &CountedGraph<Totals>,
        path: &[StepId],
        counts: &[(PeriodId, Rational)],
    ) -> Folded<StepId> {
        let mut left = BTreeMap::<PeriodId, Rational>::new();
        counts.iter().for_each(|(period, count)| *left.entry(*period).or_default() += count);
        let mut pumped = Folded::default();
        for &step in path {
            left.retain(|&period, count| {
                let round = self.round(counted, counted.graph.step(step).source, period);
                round.map(|round| pumped.push(round, count.clone())).is_none()
            });
            pumped.push(vec![step], Rational::ONE);
        }
        pumped
    }

    /// A cycle that starts at `node` and has this period.
    fn round(&self, counted: &CountedGraph<Totals>, node: Node, period: PeriodId) -> Option<Vec<StepId>> {
        let mut cycle = self.through[node].get(&period)?.to_vec();
        let start = cycle.iter().position(|&step| counted.graph.step(step).source == node)?;
        cycle.rotate_left(start);
        Some(cycle)
    }
}

/// The totals of the paths from start to end that repeat no node.
pub(crate) fn simple_paths<Totals: Counters>(
    counted: &CountedGraph<Totals>,
    budget: &Budget,
) -> Result<FxHashSet<Totals>, Limit> {
    let nodes = counted.graph.node_count();
    let mut found = FxHashSet::default();
    let walk = Walk { from: START, to: END, length: nodes };
    walk.run(
        counted,
        |_| true,
        &mut Table::filled(false, nodes),
        budget,
        |_, totals| {
            budget.ensure_room_to_insert::<Totals>(found.len(), found.capacity())?;
            found.insert(totals);
            Ok(())
        },
    )?;
    Ok(found)
}

/// The ways between two nodes that repeat no node in between, up to some length.
struct Walk {
    from: Node,
    to: Node,
    length: usize,
}

impl Walk {
    /// Reports each way whose inner nodes are `allowed`. Returns false if the limit on the length may have hidden some
    /// way.
    fn run<Totals: Counters>(
        &self,
        counted: &CountedGraph<Totals>,
        allowed: impl Fn(Node) -> bool,
        on_path: &mut Table<Node, bool>,
        budget: &Budget,
        mut report: impl FnMut(&[StepId], Totals) -> Result<(), Limit>,
    ) -> Result<bool, Limit> {
        let graph = counted.graph;
        let mut frames: Vec<(Ids<StepId>, Totals)> = vec![(graph.leaving(self.from), Totals::default())];
        let (mut path, mut is_complete) = (Vec::new(), true);
        while let Some((steps, totals)) = frames.last_mut() {
            let Some(step) = steps.next() else {
                frames.pop();
                if let Some(step) = path.pop() {
                    on_path[graph.target(step)] = false;
                }
                continue;
            };
            budget.spend(totals.work())?;
            let (target, totals) = (graph.target(step), totals.plus(&counted.totals[step]));
            if target == self.to {
                budget.spend(path.len() as u64)?;
                path.push(step);
                report(&path, totals)?;
                path.pop();
            } else if allowed(target) && !on_path[target] {
                if frames.len() == self.length {
                    is_complete = false;
                } else {
                    on_path[target] = true;
                    path.push(step);
                    frames.push((graph.leaving(target), totals));
                }
            }
        }
        Ok(is_complete)
    }
}
