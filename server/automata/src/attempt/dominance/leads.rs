//! Attempting dominance by following the defender's leads, within a window.
//!
//! Claim: if the search meets no word on which the defender falls short, the defender dominates. If it meets one, the
//! defender dominates on all shorter words.
//!
//! Why: a *configuration* is a node of the challenger and, for each node of the defender, how far a run to that node
//! leads the challenger's run. Steps with the gains u and v turn a lead t into (t + v − u)/λ. Leads are only ever
//! rounded down: those below the window are dropped, those above it are capped, and under a discount they are put on a
//! grid. That can only weaken the defender, and it leaves finitely many configurations. A configuration in which the
//! defender is nowhere worse off than in an earlier one can be skipped.
//!
//! Method: breadth first. Runs with different costs so far are kept apart.
//!
//! Needs: trim, ε-free graphs. The word that it finds refutes nothing until it has been evaluated.

use std::cell::Cell;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Dominance;
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Id, Interner, LabelId, Letter, Node, START, StepId, Tree};
use crate::weight::Rational;

/// A new configuration is compared with at most this many earlier ones of its node. Missing one among the others costs
/// only time.
const ANTICHAIN: usize = 48;

/// How far a run of the defender is ahead of the challenger's run, in cost and in gain. Among the leads with one node
/// and cost, the best sorts last.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Lead {
    node: Node,
    cost: Rational,
    gain: Rational,
}

pub(super) struct LeadSearch<'a> {
    problem: &'a Dominance,
    window: Rational,
    /// Under a discount, leads are rounded down to multiples of 1/`resolution`.
    resolution: Option<Rational>,
    /// Whether a wider window or a finer grid would have kept more.
    pub(super) has_rounded: Cell<bool>,
    /// The defender dominates on all words of up to so many letters.
    pub(super) checked: Option<usize>,
}

impl<'a> LeadSearch<'a> {
    /// A search with a wider window, or under a discount a finer grid, the higher its `level` is.
    pub(super) fn new(problem: &'a Dominance, level: u32) -> Self {
        let (step, fineness) = (problem.challenger.largest().max(problem.defender.largest()), Rational::from(2));
        let (window, resolution) = match &problem.defender.discount {
            // No suffix makes up for a lead of this size.
            Some(discount) => {
                let window = (&step + &step) / (Rational::ONE - discount);
                (window.floor() + Rational::ONE, Some(fineness.pow(2 * level)))
            }
            None => (step.max(Rational::ONE) * fineness.pow(level), None),
        };
        Self { problem, window, resolution, has_rounded: Cell::new(false), checked: None }
    }

    /// A shortest word on which the weakened defender falls short.
    pub(super) fn shortfall(&mut self, budget: &Budget) -> Result<Option<Vec<Letter>>, Limit> {
        let graph = &self.problem.challenger.graph;
        let (mut seen, mut tree) = (Interner::<LabelId, Node, Lead>::new(), Tree::new(0_usize));
        let mut antichains = FxHashMap::<Node, VecDeque<LabelId>>::default();
        let mut parent = seen.intern(START, &[Lead { node: START, cost: Rational::ZERO, gain: Rational::ZERO }]);
        while parent < tree.next_id() {
            // `depth` counts the initial step too, so the words here have `depth` − 1 letters. Their final steps are
            // yet to be checked, so only the shorter words are known to be dominated.
            let depth = *tree.label(parent);
            self.checked = depth.checked_sub(2);
            for step in graph.leaving(*seen.head(parent)) {
                let (target, leads) = (graph.target(step), self.follow(seen.list(parent), step, budget)?);
                if target == END {
                    if leads.iter().any(|lead| lead.cost.is_zero() && self.problem.suffices(&lead.gain)) {
                        continue;
                    }
                    return Ok(Some(graph.letters(&tree.path(parent))));
                }
                let (leads, antichain) = (self.rounded(leads), antichains.entry(target).or_default());
                budget.spend(antichain.len() as u64 / 4)?;
                if !antichain.iter().any(|&earlier| is_no_better(seen.list(earlier), &leads))
                    && seen.intern(target, &leads) == tree.next_id()
                {
                    antichain.retain(|&earlier| !is_no_better(&leads, seen.list(earlier)));
                    antichain.truncate(ANTICHAIN - 1);
                    antichain.push_front(tree.push(parent, step, depth + 1));
                }
            }
            parent = parent.next();
        }
        Ok(None)
    }

    /// The exact leads after a step of the challenger.
    fn follow(&self, leads: &[Lead], step: StepId, budget: &Budget) -> Result<Vec<Lead>, Limit> {
        let (Dominance { challenger, defender, .. }, mut next) = (self.problem, Vec::new());
        for Lead { node, cost, gain } in leads {
            let replies = defender.graph.reading(*node, challenger.graph.step(step).letter);
            budget.spend(1 + replies.len() as u64 * (1 + gain.extra_work()))?;
            next.extend(replies.map(|reply| Lead {
                node: defender.graph.target(reply),
                cost: cost + defender.cost(reply) - challenger.cost(step),
                gain: defender.later(&(gain + &defender.of[reply] - &challenger.of[step])),
            }));
        }
        next.sort_unstable_by(|a, b| b.cmp(a));
        next.dedup_by(|a, b| a.node == b.node && a.cost == b.cost);
        next.reverse();
        Ok(next)
    }

    fn rounded(&self, mut leads: Vec<Lead>) -> Vec<Lead> {
        let least = -&self.window;
        leads.retain_mut(|Lead { cost, gain, .. }| {
            let is_kept = *gain >= least && cost.abs() <= self.window;
            let rounded = match &self.resolution {
                _ if *gain > self.window => self.window.clone(),
                Some(resolution) if !gain.is_integer() => (&*gain * resolution).floor() / resolution,
                _ => gain.clone(),
            };
            self.has_rounded.set(self.has_rounded.get() || !is_kept || rounded != *gain);
            *gain = rounded;
            is_kept
        });
        leads
    }
}

/// Whether `others` has, for each of `leads`, one that is as good.
fn is_no_better(leads: &[Lead], others: &[Lead]) -> bool {
    let mut rest = others.iter();
    leads.len() <= others.len()
        && leads.iter().all(|lead| {
            let matching = rest.find(|other| (other.node, &other.cost) >= (lead.node, &lead.cost));
            matching.is_some_and(|other| other.node == lead.node && other.cost == lead.cost && other.gain >= lead.gain)
        })
}
