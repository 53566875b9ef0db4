//! The range of the words' values, which is narrower than that of the runs if `combine` passes over some runs.
//!
//! Claim: at the end to which `combine` leans, the words reach as far as the runs. The other end is exact if one of the
//! attempts below succeeds, and is otherwise only bounded by the runs.
//!
//! Why: under `max`, no word is worth less than any of its runs, and each is worth as much as one of them. The lower end
//! is undecidable, as it answers `forall >=`.
//!
//! | Attempt | Succeeds if |
//! |---|---|
//! | The extreme run | The word of the run at that end has no better run |
//! | Functionality | All runs on a word have the word's value |
//! | The deterministic form | There is one. Its runs are the words |
//! | A falling loop | Under `sum`, every run loses with each round of some loop, so the values have no bound |
//! | Thresholds | Asking for ever more extreme words ends at a word that no other word passes |
//!
//! Needs: an automaton that has values. Each attempt has a fixed amount of work.

use super::forms::determinize;
use super::thresholds::example;
use crate::attempt::divergence::find_falling_loop;
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::evaluation::evaluate;
use crate::decide::properties::functional;
use crate::decide::thresholds::{bounds, runs};
use crate::evidence::{Bound, Bounds, RangeEnd, ValueRange};
use crate::explore::Gains;
use crate::graph::{END, START, shortest_path};
use crate::method::Selection;
use crate::normal::NormalForms;
use crate::verdict::{Reason, Verdict};
use crate::weight::{Combine, Comparison, Measure, Rational};

/// How often a word may give way to a more extreme word. Where the bound is not attained, that could go on for ever.
const MOST_IMPROVEMENTS: usize = 12;

/// An attempt at the end that `combine` leans away from, given the bound of the runs there.
type Attempt = fn(&Subject, &Bound, &Budget) -> Result<Option<Bound>, Reason>;

const ATTEMPTS: [Attempt; 5] =
    [by_extreme_run, by_functionality, by_deterministic_form, by_falling_loop, by_thresholds];

/// `None` if no word has a value, or under a measure that has no order.
pub(crate) fn range(subject: &Subject, budget: &Budget) -> Result<Option<ValueRange>, Reason> {
    let Some(Bounds { inf, sup }) = bounds(subject.forms.valued(budget)?, budget)? else { return Ok(None) };
    let exact = |bound| RangeEnd { bound, exact: true };
    Ok(Some(match subject.model().combine() {
        _ if inf == sup && inf.value.is_some() => ValueRange { inf: exact(inf), sup: exact(sup) },
        Combine::Max => ValueRange { inf: far_end(subject, inf, budget)?, sup: exact(sup) },
        Combine::Min => ValueRange { inf: exact(inf), sup: far_end(subject, sup, budget)? },
    }))
}

fn far_end(subject: &Subject, of_runs: Bound, budget: &Budget) -> Result<RangeEnd, Limit> {
    if subject.model().is_deterministic() {
        return Ok(RangeEnd { bound: of_runs, exact: true });
    }
    for attempt in ATTEMPTS {
        let limited = || match attempt(subject, &of_runs, budget) {
            Err(Reason::Budget(limit)) => Err(limit),
            found => Ok(found.ok().flatten()),
        };
        match budget.within(budget.patience(subject.model().edges().len()), limited).map(Option::flatten) {
            Ok(Some(bound)) => return Ok(RangeEnd { bound, exact: true }),
            Ok(_) | Err(Limit::Digits) => {}
            Err(Limit::Cancelled) => return Err(Limit::Cancelled),
            // The bound of the runs is known already, and is a better answer than none.
            Err(_) => break,
        }
    }
    Ok(RangeEnd { bound: of_runs, exact: false })
}

fn by_extreme_run(subject: &Subject, of_runs: &Bound, budget: &Budget) -> Result<Option<Bound>, Reason> {
    let is_exact = of_runs.attained && Some(value_near_far_end(subject, budget)?) == of_runs.value;
    Ok(is_exact.then(|| of_runs.clone()))
}

fn by_functionality(subject: &Subject, of_runs: &Bound, budget: &Budget) -> Result<Option<Bound>, Reason> {
    Ok(functional(subject, budget).refutation()?.is_none().then(|| of_runs.clone()))
}

fn by_deterministic_form(subject: &Subject, _: &Bound, budget: &Budget) -> Result<Option<Bound>, Reason> {
    let form = match determinize(subject, budget) {
        Verdict::Yes(form) => NormalForms::new(form.model.clone()),
        other => return other.refutation().map(|_| None),
    };
    let ends = bounds(form.valued(budget)?, budget)?;
    Ok(ends.map(|ends| if subject.model().combine() == Combine::Max { ends.inf } else { ends.sup }))
}

fn by_falling_loop(subject: &Subject, of_runs: &Bound, budget: &Budget) -> Result<Option<Bound>, Reason> {
    if *subject.model().measure() != Measure::Sum || of_runs.value.is_some() {
        return Ok(None);
    }
    find_falling_loop(&Gains::new(subject.forms.normal(budget)?, subject.model().combine()), budget)?;
    Ok(Some(of_runs.clone()))
}

fn by_thresholds(subject: &Subject, _: &Bound, budget: &Budget) -> Result<Option<Bound>, Reason> {
    let beyond = if subject.model().combine() == Combine::Max { Comparison::Less } else { Comparison::Greater };
    let mut value = value_near_far_end(subject, budget)?;
    for _ in 0..MOST_IMPROVEMENTS {
        match example(subject, (beyond, &value), Selection::ALL, budget)?.answer {
            None => return Ok(Some(Bound { value: Some(value), attained: true })),
            Some(further) if further.exact => value = further.value,
            Some(_) => break,
        }
    }
    Ok(None)
}

/// The value of the word of the run that `combine` likes least, or of a shortest word if there is no such run.
fn value_near_far_end(subject: &Subject, budget: &Budget) -> Result<Rational, Reason> {
    let valued = subject.forms.valued(budget)?;
    let worse = if subject.model().combine() == Combine::Max { Combine::Min } else { Combine::Max };
    let path = match runs(valued, worse).supremum(budget)?.and_then(|extreme| extreme.path) {
        Some(path) => path,
        None => shortest_path(valued.graph(), START, END, |_| true, budget)?.expect("some word has a value"),
    };
    let evaluation = evaluate(valued, &valued.graph().letters(&path), budget)?;
    Ok(evaluation.values[0].number().expect("the measure has an order").clone())
}
