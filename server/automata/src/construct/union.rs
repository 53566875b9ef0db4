//! The union of two automata: both side by side, so that a word has the values of all their runs.
//!
//! It is built from their ε-free forms. An ε-cycle that is harmless under one side's `combine` could improve the value
//! without bound under the other's.

use std::cmp::max_by_key;

use super::derivation::{Derivation, Origin, Origins};
use crate::budget::{Budget, Limit};
use crate::graph::{Digraph, END, FIRST_INNER, Id, Node, Step};
use crate::model::{Model, ModelBuilder, Names};
use crate::normal::Normal;

/// The parts must have one measure, and number their letters and outputs alike. The first gives its `combine`.
pub(crate) fn union(parts: [&Normal; 2], budget: &Budget) -> Result<(Model, Origins), Limit> {
    let (mut derivation, mut states) = (Derivation::default(), 0);
    for (part, graph) in (0..).zip(parts.map(Normal::graph)) {
        let shifted = |node: Node| if node > END { Node::new(node.index() + states) } else { node };
        for (id, &step) in graph.steps().entries() {
            let step = Step { source: shifted(step.source), target: shifted(step.target), ..step };
            derivation.add(step, [Origin { part, step: id }])?;
        }
        states += graph.node_count() - FIRST_INNER.index();
    }
    let [left, right] = parts.map(|part| &part.model);
    let mut builder = ModelBuilder::like(left);
    builder.states = Names::numbered(states as u32);
    builder.letters = max_by_key(left.letters(), right.letters(), |names| names.len()).clone();
    builder.outputs = max_by_key(left.outputs(), right.outputs(), |names| names.len()).clone();
    derivation.into_model(builder, |_, from| parts[from[0].part as usize].weight(from[0].step, budget), budget)
}
