//! Builds a family's model, by a breadth-first search from its initial states.
//!
//! Claim: the model has exactly the states that can be reached, and from each the edges that the rules give it.
//!
//! Why: a state is known by its name, and equal arguments have equal names. Each new state joins the end of the list of
//! states, and the search applies every rule of a state's head once, when it comes to that state in the list.

use std::sync::Arc;

use wfa_automata::{Budget, Edge, EdgeId, Letter, Limit, Model, ModelBuilder, ModelError, State};

use super::fault::{BuildError, Explored, Runaway};
use super::letters::covers;
use super::line::Applied;
use super::rules::{Family, Rule};
use crate::language::expression::{Evaluator, Stop, Value};
use crate::language::weight::NO_COST;
use crate::text::problem::cite;

/// The bytes that an edge takes in a finished model, beyond those that it has in the builder.
const ADJACENCY_BYTES: usize = 16;

/// A family's model, with the way from its edges and states back to the lines.
#[derive(Debug)]
pub struct Instances {
    family: Arc<Family>,
    model: Arc<Model>,
    explored: Explored,
}

/// A rule with the numbers that applying it needs.
struct Prepared<'a> {
    index: u32,
    rule: &'a Rule,
    target_head: State,
    /// The letter's number, once it is known, if the letter has no arguments.
    letter: Option<Letter>,
}

struct Search<'a> {
    family: &'a Family,
    builder: ModelBuilder,
    explored: Explored,
    runaway: Runaway,
    /// Buffers for the name that is being spelt.
    values: Vec<Value>,
    name: String,
}

/// Why the search ended early.
enum Halt {
    Stop(Box<Stop>),
    Runaway,
}

impl From<Box<Stop>> for Halt {
    fn from(stop: Box<Stop>) -> Self {
        Self::Stop(stop)
    }
}

impl Family {
    /// Builds the states that can be reached, and their edges.
    #[allow(clippy::result_large_err, reason = "called once a family")]
    pub fn build(self: &Arc<Self>, budget: &Budget) -> Result<Instances, BuildError> {
        let mut builder = ModelBuilder::new(self.measure.clone()).expect("the measure is checked");
        builder.combine = self.combine;
        self.declared.iter().for_each(|letter| _ = builder.letters.intern(letter));
        let head = |state: &Option<Applied>| state.as_ref().and_then(|state| self.heads.find(&state.head));
        // The rules after `initial` have no source, and come last.
        let mut by_head = Vec::from_iter((0..=self.heads.len()).map(|_| Vec::new()));
        for (index, rule) in (0..).zip(&self.rules) {
            let prepared = Prepared { index, rule, target_head: head(&rule.target).unwrap_or(0), letter: None };
            by_head[head(&rule.source).map_or(self.heads.len(), |head| head as usize)].push(prepared);
        }
        let (explored, values, name) = Default::default();
        let mut search = Search { family: self, builder, explored, runaway: Runaway::of(self), values, name };
        let (mut evaluator, mut source) = (Evaluator::new(budget), None);
        loop {
            evaluator.variables.clear();
            evaluator.variables.extend_from_slice(source.map_or(&[], |state| search.explored.arguments(state)));
            for prepared in
                &mut by_head[source.map_or(self.heads.len(), |state| search.explored.heads[state as usize] as usize)]
            {
                let rule = prepared.rule;
                let applied = budget.spend(1).map_err(|limit| Halt::Stop(limit.into()));
                if let Err(halt) =
                    applied.and_then(|()| rule.for_each(&mut evaluator, |it| search.add(source, prepared, it)))
                {
                    return Err(search.error(halt, (source, rule), &evaluator.variables));
                }
            }
            source = Some(source.map_or(0, |state| state + 1));
            if source == Some(search.explored.heads.len() as State) {
                break;
            }
        }
        let room = budget.ensure_room(search.explored.rules.len() * ADJACENCY_BYTES);
        room.map_err(|limit| search.out_of_budget(limit))?;
        Ok(Instances { family: self.clone(), model: Arc::new(search.builder.finish()), explored: search.explored })
    }
}

impl Search<'_> {
    /// Adds the edge that a rule gives for the evaluator's variables.
    #[inline]
    fn add(
        &mut self,
        source: Option<State>,
        prepared: &mut Prepared<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Halt> {
        let (rule, measure) = (prepared.rule, &self.family.measure);
        let letter = match (&rule.letter, prepared.letter) {
            (Some(written), None) => Some(self.letter(written, evaluator)?),
            (_, known) => known,
        };
        prepared.letter = letter.filter(|_| rule.letter.as_ref().is_some_and(|it| it.arguments.is_empty()));
        let weight = match &rule.weight {
            Some(weight) => weight.evaluate(measure, evaluator, &mut self.builder.outputs)?,
            None => measure.neutral(),
        };
        let mut is_runaway = false;
        let edge = match &rule.target {
            Some(written) => {
                written.spell(evaluator, &mut self.values, &mut self.name)?;
                let target = self.builder.states.intern(&self.name);
                if target as usize == self.explored.heads.len() {
                    self.explored.add_state(prepared.target_head, &mut self.values, (source, letter, prepared.index));
                    is_runaway = self.runaway.is_shown_by(&self.explored, target, self.name.len());
                }
                source.map_or(Edge::initial(target), |source| Edge::transition(source, letter, target))
            }
            None => Edge::accepting(source.expect("a rule has a source or a target")),
        };
        if let Err(error) = self.builder.add(edge, weight) {
            let message = match error {
                ModelError::Cost if edge.is_transition() => NO_COST.into(),
                ModelError::Cost => "A cost cannot be negative.".into(),
                _ => format!("A weight under `{measure}` must be an integer."),
            };
            return Err(Box::new(Stop::Fault(rule.weight.as_ref().map_or(0, |weight| weight.place), message)).into());
        }
        self.explored.rules.push(prepared.index);
        if is_runaway { Err(Halt::Runaway) } else { Ok(()) }
    }

    fn letter(&mut self, written: &Applied, evaluator: &mut Evaluator<'_>) -> Result<Letter, Box<Stop>> {
        written.spell(evaluator, &mut self.values, &mut self.name)?;
        if let Some(letter) = self.builder.letters.find(&self.name) {
            return Ok(letter);
        }
        // Every letter that the alphabet names in full is declared, and so has been found.
        let alphabet = &self.family.alphabet;
        if !alphabet.is_empty() && !alphabet.iter().any(|declared| covers(declared, &self.name)) {
            return Err(Box::new(Stop::Fault(written.place, format!("{} is not in the alphabet.", cite(&self.name)))));
        }
        Ok(self.builder.letters.push_new(&self.name))
    }

    #[cold]
    fn error(&self, halt: Halt, (source, rule): (Option<State>, &Rule), variables: &[Value]) -> BuildError {
        match halt {
            Halt::Runaway => BuildError::Fault(self.explored.growth(self.family).expect("some argument has grown")),
            Halt::Stop(stop) => match *stop {
                Stop::Budget(limit) => self.out_of_budget(limit),
                Stop::Fault(place, message) => BuildError::Fault(self.explored.fault(
                    &self.builder,
                    (place, message),
                    source,
                    bindings(rule, variables),
                )),
            },
        }
    }

    fn out_of_budget(&self, limit: Limit) -> BuildError {
        BuildError::Budget(limit, self.explored.growth(self.family))
    }
}

/// The values of a rule's variables, as in `c = [2, 1] and p = 3`. `None` if the rule has no variables.
fn bindings(rule: &Rule, variables: &[Value]) -> Option<String> {
    const LONGEST_VALUE: usize = 60;
    let shown = |value: String| {
        value.char_indices().nth(LONGEST_VALUE).map_or(value.clone(), |(end, _)| format!("{}…", &value[..end]))
    };
    let named = rule.variables.iter().zip(variables).filter(|(name, _)| !name.is_empty());
    let mut all = Vec::from_iter(named.map(|(name, value)| format!("{name} = {}", shown(value.to_string()))));
    let last = all.pop()?;
    Some(if all.is_empty() { last } else { format!("{} and {last}", all.join(", ")) })
}

impl Instances {
    /// The automaton that the family stands for.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// For each of the model's edges, the edge of the automaton's map that it comes from.
    pub fn edge_origins(&self) -> &[EdgeId] {
        &self.explored.rules
    }

    /// For each of the model's states, its number among the family's [`heads`](Family::heads).
    pub fn state_origins(&self) -> &[State] {
        &self.explored.heads
    }

    /// The values with which its line gives the edge `id`, as in `c = [2, 1] and p = 3`. They are not stored, but found
    /// by applying the line again. `None` if the line has no variables, or if the budget runs out.
    pub fn bindings(&self, id: EdgeId, budget: &Budget) -> Option<String> {
        let (origins, source) = (&self.explored.rules, self.model.edge(id).source());
        // The edges that one rule gives for one source are numbered in a row.
        let is_sibling = |&other: &EdgeId| {
            origins[other as usize] == origins[id as usize] && self.model.edge(other).source() == source
        };
        let mut earlier = (0..id).rev().take_while(is_sibling).count();
        let (rule, mut evaluator, mut found) =
            (&self.family.rules[origins[id as usize] as usize], Evaluator::new(budget), None);
        evaluator.variables.extend_from_slice(source.map_or(&[], |state| self.explored.arguments(state)));
        _ = rule.for_each(&mut evaluator, |evaluator| {
            let Some(fewer) = earlier.checked_sub(1) else {
                found = bindings(rule, &evaluator.variables);
                return Err(Box::<Stop>::from(Limit::Cancelled));
            };
            earlier = fewer;
            Ok(())
        });
        found
    }
}
