//! Ties: words on which two outputs of a weighted transducer share the best weight.
//!
//! Claim: there is a tie exactly when the automaton of the best runs is not functional. A tie in a part of that
//! automaton is one in the whole.
//!
//! Why: its accepting runs are just the best runs (`construct/best_runs.rs`), and the ε-free form keeps two best paths
//! with different outputs wherever there are two.
//!
//! Method: build the subsets of the numbers in growing turns, and test what there is after each. They are sure to end if
//! the numbers are twinned. If not, they may end once the members are dropped that are covered with room to spare.
//!
//! Needs: a transducer that has values. The question is undecidable, as is whether two `sum` automata agree on some word.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::attempt::pruned_subsets::{FIRST_TURN, covering, pruned_form, turns};
use crate::budget::{Budget, Limit};
use crate::construct::{Keeping, best_runs, without_edges};
use crate::decide::Subject;
use crate::decide::long_words::value_of;
use crate::decide::properties::{functional, weight_drift};
use crate::decide::witnesses::two_runs;
use crate::evidence::{Construction, TwoRuns};
use crate::explore::{BestSubsets, PrunedForm, Pruning, ScaledGains};
use crate::method::{Conclusion, Listed, Method, Selection, Settled};
use crate::model::{EdgeId, Model, Oddness};
use crate::normal::Normal;
use crate::verdict::{Reason, Unsettled};

const NO_OUTPUTS: Reason = Reason::Invalid("only a transducer has outputs to choose among");
const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure finds every tie where the weights drift apart, and no short word has one");
const NO_FORM: Reason =
    Reason::Open("the weights drift apart, and no finite form was found that tells the best output");

/// The oddest letters that a tie may have, in the order in which they are allowed.
const ALPHABETS: [Oddness; 3] = [Oddness::Visible, Oddness::Blank, Oddness::Control];
/// The work for finding a tie with plainer letters than the first one has.
const PLAINER_WORK: u64 = 30_000_000;
/// The work for one further tie, in units of the budget's patience.
const FURTHER_TURNS: u64 = 64;
/// How many ties of kinds that are already listed are passed over in one alphabet.
const MOST_REPEATS: usize = 8;

/// Two best runs on one word, with different outputs.
pub(crate) fn tie(
    subject: &Subject,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<TwoRuns>>, Unsettled> {
    if let Some(known) = subject.answers.tie.get() {
        return Ok(known.clone());
    }
    let mut question = Question { subject, normal: transducer(subject, budget)?, avoided: &[], checked: None, budget };
    let settled = selection.first_to_settle(&Question::METHODS, &mut question).and_then(|it| it.ok_or(UNDECIDABLE));
    let mut settled = settled.map_err(|reason| Unsettled { reason, checked: question.checked })?;
    if let Some(found) = &mut settled.answer {
        let oddness = Oddness::of_all(subject.model().letters());
        let letters = found.word.segments().iter().flat_map(|segment| &segment.items);
        let oddest = letters.map(|&letter| oddness[letter as usize]).max();
        for alphabet in ALPHABETS.into_iter().filter(|&it| Some(it) < oddest) {
            match Narrowed::to(subject.model(), alphabet).tie(&[], PLAINER_WORK, budget) {
                Ok(Some(plainer)) => {
                    *found = plainer;
                    break;
                }
                // A caller that limits the work would rather have this tie than none. It is not remembered, because a
                // larger budget may find a plainer one.
                Err(Limit::Work) => return Ok(settled),
                result => _ = result?,
            }
        }
    }
    Ok(subject.answers.tie.get_or_init(|| settled).clone())
}

/// Up to `most` ties after that of [`tie`], each of another kind.
pub(crate) fn further_ties(subject: &Subject, most: usize, budget: &dyn Fn() -> Budget) -> Vec<TwoRuns> {
    let Ok(Settled { answer: Some(first), .. }) = tie(subject, Selection::ALL, &budget()) else { return Vec::new() };
    let (model, mut found) = (subject.model(), Vec::new());
    let (mut avoided, mut kinds) = (vec![culprit(model, &first)], FxHashSet::from_iter([kind(&first)]));
    let oddness = Oddness::of_all(model.letters());
    for alphabet in ALPHABETS.into_iter().filter(|it| *it == Oddness::Visible || oddness.contains(it)) {
        let (narrowed, mut repeats) = (Narrowed::to(model, alphabet), 0);
        while found.len() < most && repeats < MOST_REPEATS {
            let budget = budget();
            let next = match narrowed.tie(&avoided, FURTHER_TURNS * budget.patience(model.edges().len()), &budget) {
                Ok(Some(next)) => next,
                Ok(None) => break,
                Err(_) => return found,
            };
            avoided.push(culprit(model, &next));
            match kinds.insert(kind(&next)) {
                true => found.push(next),
                false => repeats += 1,
            }
        }
    }
    found
}

/// An edge that only one of the two runs needs, as near as possible to where they part.
fn culprit(model: &Model, tie: &TwoRuns) -> EdgeId {
    let [_, parting] = tie.parting();
    let is_own = |side: usize, id: &EdgeId| model.edge(*id).source().is_some() && !tie.runs[1 - side].contains(id);
    [1, 0].into_iter().find_map(|side| tie.runs[side].iter().copied().find(|id| is_own(side, id))).unwrap_or(parting)
}

/// The two outputs without the beginning and the end that they share.
fn kind(tie: &TwoRuns) -> [Vec<u32>; 2] {
    let mut outputs = tie.values.each_ref().map(|value| {
        Vec::from_iter(value.output().into_iter().flat_map(|output| output.symbols()).map(|(symbol, _)| symbol))
    });
    for _ in 0..2 {
        let shared = outputs[0].iter().zip(&outputs[1]).take_while(|(left, right)| left == right).count();
        outputs = outputs.map(|output| output[shared..].iter().rev().copied().collect());
    }
    outputs.sort();
    outputs
}

/// A transducer without its odder letters. A word over the other letters keeps all its runs, so a tie here is a tie in
/// the whole.
struct Narrowed<'a> {
    whole: &'a Model,
    subject: Subject,
    /// For each edge, its id in the whole.
    origins: Vec<EdgeId>,
}

impl<'a> Narrowed<'a> {
    fn to(whole: &'a Model, oddest: Oddness) -> Self {
        let oddness = Oddness::of_all(whole.letters());
        let is_repeat = |id| whole.duplicates().binary_search_by_key(&id, |&(repeat, _)| repeat).is_ok();
        let is_odder = |id| whole.edge(id).letter().is_some_and(|letter| oddness[letter as usize] > oddest);
        let (model, origins) = without_edges(whole, |id| is_odder(id) || is_repeat(id));
        Self { whole, subject: Subject::new(model), origins }
    }

    /// A tie between two runs that take none of the `avoided` edges of the whole, if `work` is enough to find one.
    fn tie(&self, avoided: &[EdgeId], work: u64, budget: &Budget) -> Result<Option<TwoRuns>, Limit> {
        let own = avoided.iter().filter_map(|id| self.origins.binary_search(id).ok());
        let (subject, avoided) = (&self.subject, &Vec::from_iter(own.map(|id| id as EdgeId)));
        let search = || {
            let normal = subject.forms.normal(budget)?;
            let mut question = Question { subject, normal, avoided, checked: None, budget };
            match question.by_plain_subsets()? {
                Conclusion::Inconclusive => question.by_pruned_subsets(),
                conclusion => Ok(conclusion),
            }
        };
        let conclusion = budget.within(work, || match search() {
            Err(Reason::Budget(limit)) => Err(limit),
            result => Ok(result),
        })?;
        let Some(Ok(Conclusion::Witness(tie))) = conclusion else { return Ok(None) };
        let runs = tie.runs.map(|run| run.iter().map(|&id| self.origins[id as usize]).collect());
        two_runs(self.whole, runs, budget).map(Some)
    }
}

/// An unambiguous transducer that gives each word one of its best outputs, with the best weight.
pub(crate) fn best_outputs(subject: &Subject, budget: &Budget) -> Result<Construction, Reason> {
    let normal = transducer(subject, budget)?;
    let (scaled, mut subsets) = (ScaledGains::of(normal), BestSubsets::new());
    let patience = budget.patience(scaled.gains.size());
    let mut advance = || subsets.advance(&scaled.gains, &mut Pruning::default(), budget);
    if budget.within(patience, &mut advance)?.is_none() {
        if weight_drift(subject, budget)?.is_some() {
            for work in turns(patience, scaled.gains.size()) {
                if let Some(form) = pruned_form(&scaled, work, budget)? {
                    return Ok(one_best_run(normal, &form, budget)?);
                }
            }
            return Err(NO_FORM);
        }
        advance()?;
    }
    Ok(one_best_run(normal, &PrunedForm { scaled, subsets }, budget)?)
}

pub(super) fn one_best_run(normal: &Normal, form: &PrunedForm, budget: &Budget) -> Result<Construction, Limit> {
    let (model, _) = best_runs(normal, &form.scaled.gains, &form.subsets, Keeping::One, budget)?;
    Ok(Construction { model: Arc::new(model), members: Vec::new(), combined: true })
}

fn transducer<'a>(subject: &'a Subject, budget: &Budget) -> Result<&'a Normal, Reason> {
    let has_outputs = subject.model().measure().has_outputs();
    if has_outputs { subject.forms.normal(budget) } else { Err(NO_OUTPUTS) }
}

struct Question<'a> {
    subject: &'a Subject,
    normal: &'a Normal,
    /// Edges that the runs of a tie must not take. Runs through them still decide which weight is the best.
    avoided: &'a [EdgeId],
    /// No word of up to so many letters has a tie.
    checked: Option<usize>,
    budget: &'a Budget,
}

impl Question<'_> {
    const METHODS: [Listed<Self, TwoRuns, Reason>; 3] = [
        (Method::Functionality, Self::by_functionality),
        (Method::Subsets, Self::by_plain_subsets),
        (Method::PrunedSubsets, Self::by_pruned_subsets),
    ];

    /// A functional transducer has no tie. Without weights, any two outputs of a word tie.
    fn by_functionality(&mut self) -> Result<Conclusion<TwoRuns>, Reason> {
        Ok(match functional(self.subject, self.budget).refutation()? {
            Some(_) if self.subject.model().is_weighted() => Conclusion::Inconclusive,
            runs => Conclusion::decided(runs),
        })
    }

    /// Goes on to the end if the numbers are twinned, and otherwise for the work of an attempt.
    fn by_plain_subsets(&mut self) -> Result<Conclusion<TwoRuns>, Reason> {
        let (scaled, mut subsets, budget) = (ScaledGains::of(self.normal), BestSubsets::new(), self.budget);
        let (mut work, mut done, mut will_end) = (FIRST_TURN, 0, false);
        loop {
            budget.within(work, || subsets.advance(&scaled.gains, &mut Pruning::default(), budget))?;
            let conclusion = self.look_into(&scaled, &subsets)?;
            if conclusion != Conclusion::Inconclusive {
                return Ok(conclusion);
            }
            done += work;
            if done >= budget.patience(scaled.gains.size()) && !will_end {
                if weight_drift(self.subject, budget)?.is_some() {
                    return Ok(Conclusion::Inconclusive);
                }
                will_end = true;
            }
            work = done;
        }
    }

    fn by_pruned_subsets(&mut self) -> Result<Conclusion<TwoRuns>, Reason> {
        let (scaled, budget) = (ScaledGains::of(self.normal), self.budget);
        for (work, uses_sets) in
            turns(budget.patience(0), scaled.gains.size()).flat_map(|work| [(work, false), (work, true)])
        {
            let (mut subsets, mut pruning) = (BestSubsets::new(), covering(&scaled.gains, uses_sets, work));
            pruning.keeps_ties = true;
            budget.within(work, || subsets.advance(&scaled.gains, &mut pruning, budget))?;
            let conclusion = self.look_into(&scaled, &subsets)?;
            if conclusion != Conclusion::Inconclusive {
                return Ok(conclusion);
            }
        }
        Ok(Conclusion::Inconclusive)
    }

    /// What the subsets so far show. They prove that there is no tie only if they have ended.
    fn look_into(&mut self, scaled: &ScaledGains, subsets: &BestSubsets) -> Result<Conclusion<TwoRuns>, Reason> {
        if let Some(tie) = tie_within(self.normal, (scaled, subsets), self.avoided, self.budget)? {
            return Ok(Conclusion::Witness(tie));
        }
        self.checked = self.checked.max(subsets.covered_length());
        Ok(Conclusion::proved_if(subsets.has_ended()))
    }
}

/// A tie among the best runs that the subsets have found so far.
fn tie_within(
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
