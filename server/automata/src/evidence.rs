//! What comes with a verdict.

use std::sync::Arc;

use crate::model::{EdgeId, Model, Run, State, Word};
use crate::weight::{Rational, Weight};

/// Two accepting runs on one word: why an automaton is ambiguous, or not functional.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TwoRuns {
    /// What both read.
    pub word: Word,
    /// Each run's edges, from an initial entry to a final one.
    pub runs: [Vec<EdgeId>; 2],
    /// Each run's value.
    pub values: [Weight; 2],
}

impl TwoRuns {
    /// The first edges on which the runs differ.
    pub fn parting(&self) -> [EdgeId; 2] {
        let [left, right] = &self.runs;
        let shared = left.iter().zip(right).take_while(|(left, right)| left == right).count();
        [left[shared], right[shared]]
    }
}

/// Two loops on one word that change a delay: why an automaton is not twinned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drift {
    /// The states that the prefix reaches and the loops return to. They may be the same.
    pub states: [State; 2],
    /// The word that leads to both states.
    pub prefix: Word,
    /// The word that both loops read.
    pub cycle: Word,
    /// The runs on the prefix, each from an initial entry.
    pub prefix_runs: [Vec<EdgeId>; 2],
    /// One round of each loop.
    pub cycle_runs: [Vec<EdgeId>; 2],
    /// The delay after 0, 1 and 2 rounds.
    pub delays: [Weight; 3],
    /// Where the numbers are not functional, a drift alone does not rule out a deterministic form, because better runs
    /// may hide it. An [`Obstacle`] then has this proof, or `refinement`, as well.
    pub divergence: Option<Box<Divergence>>,
    /// The proof in place of `divergence`, for a `dsum` automaton in which no such loop was found.
    pub refinement: Option<Box<Refinement>>,
}

/// Why a `dsum` automaton has no deterministic form: a word after which the values with two endings differ by a
/// fraction. The word can be continued for ever so that the denominator grows with every letter, while a deterministic
/// automaton has only finitely many such differences.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refinement {
    /// The beginning of that endless word.
    pub word: Word,
    /// Both are accepted after it.
    pub endings: [Word; 2],
    /// The value with the second ending less that with the first, over λ to the power of the word's length.
    pub difference: Rational,
    /// The differences after each of the word's last few letters, each between two endings of its own. They get ever
    /// finer, and the last of them is `difference`.
    pub differences: Vec<Rational>,
}

/// Why an automaton has no deterministic form: a loop whose [`level`](Ending::level) depends on the ending that follows
/// it. In a deterministic automaton, the loop is gone round before the ending is known, so it has one level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divergence {
    /// What comes before the loop.
    pub prefix: Word,
    /// One round of the loop.
    pub cycle: Word,
    /// Two endings with different levels. The ending with the better level comes first.
    pub endings: [Ending; 2],
}

/// What follows n rounds of a loop: `before`, then m rounds of `repeated` with m far above n, then `after`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ending {
    /// The whole ending, if nothing is repeated.
    pub before: Word,
    /// One round of the repeated part. It may be empty, and under `dsum` it always is.
    pub repeated: Word,
    /// What follows the repeated part. It is empty if nothing is repeated.
    pub after: Word,
    /// What each round of the loop adds to the word's total, in the long run. Under `dsum`, the limit of the values.
    pub level: Rational,
}

impl Divergence {
    /// The word with so many `rounds` of the loop, and so many `repeats` within its ending. Both are whole numbers.
    pub fn word(&self, ending: &Ending, rounds: &Rational, repeats: &Rational) -> Word {
        let once = &Rational::ONE;
        let parts = [&self.prefix, &self.cycle, &ending.before, &ending.repeated, &ending.after];
        let mut word = Word::default();
        for (part, times) in parts.into_iter().zip([once, rounds, once, repeats, once]) {
            word.push(part.unfold(usize::MAX).expect("the parts are spelled out"), times.clone());
        }
        word
    }
}

/// How the number of a word's accepting runs can grow with its length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// No word has two runs.
    Unambiguous,
    /// Some word has two, and no word has more than a fixed number.
    Finite(TwoRuns),
    /// There is no bound, but a polynomial one. With n rounds, the witness has at least n runs.
    Polynomial(Multiplier),
    /// With n rounds, the witness has at least 2ⁿ runs.
    Exponential(Multiplier),
    /// A word has infinitely many runs, which go round this ε-cycle.
    Infinite(Vec<EdgeId>),
}

/// The words `prefix`·`cycle`ⁿ·`suffix`, which have more runs with every round.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Multiplier {
    /// Where the runs are before the rounds, and after them. They are the same for exponential growth.
    pub states: [State; 2],
    /// What leads to the first state.
    pub prefix: Word,
    /// One round.
    pub cycle: Word,
    /// What the second state accepts.
    pub suffix: Word,
    /// Paths that read one round. For exponential growth, two loops. For polynomial growth, a loop at the first state,
    /// a path from there to the second, and a loop at the second.
    pub paths: Vec<Vec<EdgeId>>,
}

/// Why no deterministic, or no unambiguous, form exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A word has two values, and the measure cannot combine them.
    NotFunctional(Box<TwoRuns>),
    /// A delay grows without bound.
    NotTwinned(Box<Drift>),
}

/// An automaton built from another, with the same values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Construction {
    /// The result. Its letters and outputs are numbered as in the original.
    pub model: Arc<Model>,
    /// For each new state, the original states that it stands for, each with its residual weight.
    /// Empty when the result is large or kept the original's states.
    pub members: Vec<Vec<(State, Weight)>>,
    /// Whether some word had runs with different values, of which the result keeps the maximum or minimum.
    pub combined: bool,
}

/// An accepted word and its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The word.
    pub word: Word,
    /// Its value.
    pub value: Rational,
    /// False when the word is too long to combine all its runs. `value` is then that of `run`; the word's own value
    /// may be another, but is on the same side of the bound.
    pub exact: bool,
    /// A run with that value, if one was found on the way.
    pub run: Option<Run>,
}

/// One end of the range of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    /// `None` when the values have no bound on this side.
    pub value: Option<Rational>,
    /// Whether some run has exactly this value.
    pub attained: bool,
}

/// The range of the values of all accepting runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The infimum.
    pub inf: Bound,
    /// The supremum.
    pub sup: Bound,
}

/// The range of the values of all accepted words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValueRange {
    /// The lower end.
    pub inf: RangeEnd,
    /// The upper end.
    pub sup: RangeEnd,
}

/// One end of a [`ValueRange`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RangeEnd {
    /// No word's value lies beyond this bound. If the bound is not `attained`, no word's value equals it either.
    pub bound: Bound,
    /// Whether the bound is the infimum or supremum of the words' values, and some word has it if it is `attained`.
    /// Otherwise it is the bound of all runs, and the words' values may stay well inside it.
    pub exact: bool,
}

/// What an automaton makes of one word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// None if the word is rejected, else its combined value. Where outputs or residues disagree there is nothing to
    /// combine, and these are two of them.
    pub values: Vec<Weight>,
    /// The first few accepting runs with their own values, starting with those that give `values`.
    ///
    /// A weighted transducer lists a best run for each output, in the order of their weights, and then its other runs in
    /// the order of theirs. So if two outputs tie for the best weight, the first two runs show it.
    pub runs: Vec<(Vec<EdgeId>, Weight)>,
    /// Whether there are further runs.
    pub more_runs: bool,
}

/// A word on which two automata are not related as claimed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The word.
    pub word: Word,
    /// The word's [`Evaluation::values`] on each side, which are empty where it is rejected. If weighted transducers
    /// differ on a word of more than a million letters, these are only the numbers, without the outputs.
    pub values: [Vec<Weight>; 2],
    /// A model whose letters and outputs are those of both sides, and name the numbers in `word` and `values`.
    pub names: Arc<Model>,
}

/// The states that the words which reach one state also reach.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delays {
    /// The rivals, in the order of their states. The state itself is among them only if one word reaches it with two
    /// different values.
    pub rivals: Vec<Rival>,
    /// False when the search was cut short, so that further rivals and delays may exist.
    pub complete: bool,
}

/// A state that shares a word with the one asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rival {
    /// The other state.
    pub state: State,
    /// A few of its delays against the state asked about, on shortest words.
    pub samples: Vec<DelaySample>,
    /// Whether it has further delays.
    pub more: bool,
    /// The loops that make the delays unbounded, if they are.
    pub drift: Option<Drift>,
    /// If there is a drift: two paths on one word, from the drift's two states to the state asked about and to the
    /// rival.
    pub onward: [Vec<EdgeId>; 2],
}

/// One delay, and how it comes about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DelaySample {
    /// The rival's value less the state's own: V(own)⁻¹·V(rival).
    pub delay: Weight,
    /// A word that reaches both with this delay.
    pub word: Word,
    /// The run to the state asked about, then the run to the rival. Extend both and call
    /// [`Model::delay_between`] to see what a step does to the delay.
    pub runs: [Vec<EdgeId>; 2],
}

/// Whether a state lies on an accepting run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usefulness {
    /// The state lies on an accepting run.
    Useful,
    /// No run reaches it.
    Unreachable,
    /// Runs reach it, but none goes on to accept.
    CannotAccept,
}
