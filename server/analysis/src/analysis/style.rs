//! Chooses the `Style` for a file's automata, so that messages show labels and numbers as their authors write them.

use wfa_syntax::{Assert, Automaton, Notation, Predicate, Style};

use super::{Analysis, AssertionCheck, Decision};
use crate::source::Binding;
use crate::verdicts::Outcome;
use crate::wording;

/// The most characters in a witness word that is shown as a hint beside a line.
const LONGEST_HINTED_WORD: usize = 32;

impl Analysis {
    /// Returns the style for `automaton`, which must be one of the file's own automata.
    pub(crate) fn style(&self, automaton: &Automaton) -> Style {
        self.file.style(automaton, self.terms.labels)
    }

    pub(crate) fn style_of(&self, binding: &Binding) -> Style {
        binding.file.style(binding.automaton(), self.terms.labels)
    }

    /// Explains `decision` in prose. For a `show` line, the explanation is just the value.
    pub(crate) fn explanation(&self, assertion: &Assert, check: &AssertionCheck, decision: &Decision) -> String {
        wording::explanation(assertion, decision, self.style_of(&check.operands[0]))
    }

    /// Returns the witness word of `outcome`, shortened to fit beside the assertion's line.
    pub(crate) fn witness_word(&self, check: &AssertionCheck, outcome: &Outcome) -> Option<String> {
        let notation = Notation::new(&outcome.model, self.style_of(&check.operands[0]));
        Some(wording::elided(&notation.word(outcome.word()?), LONGEST_HINTED_WORD))
    }

    /// Returns each `show` line whose value has been computed, together with that value. The evidence for a number follows
    /// it on indented lines, but for a plain `show range A`, whose value has always been one line.
    pub fn shown(&self) -> Vec<(&Assert, String)> {
        let shown = self.asked().filter(|(assertion, _)| assertion.predicate.is_shown()).filter_map(|(it, check)| {
            let numbers = wording::Numbers::new(it, check.outcome()?, self.style_of(&check.operands[0]));
            let evidence = if it.predicate == Predicate::ShowRange { Vec::new() } else { numbers.evidence() };
            let lines = evidence.iter().flat_map(|text| text.lines()).map(|line| format!("\n    {line}"));
            Some((it, self.explanation(it, check, check.task.result()?) + &String::from_iter(lines)))
        });
        shown.collect()
    }
}
