//! Equivalence of automata that give a word a set of values, which cannot be combined into one.
//!
//! Claim: under `mod`, the sets agree exactly when two unweighted automata accept the same words: those that read a
//! word and then a letter for its residue.
//!
//! Why: residues are finitely many, so a node can carry the total so far.
//!
//! For transducers the question is undecidable, and only short words are tried.
//!
//! Needs: automata that have values. It takes the graphs that still have ε, as the ε-free forms drop values. The paper
//! has no counterpart.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};

use super::counterexample::{Counterexample, Found, Sides};
use super::tolerance::{Tolerance, is_close};
use crate::budget::{Budget, Limit};
use crate::decide::domains::{accepted_by_left_only, accepted_by_one_only};
use crate::decide::short_words::first_word;
use crate::graph::{
    BEGIN, Digraph, END, EPSILON, FINISH, FIRST_INNER, Graph, Id, Interner, Letter, Node, START, Step, StepId, Table,
};
use crate::normal::{NormalGraph, Valued};
use crate::verdict::{Reason, Unsettled};
use crate::weight::{Group, Measure, Outputs, Phrase, Rational, Weight};

const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure compares two transducers that are not functional, and no short word settles it");

/// A word whose sets of values differ.
pub(super) fn different_sets([left, right]: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let (left, right) = (left.forms.valued(budget)?, right.forms.valued(budget)?);
    let compare = |word: &[Letter]| -> Result<_, Limit> {
        let values = [all_values(left, word, budget)?, all_values(right, word, budget)?];
        let allowed = tolerance.of_word(word);
        let agree = values[0].len() == values[1].len()
            && values[0].iter().zip(&values[1]).all(|(own, other)| is_close(own, other, &allowed));
        Ok((!agree).then(|| Counterexample { word: word.to_vec().into(), values }))
    };
    let Measure::Mod(modulus) = left.model.measure() else {
        // An ε-cycle that writes gives a word infinitely many outputs. Such a word is passed over.
        let work = budget.patience(left.model.edges().len() + right.model.edges().len()) / 4;
        let has_passed_over = Cell::new(false);
        let attempt = |word: &[Letter]| {
            let outcome = budget.within(work, || compare(word))?;
            has_passed_over.set(has_passed_over.get() || outcome.is_none());
            Ok(outcome.flatten())
        };
        let found = first_word(left, UNDECIDABLE, budget, attempt);
        return found
            .map(Some)
            .map_err(|it| Unsettled { checked: it.checked.filter(|_| !has_passed_over.get()), ..it });
    };
    let first_free = left.model.letters().len().max(right.model.letters().len()) as Letter;
    let mut residues = Interner::new();
    let mut unweighted = |side| reading_residues(side, modulus, first_free, &mut residues, budget);
    let [own, other] = [unweighted(left)?, unweighted(right)?];
    let word = if left.has_epsilon() || right.has_epsilon() {
        accepted_by_one_only([&own, &other], budget)?
    } else {
        let [own, other] = [own, other].map(|graph| NormalGraph::trim(&graph).0);
        match accepted_by_left_only(&own, &other, budget)? {
            None => accepted_by_left_only(&other, &own, budget)?,
            word => word,
        }
    };
    let Some(word) = word else { return Ok(None) };
    Ok(Some(compare(&word[..word.len() - 1])?.expect("the witness replays")))
}

/// A graph that accepts each word followed by a letter for each of its residues.
fn reading_residues(
    valued: &Valued,
    modulus: &Rational,
    first_free: Letter,
    residues: &mut Interner<Letter, Rational, ()>,
    budget: &Budget,
) -> Result<Graph, Limit> {
    let (graph, weights) = (valued.graph(), valued.numbers());
    // The first inner node lies between the residue's letter and the end.
    let mut nodes = Interner::<Node, _, ()>::new();
    for node in [START, END, END] {
        nodes.reserve((node, Rational::ZERO));
    }
    let (mut steps, mut source) =
        (Table::<StepId, _>::from(vec![Step { source: FIRST_INNER, letter: FINISH, target: END }]), START);
    while source < nodes.next_id() {
        let (node, total) = nodes.head(source).clone();
        for id in graph.leaving(node) {
            budget.spend(1 + total.extra_work())?;
            let (step, total) = (graph.step(id), (&total + &weights[id]).modulo(modulus));
            steps.push(if step.target == END {
                Step { source, letter: first_free + residues.intern(total, &[]), target: FIRST_INNER }
            } else {
                Step { source, target: nodes.intern((step.target, total), &[]), ..step }
            });
        }
        source = source.next();
    }
    Graph::ensure_room_to_copy(nodes.len(), steps.len(), budget)?;
    Ok(Graph::sorted(nodes.len(), &steps).0)
}

/// Every residue of a word, or every output with its best weight, in order. It does not end if they are infinitely
/// many.
fn all_values(valued: &Valued, word: &[Letter], budget: &Budget) -> Result<Vec<Weight>, Limit> {
    let (graph, model) = (valued.graph(), &valued.model);
    let mut reached = BTreeMap::from([((START, Phrase::default(), Rational::ZERO), Rational::ZERO)]);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        let mut pending: VecDeque<_> = std::mem::take(&mut reached).into_iter().map(|run| (run, letter)).collect();
        while let Some((((node, output, _), total), letter)) = pending.pop_front() {
            for step in graph.reading(node, letter) {
                budget.spend(1 + output.len() as u64 + total.extra_work())?;
                let total = &total + valued.number(step);
                let output = Outputs.multiply(&output, &valued.output(step));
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
