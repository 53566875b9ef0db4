//! Changing one weight so that an automaton becomes functional.

use std::sync::Arc;

use super::Study;
use crate::{Budget, EdgeId, Limit, Measure, Model, ModelBuilder, Rational, Reason, TwoRuns, Verdict, Weight};

/// An editor's menu waits for this, so only so many edges are tried, with so much work in all.
const MOST_TRIED: usize = 24;
const MOST_WORK: u64 = 3_000_000;
const MOST_FOUND: usize = 4;

impl Study {
    /// A few edges, each with a new weight that alone makes the automaton functional. There are none if it is
    /// functional already. The search does a fixed amount of work, so it may miss some.
    pub fn reweighings(&self, budget: &Budget) -> Result<&[(EdgeId, Weight)], Reason> {
        if let Some(known) = self.reweighings.get() {
            return Ok(known);
        }
        let found = match self.functional(budget) {
            Verdict::Yes(()) => Vec::new(),
            Verdict::No(witness) => search(&self.model, &witness, budget)?,
            Verdict::Unknown(reason) => return Err(reason),
        };
        Ok(self.reweighings.get_or_init(|| found))
    }
}

/// Fails only if the caller's own limits stop it, so that a result can be kept.
fn search(model: &Model, witness: &TwoRuns, budget: &Budget) -> Result<Vec<(EdgeId, Weight)>, Limit> {
    let ([left, right], mut found) = (&witness.runs, Vec::new());
    let shared = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    let mut suspects = Vec::new();
    for id in (shared..left.len().max(right.len())).flat_map(|at| [left.get(at), right.get(at)]).flatten() {
        if suspects.len() < MOST_TRIED && !suspects.contains(id) {
            suspects.push(*id);
        }
    }
    suspects.sort_by_key(|&id| !model.edge(id).is_transition());
    let mut work = 0;
    for id in suspects {
        budget.spend(witness.runs[0].len() as u64)?;
        let Some(weight) = agreeing_weight(model, witness, id) else { continue };
        work += 10 * model.edges().len() as u64;
        let Some(allowance) = MOST_WORK.checked_sub(work).filter(|_| found.len() < MOST_FOUND) else { break };
        let Some(changed) = with_weight(model, id, &weight) else { continue };
        let (trial, before) = (Study::new(Arc::new(changed)), budget.spent());
        match budget.within(allowance, || trial.functional(budget).settled()) {
            Ok(Some(Some(true))) => found.push((id, weight)),
            Ok(_) | Err(Limit::Digits) => {}
            Err(limit) => return Err(limit),
        }
        work += budget.spent() - before;
    }
    Ok(found)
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
    let slope = share(model, &witness.runs[0], id) - share(model, &witness.runs[1], id);
    let gap = witness.values[1].number()? - witness.values[0].number()?;
    let number = old.number()? + gap / Some(slope).filter(|slope| !slope.is_zero())?;
    Some(match (old, model.measure()) {
        (Weight::Ratio(_, cost), _) => Weight::Ratio(number, cost),
        (_, Measure::Mod(modulus)) => Weight::Number(&number - (&number / modulus).floor() * modulus),
        _ => Weight::Number(number),
    })
}

/// How much the value of `run` grows when the number on edge `id` grows by 1.
fn share(model: &Model, run: &[EdgeId], id: EdgeId) -> Rational {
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

/// For an edge that one run takes once: what the other run's output has between this run's earlier and later outputs.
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

/// `None` if the measure does not allow the weight.
fn with_weight(model: &Model, changed: EdgeId, weight: &Weight) -> Option<Model> {
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    for (id, &edge) in (0..).zip(model.edges()) {
        builder.add(edge, if id == changed { weight.clone() } else { model.weight(id) }).ok()?;
    }
    Some(builder.finish())
}
