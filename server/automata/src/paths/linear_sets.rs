//! Splits the totals of all paths into sets base + ℕ·p₁ + … + ℕ·pₖ: a path, and the simple cycles that touch it.
//!
//! A path that returns to a node without having touched a new period has just gone round a period that it touched
//! before. Paths that never do so are finitely many, and they are the bases.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{CountedGraph, Counters, Cycles, PeriodId};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Folded, HashIndex, Id, Interner, LabelId, Node, START, StepId, Tree, id_type};
use crate::weight::Rational;

id_type! {
    /// A set of periods. The default is the empty set.
    SetId
}

/// All that matters about the beginning of a path.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Prefix<Totals> {
    node: Node,
    /// The periods that it touches.
    touched: SetId,
    totals: Totals,
}

struct PeriodSets {
    sets: Interner<SetId, (), PeriodId>,
    unions: FxHashMap<(SetId, Node), SetId>,
}

impl PeriodSets {
    fn new() -> Self {
        let mut sets = Interner::new();
        sets.intern((), &[]);
        Self { sets, unions: FxHashMap::default() }
    }

    /// `set` with the periods that pass `node`.
    fn touch(
        &mut self,
        set: SetId,
        node: Node,
        cycles: &Cycles<impl Counters>,
        budget: &Budget,
    ) -> Result<SetId, Limit> {
        if let Some(&union) = self.unions.get(&(set, node)) {
            return Ok(union);
        }
        let mut members: Vec<PeriodId> = self.sets.list(set).iter().copied().chain(cycles.at(node)).collect();
        budget.spend(1 + members.len() as u64 / 4)?;
        members.sort();
        members.dedup();
        let union = self.sets.intern((), &members);
        budget.ensure_room_to_insert::<((SetId, Node), SetId)>(self.unions.len(), self.unions.capacity())?;
        self.unions.insert((set, node), union);
        Ok(union)
    }
}

/// A path from some set that has a solution. `prepare` is called once for each list of periods, and `solve` tells how
/// often to add each to a base. If `cycles` is complete, no set is missed.
pub(crate) fn search_linear_sets<Totals: Counters, Cone>(
    counted: &CountedGraph<Totals>,
    cycles: &Cycles<Totals>,
    prepare: impl Fn(&[PeriodId]) -> Result<Cone, Limit>,
    solve: impl Fn(&Cone, &Totals) -> Result<Option<Vec<(PeriodId, Rational)>>, Limit>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let (mut sets, mut cones, mut seen) = (PeriodSets::new(), FxHashMap::default(), HashIndex::default());
    let root = Prefix { node: START, touched: SetId::default(), totals: Totals::default() };
    let (mut tree, mut next) = (Tree::new(root), LabelId::ROOT);
    while next < tree.next_id() {
        let Prefix { node, touched, totals } = tree.label(next).clone();
        if node == END {
            let cone = match cones.entry(touched) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(prepare(sets.sets.list(touched))?),
            };
            if let Some(counts) = solve(cone, &totals)? {
                return Ok(Some(cycles.insert_rounds(counted, &tree.path(next), &counts)));
            }
        }
        // The nodes since the path last touched a new period.
        let stretch = tree.ancestry(next).take_while(|prefix| prefix.touched == touched);
        let stretch: Vec<Node> = stretch.map(|prefix| prefix.node).collect();
        for step in counted.graph.leaving(node) {
            budget.spend(4 * totals.work() + stretch.len() as u64 / 4)?;
            let node = counted.graph.target(step);
            if !stretch.contains(&node) {
                let touched = sets.touch(touched, node, cycles, budget)?;
                let prefix = Prefix { node, touched, totals: totals.plus(&counted.totals[step]) };
                let new = tree.next_id();
                if seen.intern(&prefix, new, |known| *tree.label(known) == prefix) == new {
                    tree.push(next, step, prefix);
                }
            }
        }
        next = next.next();
    }
    Ok(None)
}
