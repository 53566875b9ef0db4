//! How a verdict was reached, and how a question goes through its methods.

use std::fmt;

/// Declares [`Method`] from one table, so that no method lacks a name or a phrase.
macro_rules! methods {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $phrase:literal;)*) => {
        /// A way to settle a question. It displays as its [`phrase`](Self::phrase).
        ///
        /// Where several methods would do for a large automaton, the questions that were asked before can decide which
        /// of them is named. They never change the verdict or the witness.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$doc])* $variant,)*
        }

        impl Method {
            /// Every method.
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$variant),*].into_iter()
            }

            /// A name for programs, such as `best-run`. It stays the same in later releases.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Words for people that can follow "proved" or "refuted", such as "by simulation".
            pub fn phrase(self) -> &'static str {
                match self {
                    $(Self::$variant => $phrase,)*
                }
            }
        }
    };
}

// Among the methods of one question, the more laborious ones come later.
methods! {
    /// No state has a choice, so no word has two runs.
    Determinism = "determinism", "because it is deterministic";
    /// All runs on a word have the same weights, as each weight follows from its letter.
    LetterWeights = "letter-weights", "because each letter always has the same weight";
    /// Without a loop, no loop changes a delay.
    Acyclicity = "acyclicity", "because it has no loop";
    /// A search of the pairs of states that one word reaches.
    Square = "square", "by a search of the pairs of states";
    /// The weighted subset construction ended, or two of its runs gave a witness.
    Subsets = "subsets", "by the subset construction";
    /// Whether a word has two values settles this question too.
    Functionality = "functionality", "by the test for functionality";
    /// Over a finite group every functional automaton has a deterministic form.
    FiniteGroup = "finite-group", "because there are only finitely many weights";
    /// A twinned automaton has a deterministic form, and a functional one has none unless it is twinned.
    Twinning = "twinning", "by the twinning property";
    /// The subset construction, without the runs that can no longer be the best.
    PrunedSubsets = "pruned-subsets", "by a subset construction that drops beaten runs";
    /// A loop adds different amounts under two endings: see [`Divergence`](crate::Divergence).
    DivergingLoop = "diverging-loop", "by a loop whose worth depends on the ending";
    /// Under `dsum`, differences get ever finer: see [`Refinement`](crate::Refinement).
    GrowingDenominators = "growing-denominators", "by differences that get ever finer";
    /// A search for a run that meets the threshold.
    BestRun = "best-run", "by a search for the best run";
    /// Both sides have one graph, and each run is within the tolerance of its counterpart.
    SameGraph = "same-graph", "by matching the two graphs run by run";
    /// Both sides agree within the tolerance even if ε is taken for a letter.
    EpsilonAsLetter = "epsilon-as-letter", "by taking ε for a letter";
    /// One side is a copy of the other, up to the names and the order of its states.
    Bisimulation = "bisimulation", "because one is a copy of the other";
    /// One side accepts a word that the other side rejects.
    Domains = "domains", "by comparing the accepted words";
    /// A search of the product for a run that exceeds a run of the other side.
    Product = "product", "by comparing all pairs of runs";
    /// No run of one side exceeds any run of the other, whatever their words.
    Ranges = "ranges", "because the ranges of the values do not overlap";
    /// The test for functionality, on the union of both sides.
    Union = "union", "by testing their union for functionality";
    /// Under `mod`, a comparison of two automata that read a word and then its residue.
    ResidueSets = "residue-sets", "by comparing the sets of residues";
    /// Each run of a transducer was followed by the other side's runs, which may lag by some labels.
    LaggingRuns = "lagging-runs", "by following each run on the other side";
    /// The words were tried by length until one was a witness.
    ShortWords = "short-words", "by trying short words";
    /// Under `ratio`, a quadratic inequality on the totals of all pairs of runs.
    QuadraticForm = "quadratic-form", "by solving a quadratic inequality";
    /// A subset construction that rounds gave a deterministic bound within the tolerance.
    RoundedSubsets = "rounded-subsets", "by a subset construction with rounded weights";
    /// A run that is good enough can be chosen letter by letter.
    Simulation = "simulation", "by simulation";
    /// A search over how far each run leads, rounded into a window.
    Leads = "leads", "by following how far each run leads";
    /// The question was asked of the deterministic form.
    DeterministicForm = "deterministic-form", "on the deterministic form";
    /// Each word has boundedly many runs, which were followed side by side.
    FiniteAmbiguity = "finite-ambiguity", "by following all runs side by side";
    /// The game was solved on the automaton itself, which is deterministic.
    StrategyIteration = "strategy-iteration", "by solving the game";
    /// One player wins even a game in which the values are estimated to its disadvantage.
    EstimatedGame = "estimated-game", "by solving a game that estimates the values";
    /// No accepted word meets the bound or all do, so the values do not matter to the game.
    Threshold = "threshold", "because all words lie on one side of the bound";
}

impl Method {
    /// The method to name for a proof of two parts: that of the part which took more.
    pub(crate) fn harder(self, other: Self) -> Self {
        std::cmp::max_by_key(self, other, |&method| method as u8)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.phrase())
    }
}

/// An answer, and the method that found it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settled<Answer> {
    /// The answer.
    pub answer: Answer,
    /// How it was reached.
    pub method: Method,
}

impl<Answer> Settled<Answer> {
    pub(crate) fn by(method: Method, answer: Answer) -> Self {
        Self { answer, method }
    }

    pub(crate) fn map<New>(self, change: impl FnOnce(Answer) -> New) -> Settled<New> {
        Settled { answer: change(self.answer), method: self.method }
    }
}

/// What one method makes of a search for a witness.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Conclusion<Witness> {
    /// There is no witness.
    Proved,
    Witness(Witness),
    /// The method turned the question into another one, whose own method is to be named.
    HandedOn(Settled<Option<Witness>>),
    /// The method does not apply, or it gave up. The next one is tried.
    Inconclusive,
}

impl<Witness> Conclusion<Witness> {
    /// For a method that can only prove.
    pub(crate) fn proved_if(is_proved: bool) -> Self {
        if is_proved { Self::Proved } else { Self::Inconclusive }
    }

    /// For a method that can only find witnesses.
    pub(crate) fn if_found(witness: Option<Witness>) -> Self {
        witness.map_or(Self::Inconclusive, Self::Witness)
    }

    /// For a method that misses no witness.
    pub(crate) fn decided(witness: Option<Witness>) -> Self {
        witness.map_or(Self::Proved, Self::Witness)
    }
}

/// A method, and the function that applies it to a question.
pub(crate) type Listed<Question, Witness, Error> = (Method, fn(&mut Question) -> Result<Conclusion<Witness>, Error>);

/// Which methods of a question's list to try.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a>(Option<&'a [Method]>);

impl<'a> Selection<'a> {
    pub(crate) const ALL: Self = Self(None);

    pub(crate) const fn only(methods: &'a [Method]) -> Self {
        Self(Some(methods))
    }

    pub(crate) fn has(self, method: Method) -> bool {
        self.0.is_none_or(|methods| methods.contains(&method))
    }

    /// The answer of the first selected method that settles the question, if any does.
    pub(crate) fn first_to_settle<Question, Witness, Error>(
        self,
        list: &[Listed<Question, Witness, Error>],
        question: &mut Question,
    ) -> Result<Option<Settled<Option<Witness>>>, Error> {
        for &(method, apply) in list.iter().filter(|(method, _)| self.has(*method)) {
            return Ok(Some(match apply(question)? {
                Conclusion::Proved => Settled::by(method, None),
                Conclusion::Witness(witness) => Settled::by(method, Some(witness)),
                Conclusion::HandedOn(settled) => settled,
                Conclusion::Inconclusive => continue,
            }));
        }
        Ok(None)
    }
}
