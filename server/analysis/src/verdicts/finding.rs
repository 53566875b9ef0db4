//! What the results about an automaton give its author cause to know.

use wfa_automata::{Drift, EdgeId, Limit, Model, Obstacle, Rational, State, TwoRuns, Usefulness, Verdict};
use wfa_syntax::Property;

use super::automaton::{AutomatonCheck, EpsilonAsLabel};
use super::meaning::{Meaning, Obstruction};

/// A 32-bit float holds about seven digits, and some tools print six.
const ROUNDING_PARTS: i64 = 1_000_000;

/// Edges are those of the [`Meaning`].
pub(crate) enum Finding<'a> {
    UnboundedCycle(&'a [EdgeId]),
    NonFunctional {
        runs: &'a TwoRuns,
        /// Whether `fstdeterminize`, which takes ε for a label, does not see it.
        needs_epsilon_removal: bool,
        /// The best weight of each output, where weights choose among them.
        ranking: Option<&'a [Rational; 2]>,
        has_no_ties: bool,
    },
    TiedOutputs(&'a TwoRuns),
    NotTwinned {
        drift: &'a Drift,
        /// `None` if that is unknown.
        /// `None` while that is being worked out, and `Some(None)` if it stays unknown.
        is_determinizable: Option<Option<bool>>,
        /// What rules out a deterministic form, where that takes more than a drift.
        proof: Option<&'a Drift>,
        needs_epsilon_removal: bool,
        /// What a round adds to the delay, if that is so little that it is probably rounding.
        rounding: Option<Rational>,
    },
    EpsilonCycle {
        edges: Vec<EdgeId>,
        /// Whether these are two loops that drift apart if ε is taken for a label.
        stalls_fstdeterminize: bool,
    },
    Nondeterministic(&'a [EdgeId]),
    /// A state as it is written.
    UselessState(State, Usefulness),
    AcceptsNothing,
    Undecided {
        property: Property,
        limit: Limit,
        is_due_to_flags: bool,
    },
}

/// What the assertions say about an automaton, and so need no telling.
#[derive(Default)]
pub(crate) struct Expected {
    /// The properties that it is said to lack.
    pub(crate) denied: Vec<Property>,
    /// Whether it is said to have ties, if they are asserted on.
    pub(crate) has_ties: Option<bool>,
}

impl AutomatonCheck {
    /// Without those that are `expected`, and with `most` hints of a kind.
    pub(crate) fn findings(&self, expected: &Expected, most: usize) -> Vec<Finding<'_>> {
        let denied = &expected.denied;
        let mut findings = Vec::from_iter(self.results.unbounded_cycle.get().map(|it| Finding::UnboundedCycle(it)));
        if let Some(meaning) = self.meaning().filter(|_| self.functional().is_some() || self.twinned().is_some()) {
            self.add_witnesses(meaning.model(), denied, &mut findings);
            if let Some(Ok(Some(tie))) = self.results.ties.get()
                && !expected.has_ties.unwrap_or(denied.contains(&Property::Functional))
            {
                findings.push(Finding::TiedOutputs(tie));
            }
            if matches!(self.determinizable(), Some(Verdict::Yes(()))) && !denied.contains(&Property::Deterministic) {
                findings.extend(meaning.model().clashes().take(most).map(Finding::Nondeterministic));
            }
            let usefulness = written_usefulness(meaning, self.machine.written().unwrap_or(meaning.model()));
            let accepts_nothing = !usefulness.contains(&Usefulness::Useful);
            findings.extend(accepts_nothing.then_some(Finding::AcceptsNothing));
            // In a text that is being typed, the hints show what is missing. In a tool's output they would be noise.
            if !accepts_nothing || self.machine.dialect.is_none() {
                let useless = (0..).zip(usefulness).filter(|(_, it)| *it != Usefulness::Useful);
                findings.extend(useless.take(most).map(|(state, why)| Finding::UselessState(state, why)));
            }
        }
        // A definition that was not built gets a diagnostic of its own.
        let is_due_to_flags = self.results.no_meaning.get().is_some();
        let stopped = self.stopped().filter(|_| !is_due_to_flags || self.machine.written().is_some());
        findings.extend(stopped.map(|(property, limit)| Finding::Undecided { property, limit, is_due_to_flags }));
        findings
    }

    fn add_witnesses<'a>(&'a self, model: &Model, denied: &[Property], findings: &mut Vec<Finding<'a>>) {
        let labelled = self.results.with_epsilon_as_label.get();
        let changes = |answer: fn(&EpsilonAsLabel) -> bool| labelled.is_some_and(answer);
        if let (Some(Verdict::No(runs)), false) = (self.functional(), denied.contains(&Property::Functional)) {
            let needs_epsilon_removal = changes(|it| it.becomes_functional);
            let all = [runs].into_iter().chain(self.results.further_two_runs.get().into_iter().flatten());
            let further = self.results.further_rankings.get().into_iter().flatten().map(Option::as_ref);
            let has_no_ties = matches!(self.results.ties.get(), Some(Ok(None)));
            let ranked = all.zip([self.results.ranking.get()].into_iter().chain(further));
            findings.extend(ranked.map(|(runs, ranking)| Finding::NonFunctional {
                runs,
                needs_epsilon_removal,
                ranking,
                has_no_ties,
            }));
        }
        let is_determinizable = self.determinizable().map(|verdict| verdict.holds());
        if let Some(Verdict::No(drift)) = self.twinned()
            && !denied.contains(&Property::Twinned)
            && !(denied.contains(&Property::Determinizable) && matches!(is_determinizable, None | Some(Some(false))))
        {
            let proof = match self.determinizable() {
                Some(Verdict::No(Obstruction::Obstacle(Obstacle::NotTwinned(proof)))) => Some(&**proof),
                _ => None,
            };
            let further = self.results.further_drifts.get().into_iter().flatten();
            findings.extend([drift].into_iter().chain(self.results.weight_drift.get()).chain(further).map(|drift| {
                Finding::NotTwinned {
                    drift,
                    is_determinizable,
                    proof,
                    needs_epsilon_removal: changes(|it| it.becomes_twinned),
                    rounding: rounding(model, drift).filter(|_| self.machine.dialect.is_some()),
                }
            }));
        }
        if let Some(cycle) = self.results.epsilon_cycle.get() {
            let drift = labelled.and_then(|it| it.new_drift.as_ref());
            let edges = drift.map_or_else(|| cycle.clone(), |drift| drift.cycle_runs.concat());
            findings.push(Finding::EpsilonCycle { edges, stalls_fstdeterminize: drift.is_some() });
        }
    }
}

/// A written state is as useful as its most useful copy.
fn written_usefulness(meaning: &Meaning, written: &Model) -> Vec<Usefulness> {
    let mut all = vec![Usefulness::Unreachable; written.states().len()];
    for (state, &usefulness) in (0..).zip(meaning.study.usefulness()) {
        let known = &mut all[meaning.written_state(state) as usize];
        if *known != Usefulness::Useful {
            *known = usefulness;
        }
    }
    all
}

/// What one round adds to the delay, if only weights drift, and by no more than rounding those on the loops could.
fn rounding(model: &Model, Drift { delays, cycle_runs, .. }: &Drift) -> Option<Rational> {
    let step = (delays[1].number()? - delays[0].number()?).abs();
    let weights = cycle_runs.iter().flatten().filter_map(|&id| model.weight(id).number().map(Rational::abs));
    let size = weights.filter(|it| !it.is_zero()).fold(Rational::ZERO, |size, weight| size + weight.max(Rational::ONE));
    (delays[0].output() == delays[1].output() && &step * Rational::from(ROUNDING_PARTS) <= size).then_some(step)
}
