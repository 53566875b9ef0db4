//! Turns a finding about an automaton into diagnostics on the automaton's lines.

use wfa_automata::{Drift, EdgeId, Rational, TwoRuns, Usefulness};
use wfa_syntax::{Automaton, Code, Notation, Problem, Severity, Span, Style, notation};

use super::family::with_values;
use super::paths::{self, MOST_PLACES, Path};
use super::reasons::describe_reason;
use super::witness::{clash, drift, round_weights, stand_in_note, two_runs};
use super::{growth, ties};
use crate::verdicts::{Finding, Meaning, Mismatch};

const UNSEEN: &str = "\n`fstdeterminize` takes ε for a label, and so meets this only after `fstrmepsilon`.";

/// What is needed to word and place an automaton's findings: its text, and its `meaning` once that is known. The edges
/// in a finding are those of `meaning`.
pub(crate) struct Blame<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) meaning: Option<&'a Meaning>,
    pub(crate) style: Style,
    /// Whether the automaton is in a `.wfa` file, and not in another tool's format.
    pub(crate) is_wfa: bool,
}

impl Blame<'_> {
    pub(crate) fn problems(&self, finding: &Finding<'_>) -> Vec<Problem> {
        let (automaton, name) = (self.automaton, notation::name(&self.automaton.name));
        let about = |severity, code: Code, message: String| Problem::new(severity, code, automaton.name_span, message);
        match *finding {
            Finding::UnboundedCycle(cycle) => {
                let message = "This ε-cycle improves the value with every round, so words through it have no value.";
                self.on_each(cycle, &about(Severity::Error, Code::UnboundedEpsilonCycle, message.into()))
            }
            Finding::NonFunctional { runs, needs_epsilon_removal, ranking, has_no_ties } => {
                let mut message = self.parting(two_runs(self.notation(), runs));
                message.extend(ranking.map(|weights| ties::ranking(self.notation(), runs, weights, has_no_ties)));
                message += if needs_epsilon_removal { UNSEEN } else { "" };
                let is_accepted = automaton.declarations.combine && self.meaning().model().measure().is_ordered();
                let severity = if is_accepted { Severity::Information } else { Severity::Warning };
                self.where_runs_part(runs, about(severity, Code::NonFunctional, message))
            }
            Finding::TiedOutputs(tie) => {
                let message = self.parting(ties::tie(self.notation(), tie));
                self.where_runs_part(tie, about(Severity::Warning, Code::TiedOutputs, message))
            }
            Finding::NotTwinned { drift, is_determinizable, proof, needs_epsilon_removal, ref rounding } => {
                self.not_twinned(drift, (is_determinizable, proof), needs_epsilon_removal, rounding.as_ref())
            }
            Finding::EpsilonCycle { ref edges, stalls_fstdeterminize } => {
                let message = match stalls_fstdeterminize {
                    true => {
                        "These ε-cycles read nothing, and do no harm here. But `fstdeterminize` takes ε for a label, so \
                         to it they are loops that drift apart, and it never ends. Run `fstrmepsilon` first."
                    }
                    false if self.is_wfa => "This ε-cycle reads nothing, so a word through it has endlessly many runs.",
                    false => {
                        "This ε-cycle reads nothing, so a word through it has endlessly many runs.\nKaldi's tools and \
                         `lt-comp` can stop on it; `fstrmepsilon` removes one that writes nothing."
                    }
                };
                self.on_each(edges, &about(Severity::Information, Code::EpsilonCycle, message.into()))
            }
            Finding::Nondeterministic(edges) => {
                let message = format!("{} A deterministic form exists.", clash(self.notation(), edges));
                self.on_each(edges, &about(Severity::Hint, Code::Nondeterministic, message))
            }
            Finding::UselessState(..) if automaton.definition().is_some() => Vec::new(),
            Finding::UselessState(written, usefulness) => {
                let why = if usefulness == Usefulness::Unreachable { "is unreachable" } else { "cannot accept" };
                let name =
                    automaton.written_states().map(|names| notation::shown(names.name(written))).unwrap_or_default();
                vec![Problem::new(
                    Severity::Hint,
                    Code::UselessState,
                    automaton.map.state(written),
                    format!("State {name} {why}."),
                )]
            }
            Finding::UnusedRule(rule) => {
                let head = automaton.family().and_then(|family| Some((family.heads(), family.source_of(rule)?)));
                let why = match head {
                    Some((names, head)) if self.meaning().copies(head).is_empty() => {
                        format!("no run reaches {}", notation::name(names.name(head)))
                    }
                    Some(_) => "no state that a run reaches meets its conditions".into(),
                    None => "its conditions never hold".into(),
                };
                vec![Problem::warning(
                    Code::UnusedLine,
                    automaton.map.edge(rule),
                    format!("This line never applies: {why}."),
                )]
            }
            // The operator that lost all words already has a diagnostic, which gives an example.
            Finding::AcceptsNothing
                if self.meaning().mismatches.iter().any(|it| matches!(it, Mismatch::Empty { .. })) =>
            {
                Vec::new()
            }
            Finding::AcceptsNothing => {
                // A block accepts nothing for a while as it is being typed, so that deserves no warning.
                let severity = if self.is_wfa && automaton.definition().is_none() {
                    Severity::Information
                } else {
                    Severity::Warning
                };
                vec![about(severity, Code::AcceptsNothing, format!("{name} accepts no word: {}.", self.why_nothing()))]
            }
            Finding::Undecided { property, limit, is_due_to_flags } => {
                let cause = if is_due_to_flags { ", because its flags combine in too many ways" } else { "" };
                let message = format!(
                    "Whether {name} is {} is undecided{cause}. {}",
                    property.keyword(),
                    describe_reason(limit.into())
                );
                vec![about(Severity::Warning, Code::Undecided, message)]
            }
        }
    }

    fn meaning(&self) -> &Meaning {
        self.meaning.expect("a finding with edges comes from a meaning")
    }

    fn notation(&self) -> Notation<'_> {
        Notation::new(self.meaning().model(), self.style)
    }

    fn why_nothing(&self) -> &'static str {
        if self.automaton.definition().is_some() {
            return "a part accepts none";
        }
        let edges = self.automaton.model.as_ref().unwrap_or(self.meaning().model()).edges();
        match () {
            () if edges.is_empty() && !self.is_wfa => {
                "it is empty. If it comes through a pipe, an earlier stage may have failed"
            }
            () if edges.iter().all(|edge| edge.source().is_some()) => "it has no initial state",
            () if edges.iter().all(|edge| edge.target().is_some()) => {
                if self.automaton.family().is_some() {
                    "no run reaches a final state"
                } else {
                    "it has no final state"
                }
            }
            () if self.automaton.dialect().is_some_and(|it| it.has_flags()) => {
                "no path that passes its flags reaches a final state"
            }
            () => "no path leads from the start to a final state",
        }
    }

    /// Completes a message about two runs, for the places where they part. It adds "The runs part here." unless the
    /// automaton is derived, and a note on any letters that stand in for wildcards.
    fn parting(&self, mut message: String) -> String {
        if self.automaton.definition().is_none() {
            message.insert_str(message.find('\n').unwrap_or(message.len()), " The runs part here.");
        }
        let note = stand_in_note(&message, self.meaning().stand_ins());
        message + &note
    }

    fn where_runs_part(&self, runs: &TwoRuns, template: Problem) -> Vec<Problem> {
        let model = self.meaning().model();
        // Another tool's file has no line for an initial edge, so the diagnostic goes on the run's next edge.
        let is_unwritten = |id| !self.is_wfa && model.edge(id).source().is_none();
        let parting =
            [0, 1].map(|side| Some(runs.parting()[side]).filter(|&id| !is_unwritten(id)).unwrap_or(runs.runs[side][1]));
        self.on_runs(template, parting, &paths::of_two_runs(self.notation(), runs))
    }

    fn not_twinned(
        &self,
        witness: &Drift,
        (is_determinizable, proof): (Option<Option<bool>>, Option<&Drift>),
        needs_epsilon_removal: bool,
        rounding: Option<&Rational>,
    ) -> Vec<Problem> {
        let mut message = drift(self.notation(), witness);
        let stand_ins = stand_in_note(&message, self.meaning().stand_ins());
        // A message that quotes two outputs is long already, so the consequence goes on a new line.
        message.push(if witness.delays[0].output() == witness.delays[1].output() { ' ' } else { '\n' });
        message += match is_determinizable {
            Some(Some(true)) => "A deterministic form exists all the same.",
            Some(Some(false)) => "No deterministic form exists.",
            Some(None) => "Whether a deterministic form exists is unknown.",
            None => "Whether a deterministic form exists is being checked.",
        };
        message.extend(round_weights(self.notation(), witness).map(|weights| format!("\n{weights}")));
        message.extend(proof.and_then(|it| growth::proof(self.notation(), it)).map(|proof| format!("\n{proof}")));
        if let Some(step) = rounding {
            message += &format!(
                "\nThe loops differ by only {}, which is probably the rounding of 32-bit floats. OpenFst compares weights \
                 within 1/1024, and may not notice.",
                self.style.number(step)
            );
        }
        message.extend([stand_ins.as_str(), if needs_epsilon_removal { UNSEEN } else { "" }]);
        let template = Problem::new(Severity::Information, Code::NotTwinned, Span::default(), message);
        self.on_runs(
            template,
            witness.cycle_runs.each_ref().map(|run| run[0]),
            &paths::of_drift(self.notation(), witness),
        )
    }

    fn place(&self, id: EdgeId) -> Span {
        match self.automaton.definition() {
            Some(_) => self.automaton.name_span,
            None => self.automaton.map.edge(self.meaning().written_edge(id)),
        }
    }

    /// Copies `template` to the place of each of `edges`, up to `MOST_PLACES` of them.
    fn on_each(&self, edges: &[EdgeId], template: &Problem) -> Vec<Problem> {
        let mut places = Vec::from_iter(edges.iter().take(MOST_PLACES).map(|&id| (self.place(id), id)));
        places.sort_by_key(|&(span, _)| span);
        let problem = |alike: &[(Span, EdgeId)]| {
            let mut values = Vec::from_iter(alike.iter().take(2).filter_map(|&(_, id)| self.meaning().bindings(id)));
            values.dedup();
            let note = if values.is_empty() {
                String::new()
            } else {
                format!("\nIt is this line, with {}.", values.join(", and with "))
            };
            Problem { span: alike[0].0, message: template.message.clone() + &note, ..template.clone() }
        };
        places.chunk_by(|left, right| left.0 == right.0).map(problem).collect()
    }

    /// Copies `template` to `edges`, one edge of each run, with the steps of both `runs` as related places. A derived
    /// automaton gets no related places here, because its steps lie in its parts: see `Analysis::blamed`.
    fn on_runs(&self, mut template: Problem, edges: [EdgeId; 2], runs: &[Path; 2]) -> Vec<Problem> {
        let model = self.meaning().model();
        // An initial or final edge that both runs share does not tell them apart, and would crowd the hover.
        let is_worth_listing =
            |id: &&EdgeId| model.edge(**id).is_transition() || runs.iter().any(|(_, run)| !run.contains(id));
        for (label, run) in runs.iter().filter(|_| self.automaton.definition().is_none()) {
            let steps = (1..).zip(run.iter().filter(is_worth_listing).take(MOST_PLACES));
            template.related.extend(steps.map(|(step, &id)| {
                (
                    self.place(id),
                    format!("step {step} of {label}{}", with_values(self.meaning().bindings(id).as_deref())),
                )
            }));
        }
        self.on_each(&edges, &template)
    }
}
