//! Hovers, in Markdown.

use wfa_automata::{Budget, Delays, EdgeId, Model, Reason, State, Study, Verdict};
use wfa_syntax::{Automaton, Document, Role, Span, Token, notation};

use crate::analysis::Analysis;
use crate::verdicts::{AutomatonCheck, NoAnswer};
use crate::wording;

/// Flags can make many copies of a state or an arc. A hover shows so many.
const MOST_COPIES: usize = 3;

impl Analysis {
    /// What is known about the thing at `offset`, and its place.
    pub fn hover(&self, offset: u32, budget: &Budget) -> Option<(Span, String)> {
        if let Some((assertion, check)) = self.asked().find(|(assertion, _)| assertion.span.touches(offset)) {
            let text = check.task.result().map_or("Not decided yet.".into(), |decision| {
                let verdict = match &**decision {
                    Ok(outcome) if outcome.holds => "Holds",
                    Ok(_) => "Fails",
                    Err(NoAnswer::Unknown(_)) => "Undecided",
                    Err(_) => "Invalid",
                };
                format!("**{verdict}.** {}", escaped(&wording::explanation(assertion, decision)))
            });
            return Some((assertion.body, text));
        }
        let (document, (automaton, check)) = (self.document(), self.checked_at(offset)?);
        // Another tool's automaton has no name in the text, so its first line speaks for it.
        let is_header = !document.is_wfa() && automaton.header.touches(offset);
        let overview = is_header.then(|| about_automaton(document, automaton, check));
        let token = document.token_at(offset).filter(|token| !is_header || automaton.block.meets(token.span));
        let about_token = token.and_then(|token| self.about_token(token, automaton, check, budget));
        let parts = Vec::from_iter(about_token.into_iter().chain(overview));
        (!parts.is_empty()).then(|| (token.map_or(automaton.header, |token| token.span), parts.join("\n\n---\n\n")))
    }

    fn about_token(
        &self,
        token: Token,
        automaton: &Automaton,
        check: &AutomatonCheck,
        budget: &Budget,
    ) -> Option<String> {
        if token.role == Role::Definition {
            return Some(about_automaton(self.document(), automaton, check));
        }
        let meaning = check.meaning()?;
        let parts: Result<Vec<String>, Reason> = match token.role {
            Role::State => {
                let written = check.machine.written.states().find(&self.document().name(token))?;
                let copies = meaning.copies(written);
                if copies.is_empty() {
                    return Some("No run that passes the flags reaches this state.".into());
                }
                copies.into_iter().take(MOST_COPIES).map(|state| about_state(&meaning.study, state, budget)).collect()
            }
            Role::Letter | Role::Weight => {
                let edges = meaning.edges_from_written(automaton.map.edges_in(token.span));
                let edge = edges.into_iter().find(|&id| meaning.model().edge(id).letter().is_some())?;
                about_transition(&meaning.study, edge, budget).map(|text| vec![text])
            }
            _ => return None,
        };
        Some(parts.map_or_else(|reason| escaped(&wording::describe_reason(reason)), |parts| parts.join("\n\n")))
    }
}

/// Names stay text, whatever they contain.
fn escaped(text: &str) -> String {
    let marked = text.chars().flat_map(|it| "\\`*_[]<>|&~$#!@".contains(it).then_some('\\').into_iter().chain([it]));
    // Markdown makes links of these without any brackets.
    marked.collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
}

/// Editors give a table's columns no padding, so a cell that is wider than its heading brings its own.
fn row(cells: &[String]) -> String {
    let cell = |(index, cell): (usize, &String)| {
        escaped(cell) + if index + 1 < cells.len() && cell.chars().count() > 6 { "&emsp;" } else { "" }
    };
    format!("| {} |\n", cells.iter().enumerate().map(cell).collect::<Vec<_>>().join(" | "))
}

fn about_automaton(document: &Document, automaton: &Automaton, check: &AutomatonCheck) -> String {
    fn answer<No>(verdict: Option<Verdict<(), No>>) -> String {
        match verdict {
            None => "not decided yet".into(),
            Some(Verdict::Yes(())) => "yes".into(),
            Some(Verdict::No(_)) => "no".into(),
            Some(Verdict::Unknown(reason)) => format!("unknown. {}", wording::describe_reason(reason)),
        }
    }
    if check.results.unbounded_cycle.get().is_some() {
        return wording::describe_no_answer(&NoAnswer::NoValues);
    }
    let range = match check.results.bounds.get() {
        None => "not decided yet".into(),
        Some(Err(reason)) => format!("unknown. {}", wording::describe_reason(*reason)),
        Some(Ok(None)) => "no range".into(),
        Some(Ok(Some(bounds))) => wording::range(bounds),
    };
    let rows = [
        ("deterministic", answer(check.deterministic())),
        ("unambiguous", answer(check.unambiguous())),
        ("functional", answer(check.functional())),
        ("twinned", answer(check.twinned())),
        ("determinizable", answer(check.determinizable())),
        ("values of runs", range),
    ];
    let reading = wording::reading::summary(document, automaton).map(|summary| ("read as", summary));
    let rows = rows.into_iter().chain(reading).chain(wording::reading::tapes(automaton));
    let head = row(&[notation::name(&automaton.name).into(), check.machine.written.measure().to_string()]);
    format!("{head}|---|---|\n{}", String::from_iter(rows.map(|(name, answer)| row(&[name.into(), answer]))))
}

/// A table under `title`, or `nothing`; and a warning if the search was cut short.
fn table(title: &str, columns: &str, rows: &str, nothing: &str, delays: &Delays) -> String {
    let body = if rows.is_empty() {
        escaped(nothing)
    } else {
        format!("{}\n\n{columns}\n|:--|:--|:--|\n{rows}", escaped(title))
    };
    if delays.complete { body } else { format!("{body}\n\nThe search was cut short, so there may be more.") }
}

fn plain_word(model: &Model, word: &wfa_automata::Word) -> String {
    if word.segments().is_empty() { "(empty)".into() } else { notation::word(model, word) }
}

fn about_state(study: &Study, state: State, budget: &Budget) -> Result<String, Reason> {
    let (model, delays) = (&**study.model(), study.delays(state, budget)?);
    let name = wording::state(model, state);
    if study.usefulness()[state as usize] != wfa_automata::Usefulness::Useful {
        return Ok(escaped(&format!("No accepting run passes through {name}.")));
    }
    let mut rows = String::new();
    for rival in &delays.rivals {
        let other = wording::state(model, rival.state);
        for sample in &rival.samples {
            rows += &row(&[other.clone(), notation::weight(model, &sample.delay), plain_word(model, &sample.word)]);
        }
        if let Some(drift) = &rival.drift {
            let (prefix, cycle) = (plain_word(model, &drift.prefix), plain_word(model, &drift.cycle));
            rows += &row(&[other, "unbounded".into(), format!("{prefix}, then looping on {cycle}")]);
        } else if rival.more {
            rows += &row(&[other, "and others".into(), String::new()]);
        }
    }
    let title =
        format!("The words that reach {name} also reach these states. A delay is how far the other run is ahead.");
    let nothing = format!("The words that reach {name} reach no other useful state.");
    Ok(table(&title, "| State&emsp;&emsp; | Delay&emsp; | After |", &rows, &nothing, &delays))
}

fn about_transition(study: &Study, id: EdgeId, budget: &Budget) -> Result<String, Reason> {
    let (model, edge) = (&**study.model(), study.model().edge(id));
    let delays = study.delays(edge.source().unwrap_or_default(), budget)?;
    let arrow = |id| {
        let ends = [model.edge(id).source(), model.edge(id).target()];
        ends.into_iter().flatten().map(|state| wording::state(model, state)).collect::<Vec<_>>().join(" → ")
    };
    let alike = |state| model.edges_from(state).iter().copied().filter(|&it| model.edge(it).letter() == edge.letter());
    let mut rows = String::new();
    let mut add = |other, before, runs: &[Vec<EdgeId>; 2]| -> Result<(), Reason> {
        let after = model.delay_between(&[&runs[0][..], &[id]].concat(), &[&runs[1][..], &[other]].concat(), budget)?;
        rows += &row(&[arrow(other), notation::weight(model, before), notation::weight(model, &after)]);
        Ok(())
    };
    let neutral = model.measure().neutral();
    for other in edge.source().into_iter().flat_map(alike).filter(|&other| other != id).take(20) {
        add(other, &neutral, &Default::default())?;
    }
    for (rival, sample) in delays.rivals.iter().flat_map(|rival| rival.samples.iter().map(move |it| (rival, it))) {
        alike(rival.state).take(20).try_for_each(|other| add(other, &sample.delay, &sample.runs))?;
    }
    let title = format!("What {} does to the delay against each rival on this letter.", arrow(id));
    Ok(table(
        &title,
        "| Rival&emsp;&emsp; | Before&emsp; | After |",
        &rows,
        "No other run reads this letter at the same time.",
        &delays,
    ))
}
