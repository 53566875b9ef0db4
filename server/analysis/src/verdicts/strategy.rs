//! The winner's strategy, in words and in JSON.

use serde_json::{Value, json};
use wfa_automata::{Cause, Comparison, Model, Move, Next, Player, Position, Spoiler, Strategy, Tally};
use wfa_syntax::notation;

use crate::wording;

/// The most moves that are spelled out. The JSON has them all.
const MOST_MOVES: usize = 12;

fn place(model: &Model, states: &[u32]) -> String {
    states.iter().map(|&state| wording::state(model, state)).collect::<Vec<_>>().join("+")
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

fn to_json(model: &Model, strategy: &Strategy, winner: &str) -> Value {
    let played = |it: &Move| {
        let next = match it.next {
            Next::Position(number) => json!(number),
            Next::Stop => json!("stop"),
            Next::DeadEnd => json!("dead end"),
        };
        json!({"letter": it.letter, "gain": it.gain.to_string(), "next": next})
    };
    let position = |it: &Position| {
        json!({
            "player": if it.player == Player::Controller { "controller" } else { "environment" },
            "states": Value::from_iter(it.states.iter().map(|&state| model.states().name(state))),
            "moves": Value::from_iter(it.moves.iter().map(played)),
            "exit": it.exit.as_ref().map(|exit| json!({"threshold": exit.threshold.to_string(), "move": played(&exit.play)})),
        })
    };
    let positions = Value::from_iter(strategy.positions.iter().map(position));
    json!({"winner": winner, "opening": strategy.opening.to_string(), "positions": positions})
}

pub(crate) fn controller(model: &Model, strategy: &Strategy, comparison: Comparison) -> (String, Option<Value>) {
    let text = format!("The controller wins.{}", moves(model, strategy, Player::Controller, comparison));
    (text, Some(to_json(model, strategy, "controller")))
}

pub(crate) fn environment(model: &Model, spoiler: &Spoiler, comparison: Comparison) -> (String, Option<Value>) {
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
    let text = format!(
        "The environment wins: {why}.{}{dead_end}",
        moves(model, &spoiler.strategy, Player::Environment, comparison)
    );
    (text, Some(to_json(model, &spoiler.strategy, "environment")))
}
