//! Weighted simulation: how much a node of one graph can still gain on some nodes of another.
//!
//! Claim: on any word that p accepts, a path from p gains at most c(p, S) more than the best path from S. Where c(p, S)
//! is finite, S accepts every such word, and at the same cost.
//!
//! Why: c is 0 at the end. Elsewhere it is at least, for each step of p with gain u, the least of u − v + λ·c(p′, S′)
//! over the *answers* of S: steps on the same letter into the nodes S′, which all gain v or more. The claim follows by
//! induction on the word. That holds for any solution of these inequalities, so rounding up is safe.
//!
//! Method: raise the values from −∞ until none changes. One that keeps rising jumps to 0, then to the most that a
//! discount allows, then to ∞. The stop at 0 means that a node always simulates its own copy. Positions (p, S) are
//! explored as they are asked for. With single nodes for S this takes polynomial time.
//!
//! Needs: trim, ε-free graphs with one discount. After an error it must not be used again.

use std::collections::VecDeque;
use std::ops::Range;

use smallvec::SmallVec;

use super::Gains;
use crate::budget::{Budget, Limit};
use crate::graph::{Buckets, Digraph, END, Id, Ids, Interner, Node, StepId, Table, id_type};
use crate::weight::Rational;

/// Under a discount the values converge only in the limit, so they are rounded up to multiples of 1/`GRID`.
const GRID: i64 = 16;

id_type! {
    /// A node of the challenger, and a set of nodes of the defender.
    Position
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Unset,
    Finite(Rational),
    Infinite,
}

/// How hard a simulation tries.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Whether an answer may keep several nodes. That proves more, and can take exponential time.
    pub(crate) uses_sets: bool,
    /// How often a value may rise before it jumps.
    pub(crate) rises: u32,
}

pub(crate) struct Simulation<'a> {
    challenger: &'a Gains,
    defender: &'a Gains,
    pub(super) effort: Effort,
    /// The values to which a value that keeps rising may jump, before it jumps to ∞.
    stops: Vec<Rational>,
    positions: Interner<Position, Node, Node>,
    values: Table<Position, Value>,
}

/// The inequalities of the positions that one call of [`Simulation::bound`] has added.
#[derive(Default)]
struct Rules {
    /// For each position, its places in `moves`; or `None` if some step has no answer.
    of: Vec<Option<Range<usize>>>,
    /// For each step of the challenger, its places in `answers`.
    moves: Vec<Range<usize>>,
    answers: Vec<Answer>,
}

struct Answer {
    from: Position,
    to: Position,
    /// The challenger's gain on its step, less the defender's gain on this answer.
    loss: Rational,
}

impl<'a> Simulation<'a> {
    pub(crate) fn new(challenger: &'a Gains, defender: &'a Gains, effort: Effort) -> Self {
        let most = challenger.discount.as_ref().map(|discount| {
            ((challenger.largest() + defender.largest() + Rational::ONE) / (Rational::ONE - discount)).ceil()
        });
        let mut positions = Interner::new();
        positions.intern(END, &[END]);
        let (stops, values) = ([Rational::ZERO].into_iter().chain(most).collect(), vec![Value::Finite(Rational::ZERO)]);
        Self { challenger, defender, effort, stops, positions, values: values.into() }
    }

    /// c(p, S) in the units of the next step, if it is finite. `others` must be in order.
    pub(crate) fn bound(&mut self, node: Node, others: &[Node], budget: &Budget) -> Result<Option<&Rational>, Limit> {
        budget.spend(1)?;
        let position = self.positions.intern(node, others);
        if position == self.values.next_id() {
            let rules = self.explore(budget)?;
            self.solve(position, &rules, budget)?;
        }
        Ok(if let Value::Finite(value) = &self.values[position] { Some(value) } else { None })
    }

    fn explore(&mut self, budget: &Budget) -> Result<Rules, Limit> {
        let (graph, mut rules) = (&self.challenger.graph, Rules::default());
        while self.values.next_id() < self.positions.next_id() {
            let from = self.values.push(Value::Unset);
            let mut replies = Vec::new();
            for step in graph.leaving(*self.positions.head(from)) {
                replies.push((step, self.replies(from, step, budget)?));
            }
            if replies.iter().any(|(_, replies)| replies.is_empty()) {
                rules.of.push(None);
                continue;
            }
            rules.of.push(Some(rules.moves.len()..rules.moves.len() + replies.len()));
            for (step, replies) in replies {
                let first = rules.answers.len();
                self.add_answers(from, step, &replies, &mut rules.answers);
                rules.moves.push(first..rules.answers.len());
            }
        }
        Ok(rules)
    }

    /// The defender's steps that match one of the challenger's, the best first.
    fn replies(&self, from: Position, step: StepId, budget: &Budget) -> Result<SmallVec<[StepId; 4]>, Limit> {
        let (Self { challenger, defender, .. }, nodes) = (self, self.positions.list(from));
        let on_letter = nodes.iter().flat_map(|&node| defender.graph.reading(node, challenger.graph.step(step).letter));
        let mut replies: SmallVec<_> = on_letter.filter(|&it| defender.cost(it) == challenger.cost(step)).collect();
        budget.spend((nodes.len() + 2 * replies.len()) as u64)?;
        replies.sort_by(|&a, &b| defender.of[b].cmp(&defender.of[a]));
        Ok(replies)
    }

    fn add_answers(&mut self, from: Position, step: StepId, replies: &[StepId], answers: &mut Vec<Answer>) {
        let (challenger, defender, mut targets) = (self.challenger, self.defender, Vec::new());
        let uses_sets = self.effort.uses_sets;
        for together in replies.chunk_by(|&a, &b| uses_sets && defender.of[a] == defender.of[b]) {
            if !uses_sets {
                targets.clear();
            }
            targets.extend(together.iter().map(|&reply| defender.graph.target(reply)));
            targets.sort_unstable();
            targets.dedup();
            let to = self.positions.intern(challenger.graph.target(step), &targets);
            answers.push(Answer { from, to, loss: &challenger.of[step] - &defender.of[together[0]] });
        }
    }

    /// Finds the values of the positions from `first` on. Those before it are final, and depend on none of these.
    fn solve(&mut self, first: Position, rules: &Rules, budget: &Budget) -> Result<(), Limit> {
        let count = rules.of.len();
        let place = |position: Position| position.index().checked_sub(first.index()).unwrap_or(count);
        let entering = Buckets::<u32, u32>::group(count + 1, rules.answers.iter().map(|it| place(it.to) as u32));
        let mut queue = VecDeque::from_iter(Ids { start: first, end: self.values.next_id() }.rev());
        let (mut is_queued, mut rises) = (vec![true; count], vec![0; count]);
        while let Some(position) = queue.pop_front() {
            let at = place(position);
            is_queued[at] = false;
            let needed = self.needed(rules, at, budget)?;
            if needed <= self.values[position] {
                continue;
            }
            rises[at] += 1;
            self.values[position] = match needed {
                Value::Finite(needed) if rises[at] > self.effort.rises => {
                    self.stops.iter().find(|&stop| *stop >= needed).cloned().map_or(Value::Infinite, Value::Finite)
                }
                needed => needed,
            };
            for &answer in entering.get(at as u32) {
                let from = rules.answers[answer as usize].from;
                if self.values[from] != Value::Infinite && !std::mem::replace(&mut is_queued[place(from)], true) {
                    queue.push_back(from);
                }
            }
        }
        Ok(())
    }

    /// The least value that meets a position's inequalities, given the present values.
    fn needed(&self, rules: &Rules, at: usize, budget: &Budget) -> Result<Value, Limit> {
        let Some(moves) = rules.of[at].clone() else { return Ok(Value::Infinite) };
        let after = |answer: &Answer| match &self.values[answer.to] {
            Value::Finite(value) => Value::Finite(&answer.loss + self.challenger.earlier(value)),
            other => other.clone(),
        };
        let mut needed = Value::Unset;
        for answers in &rules.moves[moves] {
            budget.spend(answers.len() as u64)?;
            needed = needed.max(rules.answers[answers.clone()].iter().map(after).min().expect("there is an answer"));
        }
        Ok(match needed {
            Value::Finite(value) if self.challenger.discount.is_some() => {
                Value::Finite((value * Rational::from(GRID)).ceil() / Rational::from(GRID))
            }
            exact => exact,
        })
    }
}
