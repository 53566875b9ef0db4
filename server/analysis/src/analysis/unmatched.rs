//! Warnings about letters that can never match. Such letters would otherwise silently make an assertion hold, or remove
//! paths from an automaton.

use wfa_automata::{Budget, Comparison, Horizon};
use wfa_syntax::{Assert, Code, Name, Optimum, Predicate, Problem, Role, Severity, Sought, Value, closest, notation};

use super::{Analysis, AssertionCheck};
use crate::source::Pedigree;
use crate::verdicts::Evidence;

/// The most unmatched letters that are reported for one word or definition. When there are more, they probably share
/// one cause, so the first few are enough.
const MOST_REPORTED: usize = 10;
/// The most letters of an automaton that are searched for a similar spelling to suggest.
const MOST_COMPARED: usize = 5000;

/// The work limit for finding where a word gets stuck. It is done for each report of the diagnostics, outside any job.
const EXPLAINING_WORK: u64 = 2_000_000;

impl Analysis {
    /// Returns the diagnostics on the letters of an assertion's word that its subject cannot read.
    pub(super) fn unread_letters(&self, assertion: &Assert, check: &AssertionCheck) -> Vec<Problem> {
        self.unknown_labels(assertion, check).into_iter().chain(self.why_no_value(assertion, check)).collect()
    }

    /// Returns a warning for each letter in an assertion's word that the assertion's subject does not have, and
    /// for each such output in a value that the assertion denies.
    fn unknown_labels(&self, assertion: &Assert, check: &AssertionCheck) -> Vec<Problem> {
        let (subject, style) = (&check.operands[0], self.style_of(&check.operands[0]));
        let Some(machine) = subject.machine().filter(|machine| !machine.has_wildcards()) else { return Vec::new() };
        let (Some(word), Some(model)) = (assertion.predicate.word(), machine.shown()) else { return Vec::new() };
        let spell = machine.speller(style);
        let unread = |letter: &Name| {
            let labels = spell(letter);
            let is_unread = |labels: &Vec<String>| labels.iter().any(|label| model.letters().find(label).is_none());
            let (shown, similar) = match &labels[..] {
                [only] if *only == letter.text => (
                    is_unread(&labels).then_some(labels)?,
                    closest(&letter.text, model.letters().iter().take(MOST_COMPARED)),
                ),
                _ if !is_unread(&labels) => return None,
                // Text that was split may be a misspelt symbol of several characters.
                _ if style.labels()[0] == wfa_syntax::Labels::Numbers => (
                    labels.chunks(1).map(<[String]>::to_vec).find(is_unread)?,
                    closest(&letter.text, model.letters().iter().take(MOST_COMPARED)),
                ),
                _ => (letter.text.chars().map(|it| style.spell(0, &it.to_string(), true)).find(is_unread)?, None),
            };
            let message = format!("No transition of {} reads `{}`.", subject.label(), style.spelling(0, &shown));
            Some(Problem::warning(Code::UnmatchedLetter, letter.span, message).suggesting(similar.map(notation::shown)))
        };
        // A folded word repeats its letters.
        let mut seen = rustc_hash::FxHashSet::default();
        let letters = word.iter().filter(|letter| seen.insert(letter.span));
        let mut problems = Vec::from_iter(letters.filter_map(unread).take(MOST_REPORTED));
        if let (Predicate::Value(_, literal), true) = (&assertion.predicate, assertion.negated)
            && let Ok(Value::Word(output) | Value::WordSum(output, _)) = literal.read_in(model.measure(), style)
            && let Some(symbol) = output.iter().find(|symbol| model.outputs().find(symbol).is_none())
        {
            let (name, shown) = (subject.label(), style.spelling(1, std::slice::from_ref(symbol)));
            let similar = closest(symbol, model.outputs().iter().take(MOST_COMPARED));
            let advice =
                similar.filter(|_| shown == *symbol).map(|it| format!(" Did you mean `{}`?", notation::name(it)));
            let message = format!("No transition of {name} writes `{shown}`.{}", advice.unwrap_or_default());
            problems.push(Problem::warning(Code::UnmatchedLetter, literal.span, message));
        }
        problems
    }

    /// Says where the word of `assertion` gets stuck, if it has no value and the line shows that, or fails because of it.
    fn why_no_value(&self, assertion: &Assert, check: &AssertionCheck) -> Option<Problem> {
        let (outcome, subject) = (check.outcome()?, &check.operands[0]);
        let is_rejected = matches!(&outcome.evidence, Evidence::Values(values) if values.is_empty());
        let style =
            (is_rejected && (assertion.predicate.is_shown() || !outcome.holds)).then(|| self.style_of(subject))?;
        let (word, budget) = (outcome.letters()?, Budget::unlimited().with_work_limit(EXPLAINING_WORK));
        let why = Pedigree::of(subject, style)?.why_no_value(&subject.label(), &word, &budget)?;
        Some(Problem::new(Severity::Information, Code::UnmatchedLetter, assertion.body, why))
    }

    /// Returns the problems with unmatched letters in definitions: an automaton's name that a pattern takes for a
    /// letter, and mismatches between the operands of the operators that have been built so far.
    pub(super) fn unmatched_in_definitions(&self) -> Vec<Problem> {
        let (document, mut problems) = (self.document(), Vec::new());
        for resolved in self.file.links.resolved.values() {
            problems.extend(resolved.mismatches());
            let letters = document.members(&resolved.automaton, Role::Letter);
            let names = letters.map(|token| (token.span, &document.text()[token.span.range()]));
            let misplaced =
                names.filter(|&(_, name)| name != resolved.automaton.name && self.scope.find(name).is_some());
            problems.extend(misplaced.take(MOST_REPORTED).map(|(span, name)| {
                let message = format!(
                    "{name} is an automaton's name, but in a pattern it is taken for a letter.\nTo use the automaton, \
                     join it to the patterns around it with `concat`, `star` or `union`."
                );
                let quoted = notation::quoted(name);
                Problem::warning(Code::UnmatchedLetter, span, message).with_fix(
                    format!("It is a letter: write `{quoted}`"),
                    span,
                    quoted,
                )
            }));
        }
        problems
    }

    /// Returns a note if `assertion` is about an automaton from QuAK and names no particular word. QuAK's own verdicts
    /// are about infinite words, and can be the opposite of wfa's verdicts on finite words.
    pub(super) fn finite_words_note(assertion: &Assert, check: &AssertionCheck) -> Option<Problem> {
        let from_quak = check.operands.iter().find(|it| it.file.is_from_quak(it.index))?;
        let name = notation::name(&from_quak.name);
        let message = match &assertion.predicate {
            Predicate::Optimum(Optimum { sought, horizon: Horizon::LongRun, .. }) => {
                let is_quaks_own =
                    matches!(sought, Sought::Max | Sought::Exists(Comparison::AtLeast | Comparison::Greater, _));
                (!is_quaks_own).then(|| {
                    format!("This line speaks of ever longer finite words. QuAK reads {name} on infinite words, and its answer may differ.")
                })?
            }
            _ => format!(
                "This line speaks of finite words. QuAK reads {name} on infinite words, and its answer may differ.\nUnder a \
                 limit average, its non-emptiness is `exists {name} >= v in the long run`, and its top value is \
                 `show max {name} in the long run`."
            ),
        };
        assertion
            .predicate
            .word()
            .is_none()
            .then(|| Problem::new(Severity::Information, Code::ReadAs, assertion.body, message))
    }
}
