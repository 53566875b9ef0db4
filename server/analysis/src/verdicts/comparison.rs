//! Comparing two automata, which may come from different tools.

use std::sync::Arc;

use wfa_automata::{Budget, Difference, Measure, Model, ModelBuilder, Rational, Study, Weight};

use super::meaning::{Machine, Meaning, NoAnswer};

/// How the left automaton is claimed to stand to the right one.
#[derive(Clone, Copy)]
pub(crate) enum Relation<'a> {
    AtMost,
    AtLeast,
    Equals,
    Within(&'a Rational),
}

/// Whether both have one measure. Other tools do not tell acceptors, transducers and weighted transducers apart, so
/// where one of the two is such a tool's, an acceptor counts as the transducer that copies its words.
pub(crate) fn can_compare([left, right]: [&Machine; 2], relation: Relation<'_>) -> bool {
    let adds_weights = |it: &Machine| matches!(it.written.measure(), Measure::Sum | Measure::Word | Measure::WordSum);
    let is_equation = matches!(relation, Relation::Equals | Relation::Within(_));
    left.written.measure() == right.written.measure()
        || (is_equation
            && adds_weights(left)
            && adds_weights(right)
            && (left.dialect.is_some() || right.dialect.is_some()))
}

/// The side that has only numbers for labels that the other has names for. No word of the one is then the other's.
pub(crate) fn compares_numbers_with_names(machines: [&Machine; 2]) -> Option<usize> {
    let dialects = [machines[0].dialect.as_ref()?, machines[1].dialect.as_ref()?];
    let is_mixed = |bare: usize, tape: usize| {
        let has_labels = |it: &Machine| ![it.written.letters(), it.written.outputs()][tape].is_empty();
        machines.into_iter().all(has_labels)
            && dialects[bare].bare_numbers()[tape]
            && dialects[1 - bare].tables()[tape].is_some()
    };
    (0..2).find(|&bare| (0..2).any(|tape| is_mixed(bare, tape)))
}

/// A word on which the relation fails, with the left side's values first; and a meaning that has the stand-ins.
pub(crate) fn compare(
    machines: [&Machine; 2],
    relation: Relation<'_>,
    budget: &Budget,
) -> Result<(Arc<Meaning>, Option<Difference>), NoAnswer> {
    // Each side's wildcards must take in the other's letters.
    let has_wildcards = machines.iter().any(|machine| machine.has_wildcards());
    let letters = Vec::from_iter(machines.iter().filter(|_| has_wildcards).flat_map(|machine| machine.alphabet()));
    let meanings = [machines[0].meaning_over(&letters, budget)?, machines[1].meaning_over(&letters, budget)?];
    meanings.iter().try_for_each(|meaning| meaning.require_word_values(budget))?;
    let differ = meanings[0].model().measure() != meanings[1].model().measure();
    let lifted = meanings.each_ref().map(|it| {
        (differ && *it.model().measure() != Measure::WordSum).then(|| Study::new(as_transducer(it.model()).into()))
    });
    let [left, right] = [0, 1].map(|side| lifted[side].as_ref().unwrap_or(&meanings[side].study));
    let mut difference = match relation {
        Relation::AtMost => left.find_excess(right, budget),
        Relation::AtLeast => right.find_excess(left, budget),
        Relation::Equals => left.find_difference(right, None, budget),
        Relation::Within(tolerance) => left.find_difference(right, Some(tolerance), budget),
    }?;
    if let (Some(difference), Relation::AtLeast) = (&mut difference, relation) {
        difference.values.reverse();
    }
    let [left, right] = meanings;
    Ok((if left.stand_ins().is_empty() { right } else { left }, difference))
}

/// The same edges under `(word, sum)`. An acceptor writes what it reads.
fn as_transducer(model: &Model) -> Model {
    let mut builder = ModelBuilder::new(Measure::WordSum).expect("it has no parameter");
    let outputs = if *model.measure() == Measure::Sum { model.letters() } else { model.outputs() };
    (builder.states, builder.letters) = (model.states().clone(), model.letters().clone());
    (builder.outputs, builder.combine) = (outputs.clone(), model.combine());
    for (id, &edge) in (0..).zip(model.edges()) {
        let weight = model.weight(id);
        let output = weight.output().cloned().unwrap_or_else(|| edge.letter().into_iter().collect());
        let weight = Weight::WordSum(output, weight.number().cloned().unwrap_or_default());
        builder.add(edge, weight).expect("the model allowed this edge");
    }
    builder.finish()
}
