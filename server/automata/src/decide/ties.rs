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

use super::Automaton;
use super::covering::{Covered, FIRST_TURN, WholeGains, turns};
use super::long_words::value_of;
use super::properties::{functional, weight_drift};
use super::witnesses::two_runs;
use crate::budget::{Budget, Limit};
use crate::construct::{Keeping, best_runs};
use crate::evidence::{Construction, TwoRuns};
use crate::explore::{BestSubsets, Pruning};
use crate::normal::Normal;
use crate::verdict::{Reason, Unsettled};

const NO_OUTPUTS: Reason = Reason::Invalid("only a transducer has outputs to choose among");
const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure finds every tie where the weights drift apart, and no short word has one");
const NO_FORM: Reason =
    Reason::Open("the weights drift apart, and no finite form was found that tells the best output");

/// Two best runs on one word, with different outputs.
pub(crate) fn tie(automaton: &Automaton, budget: &Budget) -> Result<Option<TwoRuns>, Unsettled> {
    if let Some(known) = automaton.answers.tie.get() {
        return Ok(known.clone());
    }
    let (normal, model) = (transducer(automaton, budget)?, automaton.model());
    let found = match functional(automaton, budget).refutation()? {
        Some(_) if model.is_weighted() => {
            let mut checked = None;
            search(automaton, normal, &mut checked, budget).map_err(|reason| Unsettled { reason, checked })?
        }
        unweighted => unweighted,
    };
    Ok(automaton.answers.tie.get_or_init(|| found).clone())
}

/// An unambiguous transducer that gives each word one of its best outputs, with the best weight.
pub(crate) fn best_outputs(automaton: &Automaton, budget: &Budget) -> Result<Construction, Reason> {
    let normal = transducer(automaton, budget)?;
    let (whole, mut subsets) = (WholeGains::of(normal), BestSubsets::new());
    let patience = budget.patience(whole.gains.size());
    let mut advance = || subsets.advance(&whole.gains, &mut Pruning::default(), budget);
    if budget.within(patience, &mut advance)?.is_none() {
        if weight_drift(automaton, budget)?.is_some() {
            for work in turns(patience, whole.gains.size()) {
                if let Some(covered) = whole.cover(work, budget)? {
                    return Ok(one_best_run(normal, &covered, budget)?);
                }
            }
            return Err(NO_FORM);
        }
        advance()?;
    }
    Ok(one_best_run(normal, &Covered { whole, subsets }, budget)?)
}

pub(super) fn one_best_run(normal: &Normal, covered: &Covered, budget: &Budget) -> Result<Construction, Limit> {
    let (model, _) = best_runs(normal, &covered.whole.gains, &covered.subsets, Keeping::One, budget)?;
    Ok(Construction { model: Arc::new(model), members: Vec::new(), combined: true })
}

fn transducer<'a>(automaton: &'a Automaton, budget: &Budget) -> Result<&'a Normal, Reason> {
    let has_outputs = automaton.model().measure().has_outputs();
    if has_outputs { automaton.forms.normal(budget) } else { Err(NO_OUTPUTS) }
}

/// `checked` becomes the length up to which no word has a tie.
fn search(
    automaton: &Automaton,
    normal: &Normal,
    checked: &mut Option<usize>,
    budget: &Budget,
) -> Result<Option<TwoRuns>, Reason> {
    let (whole, mut subsets) = (WholeGains::of(normal), BestSubsets::new());
    let (gains, patience) = (&whole.gains, budget.patience(whole.gains.size()));
    let (mut work, mut done, mut will_end) = (FIRST_TURN, 0, false);
    loop {
        budget.within(work, || subsets.advance(gains, &mut Pruning::default(), budget))?;
        let found = tie_within(normal, &whole, &subsets, budget)?;
        if found.is_some() || subsets.has_ended() {
            return Ok(found);
        }
        (*checked, done) = (subsets.covered_length(), done + work);
        if done >= patience && !will_end {
            if weight_drift(automaton, budget)?.is_some() {
                break;
            }
            will_end = true;
        }
        work = done;
    }
    for (work, uses_sets) in turns(budget.patience(0), gains.size()).flat_map(|work| [(work, false), (work, true)]) {
        let (mut subsets, mut pruning) = (BestSubsets::new(), whole.pruning(uses_sets, work));
        pruning.keeps_ties = true;
        budget.within(work, || subsets.advance(gains, &mut pruning, budget))?;
        let found = tie_within(normal, &whole, &subsets, budget)?;
        if found.is_some() || subsets.has_ended() {
            return Ok(found);
        }
        *checked = subsets.covered_length().max(*checked);
    }
    Err(UNDECIDABLE)
}

fn tie_within(
    normal: &Normal,
    whole: &WholeGains,
    subsets: &BestSubsets,
    budget: &Budget,
) -> Result<Option<TwoRuns>, Reason> {
    let (best, origins) = best_runs(normal, &whole.gains, subsets, Keeping::All, budget)?;
    let Some(found) = functional(&Automaton::new(best), budget).refutation()? else { return Ok(None) };
    let parts = [&**normal];
    let runs = found.runs.map(|run| run.iter().flat_map(|&id| origins.edges(id, &parts)).map(|(_, id)| id).collect());
    let tie = two_runs(&normal.model, runs, budget)?;
    let best = value_of(normal, &tie.word, budget)?;
    assert!(tie.values[0] != tie.values[1], "the witness's outputs agree");
    assert!(tie.values.iter().all(|value| value.number() == best.as_ref()), "the witness's runs are not the best");
    Ok(Some(tie))
}
