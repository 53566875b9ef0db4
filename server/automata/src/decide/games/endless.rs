//! The game in which the controller never stops: a mean-payoff game under `avg`, and a ratio game under `ratio`.
//!
//! Claim: outside the positions from which the environment can force a dead end, the game has a value that both players
//! can secure without memory.
//!
//! Why: a play is a simple path with cycles put in. If every cycle that a strategy allows has a ratio of at least ν, then
//! so has every play in the long run. The same holds for the environment, so two such strategies for one ν prove it.
//!
//! Method: `paths/cycle_ratios.rs` finds the strategies. Each is then checked by a search for a cycle that beats ν.
//!
//! Paper: it has only games that stop. These are Ehrenfeucht and Mycielski's.

use super::arena::Arena;
use super::attractor::{Access, Attractor};
use super::explain::describe;
use super::objective::Objective;
use super::quotients::QuotientArena;
use super::strategy::{Cause, Player, Spoiler, Strategy};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, Ids, START, StepId, Table, reachable};
use crate::normal::NormalForms;
use crate::paths::{CycleRatios, Longest, Policy, longest_path, surpluses};
use crate::weight::{Extended, Rational, clear_denominators};

pub(crate) struct Endless {
    arena: Arena,
    /// The oriented value. It is infinite only where the environment can force a dead end.
    pub(crate) value: Extended,
    /// The positions from which it can.
    lost: Attractor,
    choices: Policy,
}

impl Endless {
    pub(crate) fn solve(game: QuotientArena, budget: &Budget) -> Result<Self, Limit> {
        let QuotientArena { arena, mut costs, .. } = game;
        let graph = &arena.graph;
        let access = |step| if graph.target(step) == END { Access::Winning } else { Access::Open };
        let lost = Attractor::of(Player::Environment, &arena, access, budget)?;
        let towards_dead_end = |node| graph.leaving(node).find(|&step| lost.approaches(&arena, step));
        if lost.contains(START) {
            let choices =
                graph.nodes().map(|node| towards_dead_end(node).filter(|_| !arena.is_controllers(node))).collect();
            return Ok(Self { arena, value: Extended::NegativeInfinity, lost, choices });
        }
        let mut rewards = arena.gains.clone();
        clear_denominators(&mut [&mut rewards, &mut costs]);
        let (safe, kept) =
            graph.filtered(|step| !lost.contains(graph.step(step).source) && !lost.contains(graph.target(step)));
        let is_controllers = graph.nodes().map(|node| arena.is_controllers(node)).collect();
        let mut ratios = CycleRatios::new(safe, [rewards.select(&kept), costs.select(&kept)], is_controllers, budget)?;
        ratios.look_ahead(budget)?;
        ratios.solve(budget)?;
        let choice = |node| ratios.choice(node).map(|step| kept[step]).or_else(|| towards_dead_end(node));
        let (choices, value) = (graph.nodes().map(choice).collect(), ratios.ratio(START).clone());
        drop(ratios);
        let surpluses = surpluses([&rewards, &costs], value.finite().expect("every step has a cost"), budget)?;
        let solved = Self { arena, value, lost, choices };
        for player in [Player::Controller, Player::Environment] {
            assert!(solved.secures(player, &surpluses, budget)?, "a strategy failed its check");
        }
        Ok(solved)
    }

    /// Whether `step` can be played when `player` keeps to its strategy.
    fn allows(&self, player: Player, step: StepId) -> bool {
        let source = self.arena.graph.step(step).source;
        self.arena.graph.target(step) != END
            && (self.arena.player(source) != player || self.choices[source] == Some(step))
    }

    /// Whether no cycle under a player's strategy has a total of `surpluses` on the other player's side of 0. The
    /// controller must also always have a move, and so must the environment wherever the controller has not lost yet.
    fn secures(&self, player: Player, surpluses: &Table<StepId, Rational>, budget: &Budget) -> Result<bool, Limit> {
        let (graph, kept) = self.arena.graph.filtered(|step| self.allows(player, step));
        let reached = reachable(&graph, START, |_| true);
        let may_end = |node| player == Player::Environment && self.arena.is_controllers(node);
        let goes_on = graph.nodes().all(|node| !reached[node] || !graph.leaving(node).is_empty() || may_end(node));
        let against =
            |&step: &StepId| if player == Player::Controller { -&surpluses[step] } else { surpluses[step].clone() };
        let found = longest_path(&graph, &kept.iter().map(against).collect(), Ids::only(START), budget)?;
        Ok(goes_on && !matches!(found, Longest::Cycle(_)))
    }

    /// The controller's strategy, unless it cannot avoid a dead end.
    pub(crate) fn strategy(
        &self,
        forms: &NormalForms,
        objective: &Objective,
        budget: &Budget,
    ) -> Result<Option<Strategy>, Limit> {
        let described =
            || describe(forms, objective, &self.arena, &|step| self.allows(Player::Controller, step), budget);
        Ok((!self.lost.contains(START)).then(described).transpose()?.map(|(strategy, _)| strategy))
    }

    pub(crate) fn spoiler(
        &self,
        forms: &NormalForms,
        objective: &Objective,
        budget: &Budget,
    ) -> Result<Spoiler, Limit> {
        let (strategy, dead_end) =
            describe(forms, objective, &self.arena, &|step| self.allows(Player::Environment, step), budget)?;
        let value = self.value.oriented(objective.comparison.direction());
        let cause = value.finite().map_or(Cause::NeverAccepted, |value| Cause::ValueFallsShort(Some(value.clone())));
        Ok(Spoiler { cause, strategy, dead_end })
    }
}
