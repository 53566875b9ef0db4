//! Splits the totals of all paths into sets base + ℕ·p₁ + … + ℕ·pₖ: a path, and the simple cycles that touch it.
//!
//! If a path returns to a node without having touched a new period on the way, it has gone round a cycle whose period
//! it had touched already. That cycle can be cut out and counted as a round of the period. Only finitely many paths
//! have no such cycle, and their totals are the bases.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{CountedGraph, Counters, Cycles, PeriodId};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Folded, HashIndex, Id, Interner, LabelId, Node, START, StepId, Table, Tree, id_type};
use crate::weight::Rational;

id_type! {
    /// A set of periods. The default is the empty set.
    SetId
}

/// All that the search needs to know about a path so far.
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

/// The work that listing the cycles and searching the sets each get in their first turn.
pub(crate) const FIRST_TURN: u64 = 1 << 14;

/// How often to take some periods. A period may be listed more than once.
pub(crate) type Rounds = Vec<(PeriodId, Rational)>;

/// Decides whether a linear set has a point that meets some condition on the totals.
pub(crate) trait LinearSolver<Totals> {
    /// What can be worked out about some periods, whatever the base is.
    type Prepared<'a>
    where
        Totals: 'a;

    /// Whether [`rules_out`](Self::rules_out) or [`guess`](Self::guess) may succeed, and so deserve further turns.
    const HAS_SHORTCUTS: bool = false;

    fn prepare<'a>(
        &self,
        all: &'a Table<PeriodId, Totals>,
        periods: &[PeriodId],
        budget: &Budget,
    ) -> Result<Self::Prepared<'a>, Limit>;

    /// How often to add each period to `base`, so that the condition is met.
    fn solve(&self, periods: &Self::Prepared<'_>, base: &Totals, budget: &Budget) -> Result<Option<Rounds>, Limit>;

    /// Whether the complete list of cycles shows, without a look at the bases, that no path meets the condition.
    fn rules_out(&self, _: &CountedGraph<Totals>, _: &Cycles<Totals>, _: &Budget) -> Result<bool, Limit> {
        Ok(false)
    }

    /// A path that meets the condition, if one is easily found from the cycles so far.
    fn guess(&self, _: &CountedGraph<Totals>, _: &Cycles<Totals>, _: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
        Ok(None)
    }
}

/// An accepting path whose totals meet the solver's condition, if there is one.
///
/// The cycles and the bases can each be exponentially many, while a witness needs few of them. So listing the cycles and
/// searching the sets take turns, with `turn` units of work at first and four times as much in each further turn.
pub(crate) fn search_linear_sets<Totals: Counters, Solver: LinearSolver<Totals>>(
    counted: &CountedGraph<Totals>,
    solver: &Solver,
    mut turn: u64,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let mut cycles = Cycles::new(counted, budget)?;
    loop {
        let has_all_cycles = budget.within(turn, || cycles.complete(counted, budget))?.is_some();
        if has_all_cycles && budget.within(turn, || solver.rules_out(counted, &cycles, budget))? == Some(true) {
            return Ok(None);
        }
        let work = if has_all_cycles && !Solver::HAS_SHORTCUTS { u64::MAX } else { turn };
        match budget.within(work, || search_with(counted, &cycles, solver, budget))? {
            Some(found) if found.is_some() || has_all_cycles => return Ok(found),
            _ => {}
        }
        if let found @ Some(_) = budget.within(turn, || solver.guess(counted, &cycles, budget))?.flatten() {
            return Ok(found);
        }
        turn = turn.saturating_mul(4);
    }
}

/// A path from some linear set that has a solution. If `cycles` is complete, no set is missed.
fn search_with<Totals: Counters>(
    counted: &CountedGraph<Totals>,
    cycles: &Cycles<Totals>,
    solver: &impl LinearSolver<Totals>,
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
                Entry::Vacant(entry) => {
                    entry.insert(solver.prepare(&cycles.periods, sets.sets.list(touched), budget)?)
                }
            };
            if let Some(counts) = solver.solve(cone, &totals, budget)? {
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
