//! Realizability: can the controller force a word whose value meets a bound?

mod arena;
mod attractor;
mod discounted;
mod solution;
mod strategy;
mod telling;
mod total;

pub use strategy::{Cause, DeadEnd, Exit, Move, Next, Player, Position, Spoiler, Strategy, Tally};

use arena::{Board, Estimate};
use rustc_hash::FxHashSet;
use solution::{Goal, Solution};
use telling::tell;

use crate::skeleton::Skeleton;
use crate::{Budget, Comparison, Limit, Measure, Model, Rational, Reason, Study, Verdict};

type Outcome = Verdict<Strategy, Spoiler>;

struct Question<'a> {
    inputs: Vec<&'a str>,
    outputs: Vec<&'a str>,
    comparison: Comparison,
    bound: &'a Rational,
    goal: Goal,
}

impl Study {
    /// Whether the controller can force a stop on an accepted word whose value compares with `bound` as asked.
    ///
    /// The environment plays one of `inputs`, the controller answers with one of `outputs` and may then stop, and so
    /// on. This is decided for every automaton that [`determinize`](Self::determinize) succeeds on. For others the
    /// answer may be unknown. The winner's strategy is checked before it is returned.
    pub fn realizable(
        &self,
        inputs: &[String],
        outputs: &[String],
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Verdict<Strategy, Spoiler> {
        Verdict::attempt(|| {
            let model = self.model();
            if !model.measure().is_ordered() {
                return Err(Reason::Invalid("this measure's values have no order"));
            }
            if inputs.is_empty() || outputs.is_empty() {
                return Err(Reason::Invalid("a game needs at least one input and one output"));
            }
            // Under `avg` and `ratio` the bound goes into the weights.
            let total = if model.measure().values_the_empty_word() { bound.clone() } else { Rational::ZERO };
            let goal = Goal { bound: comparison.direction().orient(total), strict: comparison.is_strict() };
            let question = Question { inputs: distinct(inputs), outputs: distinct(outputs), comparison, bound, goal };
            let skeleton = self.skeleton(budget)?;
            if skeleton.graph.is_deterministic() {
                return Ok(self.play_exactly(model, skeleton, &question, budget)?);
            }
            match self.determinize(budget) {
                Verdict::Yes(built) => {
                    Ok(self.play_exactly(&built.model, &Skeleton::of(&built.model).0, &question, budget)?)
                }
                Verdict::Unknown(reason @ (Reason::Budget(_) | Reason::Invalid(_))) => Err(reason),
                Verdict::No(_) | Verdict::Unknown(_) => self.play_by_estimates(skeleton, &question, budget),
            }
        })
    }

    /// Plays on a deterministic automaton that has this one's values.
    fn play_exactly(
        &self,
        model: &Model,
        skeleton: &Skeleton,
        question: &Question,
        budget: &Budget,
    ) -> Result<Outcome, Limit> {
        let arena = Board::new(model, skeleton, question, budget)?.exact(budget)?;
        tell(self, question, &Solution::find(&arena, &question.goal, budget)?, budget)
    }

    /// The sound attempts for an automaton without a known deterministic form.
    fn play_by_estimates(&self, skeleton: &Skeleton, question: &Question, budget: &Budget) -> Result<Outcome, Reason> {
        let (model, Question { comparison, bound, goal, .. }) = (self.model(), question);
        let board = Board::new(model, skeleton, question, budget)?;
        let mut estimates = vec![Estimate::Optimistic, Estimate::Pessimistic];
        if model.combine() == comparison.direction() || self.functional(budget).settled()? == Some(true) {
            estimates.push(Estimate::Committed);
        }
        let patience = budget.patience(model.edges().len());
        if let Some(outcome) = budget.within(patience, || self.deepen(&board, &estimates, question, budget))? {
            return Ok(outcome);
        }
        if self.exists(*comparison, bound, budget).settled()? == Some(false) {
            let strategy = Strategy::empty(model.measure());
            return Ok(Verdict::No(Spoiler { cause: Cause::NoSuchWord, strategy, dead_end: None }));
        }
        if self.forall(*comparison, bound, budget).settled()? == Some(true) {
            // Any stop wins, and that is a finite game.
            let arena = board.arena(0, Estimate::Optimistic, budget)?;
            let mut solution = Solution::for_stopping(&arena, goal, budget)?;
            if !solution.controller_wins {
                solution = Solution::find(&arena, goal, budget)?;
            }
            return Ok(tell(self, question, &solution, budget)?);
        }
        Err(match model.measure() {
            Measure::Dsum(_) => Reason::Open(
                "no procedure is known for `dsum` games without a deterministic form, and a bounded search found no winner",
            ),
            _ => Reason::Undecidable(
                "games without a deterministic form are undecidable in general, and a bounded search found no winner",
            ),
        })
    }

    /// Plays ever more of the opening exactly and estimates the rest, until a winner shows or the budget ends.
    fn deepen(
        &self,
        board: &Board,
        estimates: &[Estimate],
        question: &Question,
        budget: &Budget,
    ) -> Result<Outcome, Limit> {
        let mut horizon = 0;
        loop {
            for &estimate in estimates {
                let arena = board.arena(horizon, estimate, budget)?;
                let solution = Solution::find(&arena, &question.goal, budget)?;
                if arena.is_exact || solution.controller_wins != (estimate == Estimate::Optimistic) {
                    return tell(self, question, &solution, budget);
                }
            }
            horizon = 8 + 3 * horizon;
        }
    }
}

fn distinct(names: &[String]) -> Vec<&str> {
    let mut seen = FxHashSet::default();
    names.iter().map(String::as_str).filter(|name| seen.insert(*name)).collect()
}
