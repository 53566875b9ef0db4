//! Verdicts and witnesses as JSON.

use serde_json::{Value, json};
use wfa_automata::{
    Ambiguity, Bound, Bounds, Bracket, Divergence, Drift, Extreme, Extremum, Method, Model, Move, Next, Obstacle,
    Player, Position, Reason, Strategy, TwoRuns, Unsettled, Verdict, Weight, Word,
};
use wfa_syntax::notation;

use super::growth::degree;
use crate::verdicts::{Evidence, Obstruction, Outcome};

pub(crate) fn unknown(reason: Reason) -> Value {
    let reason = match reason {
        Reason::Budget(_) => "budget",
        Reason::Open(_) => "open",
        Reason::Undecidable(_) | Reason::Invalid(_) => "undecidable",
    };
    json!({"verdict": "unknown", "reason": reason})
}

pub(crate) fn unsettled(Unsettled { reason, checked, .. }: Unsettled) -> Value {
    let mut answer = unknown(reason);
    if let Some(length) = checked {
        answer["checked"] = length.into();
    }
    answer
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

/// Adds the `method` to an `answer` that is a yes or a no.
pub(crate) fn with_method(mut answer: Value, method: Option<Method>) -> Value {
    if let Some(method) = method.filter(|_| answer["verdict"] != "unknown") {
        answer["by"] = method.name().into();
    }
    answer
}

pub(crate) fn outcome(Outcome { holds, evidence, model, method, .. }: &Outcome) -> Value {
    let witness = match evidence {
        Evidence::Proof | Evidence::Clash(_) | Evidence::Values(_) => None,
        Evidence::Extrema(_) | Evidence::Game(_) => None,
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
        Evidence::Unaccepted(found) => {
            let expected = found.stop.expected.iter().map(|&letter| found.right.model().letters().name(letter));
            let input = found.writer.as_ref().map(|(_, letters)| match letters.is_empty() {
                true => json!([]),
                false => json!([{"letters": letters, "times": "1"}]),
            });
            let (read, expected) = (found.stop.read, Value::from_iter(expected));
            Some(json!({"word": word(model, &found.word), "input": input, "read": read, "expected": expected}))
        }
        Evidence::Strategy(winning) => Some(strategy(model, winning, "controller")),
        Evidence::Spoiler(spoiler) => Some(strategy(model, &spoiler.strategy, "environment")),
    };
    let mut answer = with_method(known(*holds, witness), *method);
    add_number(&mut answer, evidence, model);
    answer
}

/// Adds the number in `evidence` to `entry`, if there is one, with its bounds and its witness. A range has two, under
/// `min` and `max`.
pub(crate) fn add_number(entry: &mut Value, evidence: &Evidence, model: &Model) {
    let add_bracket = |entry: &mut Value, value: &Bracket| {
        entry["number"] = json!(value.exact().map(ToString::to_string));
        entry["between"] = json!(value.ends().map(ToString::to_string));
        entry["attained"] = json!(value.exact().map(|_| value.attained));
    };
    match evidence {
        Evidence::Extrema(ends) if ends.is_empty() => entry["number"] = Value::Null,
        Evidence::Extrema(ends) => {
            for (end, key) in ends.iter().zip(["min", "max"]) {
                let entry = if ends.len() == 1 { &mut *entry } else { &mut entry[key] };
                add_bracket(entry, &end.value);
                entry["evidence"] = extreme(model, end);
            }
        }
        Evidence::Game(game) => {
            add_bracket(entry, &game.value);
            entry["evidence"] = json!({
                "controller": game.controller.as_ref().map(|it| strategy(model, &it.strategy, "controller")),
                "secures": game.controller.as_ref().map(|it| it.bound.to_string()),
                "environment": game.environment.as_ref().map(|it| strategy(model, &it.strategy, "environment")),
            });
        }
        _ => {}
    }
}

fn extreme(model: &Model, Extremum { witness, terms, offset, .. }: &Extremum) -> Value {
    let mut evidence = match witness {
        Some(Extreme::Word(example)) => json!({"word": word(model, &example.word)}),
        Some(Extreme::Lasso(it)) => {
            json!({"prefix": word(model, &it.prefix), "loop": word(model, &it.cycle), "suffix": word(model, &it.suffix)})
        }
        _ => json!({}),
    };
    if let Some(terms) = terms {
        evidence["terms"] = json!(terms.each_ref().map(ToString::to_string));
    }
    if let Some(offset) = offset {
        evidence["offset"] = offset.to_string().into();
    }
    evidence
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
    let mut witness = json!({
        "states": drift.states.map(|state| model.states().name(state)),
        "delays": [weight(model, &drift.delays[0]), weight(model, &drift.delays[1])],
        "prefix": word(model, &drift.prefix),
        "loop": word(model, &drift.cycle),
    });
    if let Some(Divergence { prefix, cycle, endings, .. }) = drift.divergence.as_deref() {
        let endings = endings.each_ref().map(|it| {
            let [before, repeated, after] = [&it.before, &it.repeated, &it.after].map(|part| word(model, part));
            json!({"before": before, "repeated": repeated, "after": after, "level": it.level.to_string()})
        });
        witness["divergence"] = json!({"prefix": word(model, prefix), "loop": word(model, cycle), "endings": endings});
    }
    if let Some(it) = &drift.refinement {
        let endings = it.endings.each_ref().map(|ending| word(model, ending));
        witness["refinement"] =
            json!({"word": word(model, &it.word), "endings": endings, "difference": it.difference.to_string()});
    }
    witness
}

pub(crate) fn ambiguity(model: &Model, ambiguity: &Ambiguity) -> Value {
    let mut answer = json!({"degree": degree(ambiguity)});
    answer["witness"] = match ambiguity {
        Ambiguity::Finite(runs) => two_runs(model, runs),
        Ambiguity::Polynomial(it) | Ambiguity::Exponential(it) => json!({
            "states": it.states.map(|state| model.states().name(state)),
            "prefix": word(model, &it.prefix),
            "loop": word(model, &it.cycle),
            "suffix": word(model, &it.suffix),
        }),
        Ambiguity::Infinite(cycle) => {
            let states = cycle.iter().filter_map(|&id| model.edge(id).source());
            json!({"states": Value::from_iter(states.map(|state| model.states().name(state)))})
        }
        _ => return answer,
    };
    answer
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
