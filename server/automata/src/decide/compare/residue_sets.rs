//! Equivalence of `mod` automata that give a word a set of residues.
//!
//! Claim: the sets agree exactly when two unweighted automata accept the same words: those that read a
//! word and then a letter for its residue.
//!
//! Why: residues are finitely many, so a node can carry the total so far.
//!
//! Needs: automata that have values. It takes the graphs that still have ε, as the ε-free forms drop values. The paper
//! has no counterpart.

use super::counterexample::{Counterexample, Sides};
use super::different_sets_on;
use super::tolerance::Tolerance;
use crate::budget::{Budget, Limit};
use crate::decide::domains::{accepted_by_left_only, accepted_by_one_only};
use crate::graph::{Digraph, END, FINISH, FIRST_INNER, Graph, Id, Interner, Letter, Node, START, Step, StepId, Table};
use crate::normal::{NormalGraph, Valued};
use crate::verdict::Reason;
use crate::weight::Rational;

/// A word whose sets of residues differ.
pub(crate) fn different_residues(
    [left, right]: Sides,
    modulus: &Rational,
    budget: &Budget,
) -> Result<Option<Counterexample>, Reason> {
    let (left, right) = (left.forms.valued(budget)?, right.forms.valued(budget)?);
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
    let found = different_sets_on([left, right], &word[..word.len() - 1], &Tolerance::default(), budget)?;
    Ok(Some(found.expect("the witness replays")))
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
