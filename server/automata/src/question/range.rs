//! The range of the words' values, which is narrower than that of the runs if `combine` passes over some runs.
//!
//! Claim: at the end to which `combine` leans, the words reach as far as the runs. The other end is exact if one of the
//! attempts below succeeds. Otherwise it lies between the most extreme word that they found and the bound of the runs.
//!
//! Why: under `max`, no word is worth less than any of its runs, and each is worth as much as one of them. The lower end
//! is undecidable, as it answers `forall >=`.
//!
//! | Attempt | Succeeds if |
//! |---|---|
//! | The extreme run | The word of the run at that end has no better run, or the words of its loop have none in the long run |
//! | Functionality | All runs on a word have the word's value |
//! | The deterministic form | There is one. Its runs are the words |
//! | A falling loop | Under `sum`, every run loses with each round of some loop, so the values have no bound |
//! | Thresholds | Asking for ever more extreme words ends at a word that no other word passes |
//! | Short loops | In the long run, the words of some short loop come as far as the runs. They may also just narrow the gap |
//!
//! Needs: an automaton that has values. Each attempt has a fixed amount of work.

use super::forms::determinize;
use super::reasons::{NO_LONG_RUN, NO_ORDER};
use super::thresholds::example;
use crate::attempt::divergence::find_falling_loop;
use crate::budget::{Budget, Limit};
use crate::decide::Subject;
use crate::decide::extremes::{extreme_rate, of_runs, value_of_word};
use crate::decide::properties::functional;
use crate::evidence::{Bound, Example, RangeEnd, ValueRange};
use crate::explore::Gains;
use crate::extremum::{Bracket, Extreme, Extremum, Horizon, Lasso};
use crate::graph::Digraph;
use crate::method::{Method, Selection};
use crate::model::Word;
use crate::paths::{Approach, lasso};
use crate::verdict::{Reason, Verdict};
use crate::weight::{Combine, Comparison, Extended, Measure, Rational};

/// How often a word may give way to a more extreme word. Where the bound is not attained, that could go on for ever.
const MOST_IMPROVEMENTS: usize = 12;

/// The most letters of a loop that is tried in the long run.
const LONGEST_LOOP: usize = 6;

/// `None` if no word has a value, or under a measure that has no order.
pub(crate) fn range(subject: &Subject, budget: &Budget) -> Result<Option<ValueRange>, Reason> {
    subject.forms.valued(budget)?;
    if !subject.model().measure().is_ordered() {
        return Ok(None);
    }
    let end = |direction| {
        Ok::<_, Reason>(extremum(subject, direction, Horizon::Finite, budget)?.map(|Extremum { value, .. }| RangeEnd {
            bound: Bound { value: value.bound.finite().cloned(), attained: value.attained },
            exact: value.exact().is_some(),
        }))
    };
    // The attempts at the far end may use up the budget, so it comes last.
    let combine = subject.model().combine();
    Ok(end(combine)?.zip(end(combine.opposite())?).map(|(near, far)| match combine {
        Combine::Max => ValueRange { inf: far, sup: near },
        Combine::Min => ValueRange { inf: near, sup: far },
    }))
}

/// `None` if no word has a value, or in the long run if only finitely many have.
pub(crate) fn extremum(
    subject: &Subject,
    direction: Combine,
    horizon: Horizon,
    budget: &Budget,
) -> Result<Option<Extremum>, Reason> {
    let model = subject.model();
    if !model.measure().is_ordered() {
        return Err(NO_ORDER);
    }
    if horizon == Horizon::LongRun && !model.measure().has_long_run() {
        return Err(NO_LONG_RUN);
    }
    let Some(of_runs) = of_runs(subject, direction, horizon, budget)? else { return Ok(None) };
    if direction == model.combine() || model.is_deterministic() {
        return Ok(Some(of_runs));
    }
    let value = Bracket { reached: Extended::worst(direction), ..of_runs.value.clone() };
    let mut end =
        FarEnd { subject, horizon, budget, known: Extremum::new(value, None, model, Method::BestRun), of_runs };
    for attempt in FarEnd::ATTEMPTS {
        let limited = || match attempt(&mut end) {
            Err(Reason::Budget(limit)) => Err(limit),
            _ => Ok(()),
        };
        match budget.within(budget.patience(model.edges().len()), limited) {
            Ok(_) | Err(Limit::Digits) if end.known.value.exact().is_none() => {}
            Err(Limit::Cancelled) => return Err(Limit::Cancelled.into()),
            // If the budget has run out, what is known already is a better answer than none.
            _ => break,
        }
    }
    Ok(Some(end.known))
}

/// The search for the end that `combine` leans away from.
struct FarEnd<'a> {
    subject: &'a Subject,
    horizon: Horizon,
    budget: &'a Budget,
    of_runs: Extremum,
    known: Extremum,
}

/// An attempt narrows what is known, if it can.
type Attempt<'a> = fn(&mut FarEnd<'a>) -> Result<(), Reason>;

impl<'a> FarEnd<'a> {
    const ATTEMPTS: [Attempt<'a>; 6] = [
        Self::by_extreme_run,
        Self::by_functionality,
        Self::by_deterministic_form,
        Self::by_falling_loop,
        Self::by_thresholds,
        Self::by_short_loops,
    ];

    fn offer(&mut self, value: Extended, witness: Extreme) {
        if self.known.value.is_improved_by(&value) {
            (self.known.value.reached, self.known.witness) = (value, Some(witness));
        }
    }

    fn offer_word(&mut self, word: Word) -> Result<(), Reason> {
        let value = value_of_word(self.subject, &word, self.budget)?;
        self.offer(value.clone().into(), Extreme::Word(Example { word, value, exact: true, run: None }));
        Ok(())
    }

    /// Offers what the words of a lasso come to at least, however `combine` chooses among their runs.
    fn offer_lasso(&mut self, lasso: Lasso) -> Result<(), Reason> {
        let (model, direction) = (self.subject.model(), self.known.value.direction);
        if lasso.cycle.segments().is_empty() || matches!(model.measure(), Measure::Dsum(_)) {
            return Ok(());
        }
        let rate = extreme_rate(self.subject.forms.normal(self.budget)?, &lasso, model.combine(), self.budget)?;
        let value = match model.measure() {
            Measure::Sum if direction.orient(rate.clone()).is_positive() => Extended::or_best(None, direction),
            Measure::Sum => return Ok(()),
            _ => rate.into(),
        };
        self.offer(value, Extreme::Lasso(Lasso { runs: Vec::new(), ..lasso }));
        Ok(())
    }

    fn by_extreme_run(&mut self) -> Result<(), Reason> {
        match self.of_runs.witness.clone().expect("the runs have a witness") {
            Extreme::Word(Example { word, .. }) => self.offer_word(word)?,
            Extreme::Lasso(lasso) => {
                self.offer_lasso(lasso.clone())?;
                if self.horizon == Horizon::Finite && self.known.value.exact().is_none() {
                    self.offer_word(lasso.word(&Rational::ONE))?;
                }
            }
        }
        if self.known.value.exact().is_some() {
            self.known = self.of_runs.clone();
        }
        Ok(())
    }

    fn by_functionality(&mut self) -> Result<(), Reason> {
        if functional(self.subject, self.budget).refutation()?.is_none() {
            self.known = self.of_runs.clone();
        }
        Ok(())
    }

    fn by_deterministic_form(&mut self) -> Result<(), Reason> {
        let form = match determinize(self.subject, self.budget) {
            Verdict::Yes(form) => Subject::new(form.model.clone()),
            other => return other.refutation().map(drop),
        };
        let found = of_runs(&form, self.known.value.direction, self.horizon, self.budget)?;
        self.known = found.expect("the form accepts the same words").found_on_form(self.subject.model());
        Ok(())
    }

    fn by_falling_loop(&mut self) -> Result<(), Reason> {
        let model = self.subject.model();
        if *model.measure() != Measure::Sum || self.known.value.bound.finite().is_some() {
            return Ok(());
        }
        let gains = Gains::new(self.subject.forms.normal(self.budget)?, model.combine());
        let lasso = Lasso::of(find_falling_loop(&gains, self.budget)?, Vec::new());
        self.offer(self.known.value.bound.clone(), Extreme::Lasso(lasso));
        Ok(())
    }

    fn by_short_loops(&mut self) -> Result<(), Reason> {
        if self.horizon == Horizon::Finite {
            return Ok(());
        }
        let graph = self.subject.forms.normal(self.budget)?.graph();
        let mut walks = Vec::from_iter(graph.steps().ids().map(|step| vec![step]));
        for length in 1..=LONGEST_LOOP {
            let mut longer = Vec::new();
            for walk in walks {
                let (start, end) = (graph.step(walk[0]).source, graph.target(walk[length - 1]));
                self.budget.spend((length * (1 + graph.leaving(end).len())) as u64)?;
                // Each loop is tried from its lowest node only.
                longer.extend(graph.leaving(end).filter(|_| end >= start).map(|step| [&walk[..], &[step]].concat()));
                if end == start && self.known.value.exact().is_none() {
                    let parts = lasso(graph, Approach::Cycle(walk), self.budget)?;
                    self.offer_lasso(Lasso::of(parts.map(|part| graph.letters(&part)), Vec::new()))?;
                }
            }
            walks = longer;
        }
        Ok(())
    }

    fn by_thresholds(&mut self) -> Result<(), Reason> {
        if self.horizon == Horizon::LongRun {
            return Ok(());
        }
        let direction = self.known.value.direction;
        let [beyond, as_far] = match direction {
            Combine::Max => [Comparison::Greater, Comparison::AtLeast],
            Combine::Min => [Comparison::Less, Comparison::AtMost],
        };
        let (subject, budget) = (self.subject, self.budget);
        let word = |comparison, value: &Rational| example(subject, (comparison, value), Selection::ALL, budget);
        for _ in 0..MOST_IMPROVEMENTS {
            let Some(value) = self.known.value.reached.finite().cloned() else { break };
            let settled = word(beyond, &value)?;
            match settled.answer {
                Some(further) if further.exact => self.offer(further.value.clone().into(), Extreme::Word(further)),
                Some(_) => break,
                None => {
                    // A lasso only shows that words come close, so one that gets there is looked for.
                    if matches!(self.known.witness, Some(Extreme::Lasso(_))) {
                        self.known.witness =
                            word(as_far, &value)?.answer.map(Extreme::Word).or(self.known.witness.clone());
                    }
                    let attained = matches!(self.known.witness, Some(Extreme::Word(_)));
                    (self.known.value, self.known.method) =
                        (Bracket::exactly(direction, value.into(), attained), settled.method);
                    break;
                }
            }
        }
        Ok(())
    }
}
