//! The delay between two runs, with the arithmetic that gives it.

use wfa_automata::{Budget, Drift, EdgeId, Limit, Measure, Model, Rational, Run, Weight, Word};
use wfa_syntax::Notation;

use super::witness::{elided, numbers, state, total, written};

/// A hover has room for a word of so many characters.
const LONGEST_WORD: usize = 80;

/// `after `pack`: air 5, ground 2, so ground is 3 behind`, for two runs from the start that have read one word.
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
    // A number right after a state's number would run into it.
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

/// `after `a (b)^n c`: the delay of q goes 0, 1, 2, … as n grows`. `onward` leads on from the loops of `drift`.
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

/// What a delay is measured in, where that is not plain.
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

/// The states that the runs are in, unless that is one state.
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

/// What a run has gathered, in the terms that delays are differences of.
fn so_far(model: &Model, run: &[EdgeId], budget: &Budget) -> Result<Weight, Limit> {
    Ok(match model.measure() {
        Measure::Avg => Weight::Number(total(model, run)),
        // The delay of a run against no run at all is its own totals.
        Measure::Ratio => model.delay_between(&[], run, budget)?,
        measure => model.value_after(run, budget)?.unwrap_or_else(|| measure.neutral()),
    })
}
