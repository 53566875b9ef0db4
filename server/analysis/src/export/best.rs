//! Putting a weighted transducer into a form that keeps only each word's best output.

use std::sync::Arc;

use wfa_automata::{Budget, Reason, Unsettled, Verdict};
use wfa_syntax::Notation;

use super::refusal::{Cause, Refusal};
use super::{Export, Form};
use crate::verdicts::{Meaning, NoAnswer, Obstruction, Ties};
use crate::wording;

const TIED_WILDCARDS: Reason =
    Reason::Open("in a machine with wildcards, the best outputs are kept only if it is known to have no ties");
const TIED_DRIFT: Reason =
    Reason::Open("the outputs that were kept have no deterministic form, but another choice among tied ones may have");

impl Export {
    /// Like [`in_form`](Self::in_form), but a transducer keeps only each word's best output. For a transducer, it also
    /// returns a message that says how ties between outputs were handled.
    pub fn in_best_form(self, form: Form, budget: &Budget) -> Result<(Self, Option<String>), Refusal> {
        let (meaning, style) = (self.machine().meaning(budget)?, self.style);
        if !meaning.model().measure().has_outputs() {
            return Ok((self.in_form_of(&meaning, form, budget)?, None));
        }
        let (export, ties) = self.in_best_form_of(&meaning, form, budget)?;
        Ok((export, Some(wording::what_became_of(Notation::new(meaning.model(), style), &ties))))
    }

    /// Like [`in_best_form`](Self::in_best_form), for a transducer whose `meaning` is already known. The ties are
    /// returned as data instead of as a message.
    pub(crate) fn in_best_form_of(
        self,
        meaning: &Arc<Meaning>,
        form: Form,
        budget: &Budget,
    ) -> Result<(Self, Ties), Refusal> {
        let style = self.style;
        self.best(meaning, form, budget).map_err(|refusal| refusal.styled(style))
    }

    fn best(self, meaning: &Arc<Meaning>, form: Form, budget: &Budget) -> Result<(Self, Ties), Refusal> {
        meaning.require_word_values(budget)?;
        let ties = match meaning.study.find_tie(budget) {
            Err(stopped @ Unsettled { reason: Reason::Budget(_), .. }) => return Err(NoAnswer::Unknown(stopped).into()),
            ties => ties,
        };
        if meaning.study.functional(budget).holds() == Some(true) {
            return Ok((self.in_form_of(meaning, form, budget)?, ties));
        }
        // A choice among tied outputs could treat two letters differently although one wildcard stands for both.
        if ties != Ok(None) && !meaning.stand_ins().is_empty() {
            return Err(NoAnswer::from(TIED_WILDCARDS).into());
        }
        let mut built = meaning.study.best_outputs(budget).map_err(NoAnswer::from)?;
        if form != Form::Unambiguous {
            let best = Arc::new(Meaning::of_plain(built.model));
            built = match form.of(&best.study, budget) {
                Verdict::Yes(built) => Arc::unwrap_or_clone(built),
                Verdict::No(obstacle) if ties == Ok(None) => {
                    let (name, obstruction) = (self.name, Obstruction::Obstacle(obstacle));
                    return Err(Cause::NoForm { name, kind: form.adjective(), meaning: best, obstruction }.into());
                }
                Verdict::No(obstacle) => {
                    return Err(Cause::GivenUp { reason: TIED_DRIFT, meaning: best, obstacles: vec![obstacle] }.into());
                }
                Verdict::Unknown(reason) => return Err(NoAnswer::from(reason).into()),
            };
        }
        // The members of `built` are dropped, because they can be states of an intermediate automaton that the user has
        // never seen.
        (built.members, built.combined) = (Vec::new(), false);
        Ok((self.taking(meaning, form, &built)?, ties))
    }
}
