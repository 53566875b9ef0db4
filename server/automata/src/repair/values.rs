//! Changing one weight so that an automaton becomes functional.
//!
//! Claim: each change that is found makes the automaton functional. Some may be missed.
//!
//! Method: a repair must give the two runs of a witness one value. A run's value is affine in the number on any one
//! edge, so solve for it; for an output, take what the other run writes in its place. Then decide functionality again.

use super::trial::{MOST_TRIED, successful_changes};
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::properties::functional;
use crate::evidence::TwoRuns;
use crate::model::{EdgeId, Model};
use crate::verdict::Reason;
use crate::weight::{Measure, Rational, Weight};

pub(crate) fn reweighings<'a>(subject: &'a Subject, budget: &Budget) -> Result<&'a [(EdgeId, Weight)], Reason> {
    if let Some(known) = subject.answers.reweighings.get() {
        return Ok(known);
    }
    let found = match functional(subject, budget).refutation()? {
        Some(witness) => search(subject.model(), &witness, budget)?,
        None => Vec::new(),
    };
    Ok(subject.answers.reweighings.get_or_init(|| found))
}

fn search(model: &Model, witness: &TwoRuns, budget: &Budget) -> Result<Vec<(EdgeId, Weight)>, Limit> {
    let [left, right] = &witness.runs;
    let shared = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    let mut candidates = Vec::new();
    for id in (shared..left.len().max(right.len())).flat_map(|at| [left.get(at), right.get(at)]).flatten() {
        if candidates.len() < MOST_TRIED && !candidates.contains(id) {
            candidates.push(*id);
        }
    }
    candidates.sort_by_key(|&id| !model.edge(id).is_transition());
    let changes = candidates.into_iter().filter_map(|id| Some((id, agreeing_weight(model, witness, id)?)));
    successful_changes(model, changes, |trial| Ok(functional(trial, budget).settled()? == Some(true)), budget)
}

/// The weight for edge `id` with which the witness's runs have one value.
fn agreeing_weight(model: &Model, witness: &TwoRuns, id: EdgeId) -> Option<Weight> {
    let old = model.weight(id);
    if old.output().is_some() {
        let output = agreeing_output(model, witness, id)?.into_iter().collect();
        return Some(if let Weight::WordSum(_, number) = old {
            Weight::WordSum(output, number)
        } else {
            Weight::Word(output)
        });
    }
    let slope = coefficient(model, &witness.runs[0], id) - coefficient(model, &witness.runs[1], id);
    let gap = witness.values[1].number()? - witness.values[0].number()?;
    let number = old.number()? + gap / Some(slope).filter(|slope| !slope.is_zero())?;
    Some(match (old, model.measure()) {
        (Weight::Ratio(_, cost), _) => Weight::Ratio(number, cost),
        (_, Measure::Mod(modulus)) => Weight::Number(&number - (&number / modulus).floor() * modulus),
        _ => Weight::Number(number),
    })
}

/// How much the value of `run` grows when the number on edge `id` grows by 1.
fn coefficient(model: &Model, run: &[EdgeId], id: EdgeId) -> Rational {
    let (mut total, mut discount, mut divisor) = (Rational::ZERO, Rational::ONE, Rational::ZERO);
    for &step in run {
        total += &if step == id { discount.clone() } else { Rational::ZERO };
        match (model.measure(), model.weight(step), model.edge(step).letter()) {
            (_, Weight::Ratio(_, cost), _) => divisor += &cost,
            (Measure::Avg, _, Some(_)) => divisor += &Rational::ONE,
            (Measure::Dsum(factor), _, Some(_)) => discount = discount * factor,
            _ => {}
        }
    }
    if divisor.is_zero() { total } else { total / divisor }
}

/// The output that edge `id` needs so that its run writes what the other run does: the other run's output, less what
/// this run writes before and after the edge. It suits an edge that the run takes once.
fn agreeing_output(model: &Model, witness: &TwoRuns, id: EdgeId) -> Option<Vec<u32>> {
    let symbols = |edges: &[EdgeId]| -> Vec<u32> {
        let of = |&edge: &EdgeId| {
            Vec::from_iter(model.weight(edge).output().iter().flat_map(|it| it.symbols()).map(|it| it.0))
        };
        edges.iter().flat_map(of).collect()
    };
    let side = witness.runs.iter().position(|run| run.contains(&id))?;
    let (own, wanted) = (&witness.runs[side], symbols(&witness.runs[1 - side]));
    let at = own.iter().position(|&step| step == id)?;
    Some(wanted.strip_prefix(&symbols(&own[..at])[..])?.strip_suffix(&symbols(&own[at + 1..])[..])?.to_vec())
}
