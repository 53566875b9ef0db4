//! The order in which changes are listed, so that a hundred of one kind do not hide the others.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::change::{Change, ChangeKind};
use crate::explore::{Look, Spelling};
use crate::weight::{Rational, Weight};

/// What two changes have in common if they are likely to have one cause.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    /// The part of an output that was replaced, and what replaced it.
    Edit([Vec<u32>; 2]),
    Shapes(ChangeKind, [Vec<Look>; 2]),
    /// By how much a weight has moved.
    Shift(Option<Rational>),
}

/// Puts the first change of each likeness before the second of any, and otherwise cheap words first. Words that cannot
/// be read go last, and before them those whose weights have hardly moved.
pub(super) fn in_varied_order(changes: Vec<Change>, spellings: &[Spelling; 2]) -> Vec<Change> {
    let describe = |change: Change| {
        let word = change.word.unfold(usize::MAX).expect("a candidate is spelled out");
        let is_slight = change.least_tolerance().is_some_and(|it| it < Rational::new(1, 100_000));
        let cost: u64 = word.iter().map(|&letter| spellings[0].cost(letter)).sum();
        let likenesses = likenesses(&change, &word, spellings);
        ((!spellings[0].is_readable(&word), is_slight), (cost, word), likenesses, change)
    };
    let mut all = Vec::from_iter(changes.into_iter().map(describe));
    all.sort_by(|first, second| (first.0, &first.1).cmp(&(second.0, &second.1)));
    let mut order = Vec::from_iter(0..all.len());
    for level in 0..2 {
        let (mut counts, mut ranks) = (FxHashMap::<_, usize>::default(), vec![0; all.len()]);
        for &place in &order {
            let count = counts.entry(&all[place].2[level]).or_default();
            (ranks[place], *count) = (*count, *count + 1);
        }
        order.sort_by_key(|&place| (all[place].0, ranks[place]));
    }
    order.into_iter().map(|place| all[place].3.clone()).collect()
}

/// A narrow likeness and a wide one.
fn likenesses(change: &Change, word: &[u32], [letters, outputs]: &[Spelling; 2]) -> [Likeness; 2] {
    let symbols =
        |value: &Weight| Vec::from_iter(value.output().into_iter().flat_map(|it| it.symbols().map(|it| it.0)));
    let written = [0, 1].map(|side| change.only_on(side).next().or(change.values[side].first()).map(symbols));
    let (kind, [old, new]) = (change.kind(), written.map(Option::unwrap_or_default));
    match kind {
        ChangeKind::Added | ChangeKind::Removed => {
            let output = outputs.shape(&[old, new].concat());
            [[letters.shape(word), output.clone()], [Vec::new(), output]].map(|shapes| Likeness::Shapes(kind, shapes))
        }
        ChangeKind::Outputs => {
            let start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
            let (old, new) = (&old[start..], &new[start..]);
            let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
            let edit = [old, new].map(|it| it[..it.len() - end].to_vec());
            let shapes = edit.each_ref().map(|it| outputs.shape(it));
            [Likeness::Edit(edit), Likeness::Shapes(kind, shapes)]
        }
        ChangeKind::Weights => {
            let shift = |old: &Weight| Some(change.counterpart(1, old)?.number()? - old.number()?);
            let shift = change.values[0].iter().filter_map(shift).max_by_key(Rational::abs);
            [Likeness::Shift(shift), Likeness::Shapes(kind, [Vec::new(), outputs.shape(&old)])]
        }
    }
}
