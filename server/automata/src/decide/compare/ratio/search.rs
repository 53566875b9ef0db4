//! The complete search and its two shortcuts, run in turns.

use super::quadratic::Cone;
use super::totals::{RatioGraph, Totals, mixing_pair};
use crate::budget::{Budget, Limit};
use crate::graph::{END, Folded, Graph, Id, START, StepId, Table, shortest_path};
use crate::paths::{Counters, Cycles, PeriodId, search_linear_sets, simple_paths};
use crate::weight::{Rational, clear_denominators};

/// The work that each method gets at first. It grows fourfold with every turn.
const FIRST_TURN: u64 = 1 << 14;

/// An accepting path with a positive excess. Each step has the left reward and cost, then the right reward and cost.
pub(crate) fn find_excess(
    graph: &Graph,
    mut totals: Table<StepId, [Rational; 4]>,
    budget: &Budget,
) -> Result<Option<Folded<StepId>>, Limit> {
    // Scaling rewards and costs alike changes no ratio.
    clear_denominators(&mut [totals.as_flattened_mut()]);
    decide(&RatioGraph { graph, totals: totals.into_iter().map(Totals).collect() }, budget)
}

/// Cycles and bases can each be exponentially many, while a witness needs few of them and a proof often no base.
/// So the methods take turns.
fn decide(product: &RatioGraph, budget: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
    let mut cycles = Cycles::new(product, budget)?;
    let mut turn = FIRST_TURN;
    loop {
        let has_all_cycles = budget.within(turn, || cycles.complete(product, budget))?.is_some();
        if has_all_cycles && budget.within(turn, || no_mix_exceeds(product, &cycles, budget))? == Some(true) {
            return Ok(None);
        }
        let prepare = |periods: &[PeriodId]| Cone::new(&cycles.periods, periods, budget);
        let solve = |cone: &Cone, base: &Totals| cone.exceed(base, budget);
        match budget.within(turn, || search_linear_sets(product, &cycles, prepare, solve, budget))? {
            Some(found) if found.is_some() || has_all_cycles => return Ok(found),
            _ => {}
        }
        if let Some(Some(path)) = budget.within(turn, || pump_two_cycles(product, &cycles, budget))? {
            return Ok(Some(path));
        }
        turn = turn.saturating_mul(4);
    }
}

/// Whether even fractions of simple paths and cycles, connected or not, have no positive excess.
fn no_mix_exceeds(product: &RatioGraph, cycles: &Cycles<Totals>, budget: &Budget) -> Result<bool, Limit> {
    let paths = simple_paths(product, budget)?;
    Ok(mixing_pair(&paths.iter().chain(cycles.periods.iter()).collect::<Vec<_>>(), budget)?.is_none())
}

/// Heads straight for two cycles that have a positive excess together.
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
