//! From an operator to its construction.

use std::sync::Arc;

use super::combination::{agreed, imposed, scaled};
use super::derived::Derived;
use super::operand::{Inapplicable, Operand};
use super::operator::Operator;
use crate::budget::Budget;
use crate::construct::from_operands as construct;
use crate::decide::games::{Move, Next, Player, Position};
use crate::evidence::{Construction, Obstacle, Usefulness};
use crate::extremum::Horizon;
use crate::study::Study;
use crate::verdict::{Reason, Verdict};
use crate::weight::Combine;

/// The memory that it takes to copy one state or one edge of an operand, and to ask a question about the result.
const BYTES_PER_COPY: usize = 256;

impl Operator {
    /// Builds the result. Letters and outputs are matched by their names, and every state of the result is useful.
    ///
    /// ```
    /// # use wfa_automata::{Budget, Edge, Measure, ModelBuilder, Operand, Operator, Study, Weight};
    /// # let flat = |price: i64| {
    /// #     let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    /// #     let state = builder.states.intern("paid");
    /// #     builder.add(Edge::initial(state), Weight::Number(price.into())).unwrap();
    /// #     builder.add(Edge::accepting(state), Weight::Number(0.into())).unwrap();
    /// #     Study::new(builder.finish().into())
    /// # };
    /// let (day, week, budget) = (flat(5), flat(20), Budget::unlimited());
    /// let operands = [Operand::new(&day, "Day"), Operand::new(&week, "Week")];
    /// let cheaper = Operator::Min.apply(&operands, &budget).unwrap();
    /// let values = Study::new(cheaper.model().clone()).evaluate(&[], &budget).unwrap().values;
    /// assert_eq!(values, [Weight::Number(5.into())]);
    /// ```
    pub fn apply(&self, operands: &[Operand<'_>], budget: &Budget) -> Result<Derived, Inapplicable> {
        let models = Vec::from_iter(operands.iter().map(|it| &**it.study.model()));
        let measures = Vec::from_iter(models.iter().map(|it| it.measure()));
        let measure = self.measure(&measures).map_err(Inapplicable::Misfit)?;
        for (place, operand) in operands.iter().enumerate() {
            if operand.study.unbounded_epsilon_cycle(budget)?.is_some() {
                return Err(Inapplicable::NoValues(place));
            }
        }
        if matches!(self, Self::Union | Self::Max | Self::Min | Self::Concat) {
            budget.ensure_room_for(operands.iter().map(|it| useful_size(it.study)).sum(), BYTES_PER_COPY)?;
        }
        let (first, labels) = (operands[0].study, Vec::from_iter(operands.iter().map(|it| it.label)));
        let side_by_side = |combine| construct::side_by_side(&models, &labels, combine, budget);
        let built = match self {
            Self::Union => side_by_side(agreed(operands, true, budget)?),
            Self::Max => side_by_side(imposed(Combine::Max, operands, budget)?),
            Self::Min => side_by_side(imposed(Combine::Min, operands, budget)?),
            Self::Add => construct::add(&models, agreed(operands, false, budget)?, budget),
            Self::Scale(factor) => construct::scale(models[0], factor, scaled(operands[0], factor, budget)?, budget),
            Self::Shift(offset) => construct::shift(models[0], offset, budget),
            // Where a value is no plain total, two runs of an operand with one value can differ once it has to wait.
            Self::Sync => construct::sync(&models, agreed(operands, !measure.allows_epsilon(), budget)?, budget),
            Self::Concat => construct::concat(&models, &labels, agreed(operands, true, budget)?, budget),
            Self::Star if !measure.allows_epsilon() && construct::has_weighted_empty_run(models[0]) => {
                return Err(Inapplicable::WeightedEmptyRun);
            }
            Self::Star => construct::star(models[0], budget),
            Self::Reverse => return Ok(Derived::backwards(construct::reverse(models[0], budget)?)),
            // Equal edges of a restriction differ only in the filter's weights, which do not count.
            Self::Restrict => {
                return Ok(Derived::of(construct::restrict(models[0], operands[1].study.normal(budget)?, budget)?));
            }
            // A tape has words and no runs to keep apart, and a deterministic filter makes no two edges equal.
            Self::Input => return Ok(Derived::of(construct::input(first.valued(budget)?, budget)?)),
            Self::Output => return Ok(Derived::of(construct::output(models[0], budget)?)),
            Self::Except => {
                return Ok(Derived::of(construct::except(models[0], operands[1].study.valued(budget)?, budget)?));
            }
            Self::Compose => {
                construct::compose([models[0], models[1]], measure, agreed(operands, true, budget)?, budget)
            }
            Self::Invert => construct::invert(models[0], budget),
            Self::Strategy { inputs, outputs } => Ok(strategy(first, inputs, outputs, budget)?),
            Self::Determinize => return form(first.determinize(budget)),
            Self::Minimize => return form(first.minimize(budget)),
            Self::Best if measure.has_outputs() => return best(first, budget),
            Self::Disambiguate | Self::Best => return form(first.disambiguate(budget)),
        };
        Ok(Derived::of(construct::keep_runs_apart(built?, budget)?))
    }
}

/// The useful states and their edges. A union or a concatenation copies them all, so one that is too large can be refused
/// before any work is done.
fn useful_size(operand: &Study) -> usize {
    let useful = (0..).zip(operand.usefulness()).filter(|&(_, &it)| it == Usefulness::Useful);
    useful.map(|(state, _)| 1 + operand.model().edges_from(state).len()).sum()
}

fn strategy(
    game: &Study,
    inputs: &[String],
    outputs: &[String],
    budget: &Budget,
) -> Result<construct::Built, Inapplicable> {
    let solved = game.game_value(inputs, outputs, Combine::Max, Horizon::LongRun, budget)?;
    let strategy = match (solved.value.exact(), solved.controller, solved.environment) {
        (Some(_), Some(guarantee), _) => guarantee.strategy,
        (Some(_), None, Some(spoiler)) => return Err(Inapplicable::NoStrategy(Box::new(spoiler))),
        _ => return Err(Reason::Undecidable("the game has no deterministic form, and its value is not known").into()),
    };
    let onward = |played: &Move| match played.next {
        Next::Position(next) => Some((game.model().letters().find(&played.letter)?, next)),
        Next::Stop | Next::DeadEnd => None,
    };
    let stage = |position: &Position| construct::Stage {
        moves: position.moves.iter().filter_map(onward).collect(),
        ends_round: position.player == Player::Environment,
    };
    Ok(construct::plays(
        game.model(),
        game.usefulness(),
        &Vec::from_iter(strategy.positions.iter().map(stage)),
        budget,
    )?)
}

fn form(verdict: Verdict<Arc<Construction>, Obstacle>) -> Result<Derived, Inapplicable> {
    match verdict {
        Verdict::Yes(form) => Ok(Derived::of_form(form.model.clone())),
        Verdict::No(obstacle) => Err(Inapplicable::NoForm(obstacle)),
        Verdict::Unknown(reason) => Err(reason.into()),
    }
}

/// A transducer with one best output for each word. A functional transducer has no outputs to choose among, so it is
/// only disambiguated. That can succeed even where its weights drift.
fn best(transducer: &Study, budget: &Budget) -> Result<Derived, Inapplicable> {
    if transducer.functional(budget).refutation()?.is_none() {
        match transducer.disambiguate(budget) {
            Verdict::Unknown(Reason::Open(_)) => {}
            settled => return form(settled),
        }
    }
    Ok(Derived::of_form(transducer.best_outputs(budget)?.model))
}
