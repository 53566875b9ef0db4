//! Trying changes of one weight, with a fixed amount of work.

use crate::budget::{Budget, Limit};
use crate::construct::with_weight;
use crate::decide::Subject;
use crate::model::{EdgeId, Model};
use crate::weight::Weight;

/// An editor's menu waits for this, so only so many edges are tried, with so much work in all.
pub(super) const MOST_TRIED: usize = 24;
const MOST_WORK: u64 = 3_000_000;
const MOST_FOUND: usize = 4;

/// Those of `changes` after which the model is mended. Using up the fixed amount of work only shortens the list. An
/// error means that the caller's own limits were reached, so a list that is returned can be remembered.
pub(super) fn successful_changes(
    model: &Model,
    changes: impl Iterator<Item = (EdgeId, Weight)>,
    is_mended: impl Fn(&Subject) -> Result<bool, Limit>,
    budget: &Budget,
) -> Result<Vec<(EdgeId, Weight)>, Limit> {
    let (mut found, mut work) = (Vec::new(), 0);
    for (id, weight) in changes {
        budget.spend(1)?;
        work += 10 * model.edges().len() as u64;
        let Some(allowance) = MOST_WORK.checked_sub(work).filter(|_| found.len() < MOST_FOUND) else { break };
        let Ok(changed) = with_weight(model, id, &weight) else { continue };
        let (trial, before) = (Subject::new(changed), budget.spent());
        match budget.within(allowance, || is_mended(&trial)) {
            Ok(Some(true)) => found.push((id, weight)),
            Ok(_) | Err(Limit::Digits) => {}
            Err(limit) => return Err(limit),
        }
        work += budget.spent() - before;
    }
    Ok(found)
}
