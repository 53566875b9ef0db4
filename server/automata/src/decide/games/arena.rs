//! The graph on which the game is played, built from an automaton's weighted subsets.
//!
//! Gains are oriented so that the controller always wants a large sum, discounted or not. Under `avg` and `ratio` each
//! is the reward less the bound times the cost, whose sum compares with 0 as the value does with the bound.

use smallvec::SmallVec;

use super::objective::Objective;
use super::strategy::Player;
use crate::budget::{Budget, Limit};
use crate::graph::{
    Digraph, END, FINISH, FIRST_INNER, Graph, Id, Ids, Interner, Letter, Node, START, Step, StepId, Table,
};
use crate::normal::{Normal, node_of};
use crate::weight::{Combine, Measure, Rational};

/// Where an input leads when no accepted word goes on with it. Nobody moves there.
pub(super) const DEAD_END: Node = FIRST_INNER;

/// The environment moves first, at [`START`]; a step to [`END`] is an output and a stop. A step's letter is its place
/// among the inputs or outputs.
pub(crate) struct Arena {
    pub(super) graph: Graph,
    pub(super) gains: Table<StepId, Rational>,
    players: Table<Node, Player>,
    /// What a play has before its first step.
    pub(super) opening: Rational,
    pub(super) discount: Option<Rational>,
    /// Whether every play has its true value.
    pub(crate) is_exact: bool,
}

impl Arena {
    pub(super) fn is_controllers(&self, node: Node) -> bool {
        self.players[node] == Player::Controller
    }

    pub(super) fn player(&self, node: Node) -> Player {
        self.players[node]
    }

    /// The gain of `step`, and `rest` after it.
    pub(super) fn value(&self, step: StepId, rest: &Rational, budget: &Budget) -> Result<Rational, Limit> {
        budget.spend_on(rest)?;
        Ok(&self.gains[step] + self.discounted(rest))
    }

    fn discounted(&self, number: &Rational) -> Rational {
        self.discount.as_ref().map_or_else(|| number.clone(), |discount| discount * number)
    }
}

/// How to forget the delays between runs, so that finitely many subsets remain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Estimate {
    /// Every run is as good as the best. If the controller loses even so, it loses.
    Optimistic,
    /// Every run is as bad as the worst. If the controller wins even so, it wins.
    Pessimistic,
    /// The controller picks one run and drops the others. A win then counts if no word is worth less to the controller
    /// than any of its runs.
    Committed,
}

/// The runs that are alive: their nodes in order, each with its residual against the run that gives the value.
type Subset = SmallVec<[(Node, Rational); 1]>;

/// Builds arenas for one automaton and one objective.
pub(crate) struct ArenaBuilder<'a> {
    normal: &'a Normal,
    gains: Table<StepId, Rational>,
    discount: Option<Rational>,
    /// Whether the greatest or the least of a word's runs gives its value, in the oriented gains.
    counts: Combine,
    inputs: Vec<Option<Letter>>,
    outputs: Vec<Option<Letter>>,
}

impl<'a> ArenaBuilder<'a> {
    pub(crate) fn new(normal: &'a Normal, objective: &Objective, budget: &Budget) -> Result<Self, Limit> {
        let (model, mut gains) = (&normal.model, normal.numbers());
        let mut discount = None;
        match model.measure() {
            Measure::Avg | Measure::Ratio => {
                for (gain, cost) in gains.iter_mut().zip(normal.costs()) {
                    budget.spend(1 + objective.bound.extra_work())?;
                    *gain -= &(objective.bound * cost);
                }
            }
            Measure::Dsum(factor) => discount = Some(factor.clone()),
            _ => {}
        }
        let direction = objective.comparison.direction();
        let letters = |names: &[&str]| names.iter().map(|name| model.letters().find(name)).collect();
        Ok(Self {
            normal,
            gains: gains.into_iter().map(|gain| direction.orient(gain)).collect(),
            discount,
            counts: if model.combine() == direction { Combine::Max } else { Combine::Min },
            inputs: letters(&objective.inputs),
            outputs: letters(&objective.outputs),
        })
    }

    /// The arena with exact delays, which must be finitely many.
    pub(crate) fn exact(&self, budget: &Budget) -> Result<Arena, Limit> {
        self.arena(usize::MAX, Estimate::Optimistic, budget)
    }

    /// An arena that keeps the delays between runs in about its first `horizon` positions. Beyond those, it forgets the
    /// delays after each round, as `estimate` says.
    pub(crate) fn arena(&self, horizon: usize, estimate: Estimate, budget: &Budget) -> Result<Arena, Limit> {
        let graph = self.normal.graph();
        let entries = graph.leaving(START).map(|step| (self.original(graph.target(step)), self.gains[step].clone()));
        // The graph's initial weights are multiplied by λ.
        let (opening, first) = self.normalize(entries.collect()).unwrap_or_default();
        let mut found = Interner::<Node, _, _>::new();
        found.intern(Player::Environment, &first);
        // END and DEAD_END.
        found.reserve(Player::Environment);
        found.reserve(Player::Controller);
        let (mut steps, mut gains, mut is_exact) = (Table::default(), Table::default(), true);
        let mut source = START;
        while source < found.next_id() {
            let (player, subset) = (*found.head(source), Subset::from(found.list(source)));
            let mut add = |letter, gain, target| {
                steps.push(Step { source, letter, target });
                gains.push(gain);
            };
            match player {
                _ if source == END || source == DEAD_END => {}
                Player::Environment => match self.inputs_from(&subset, budget)? {
                    Ok(moves) => (0..).zip(moves).for_each(|(input, (gain, next))| {
                        add(input, gain, found.intern(Player::Controller, &next));
                    }),
                    Err(input) => add(input, Rational::ZERO, DEAD_END),
                },
                Player::Controller => {
                    for (output, &letter) in (0..).zip(&self.outputs) {
                        let Some((gain, next)) = self.read(&subset, letter, budget)? else { continue };
                        if let Some((last, _)) = self.read(&next, Some(FINISH), budget)? {
                            add(output, &gain + self.discounted(last), END);
                        }
                        if source.index() < horizon {
                            add(output, gain, found.intern(Player::Environment, &next));
                            continue;
                        }
                        is_exact &= next.len() == 1;
                        for (delay, next) in forget_delays(next, estimate) {
                            add(output, &gain + self.discounted(delay), found.intern(Player::Environment, &next));
                        }
                    }
                }
            }
            source = source.next();
        }
        // Solving keeps a rank and up to three plans for each position.
        budget.ensure_room(128 * found.len() + 16 * steps.len())?;
        Ok(Arena {
            graph: Graph::new(found.len(), steps),
            gains,
            players: Ids::of(0..found.len()).map(|position| *found.head(position)).collect(),
            opening: self.undiscounted(opening),
            discount: self.discount.clone(),
            is_exact,
        })
    }

    /// The node of the state itself, if `node` is a copy that was made to reject the empty word. No play stops on that
    /// word anyway, and the copy would only add positions.
    fn original(&self, node: Node) -> Node {
        let original = node_of(self.normal.state(node));
        if self.normal.graph().leaving(original).is_empty() { node } else { original }
    }

    /// The gain and the subset after each input. The error is an input after which no run is alive: the environment
    /// wins by it, and needs no other move.
    fn inputs_from(&self, subset: &Subset, budget: &Budget) -> Result<Result<Vec<(Rational, Subset)>, u32>, Limit> {
        let mut moves = Vec::new();
        for (input, &letter) in (0..).zip(&self.inputs) {
            let Some(next) = self.read(subset, letter, budget)? else { return Ok(Err(input)) };
            moves.push(next);
        }
        Ok(Ok(moves))
    }

    /// The gain of the run that counts, and the runs that are alive, after one more letter.
    fn read(
        &self,
        subset: &Subset,
        letter: Option<Letter>,
        budget: &Budget,
    ) -> Result<Option<(Rational, Subset)>, Limit> {
        let graph = self.normal.graph();
        let mut reached = Subset::new();
        for (node, delay) in subset {
            budget.spend(1)?;
            for step in letter.map_or(Ids::of(0..0), |letter| graph.reading(*node, letter)) {
                budget.spend_on(delay)?;
                reached.push((graph.target(step), delay + &self.gains[step]));
            }
        }
        Ok(self.normalize(reached))
    }

    fn normalize(&self, mut reached: Subset) -> Option<(Rational, Subset)> {
        reached.sort_by(|left, right| left.0.cmp(&right.0).then_with(|| self.counts.rank(&right.1, &left.1)));
        reached.dedup_by_key(|(node, _)| *node);
        let gain = reached.iter().map(|(_, total)| total).max_by(|left, right| self.counts.rank(left, right))?.clone();
        reached.iter_mut().for_each(|(_, total)| *total = self.undiscounted(&*total - &gain));
        Some((gain, reached))
    }

    fn discounted(&self, number: Rational) -> Rational {
        self.discount.iter().fold(number, |number, discount| number * discount)
    }

    fn undiscounted(&self, number: Rational) -> Rational {
        self.discount.iter().fold(number, |number, discount| number / discount)
    }
}

/// The subsets without delays that stand in for `subset`, each with the delay that all its runs are taken to have.
fn forget_delays(subset: Subset, estimate: Estimate) -> Vec<(Rational, Subset)> {
    let level = |members: &[(Node, Rational)]| members.iter().map(|&(node, _)| (node, Rational::ZERO)).collect();
    let delays = subset.iter().map(|(_, delay)| delay.clone());
    match estimate {
        Estimate::Optimistic => delays.max().map(|delay| (delay, level(&subset))).into_iter().collect(),
        Estimate::Pessimistic => delays.min().map(|delay| (delay, level(&subset))).into_iter().collect(),
        Estimate::Committed => delays.zip(subset.chunks(1).map(level)).collect(),
    }
}
