//! An automaton's verdicts in one line.

use wfa_automata::Verdict;
use wfa_syntax::Style;

use super::witness::{range, value_range};
use crate::verdicts::AutomatonCheck;

/// The verdicts that are known so far, such as `functional · not determinizable · values in [1, ∞)`. Returns `None` if
/// none is known yet.
pub(crate) fn summary(check: &AutomatonCheck, style: Style) -> Option<String> {
    if check.results.unbounded_cycle.get().is_some() {
        return Some("no values: an ε-cycle improves them for ever".into());
    }
    if check.results.no_meaning.get().is_some() && check.machine.written().is_none() {
        return Some(if check.can_improve() { "not built: undecided" } else { "cannot be built" }.into());
    }
    let functional = check.functional()?.holds();
    let mut parts = vec![answer(functional, "functional")];
    parts.extend(match check.deterministic() {
        Some(Verdict::Yes(())) => Some("deterministic".into()),
        _ => check.determinizable().map(|verdict| answer(verdict.holds(), "determinizable")),
    });
    let what = if functional == Some(true) && !check.machine.adds_runs() { "values" } else { "runs" };
    let of_words = check.results.range.get().map(|it| format!("values in {}", value_range(style, it)));
    parts.extend(match check.results.bounds.get() {
        _ if !check.machine.measure.is_ordered() => None,
        _ if of_words.is_some() => of_words,
        Some(Ok(Some(bounds))) => Some(format!("{what} in {}", range(style, bounds))),
        Some(Ok(None)) => Some("accepts nothing".into()),
        Some(Err(_)) => Some("range unknown".into()),
        None => None,
    });
    Some(parts.join(" · "))
}

fn answer(holds: Option<bool>, property: &str) -> String {
    match holds {
        Some(true) => property.into(),
        Some(false) => format!("not {property}"),
        None => format!("unknown if {property}"),
    }
}
