//! The winner's strategy, in words.

use wfa_automata::{Cause, Comparison, Move, Next, Player, Position, Spoiler, Strategy, Tally};
use wfa_syntax::{Notation, notation};

use super::witness;

/// The most moves that are spelled out. The JSON has them all.
const MOST_MOVES: usize = 12;

/// What the winner does in one position.
pub(crate) struct Rule {
    pub(crate) place: String,
    pub(crate) play: String,
    /// The move that the winner plays in place of `play`, with the condition for it.
    pub(crate) exit: Option<String>,
}

fn place(notation: Notation<'_>, states: &[u32]) -> String {
    Vec::from_iter(states.iter().map(|&state| witness::state(notation.model(), state))).join("+")
}

fn played(played: &Move) -> String {
    format!("`{}`{}", notation::shown(&played.letter), if played.next == Next::Stop { " and stop" } else { "" })
}

/// The first `MOST_MOVES` rules of `winner`, and whether there are more.
pub(crate) fn rules(
    notation: Notation<'_>,
    strategy: &Strategy,
    winner: Player,
    comparison: Comparison,
) -> (Vec<Rule>, bool) {
    let tally = match strategy.tally {
        Tally::Total => "total",
        Tally::Surplus => "surplus over the bound",
        Tally::Lead(_) => "lead over the bound, in units of the next weight,",
    };
    let own = strategy.positions.iter().enumerate().filter(|(_, it)| it.player == winner && !it.moves.is_empty());
    let own = Vec::from_iter(own.take(MOST_MOVES + 1));
    let rule = |&(number, position): &(usize, &Position)| {
        let exit = position.exit.as_ref().map(|exit| {
            format!(
                "once the {tally} is {comparison} {}, play {}",
                notation.number(&exit.threshold),
                played(&exit.play)
            )
        });
        // Without a deterministic automaton, positions can have the same states. A play to each then tells them apart.
        let is_shared = own.iter().any(|&(other, it)| other != number && it.states == position.states);
        let after = if is_shared { way_to(strategy, number) } else { String::new() };
        Some(Rule { place: place(notation, &position.states) + &after, play: played(position.moves.first()?), exit })
    };
    (own.iter().take(MOST_MOVES).filter_map(rule).collect(), own.len() > MOST_MOVES)
}

/// Words to append to a place, with the play by which the position with this `number` was first found.
fn way_to(strategy: &Strategy, mut number: usize) -> String {
    let mut letters = Vec::new();
    while let Some((from, played)) = strategy.positions[..number].iter().enumerate().find_map(|(from, position)| {
        let mut all = position.moves.iter().chain(position.exit.as_ref().map(|exit| &exit.play));
        Some((from, all.find(|it| it.next == Next::Position(number))?))
    }) {
        letters.insert(0, notation::shown(&played.letter));
        number = from;
    }
    if letters.is_empty() { " at the start".into() } else { format!(" after `{}`", letters.join(" ")) }
}

/// A line to append to a message, with the winner's rules as sentences. It is empty if there are no rules.
pub(super) fn moves(notation: Notation<'_>, strategy: &Strategy, winner: Player, comparison: Comparison) -> String {
    let (rules, has_more) = rules(notation, strategy, winner, comparison);
    let sentence = |Rule { place, play, exit }| {
        format!("In {place}, play {play}{}.", exit.map_or(String::new(), |exit| format!("; {exit}")))
    };
    let more = has_more.then(|| "The JSON report has the other moves.".into());
    let sentences = Vec::from_iter(rules.into_iter().map(sentence).chain(more));
    if sentences.is_empty() { String::new() } else { format!("\n{}", sentences.join(" ")) }
}

pub(super) fn controller(notation: Notation<'_>, strategy: &Strategy, comparison: Comparison) -> String {
    format!("The controller wins.{}", moves(notation, strategy, Player::Controller, comparison))
}

pub(super) fn environment(notation: Notation<'_>, spoiler: &Spoiler, comparison: Comparison) -> String {
    let why = match spoiler.cause {
        Cause::NeverAccepted => "the controller never gets to stop on an accepted word",
        Cause::NoSuchWord => "no accepted word meets the bound",
        _ => "the controller cannot force a stop that meets the bound",
    };
    format!(
        "The environment wins: {why}.{}{}",
        dead_end(notation, spoiler),
        moves(notation, &spoiler.strategy, Player::Environment, comparison)
    )
}

/// A sentence to append to a message, on the input that the controller cannot survive. It is empty if there is none.
pub(super) fn dead_end(notation: Notation<'_>, spoiler: &Spoiler) -> String {
    spoiler.dead_end.as_ref().map_or(String::new(), |end| {
        let (states, input) = (place(notation, &end.states), notation::shown(&end.input));
        let problem = if end.has_transition { "leads to no accepted word" } else { "has no transition" };
        format!(" In {states}, the input `{input}` {problem}.")
    })
}
