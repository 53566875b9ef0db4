//! What an automaton means, which can differ from what its written model says.
//!
//! A foma or HFST machine with flags or wildcards means its [`Expansion`]. An expansion takes work to build, and so
//! does an automaton that is defined from parts. A machine in the log semiring agrees with its model only on the words
//! that have a single run.

use std::sync::Arc;

use wfa_automata::{
    Budget, Derived, EdgeId, Inapplicable, Letter, Limit, Measure, Method, Model, Obstacle, Operator, Reason, State,
    Study, Unsettled, Verdict, Word,
};
use wfa_syntax::{Expansion, Fault, HeldLetter, Instances, Property};

use super::mismatch::Mismatch;

pub(crate) const RUNS_ADD_UP: Reason =
    Reason::Open("some word has two runs, which add up in the log semiring, and wfa does not add runs");

/// The plain automaton that verdicts are about.
pub(crate) struct Meaning {
    pub(crate) study: Study,
    pub(crate) provenance: Provenance,
    /// The labels or words that were lost because the operands of the operator that built this automaton do not match.
    pub(crate) mismatches: Vec<Mismatch>,
    adds_runs: bool,
}

/// How the edges of a `Meaning` map back to the text.
pub(crate) enum Provenance {
    /// The edges are exactly the edges that are written in the text.
    Written,
    Expansion(Expansion),
    /// The automaton was built from a family, whose rules count as the written edges.
    Family(Instances),
    /// The automaton was built from a pattern. The list gives, for each edge, the index of its piece of the pattern.
    Pattern(Vec<usize>),
    /// The automaton is the result of an operator. The list holds the meanings of the operands.
    Operation(Derived, Vec<Arc<Meaning>>),
}

/// Why an automaton can never be built, whatever the budget.
pub(crate) enum Unbuilt {
    Operation(Misapplied),
    Family(Fault),
}

/// A failure to apply an operator, because the result would not have the values that the operator promises.
pub(crate) struct Misapplied {
    pub(crate) operator: Operator,
    pub(crate) parts: Vec<(PartName, Measure)>,
    pub(crate) hindrance: Hindrance,
    /// The meanings of the parts. The list is empty if the failure was found before the parts were built.
    pub(crate) meanings: Vec<Arc<Meaning>>,
}

pub(crate) enum PartName {
    Named(String),
    /// A nested expression, which is called by the keyword of its operator.
    Operation(&'static str),
    Pattern,
}

impl PartName {
    pub(super) fn label(&self) -> &str {
        match self {
            Self::Named(name) => name,
            Self::Operation(keyword) => keyword,
            Self::Pattern => "pattern",
        }
    }
}

/// What prevents an operator from being applied. Parts are identified by their indices among the operands.
pub(crate) enum Hindrance {
    Inapplicable(Inapplicable),
    /// The part at this index is in the log semiring.
    AddsRuns(usize),
    /// The labels of the first of these two parts are bare numbers, while the labels of the second have names.
    BareNumbers([usize; 2]),
    /// The result reads or writes letters that only wildcards match.
    Wildcards,
}

/// Why no deterministic form exists.
#[derive(Clone)]
pub(crate) enum Obstruction {
    Obstacle(Obstacle),
    HeldLetter(HeldLetter),
}

/// Why a question got neither a yes nor a no.
#[derive(Clone)]
pub(crate) enum NoAnswer {
    Unknown(Unsettled),
    /// An ε-cycle improves the values without bound.
    NoValues,
    /// The question is about values in the log semiring, and this word has two runs.
    RunsAddUp(Arc<Model>, Word),
    /// The divisor of a quotient has a negative weight on this edge.
    NegativeDivisor(Arc<Model>, EdgeId),
    Unbuilt(Arc<Unbuilt>),
}

impl From<Reason> for NoAnswer {
    fn from(reason: Reason) -> Self {
        Self::Unknown(reason.into())
    }
}

impl From<Unsettled> for NoAnswer {
    fn from(unsettled: Unsettled) -> Self {
        Self::Unknown(unsettled)
    }
}

impl From<Limit> for NoAnswer {
    fn from(limit: Limit) -> Self {
        Self::Unknown(limit.into())
    }
}

impl Meaning {
    pub(super) fn new(study: Study, provenance: Provenance, adds_runs: bool) -> Self {
        Self { study, provenance, mismatches: Vec::new(), adds_runs }
    }

    /// Creates the meaning of a model that needs no expansion and is not in the log semiring.
    pub(crate) fn of_plain(model: Arc<Model>) -> Self {
        Self::new(Study::new(model), Provenance::Written, false)
    }

    pub(crate) fn expansion(&self) -> Option<&Expansion> {
        if let Provenance::Expansion(expansion) = &self.provenance { Some(expansion) } else { None }
    }

    /// For each edge and for each state, the written one that it comes from. `None` if they are not copies.
    fn origins(&self) -> Option<(&[EdgeId], &[State])> {
        match &self.provenance {
            Provenance::Expansion(it) => Some((it.edge_origins(), it.state_origins())),
            Provenance::Family(it) => Some((it.edge_origins(), it.state_origins())),
            _ => None,
        }
    }

    /// The values with which a family's line gives the edge `id`, as in `c = [2, 1] and p = 3`.
    pub(crate) fn bindings(&self, id: EdgeId) -> Option<String> {
        const MOST_WORK: u64 = 1_000_000;
        let Provenance::Family(instances) = &self.provenance else { return None };
        instances.bindings(id, &Budget::unlimited().with_work_limit(MOST_WORK))
    }

    /// Whether the automaton is a transducer whose weights choose among a word's outputs.
    pub(crate) fn ranks_outputs(&self) -> bool {
        let model = self.model();
        let has_weight = |id| model.weight(id).number().is_some_and(|number| !number.is_zero());
        *model.measure() == Measure::WordSum && !self.adds_runs && (0..model.edges().len() as EdgeId).any(has_weight)
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        self.study.model()
    }

    /// Returns the stand-in letters, which represent all the letters that the machine does not name. Only a machine
    /// with wildcards has stand-ins.
    pub(crate) fn stand_ins(&self) -> &[String] {
        self.expansion().map_or(&[], Expansion::stand_ins)
    }

    /// Converts `names` to letters of the model. An unknown name becomes `Letter::MAX`, which no transition reads.
    pub(crate) fn letters(&self, names: &[String]) -> Vec<Letter> {
        names.iter().map(|name| self.model().letters().find(name).unwrap_or(Letter::MAX)).collect()
    }

    /// Returns the edge of the written model that the edge `id` of this meaning comes from.
    pub(crate) fn written_edge(&self, id: EdgeId) -> EdgeId {
        self.origins().map_or(id, |(edges, _)| edges[id as usize])
    }

    /// Returns the state of the written model that `state` is a copy of.
    pub(crate) fn written_state(&self, state: State) -> State {
        self.origins().map_or(state, |(_, states)| states[state as usize])
    }

    /// Returns the edges of this meaning that come from the edges `written` of the written model.
    pub(crate) fn edges_from_written(&self, written: std::ops::Range<EdgeId>) -> Box<dyn Iterator<Item = EdgeId> + '_> {
        let Some((origins, _)) = self.origins() else { return Box::new(written) };
        Box::new((0..).zip(origins).filter(move |(_, origin)| written.contains(origin)).map(|(id, _)| id))
    }

    /// Returns the states of this meaning that are copies of the state `written` of the written model.
    pub(crate) fn copies(&self, written: State) -> Vec<State> {
        let Some((_, origins)) = self.origins() else { return vec![written] };
        (0..).zip(origins).filter(|&(_, &origin)| origin == written).map(|(state, _)| state).collect()
    }

    /// Fails if the automaton has no values at all, because an ε-cycle improves them without bound.
    pub(crate) fn require_values(&self, budget: &Budget) -> Result<(), NoAnswer> {
        self.study.unbounded_epsilon_cycle(budget)?.map_or(Ok(()), |_| Err(NoAnswer::NoValues))
    }

    /// Fails unless the model gives every word the value that the file means. Beyond `require_values`, this demands
    /// that a machine in the log semiring be unambiguous.
    pub(crate) fn require_word_values(&self, budget: &Budget) -> Result<(), NoAnswer> {
        self.require_values(budget)?;
        match self.adds_runs.then(|| self.study.unambiguous(budget)) {
            None | Some(Verdict::Yes(())) => Ok(()),
            Some(Verdict::No(runs)) => Err(NoAnswer::RunsAddUp(self.model().clone(), runs.word)),
            Some(Verdict::Unknown(reason)) => Err(reason.into()),
        }
    }

    /// The method that has settled `property`. Determinism has none, since it is read off the transitions.
    pub(crate) fn method(&self, property: Property) -> Option<Method> {
        self.study.method(match property {
            Property::Functional => wfa_automata::Property::Functional,
            Property::Unambiguous => wfa_automata::Property::Unambiguous,
            Property::Twinned => wfa_automata::Property::Twinned,
            // With wildcards, the `Study`'s yes may still be overruled by `held_letter`.
            Property::Determinizable if self.stand_ins().is_empty() => wfa_automata::Property::Determinizable,
            Property::Determinizable | Property::Deterministic => return None,
        })
    }

    pub(crate) fn determinizable(&self, budget: &Budget) -> Verdict<(), Obstruction> {
        let verdict = match self.study.determinizable(budget) {
            Verdict::Unknown(reason) => return Verdict::Unknown(reason),
            Verdict::No(obstacle) if is_about_outputs(&obstacle) => {
                return Verdict::No(Obstruction::Obstacle(obstacle));
            }
            Verdict::No(obstacle) => Verdict::No(Obstruction::Obstacle(obstacle)),
            Verdict::Yes(()) => self.held_letter(budget),
        };
        match self.require_word_values(budget) {
            Ok(()) => verdict,
            Err(NoAnswer::Unknown(unsettled)) => Verdict::Unknown(unsettled.reason),
            Err(_) => Verdict::Unknown(RUNS_ADD_UP),
        }
    }

    /// Checks that the deterministic form writes no stand-in letter later than it reads that letter. A form that delays
    /// a stand-in would have to remember any of the unnamed letters, so it is not a deterministic form over all
    /// letters.
    fn held_letter(&self, budget: &Budget) -> Verdict<(), Obstruction> {
        let Some(expansion) = self.expansion().filter(|it| !it.stand_ins().is_empty()) else {
            return Verdict::Yes(());
        };
        match self.study.determinize(budget) {
            Verdict::Yes(form) => expansion
                .held_letter(&form.model)
                .map_or(Verdict::Yes(()), |it| Verdict::No(Obstruction::HeldLetter(it))),
            Verdict::No(obstacle) => Verdict::No(Obstruction::Obstacle(obstacle)),
            Verdict::Unknown(reason) => Verdict::Unknown(reason),
        }
    }
}

/// Whether `obstacle` is a difference between outputs. An obstacle of that kind holds in any semiring, because it does
/// not depend on the weights.
fn is_about_outputs(obstacle: &Obstacle) -> bool {
    match obstacle {
        Obstacle::NotFunctional(runs) => runs.values[0].output() != runs.values[1].output(),
        Obstacle::NotTwinned(drift) => drift.delays[0].output() != drift.delays[1].output(),
    }
}
