//! Keeping apart the equal edges of an operator's result.
//!
//! A model counts equal edges once. But an operator can make equal edges from different edges of its operands: `a:x`
//! followed by `x:z` and `a:y` followed by `y:z` both become `a:z`. Two runs of the operands would then be one run.
//!
//! Claim: the automaton built here has one run for each path of the result in which equal edges count separately.
//!
//! Why: the r-th repeat of an edge enters the r-th copy of its target, so no two edges are equal any more.
//!
//! - Where the measure allows ε, a copy has just one ε-transition, to the state itself. The r-th repeat of a final entry
//!   becomes an ε-transition to the r-th of some new final states. The size stays linear.
//! - Elsewhere a copy has the edges of the state itself. The r-th repeats of a state's final entries move to a further
//!   copy that has no other edges, and each edge into the state enters that copy too.

use super::useful_part::{Built, Leaving, Naming, UsefulPart};
use crate::budget::{Budget, Limit};
use crate::graph::Buckets;
use crate::model::{EdgeId, Model, ModelBuilder, State};

/// A state of the new automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StateCopy {
    /// `None` for a new final state.
    state: Option<State>,
    /// Which repeat of an edge enters it. The first of some equal edges counts as repeat 0.
    entered_by: u32,
    /// Which repeat of the final entries it has. Above 0, it has no transitions.
    ends_by: u32,
}

struct Repeats<'a> {
    model: &'a Model,
    /// For each edge, how many earlier edges equal it.
    ranks: Vec<u32>,
    /// For each state, the greatest rank of a final entry.
    final_ranks: Vec<u32>,
    /// Bucket 0 holds the initial entries, and bucket `s + 1` the edges of state `s`, repeats included.
    leaving: Buckets<u32, EdgeId>,
}

pub(crate) fn keep_runs_apart(built: Built, budget: &Budget) -> Result<Built, Limit> {
    let model = &built.model;
    if model.duplicates().is_empty() {
        return Ok(built);
    }
    budget.ensure_room_for(model.edges().len() + model.states().len(), 12)?;
    let repeats = Repeats::of(model);
    let found = UsefulPart::<StateCopy>::search(budget, |copy, leaving| match model.measure().allows_epsilon() {
        true => repeats.leave_with_epsilon(copy, leaving),
        false => repeats.leave_without_epsilon(copy, leaving, budget),
    })?;
    let mut builder = ModelBuilder::like(model);
    builder.states = found.names(Naming::MayClash, budget, |copy, name| {
        name.push_str(copy.state.map_or("end", |state| model.states().name(state)));
        name.extend((copy.entered_by > 0).then(|| format!("~{}", copy.entered_by + 1)));
        name.extend((copy.ends_by > 0).then(|| format!("~end{}", copy.ends_by + 1)));
    })?;
    let apart = found.finish(builder, budget, |(_, id)| model.weight(id))?;
    Ok(Built { sources: apart.sources.through(&built.sources, budget)?, model: apart.model })
}

impl<'a> Repeats<'a> {
    fn of(model: &'a Model) -> Self {
        let (mut ranks, mut counts) = (vec![0; model.edges().len()], vec![0; model.edges().len()]);
        let mut final_ranks = vec![0; model.states().len()];
        for &(repeat, first) in model.duplicates() {
            counts[first as usize] += 1;
            ranks[repeat as usize] = counts[first as usize];
            if let (Some(state), None) = (model.edge(repeat).source(), model.edge(repeat).target()) {
                final_ranks[state as usize] = counts[first as usize].max(final_ranks[state as usize]);
            }
        }
        let buckets = model.edges().iter().map(|edge| edge.source().map_or(0, |state| state + 1));
        Self { model, ranks, final_ranks, leaving: Buckets::group(model.states().len() + 1, buckets) }
    }

    /// The edges of a copy's state, or the initial entries, each with its rank.
    fn edges(&self, copy: Option<&StateCopy>) -> impl Iterator<Item = (EdgeId, u32)> {
        let bucket = copy.and_then(|copy| copy.state).map_or(0, |state| state + 1);
        self.leaving.get(bucket).iter().map(|&id| (id, self.ranks[id as usize]))
    }

    fn leave_with_epsilon(&self, copy: Option<&StateCopy>, leaving: &mut Leaving<'_, StateCopy>) -> Result<(), Limit> {
        if let Some(&StateCopy { state, entered_by: 1.., .. }) = copy {
            return leaving.add(None, state.map(|_| StateCopy { state, entered_by: 0, ends_by: 0 }), []);
        }
        self.edges(copy).try_for_each(|(id, rank)| {
            let edge = self.model.edge(id);
            let target = StateCopy { state: edge.target(), entered_by: rank, ends_by: 0 };
            leaving.add(edge.letter(), (edge.target().is_some() || rank > 0).then_some(target), [(0, id)])
        })
    }

    fn leave_without_epsilon(
        &self,
        copy: Option<&StateCopy>,
        leaving: &mut Leaving<'_, StateCopy>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let own_ending = copy.map_or(0, |copy| copy.ends_by);
        for (id, rank) in self.edges(copy) {
            budget.spend(1)?;
            let edge = self.model.edge(id);
            match edge.target() {
                None if rank == own_ending => leaving.add(None, None, [(0, id)])?,
                Some(target) if own_ending == 0 => {
                    for ends_by in 0..=self.final_ranks[target as usize] {
                        let target = StateCopy { state: Some(target), entered_by: rank, ends_by };
                        leaving.add(edge.letter(), Some(target), [(0, id)])?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}
