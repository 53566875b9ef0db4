//! Who wins on an arena and how, with a check that trusts none of the solvers.
//!
//! Claim: a strategy that passes its check wins.
//!
//! Why: the values serve as a certificate. For the controller, no step that can be played lowers the total so far plus
//! the value ahead, and the *tight* steps, which leave it as it is, form no cycle that matters. So a play stops with
//! enough, or earns enough to take the exit, which always comes closer to a stop. For the environment no such step
//! raises it, so no stop does better than the first value.

use super::arena::{Arena, DEAD_END};
use super::attractor::{Access, Attractor, Plan};
use super::total::Value;
use super::{discounted, total};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Ids, START, StepId, Table, distances_to, reachable};
use crate::paths::Threshold;
use crate::weight::{Extended, Rational};

pub(crate) struct Solution<'a> {
    pub(super) arena: &'a Arena,
    pub(super) threshold: &'a Threshold,
    pub(super) attractor: Attractor,
    /// How the controller heads for a stop.
    pub(super) exit: Plan,
    /// Both players' moves. The winner's are a winning strategy.
    pub(super) plan: Plan<Value>,
    pub(crate) controller_wins: bool,
}

impl<'a> Solution<'a> {
    /// Solves the game in which any stop wins.
    pub(crate) fn for_stopping(arena: &'a Arena, threshold: &'a Threshold, budget: &Budget) -> Result<Self, Limit> {
        let attractor = Attractor::find(arena, |_| Access::Open, budget)?;
        let exit = Plan::exit(arena, &attractor, budget)?;
        let plan = Plan::from_amounts(exit.clone());
        let solution = Self { arena, threshold, controller_wins: attractor.contains(START), attractor, exit, plan };
        assert!(solution.exit_is_sound(budget)?, "the way to a stop failed its check");
        Ok(solution)
    }

    pub(crate) fn find(arena: &'a Arena, threshold: &'a Threshold, budget: &Budget) -> Result<Self, Limit> {
        let mut solution = Self::for_stopping(arena, threshold, budget)?;
        if solution.controller_wins && !solution.value_suffices() {
            solution.optimize(budget)?;
        }
        let is_sound = if solution.controller_wins {
            solution.win_is_sound(budget)?
        } else {
            solution.choose_outside_attractor(budget)?;
            solution.loss_is_sound(budget)?
        };
        assert!(is_sound, "a strategy failed its check");
        Ok(solution)
    }

    /// The supremum of the totals, discounted or not, with which the controller can force a stop.
    pub(crate) fn best_total(arena: &Arena, budget: &Budget) -> Result<Extended, Limit> {
        let threshold = Threshold { bound: Rational::ZERO, strict: true };
        let mut solution = Solution::for_stopping(arena, &threshold, budget)?;
        if !solution.controller_wins {
            return Ok(Extended::NegativeInfinity);
        }
        solution.optimize(budget)?;
        Ok(solution.value().map_or(Extended::Infinity, Extended::Finite))
    }

    fn optimize(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut loses_tie = false;
        self.plan = if self.arena.discount.is_some() {
            let mut plan = discounted::solve(self.arena, &self.attractor, &self.exit, budget)?;
            if !self.threshold.strict && &self.arena.opening + &plan.values[START] == self.threshold.bound {
                loses_tie = !discounted::break_tie(self.arena, &self.attractor, &mut plan, budget)?.contains(START);
            }
            Plan::from_amounts(plan)
        } else {
            total::solve(self.arena, &self.attractor, &self.exit, budget)?
        };
        self.controller_wins = self.value_suffices() && !loses_tie;
        Ok(())
    }

    /// The value of the whole play under the plan. `None` if it has no bound.
    pub(super) fn value(&self) -> Option<Rational> {
        let Value { tier, amount } = &self.plan.values[START];
        (*tier == 0).then(|| &self.arena.opening + amount)
    }

    fn value_suffices(&self) -> bool {
        self.value().is_none_or(|value| self.threshold.is_met_by(&value))
    }

    /// Outside the attractor the environment stays outside, and makes for a dead end if there is one.
    fn choose_outside_attractor(&mut self, budget: &Budget) -> Result<(), Limit> {
        let graph = &self.arena.graph;
        let stays_outside = |step: StepId| !self.attractor.contains(graph.target(step));
        let distances = distances_to(&graph.filtered(stays_outside).0, DEAD_END, budget)?;
        for node in graph.nodes().filter(|&node| !self.attractor.contains(node)) {
            let steps = graph.leaving(node).filter(|&step| stays_outside(step));
            self.plan.choices[node] = steps.min_by_key(|&step| distances[graph.target(step)]);
        }
        Ok(())
    }

    /// Whether `step` can be played when the winner follows the plan.
    pub(super) fn allows(&self, step: StepId) -> bool {
        let source = self.arena.graph.step(step).source;
        self.arena.is_controllers(source) != self.controller_wins || self.plan.choices[source] == Some(step)
    }

    /// The steps that can be played from the start when the winner follows the plan.
    fn played(&self) -> Vec<StepId> {
        let graph = &self.arena.graph;
        let reached = reachable(graph, START, |step| self.allows(step));
        let is_played = |&step: &StepId| reached[graph.step(step).source] && self.allows(step);
        graph.steps().ids().filter(is_played).collect()
    }

    /// Whether the exit always comes closer to a stop, and has at least its stated values.
    fn exit_is_sound(&self, budget: &Budget) -> Result<bool, Limit> {
        for &node in self.attractor.order.iter().filter(|&&node| node != END) {
            let steps = match self.exit.choices[node] {
                Some(step) if self.arena.is_controllers(node) => Ids::only(step),
                Some(_) => self.arena.graph.leaving(node),
                None => return Ok(false),
            };
            for step in steps {
                let keeps_value = self.exit.value(self.arena, step, budget)? >= self.exit.values[node];
                if !(keeps_value && self.attractor.approaches(self.arena, step)) {
                    return Ok(false);
                }
            }
        }
        Ok(self.exit.values[END].is_zero())
    }

    /// Whether no play under the plan loses value, and every endless one earns enough to take the exit.
    fn win_is_sound(&self, budget: &Budget) -> Result<bool, Limit> {
        let graph = &self.arena.graph;
        let mut is_tight = Table::filled(false, graph.steps().len());
        for id in self.played() {
            let step = graph.step(id);
            let change = self.plan.value(self.arena, id, budget)?.cmp(&self.plan.values[step.source]);
            let goes_on = step.target == END || graph.leaving(step.target).any(|next| self.allows(next));
            if change.is_lt() || !goes_on || !self.attractor.contains(step.target) {
                return Ok(false);
            }
            is_tight[id] = change.is_eq();
        }
        // Without a discount, every cycle must gain, so the tight steps must form no cycle. Under a discount one gain
        // is enough, since any later loss can be made smaller than it. So only the tight steps that a play on the bound
        // reaches before any gain count.
        if self.arena.discount.is_some() {
            let on_the_bound = reachable(graph, START, |step| is_tight[step]);
            let starts_on_the_bound = self.value().as_ref() == Some(&self.threshold.bound);
            for (step, is_tight) in graph.steps().iter().zip(is_tight.iter_mut()) {
                *is_tight &= starts_on_the_bound && on_the_bound[step.source];
            }
        }
        Ok(self.ends_at_zero() && self.value_suffices() && graph.filtered(|step| is_tight[step]).0.is_acyclic())
    }

    /// Whether no play under the plan gains value or re-enters the attractor, and none stops on a total that suffices.
    fn loss_is_sound(&self, budget: &Budget) -> Result<bool, Limit> {
        let graph = &self.arena.graph;
        let mut is_tight = Table::filled(false, graph.steps().len());
        let has_move = |node| node == END || self.arena.is_controllers(node) || self.plan.choices[node].is_some();
        for id in self.played() {
            let step = graph.step(id);
            if !has_move(step.target) {
                return Ok(false);
            }
            if self.attractor.contains(step.target) {
                let change = self.plan.value(self.arena, id, budget)?.cmp(&self.plan.values[step.source]);
                if change.is_gt() || !self.attractor.contains(step.source) {
                    return Ok(false);
                }
                is_tight[id] = change.is_eq();
            }
        }
        let only_comes_close = || {
            self.value().as_ref() == Some(&self.threshold.bound) && !reachable(graph, START, |step| is_tight[step])[END]
        };
        let falls_short = !self.attractor.contains(START) || !self.value_suffices() || only_comes_close();
        Ok(has_move(START) && self.ends_at_zero() && falls_short)
    }

    fn ends_at_zero(&self) -> bool {
        self.attractor.contains(END) && self.plan.values[END] == Value { tier: 0, amount: Rational::ZERO }
    }
}
