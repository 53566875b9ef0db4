//! Comparing two automata, which may come from different tools.

use std::sync::Arc;

use wfa_automata::{Budget, Difference, Measure, Rational, Settled, Study};

use super::machine::Machine;
use super::meaning::{Meaning, NoAnswer};

/// The relation that is claimed to hold between the left automaton and the right automaton.
#[derive(Clone, Copy)]
pub(crate) enum Relation<'a> {
    AtMost,
    AtLeast,
    Equals,
    Within(&'a Rational),
}

/// Whether the two machines can be compared under `relation`. Normally they must have the same measure.
///
/// Other tools do not distinguish acceptors, transducers and weighted transducers. So if either machine comes from
/// another tool, `Equals` and `Within` accept any mix of the three, and an acceptor counts as the transducer that
/// copies its words.
pub(crate) fn can_compare([left, right]: [&Machine; 2], relation: Relation<'_>) -> bool {
    let adds_weights = |it: &Machine| matches!(it.measure, Measure::Sum | Measure::Word | Measure::WordSum);
    let is_equation = matches!(relation, Relation::Equals | Relation::Within(_));
    left.measure == right.measure
        || (is_equation
            && adds_weights(left)
            && adds_weights(right)
            && (left.dialect.is_some() || right.dialect.is_some()))
}

/// Returns the index of the machine whose labels on some tape are bare numbers, if the other machine has named labels
/// on that tape. No label on that tape can then match.
pub(crate) fn compares_numbers_with_names(machines: [&Machine; 2]) -> Option<usize> {
    (0..2).find_map(|tape| Machine::bare_against_named(machines.map(|machine| (machine, tape))))
}

/// Searches for a word on which `relation` fails. The `Difference` lists the left machine's values first. Also returns
/// the meaning of one of the machines, chosen so that it has the stand-in letters if either meaning has them.
pub(crate) fn compare(
    machines: [&Machine; 2],
    relation: Relation<'_>,
    budget: &Budget,
) -> Result<(Arc<Meaning>, Settled<Option<Difference>>), NoAnswer> {
    let meanings = Machine::meanings(&machines, budget)?;
    meanings.iter().try_for_each(|meaning| meaning.require_word_values(budget))?;
    let differ = meanings[0].model().measure() != meanings[1].model().measure();
    let lifted = [0, 1]
        .map(|side| differ.then(|| meanings[side].model().as_weighted_transducer())?.map(|it| Study::new(it.into())));
    let [left, right] = [0, 1].map(|side| lifted[side].as_ref().unwrap_or(&meanings[side].study));
    let mut difference = match relation {
        Relation::AtMost => left.settle_inclusion(right, budget),
        Relation::AtLeast => right.settle_inclusion(left, budget),
        Relation::Equals => left.settle_equivalence(right, None, budget),
        Relation::Within(tolerance) => left.settle_equivalence(right, Some(tolerance), budget),
    }?;
    if let (Some(difference), Relation::AtLeast) = (&mut difference.answer, relation) {
        difference.values.reverse();
    }
    Ok((meanings[usize::from(meanings[0].stand_ins().is_empty())].clone(), difference))
}
