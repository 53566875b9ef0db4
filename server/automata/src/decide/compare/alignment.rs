//! Making two automata comparable, and a counter-example presentable.

use std::sync::Arc;

use super::counterexample::{Compared, Counterexample, Sides};
use crate::budget::Budget;
use crate::construct::renumbered;
use crate::decide::Subject;
use crate::evidence::Difference;
use crate::method::Settled;
use crate::model::{Model, ModelBuilder};
use crate::verdict::{Reason, Unsettled};

/// Runs `search` on both automata, with their letters and outputs numbered alike. The right side is copied only if its
/// numbers have to change.
pub(crate) fn aligned(
    left: &Subject,
    right: &Subject,
    budget: &Budget,
    search: impl FnOnce(Sides) -> Compared,
) -> Result<Settled<Option<Difference>>, Unsettled> {
    with_common_names([left, right], budget, |sides, names| {
        let found = search(sides)?;
        Ok(found.map(|found| found.map(|Counterexample { word, values }| Difference { word, values, names })))
    })
}

/// Like [`aligned`], for any question. It is also given a model that names the common letters and outputs.
pub(crate) fn with_common_names<Answer>(
    [left, right]: Sides,
    budget: &Budget,
    ask: impl FnOnce(Sides, Arc<Model>) -> Result<Answer, Unsettled>,
) -> Result<Answer, Unsettled> {
    if left.model().measure() != right.model().measure() {
        return Err(Reason::Invalid("the two automata have different measures").into());
    }
    left.forms.valued(budget)?;
    right.forms.valued(budget)?;
    let (names, copy) = align(left, right);
    ask([left, copy.as_ref().unwrap_or(right)], names)
}

/// The names of both automata, and a copy of the right side with those numbers, unless it has them already.
pub(crate) fn align(left: &Subject, right: &Subject) -> (Arc<Model>, Option<Subject>) {
    let (names, model) = (all_names(left.model(), right.model()), right.model());
    let is_aligned = [(model.letters(), names.letters()), (model.outputs(), names.outputs())]
        .iter()
        .all(|(own, all)| own.iter().eq(all.iter().take(own.len())));
    let copy = (!is_aligned).then(|| Subject::new(renumbered(model, &names)));
    (names, copy)
}

/// Like [`aligned`], but the two automata are put in a fixed order first. A comparison and its converse then do the
/// very same search, and agree even on what is left unknown.
pub(crate) fn symmetric(
    left: &Subject,
    right: &Subject,
    budget: &Budget,
    search: impl FnOnce(Sides) -> Compared,
) -> Result<Settled<Option<Difference>>, Unsettled> {
    if !right.model().precedes(left.model()) {
        return aligned(left, right, budget, search);
    }
    let Settled { answer, method } = aligned(right, left, budget, search)?;
    let Some(Difference { word, values: [on_right, on_left], names: used }) = answer else {
        return Ok(Settled::by(method, None));
    };
    let names = all_names(left.model(), right.model());
    let (letters, outputs) = (used.letters().numbers_in(names.letters()), used.outputs().numbers_in(names.outputs()));
    let values = [on_left, on_right].map(|values| values.into_iter().map(|value| value.renumbered(&outputs)).collect());
    Ok(Settled::by(
        method,
        Some(Difference { word: word.flat_map(|&letter| [letters[letter as usize]]), values, names }),
    ))
}

/// A model without states, with the letters and outputs of `left` and then the further ones of `right`.
pub(crate) fn all_names(left: &Model, right: &Model) -> Arc<Model> {
    let mut names = ModelBuilder::like(left);
    right.letters().iter().for_each(|name| _ = names.letters.intern(name));
    right.outputs().iter().for_each(|name| _ = names.outputs.intern(name));
    Arc::new(names.finish())
}
