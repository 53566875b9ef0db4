//! Attempts at a finite construction that gives each word its best number, by dropping members of the subsets.
//!
//! Claim: what is returned gives each word its best number. For a `sum` or `avg` automaton that has a deterministic
//! form, enough work finds one.
//!
//! Why: dropping covered members is right by `explore/best_subsets.rs`. Dropping those outside a window can only lose
//! runs, so it is right if no word is lost and no run beats the result, and a product tells that. If a deterministic
//! form exists, a run that falls far behind is never needed, so some window is wide enough.
//!
//! Needs: a trim, ε-free automaton without costs.

use crate::budget::{Budget, Limit};
use crate::construct::Product;
use crate::decide::domains::accepted_by_left_only;
use crate::explore::{BestSubsets, DeterministicGraph, Effort, Gains, Pruning, Simulation, SubsetId};
use crate::graph::{Graph, Id, Node, Step};
use crate::model::Columns;
use crate::normal::{Normal, NormalGraph};
use crate::paths::{Paths, Valuation};
use crate::weight::{Combine, Rational, Weight, rescale_for_rounding};

/// The work of the first turn of the attempts at a form. It grows fourfold with each.
pub(super) const FIRST_TURN: u64 = 1 << 12;

/// The work of each turn. The last has about as much as `patience`. The turns that would not even pay for reading an
/// automaton of this `size` are left out.
pub(super) fn turns(patience: u64, size: usize) -> impl Iterator<Item = u64> {
    let all = std::iter::successors(Some(FIRST_TURN), move |&work| (work <= patience / 3).then(|| 4 * work));
    all.filter(move |&work| work >= size as u64)
}

/// An automaton's gains, as whole numbers where that is cheap.
#[derive(Clone)]
pub(super) struct WholeGains {
    pub(super) gains: Gains,
    /// What the automaton's numbers were multiplied by.
    pub(super) factor: Rational,
}

/// A construction that has ended.
pub(super) struct Covered {
    pub(super) whole: WholeGains,
    pub(super) subsets: BestSubsets,
}

impl WholeGains {
    pub(super) fn of(normal: &Normal) -> Self {
        let mut gains = Gains::new(normal, normal.model.combine());
        let factor = normal.model.combine().orient(rescale_for_rounding(&mut [&mut gains.of]));
        Self { gains, factor }
    }

    /// Drops the members that are covered, with an effort that suits a turn of so much `work`.
    pub(super) fn pruning(&self, uses_sets: bool, work: u64) -> Pruning<'_> {
        let effort = Effort { uses_sets, rises: (work.isqrt() / 8).min(256) as u32 };
        Pruning { simulation: Some(Simulation::new(&self.gains, &self.gains, effort)), ..Pruning::default() }
    }

    /// One turn: covering by single members, then by sets, then with ever wider windows. Each gets this much `work`.
    pub(super) fn cover(&self, work: u64, budget: &Budget) -> Result<Option<Covered>, Limit> {
        let construct = |pruning: &mut Pruning| {
            let mut subsets = BestSubsets::new();
            subsets.advance(&self.gains, pruning, budget).map(|()| subsets)
        };
        let with_windows = || {
            let (mut pruning, mut window) = (self.pruning(false, work), self.gains.largest().max(Rational::ONE));
            loop {
                pruning.window = Some(window.clone());
                let subsets = construct(&mut pruning)?;
                if self.loses_nothing(&subsets, budget)? {
                    return Ok(subsets);
                }
                window = &window + (&window / Rational::from(2)).ceil();
            }
        };
        let mut found = None;
        for uses_sets in [false, true] {
            if found.is_none() {
                found = budget.within(work, || construct(&mut self.pruning(uses_sets, work)))?;
            }
        }
        if found.is_none() {
            found = budget.within(work, with_windows)?;
        }
        Ok(found.map(|subsets| Covered { whole: self.clone(), subsets }))
    }

    fn loses_nothing(&self, subsets: &BestSubsets, budget: &Budget) -> Result<bool, Limit> {
        let (own, all) = (&self.gains, Graph::new(subsets.subsets().len(), subsets.steps.clone().into()));
        let (form, kept) = NormalGraph::trim(&all);
        if accepted_by_left_only(&own.graph, &form, budget)?.is_some() {
            return Ok(false);
        }
        let product = Product::of([&own.graph, &form], budget)?;
        let steps = product.graph.steps().ids().map(|step| product.sides(step));
        let leads = steps.map(|[run, best]| &own.of[run] - &subsets.divisors[kept[best].index()]).collect();
        let valuation = own.discount.clone().map_or(Valuation::Sum, Valuation::Discounted);
        Ok(Paths::new(&product.graph, leads, valuation, Combine::Max).beyond(&Rational::ZERO, true, budget)?.is_none())
    }
}

impl DeterministicGraph for Covered {
    fn node_count(&self) -> usize {
        self.subsets.subsets().len()
    }

    fn steps(&self) -> &[Step] {
        &self.subsets.steps
    }

    fn weights(&self, budget: &Budget) -> Result<Columns, Limit> {
        budget.ensure_room_for(self.subsets.divisors.len(), 2 * size_of::<Rational>())?;
        let number = |divisor: &Rational| budget.spend(1 + divisor.extra_work()).map(|()| divisor / &self.whole.factor);
        Ok(Columns {
            numbers: self.subsets.divisors.iter().map(number).collect::<Result<_, _>>()?,
            ..Columns::default()
        })
    }

    fn nodes(&self, subset: SubsetId) -> Vec<Node> {
        self.subsets.members(Node::new(subset.index())).iter().map(|&(node, _)| node).collect()
    }

    fn residuals(&self, subset: SubsetId) -> Vec<Weight> {
        let members = self.subsets.members(Node::new(subset.index()));
        members.iter().map(|(_, residual)| Weight::Number(residual / &self.whole.factor)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::tests::{best_gains, measures, paths, random_forms, seeds};
    use crate::graph::START;

    #[test]
    fn pruning_that_keeps_ties_keeps_every_best_run() {
        let budget = &Budget::unlimited();
        for measure in &measures()[..2] {
            let mut pruned = 0;
            for seed in 0..seeds() {
                let forms = random_forms(measure, &mut fastrand::Rng::with_seed(seed));
                let whole = WholeGains::of(forms.normal(budget).unwrap());
                let (gains, mut subsets) = (&whole.gains, BestSubsets::new());
                let mut pruning = Pruning { keeps_ties: true, ..whole.pruning(seed % 2 == 0, FIRST_TURN) };
                // With little work, the construction stops among the words that are tried.
                let work = if seed % 3 == 0 { seed } else { FIRST_TURN };
                budget.within(work, || subsets.advance(gains, &mut pruning, budget)).unwrap();
                let (best, mut has_dropped) = (best_gains(gains, &[START]), false);
                for path in paths(gains, &[START]) {
                    if !subsets.has_ended() && Some(path.word.len()) > subsets.covered_length() {
                        continue;
                    }
                    let kept = path.steps.iter().try_fold(START, |subset, &id| {
                        let Step { letter, target, .. } = gains.graph.step(id);
                        let next = subsets.steps.iter().find(|it| (it.source, it.letter) == (subset, letter))?.target;
                        subsets.members(next).iter().any(|&(node, _)| node == target).then_some(next)
                    });
                    assert!(kept.is_some() || path.gain < best[&(path.word, path.cost)], "{measure}, seed {seed}");
                    has_dropped |= kept.is_none();
                }
                pruned += u64::from(has_dropped);
            }
            assert!(pruned >= seeds() / 10, "{measure}: {pruned}");
        }
    }
}
