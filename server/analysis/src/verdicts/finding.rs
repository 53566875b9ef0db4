//! Selects, from the results for an automaton, the findings that its author should be told about.

use wfa_automata::{Drift, EdgeId, Limit, Model, Obstacle, Rational, State, TwoRuns, Usefulness, Verdict};
use wfa_syntax::Property;

use super::automaton::{AutomatonCheck, EpsilonAsLabel};
use super::meaning::{Meaning, Obstruction};

/// A drift of at most one part in this many, relative to the weights, is put down to rounding. A 32-bit float holds
/// about seven digits, and some tools print six.
const ROUNDING_PARTS: i64 = 1_000_000;

/// One fact to report about an automaton. Edge ids refer to the model of the [`Meaning`], and not to the written model.
pub(crate) enum Finding<'a> {
    UnboundedCycle(&'a [EdgeId]),
    NonFunctional {
        runs: &'a TwoRuns,
        /// Whether the fault shows only after ε-removal, because `fstdeterminize` treats ε as a label.
        needs_epsilon_removal: bool,
        /// The best weight of each of the two outputs, if weights choose among outputs.
        ranking: Option<&'a [Rational; 2]>,
        has_no_ties: bool,
    },
    TiedOutputs(&'a TwoRuns),
    NotTwinned {
        drift: &'a Drift,
        /// Whether the automaton is determinizable despite the drift. The value is `None` while the answer is being
        /// computed, and `Some(None)` if the answer turned out to be unknown.
        is_determinizable: Option<Option<bool>>,
        /// The drift that rules out a deterministic form. It can differ from `drift`, since not every drift does so.
        proof: Option<&'a Drift>,
        needs_epsilon_removal: bool,
        /// The amount that one round of the loops adds to the delay, if it is so small that rounding probably caused
        /// it.
        rounding: Option<Rational>,
    },
    EpsilonCycle {
        edges: Vec<EdgeId>,
        /// Whether `edges` are two loops that drift apart when ε is treated as a label.
        stalls_fstdeterminize: bool,
    },
    Nondeterministic(&'a [EdgeId]),
    /// A useless state, numbered as in the written model.
    UselessState(State, Usefulness),
    /// The rule of a family, by its edge in the automaton's map, that gives no edge.
    UnusedRule(EdgeId),
    AcceptsNothing,
    Undecided {
        property: Property,
        limit: Limit,
        is_due_to_flags: bool,
    },
}

/// The faults that a file's assertions already state about an automaton, and that therefore need no diagnostic.
#[derive(Default)]
pub(crate) struct Expected {
    /// The properties that the automaton is asserted not to have.
    pub(crate) denied: Vec<Property>,
    /// Whether the automaton is asserted to have ties, or `None` if no assertion is about its ties.
    pub(crate) has_ties: Option<bool>,
}

impl AutomatonCheck {
    /// Returns the findings that are known so far, except those that are `expected`. At most `most` hints of each kind
    /// are included.
    pub(crate) fn findings(&self, expected: &Expected, most: usize) -> Vec<Finding<'_>> {
        let denied = &expected.denied;
        let mut findings = Vec::from_iter(self.results.unbounded_cycle.get().map(|it| Finding::UnboundedCycle(it)));
        if let Some(meaning) = self.meaning().filter(|_| self.functional().is_some() || self.twinned().is_some()) {
            let is_intended = self.machine.measure.is_ordered() && self.machine.chooses_among_parts();
            let intended = [Property::Functional, Property::Twinned].into_iter().filter(|_| is_intended);
            self.add_witnesses(meaning.model(), &Vec::from_iter(intended.chain(denied.iter().copied())), &mut findings);
            if let Some(Ok(Some(first))) = self.results.ties.get() {
                let ties = [first].into_iter().chain(meaning.study.known_further_ties());
                // A tie is also a word with two outputs. That finding stays where its repairs may be wanted, which an
                // automaton that is built from parts does not have.
                if self.machine.written().is_none() {
                    let is_tie = |runs: &TwoRuns| {
                        ties.clone()
                            .any(|tie| tie.word == runs.word && runs.values.iter().all(|it| tie.values.contains(it)))
                    };
                    findings.retain(|it| !matches!(it, Finding::NonFunctional { runs, .. } if is_tie(runs)));
                }
                // An assertion on the ties reports them itself, if it fails.
                if expected.has_ties.is_none() && !denied.contains(&Property::Functional) {
                    findings.extend(ties.map(Finding::TiedOutputs));
                }
            }
            if matches!(self.determinizable(), Some(Verdict::Yes(()))) && !denied.contains(&Property::Deterministic) {
                findings.extend(meaning.model().clashes().take(most).map(Finding::Nondeterministic));
            }
            let family = self.machine.family();
            findings.extend(
                family.iter().flat_map(|it| unused_rules(meaning, it.rule_count())).take(most).map(Finding::UnusedRule),
            );
            let states = family.map_or(self.machine.written().unwrap_or(meaning.model()).states(), |it| it.heads());
            let usefulness = written_usefulness(meaning, states.len());
            let accepts_nothing = !usefulness.contains(&Usefulness::Useful);
            findings.extend(accepts_nothing.then_some(Finding::AcceptsNothing));
            // If the automaton accepts nothing, every state is useless. In a text that is being typed, these hints show
            // what is still missing. In another tool's output they would be noise.
            if !accepts_nothing || self.machine.dialect.is_none() {
                let useless = (0..).zip(usefulness).filter(|(_, it)| *it != Usefulness::Useful);
                // The lines that leave a family's unreachable state have their own warning.
                let useless = useless.filter(|(_, it)| family.is_none() || *it != Usefulness::Unreachable);
                findings.extend(useless.take(most).map(|(state, why)| Finding::UselessState(state, why)));
            }
        }
        // A definition that was not built gets its diagnostic from `why_unbuilt`, so it gets no `Undecided` here.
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

fn unused_rules(meaning: &Meaning, count: usize) -> impl Iterator<Item = EdgeId> {
    let mut is_used = vec![false; count];
    (0..meaning.model().edges().len() as EdgeId).for_each(|id| is_used[meaning.written_edge(id) as usize] = true);
    (0..).zip(is_used).filter(|(_, is_used)| !is_used).map(|(rule, _)| rule)
}

/// Returns the usefulness of each of the `count` written states. A written state is useful if any of its copies in `meaning` is.
fn written_usefulness(meaning: &Meaning, count: usize) -> Vec<Usefulness> {
    let mut all = vec![Usefulness::Unreachable; count];
    for (state, &usefulness) in (0..).zip(meaning.study.usefulness()) {
        let known = &mut all[meaning.written_state(state) as usize];
        if *known != Usefulness::Useful {
            *known = usefulness;
        }
    }
    all
}

/// Returns the amount that one round of the loops adds to the delay, provided that only the weights drift, and that
/// rounding the weights on the loops could explain the amount.
fn rounding(model: &Model, Drift { delays, cycle_runs, .. }: &Drift) -> Option<Rational> {
    let step = (delays[1].number()? - delays[0].number()?).abs();
    let weights = cycle_runs.iter().flatten().filter_map(|&id| model.weight(id).number().map(Rational::abs));
    let size = weights.filter(|it| !it.is_zero()).fold(Rational::ZERO, |size, weight| size + weight.max(Rational::ONE));
    (delays[0].output() == delays[1].output() && &step * Rational::from(ROUNDING_PARTS) <= size).then_some(step)
}
