//! Verdicts and witnesses as JSON.

use serde_json::{Value, json};
use wfa_automata::{
    Bound, Bounds, Drift, Model, Move, Next, Obstacle, Player, Position, Reason, Strategy, TwoRuns, Verdict, Weight,
    Word,
};
use wfa_syntax::notation;

use crate::verdicts::{Evidence, Obstruction, Outcome};

pub(crate) fn unknown(reason: Reason) -> Value {
    let reason = match reason {
        Reason::Budget(_) => "budget",
        Reason::Open(_) => "open",
        Reason::Undecidable(_) | Reason::Invalid(_) => "undecidable",
    };
    json!({"verdict": "unknown", "reason": reason})
}

fn known(holds: bool, witness: Option<Value>) -> Value {
    let mut answer = json!({"verdict": if holds { "yes" } else { "no" }});
    if let Some(witness) = witness {
        answer["witness"] = witness;
    }
    answer
}

pub(crate) fn verdict<No>(verdict: Verdict<(), No>, witness: impl FnOnce(No) -> Option<Value>) -> Value {
    match verdict {
        Verdict::Yes(()) => known(true, None),
        Verdict::No(evidence) => known(false, witness(evidence)),
        Verdict::Unknown(reason) => unknown(reason),
    }
}

pub(crate) fn outcome(Outcome { holds, evidence, model, .. }: &Outcome) -> Value {
    let witness = match evidence {
        Evidence::Proof | Evidence::Clash(_) | Evidence::Values(_) | Evidence::Range { .. } => None,
        Evidence::TwoRuns(runs) => Some(two_runs(model, runs)),
        Evidence::Drift(witness) => Some(drift(model, witness)),
        Evidence::Obstruction(found) => Some(obstruction(model, found)),
        Evidence::Example(example) => {
            Some(json!({"word": word(model, &example.word), "values": [example.value.to_string()]}))
        }
        Evidence::Difference(difference) => {
            let values = difference.values.each_ref().map(|values| values.first().map(|value| weight(model, value)));
            Some(json!({"word": word(model, &difference.word), "values": values}))
        }
        Evidence::Strategy(winning) => Some(strategy(model, winning, "controller")),
        Evidence::Spoiler(spoiler) => Some(strategy(model, &spoiler.strategy, "environment")),
    };
    known(*holds, witness)
}

pub(crate) fn bounds(Bounds { inf, sup }: &Bounds) -> Value {
    let end = |bound: &Bound, infinite: &str| json!({"value": bound.value.as_ref().map_or(infinite.into(), ToString::to_string), "attained": bound.attained});
    json!({"inf": end(inf, "-inf"), "sup": end(sup, "inf")})
}

fn weight(model: &Model, weight: &Weight) -> String {
    match weight {
        Weight::Number(number) => number.to_string(),
        _ => notation::weight(model, weight),
    }
}

fn word(model: &Model, word: &Word) -> Value {
    let names = |letters: &[u32]| Value::from_iter(letters.iter().map(|&letter| model.letters().name(letter)));
    word.segments().iter().map(|it| json!({"letters": names(&it.items), "times": it.times.to_string()})).collect()
}

pub(crate) fn two_runs(model: &Model, witness: &TwoRuns) -> Value {
    json!({"word": word(model, &witness.word), "values": witness.values.each_ref().map(|value| weight(model, value))})
}

pub(crate) fn drift(model: &Model, drift: &Drift) -> Value {
    json!({
        "states": drift.states.map(|state| model.states().name(state)),
        "delays": [weight(model, &drift.delays[0]), weight(model, &drift.delays[1])],
        "prefix": word(model, &drift.prefix),
        "loop": word(model, &drift.cycle),
    })
}

pub(crate) fn obstruction(model: &Model, obstruction: &Obstruction) -> Value {
    match obstruction {
        Obstruction::Obstacle(Obstacle::NotFunctional(witness)) => two_runs(model, witness),
        Obstruction::Obstacle(Obstacle::NotTwinned(witness)) => drift(model, witness),
        Obstruction::HeldLetter(held) => {
            json!({"word": word(model, &held.word.clone().into()), "values": [], "held": held.letter})
        }
    }
}

fn strategy(model: &Model, strategy: &Strategy, winner: &str) -> Value {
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
