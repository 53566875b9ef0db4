//! Whether one word has changed, found by looking it up on both sides.
//!
//! A word can have very many outputs, or infinitely many. So the best few of each side are listed, and each of those, and
//! the candidate's output, is looked up on the other side. That misses no change unless a list was cut short.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::budget::{Budget, Limit};
use crate::change::{Candidate, Change};
use crate::decide::compare::tolerance::Tolerance;
use crate::decide::evaluation::{best_run_writing, ranked_outputs};
use crate::normal::Valued;
use crate::weight::{Measure, Phrase, Rational, Weight};

/// How many outputs of each side are listed at first, and how many if those show no change.
const LISTED: [usize; 2] = [8, 256];

/// The most outputs that a change keeps, beside each side's best.
const KEPT: usize = 16;

pub(super) enum Finding {
    Changed(Change),
    /// It has changed, but its best outputs have not, and only those were asked for.
    Unwanted,
    Same,
    /// It has too many outputs to tell.
    Unsure,
}

pub(super) fn look_up(
    sides: [&Valued; 2],
    Candidate { word, output }: &Candidate,
    tolerance: &Tolerance,
    only_best: bool,
    budget: &Budget,
) -> Result<Finding, Limit> {
    let allowed = tolerance.of_word(word);
    let differs = |weights: &[Option<Rational>; 2]| match weights {
        [Some(old), Some(new)] => (old - new).abs() > allowed,
        [old, new] => old.is_some() != new.is_some(),
    };
    for count in LISTED {
        let list = |side: usize| ranked_outputs(sides[side], word, count + 1, budget);
        let lists = [list(0)?, list(1)?];
        let is_cut = lists.each_ref().map(|list| list.len() > count);
        let mut table = BTreeMap::from([(output.clone(), [None, None])]);
        for (side, list) in lists.iter().enumerate() {
            for (output, weight) in list {
                table.entry(output.clone()).or_default()[side] = Some(weight.clone());
            }
        }
        for (output, weights) in &mut table {
            for side in (0..2).filter(|&side| is_cut[side]) {
                if weights[side].is_none() {
                    weights[side] = best_run_writing(sides[side], word, output, budget)?.map(|(_, weight)| weight);
                }
            }
        }
        let is_best = |weights: &[Option<Rational>; 2], side: usize| {
            lists[side].first().is_some_and(|(_, best)| weights[side].as_ref() == Some(best))
        };
        let changes_rank = |weights: &[Option<Rational>; 2]| is_best(weights, 0) != is_best(weights, 1);
        let (has_changed, has_new_best) = (table.values().any(differs), table.values().any(changes_rank));
        if has_changed && (has_new_best || !only_best) {
            let mut rows = Vec::from_iter(table.into_iter().filter(|(_, weights)| *weights != [None, None]));
            let is_first = |output: &Phrase| lists.iter().any(|list| list.first().is_some_and(|it| it.0 == *output));
            let matters = |(output, weights): &(Phrase, _)| match only_best {
                true => (is_first(output), changes_rank(weights), differs(weights)),
                false => (is_first(output), differs(weights), changes_rank(weights)),
            };
            rows.sort_by_cached_key(|row| Reverse(matters(row)));
            let has_more = is_cut.contains(&true) || rows.len() > KEPT + 2;
            rows.truncate(KEPT + 2);
            let values = [0, 1].map(|side| ranked(sides[side], rows.iter().map(|(it, weights)| (it, &weights[side]))));
            return Ok(Finding::Changed(Change { word: word.clone().into(), values, has_more }));
        }
        let has_all_best = |side: usize| !is_cut[side] || lists[side][0].1 != lists[side][count].1;
        if only_best && !has_new_best && has_all_best(0) && has_all_best(1) {
            return Ok(if has_changed { Finding::Unwanted } else { Finding::Same });
        }
        if is_cut == [false; 2] {
            return Ok(Finding::Same);
        }
    }
    Ok(Finding::Unsure)
}

/// The values of the outputs that one side has, best first.
fn ranked<'a>(side: &Valued, rows: impl Iterator<Item = (&'a Phrase, &'a Option<Rational>)>) -> Vec<Weight> {
    let mut rows = Vec::from_iter(rows.filter_map(|(output, weight)| Some((output.clone(), weight.clone()?))));
    rows.sort_by(|(_, first), (_, second)| side.model.combine().rank(second, first));
    let value = |(output, number)| match side.model.measure() {
        Measure::Word => Weight::Word(output),
        Measure::WordSum => Weight::WordSum(output, number),
        _ => Weight::Number(number),
    };
    rows.into_iter().map(value).collect()
}
