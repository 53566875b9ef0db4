//! The façade: every question about one model.

use std::sync::Arc;

use crate::budget::{Budget, Limit};
use crate::change::{ChangeQuery, Changes};
use crate::construct;
use crate::decide::games::{GameValue, Spoiler, Strategy};
use crate::decide::thresholds::bounds;
use crate::decide::words::{WordList, WordOrder, words};
use crate::decide::{Subject, delays, evaluation, languages, properties};
use crate::evidence::{
    Ambiguity, Bounds, Construction, Delays, Difference, Drift, Evaluation, Example, Obstacle, TwoRuns, Usefulness,
    ValueRange,
};
use crate::extremum::{Extremum, Horizon};
use crate::graph::Letter;
use crate::method::{Method, Selection, Settled};
use crate::model::{EdgeId, Model, State};
use crate::normal::{Normal, Valued};
use crate::question::{
    changes, determinizability, equivalence, forms, game_value, inclusion, quotient, range, realizability, thresholds,
    tie_search, ties,
};
use crate::repair::{self, MarkedLexicon};
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::{Combine, Comparison, Phrase, Rational, Weight};

/// Asks questions about one model, and remembers each yes and no. It can be shared between threads.
///
/// If the model has an [`unbounded_epsilon_cycle`](Self::unbounded_epsilon_cycle), every question that can give a
/// [`Reason`] gives [`Reason::Invalid`].
pub struct Study(Subject);

impl Study {
    /// A study of `model`. Nothing is worked out until a question is asked.
    pub fn new(model: Arc<Model>) -> Self {
        Self(Subject::new(model))
    }

    /// A study of an edited model. If only weights have changed, the new study shares the pairs of states that
    /// `earlier` has explored, and a question to either study waits for one to the other. The answers are those of a
    /// [`new`](Self::new) study.
    pub fn after(earlier: &Self, model: Arc<Model>) -> Self {
        Self(Subject::after(&earlier.0, model))
    }

    /// The model.
    pub fn model(&self) -> &Arc<Model> {
        self.0.model()
    }

    pub(crate) fn normal(&self, budget: &Budget) -> Result<&Normal, Reason> {
        self.0.forms.normal(budget)
    }

    pub(crate) fn valued(&self, budget: &Budget) -> Result<&Valued, Reason> {
        self.0.forms.valued(budget)
    }

    /// Frees large intermediate results, unless a question is using them. Answers stay.
    pub fn release(&self) {
        self.release_beyond(0);
    }

    /// Like [`release`](Self::release), but keeps what [`after`](Self::after) can use if that fits in `bytes`.
    pub fn release_beyond(&self, bytes: usize) {
        self.0.release_beyond(bytes);
    }

    /// For each state, whether it is reachable and can accept. Takes linear time.
    pub fn usefulness(&self) -> &[Usefulness] {
        &self.0.forms.trim().usefulness
    }

    /// The model without its useless states. Letters and outputs keep their numbers.
    pub fn trimmed(&self) -> Model {
        construct::trimmed(self.model(), self.usefulness())
    }

    /// A cycle of ε-transitions among useful states, whatever its weight: a loop on one state if there is one, else a
    /// shortest cycle through some transition. Takes linear time.
    pub fn epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        self.0.forms.trim().epsilon_cycle(budget)
    }

    /// A useful ε-cycle that improves the value without bound. Such a model has no values.
    pub fn unbounded_epsilon_cycle(&self, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        self.0.forms.improving_cycle(budget)
    }

    /// A word's value and its runs. A number that is no letter of the model rejects the word.
    pub fn evaluate(&self, word: &[Letter], budget: &Budget) -> Result<Evaluation, Reason> {
        Ok(evaluation::evaluate(self.0.forms.valued(budget)?, word, budget)?)
    }

    /// The states that a word can reach together with `state`, each with a few of its delays against `state`. This
    /// never waits for another question.
    pub fn delays(&self, state: State, budget: &Budget) -> Result<Delays, Reason> {
        delays::delays(&self.0, state, budget)
    }

    /// A run from the start to `state` with the fewest edges, if there is one.
    pub fn shortest_run_to(&self, state: State, budget: &Budget) -> Result<Option<Vec<EdgeId>>, Limit> {
        Ok(Some(self.model().shortest_path(None, Some(state), budget)?).filter(|run| !run.is_empty()))
    }

    /// Whether every word has at most one accepting run.
    pub fn unambiguous(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        properties::unambiguous(&self.0, budget)
    }

    /// How the number of a word's runs can grow with its length. It takes cubic time at worst.
    pub fn degree_of_ambiguity(&self, budget: &Budget) -> Result<Ambiguity, Reason> {
        properties::degree_of_ambiguity(&self.0, budget)
    }

    /// Two best runs of a transducer on one word, with different outputs. Without weights, every run is a best one.
    pub fn find_tie(&self, budget: &Budget) -> Result<Option<TwoRuns>, Unsettled> {
        Ok(ties::tie(&self.0, Selection::ALL, budget)?.answer)
    }

    /// Up to `most` ties beside that of [`find_tie`](Self::find_tie), the most legible first. Each is of its own kind:
    /// its outputs differ in another way than those of the ties before it, and it avoids an edge that each of them
    /// takes. The search is an attempt, so it may miss some. Each step gets a new budget, and the list ends at the first
    /// that runs out.
    ///
    /// The study keeps the first list that it has made, and later calls return that list.
    pub fn further_ties(&self, most: usize, budget: &dyn Fn() -> Budget) -> &[TwoRuns] {
        if self.0.answers.further_ties.get().is_none() {
            let first = self.find_tie(&budget()).ok().flatten();
            let found = first.map(|first| tie_search::further_ties(self.model(), &first, most, budget));
            _ = self.0.answers.further_ties.set(found.unwrap_or_default());
        }
        self.known_further_ties()
    }

    /// The list that [`further_ties`](Self::further_ties) has made, or else an empty one. It neither works nor waits.
    pub fn known_further_ties(&self) -> &[TwoRuns] {
        self.0.answers.further_ties.get().map_or(&[], Vec::as_slice)
    }

    /// The first `count` accepted words in the given `order`. Among words that the order does not rank, ordinary letters
    /// are preferred to blanks and controls. [`WordOrder::Best`] is invalid unless the measure is `sum` or
    /// `(word, sum)`, and some word is the best.
    pub fn words(&self, order: WordOrder, count: usize, budget: &Budget) -> Result<WordList, Reason> {
        words(&self.0, order, count, budget)
    }

    /// The best weight with which a transducer writes `output` for `word`, if it does so at all.
    pub fn weight_of_output(
        &self,
        word: &[Letter],
        output: &Phrase,
        budget: &Budget,
    ) -> Result<Option<Rational>, Reason> {
        Ok(evaluation::best_run_writing(self.0.forms.valued(budget)?, word, output, budget)?.map(|(_, number)| number))
    }

    /// An unambiguous transducer that gives each word its best output and weight. Of tied outputs it keeps one.
    pub fn best_outputs(&self, budget: &Budget) -> Result<Construction, Reason> {
        ties::best_outputs(&self.0, budget)
    }

    /// Whether every word has at most one value; under `(word, sum)`, one output.
    pub fn functional(&self, budget: &Budget) -> Verdict<(), TwoRuns> {
        properties::functional(&self.0, budget)
    }

    /// Whether no two loops on one word change a delay.
    pub fn twinned(&self, budget: &Budget) -> Verdict<(), Drift> {
        properties::twinned(&self.0, budget)
    }

    /// Two loops on one word that change the delay of the numbers, whatever the outputs do. Under `word` there are
    /// none. Under a measure without outputs this is the witness of [`twinned`](Self::twinned).
    pub fn weight_drift(&self, budget: &Budget) -> Result<Option<Drift>, Reason> {
        properties::weight_drift(&self.0, budget)
    }

    /// Whether a deterministic automaton gives the same values. It is built only if nothing else tells.
    pub fn determinizable(&self, budget: &Budget) -> Verdict<(), Obstacle> {
        determinizability::determinizable(&self.0, budget)
    }

    /// The yes or no that [`unambiguous`](Self::unambiguous) has given, if any. It neither works nor waits.
    pub fn known_unambiguous(&self) -> Option<&Verdict<(), TwoRuns>> {
        self.0.answers.unambiguous.get()
    }

    /// The yes or no that [`functional`](Self::functional) has given, if any. It neither works nor waits.
    pub fn known_functional(&self) -> Option<&Verdict<(), TwoRuns>> {
        self.0.answers.functional.get()
    }

    /// The yes or no that [`twinned`](Self::twinned) has given, if any. It neither works nor waits.
    pub fn known_twinned(&self) -> Option<&Verdict<(), Drift>> {
        self.0.answers.twinned.get()
    }

    /// The yes or no that [`determinizable`](Self::determinizable) has given, if any. It neither works nor waits.
    pub fn known_determinizable(&self) -> Option<&Verdict<(), Obstacle>> {
        self.0.answers.determinizable.get()
    }

    /// A deterministic automaton with the same values.
    pub fn determinize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        forms::determinize(&self.0, budget)
    }

    /// The deterministic form, with the states that give the same weights to all endings, up to a constant, merged.
    pub fn minimize(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        forms::minimize(&self.0, budget)
    }

    /// An automaton with the same values and at most one accepting run on each word. Every functional automaton has
    /// one. For any other, this is the deterministic form.
    pub fn disambiguate(&self, budget: &Budget) -> Verdict<Arc<Construction>, Obstacle> {
        forms::disambiguate(&self.0, budget)
    }

    /// A few edges, each with a new weight that alone makes the automaton functional. There are none if it is
    /// functional already. The search does a fixed amount of work, so it may miss some.
    pub fn reweighings(&self, budget: &Budget) -> Result<&[(EdgeId, Weight)], Reason> {
        repair::reweighings(&self.0, budget)
    }

    /// A few edges on the loops of `drift`, each with a new weight that alone makes the automaton twinned, and leaves
    /// it functional if it is. The search does a fixed amount of work, so it may miss some.
    pub fn loop_reweighings(&self, drift: &Drift, budget: &Budget) -> Result<Vec<(EdgeId, Weight)>, Limit> {
        repair::loop_reweighings(&self.0, drift, budget)
    }

    /// The transducer with a new letter after each homophone and each prefix, if that makes it functional and twinned.
    /// `name` gives the name for each number from 1, and must give none that is a letter already.
    pub fn marked_lexicon(
        &self,
        name: &dyn Fn(u32) -> String,
        budget: &Budget,
    ) -> Result<Option<MarkedLexicon>, Limit> {
        repair::marked_lexicon(self.model(), name, budget)
    }

    /// Up to `most` further witnesses against [`functional`](Self::functional). Each shows a fault of its own: it is
    /// still a witness after an edge of each earlier witness has been removed. Each search gets a new budget, and the
    /// list ends at the first that runs out.
    pub fn further_two_runs(&self, most: usize, budget: &dyn Fn() -> Budget) -> Vec<TwoRuns> {
        repair::further_two_runs(&self.0, most, budget)
    }

    /// Like [`further_two_runs`](Self::further_two_runs), for [`twinned`](Self::twinned).
    pub fn further_drifts(&self, most: usize, budget: &dyn Fn() -> Budget) -> Vec<Drift> {
        repair::further_drifts(&self.0, most, budget)
    }

    /// The range of the values of all accepting runs; `None` without any, or under a measure that has no order.
    pub fn bounds(&self, budget: &Budget) -> Result<Option<Bounds>, Reason> {
        Ok(bounds(self.0.forms.valued(budget)?, budget)?)
    }

    /// The range of the values of all accepted words; `None` without any, or under a measure that has no order.
    ///
    /// The end to which `combine` leans is always exact. The other end is undecidable in general. It gets a few
    /// attempts, each with the work of [`Budget::with_patience`], and is marked as only a bound if none succeeds.
    pub fn range(&self, budget: &Budget) -> Result<Option<ValueRange>, Reason> {
        range::range(&self.0, budget)
    }

    /// The supremum of the words' values for [`Combine::Max`], or their infimum, with the words that show it. It is exact
    /// when that end of the [`range`](Self::range) is. `None` if no word has a value.
    ///
    /// In the long run, which needs `avg` or `ratio`, it is about the values that ever longer words come close to, and
    /// `None` if only finitely many words are accepted.
    pub fn extremum(&self, direction: Combine, horizon: Horizon, budget: &Budget) -> Result<Option<Extremum>, Reason> {
        range::extremum(&self.0, direction, horizon, budget)
    }

    /// The supremum or infimum of A(w) / B(w), where A is this automaton and B the `divisor`, on the words that both
    /// accept with B(w) > 0. `None` if there is no such word. Both must be under `sum`, and B without a negative weight.
    ///
    /// In the long run the supremum is the competitive ratio: the least c for which A ≤ c·B + d holds with some d, on all
    /// words that both accept. The infimum is the greatest c for which A ≥ c·B + d does.
    ///
    /// A supremum above 0 is exact if A is functional or has `combine max`, and B is functional or has `combine min`.
    /// Elsewhere deterministic forms are tried, and the answer may be only bounds.
    pub fn quotient(
        &self,
        divisor: &Self,
        direction: Combine,
        horizon: Horizon,
        budget: &Budget,
    ) -> Result<Option<Extremum>, Reason> {
        quotient::quotient([&self.0, &divisor.0], direction, horizon, budget)
    }

    /// The value of the game of [`realizable`](Self::realizable), for a controller that wants the values which
    /// `direction` prefers. It is exact for every automaton that [`determinize`](Self::determinize) succeeds on.
    ///
    /// In the long run, which needs `avg` or `ratio`, the controller never stops. It loses if no accepted word begins
    /// with the play. Neither player then needs memory beyond the position.
    pub fn game_value(
        &self,
        inputs: &[String],
        outputs: &[String],
        direction: Combine,
        horizon: Horizon,
        budget: &Budget,
    ) -> Result<GameValue, Reason> {
        game_value::game_value(&self.0, [inputs, outputs], direction, horizon, budget)
    }

    /// Whether some accepted word's value compares in this way with `bound`.
    pub fn exists(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<Example, ()> {
        Verdict::attempt(|| Ok(self.find_example(comparison, bound, budget)?.map_or(Verdict::No(()), Verdict::Yes)))
    }

    /// Whether every accepted word's value compares in this way with `bound`.
    pub fn forall(&self, comparison: Comparison, bound: &Rational, budget: &Budget) -> Verdict<(), Example> {
        Verdict::unless(self.find_example(comparison.negated(), bound, budget))
    }

    /// Whether `other` accepts every word that this automaton does, with no smaller value.
    pub fn included_in(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        Verdict::unless(self.find_excess(other, budget))
    }

    /// Whether both accept the same words, with the same values. The answer is the same either way round.
    pub fn equivalent_to(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        Verdict::unless(self.find_difference(other, None, budget))
    }

    /// Whether both accept the same words with the same outputs, and the two numbers of a word of n letters differ by
    /// at most `tolerance`·(n + 1). The measure must be `sum`, `word` or `(word, sum)`. The answer is the same either
    /// way round.
    pub fn equivalent_within(&self, other: &Self, tolerance: &Rational, budget: &Budget) -> Verdict<(), Difference> {
        Verdict::unless(self.find_difference(other, Some(tolerance), budget))
    }

    /// Words on which this automaton and a `new` one differ, or the proof that there are none. Under `sum`, `word` and
    /// `(word, sum)` it can list many; under other measures it gives one. If the budget runs out after some have been
    /// found, those are the answer.
    pub fn changes(&self, new: &Self, query: ChangeQuery<'_>, budget: &Budget) -> Result<Changes, Unsettled> {
        changes::changes([&self.0, &new.0], query, budget)
    }

    /// The witness of [`exists`](Self::exists), if there is one. Like [`find_excess`](Self::find_excess) and
    /// [`find_difference`](Self::find_difference), it tells how far the search came if it is not settled.
    pub fn find_example(
        &self,
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Result<Option<Example>, Unsettled> {
        Ok(self.settle_threshold(comparison, bound, budget)?.answer)
    }

    /// The witness against [`included_in`](Self::included_in).
    pub fn find_excess(&self, other: &Self, budget: &Budget) -> Result<Option<Difference>, Unsettled> {
        Ok(self.settle_inclusion(other, budget)?.answer)
    }

    /// The witness against [`equivalent_to`](Self::equivalent_to), or [`equivalent_within`](Self::equivalent_within).
    pub fn find_difference(
        &self,
        other: &Self,
        tolerance: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Option<Difference>, Unsettled> {
        Ok(self.settle_equivalence(other, tolerance, budget)?.answer)
    }

    /// Whether the controller can force a stop on an accepted word whose value compares with `bound` as asked.
    ///
    /// The environment plays one of `inputs`, the controller answers with one of `outputs` and may then stop, and so
    /// on. This is decided for every automaton that [`determinize`](Self::determinize) succeeds on. For others the
    /// answer may be unknown. The winner's strategy is checked before it is returned.
    pub fn realizable(
        &self,
        inputs: &[String],
        outputs: &[String],
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Verdict<Strategy, Spoiler> {
        Verdict::attempt(|| Ok(self.settle_game(inputs, outputs, comparison, bound, budget)?.answer))
    }

    /// How the yes or no about a property was reached, if one has been given. It neither works nor waits.
    pub fn method(&self, property: Property) -> Option<Method> {
        let answers = &self.0.answers;
        match property {
            Property::Unambiguous => answers.unambiguous.method(),
            Property::Functional => answers.functional.method(),
            Property::Twinned => answers.twinned.method(),
            Property::Determinizable => answers.determinizable.method(),
            Property::NoTies => answers.tie.get().map(|known| known.method),
        }
    }

    /// [`find_example`](Self::find_example), with the method that settled it. For [`forall`](Self::forall), look for an
    /// example of the [`negated`](Comparison::negated) comparison.
    pub fn settle_threshold(
        &self,
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Result<Settled<Option<Example>>, Unsettled> {
        thresholds::example(&self.0, (comparison, bound), Selection::ALL, budget)
    }

    /// [`find_excess`](Self::find_excess), with the method that settled it.
    pub fn settle_inclusion(&self, other: &Self, budget: &Budget) -> Result<Settled<Option<Difference>>, Unsettled> {
        inclusion::not_included([&self.0, &other.0], Selection::ALL, budget)
    }

    /// An accepting run of this automaton on a word that `other` rejects, if there is one. Values do not matter, so the
    /// two may have any measures. Of such words it takes a short one, and avoids spaces and control characters.
    pub fn settle_language_inclusion(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<Settled<Option<Vec<EdgeId>>>, Reason> {
        Ok(Settled::by(Method::Domains, languages::run_outside(self.valued(budget)?, other.valued(budget)?, budget)?))
    }

    /// [`find_difference`](Self::find_difference), with the method that settled it. Where it took inclusion both ways,
    /// that is the method of the harder direction.
    pub fn settle_equivalence(
        &self,
        other: &Self,
        tolerance: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Settled<Option<Difference>>, Unsettled> {
        equivalence::difference([&self.0, &other.0], tolerance, Selection::ALL, budget)
    }

    /// [`realizable`](Self::realizable), with the method that settled it. The verdict inside is never unknown.
    pub fn settle_game(
        &self,
        inputs: &[String],
        outputs: &[String],
        comparison: Comparison,
        bound: &Rational,
        budget: &Budget,
    ) -> Result<Settled<Verdict<Strategy, Spoiler>>, Reason> {
        realizability::realizable(&self.0, [inputs, outputs], (comparison, bound), Selection::ALL, budget)
    }
}

/// A question whose answer a [`Study`] remembers, and whose [`method`](Study::method) it can therefore tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// See [`Study::unambiguous`].
    Unambiguous,
    /// See [`Study::functional`].
    Functional,
    /// See [`Study::twinned`].
    Twinned,
    /// See [`Study::determinizable`].
    Determinizable,
    /// See [`Study::find_tie`].
    NoTies,
}
