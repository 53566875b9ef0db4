//! Comparing automata that give a word a set of values, which cannot be combined into one.

use std::collections::BTreeMap;

use super::Study;
use super::domain::accepted_by_left_only;
use crate::catalog::Catalog;
use crate::graph::{BEGIN, Digraph, END, FINISH, Graph, START, Step};
use crate::group::{Group, Outputs};
use crate::{Budget, Difference, Letter, Measure, Phrase, Rational, Reason, Weight};

const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure compares two transducers that are not functional, and no short word settles it");

/// A word whose sets of values differ. Both automata number their letters and outputs alike.
pub(super) fn different_sets(left: &Study, right: &Study, budget: &Budget) -> Result<Option<Difference>, Reason> {
    let compare = |word: &[Letter]| {
        let values = [all_values(left, word, budget)?, all_values(right, word, budget)?];
        Ok((values[0] != values[1]).then(|| Difference {
            word: word.to_vec().into(),
            values,
            names: left.model.clone(),
        }))
    };
    let Measure::Mod(modulus) = left.model.measure() else {
        // Closures keep only a few of the outputs of ε-paths, so the sets would not be exact.
        if [left, right].iter().any(|side| side.trim().0.has_epsilon()) {
            return Err(UNDECIDABLE);
        }
        return left.first_word(budget, compare)?.map(Some).ok_or(UNDECIDABLE);
    };
    let (mut residues, first_free) = (Catalog::new(), left.model.letters().len() as Letter);
    let mut spelled = |side| spelling_residues(side, modulus, first_free, &mut residues, budget);
    let graphs = [spelled(left)?, spelled(right)?];
    for [one, other] in [[0, 1], [1, 0]] {
        if let Some(mut word) = accepted_by_left_only(&graphs[one], &graphs[other], budget)? {
            word.pop();
            return Ok(Some(compare(&word)?.expect("the witness replays")));
        }
    }
    Ok(None)
}

/// A graph that accepts each word followed by a letter for each of its residues.
fn spelling_residues(
    study: &Study,
    modulus: &Rational,
    first_free: Letter,
    residues: &mut Catalog<Rational, ()>,
    budget: &Budget,
) -> Result<Graph, Reason> {
    let skeleton = study.skeleton(budget)?;
    let (graph, weights) = (&*skeleton.graph, skeleton.numbers(&study.model));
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

/// Every residue of a word, or every output with its best weight, in order.
fn all_values(study: &Study, word: &[Letter], budget: &Budget) -> Result<Vec<Weight>, Reason> {
    let (skeleton, model) = (study.skeleton(budget)?, &*study.model);
    let (graph, numbers, outputs) = (&*skeleton.graph, skeleton.numbers(model), skeleton.outputs(model));
    let mut reached = BTreeMap::from([((START, Phrase::default(), Rational::ZERO), Rational::ZERO)]);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        for ((node, output, _), total) in std::mem::take(&mut reached) {
            for step in graph.reading(node, letter) {
                budget.spend(1 + output.len() as u64 + total.extra_work())?;
                let (total, output) =
                    (&total + &numbers[step as usize], Outputs.multiply(&output, &outputs[step as usize]));
                let residue =
                    if let Measure::Mod(modulus) = model.measure() { total.modulo(modulus) } else { Rational::ZERO };
                let best = reached.entry((graph.target(step), output, residue)).or_insert_with(|| total.clone());
                if model.combine().rank(&total, best).is_gt() {
                    *best = total;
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
