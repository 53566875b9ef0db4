//! The automata that comparisons build from their operands.

use crate::graph::Digraph;
use crate::graph::{END, Node, Step};
use crate::skeleton::{Skeleton, edge_of, node_of};
use crate::{Budget, Edge, Letter, Limit, Measure, Model, ModelBuilder, Names, Weight};

/// The runs of both automata, which must number their letters and outputs alike.
///
/// It is built from their ε-free forms: an ε-cycle that is harmless under one side's `combine` could improve the value
/// without bound under the other's.
pub(super) fn union(parts: [(&Model, &Skeleton); 2], budget: &Budget) -> Result<Model, Limit> {
    let [(left, _), (right, _)] = parts;
    let mut builder = ModelBuilder::like(left);
    builder.letters = std::cmp::max_by_key(left.letters(), right.letters(), |names| names.len()).clone();
    builder.outputs = std::cmp::max_by_key(left.outputs(), right.outputs(), |names| names.len()).clone();
    let sizes = parts.map(|(_, skeleton)| skeleton.graph.node_count() as u32 - node_of(0));
    builder.states = Names::numbered(sizes[0] + sizes[1]);
    for ((model, skeleton), offset) in parts.into_iter().zip([0, sizes[0]]) {
        let shifted = |node: Node| if node > END { node + offset } else { node };
        for (id, &step) in (0..).zip(skeleton.graph.steps()) {
            budget.spend(1)?;
            let edge = edge_of(Step { source: shifted(step.source), target: shifted(step.target), ..step });
            builder.add(edge, model.product_of(skeleton.edges(id), budget)?).expect("the part allowed this weight");
        }
    }
    Ok(builder.finish())
}

/// `model`, with its letters and outputs numbered as in `names`, which has them all.
pub(super) fn renumbered(model: &Model, names: &Model) -> Model {
    let numbers = |own: &Names, all: &Names| -> Vec<u32> {
        own.iter().map(|name| all.find(name).expect("every name is there")).collect()
    };
    let (letters, outputs) = (numbers(model.letters(), names.letters()), numbers(model.outputs(), names.outputs()));
    let mut builder = ModelBuilder::like(names);
    (builder.states, builder.combine) = (model.states().clone(), model.combine());
    for (id, edge) in (0..).zip(model.edges()) {
        let mut weight = model.weight(id);
        if let Weight::Word(output) | Weight::WordSum(output, _) = &mut weight {
            *output = output.symbols().map(|(symbol, _)| outputs[symbol as usize]).collect();
        }
        let edge = edge.renumbered(|state| state, |letter| letters[letter as usize]);
        builder.add(edge, weight).expect("the model allowed this weight");
    }
    builder.finish()
}

/// The `sum` automaton of a weighted transducer's numbers.
pub(super) fn without_outputs(model: &Model) -> Model {
    let mut builder = ModelBuilder::new(Measure::Sum).expect("`sum` has no parameter");
    (builder.states, builder.letters) = (model.states().clone(), model.letters().clone());
    builder.combine = model.combine();
    for (&edge, number) in model.edges().iter().zip(&model.columns().numbers) {
        builder.add(edge, Weight::Number(number.clone())).expect("`sum` allows every number");
    }
    builder.finish()
}

/// `model`, reading `marker` on each ε-transition that comes before a letter. Those after a run's last letter stay
/// silent. `letters` must begin with the model's own, and name `marker`.
///
/// Runs correspond one to one, with the same weights. Each state has three copies: for after a letter, for after a
/// marker, where a letter is still to come, and for the silent end of a run.
pub(super) fn with_marked_epsilon(model: &Model, letters: &Names, marker: Letter) -> Model {
    let mut builder = ModelBuilder::like(model);
    let count = model.states().len() as u32;
    let (after_letter, after_marker, ending) = (0, count, 2 * count);
    (builder.states, builder.letters) = (Names::numbered(3 * count), letters.clone());
    for (id, &edge) in (0..).zip(model.edges()) {
        let copies = match (edge.source(), edge.letter(), edge.target()) {
            (None, ..) => vec![edge],
            (Some(source), _, None) => [after_letter, ending].map(|from| Edge::accepting(from + source)).into(),
            (Some(source), letter @ Some(_), Some(target)) => {
                [after_letter, after_marker].map(|from| Edge::transition(from + source, letter, target)).into()
            }
            (Some(source), None, Some(target)) => {
                let marked = |from| Edge::transition(from + source, Some(marker), after_marker + target);
                let silent = |from| Edge::transition(from + source, None, ending + target);
                vec![marked(after_letter), marked(after_marker), silent(after_letter), silent(ending)]
            }
        };
        for copy in copies {
            builder.add(copy, model.weight(id)).expect("the model allowed this weight");
        }
    }
    builder.finish()
}
