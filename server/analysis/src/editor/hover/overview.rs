//! Hovers on an automaton and on an assertion.

use wfa_automata::{Ambiguity, Comparison, Method, Player, Strategy, Unsettled, Verdict};
use wfa_syntax::{Assert, Automaton, Document, Notation, Predicate, Property, Style, notation};

use super::markdown;
use crate::analysis::Decision;
use crate::verdicts::{AutomatonCheck, Evidence, NoAnswer, Outcome};
use crate::wording::{self, strategy};

pub(super) fn about_automaton(
    document: &Document,
    automaton: &Automaton,
    check: &AutomatonCheck,
    style: Style,
) -> String {
    if check.results.unbounded_cycle.get().is_some() {
        return wording::describe_no_answer(&NoAnswer::NoValues, style);
    }
    if let Some(why @ NoAnswer::Unbuilt(_)) = check.results.no_meaning.get() {
        return markdown::prose(&wording::describe_no_answer(why, style));
    }
    let range = match check.results.bounds.get() {
        None => "not decided yet".into(),
        Some(Err(reason)) => format!("unknown. {}", wording::describe_reason(*reason)),
        Some(Ok(None)) => "no range".into(),
        Some(Ok(Some(bounds))) => wording::range(style, bounds),
    };
    let measure = &check.machine.measure;
    let ambiguity = match (check.results.ambiguity.get(), check.meaning()) {
        (Some(Ok(degree)), Some(meaning)) if *degree != Ambiguity::Unambiguous => {
            Some(wording::ambiguity(Notation::new(meaning.model(), style), degree))
        }
        _ => None,
    };
    let ties = check.results.ties.get().map(|ties| match ties {
        Ok(tie) => if tie.is_some() { "yes" } else { "none" }.into(),
        Err(Unsettled { checked: Some(length @ 2..), .. }) => {
            format!("unknown; none on words of up to {length} letters")
        }
        Err(_) => "unknown".into(),
    });
    let method = |property| check.meaning().and_then(|meaning| meaning.method(property));
    let rows = [
        ("deterministic", Some(answer(check.deterministic(), None))),
        ("unambiguous", Some(answer(check.unambiguous(), method(Property::Unambiguous)))),
        ("ambiguity", ambiguity),
        ("functional", Some(answer(check.functional(), method(Property::Functional)))),
        ("ties", ties),
        ("twinned", Some(answer(check.twinned(), method(Property::Twinned)))),
        ("determinizable", Some(answer(check.determinizable(), method(Property::Determinizable)))),
    ];
    let rows = rows.into_iter().filter_map(|(name, answer)| Some((name, answer?)));
    let reading = wording::reading::summary(document, automaton).map(|summary| ("read as", summary));
    let built = check.machine.shown().filter(|_| automaton.model.is_none());
    let counts =
        built.into_iter().flat_map(|it| [("states", it.states().len()), ("transitions", it.transition_count())]);
    let rows = counts.map(|(name, count)| (name, count.to_string())).chain(rows);
    let rows = rows.chain(check.results.range.get().map(|it| ("values of words", wording::value_range(style, it))));
    let rows = rows.chain(measure.is_ordered().then_some(("values of runs", range))).chain(reading);
    let rows = rows.chain(wording::reading::tapes(automaton, style)).map(|(name, answer)| vec![name.into(), answer]);
    markdown::table([vec![notation::name(&automaton.name).into(), measure.to_string()]].into_iter().chain(rows))
}

fn answer<No>(verdict: Option<Verdict<(), No>>, method: Option<Method>) -> String {
    let how = |verb: &str| method.map(|method| format!(", {verb} {method}")).unwrap_or_default();
    match verdict {
        None => "not decided yet".into(),
        Some(Verdict::Yes(())) => format!("yes{}", how("proved")),
        Some(Verdict::No(_)) => format!("no{}", how("refuted")),
        Some(Verdict::Unknown(reason)) => format!("unknown. {}", wording::describe_reason(reason)),
    }
}

pub(super) fn about_assertion(assertion: &Assert, decision: &Decision, style: Style) -> String {
    let explanation = wording::explanation(assertion, decision, style);
    let numbers = decision.as_ref().ok().and_then(|outcome| about_numbers(assertion, outcome, style));
    let verdict = match decision {
        Ok(_) if assertion.predicate.is_shown() => {
            return markdown::prose(&explanation) + &numbers.map(|it| format!("\n\n{it}")).unwrap_or_default();
        }
        Ok(outcome) if outcome.holds => "Holds",
        Ok(_) => "Fails",
        Err(NoAnswer::Unknown(_)) => "Undecided",
        Err(_) => "Invalid",
    };
    let how = decision
        .as_ref()
        .ok()
        .and_then(|it| Some(format!("\n\n{} {}.", if it.holds { "Proved" } else { "Refuted" }, it.method?)));
    let text = match numbers.or_else(|| about_winner(assertion, decision.as_ref().ok()?, style)) {
        Some(table) => {
            format!("**{verdict}.** {}\n\n{table}", markdown::prose(explanation.lines().next().unwrap_or_default()))
        }
        None => format!("**{verdict}.** {}", markdown::prose(&explanation)),
    };
    text + &how.unwrap_or_default()
}

/// The evidence for the line's number, if it has one. Each strategy is a table.
fn about_numbers(assertion: &Assert, outcome: &Outcome, style: Style) -> Option<String> {
    let (numbers, notation) = (wording::Numbers::new(assertion, outcome, style), Notation::new(&outcome.model, style));
    let parts: Vec<String> = match outcome.evidence {
        Evidence::Game(_) => Vec::from_iter(numbers.achievements().into_iter().flat_map(|it| {
            [markdown::prose(&it.claim)].into_iter().chain(strategy_table(
                notation,
                it.strategy,
                it.player,
                numbers.as_good(),
            ))
        })),
        _ => numbers.evidence().iter().map(|line| markdown::prose(line)).collect(),
    };
    (!parts.is_empty()).then(|| parts.join("\n\n"))
}

fn about_winner(assertion: &Assert, outcome: &Outcome, style: Style) -> Option<String> {
    let Predicate::Realizable(comparison, _) = assertion.predicate else { return None };
    let (winning, winner) = match &outcome.evidence {
        Evidence::Strategy(winning) => (winning, Player::Controller),
        Evidence::Spoiler(spoiler) => (&spoiler.strategy, Player::Environment),
        _ => return None,
    };
    strategy_table(Notation::new(&outcome.model, style), winning, winner, comparison)
}

fn strategy_table(
    notation: Notation<'_>,
    winning: &Strategy,
    winner: Player,
    comparison: Comparison,
) -> Option<String> {
    let heading = if winner == Player::Controller { "The controller plays" } else { "The environment plays" };
    let (rules, has_more) = strategy::rules(notation, winning, winner, comparison);
    let columns = 2 + usize::from(rules.iter().any(|rule| rule.exit.is_some()));
    let heading = (!rules.is_empty()).then(|| ["In", heading, "But"].map(String::from))?;
    let rows = [heading]
        .into_iter()
        .chain(rules.into_iter().map(|rule| [rule.place, rule.play, rule.exit.unwrap_or_default()]));
    Some(
        markdown::table(rows.map(|row| row[..columns].to_vec()))
            + if has_more { "\nThe picture has the other moves." } else { "" },
    )
}
