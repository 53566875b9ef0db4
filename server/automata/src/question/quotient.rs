//! The supremum or the infimum of the quotient of two automata.
//!
//! The pairs of runs settle that where both automata lean the right way: see `decide/quotient.rs`. Otherwise it is
//! undecidable, as it answers inclusion. A side that leans the wrong way is then replaced by its deterministic form, if
//! it has one. Failing that, the answer is what the pairs of runs have shown.

use super::forms::determinize;
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::compare::alignment::align;
use crate::decide::compare::counterexample::Sides;
use crate::decide::quotient::by_pairs_of_runs;
use crate::extremum::{Extremum, Horizon};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Combine, Extended, Measure, Rational};

pub(crate) fn quotient(
    [dividend, divisor]: Sides,
    direction: Combine,
    horizon: Horizon,
    budget: &Budget,
) -> Result<Option<Extremum>, Reason> {
    if [dividend, divisor].iter().any(|side| *side.model().measure() != Measure::Sum) {
        return Err(Reason::Invalid("a quotient needs two automata under `sum`"));
    }
    if has_negative_weight(divisor, budget)? {
        return Err(Reason::Invalid("the divisor has a negative weight"));
    }
    let (names, copy) = align(dividend, divisor);
    let sides = [dividend, copy.as_ref().unwrap_or(divisor)];
    let Some(found) = by_pairs_of_runs(sides, direction, horizon, budget)? else { return Ok(None) };
    let found = Extremum { names: names.clone(), ..found };
    if found.value.exact().is_some() {
        return Ok(Some(found));
    }
    Ok(Some(match on_deterministic_forms(sides, &found, horizon, budget) {
        Ok(Some(better)) if better.value.exact().is_some() || better.value.bound != found.value.bound => {
            better.found_on_form(&names)
        }
        Err(Reason::Budget(Limit::Cancelled)) => return Err(Limit::Cancelled.into()),
        // Bounds are a better answer than none.
        _ => found,
    }))
}

fn on_deterministic_forms(
    sides: Sides,
    found: &Extremum,
    horizon: Horizon,
    budget: &Budget,
) -> Result<Option<Extremum>, Reason> {
    let direction = found.value.direction;
    let gains = found.value.reached.oriented(direction) > Extended::Finite(Rational::ZERO);
    let leans = [sides[0].model().combine() == direction, gains && sides[1].model().combine() == Combine::Min];
    let mut forms = [None, None];
    for side in (0..2).filter(|&side| !leans[side] && !sides[side].model().is_deterministic()) {
        if let Verdict::Yes(form) = determinize(sides[side], budget) {
            let form = Subject::new(form.model.clone());
            forms[side] = (side == 0 || !has_negative_weight(&form, budget)?).then_some(form);
        }
    }
    budget.poll()?;
    if forms.iter().all(Option::is_none) {
        return Ok(None);
    }
    by_pairs_of_runs([0, 1].map(|side| forms[side].as_ref().unwrap_or(sides[side])), direction, horizon, budget)
}

/// Only useful edges count.
fn has_negative_weight(subject: &Subject, budget: &Budget) -> Result<bool, Reason> {
    Ok(subject.forms.valued(budget)?.numbers().iter().any(Rational::is_negative))
}
