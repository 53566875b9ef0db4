//! Verdicts at a glance: a line over each automaton, and notes beside assertions and states.

use std::sync::Arc;

use wfa_automata::{Budget, Rival, Study, Verdict};
use wfa_syntax::{Span, notation};

use crate::verdicts::Subject;
use crate::verdicts::assertion::Outcome;
use crate::{Analysis, wording};

/// Delays are worked out for so many states of a view, with so much work in all.
const MOST_HINTED_STATES: usize = 100;
const MOST_HINT_WORK: u64 = 4_000_000;
const MOST_HINTED_RIVALS: usize = 3;

/// The line over an automaton.
pub struct Lens {
    pub span: Span,
    pub title: String,
    /// Whether a larger budget may tell more.
    pub can_retry: bool,
}

/// A note that is shown within the text.
pub struct Hint {
    pub offset: u32,
    pub label: String,
    pub tooltip: String,
}

impl Subject {
    /// `functional · not determinizable · values in [1, ∞)`, as far as it is known; `None` if nothing is.
    pub(crate) fn summary(&self) -> Option<String> {
        fn answer<No>(verdict: &Verdict<(), No>, property: &str) -> String {
            match verdict {
                Verdict::Yes(()) => property.into(),
                Verdict::No(_) => format!("not {property}"),
                Verdict::Unknown(_) => format!("unknown if {property}"),
            }
        }
        let (model, verdicts) = (self.study.model(), &self.verdicts);
        if verdicts.unbounded_cycle.get().is_some() {
            return Some("no values: an ε-cycle improves them for ever".into());
        }
        let functional = verdicts.functional.get()?;
        let mut parts = vec![answer(functional, "functional")];
        parts.extend(match model.is_deterministic() {
            true => Some("deterministic".into()),
            false => verdicts.determinizable.get().map(|verdict| answer(verdict, "determinizable")),
        });
        let what = if functional.holds() == Some(true) { "values" } else { "runs" };
        parts.extend(match verdicts.bounds.get() {
            Some(Ok(Some(bounds))) => Some(format!("{what} in {}", wording::range(bounds))),
            Some(Ok(None)) if model.measure().is_ordered() => Some("accepts nothing".into()),
            Some(Err(_)) => Some("range unknown".into()),
            _ => None,
        });
        Some(parts.join(" · "))
    }
}

impl Analysis {
    /// One for each automaton.
    pub fn lenses(&self) -> Vec<Lens> {
        let automata = self.document().automata().iter().zip(&self.unit.subjects);
        let lenses = automata.map(|(automaton, subject)| {
            let title = |subject: &Arc<Subject>| {
                let (is_pending, stale) = (subject.task.is_pending(), self.stale.get(&automaton.name));
                match (subject.summary(), stale.and_then(|stale| stale.summary.as_ref())) {
                    _ if subject.task.has_panicked() => "no verdicts: internal error".into(),
                    (Some(summary), _) if is_pending => format!("{summary} · checking…"),
                    (Some(summary), _) => summary,
                    (None, Some(stale)) => format!("checking… (stale: {stale})"),
                    (None, None) => "checking…".into(),
                }
            };
            let title = subject.as_ref().map_or("no verdicts until the errors are mended".into(), title);
            Lens { span: automaton.header, title, can_retry: subject.iter().any(|it| it.verdicts.can_improve()) }
        });
        lenses.collect()
    }

    /// The result of each assertion within `span`.
    pub fn assertion_hints(&self, span: Span) -> Vec<Hint> {
        let verdict = |it: &Outcome| it.holds.map_or("? undecided", |holds| if holds { "✓ holds" } else { "✗ fails" });
        let asked = self.asked().filter(|(assertion, it)| assertion.span.meets(span) && !it.task.has_panicked());
        let hints = asked.map(|(assertion, question)| {
            let (label, tooltip) = match (question.task.result(), &question.stale) {
                (Some(outcome), _) => (verdict(outcome).into(), outcome.explanation.clone()),
                (None, Some(stale)) => {
                    let word = verdict(stale).split_once(' ').unwrap_or_default().1;
                    (format!("checking… (stale: {word})"), "The automaton has changed since.".into())
                }
                (None, None) => ("checking…".into(), "Not decided yet.".into()),
            };
            Hint { offset: assertion.span.end, label, tooltip }
        });
        hints.collect()
    }

    /// For each state that is first left within `span`: how far its rivals are ahead.
    pub fn delay_hints(&self, span: Span, budget: &Budget) -> Vec<Hint> {
        let sources =
            self.subjects().filter(|(automaton, _)| automaton.block.meets(span)).flat_map(|(automaton, subject)| {
                let model = subject.study.model();
                automaton.map.edges_in(span).filter_map(move |id| {
                    let state = model.edge(id).source().filter(|_| model.edge(id).is_transition())?;
                    let mut others = model.edges_from(state).iter().filter(|&&other| model.edge(other).is_transition());
                    others.all(|&other| other >= id).then(|| (&*subject.study, state, automaton.map.edge(id)))
                })
            });
        let affordable = sources.take(MOST_HINTED_STATES).take_while(|_| budget.spent() < MOST_HINT_WORK);
        let hints = affordable.filter_map(|(study, state, edge)| {
            let rivals = study.delays(state, budget).ok().filter(|delays| !delays.rivals.is_empty())?.rivals;
            let mut shown: Vec<_> = rivals.iter().take(MOST_HINTED_RIVALS).map(|rival| delay(study, rival)).collect();
            shown.extend((rivals.len() > shown.len()).then(|| "…".into()));
            let line = wfa_syntax::line_at(self.document().text(), edge.start);
            let last = self.document().tokens(line).filter(|token| token.role != wfa_syntax::Role::Comment).last()?;
            let name = wording::state(study.model(), state);
            let tooltip =
                format!("How far the runs in other states are ahead of a run in {name}, after the same word.");
            Some(Hint { offset: last.span.end, label: format!("delay of {}", shown.join("; ")), tooltip })
        });
        hints.collect()
    }
}

fn delay(study: &Study, rival: &Rival) -> String {
    let mut delays: Vec<_> = rival.samples.iter().map(|it| notation::weight(study.model(), &it.delay)).collect();
    delays.extend(rival.more.then(|| "…".into()));
    let delays = if rival.drift.is_some() { "unbounded".into() } else { delays.join(", ") };
    format!("{}: {delays}", wording::state(study.model(), rival.state))
}
