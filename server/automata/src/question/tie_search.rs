//! Finds ties among the best runs that weighted subsets have shown, and looks for ties that tell the user more.
//!
//! Claim: every tie found here is a tie of the whole transducer.
//!
//! Why: a word keeps all its runs when the edges on other letters are removed, so its best runs stay the best. Edges that
//! a tie is to avoid are removed only afterwards, from the automaton of the best runs, and that makes no new runs.
//!
//! Method: try the alphabets from the plainest to the oddest. After each tie, avoid the edge on which its outputs part,
//! and ask again. The subsets grow only as far as the budget's patience, so ties may be missed.

use rustc_hash::FxHashSet;

use crate::attempt::pruned_subsets::FIRST_TURN;
use crate::budget::Budget;
use crate::construct::{Keeping, best_runs, without_edges};
use crate::decide::Subject;
use crate::decide::long_words::value_of;
use crate::decide::properties::functional;
use crate::decide::witnesses::two_runs;
use crate::evidence::TwoRuns;
use crate::explore::{BestSubsets, Pruning, ScaledGains};
use crate::model::{EdgeId, Model, Oddness};
use crate::normal::Normal;
use crate::verdict::Reason;
use crate::weight::Phrase;

/// The oddest letters that a tie may have, in the order in which they are allowed.
const ALPHABETS: [Oddness; 3] = [Oddness::Visible, Oddness::Blank, Oddness::Control];
/// How many ties of kinds that are already listed are passed over in one alphabet.
const MOST_REPEATS: usize = 8;

/// A tie among the best runs that the subsets have found so far, which takes none of the `avoided` edges.
pub(super) fn tie_within(
    normal: &Normal,
    (scaled, subsets): (&ScaledGains, &BestSubsets),
    avoided: &[EdgeId],
    budget: &Budget,
) -> Result<Option<TwoRuns>, Reason> {
    let (mut best, origins) = best_runs(normal, &scaled.gains, subsets, Keeping::All, budget)?;
    let (parts, mut kept) = ([&**normal], None);
    if !avoided.is_empty() {
        budget.spend(best.edges().len() as u64)?;
        let (rest, ids) = without_edges(&best, |id| origins.edges(id, &parts).any(|(_, id)| avoided.contains(&id)));
        (best, kept) = (rest, Some(ids));
    }
    let Some(found) = functional(&Subject::new(best), budget).refutation()? else { return Ok(None) };
    let edges = |id: EdgeId| origins.edges(kept.as_ref().map_or(id, |kept| kept[id as usize]), &parts);
    let runs = found.runs.map(|run| run.iter().flat_map(|&id| edges(id)).map(|(_, id)| id).collect());
    let tie = two_runs(&normal.model, runs, budget)?;
    let best = value_of(normal, &tie.word, budget)?;
    assert!(tie.values[0] != tie.values[1], "the witness's outputs agree");
    assert!(tie.values.iter().all(|value| value.number() == best.as_ref()), "the witness's runs are not the best");
    Ok(Some(tie))
}

/// A tie whose oddest letter is plainer than that of `tie`, if one is found.
pub(super) fn plainer_tie(model: &Model, tie: &TwoRuns, budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
    let oddness = Oddness::of_all(model.letters());
    let letters = tie.word.segments().iter().flat_map(|segment| &segment.items);
    let oddest = letters.map(|&letter| oddness[letter as usize]).max();
    for alphabet in alphabets(model).filter(|&it| Some(it) < oddest) {
        if let Some(plainer) = Narrowed::to(model, alphabet).tie(&[], budget)? {
            return Ok(Some(plainer));
        }
    }
    Ok(None)
}

/// Up to `most` ties after the `first`, each of another kind.
pub(crate) fn further_ties(model: &Model, first: &TwoRuns, most: usize, budget: &dyn Fn() -> Budget) -> Vec<TwoRuns> {
    let (mut avoided, mut kinds) = (vec![culprit(model, first)], FxHashSet::from_iter([kind(first)]));
    let mut found = Vec::new();
    for alphabet in alphabets(model) {
        let (mut narrowed, mut repeats) = (Narrowed::to(model, alphabet), 0);
        while found.len() < most && repeats < MOST_REPEATS {
            let next = match narrowed.tie(&avoided, &budget()) {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(_) => return found,
            };
            avoided.push(culprit(model, &next));
            match kinds.insert(kind(&next)) {
                true => found.push(next),
                false => {
                    // The kind comes in many places, so all that lies behind its run's first edge is avoided too.
                    avoided.extend(first_own_edge(model, &next));
                    repeats += 1;
                }
            }
        }
    }
    found
}

/// Those of `ALPHABETS` that differ from the one before them.
fn alphabets(model: &Model) -> impl Iterator<Item = Oddness> {
    let oddness = Oddness::of_all(model.letters());
    ALPHABETS.into_iter().filter(move |it| *it == Oddness::Visible || oddness.contains(it))
}

/// An edge that only one of the two runs takes. If possible it is the edge that writes the first symbol in which the
/// outputs differ, since few ties of other kinds need that edge.
fn culprit(model: &Model, tie: &TwoRuns) -> EdgeId {
    let [first, second] = outputs(tie);
    let shared = first.iter().zip(&second).take_while(|(left, right)| left == right).count();
    let writer = |side: usize| {
        let mut written = 0;
        tie.runs[side].iter().copied().find(|&id| {
            written += model.output(id).map_or(0, Phrase::len);
            written > shared
        })
    };
    let own = |side: usize| writer(side).filter(|id| !tie.runs[1 - side].contains(id));
    let longer = usize::from(second.len() >= first.len());
    own(longer).or_else(|| own(1 - longer)).unwrap_or(tie.parting()[longer])
}

/// The first transition or final entry that only the run with the longer output takes.
fn first_own_edge(model: &Model, tie: &TwoRuns) -> Option<EdgeId> {
    let [first, second] = outputs(tie);
    let side = usize::from(second.len() >= first.len());
    tie.runs[side].iter().copied().find(|id| model.edge(*id).source().is_some() && !tie.runs[1 - side].contains(id))
}

fn outputs(tie: &TwoRuns) -> [Vec<u32>; 2] {
    let symbols = |output: &Phrase| output.symbols().map(|(symbol, _)| symbol).collect();
    tie.values.each_ref().map(|value| value.output().map(symbols).unwrap_or_default())
}

/// The two outputs without the beginning and the end that they share.
fn kind(tie: &TwoRuns) -> [Vec<u32>; 2] {
    let mut outputs = outputs(tie);
    for _ in 0..2 {
        let shared = outputs[0].iter().zip(&outputs[1]).take_while(|(left, right)| left == right).count();
        outputs = outputs.map(|output| output[shared..].iter().rev().copied().collect());
    }
    outputs.sort();
    outputs
}

/// A transducer without its odder letters, and its subsets so far.
struct Narrowed<'a> {
    whole: &'a Model,
    subject: Subject,
    /// For each edge, its id in the whole.
    origins: Vec<EdgeId>,
    scaled: Option<ScaledGains>,
    subsets: BestSubsets,
    /// The work that has gone into `subsets`.
    done: u64,
}

impl<'a> Narrowed<'a> {
    fn to(whole: &'a Model, oddest: Oddness) -> Self {
        let oddness = Oddness::of_all(whole.letters());
        let is_repeat = |id| whole.duplicates().binary_search_by_key(&id, |&(repeat, _)| repeat).is_ok();
        let is_odder = |id| whole.edge(id).letter().is_some_and(|letter| oddness[letter as usize] > oddest);
        let (model, origins) = without_edges(whole, |id| is_odder(id) || is_repeat(id));
        Self { whole, subject: Subject::new(model), origins, scaled: None, subsets: BestSubsets::new(), done: 0 }
    }

    /// A tie between two runs that take none of the `avoided` edges of the whole.
    fn tie(&mut self, avoided: &[EdgeId], budget: &Budget) -> Result<Option<TwoRuns>, Reason> {
        let own = avoided.iter().filter_map(|id| self.origins.binary_search(id).ok());
        let (normal, avoided) = (self.subject.forms.normal(budget)?, Vec::from_iter(own.map(|id| id as EdgeId)));
        let scaled = &*self.scaled.get_or_insert_with(|| ScaledGains::of(normal));
        loop {
            if self.done > 0
                && let Some(tie) = tie_within(normal, (scaled, &self.subsets), &avoided, budget)?
            {
                let runs = tie.runs.map(|run| run.iter().map(|&id| self.origins[id as usize]).collect());
                return Ok(Some(two_runs(self.whole, runs, budget)?));
            } else if (self.done > 0 && self.subsets.has_ended()) || self.done >= budget.patience(self.origins.len()) {
                return Ok(None);
            }
            let work = self.done.max(FIRST_TURN);
            budget.within(work, || self.subsets.advance(&scaled.gains, &mut Pruning::default(), budget))?;
            self.done += work;
        }
    }
}
