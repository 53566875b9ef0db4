//! The search of the linear sets for a positive excess, and its two shortcuts.

use super::quadratic::Cone;
use super::totals::{RatioGraph, Totals, mixing_pair};
use crate::budget::{Budget, Limit};
use crate::graph::{END, Folded, Graph, Id, START, StepId, Table, shortest_path};
use crate::paths::{Counters, Cycles, FIRST_TURN, LinearSolver, PeriodId, Rounds, search_linear_sets, simple_paths};
use crate::weight::{Rational, clear_denominators};

/// An accepting path with a positive excess. Each step has the left reward and cost, then the right reward and cost.
pub(crate) fn find_excess(
    graph: &Graph,
    mut totals: Table<StepId, [Rational; 4]>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    // Scaling rewards and costs alike changes no ratio.
    clear_denominators(&mut [totals.as_flattened_mut()]);
    let product = RatioGraph { graph, totals: totals.into_iter().map(Totals).collect() };
    search_linear_sets(&product, &PositiveExcess, FIRST_TURN, budget)
}

struct PositiveExcess;

impl LinearSolver<Totals> for PositiveExcess {
    type Prepared<'a> = Cone<'a>;

    const HAS_SHORTCUTS: bool = true;

    fn prepare<'a>(
        &self,
        all: &'a Table<PeriodId, Totals>,
        periods: &[PeriodId],
        budget: &Budget,
    ) -> Result<Cone<'a>, Limit> {
        Cone::new(all, periods, budget)
    }

    fn solve(&self, cone: &Cone, base: &Totals, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        cone.exceed(base, budget)
    }

    fn rules_out(&self, product: &RatioGraph, cycles: &Cycles<Totals>, budget: &Budget) -> Result<bool, Limit> {
        no_mix_exceeds(product, cycles, budget)
    }

    fn guess(
        &self,
        product: &RatioGraph,
        cycles: &Cycles<Totals>,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        pump_two_cycles(product, cycles, budget)
    }
}

/// Whether even fractions of simple paths and cycles, connected or not, have no positive excess.
fn no_mix_exceeds(product: &RatioGraph, cycles: &Cycles<Totals>, budget: &Budget) -> Result<bool, Limit> {
    let paths = simple_paths(product, budget)?;
    Ok(mixing_pair(&paths.iter().chain(cycles.periods.iter()).collect::<Vec<_>>(), budget)?.is_none())
}

/// Looks for two cycles that have a positive excess together, and for a shortest path through both.
fn pump_two_cycles(
    product: &RatioGraph,
    cycles: &Cycles<Totals>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    let Some(pair) = mixing_pair(&cycles.periods.iter().collect::<Vec<_>>(), budget)? else { return Ok(None) };
    let pair = pair.map(PeriodId::new);
    let cone = Cone::new(&cycles.periods, &pair, budget)?;
    let [first, second] = pair.map(|period| cycles.anchors[period]);
    for stops in [[START, first, second, END], [START, second, first, END]] {
        let legs = stops.windows(2).map(|leg| shortest_path(product.graph, leg[0], leg[1], |_| true, budget));
        if let Some(legs) = legs.collect::<Result<Option<Vec<_>>, _>>()? {
            let path = legs.concat();
            let base = path.iter().fold(Totals::default(), |sum, &step| sum.plus(&product.totals[step]));
            return Ok(cone.exceed(&base, budget)?.map(|counts| cycles.insert_rounds(product, &path, &counts)));
        }
    }
    Ok(None)
}
