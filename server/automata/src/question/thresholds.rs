//! Whether some word's value meets a threshold.
//!
//! One run settles that unless the threshold works against `combine` in an automaton that is not functional. The
//! automaton must then dominate the bound on every word, which is undecidable, or open under `dsum`.

use super::forms::determinize;
use super::reasons::{NO_ORDER, no_procedure};
use crate::attempt::dominance::{Attempt, Attempts, Depth, for_threshold};
use crate::budget::{Budget, Limit};
use crate::decide::thresholds::{by_best_run, value_if_short};
use crate::decide::{Subject, long_words};
use crate::evidence::Example;
use crate::method::{Conclusion, Listed, Method, Selection, Settled};
use crate::model::Word;
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::{Comparison, Rational};

/// An accepted word whose value compares in this way with `bound`, if there is one.
pub(crate) fn example(
    subject: &Subject,
    (comparison, bound): (Comparison, &Rational),
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<Example>>, Unsettled> {
    let measure = subject.forms.valued(budget)?.model.measure();
    if !measure.is_ordered() {
        return Err(NO_ORDER.into());
    }
    let mut question = Question { subject, comparison, bound, budget, attempts: None, failure: no_procedure(measure) };
    let settled =
        selection.first_to_settle(&Question::METHODS, &mut question).and_then(|it| it.ok_or(question.failure));
    settled.map_err(|reason| Unsettled { reason, checked: question.attempts.and_then(|it| it.checked) })
}

struct Question<'a> {
    subject: &'a Subject,
    comparison: Comparison,
    bound: &'a Rational,
    budget: &'a Budget,
    /// Made when the first attempt needs it.
    attempts: Option<Attempts<'a>>,
    /// The reason to give if no method settles the question.
    failure: Reason,
}

impl<'a> Question<'a> {
    const METHODS: [Listed<Self, Example, Reason>; 7] = [
        (Method::BestRun, |it| by_best_run(it.subject, it.comparison, it.bound, it.budget)),
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Quick))),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Quick, confirm))),
        (Method::DeterministicForm, Self::on_deterministic_form),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Thorough, confirm))),
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Thorough))),
        (Method::FiniteAmbiguity, |it| it.attempt(|attempts, confirm| attempts.all_runs(confirm))),
    ];

    fn attempt(&mut self, attempt: Attempt<Example>) -> Result<Conclusion<Example>, Reason> {
        let Self { subject, comparison, bound, budget, .. } = *self;
        let (valued, normal) = (subject.forms.valued(budget)?, subject.forms.normal(budget)?);
        let confirm = |word: &Word| -> Result<_, Limit> {
            let value = match value_if_short(valued, word, budget)? {
                None => long_words::value_of(normal, word, budget)?,
                short => short,
            };
            let value = value.filter(|value| comparison.holds(value, bound));
            Ok(value.map(|value| Example { word: word.clone(), value, exact: true, run: None }))
        };
        let problem = || Attempts::new(for_threshold(normal, comparison, bound), normal.graph().steps().len(), budget);
        Ok(attempt(self.attempts.get_or_insert_with(problem), &confirm)?)
    }

    fn on_deterministic_form(&mut self) -> Result<Conclusion<Example>, Reason> {
        let Self { subject, comparison, bound, budget, .. } = *self;
        let form = match determinize(subject, budget) {
            Verdict::Yes(form) => Subject::new(form.model.clone()),
            other => {
                self.failure = other.settled().map_or_else(Reason::Budget, |_| self.failure);
                return Ok(Conclusion::Inconclusive);
            }
        };
        Ok(match by_best_run(&form, comparison, bound, budget)? {
            Conclusion::Witness(example) => {
                let own = value_if_short(subject.forms.valued(budget)?, &example.word, budget)?;
                assert!(own.is_none_or(|own| own == example.value), "the deterministic form gives another value");
                // The run is one of the form, and means nothing in the automaton itself.
                Conclusion::Witness(Example { run: None, ..example })
            }
            other => other,
        })
    }
}
