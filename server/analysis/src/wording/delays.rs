//! The delay between two runs, with the arithmetic that gives it.

use wfa_automata::{Budget, Drift, EdgeId, Limit, Measure, Model, Rational, Run, Weight, Word};
use wfa_syntax::Notation;

use super::witness::{elided, numbers, state, total, written};

/// The most characters of a word in a hover.
const LONGEST_WORD: usize = 80;

/// Describes the delay between two runs that have read the same word from the start. For example: "after `pack`: air 5,
/// ground 2, so ground is 3 behind".
pub(crate) fn delay_after(notation: Notation<'_>, runs: &[Vec<EdgeId>; 2], budget: &Budget) -> Result<String, Limit> {
    let (model, [own, other]) = (notation.model(), names(notation.model(), runs));
    let (word, delay) = (model.word_of(&Run::from(runs[0].clone())), model.delay_between(&runs[0], &runs[1], budget)?);
    let [first, second] = [so_far(model, &runs[0], budget)?, so_far(model, &runs[1], budget)?];
    let mut parts = Vec::new();
    if let Some((left, right)) = first.output().zip(second.output()) {
        parts.push(match notation.contrast([left, right]).map(|output| written(&output)) {
            [both, _] if left == right => format!("{own} and {other} have both written {both}"),
            [left, right] => format!("{own} has written {left}, {other} {right}"),
        });
    }
    // "state 3 5" would be hard to read, so a numbered state gets a verb: "state 3 has 5".
    let side = |name: &str, value| {
        format!("{name}{} {}", if name.starts_with("state ") { " has" } else { "" }, numbers(notation, value))
    };
    let sides = format!("{}, {}", side(&own, &first), side(&other, &second));
    let lead = |number: &Rational| lead(notation, number);
    parts.extend(match (model.measure(), &delay) {
        (_, Weight::Word(_)) => None,
        (_, Weight::WordSum(_, number)) => {
            (!number.is_zero()).then(|| format!("in weight {sides}, so {other} is {}", lead(number)))
        }
        (_, Weight::Ratio(reward, cost)) => {
            Some(format!("{sides}, so {other} is {} in reward and {} in cost", lead(reward), lead(cost)))
        }
        (Measure::Mod(modulus), Weight::Number(number)) => {
            Some(format!("{sides}, so {other} is {} modulo {modulus}", lead(number)))
        }
        (Measure::Dsum(discount), Weight::Number(number)) if !number.is_zero() => {
            let gap =
                (second.number().cloned().unwrap_or_default() - first.number().cloned().unwrap_or_default()).abs();
            let (exponent, discount) = (word.length() - Rational::ONE, notation.number(discount));
            Some(format!(
                "{sides}, a gap of {} in units of ({discount})^{exponent}, so {other} is {}",
                notation.number(&gap),
                lead(number)
            ))
        }
        (_, Weight::Number(number)) => Some(format!("{sides}, so {other} is {}", lead(number))),
    });
    Ok(format!("{}: {}", after(notation, &word), parts.join("; ")))
}

/// Describes a delay that grows without bound. For example: "after `a (b)^n c`: unbounded, since for n = 0, 1, 2 the
/// delay of q is 0, 1, 2". `onward` holds the two runs that lead on from the loops of `drift`, here on `c`.
pub(crate) fn unbounded_delay(
    notation: Notation<'_>,
    drift: &Drift,
    onward: &[Vec<EdgeId>; 2],
    budget: &Budget,
) -> Result<String, Limit> {
    let model = notation.model();
    let runs = |rounds| {
        [0, 1]
            .map(|side| [&drift.prefix_runs[side][..], &drift.cycle_runs[side].repeat(rounds), &onward[side]].concat())
    };
    let delays: Result<Vec<_>, _> =
        (0..3).map(runs).map(|[own, other]| model.delay_between(&own, &other, budget)).collect();
    let delays = Vec::from_iter(delays?.iter().map(|delay| notation.delay(delay)));
    let part = |word: &Word| (!word.segments().is_empty()).then(|| elided(&notation.word(word), LONGEST_WORD / 2));
    let rest = model.word_of(&Run::from(onward[0].clone()));
    let parts = [part(&drift.prefix), part(&drift.cycle).map(|cycle| format!("({cycle})^n")), part(&rest)];
    let (word, [_, other]) = (Vec::from_iter(parts.into_iter().flatten()).join(" "), names(model, &runs(0)));
    let gap = if model.measure().has_outputs() { "; " } else { ", " };
    Ok(format!("after `{word}`: unbounded, since for n = 0, 1, 2 the delay of {other} is {}", delays.join(gap)))
}

/// A note on what delays are measured in, for the measures under which that is not obvious.
pub(crate) fn delay_unit(measure: &Measure) -> Option<&'static str> {
    match measure {
        Measure::Avg => Some(
            "These are totals. Both runs are divided by the same length at the end, so a delay is a difference of totals.",
        ),
        Measure::Dsum(_) => Some(
            "These are discounted totals. A delay is their gap, in units of the factor on the last letter's weight.",
        ),
        Measure::Ratio => Some(
            "These are totals of (reward, cost). A delay is the difference in each, since the division comes only at the end.",
        ),
        _ => None,
    }
}

fn after(notation: Notation<'_>, word: &Word) -> String {
    if word.segments().is_empty() {
        "at the start".into()
    } else {
        format!("after `{}`", elided(&notation.word(word), LONGEST_WORD))
    }
}

fn lead(notation: Notation<'_>, number: &Rational) -> String {
    match notation.number(&number.abs()) {
        _ if number.is_zero() => "level".into(),
        size => format!("{size} {}", if number.is_negative() { "behind" } else { "ahead" }),
    }
}

/// Names for two runs: the states that they end in, or "one run" and "the other" if that would not tell them apart.
fn names(model: &Model, runs: &[Vec<EdgeId>; 2]) -> [String; 2] {
    let states = runs.each_ref().map(|run| run.last().and_then(|&id| model.edge(id).target()));
    match states {
        [Some(own), Some(other)] if own != other => [own, other].map(|it| match state(model, it) {
            name if name.starts_with(|it: char| it.is_ascii_digit()) => format!("state {name}"),
            name => name,
        }),
        _ => ["one run".into(), "the other".into()],
    }
}

/// The weight that `run` has gathered, in the terms in which delays are taken. Under `avg` and `ratio` that is the
/// totals, before any division.
fn so_far(model: &Model, run: &[EdgeId], budget: &Budget) -> Result<Weight, Limit> {
    Ok(match model.measure() {
        Measure::Avg => Weight::Number(total(model, run)),
        // The delay of a run against the empty run is the run's own total reward and cost.
        Measure::Ratio => model.delay_between(&[], run, budget)?,
        measure => model.value_after(run, budget)?.unwrap_or_else(|| measure.neutral()),
    })
}
