//! Making two automata comparable, and a counter-example presentable.

use std::sync::Arc;

use super::counterexample::{Counterexample, Found, Sides};
use crate::budget::Budget;
use crate::construct::renumbered;
use crate::decide::Automaton;
use crate::evidence::Difference;
use crate::model::{Model, ModelBuilder};
use crate::verdict::{Reason, Unsettled};

/// Searches with one numbering of letters and outputs. The right side is copied only if its numbers must change.
pub(super) fn aligned(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
    search: impl FnOnce(Sides) -> Found,
) -> Result<Option<Difference>, Unsettled> {
    if left.model().measure() != right.model().measure() {
        return Err(Reason::Invalid("the two automata have different measures").into());
    }
    left.forms.valued(budget)?;
    right.forms.valued(budget)?;
    let (names, model) = (all_names(left.model(), right.model()), right.model());
    let is_aligned = [(model.letters(), names.letters()), (model.outputs(), names.outputs())]
        .iter()
        .all(|(own, all)| own.iter().eq(all.iter().take(own.len())));
    let copy = (!is_aligned).then(|| Automaton::new(renumbered(model, &names)));
    let found = search([left, copy.as_ref().unwrap_or(right)])?;
    Ok(found.map(|Counterexample { word, values }| Difference { word, values, names }))
}

/// Like [`aligned`], with the operands in an order of their own. So both ways round do the very same search, and agree
/// even on what is left unknown.
pub(super) fn symmetric(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
    search: impl FnOnce(Sides) -> Found,
) -> Result<Option<Difference>, Unsettled> {
    if !right.model().precedes(left.model()) {
        return aligned(left, right, budget, search);
    }
    let Some(Difference { word, values: [on_right, on_left], names: used }) = aligned(right, left, budget, search)?
    else {
        return Ok(None);
    };
    let names = all_names(left.model(), right.model());
    let (letters, outputs) = (used.letters().numbers_in(names.letters()), used.outputs().numbers_in(names.outputs()));
    let values = [on_left, on_right].map(|values| values.into_iter().map(|value| value.renumbered(&outputs)).collect());
    Ok(Some(Difference { word: word.flat_map(|&letter| [letters[letter as usize]]), values, names }))
}

/// A model without states, with the letters and outputs of `left` and then the further ones of `right`.
fn all_names(left: &Model, right: &Model) -> Arc<Model> {
    let mut names = ModelBuilder::like(left);
    right.letters().iter().for_each(|name| _ = names.letters.intern(name));
    right.outputs().iter().for_each(|name| _ = names.outputs.intern(name));
    Arc::new(names.finish())
}
