//! Turning a definition into a block.

use wfa_automata::Budget;
use wfa_syntax::{Automaton, notation};

use super::offer::{Effect, Offer};
use super::rewrites::{MOST_INLINE_TRANSITIONS, Rewritten};
use crate::analysis::Analysis;
use crate::verdicts::AutomatonCheck;

impl Analysis {
    /// Offers to replace a definition by a block with its transitions. There is no offer until the automaton is built.
    pub(super) fn writing_out(&self, automaton: &Automaton, check: &AutomatonCheck, budget: &Budget) -> Option<Offer> {
        let meaning =
            check.meaning().filter(|_| automaton.definition().is_some() && self.can_rewrite(automaton, check))?;
        let (name, size) = (notation::name(&automaton.name), meaning.model().transition_count());
        let title = format!("Write {name} out as a block");
        if size > MOST_INLINE_TRANSITIONS {
            let why = format!("It has {size} transitions. `wfa convert --name {name}` writes it to a file of its own.");
            return Some(Offer::new(title, Effect::Disabled(why)));
        }
        match self.in_place_of(automaton, self.exported(&automaton.name, budget)?.ok()?, false, false) {
            Ok(Rewritten::Edit(edit)) => Some(Offer::edit(title, edit)),
            _ => None,
        }
    }
}
