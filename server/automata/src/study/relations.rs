//! Comparing automata that give a word a set of values, which cannot be combined into one.

use std::collections::{BTreeMap, VecDeque};

use super::Study;
use super::compare::{Counterexample, Found, Tolerance, is_close};
use super::domain::{accepted_by_left_only, accepted_by_one_only};
use crate::catalog::Catalog;
use crate::graph::{BEGIN, Digraph, END, EPSILON, FINISH, Graph, START, Step};
use crate::group::{Group, Outputs};
use crate::skeleton::Skeleton;
use crate::{Budget, Letter, Limit, Measure, Model, Phrase, Rational, Reason, Weight};

const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure compares two transducers that are not functional, and no short word settles it");

/// A word whose sets of values differ. Both automata number their letters and outputs alike.
///
/// The ε-free forms keep only a few of the values of ε-paths, so this works on the graphs that still have ε.
pub(super) fn different_sets(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    let sides = [(&*left.model, left.valued(budget)?), (&*right.model, right.valued(budget)?)];
    let compare = |word: &[Letter]| -> Result<_, Limit> {
        let values = [all_values(sides[0], word, budget)?, all_values(sides[1], word, budget)?];
        let allowed = tolerance.of_word(word);
        let agree = values[0].len() == values[1].len()
            && values[0].iter().zip(&values[1]).all(|(own, other)| is_close(own, other, &allowed));
        Ok((!agree).then(|| Counterexample { word: word.to_vec().into(), values }))
    };
    let Measure::Mod(modulus) = left.model.measure() else {
        // An ε-cycle that writes gives a word infinitely many outputs. Such a word is passed over.
        let work = budget.patience(left.model.edges().len() + right.model.edges().len()) / 4;
        let attempt = |word: &[Letter]| Ok(budget.within(work, || compare(word))?.flatten());
        return left.first_word(budget, attempt)?.map(Some).ok_or(UNDECIDABLE);
    };
    let first_free = left.model.letters().len().max(right.model.letters().len()) as Letter;
    let mut residues = Catalog::new();
    let mut spelled = |side| spelling_residues(side, modulus, first_free, &mut residues, budget);
    let [own, other] = [spelled(sides[0])?, spelled(sides[1])?];
    let word = if sides.iter().any(|(_, skeleton)| skeleton.has_epsilon()) {
        accepted_by_one_only([&own, &other], budget)?
    } else {
        match accepted_by_left_only(&own, &other, budget)? {
            None => accepted_by_left_only(&other, &own, budget)?,
            word => word,
        }
    };
    let Some(word) = word else { return Ok(None) };
    Ok(Some(compare(&word[..word.len() - 1])?.expect("the witness replays")))
}

/// A graph that accepts each word followed by a letter for each of its residues.
fn spelling_residues(
    (model, skeleton): (&Model, &Skeleton),
    modulus: &Rational,
    first_free: Letter,
    residues: &mut Catalog<Rational, ()>,
    budget: &Budget,
) -> Result<Graph, Reason> {
    let (graph, weights) = (&*skeleton.graph, skeleton.numbers(model));
    // Node 2 lies between the residue's letter and the end.
    let mut nodes = Catalog::<_, ()>::new();
    for node in [START, END, END] {
        nodes.set_aside((node, Rational::ZERO));
    }
    let (mut steps, mut source) = (vec![Step { source: 2, letter: FINISH, target: END }], START);
    while source < nodes.len() {
        let (node, total) = nodes.head(source).clone();
        for id in graph.leaving(node) {
            budget.spend(1 + total.extra_work())?;
            let (step, total) = (graph.step(id), (&total + &weights[id as usize]).modulo(modulus));
            steps.push(if step.target == END {
                Step { source, letter: first_free + residues.number(total, &[]), target: 2 }
            } else {
                Step { source, target: nodes.number((step.target, total), &[]), ..step }
            });
        }
        source += 1;
    }
    Ok(Graph::sorted(nodes.len() as usize, &steps).0)
}

/// Every residue of a word, or every output with its best weight, in order. It does not end if they are infinitely many.
fn all_values((model, skeleton): (&Model, &Skeleton), word: &[Letter], budget: &Budget) -> Result<Vec<Weight>, Limit> {
    let (graph, numbers, outputs) = (&*skeleton.graph, skeleton.numbers(model), skeleton.outputs(model));
    let mut reached = BTreeMap::from([((START, Phrase::default(), Rational::ZERO), Rational::ZERO)]);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        let mut pending: VecDeque<_> = std::mem::take(&mut reached).into_iter().map(|run| (run, letter)).collect();
        while let Some((((node, output, _), total), letter)) = pending.pop_front() {
            for step in graph.reading(node, letter) {
                budget.spend(1 + output.len() as u64 + total.extra_work())?;
                let total = &total + &numbers[step as usize];
                let output = Outputs.multiply(&output, &outputs[step as usize]);
                let (residue, total) = match model.measure() {
                    Measure::Mod(modulus) => (total.modulo(modulus), total.modulo(modulus)),
                    _ => (Rational::ZERO, total),
                };
                let key = (graph.target(step), output, residue);
                if reached.get(&key).is_none_or(|best| model.combine().rank(&total, best).is_gt()) {
                    reached.insert(key.clone(), total.clone());
                    pending.push_back(((key, total), EPSILON));
                }
            }
        }
    }
    let value = |((_, output, residue), total)| match model.measure() {
        Measure::Word => Weight::Word(output),
        Measure::WordSum => Weight::WordSum(output, total),
        _ => Weight::Number(residue),
    };
    Ok(reached.into_iter().map(value).collect())
}
