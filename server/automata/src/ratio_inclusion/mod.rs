//! Whether some path of a product has a greater ratio on its left side than on its right.

mod bases;
mod cycles;
mod quadratic;
mod simplex;
mod totals;

use std::collections::BTreeMap;

use cycles::{Cycles, simple_paths};
use quadratic::{Cone, Counts};
use totals::{Totals, mixing_pair};

use crate::graph::{Graph, Node, Step, StepId, select, shortest_path};
use crate::number::clear_denominators;
use crate::{Budget, Folded, Limit, Rational};

/// A step that two `ratio` automata take together.
pub(crate) struct RatioArc {
    pub(crate) source: u32,
    pub(crate) target: u32,
    /// The left reward and cost, then the right reward and cost.
    pub(crate) totals: [Rational; 4],
}

/// The work that each method gets at first. It grows fourfold with every turn.
const FIRST_TURN: u64 = 1 << 14;

/// Finds a path of arc numbers from `start` to `end` with R_A·C_B − R_B·C_A > 0, or proves that there is none.
/// Every arc lies on such a path; none enters `start` or leaves `end`. Those paths and all cycles have positive costs.
pub(crate) fn find_excess(
    nodes: usize,
    arcs: &[RatioArc],
    start: u32,
    end: u32,
    budget: &Budget,
) -> Result<Option<Folded<u32>>, Limit> {
    let steps: Vec<Step> = arcs.iter().map(|arc| Step { source: arc.source, letter: 0, target: arc.target }).collect();
    let (graph, order) = Graph::sorted(nodes, &steps);
    let product = Product { graph, totals: select(&whole_totals(arcs), &order), start, end };
    Ok(product.decide(budget)?.map(|path| path.flat_map(|&step| [order[step as usize]])))
}

/// Scaling rewards and costs alike changes no ratio.
fn whole_totals(arcs: &[RatioArc]) -> Vec<Totals> {
    let mut totals: Vec<[Rational; 4]> = arcs.iter().map(|arc| arc.totals.clone()).collect();
    clear_denominators(&mut [totals.as_flattened_mut()]);
    totals.into_iter().map(Totals).collect()
}

struct Product {
    graph: Graph,
    totals: Vec<Totals>,
    start: Node,
    end: Node,
}

impl Product {
    /// Cycles and bases can each be exponentially many, while a witness needs few of them and a proof often no base.
    /// So the methods take turns.
    fn decide(&self, budget: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
        let mut cycles = Cycles::new(self, budget)?;
        let mut turn = FIRST_TURN;
        loop {
            let has_all_cycles = budget.within(turn, || cycles.complete(self, budget))?.is_some();
            if has_all_cycles && budget.within(turn, || self.no_mix_exceeds(&cycles, budget))? == Some(true) {
                return Ok(None);
            }
            match budget.within(turn, || bases::search(self, &cycles, budget))? {
                Some(found) if found.is_some() || has_all_cycles => return Ok(found),
                _ => {}
            }
            if let Some(Some(path)) = budget.within(turn, || self.pump_two_cycles(&cycles, budget))? {
                return Ok(Some(path));
            }
            turn = turn.saturating_mul(4);
        }
    }

    /// Whether even fractions of simple paths and cycles, connected or not, have no positive excess.
    fn no_mix_exceeds(&self, cycles: &Cycles, budget: &Budget) -> Result<bool, Limit> {
        let paths = simple_paths(self, budget)?;
        Ok(mixing_pair(&paths.iter().chain(&cycles.periods).collect::<Vec<_>>(), budget)?.is_none())
    }

    /// Heads straight for two cycles that have a positive excess together.
    fn pump_two_cycles(&self, cycles: &Cycles, budget: &Budget) -> Result<Option<Folded<StepId>>, Limit> {
        let Some(pair) = mixing_pair(&cycles.periods.iter().collect::<Vec<_>>(), budget)? else { return Ok(None) };
        let cone = Cone::new(&cycles.periods, &pair.map(|period| period as u32), budget)?;
        let [first, second] = pair.map(|period| cycles.anchors[period]);
        for stops in [[self.start, first, second, self.end], [self.start, second, first, self.end]] {
            let legs = stops.windows(2).map(|leg| shortest_path(&self.graph, leg[0], leg[1], |_| true, budget));
            if let Some(legs) = legs.collect::<Result<Option<Vec<_>>, _>>()? {
                let path = legs.concat();
                let base = path.iter().fold(Totals::default(), |sum, &step| sum.plus(&self.totals[step as usize]));
                return Ok(cone.exceed(&base, budget)?.map(|counts| self.weave(&path, &counts, cycles)));
            }
        }
        Ok(None)
    }

    /// `path`, with the rounds of each period put in where it first touches them.
    fn weave(&self, path: &[StepId], counts: &Counts, cycles: &Cycles) -> Folded<StepId> {
        let mut left = BTreeMap::<u32, Rational>::new();
        counts.iter().for_each(|(period, count)| *left.entry(*period).or_default() += count);
        let mut woven = Folded::default();
        for &step in path {
            left.retain(|&period, count| {
                let round = cycles.round(self, self.graph.step(step).source, period);
                round.map(|round| woven.push(round, count.clone())).is_none()
            });
            woven.push(vec![step], Rational::ONE);
        }
        woven
    }
}

#[cfg(test)]
mod tests;
