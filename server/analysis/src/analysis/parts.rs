//! Links a diagnostic about a derived automaton to the lines of the parts that the automaton was built from.

use wfa_syntax::{ArcPlace, Assert, Automaton, Code, Notation, Predicate, Problem, Style, TermKind, notation};

use super::{Analysis, AssertionCheck};
use crate::source::{Place, SourceFile, Step, Traced};
use crate::verdicts::{AutomatonCheck, Finding, Meaning, NoAnswer, Unbuilt};
use crate::wording::{self, paths};

/// The most places that are reported for one path, over all parts.
const MOST_PLACES: usize = 100;

/// A place that a witness passes through, in one of the parts of a derived automaton.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blamed {
    pub place: Place,
    /// The state and arc that `place` corresponds to, if the part is in a binary file.
    pub arc: Option<ArcPlace>,
    /// The name of the part that contains `place`.
    pub part: String,
    /// A description of the witness's path, such as "the run worth 3".
    pub path: String,
    /// The position of `place` among the places of `path` in `part`, counting from 1.
    pub step: usize,
    /// Whether the witness's other path also passes through `place`.
    pub is_shared: bool,
    /// If `place` is a family's line, the values with which it applies, as in `c = [2, 1] and p = 3`.
    pub bindings: Option<String>,
}

impl Blamed {
    /// Returns the message for this place when it is listed as a related place of a diagnostic.
    pub fn message(&self) -> String {
        let arc = self.arc.map(|arc| format!(" (at {arc})")).unwrap_or_default();
        format!(
            "step {} of {}, in {}{arc}{}",
            self.step,
            self.path,
            self.part,
            wording::family::with_values(self.bindings.as_deref())
        )
    }
}

/// The names of the parts that a path goes through, each once.
pub(super) fn names(traced: &Traced) -> Vec<String> {
    let mut names = Vec::new();
    for stretch in &traced.stretches {
        if !names.contains(&stretch.part) {
            names.push(stretch.part.clone());
        }
    }
    names
}

impl Analysis {
    /// Returns the places in the parts that the witness of `problem` passes through, if `problem` is about a derived
    /// automaton. The places can be in any file. Those in this file are also in `problem.related`.
    pub fn blamed(&self, problem: &Problem) -> Vec<Blamed> {
        let is_it = |(other, _): &(Problem, _)| (other.code, &other.message) == (problem.code, &problem.message);
        let on_definition = self.file.definition_named_at(problem.span).and_then(|(automaton, check)| {
            self.findings_and_parts(automaton, check, Some(problem.code)).into_iter().find(is_it)
        });
        let on_assertion = || {
            let all = self.document().asserts();
            let index = all.binary_search_by_key(&problem.span, |assertion| assertion.body).ok()?;
            let check = self.assertions[index].as_ref().ok()?;
            is_built(check.operands[0].automaton()).then_some(())?;
            self.objection_and_parts(&all[index], check).filter(is_it)
        };
        on_definition.or_else(on_assertion).map(|(_, parts)| parts).unwrap_or_default()
    }

    pub(super) fn blame_finding(
        &self,
        (automaton, meaning, style): (&Automaton, Option<&Meaning>, Style),
        finding: &Finding<'_>,
        problem: Problem,
    ) -> (Problem, Vec<Blamed>) {
        match meaning.zip(self.file.index_of_definition(automaton)) {
            Some((meaning, index)) => {
                let paths = paths::of_finding(Notation::new(meaning.model(), style), finding);
                self.blame((&self.file, index), meaning, &paths, problem)
            }
            None if self.document().is_archive() => {
                let message = format!("{}: {}", notation::name(&automaton.name), problem.message);
                let names_itself = problem.span == automaton.name_span;
                (if names_itself { problem } else { Problem { message, ..problem } }, Vec::new())
            }
            None => (problem, Vec::new()),
        }
    }

    /// Returns the diagnostic for a finished assertion, unless the assertion holds. If the subject is a definition, the
    /// places that the witness passes through in its parts come with the diagnostic.
    pub(super) fn objection_and_parts(
        &self,
        assertion: &Assert,
        check: &AssertionCheck,
    ) -> Option<(Problem, Vec<Blamed>)> {
        let (mut problem, subject) = (self.objection(assertion, check, check.task.result()?)?, &check.operands[0]);
        if let Some(meaning) = subject.machine()?.known().filter(|_| assertion.predicate == Predicate::HasNoTies) {
            problem.message += &self.further_ties(subject, meaning, self.style_of(subject));
        }
        let meaning = subject.machine()?.known().filter(|_| is_built(subject.automaton()));
        let Some((meaning, outcome)) = meaning.zip(check.outcome()) else { return Some((problem, Vec::new())) };
        let paths = paths::of_outcome(Notation::new(meaning.model(), self.style_of(subject)), outcome);
        Some(self.blame((&subject.file, subject.index), meaning, &paths, problem))
    }

    fn blame(
        &self,
        (file, index): (&SourceFile, usize),
        meaning: &Meaning,
        paths: &[paths::Path],
        mut problem: Problem,
    ) -> (Problem, Vec<Blamed>) {
        let traced = Vec::from_iter(paths.iter().map(|(_, edges)| self.traces.of((file, index), meaning, edges)));
        let mut parts = Vec::new();
        for (side, (path, _)) in paths.iter().enumerate() {
            let others =
                traced.iter().enumerate().filter(|&(other, _)| other != side).flat_map(|(_, it)| &it.stretches);
            let is_shared = |place: &Place| {
                others
                    .clone()
                    .flat_map(|it| &it.steps)
                    .any(|it| it.place.span == place.span && it.place.path == place.path)
            };
            let steps = traced[side].stretches.iter().flat_map(|it| (1..).zip(&it.steps).map(|step| (&it.part, step)));
            parts.extend(steps.take(MOST_PLACES).map(|(part, (step, Step { place, arc, bindings }))| Blamed {
                bindings: bindings.clone(),
                place: place.clone(),
                arc: *arc,
                part: part.clone(),
                path: path.clone(),
                step,
                is_shared: is_shared(place),
            }));
        }
        if problem.code != Code::Nondeterministic {
            let mut between = paths::between(&Vec::from_iter(traced.iter().map(|it| &it.between[..])));
            if let ([first, second], false) = (&traced[..], problem.code == Code::NotTwinned) {
                let origins = wording::origins(&[names(first), names(second)], &file.automaton(index).name);
                between.extend(origins.map(|origins| format!("\n{origins}")));
            }
            problem.message.insert_str(problem.message.find('\n').unwrap_or(problem.message.len()), &between);
        }
        let own = parts.iter().filter(|it| it.place.path == self.file.path);
        problem.related.extend(own.map(|it| (it.place.span, it.message())));
        (problem, parts)
    }

    /// Returns the diagnostic that says why a derived automaton was not built. An error is placed on the term that
    /// failed. If that term names another definition in this file, the result is `None`, since that definition gets the
    /// error.
    pub(super) fn why_unbuilt(&self, automaton: &Automaton, check: &AutomatonCheck) -> Option<Problem> {
        let why = check.results.no_meaning.get().filter(|_| check.machine.written().is_none())?;
        if !matches!(why, NoAnswer::Unbuilt(_)) {
            let (name, why) = (notation::name(&automaton.name), wording::describe_no_answer(why, Style::default()));
            let growth =
                check.machine.growth.get().and_then(|it| Some((automaton.map.expression(it.place)?, &it.message)));
            return Some(match growth {
                Some((span, growth)) => {
                    Problem::warning(Code::Undecided, span, format!("{name} was not built: {growth}\n{why}"))
                }
                None => Problem::warning(Code::Undecided, automaton.name_span, format!("{name} was not built. {why}")),
            });
        }
        if let (Some(Unbuilt::Family(fault)), Some(_)) = (check.machine.failure(), automaton.family()) {
            let code = if fault.is_growth { Code::Limit } else { Code::InvalidExpression };
            return Some(Problem::error(code, automaton.map.expression(fault.place)?, wording::family::fault(fault)));
        }
        let resolved = &self.file.links.resolved[&self.file.index_of_definition(automaton)?].terms;
        let mut terms = automaton.definition()?.terms.iter().zip(resolved);
        let (term, own, failure) = terms.find_map(|(term, own)| Some((term, own, own.machine.failure()?)))?;
        let message = match (&term.kind, &own.referent) {
            (TermKind::Name(name), Some(referent)) => {
                referent.file.as_ref()?;
                format!("{} cannot be built. {}", notation::name(&name.text), wording::unbuilt(failure, own.style))
            }
            _ => wording::unbuilt(failure, own.style),
        };
        Some(Problem::error(Code::InvalidDefinition, term.span, message))
    }
}

/// Whether the edges of `automaton` are built from its text, so that a witness must be traced back to the lines.
fn is_built(automaton: &Automaton) -> bool {
    automaton.definition().is_some() || automaton.family().is_some()
}
