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

use super::tie_search::{plainer_tie, tie_within};

use crate::attempt::pruned_subsets::{FIRST_TURN, covering, pruned_form, turns};
use crate::budget::{Budget, Limit};
use crate::construct::{Keeping, best_runs};
use crate::decide::Subject;

use crate::decide::properties::{functional, weight_drift};

use crate::evidence::{Construction, TwoRuns};
use crate::explore::{BestSubsets, PrunedForm, Pruning, ScaledGains};
use crate::method::{Conclusion, Listed, Method, Selection, Settled};

use crate::normal::Normal;
use crate::verdict::{Reason, Unsettled};

const NO_OUTPUTS: Reason = Reason::Invalid("only a transducer has outputs to choose among");
const UNDECIDABLE: Reason =
    Reason::Undecidable("no procedure finds every tie where the weights drift apart, and no short word has one");
const NO_FORM: Reason =
    Reason::Open("the weights drift apart, and no finite form was found that tells the best output");

/// Two best runs on one word, with different outputs.
pub(crate) fn tie(
    subject: &Subject,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<TwoRuns>>, Unsettled> {
    if let Some(known) = subject.answers.tie.get() {
        return Ok(known.clone());
    }
    let mut question = Question { subject, normal: transducer(subject, budget)?, checked: None, budget };
    let settled = selection.first_to_settle(&Question::METHODS, &mut question).and_then(|it| it.ok_or(UNDECIDABLE));
    let mut settled = settled.map_err(|reason| Unsettled { reason, checked: question.checked })?;
    if let Some(found) = &mut settled.answer {
        match plainer_tie(subject.model(), found, budget) {
            Ok(plainer) => *found = plainer.unwrap_or_else(|| found.clone()),
            // A caller that limits the work would rather have this tie than none. It is not remembered, because a larger
            // budget may find a plainer one.
            Err(Reason::Budget(Limit::Work)) => return Ok(settled),
            Err(reason) => return Err(reason.into()),
        }
    }
    Ok(subject.answers.tie.get_or_init(|| settled).clone())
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
        if let Some(tie) = tie_within(self.normal, (scaled, subsets), &[], self.budget)? {
            return Ok(Conclusion::Witness(tie));
        }
        self.checked = self.checked.max(subsets.covered_length());
        Ok(Conclusion::proved_if(subsets.has_ended()))
    }
}
