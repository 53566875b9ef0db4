//! Changing one weight so that an automaton becomes functional.

use std::sync::Arc;

use wfa_automata::{Budget, EdgeId, Limit, Measure, Model, ModelBuilder, Rational, Study, TwoRuns, Verdict, Weight};
use wfa_syntax::{Automaton, notation};

use crate::verdicts::Subject;
use crate::{Analysis, Offer, wording};

/// A menu must come at once, so only so many edges are tried, with so much work in all.
const MOST_TRIED: usize = 24;
const MOST_WORK: u64 = 3_000_000;
const MOST_OFFERED: usize = 4;

impl Analysis {
    pub(super) fn reweighings(&self, automaton: &Automaton, subject: &Subject, budget: &Budget) -> Vec<Offer> {
        let Some(Verdict::No(witness)) = subject.verdicts.functional.get() else { return Vec::new() };
        let (model, known) = (subject.study.model(), &subject.reweighings);
        let found =
            known.get().or_else(|| search(&subject.study, witness, budget).ok().map(|it| known.get_or_init(|| it)));
        let action = |(id, weight): &(EdgeId, Weight)| {
            // AT&T text keeps outputs in a column of their own.
            let written = (automaton.dialect().is_none() || weight.output().is_none()).then(|| match weight {
                Weight::Number(number) if automaton.dialect().is_some() => number.to_decimal(),
                _ => Some(notation::weight(model, weight)),
            })??;
            let edit = self.document().reweigh(automaton.map.edge(*id), &written)?;
            let (edge, old) = (wording::edge(model, *id), notation::weight(model, &model.weight(*id)));
            Some(Offer::edit(format!("Change {edge} from {old} to {written}, to make it functional"), edit))
        };
        found.into_iter().flatten().filter_map(action).collect()
    }
}

/// Fails only if the caller's own limits stop it, so that a result can be kept.
fn search(study: &Study, witness: &TwoRuns, budget: &Budget) -> Result<Vec<(EdgeId, Weight)>, Limit> {
    let (model, [left, right], mut found) = (&**study.model(), &witness.runs, Vec::new());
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
        let Some(allowance) = MOST_WORK.checked_sub(work).filter(|_| found.len() < MOST_OFFERED) else { break };
        let Some(changed) = with_weight(model, id, &weight) else { continue };
        let trial = Budget::unlimited().with_work_limit(allowance);
        if Study::new(Arc::new(changed)).functional(&trial).holds() == Some(true) {
            found.push((id, weight));
        }
        work += trial.spent();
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
