//! The value of a game: the best bound that the controller can force, or come close to.
//!
//! It is exact on a deterministic automaton, or on a deterministic form. Otherwise it is undecidable by Theorem 5.1. It
//! then lies between the values of games that underrate and overrate every play, as in `attempt/estimated_games.rs`.
//! Under `ratio` those games depend on the bound, so only the range of the words is known.
//!
//! Where the controller has to stop, the evidence is that of `realizability.rs` on either side of the value, which also
//! checks the value.

use super::forms::determinize;
use super::range::extremum;
use super::realizability::{ensure_playable, realizable};
use super::reasons::NO_LONG_RUN;
use crate::attempt::estimated_games::sound_estimates;
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::games::{ArenaBuilder, Endless, Estimate, GameValue, Guarantee, Objective, QuotientArena, Solution};
use crate::extremum::{Bracket, Horizon};
use crate::method::{Method, Selection};
use crate::normal::{Normal, NormalForms};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Combine, Comparison, Extended, Measure, Rational};

/// If the controller can force any bound, its strategy is given for this one. If it can only come close to the value, the
/// strategy is for a bound that falls short by one over this.
const SAMPLE: i64 = 1000;

struct Game<'a> {
    subject: &'a Subject,
    letters: [&'a [String]; 2],
    direction: Combine,
    horizon: Horizon,
    budget: &'a Budget,
}

/// `letters` are the inputs and the outputs. The controller wants the values that `direction` prefers.
pub(crate) fn game_value(
    subject: &Subject,
    letters: [&[String]; 2],
    direction: Combine,
    horizon: Horizon,
    budget: &Budget,
) -> Result<GameValue, Reason> {
    ensure_playable(subject, letters)?;
    if horizon == Horizon::LongRun && !subject.model().measure().has_long_run() {
        return Err(NO_LONG_RUN);
    }
    let (game, normal) = (Game { subject, letters, direction, horizon, budget }, subject.forms.normal(budget)?);
    let mut found = match normal.graph().is_deterministic() {
        true => game.on_arena(normal, None, Method::StrategyIteration)?,
        false => match determinize(subject, budget) {
            Verdict::Yes(form) => {
                game.on_arena(NormalForms::new(form.model.clone()).normal(budget)?, None, Method::DeterministicForm)?
            }
            Verdict::Unknown(reason @ (Reason::Budget(_) | Reason::Invalid(_))) => return Err(reason),
            Verdict::No(_) | Verdict::Unknown(_) => game.by_estimates(normal)?,
        },
    };
    if horizon == Horizon::Finite {
        game.add_strategies(&mut found)?;
    }
    Ok(found)
}

impl Game<'_> {
    /// The comparisons for "at least as good as" and "better than".
    fn comparisons(&self) -> [Comparison; 2] {
        match self.direction {
            Combine::Max => [Comparison::AtLeast, Comparison::Greater],
            Combine::Min => [Comparison::AtMost, Comparison::Less],
        }
    }

    /// The value of the exact arena, or of one that estimates after so many positions. In the long run it comes with its
    /// strategies.
    fn on_arena(
        &self,
        normal: &Normal,
        estimate: Option<(usize, Estimate)>,
        method: Method,
    ) -> Result<GameValue, Limit> {
        let Self { subject, letters, direction, horizon, budget } = *self;
        let (measure, bounds) = (subject.model().measure(), [Rational::ZERO, Rational::ONE]);
        let objectives = bounds.each_ref().map(|bound| Objective::new(measure, letters, self.comparisons()[0], bound));
        let arena = |objective| {
            let builder = ArenaBuilder::new(normal, objective, budget)?;
            estimate.map_or_else(|| builder.exact(budget), |(exact, estimate)| builder.arena(exact, estimate, budget))
        };
        let quotients =
            || Ok::<_, Limit>(QuotientArena::new([arena(&objectives[0])?, arena(&objectives[1])?], direction));
        let (oriented, controller, environment) = match horizon {
            Horizon::Finite if measure.has_long_run() => (quotients()?.value(budget)?, None, None),
            Horizon::Finite => (Solution::best_total(&arena(&objectives[0])?, budget)?, None, None),
            Horizon::LongRun => {
                let solved = Endless::solve(quotients()?, budget)?;
                let strategy = solved.strategy(&subject.forms, &objectives[0], budget)?;
                let spoiler = solved.spoiler(&subject.forms, &objectives[0], budget)?;
                (solved.value, strategy, Some(spoiler))
            }
        };
        let value = oriented.oriented(direction);
        let controller =
            controller.zip(value.finite()).map(|(strategy, bound)| Guarantee { bound: bound.clone(), strategy });
        Ok(GameValue {
            value: Bracket::exactly(direction, value, oriented.finite().is_some()),
            controller,
            environment,
            method,
        })
    }

    fn by_estimates(&self, normal: &Normal) -> Result<GameValue, Reason> {
        let Self { subject, direction, horizon, budget, .. } = *self;
        let of_words = extremum(subject, direction, horizon, budget)?.map(|it| it.value.bound);
        let worst = Extended::worst(direction);
        let value = Bracket { direction, bound: of_words.unwrap_or(worst.clone()), reached: worst, attained: true };
        let mut known = GameValue { value, controller: None, environment: None, method: Method::EstimatedGame };
        if *subject.model().measure() == Measure::Ratio {
            return Ok(known);
        }
        let estimates = sound_estimates(subject, direction, budget)?;
        let deepen = || {
            for exact in std::iter::successors(Some(0), |exact| Some(8 + 3 * exact)) {
                for &estimate in &estimates {
                    let found = self.on_arena(normal, Some((exact, estimate)), known.method)?;
                    let value = found.value.bound;
                    if estimate != Estimate::Optimistic {
                        if known.value.is_improved_by(&value) {
                            (known.value.reached, known.controller) = (value, found.controller);
                        }
                    } else if value.oriented(direction) <= known.value.bound.oriented(direction) {
                        (known.value.bound, known.environment) = (value, found.environment);
                    }
                }
                if known.value.exact().is_some() {
                    break;
                }
            }
            Ok(())
        };
        budget.within(budget.patience(subject.model().edges().len()), deepen)?;
        known.value.attained = known.value.bound.finite().is_some();
        Ok(known)
    }

    /// Plays the games at the value that is reached, and just beyond the bound.
    fn add_strategies(&self, found: &mut GameValue) -> Result<(), Reason> {
        let Self { subject, letters, direction, budget, .. } = *self;
        let play = |comparison, bound: &Rational| match realizable(
            subject,
            letters,
            (comparison, bound),
            Selection::ALL,
            budget,
        ) {
            Ok(settled) => Ok(settled.answer),
            Err(reason @ Reason::Budget(_)) => Err(reason),
            Err(reason) => Ok(Verdict::Unknown(reason)),
        };
        let ([as_good, better], sample) = (self.comparisons(), direction.orient(SAMPLE.into()));
        let bounds = match found.value.reached.finite() {
            Some(value) => vec![value.clone(), value - Rational::ONE / sample],
            None if found.value.reached == Extended::worst(direction) => Vec::new(),
            None => vec![sample],
        };
        for (place, bound) in bounds.iter().enumerate() {
            let verdict = play(as_good, bound)?;
            if place == 0 && found.value.exact().and_then(Extended::finite).is_some() {
                match verdict.holds() {
                    Some(holds) => found.value.attained = holds,
                    None => {
                        return Err(Reason::Undecidable(
                            "it is unknown whether the controller can force the value itself",
                        ));
                    }
                }
            }
            assert!(
                verdict.holds() != Some(false) || place + 1 < bounds.len(),
                "the controller cannot come close to the value"
            );
            if let Verdict::Yes(strategy) = verdict {
                found.controller = Some(Guarantee { bound: bound.clone(), strategy });
                break;
            }
        }
        if found.value.bound != Extended::or_best(None, direction) {
            let verdict = play(better, found.value.bound.finite().unwrap_or(&Rational::ZERO))?;
            assert!(verdict.holds() != Some(true), "the controller can pass the value");
            found.environment = verdict.no();
        }
        Ok(())
    }
}
