//! Verdicts at a glance: a code lens over each automaton, and inlay hints beside assertions and states.

use std::sync::Arc;

use wfa_automata::{Budget, Rival};
use wfa_syntax::{Assert, Notation, Span};

use crate::analysis::{Analysis, AssertionCheck, Decision};
use crate::verdicts::{AutomatonCheck, Evidence, NoAnswer};
use crate::wording;

/// One request for delay hints covers at most this many states, and stops once it has spent `MOST_HINT_WORK`.
const MOST_HINTED_STATES: usize = 100;
const MOST_HINT_WORK: u64 = 4_000_000;
const MOST_HINTED_RIVALS: usize = 3;
const LONGEST_EVIDENCE: usize = 40;

/// A code lens: the line over an automaton that sums up its verdicts.
pub struct Lens {
    pub span: Span,
    pub title: String,
    /// Whether checking again with a larger budget may settle more verdicts.
    pub can_retry: bool,
}

/// An inlay hint: a note that the editor shows within the text.
pub struct Hint {
    pub offset: u32,
    pub label: String,
    pub tooltip: String,
}

impl Analysis {
    /// A lens for each automaton in the file.
    pub fn lenses(&self) -> Vec<Lens> {
        let automata = self.document().automata().iter().zip(&self.file.checks);
        let lenses = automata.map(|(automaton, check)| {
            let title = |check: &Arc<AutomatonCheck>| match (
                wording::summary(check, self.style(automaton)),
                self.stale_summary(automaton),
            ) {
                _ if check.task.has_panicked() => "no verdicts: internal error".into(),
                (Some(summary), _) if check.task.is_pending() => format!("{summary} · checking…"),
                (Some(summary), _) => summary,
                (None, Some(stale)) => format!("checking… (stale: {stale})"),
                (None, None) => "checking…".into(),
            };
            let mut title: String = match (check, self.stale_summary(automaton)) {
                (Some(check), _) => title(check),
                (None, Some(stale)) => format!("stale: {stale}"),
                (None, None) => "no verdicts until the errors are mended".into(),
            };
            title.extend(wording::reading::summary(self.document(), automaton).map(|it| format!(" · read as {it}")));
            Lens { span: automaton.header, title, can_retry: check.iter().any(|it| it.can_improve()) }
        });
        lenses.collect()
    }

    /// A hint with the result of each assertion within `span`.
    pub fn assertion_hints(&self, span: Span) -> Vec<Hint> {
        let asked = self.asked().filter(|(assertion, it)| assertion.span.meets(span) && !it.task.has_panicked());
        let hints = asked.map(|(assertion, check)| {
            let (label, tooltip) = match (check.task.result(), &check.stale) {
                (Some(decision), _) => {
                    (self.label(assertion, check, decision), self.explanation(assertion, check, decision))
                }
                (None, Some(stale)) => {
                    let label = format!("checking… (stale: {})", self.result(assertion, check, stale));
                    (label, "The automaton has changed since.".into())
                }
                (None, None) => ("checking…".into(), "Not decided yet.".into()),
            };
            Hint { offset: assertion.span.end, label, tooltip }
        });
        let waiting = self.stale_results().filter(|(assertion, _)| assertion.span.meets(span));
        let stale = waiting.map(|(assertion, result)| Hint {
            offset: assertion.span.end,
            label: format!("stale: {result}"),
            tooltip: "The result from before the automaton had errors.".into(),
        });
        hints.chain(stale).collect()
    }

    /// The text of an assertion's hint: the result, marked `✓`, `✗` or `?` unless it is the value of a `show` line. A
    /// failure is followed by the word or the value that shows it.
    fn label(&self, assertion: &Assert, check: &AssertionCheck, decision: &Decision) -> String {
        let result = self.result(assertion, check, decision);
        let number = |outcome| {
            wording::Numbers::new(assertion, outcome, self.style_of(&check.operands[0]))
                .clause()
                .map(|it| format!(": {it}"))
        };
        let outcome = match decision {
            Ok(_) if assertion.predicate.is_shown() => return result,
            Ok(outcome) if outcome.holds => return format!("✓ {result}{}", number(outcome).unwrap_or_default()),
            Ok(outcome) => outcome,
            Err(NoAnswer::Unknown(_)) => return format!("? {result}"),
            Err(_) => return format!("✗ {result}"),
        };
        let notation = Notation::new(&outcome.model, self.style_of(&check.operands[0]));
        let short = |text: String| wording::elided(&text, LONGEST_EVIDENCE);
        let evidence = match (&outcome.evidence, outcome.drift()) {
            (Evidence::Values(values), _) if values.is_empty() => ": it is undefined".into(),
            (Evidence::Values(values), _) => {
                format!(": it is {}", short(Vec::from_iter(values.iter().map(|it| notation.value(it))).join(" or ")))
            }
            (Evidence::Extrema(_) | Evidence::Game(_), _) => number(outcome).unwrap_or_default(),
            (_, Some(drift)) => {
                let prefix = (!drift.prefix.segments().is_empty()).then(|| notation.word(&drift.prefix) + " ");
                format!(" on {}", short(format!("{}({})^n", prefix.unwrap_or_default(), notation.word(&drift.cycle))))
            }
            _ => self.witness_word(check, outcome).map(|word| format!(" on {word}")).unwrap_or_default(),
        };
        format!("✗ {result}{evidence}")
    }

    /// A hint for each state whose first outgoing transition is written within `span`. The hint gives the delays of the
    /// state's rivals, which are the other states that the same words reach.
    pub fn delay_hints(&self, span: Span, budget: &Budget) -> Vec<Hint> {
        // A family's line leaves many states, whose delays its hover shows.
        let in_view =
            self.checked().filter(|(automaton, _)| automaton.block.meets(span) && automaton.family().is_none());
        let sources = in_view.filter_map(|(automaton, check)| Some((automaton, check.meaning()?))).flat_map(
            |(automaton, meaning)| {
                let model = meaning.model();
                meaning.edges_from_written(automaton.map.edges_in(span)).filter_map(move |id| {
                    let state = model.edge(id).source().filter(|_| model.edge(id).is_transition())?;
                    let mut others = model.edges_from(state).iter().filter(|&&other| model.edge(other).is_transition());
                    others
                        .all(|&other| other >= id)
                        .then(|| (automaton, &meaning.study, state, automaton.map.edge(meaning.written_edge(id))))
                })
            },
        );
        let affordable = sources.take(MOST_HINTED_STATES).take_while(|_| budget.spent() < MOST_HINT_WORK);
        let hints = affordable.filter_map(|(automaton, study, state, edge)| {
            let notation = Notation::new(study.model(), self.style(automaton));
            let rivals = study.delays(state, budget).ok().filter(|delays| !delays.rivals.is_empty())?.rivals;
            let mut shown: Vec<_> =
                rivals.iter().take(MOST_HINTED_RIVALS).map(|rival| delay(notation, rival)).collect();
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

fn delay(notation: Notation<'_>, rival: &Rival) -> String {
    let mut delays: Vec<_> = rival.samples.iter().map(|it| notation.delay(&it.delay)).collect();
    delays.extend(rival.more.then(|| "…".into()));
    let delays = if rival.drift.is_some() { "unbounded".into() } else { delays.join(", ") };
    format!("{}: {delays}", wording::state(notation.model(), rival.state))
}
