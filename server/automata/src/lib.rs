//! Exact decision procedures for weighted automata.
//!
//! Build a [`Model`] with a [`ModelBuilder`], and ask a [`Study`] about it. Every question takes a [`Budget`] and gives
//! a [`Verdict`], with a witness that has been replayed on the model.
//!
//! ```
//! use std::sync::Arc;
//!
//! use wfa_automata::{Budget, Comparison, Edge, Measure, ModelBuilder, Obstacle, Study, Verdict, Weight};
//!
//! // Each `hour` costs 1 or 2, and only the last letter says which.
//! let mut builder = ModelBuilder::new(Measure::Sum)?;
//! let [hour, member, guest] = ["hour", "member", "guest"].map(|name| builder.letters.intern(name));
//! let [cheap, dear, paid] = ["cheap", "dear", "paid"].map(|name| builder.states.intern(name));
//! for (edge, weight) in [
//!     (Edge::initial(cheap), 0),
//!     (Edge::initial(dear), 0),
//!     (Edge::transition(cheap, Some(hour), cheap), 1),
//!     (Edge::transition(dear, Some(hour), dear), 2),
//!     (Edge::transition(cheap, Some(member), paid), 0),
//!     (Edge::transition(dear, Some(guest), paid), 0),
//!     (Edge::accepting(paid), 0),
//! ] {
//!     builder.add(edge, Weight::Number(weight.into()))?;
//! }
//! let study = Study::new(Arc::new(builder.finish()));
//! let budget = Budget::unlimited().with_work_limit(1_000_000);
//!
//! // Every word has one value.
//! assert_eq!(study.functional(&budget), Verdict::Yes(()));
//! let evaluation = study.evaluate(&[hour, hour, guest], &budget).unwrap();
//! assert_eq!(evaluation.values, [Weight::Number(4.into())]);
//!
//! // No deterministic automaton gives those values: each hour moves the two runs further apart.
//! let Verdict::No(Obstacle::NotTwinned(drift)) = study.determinize(&budget) else { panic!() };
//! assert_eq!(drift.states, [cheap, dear]);
//! assert_eq!(drift.cycle.unfold(10), Some(vec![hour]));
//! assert_eq!(drift.delays, [0, 1, 2].map(|delay| Weight::Number(delay.into())));
//!
//! // A long witness is never spelled out.
//! let costly = study.exists(Comparison::Greater, &1_000_000_000.into(), &budget).yes().unwrap();
//! assert!(costly.word.length() > 500_000_000.into());
//! # Ok::<(), wfa_automata::ModelError>(())
//! ```
//!
//! To build an automaton from others, see [`Operator`]. For weights from a group of your own, see [`GroupAutomaton`].
//!
//! "The paper" is Filiot, Gentilini and Raskin, "Quantitative Languages Defined by Functional Automata", LMCS 11(3:14),
//! 2015. The repository's `docs/algorithms.md` maps each of its results to a module.
#![warn(missing_docs)]

// Each module uses only those above it, which `tests/product/layout.rs` checks.

// Numbers, outputs, measures and groups.
mod weight;

// What a question may spend.
mod budget;

// Yes, no or unknown.
mod verdict;

// Graphs without weights, and their searches.
mod graph;

// The best paths of a weighted graph.
mod paths;

// An automaton as it was written.
mod model;

// What comes with a verdict.
mod evidence;

// A model as a trim graph, with values, without ε.
mod normal;

// The square and the weighted subsets.
mod explore;

// Automata built from others.
mod construct;

// The paper's questions.
mod decide;

// The two façades.
mod group_automaton;
mod study;

// Automata built from parts.
mod operators;

pub use budget::{Budget, Limit};
pub use decide::games::{Cause, DeadEnd, Exit, Move, Next, Player, Position, Spoiler, Strategy, Tally};
pub use decide::repair::MarkedLexicon;
pub use evidence::{
    Ambiguity, Bound, Bounds, Construction, DelaySample, Delays, Difference, Divergence, Drift, Ending, Evaluation,
    Example, Multiplier, Obstacle, RangeEnd, Refinement, Rival, TwoRuns, Usefulness, ValueRange,
};
pub use graph::{Folded, Letter, Segment};
pub use group_automaton::{GroupAutomaton, GroupDrift, GroupRuns};
pub use model::{Edge, EdgeId, Model, ModelBuilder, ModelError, Names, Run, State, Word};
pub use operators::{Derived, Inapplicable, Misfit, Operand, Operator};
pub use study::Study;
pub use verdict::{Reason, Unsettled, Verdict};
pub use weight::{Combine, Comparison, Group, GroupKind, Measure, NumberError, Phrase, Rational, Weight};
