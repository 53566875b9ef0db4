//! Recognizing a copy of an automaton, whatever the names and the order of its states.
//!
//! Claim: if the two starts are bisimilar, both automata have the same sequences of letters and weights along their
//! runs. With one `combine` they then have the same values, under every measure.
//!
//! Method: split classes of nodes by the labels of their steps and the classes that those enter, until none splits. Only
//! the nodes whose targets have changed class are looked at again. ε counts as a letter.
//!
//! Needs: automata that have values. The paper has no counterpart.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Limit};
use crate::decide::compare::counterexample::Sides;
use crate::graph::{Digraph, Graph, Id, Node, START, Step, StepId, Table};
use crate::normal::Valued;
use crate::verdict::Reason;

/// Whether the two automata are bisimilar. `false` proves nothing: the test is skipped for automata of different sizes,
/// and for two deterministic ones, whose product is quickly compared.
pub(crate) fn are_copies([left, right]: Sides, budget: &Budget) -> Result<bool, Reason> {
    let sides = [left.forms.valued(budget)?, right.forms.valued(budget)?];
    let [size, other_size] = sides.map(|side| side.graph().steps().len());
    let is_worth_trying = size == other_size
        && left.model().combine() == right.model().combine()
        && !(left.model().is_deterministic() && right.model().is_deterministic());
    Ok(is_worth_trying && budget.within(budget.patience(8 * size), || are_bisimilar(sides, budget))? == Some(true))
}

fn are_bisimilar(sides: [&Valued; 2], budget: &Budget) -> Result<bool, Limit> {
    let (graph, other_start) = side_by_side(sides, budget)?;
    let (entering, mut classes) = (graph.entering(), Table::<Node, usize>::filled(0, graph.node_count()));
    let (mut sizes, mut touched) = (vec![graph.node_count()], Vec::from_iter(graph.nodes()));
    while !touched.is_empty() && classes[START] == classes[other_start] {
        let mut by_class = BTreeMap::<usize, BTreeMap<_, Vec<Node>>>::new();
        for node in touched.drain(..) {
            budget.spend(1 + graph.leaving(node).len() as u64)?;
            let steps = graph.leaving(node).map(|step| (graph.step(step).letter, classes[graph.target(step)]));
            let mut signature = Vec::from_iter(steps);
            signature.sort_unstable();
            signature.dedup();
            by_class.entry(classes[node]).or_default().entry(signature).or_default().push(node);
        }
        // A touched node has a step into a class that was split off in the last round, so it differs from the untouched
        // nodes of its own class, and gets a new class. If all nodes of a class are touched, the largest part keeps the
        // old number.
        for (class, parts) in by_class {
            let mut parts = Vec::from_iter(parts.into_values());
            parts.sort_by_key(Vec::len);
            for part in parts {
                if part.len() < sizes[class] {
                    sizes[class] -= part.len();
                    part.iter().for_each(|&node| classes[node] = sizes.len());
                    sizes.push(part.len());
                    touched.extend(part.iter().flat_map(|&node| entering.get(node)).map(|&it| graph.step(it).source));
                }
            }
        }
        touched.sort_unstable();
        touched.dedup();
    }
    Ok(classes[START] == classes[other_start])
}

/// Both graphs side by side as one graph, and the start of the second. A step's letter there stands for both its letter
/// and its weight.
fn side_by_side(sides: [&Valued; 2], budget: &Budget) -> Result<(Graph, Node), Limit> {
    let (mut labels, mut steps) = (FxHashMap::default(), Table::<StepId, _>::default());
    let [first, second] = sides.map(|side| side.graph().node_count());
    for (side, offset) in sides.into_iter().zip([0, first]) {
        for (id, step) in side.graph().steps().entries() {
            budget.spend(1)?;
            let new = labels.len() as u32;
            let letter = *labels.entry((step.letter, side.weight(id, budget)?)).or_insert(new);
            let [source, target] = [step.source, step.target].map(|node| Node::new(offset + node.index()));
            steps.push(Step { source, letter, target });
        }
    }
    Ok((Graph::sorted(first + second, &steps).0, Node::new(first)))
}
