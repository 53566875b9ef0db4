//! How the winner of a game plays.

use crate::extremum::Bracket;
use crate::method::Method;
use crate::model::State;
use crate::weight::Rational;

/// One side of the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// Plays an input, and opens every round.
    Environment,
    /// Answers with an output, and may then stop.
    Controller,
}

/// A winning way to play, as the graph of the positions that can arise under it.
///
/// The environment needs no memory beyond the position. The controller may also need a tally, which tells it when it
/// has earned enough to take an [`Exit`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strategy {
    /// Nearest first. Play starts in the first, which is the environment's.
    pub positions: Vec<Position>,
    /// What the tally counts.
    pub tally: Tally,
    /// The tally before the first move.
    pub opening: Rational,
}

/// A point in the game at which one player has to move.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// Whose turn it is.
    pub player: Player,
    /// The states that a shortest play to this position reaches: one, in a deterministic automaton. Otherwise several
    /// positions may have the same states, and only their numbers tell them apart.
    pub states: Vec<State>,
    /// The winner's one move; or every move of the loser, except outputs after which no word is accepted.
    pub moves: Vec<Move>,
    /// What a winning controller plays instead, once it has earned enough.
    pub exit: Option<Exit>,
}

/// A letter played.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// Its name.
    pub letter: String,
    /// What it adds to the tally; see [`Tally::after`].
    pub gain: Rational,
    /// What follows.
    pub next: Next,
}

/// What follows a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// Play goes on in the position with this number.
    Position(usize),
    /// The controller stops, on an accepted word.
    Stop,
    /// No accepted word starts like this, so the controller has lost.
    DeadEnd,
}

/// The controller's switch from earning to stopping.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exit {
    /// The exit is taken when the tally compares with this number as the value has to compare with the bound.
    pub threshold: Rational,
    /// A move that stops, or leads toward a stop.
    pub play: Move,
}

/// What the controller counts, for the bound ν. Where several runs are alive, it counts what it can rely on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tally {
    /// Under `sum`: the total so far.
    Total,
    /// Under `avg`: the total less ν for each letter. Under `ratio`: the reward less ν times the cost.
    Surplus,
    /// Under `dsum` with this λ: (total − ν) / λⁿ after n letters, the lead in units of the next weight.
    Lead(Rational),
}

impl Tally {
    /// The tally after a move.
    pub fn after(&self, tally: &Rational, played: &Move) -> Rational {
        match self {
            Self::Total | Self::Surplus => tally + &played.gain,
            Self::Lead(discount) => (tally + &played.gain) / discount,
        }
    }
}

/// How the environment keeps the controller from winning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spoiler {
    /// What it achieves.
    pub cause: Cause,
    /// Its moves. There are no positions under [`Cause::NoSuchWord`], where any moves will do.
    pub strategy: Strategy,
    /// A shortest play under the strategy that ends with an input after which no word is accepted.
    pub dead_end: Option<DeadEnd>,
}

/// Why the controller loses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It never gets to stop on an accepted word.
    NeverAccepted,
    /// It can force an accepted word, but none whose value meets the bound. Under `sum` and `dsum`, no stop is better
    /// for it than this value. If that would meet the bound, stops only come close to it.
    ValueFallsShort(Option<Rational>),
    /// No accepted word meets the bound, whoever chooses its letters.
    NoSuchWord,
}

/// An input that the controller cannot survive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeadEnd {
    /// The letters before it.
    pub play: Vec<String>,
    /// The states that they reach.
    pub states: Vec<State>,
    /// The input.
    pub input: String,
    /// False if none of the states reads the input; true if it leads only to states that cannot accept.
    pub has_transition: bool,
}

/// The best bound that the controller can force or come close to, with both players' strategies.
///
/// In the long run no strategy stops or has an exit, and a move's gain is its weight or reward. The spoiler's cause is
/// then [`Cause::NeverAccepted`] if it forces a dead end, and otherwise has the value to which it holds the controller.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GameValue {
    /// The number. It is the worst infinity if the controller cannot force an accepted word, or in the long run cannot
    /// avoid a dead end.
    pub value: Bracket,
    /// How the controller gets what is [`reached`](Bracket::reached).
    pub controller: Option<Guarantee>,
    /// How the environment keeps it from passing the [`bound`](Bracket::bound).
    pub environment: Option<Spoiler>,
    /// How the number was found.
    pub method: Method,
}

/// A strategy of the controller, and what it is good for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guarantee {
    /// No play is worse than this. It is the value if the controller can force that. Otherwise there is a strategy for
    /// each bound short of the value, and this is one of them.
    pub bound: Rational,
    /// The strategy.
    pub strategy: Strategy,
}
