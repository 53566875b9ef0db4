//! Comparing two automata, which may come from different tools.

use std::collections::BTreeSet;
use std::sync::Arc;

use wfa_automata::{
    Budget, ChangeQuery, Changes, Difference, Interpretation, Limit, Measure, Model, Rational, Reason, Settled, Study,
    Unsettled,
};
use wfa_syntax::Unexpanded;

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
    if matches!(relation, Relation::Equals | Relation::Within(_)) {
        let mut query = ChangeQuery::default();
        query.tolerance = if let Relation::Within(tolerance) = relation { Some(tolerance) } else { None };
        if let Some(found) = with_flags_as_letters(machines, query, budget)? {
            return Ok((Arc::new(Meaning::of_plain(found.names.clone())), found.into()));
        }
    }
    on_common_ground(machines, budget, |[left, right]| {
        let mut difference = match relation {
            Relation::AtMost => left.settle_inclusion(right, budget),
            Relation::AtLeast => right.settle_inclusion(left, budget),
            Relation::Equals => left.settle_equivalence(right, None, budget),
            Relation::Within(tolerance) => left.settle_equivalence(right, Some(tolerance), budget),
        }?;
        if let (Some(difference), Relation::AtLeast) = (&mut difference.answer, relation) {
            difference.values.reverse();
        }
        Ok(difference)
    })
}

/// Lists words on which an old and a new machine differ. Also returns the stand-in letters, if there are any.
pub(crate) fn changes(
    machines: [&Machine; 2],
    query: ChangeQuery<'_>,
    budget: &Budget,
) -> Result<(Vec<String>, Changes), NoAnswer> {
    let partial = match with_flags_as_letters(machines, query, budget)? {
        Some(found) if found.has_others.is_some() || query.most.is_none() => return Ok((Vec::new(), found)),
        partial => partial,
    };
    let expanded = on_common_ground(machines, budget, |[old, new]| old.changes(new, query, budget));
    match (expanded, partial) {
        (Err(_), Some(partial)) => Ok((Vec::new(), partial)),
        (expanded, _) => expanded.map(|(meaning, found)| (meaning.stand_ins().to_vec(), found)),
    }
}

/// Expanding flags can multiply the states. So where both machines have flags, this compares them as they are written,
/// and expands only the words that seem to differ. `None` means that they must be expanded after all.
fn with_flags_as_letters(
    machines: [&Machine; 2],
    query: ChangeQuery<'_>,
    budget: &Budget,
) -> Result<Option<Changes>, Limit> {
    let Some((flags, [old, new])) = Flags::of(machines) else { return Ok(None) };
    let mut query = query;
    query.interpretation = Some(&flags);
    match old.changes(&new, query, budget) {
        Err(Unsettled { reason: Reason::Budget(limit), .. }) => Err(limit),
        found => Ok(found.ok()),
    }
}

/// Asks a question of the two machines' meanings, under one measure. Returns the answer with the meaning that has the
/// stand-in letters, if either has them.
fn on_common_ground<Answer>(
    machines: [&Machine; 2],
    budget: &Budget,
    ask: impl FnOnce([&Study; 2]) -> Result<Answer, Unsettled>,
) -> Result<(Arc<Meaning>, Answer), NoAnswer> {
    let meanings = Machine::meanings(&machines, budget)?;
    meanings.iter().try_for_each(|meaning| meaning.require_word_values(budget))?;
    let differ = meanings[0].model().measure() != meanings[1].model().measure();
    let lifted = [0, 1]
        .map(|side| differ.then(|| meanings[side].model().as_weighted_transducer())?.map(|it| Study::new(it.into())));
    let answer = ask([0, 1].map(|side| lifted[side].as_ref().unwrap_or(&meanings[side].study)))?;
    Ok((meanings[usize::from(meanings[0].stand_ins().is_empty())].clone(), answer))
}

/// Two machines whose flags follow the same rules, and which have no wildcards.
struct Flags<'a> {
    machines: [&'a Unexpanded; 2],
    alphabet: BTreeSet<&'a str>,
}

impl<'a> Flags<'a> {
    /// Also returns studies of the machines as they are written.
    fn of([old, new]: [&'a Machine; 2]) -> Option<(Self, [Study; 2])> {
        let machines = [old.unexpanded()?, new.unexpanded()?];
        let are_alike = old.measure == new.measure && old.dialect.as_ref()?.tool() == new.dialect.as_ref()?.tool();
        if !are_alike || [old, new].iter().any(|it| it.has_wildcards() || it.adds_runs()) {
            return None;
        }
        let alphabet = machines.iter().flat_map(|it| it.alphabet()).collect();
        Some((Self { machines, alphabet }, [old.written()?, new.written()?].map(|it| Study::new(it.clone()))))
    }
}

impl Interpretation for Flags<'_> {
    fn is_silent(&self, label: &str) -> bool {
        !self.alphabet.contains(label)
    }

    fn along(&self, side: usize, word: &[String], budget: &Budget) -> Result<Arc<Model>, Limit> {
        Ok(self.machines[side].expand_along(word, budget)?.model().clone())
    }
}
