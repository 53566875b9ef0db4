//! Whether the right side accepts every word of the left side, with no smaller value.
//!
//! Theorem 4.3 decides that if each side is functional or combines its runs in the easy direction: see
//! `decide/compare/inclusion.rs`. In general it is undecidable, or open under `dsum`, and the attempts follow.

use super::domains::only_on_the_left;
use super::forms::determinize;
use super::reasons::{NO_ORDER, no_procedure};
use crate::attempt::bisimulation::are_copies;
use crate::attempt::dominance::{Attempt, Attempts, Depth, for_inclusion};
use crate::attempt::rounding::excess_by_rounding;
use crate::attempt::short_words::{ShortWords, short_excess};
use crate::budget::Budget;
use crate::decide::Subject;
use crate::decide::compare::alignment::aligned;
use crate::decide::compare::counterexample::{Compared, Counterexample, Sides, excess_on};
use crate::decide::compare::equivalence::word_with_two_values;
use crate::decide::compare::inclusion::{RunPairs, one_sided};
use crate::decide::compare::tolerance::Tolerance;
use crate::decide::thresholds::bounds;
use crate::evidence::Difference;
use crate::method::{Conclusion, Listed, Method, Selection, Settled};
use crate::model::Word;
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::Measure;

type Concluded = Result<Conclusion<Counterexample>, Reason>;
type Entry<'a> = Listed<Question<'a>, Counterexample, Reason>;

impl<'a> Question<'a> {
    /// The methods that come first under every measure. The lists below take for granted that no word is missing.
    const FIRST: [Entry<'a>; 2] = [
        (Method::Bisimulation, |it| are_copies(it.sides, it.budget).map(Conclusion::proved_if)),
        (Method::Domains, |it| only_on_the_left(it.sides, it.budget).map(Conclusion::if_found)),
    ];

    /// The methods that compare the values under `sum`, `avg` and `dsum`.
    const SUMS: [Entry<'a>; 8] = [
        (Method::Product, Self::by_differences),
        (Method::RoundedSubsets, Self::by_rounding),
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Quick))),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Quick, confirm))),
        (Method::DeterministicForm, Self::on_deterministic_forms),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Thorough, confirm))),
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Thorough))),
        (Method::FiniteAmbiguity, |it| it.attempt(|attempts, confirm| attempts.all_runs(confirm))),
    ];

    /// The methods that compare the values under `ratio`. The quadratic form can take exponential time or worse, so
    /// everything that is cheaper comes before it.
    const RATIOS: [Entry<'a>; 10] = [
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Quick))),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Quick, confirm))),
        (Method::Leads, |it| it.attempt(|attempts, confirm| attempts.leads(Depth::Thorough, confirm))),
        (Method::Simulation, |it| it.attempt(|attempts, _| attempts.simulation(Depth::Thorough))),
        (Method::Product, Self::by_differences),
        (Method::Ranges, Self::by_ranges),
        (Method::Union, |it| Ok(Conclusion::proved_if(word_with_two_values(it.sides, it.budget)?.is_none()))),
        (Method::ShortWords, Self::by_short_words),
        (Method::QuadraticForm, Self::by_quadratic_form),
        (Method::DeterministicForm, Self::on_deterministic_forms),
    ];
}

/// A word of `left` that `right` rejects or gives a smaller value, if there is one.
pub(crate) fn not_included(
    [left, right]: [&Subject; 2],
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<Difference>>, Unsettled> {
    aligned(left, right, budget, |sides| {
        if !left.model().measure().is_ordered() {
            return Err(NO_ORDER.into());
        }
        let exact = &Tolerance::default();
        let settled = selection.first_to_settle(&Question::FIRST, &mut Question::new(sides, exact, budget))?;
        settled.map_or_else(|| excess(sides, exact, selection, budget), Ok)
    })
}

/// A word whose value is greater on the left by more than the tolerance. The right side must accept the left's words.
pub(super) fn excess(sides: Sides, tolerance: &Tolerance, selection: Selection, budget: &Budget) -> Compared {
    let mut question = Question::new(sides, tolerance, budget);
    let methods: &[Entry] = if question.is_ratio() { &Question::RATIOS } else { &Question::SUMS };
    let settled = selection.first_to_settle(methods, &mut question).and_then(|it| it.ok_or(question.failure));
    let checked = question.attempts.and_then(|it| it.checked).max(question.checked);
    settled.map_err(|reason| Unsettled { reason, checked })
}

struct Question<'a> {
    sides: Sides<'a>,
    tolerance: &'a Tolerance,
    budget: &'a Budget,
    /// The product, if it is built already and has yet to be searched by the quadratic form.
    pairs: Option<RunPairs<'a>>,
    /// The work that it took to compare the runs by their differences. It tells about the size of the product.
    product_work: Option<u64>,
    /// Made when the first attempt needs it.
    attempts: Option<Attempts<'a>>,
    /// No word of up to so many letters is a counter-example.
    checked: Option<usize>,
    /// The reason to give if no method settles the question.
    failure: Reason,
}

impl<'a> Question<'a> {
    fn new(sides: Sides<'a>, tolerance: &'a Tolerance, budget: &'a Budget) -> Self {
        let failure = no_procedure(sides[0].model().measure());
        Self { sides, tolerance, budget, pairs: None, product_work: None, attempts: None, checked: None, failure }
    }

    fn is_ratio(&self) -> bool {
        *self.sides[0].model().measure() == Measure::Ratio
    }

    fn by_differences(&mut self) -> Concluded {
        let (before, pairs) = (self.budget.spent(), RunPairs::of(self.sides, self.budget)?);
        if !pairs.can_subtract() {
            self.pairs = Some(pairs);
            return Ok(Conclusion::Inconclusive);
        }
        let path = pairs.path_by_differences(self.tolerance, self.budget)?;
        self.product_work = Some(self.budget.spent() - before);
        pairs.conclude(path, self.tolerance, self.budget)
    }

    fn by_quadratic_form(&mut self) -> Concluded {
        let pairs = match self.pairs.take() {
            Some(pairs) => pairs,
            // The differences have compared the runs already.
            None if self.product_work.is_some() => return Ok(Conclusion::Inconclusive),
            None => RunPairs::of(self.sides, self.budget)?,
        };
        pairs.conclude(pairs.path_by_quadratic_form(self.budget)?, self.tolerance, self.budget)
    }

    fn by_ranges(&mut self) -> Concluded {
        let range = |side: &Subject| Ok::<_, Reason>(bounds(side.forms.valued(self.budget)?, self.budget)?);
        let ranges = range(self.sides[0])?.zip(range(self.sides[1])?);
        Ok(Conclusion::proved_if(ranges.is_none_or(|(left, right)| left.sup.value <= right.inf.value)))
    }

    fn by_short_words(&mut self) -> Concluded {
        Ok(match short_excess(self.sides, self.budget)? {
            ShortWords::Found(found) => Conclusion::Witness(found),
            ShortWords::Checked(length) => {
                self.checked = length;
                Conclusion::Inconclusive
            }
        })
    }

    fn by_rounding(&mut self) -> Concluded {
        match self.tolerance.each.is_positive() {
            true => excess_by_rounding(self.sides, self.tolerance, self.product_work.unwrap_or(0), self.budget),
            false => Ok(Conclusion::Inconclusive),
        }
    }

    /// Where both sides are one-sided, comparing the runs decides, and no attempt is made.
    fn attempt(&mut self, attempt: Attempt<Counterexample>) -> Concluded {
        let Self { sides, tolerance, budget, .. } = *self;
        let attempts = match &mut self.attempts {
            Some(attempts) => attempts,
            None if one_sided(sides, budget)? == [true, true] => return Ok(Conclusion::Inconclusive),
            empty => {
                let estimate = 8 * sides.iter().map(|side| side.model().edges().len()).sum::<usize>();
                let pairs = self.product_work.map_or(estimate, |work| work as usize);
                empty.insert(Attempts::new(for_inclusion(sides, tolerance, budget)?, pairs, budget))
            }
        };
        Ok(attempt(attempts, &|word: &Word| excess_on(sides, word, tolerance, budget).map_err(Reason::into_limit))?)
    }

    /// Asks again, with a deterministic form in place of each side that is not one-sided and has such a form. A form is
    /// one-sided, so each side is replaced at most once.
    fn on_deterministic_forms(&mut self) -> Concluded {
        let Self { sides, tolerance, budget, .. } = *self;
        let is_one_sided = one_sided(sides, budget)?;
        let forms = [0, 1].map(|side| match (!is_one_sided[side]).then(|| determinize(sides[side], budget))? {
            Verdict::Yes(form) => Some(Subject::new(form.model.clone())),
            Verdict::Unknown(reason @ Reason::Budget(_)) => {
                self.failure = reason;
                None
            }
            _ => None,
        });
        if forms.iter().all(Option::is_none) {
            return Ok(Conclusion::Inconclusive);
        }
        let replaced = [0, 1].map(|side| forms[side].as_ref().unwrap_or(sides[side]));
        let settled = excess(replaced, tolerance, Selection::ALL, budget);
        Ok(Conclusion::decided(settled.inspect_err(|it| self.checked = self.checked.max(it.checked))?.answer))
    }
}
