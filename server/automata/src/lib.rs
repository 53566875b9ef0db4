//! Exact decision procedures for weighted automata.
//!
//! Build a [`Model`] with a [`ModelBuilder`], and ask a [`Study`] about it. Every question takes a [`Budget`] and gives
//! a [`Verdict`], with a witness that has been replayed on the model.
//!
//! ```
//! use std::sync::Arc;
//!
//! use wfa_automata::{Budget, Comparison, Edge, Measure, Method, ModelBuilder, Obstacle, Property, Study, Verdict, Weight};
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
//! assert_eq!(study.model().display(&drift.cycle).to_string(), "hour");
//! assert_eq!(study.method(Property::Determinizable), Some(Method::Twinning));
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

// What a question may spend, and waiting for another question within that.
mod waking;

mod budget;
mod exclusive;

// Yes, no or unknown, and how that was reached.
mod method;
mod verdict;

// Graphs without weights, and their searches.
mod graph;

// The best paths of a weighted graph.
mod paths;

// An automaton as it was written.
mod model;

// What comes with a verdict.
mod evidence;
mod extremum;
// The words that differ between two versions.
mod change;

// Words, values and witnesses as text.
mod display;

// A model as a trim graph, with values, without ε.
mod normal;

// The square and the weighted subsets.
mod explore;

// Automata built from others.
mod construct;

// The procedures that always end with an answer: the paper's, and a few like them.
mod decide;

// The methods that may end without an answer.
mod attempt;

// For each question that needs attempts, its methods in their order.
mod question;

// Small changes that mend an automaton.
mod repair;

// The two façades.
mod group_automaton;
mod study;

// Which operator applies to what, and the way from its result back to the operands.
mod operators;

pub use budget::{Budget, Limit};
pub use change::{Change, ChangeKind, ChangeQuery, Changes, Interpretation};
pub use decide::games::{
    Cause, DeadEnd, Exit, GameValue, Guarantee, Move, Next, Player, Position, Spoiler, Strategy, Tally,
};
pub use decide::words::{WordList, WordOrder};
pub use display::Printable;
pub use evidence::{
    Ambiguity, Bound, Bounds, Construction, DelaySample, Delays, Difference, Divergence, Drift, Ending, Evaluation,
    Example, Multiplier, Obstacle, RangeEnd, Refinement, Rival, TwoRuns, Usefulness, ValueRange,
};
pub use exclusive::{Exclusive, ExclusiveGuard};
pub use extremum::{Bracket, Extreme, Extremum, Horizon, Lasso};
pub use graph::{Folded, Letter, Segment};
pub use group_automaton::{GroupAutomaton, GroupDrift, GroupRuns};
pub use method::{Method, Settled};
pub use model::{Edge, EdgeId, Model, ModelBuilder, ModelError, Names, Run, State, Word};
pub use operators::{Derived, Inapplicable, Misfit, Operand, Operator};
pub use repair::MarkedLexicon;
pub use study::{Property, Study};
pub use verdict::{Reason, Unsettled, Verdict};
pub use waking::wake_waiters;
pub use weight::{Combine, Comparison, Extended, Group, GroupKind, Measure, NumberError, Phrase, Rational, Weight};
