//! Splits the totals of all paths into sets base + ℕ·p₁ + … + ℕ·pₖ: a path, and the simple cycles that touch it.
//!
//! A path that returns to a node without having touched a new period has just run round a period that it had already.
//! Paths that never do so are finitely many, and they are the bases.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Product;
use super::cycles::Cycles;
use super::quadratic::Cone;
use super::totals::Totals;
use crate::catalog::{Catalog, Index};
use crate::graph::{Digraph, Node, StepId};
use crate::{Budget, Folded, Limit};

/// All that matters about the beginning of a path.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Prefix {
    node: Node,
    /// The periods that it touches, as a number in [`PeriodSets`].
    touched: u32,
    totals: Totals,
}

struct Visit {
    prefix: Prefix,
    /// The visit before, and the step from there.
    origin: Option<(usize, StepId)>,
}

/// Numbers for sets of periods. The empty set is number 0.
struct PeriodSets {
    sets: Catalog<(), u32>,
    unions: FxHashMap<(u32, Node), u32>,
}

impl PeriodSets {
    fn new() -> Self {
        let mut sets = Catalog::new();
        sets.number((), &[]);
        Self { sets, unions: FxHashMap::default() }
    }

    /// `set` with the periods that pass `node`.
    fn touch(&mut self, set: u32, node: Node, cycles: &Cycles, budget: &Budget) -> Result<u32, Limit> {
        if let Some(&union) = self.unions.get(&(set, node)) {
            return Ok(union);
        }
        let mut members: Vec<u32> = self.sets.list(set).iter().copied().chain(cycles.at(node)).collect();
        budget.spend(1 + members.len() as u64 / 4)?;
        members.sort();
        members.dedup();
        let union = self.sets.number((), &members);
        self.unions.insert((set, node), union);
        Ok(union)
    }
}

/// A path with a positive excess. If `cycles` is complete and there is such a path, one is found.
pub(super) fn search(product: &Product, cycles: &Cycles, budget: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
    let (mut sets, mut cones, mut seen) = (PeriodSets::new(), FxHashMap::default(), Index::default());
    let root = Prefix { node: product.start, touched: 0, totals: Totals::default() };
    let (mut visits, mut next) = (vec![Visit { prefix: root, origin: None }], 0);
    while let Some(Prefix { node, touched, totals }) = visits.get(next).map(|visit| visit.prefix.clone()) {
        if node == product.end {
            let cone = match cones.entry(touched) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(Cone::new(&cycles.periods, sets.sets.list(touched), budget)?),
            };
            if let Some(counts) = cone.exceed(&totals, budget)? {
                let mut path: Vec<StepId> = history(&visits, next).filter_map(|visit| Some(visit.origin?.1)).collect();
                path.reverse();
                return Ok(Some(product.weave(&path, &counts, cycles)));
            }
        }
        let stretch = history(&visits, next).take_while(|visit| visit.prefix.touched == touched);
        let stretch: Vec<Node> = stretch.map(|visit| visit.prefix.node).collect();
        for step in product.graph.leaving(node) {
            budget.spend(4 * totals.work() + stretch.len() as u64 / 4)?;
            let node = product.graph.target(step);
            if !stretch.contains(&node) {
                let touched = sets.touch(touched, node, cycles, budget)?;
                let prefix = Prefix { node, touched, totals: totals.plus(&product.totals[step as usize]) };
                let new = visits.len() as u32;
                if seen.number(&prefix, new, |known| visits[known as usize].prefix == prefix) == new {
                    visits.push(Visit { prefix, origin: Some((next, step)) });
                }
            }
        }
        next += 1;
    }
    Ok(None)
}

/// A visit and those before it, latest first.
fn history(visits: &[Visit], last: usize) -> impl Iterator<Item = &Visit> {
    std::iter::successors(Some(&visits[last]), |visit| visit.origin.map(|(before, _)| &visits[before]))
}
