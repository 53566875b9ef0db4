//! Whether the controller can force a stop on a word whose value meets a bound.
//!
//! On a deterministic automaton that is a game on its graph, which Theorem 5.2 decides. By Theorem 5.1 it is undecidable
//! even for functional automata under `sum`, `avg` and `ratio`.

use super::forms::determinize;
use super::thresholds::example;
use crate::attempt::estimated_games::play_by_estimates;
use crate::budget::Budget;
use crate::decide::Subject;
use crate::decide::games::{ArenaBuilder, Cause, Estimate, Objective, Solution, Spoiler, Strategy, explain};
use crate::method::{Method, Selection, Settled};
use crate::normal::{Normal, NormalForms};
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::{Comparison, Measure, Rational};

/// The strategy of the controller if it wins, or else that of the environment.
type Winner = Verdict<Strategy, Spoiler>;

/// A method gives `None` if it does not apply, or finds no winner.
type Play = fn(&Subject, &Objective, &Budget) -> Result<Option<Winner>, Reason>;

const METHODS: [(Method, Play); 4] = [
    (Method::StrategyIteration, on_own_graph),
    (Method::DeterministicForm, on_deterministic_form),
    (Method::EstimatedGame, play_by_estimates),
    (Method::Threshold, without_values),
];

/// `letters` are the inputs and the outputs.
pub(crate) fn realizable(
    subject: &Subject,
    letters: [&[String]; 2],
    (comparison, bound): (Comparison, &Rational),
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Winner>, Reason> {
    let measure = subject.model().measure();
    ensure_playable(subject, letters)?;
    let objective = Objective::new(measure, letters, comparison, bound);
    for (method, play) in METHODS.into_iter().filter(|&(method, _)| selection.has(method)) {
        if let Some(winner) = play(subject, &objective, budget)? {
            return Ok(Settled::by(method, winner));
        }
    }
    Err(match measure {
        Measure::Dsum(_) => Reason::Open(
            "no procedure is known for `dsum` games without a deterministic form, and a bounded search found no winner",
        ),
        _ => Reason::Undecidable(
            "games without a deterministic form are undecidable in general, and a bounded search found no winner",
        ),
    })
}

pub(super) fn ensure_playable(subject: &Subject, letters: [&[String]; 2]) -> Result<(), Reason> {
    if !subject.model().measure().is_ordered() {
        return Err(Reason::Invalid("this measure's values have no order"));
    }
    if letters.iter().any(|letters| letters.is_empty()) {
        return Err(Reason::Invalid("a game needs at least one input and one output"));
    }
    Ok(())
}

fn on_own_graph(subject: &Subject, objective: &Objective, budget: &Budget) -> Result<Option<Winner>, Reason> {
    let normal = subject.forms.normal(budget)?;
    normal.graph().is_deterministic().then(|| play_exactly(subject, normal, objective, budget)).transpose()
}

fn on_deterministic_form(subject: &Subject, objective: &Objective, budget: &Budget) -> Result<Option<Winner>, Reason> {
    match determinize(subject, budget) {
        Verdict::Yes(form) => {
            play_exactly(subject, NormalForms::new(form.model.clone()).normal(budget)?, objective, budget).map(Some)
        }
        Verdict::Unknown(reason @ (Reason::Budget(_) | Reason::Invalid(_))) => Err(reason),
        Verdict::No(_) | Verdict::Unknown(_) => Ok(None),
    }
}

/// Plays on a `deterministic` automaton that has the subject's values, and explains the result in the subject's states.
fn play_exactly(
    subject: &Subject,
    deterministic: &Normal,
    objective: &Objective,
    budget: &Budget,
) -> Result<Winner, Reason> {
    let arena = ArenaBuilder::new(deterministic, objective, budget)?.exact(budget)?;
    Ok(explain(&subject.forms, objective, &Solution::find(&arena, &objective.threshold, budget)?, budget)?)
}

/// The values do not matter if no accepted word meets the bound, or if every accepted word does.
fn without_values(subject: &Subject, objective: &Objective, budget: &Budget) -> Result<Option<Winner>, Reason> {
    let Objective { comparison, bound, ref threshold, .. } = *objective;
    let no_word_is = |comparison| match example(subject, (comparison, bound), Selection::ALL, budget) {
        Err(Unsettled { reason: reason @ Reason::Budget(_), .. }) => Err(reason),
        settled => Ok(settled.is_ok_and(|it| it.answer.is_none())),
    };
    if no_word_is(comparison)? {
        let strategy = Strategy::empty(subject.model().measure());
        return Ok(Some(Verdict::No(Spoiler { cause: Cause::NoSuchWord, strategy, dead_end: None })));
    }
    if !no_word_is(comparison.negated())? {
        return Ok(None);
    }
    // Any stop wins, and whether the controller can force one is a finite game.
    let arena =
        ArenaBuilder::new(subject.forms.normal(budget)?, objective, budget)?.arena(0, Estimate::Optimistic, budget)?;
    let mut solution = Solution::for_stopping(&arena, threshold, budget)?;
    if !solution.controller_wins {
        solution = Solution::find(&arena, threshold, budget)?;
    }
    Ok(Some(explain(&subject.forms, objective, &solution, budget)?))
}
