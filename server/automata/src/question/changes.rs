//! The words on which an old and a new automaton differ.
//!
//! `attempt/changes/` lists them. Where it finds none and proves nothing, the other methods of equivalence still can.

use super::equivalence::{UNDECIDABLE, difference};
use super::ties::{best_outputs, tie};
use crate::attempt::changes::{Collection, ROUNDS};
use crate::budget::{Budget, Limit};
use crate::change::{Candidate, Change, ChangeQuery, Changes};
use crate::decide::Subject;
use crate::decide::compare::alignment::with_common_names;
use crate::decide::compare::counterexample::Sides;
use crate::decide::compare::tolerance::Tolerance;
use crate::decide::evaluation::LONGEST_EVALUATED;
use crate::method::{Method, Selection, Settled};
use crate::verdict::{Reason, Unsettled};
use crate::weight::{Measure, Phrase, Weight};

const NO_BEST: Reason = Reason::Invalid("only a transducer has best outputs");
const BEST_UNKNOWN: Reason = Reason::Undecidable(
    "some words have changed, and none of those that were tried has another best output, but they are too many to try",
);

pub(crate) fn changes(sides: Sides, query: ChangeQuery<'_>, budget: &Budget) -> Result<Changes, Unsettled> {
    let measure = sides[0].model().measure();
    if query.only_best && !measure.has_outputs() {
        return Err(NO_BEST.into());
    }
    let tolerance = &Tolerance::checked(query.tolerance, measure)?;
    with_common_names(sides, budget, |sides, names| {
        let (words, has_others, method) = match measure {
            Measure::Word | Measure::WordSum => of_transducers(sides, query, tolerance, budget)?,
            _ => of_acceptors(sides, query, tolerance, budget)?,
        };
        Ok(Changes { words, has_others, method, names })
    })
}

/// Some changes, whether there are others, and how they were found.
type Listing = (Vec<Change>, Option<bool>, Method);

fn of_transducers(
    sides: Sides,
    query: ChangeQuery<'_>,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Listing, Unsettled> {
    let mut found = Collection::new(sides, query, tolerance, budget);
    let mut searched = found.search(sides, true, &ROUNDS);
    if searched == Ok(false) && query.only_best && query.interpretation.is_none() && !found.has_enough() {
        searched = among_best_outputs(sides, &mut found, budget);
    }
    if found.is_empty() && searched == Ok(false) {
        if query.interpretation.is_some() {
            return Err(UNDECIDABLE.into());
        }
        let others = Vec::from_iter(Method::all().filter(|&method| method != Method::LaggingRuns));
        let Settled { answer, method } = difference(sides, query.tolerance, Selection::only(&others), budget)?;
        let Some(different) = answer else { return Ok((Vec::new(), Some(false), method)) };
        if let Some(word) = different.word.unfold(LONGEST_EVALUATED) {
            let outputs = different.values.iter().flatten().filter_map(Weight::output);
            for output in outputs.cloned().chain([Phrase::default()]) {
                found.decide(&Candidate { word: word.clone(), output })?;
            }
        }
        return match found.is_empty() {
            false => Ok((found.finish().0, None, method)),
            true if query.only_best => Err(BEST_UNKNOWN.into()),
            true => Ok((vec![different.into()], None, method)),
        };
    }
    listing(found, searched)
}

/// The methods of equivalence go first, as they decide more for acceptors than the search does.
fn of_acceptors(
    sides: Sides,
    query: ChangeQuery<'_>,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Listing, Unsettled> {
    let is_sum = *sides[0].model().measure() == Measure::Sum;
    let mut listed = Err(UNDECIDABLE.into());
    if query.interpretation.is_none() {
        let Settled { answer, method } = difference(sides, query.tolerance, Selection::ALL, budget)?;
        let Some(different) = answer else { return Ok((Vec::new(), Some(false), method)) };
        listed = Ok((vec![different.into()], None, method));
    }
    if is_sum && (query.most.is_some() || listed.is_err()) {
        let mut found = Collection::new(sides, query, tolerance, budget);
        let searched = found.search(sides, true, &ROUNDS);
        if !found.is_empty() || (listed.is_err() && searched != Ok(false)) {
            return listing(found, searched);
        }
    }
    listed
}

/// If the time or the memory has run out, the changes that were found before are still listed.
fn listing(found: Collection<'_>, searched: Result<bool, Reason>) -> Result<Listing, Unsettled> {
    let is_complete = match searched {
        Err(Reason::Budget(limit)) if limit != Limit::Cancelled && !found.is_empty() => false,
        other => other?,
    };
    let (words, has_others) = found.finish();
    Ok((words, (has_others || is_complete).then_some(has_others), Method::LaggingRuns))
}

/// Searches the forms that keep one best output of each word, without their weights. This ends where infinitely many
/// words have changed in other ways. The forms show every change of a best output only if neither side has a tie.
fn among_best_outputs(sides: Sides, found: &mut Collection<'_>, budget: &Budget) -> Result<bool, Reason> {
    let (mut forms, mut has_no_ties) = (Vec::new(), true);
    for side in sides {
        // A copy remembers no earlier answer, so the work that suffices does not depend on the order of the questions.
        let (side, work) = (Subject::new(side.model().clone()), budget.patience(side.model().edges().len()));
        let Some(form) = attempt(work.saturating_mul(4), budget, || best_outputs(&side, budget))? else {
            return Ok(false);
        };
        let tied = attempt(work.saturating_mul(4), budget, || Ok(tie(&side, Selection::ALL, budget)?))?;
        has_no_ties &= tied.is_some_and(|it| it.answer.is_none());
        forms.push(Subject::new(form.model));
    }
    Ok(found.search([&forms[0], &forms[1]], false, &ROUNDS)? && has_no_ties)
}

/// The answer to a question, if `work` units bring one.
fn attempt<T>(work: u64, budget: &Budget, ask: impl FnOnce() -> Result<T, Reason>) -> Result<Option<T>, Limit> {
    let answer = budget.within(work, || match ask() {
        Err(Reason::Budget(limit)) => Err(limit),
        answer => Ok(answer.ok()),
    });
    Ok(answer?.flatten())
}
