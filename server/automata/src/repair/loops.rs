//! Changing one weight so that two loops agree.
//!
//! Claim: each change that is found makes the automaton twinned, and leaves it functional if it was.
//!
//! Method: what a round of the loops adds to the delay is affine in the number on any one of their edges. Two values of
//! that function give its zero. Then decide twinning again.

use super::trial::{MOST_TRIED, successful_changes};
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::properties::{functional, twinned};
use crate::evidence::Drift;
use crate::model::{EdgeId, Model};
use crate::weight::{Measure, Rational, Weight};

pub(crate) fn loop_reweighings(
    subject: &Subject,
    drift: &Drift,
    budget: &Budget,
) -> Result<Vec<(EdgeId, Weight)>, Limit> {
    let (model, mut edges) = (subject.model(), Vec::new());
    // The edges of the two loops are taken alternately, so that the first few candidates offer a change on either loop.
    let [left, right] = &drift.cycle_runs;
    for id in (0..left.len().max(right.len())).flat_map(|at| [left.get(at), right.get(at)]).flatten() {
        if edges.len() < MOST_TRIED && !edges.contains(id) {
            edges.push(*id);
        }
    }
    let was_functional = functional(subject, budget).settled()? == Some(true);
    let is_mended = |trial: &Subject| {
        Ok(twinned(trial, budget).settled()? == Some(true)
            && (!was_functional || functional(trial, budget).settled()? == Some(true)))
    };
    successful_changes(
        model,
        edges.into_iter().filter_map(|id| Some((id, agreeing_weight(model, drift, id)?))),
        is_mended,
        budget,
    )
}

/// The weight for edge `id` with which a round leaves the delay as it is.
fn agreeing_weight(model: &Model, drift: &Drift, id: EdgeId) -> Option<Weight> {
    let ([before, after, _], old) = (&drift.delays, model.weight(id));
    let change_of = |rounds: usize| {
        let [left, right] =
            [0, 1].map(|side| [drift.prefix_runs[side].clone(), drift.cycle_runs[side].repeat(rounds)].concat());
        influence(model, &right, id) - influence(model, &left, id)
    };
    let slope =
        Some(change_of(1) - change_of(0)).filter(|slope| !slope.is_zero() && before.output() == after.output())?;
    let solve = |old: &Rational, before: &Rational, after: &Rational| old - (after - before) / &slope;
    Some(match (old, before, after) {
        (Weight::Ratio(reward, cost), Weight::Ratio(reward_0, cost_0), Weight::Ratio(reward_1, cost_1)) => {
            Weight::Ratio(solve(&reward, reward_0, reward_1), solve(&cost, cost_0, cost_1))
        }
        (Weight::WordSum(output, number), ..) => {
            Weight::WordSum(output, solve(&number, before.number()?, after.number()?))
        }
        (old, ..) => Weight::Number(solve(old.number()?, before.number()?, after.number()?)),
    })
}

/// How much the total of `run` grows when the number on edge `id` grows by 1. Under `dsum` that is divided by λ for each
/// letter of `run`, as a delay is.
fn influence(model: &Model, run: &[EdgeId], id: EdgeId) -> Rational {
    run.iter().fold(Rational::ZERO, |total, &step| {
        let earlier = match model.measure() {
            Measure::Dsum(discount) if model.edge(step).letter().is_some() => total / discount,
            _ => total,
        };
        earlier + Rational::from(i64::from(step == id))
    })
}
