//! The winner's strategy, in words.

use wfa_automata::{Cause, Comparison, Model, Move, Next, Player, Position, Spoiler, Strategy, Tally};
use wfa_syntax::notation;

use super::witness;

/// The most moves that are spelled out. The JSON has them all.
const MOST_MOVES: usize = 12;

fn place(model: &Model, states: &[u32]) -> String {
    states.iter().map(|&state| witness::state(model, state)).collect::<Vec<_>>().join("+")
}

fn played(played: &Move) -> String {
    format!("`{}`{}", notation::name(&played.letter), if played.next == Next::Stop { " and stop" } else { "" })
}

fn moves(model: &Model, strategy: &Strategy, winner: Player, comparison: Comparison) -> String {
    let tally = match strategy.tally {
        Tally::Total => "total",
        Tally::Surplus => "surplus over the bound",
        Tally::Lead(_) => "lead over the bound, in units of the next weight,",
    };
    let describe = |position: &Position| {
        let exit = position.exit.as_ref().map_or(String::new(), |exit| {
            format!(
                "; once the {tally} is {comparison} {}, play {}",
                notation::number(&exit.threshold),
                played(&exit.play)
            )
        });
        Some(format!(" In {}, play {}{exit}.", place(model, &position.states), played(position.moves.first()?)))
    };
    let mut own = strategy.positions.iter().filter(|position| position.player == winner).filter_map(describe);
    let shown: String = own.by_ref().take(MOST_MOVES).collect();
    shown + if own.next().is_some() { " The JSON report has the other moves." } else { "" }
}

pub(super) fn controller(model: &Model, strategy: &Strategy, comparison: Comparison) -> String {
    format!("The controller wins.{}", moves(model, strategy, Player::Controller, comparison))
}

pub(super) fn environment(model: &Model, spoiler: &Spoiler, comparison: Comparison) -> String {
    let why = match spoiler.cause {
        Cause::NeverAccepted => "the controller never gets to stop on an accepted word",
        Cause::NoSuchWord => "no accepted word meets the bound",
        _ => "the controller cannot force a stop that meets the bound",
    };
    let dead_end = spoiler.dead_end.as_ref().map_or(String::new(), |end| {
        let (states, input) = (place(model, &end.states), notation::name(&end.input));
        let problem = if end.has_transition { "leads to no accepted word" } else { "has no transition" };
        format!(" In {states}, the input `{input}` {problem}.")
    });
    format!(
        "The environment wins: {why}.{}{dead_end}",
        moves(model, &spoiler.strategy, Player::Environment, comparison)
    )
}
