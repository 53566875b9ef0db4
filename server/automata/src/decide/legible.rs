//! Makes a witness of two outputs easier to read. Its word keeps its length, and the result is replayed like any other.

use super::Subject;
use super::evaluation::best_run_writing;
use super::witnesses::two_runs;
use crate::budget::{Budget, Limit};
use crate::evidence::TwoRuns;
use crate::model::{EdgeId, Model, Oddness};
use crate::verdict::Reason;
use crate::weight::Measure;

/// A witness with more edges than this in a run is left as it is. Nobody reads it letter by letter.
const LONGEST_RUN: usize = 1000;
/// The work for finding the best run that writes one output.
const RANKING_WORK: u64 = 1_000_000;

/// The `witness` with ordinary letters in place of blanks and controls where those do as well, and with the best run
/// for each of its outputs. Its weights are then those by which the two outputs are ranked.
pub(super) fn legible(subject: &Subject, mut witness: TwoRuns, budget: &Budget) -> Result<TwoRuns, Reason> {
    let model = subject.model();
    if !model.measure().has_outputs() || witness.runs.iter().any(|run| run.len() > LONGEST_RUN) {
        return Ok(witness);
    }
    witness = with_ordinary_letters(model, witness, budget)?;
    if *model.measure() == Measure::WordSum && model.is_weighted() {
        let (valued, mut runs) = (subject.forms.valued(budget)?, witness.runs.clone());
        let word = witness.word.unfold(LONGEST_RUN).expect("the word is no longer than its runs");
        for (run, value) in runs.iter_mut().zip(&witness.values) {
            let output = value.output().expect("a transducer's values have outputs");
            let best = budget.within(RANKING_WORK, || best_run_writing(valued, &word, output, budget))?.flatten();
            if let Some((better, _)) = best.filter(|(_, number)| Some(number) != value.number()) {
                *run = better;
            }
        }
        witness = two_runs(model, runs, budget)?;
    }
    Ok(witness)
}

/// Replaces an odd letter wherever both runs can read a plainer one between the same states, and still differ.
fn with_ordinary_letters(model: &Model, mut witness: TwoRuns, budget: &Budget) -> Result<TwoRuns, Limit> {
    let oddness = Oddness::of_all(model.letters());
    let oddness = |id: EdgeId| model.edge(id).letter().map(|letter| oddness[letter as usize]);
    let parallel = |id: EdgeId| {
        let leaving = model.edge(id).source().map_or(&[][..], |source| model.edges_from(source));
        leaving.iter().copied().filter(move |&other| model.edge(other).target() == model.edge(id).target())
    };
    let [left, right] =
        witness.runs.each_ref().map(|run| Vec::from_iter((0..run.len()).filter(|&at| oddness(run[at]).is_some())));
    for places in left.into_iter().zip(right) {
        let (first, second) = (witness.runs[0][places.0], witness.runs[1][places.1]);
        if oddness(first) < Some(Oddness::Blank) {
            continue;
        }
        let is_plain = |&id: &EdgeId| oddness(id).is_some_and(|it| it < Oddness::Blank);
        let plainest = parallel(first).filter(is_plain).min_by_key(|&id| oddness(id));
        let partner = |own: EdgeId| parallel(second).find(|&id| model.edge(id).letter() == model.edge(own).letter());
        budget
            .spend((parallel(first).size_hint().1.unwrap_or(0) + parallel(second).size_hint().1.unwrap_or(0)) as u64)?;
        let Some((own, other)) = plainest.and_then(|own| Some((own, partner(own)?))) else { continue };
        let mut runs = witness.runs.clone();
        (runs[0][places.0], runs[1][places.1]) = (own, other);
        if runs[0] != runs[1] {
            let changed = two_runs(model, runs, budget)?;
            if changed.values[0].output() != changed.values[1].output() {
                witness = changed;
            }
        }
    }
    Ok(witness)
}
