//! A solution, in the user's states, letters and numbers.

use super::arena::{Arena, DEAD_END};
use super::objective::Objective;
use super::solution::Solution;
use super::strategy::{Cause, DeadEnd, Exit, Move, Next, Position, Spoiler, Strategy, Tally};
use crate::budget::{Budget, Limit};
use crate::evidence::Usefulness;
use crate::graph::{Digraph, END, Id, LabelId, Letter, Node, START, StepId, Table, Tree, reachable};
use crate::model::{EdgeId, Model, State};
use crate::normal::NormalForms;
use crate::verdict::Verdict;
use crate::weight::{Measure, Rational};

pub(crate) fn explain(
    forms: &NormalForms,
    objective: &Objective,
    solution: &Solution,
    budget: &Budget,
) -> Result<Verdict<Strategy, Spoiler>, Limit> {
    let graph = &solution.arena.graph;
    let planned = reachable(graph, START, |step| solution.allows(step));
    let may_loop = || {
        let played = |step| planned[graph.step(step).source] && solution.allows(step);
        !graph.filtered(played).0.is_acyclic()
    };
    let needs_exit = solution.controller_wins && may_loop();
    let model = &*forms.model;
    let exits = needs_exit.then_some(Exits { solution, planned });
    let allows = |step| solution.allows(step);
    let (positions, dead_end) = positions(forms, objective, solution.arena, (&allows, exits), budget)?;
    let opening = tally(solution, objective, solution.arena.opening.clone());
    let strategy = Strategy { positions, opening, ..Strategy::empty(model.measure()) };
    if solution.controller_wins {
        return Ok(Verdict::Yes(strategy));
    }
    let cause = match model.measure() {
        _ if !solution.attractor.contains(START) => Cause::NeverAccepted,
        Measure::Avg | Measure::Ratio => Cause::ValueFallsShort(None),
        _ => Cause::ValueFallsShort(solution.value().map(|value| objective.comparison.direction().orient(value))),
    };
    Ok(Verdict::No(Spoiler { cause, strategy, dead_end }))
}

/// The strategy under which just the steps that it `allows` can be played, and its first dead end. It needs no tally.
pub(super) fn describe(
    forms: &NormalForms,
    objective: &Objective,
    arena: &Arena,
    allows: &dyn Fn(StepId) -> bool,
    budget: &Budget,
) -> Result<(Strategy, Option<DeadEnd>), Limit> {
    let (positions, dead_end) = positions(forms, objective, arena, (allows, None), budget)?;
    let opening = objective.comparison.direction().orient(arena.opening.clone());
    Ok((Strategy { positions, tally: Tally::Total, opening }, dead_end))
}

fn positions(
    forms: &NormalForms,
    objective: &Objective,
    arena: &Arena,
    (allows, exits): (&dyn Fn(StepId) -> bool, Option<Exits>),
    budget: &Budget,
) -> Result<(Vec<Position>, Option<DeadEnd>), Limit> {
    let first = targets(&forms.model, forms.model.initial_edges().iter().copied(), budget)?;
    let mut positions = Table::filled(None, arena.graph.node_count());
    positions[START] = Some(LabelId::ROOT);
    let tree = Tree::new((START, first));
    let mut explainer = Explainer { forms, objective, arena, allows, exits, budget, tree, positions, dead_end: None };
    let mut described = Vec::new();
    while described.len() < explainer.tree.ids().len() {
        described.push(explainer.position(LabelId::new(described.len()))?);
    }
    Ok((described, explainer.dead_end))
}

/// The tally that stands for an oriented total at the start of a play.
fn tally(solution: &Solution, objective: &Objective, total: Rational) -> Rational {
    let is_discounted = solution.arena.discount.is_some();
    objective.comparison.direction().orient(if is_discounted { total - &solution.threshold.bound } else { total })
}

impl Strategy {
    pub(crate) fn empty(measure: &Measure) -> Self {
        let tally = match measure {
            Measure::Avg | Measure::Ratio => Tally::Surplus,
            Measure::Dsum(discount) => Tally::Lead(discount.clone()),
            _ => Tally::Total,
        };
        Self { positions: Vec::new(), tally, opening: Rational::ZERO }
    }
}

/// The way out of a winning plan that may loop.
struct Exits<'a> {
    solution: &'a Solution<'a>,
    /// The nodes that can be reached before any exit is taken.
    planned: Table<Node, bool>,
}

struct Explainer<'a> {
    forms: &'a NormalForms,
    objective: &'a Objective<'a>,
    arena: &'a Arena,
    allows: &'a dyn Fn(StepId) -> bool,
    exits: Option<Exits<'a>>,
    budget: &'a Budget,
    /// Each position's node, and the states that the first play to it reaches.
    tree: Tree<StepId, (Node, Vec<State>)>,
    positions: Table<Node, Option<LabelId>>,
    dead_end: Option<DeadEnd>,
}

impl Explainer<'_> {
    fn position(&mut self, id: LabelId) -> Result<Position, Limit> {
        let (arena, node) = (self.arena, self.tree.label(id).0);
        let (mut steps, mut way_out) =
            (Vec::from_iter(arena.graph.leaving(node).filter(|&it| (self.allows)(it))), None);
        if let Some(Exits { solution, planned }) = self.exits.as_ref().filter(|_| arena.is_controllers(node))
            && let Some(step) = solution.exit.choices[node]
        {
            if !planned[node] || solution.plan.choices[node] == Some(step) {
                steps = vec![step];
            } else {
                way_out = Some((
                    step,
                    tally(solution, self.objective, &solution.threshold.bound - &solution.exit.values[node]),
                ));
            }
        }
        let moves = steps.into_iter().map(|step| self.play(id, step)).collect::<Result<_, _>>()?;
        let exit =
            way_out.map(|(step, threshold)| self.play(id, step).map(|play| Exit { threshold, play })).transpose()?;
        Ok(Position { player: arena.player(node), states: self.states(id), moves, exit })
    }

    fn play(&mut self, from: LabelId, step: StepId) -> Result<Move, Limit> {
        let (arena, model) = (self.arena, &*self.forms.model);
        let (name, target) = (self.name(step), arena.graph.target(step));
        let letter = model.letters().find(&name);
        let edges = || self.tree.label(from).1.iter().flat_map(|&state| reading(model, state, letter));
        self.budget.spend(1)?;
        let next = match (target, self.positions[target]) {
            (END, _) => Next::Stop,
            (DEAD_END, _) => {
                if self.dead_end.is_none() {
                    let play = self.tree.path(from).into_iter().map(|step| self.name(step)).collect();
                    let (states, has_transition) = (self.states(from), edges().next().is_some());
                    self.dead_end = Some(DeadEnd { play, states, input: name.clone(), has_transition });
                }
                Next::DeadEnd
            }
            (_, Some(id)) => Next::Position(id.index()),
            (_, None) => {
                let states = targets(model, edges(), self.budget)?;
                let id = self.tree.push(from, step, (target, states));
                self.positions[target] = Some(id);
                Next::Position(id.index())
            }
        };
        Ok(Move { letter: name, gain: self.objective.comparison.direction().orient(arena.gains[step].clone()), next })
    }

    fn name(&self, step: StepId) -> String {
        let step = self.arena.graph.step(step);
        let Objective { inputs, outputs, .. } = self.objective;
        let names = if self.arena.is_controllers(step.source) { outputs } else { inputs };
        names[step.letter as usize].to_owned()
    }

    /// A position's states, without the useless ones unless there are no others.
    fn states(&self, id: LabelId) -> Vec<State> {
        let all = &self.tree.label(id).1;
        let is_useful = |&state: &State| self.forms.trim().usefulness[state as usize] == Usefulness::Useful;
        let useful: Vec<State> = all.iter().copied().filter(is_useful).collect();
        if useful.is_empty() { all.clone() } else { useful }
    }
}

/// A state's transitions on a letter, as written.
fn reading(model: &Model, state: State, letter: Option<Letter>) -> impl Iterator<Item = EdgeId> {
    let edges = model.edges_from(state);
    let skipped = edges.partition_point(|&id| model.edge(id).letter().is_some_and(|read| Some(read) < letter));
    edges[skipped..].iter().copied().take_while(move |&id| letter.is_some() && model.edge(id).letter() == letter)
}

/// The states that these edges and any ε-transitions after them lead to, in order.
fn targets(model: &Model, edges: impl Iterator<Item = EdgeId>, budget: &Budget) -> Result<Vec<State>, Limit> {
    let (mut pending, mut states) = (edges.collect::<Vec<_>>(), std::collections::BTreeSet::new());
    while let Some(id) = pending.pop() {
        budget.spend(1)?;
        if let Some(state) = model.edge(id).target().filter(|&state| states.insert(state)) {
            let unlettered = model.edges_from(state).iter().rev().take_while(|&&id| model.edge(id).letter().is_none());
            pending.extend(unlettered);
        }
    }
    Ok(states.into_iter().collect())
}
