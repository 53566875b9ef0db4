//! An automaton that reads a marker on each ε-transition before a letter.
//!
//! Claim: its runs correspond one to one to those of the original, with the same weights.
//!
//! Why: each node has three copies: for after a letter, for after a marker, and for the silent end of a run. The second
//! does not accept and the third reads nothing, so an ε-step is marked exactly when a letter comes after it.
//!
//! The last ε-steps stay silent because OpenFst's determinization adds such steps, to write the outputs that are left.

use super::derivation::{Derivation, Origin};
use crate::budget::{Budget, Limit};
use crate::graph::{BEGIN, Digraph, END, EPSILON, FINISH, FIRST_INNER, Id, Letter, Node, Step};
use crate::model::{Model, ModelBuilder, Names};
use crate::normal::Valued;

const AFTER_LETTER: usize = 0;
const AFTER_MARKER: usize = 1;
const ENDING: usize = 2;

/// `marker` must be above the model's own letters. The result's letters are named by their numbers.
pub(crate) fn with_marked_epsilon(valued: &Valued, marker: Letter, budget: &Budget) -> Result<Model, Limit> {
    let (graph, mut derivation) = (valued.graph(), Derivation::default());
    let count = graph.node_count() - FIRST_INNER.index();
    let copy = |node: Node, copy: usize| if node > END { Node::new(node.index() + copy * count) } else { node };
    for (id, step) in graph.steps().entries() {
        let copies: &[_] = match step.letter {
            BEGIN => &[(AFTER_LETTER, BEGIN, AFTER_LETTER)],
            FINISH => &[(AFTER_LETTER, FINISH, ENDING), (ENDING, FINISH, ENDING)],
            EPSILON => &[
                (AFTER_LETTER, marker, AFTER_MARKER),
                (AFTER_MARKER, marker, AFTER_MARKER),
                (AFTER_LETTER, EPSILON, ENDING),
                (ENDING, EPSILON, ENDING),
            ],
            letter => &[(AFTER_LETTER, letter, AFTER_LETTER), (AFTER_MARKER, letter, AFTER_LETTER)],
        };
        for &(from, letter, to) in copies {
            let step = Step { source: copy(step.source, from), letter, target: copy(step.target, to) };
            derivation.add(step, [Origin::sole(id)])?;
        }
    }
    let mut builder = ModelBuilder::like(&valued.model);
    (builder.states, builder.letters) = (Names::numbered(3 * count as u32), Names::numbered(marker + 1));
    Ok(derivation.into_model(builder, |_, from| valued.weight(from[0].step, budget), budget)?.0)
}
