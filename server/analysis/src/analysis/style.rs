//! Speaking of a file's automata as their authors do.

use wfa_syntax::{Assert, Automaton, Notation, Style};

use super::{Analysis, AssertionCheck, Decision};
use crate::source::Binding;
use crate::verdicts::Outcome;
use crate::wording;

/// A word beside a line has at most so many characters.
const LONGEST_HINTED_WORD: usize = 32;

impl Analysis {
    /// For one of the file's own automata.
    pub(crate) fn style(&self, automaton: &Automaton) -> Style {
        self.file.style(automaton, self.terms.labels)
    }

    pub(crate) fn style_of(&self, binding: &Binding) -> Style {
        binding.file.style(binding.automaton(), self.terms.labels)
    }

    /// What is the case, in words. For a `show` line, that is just the value.
    pub(crate) fn explanation(&self, assertion: &Assert, check: &AssertionCheck, decision: &Decision) -> String {
        wording::explanation(assertion, decision, self.style_of(&check.operands[0]))
    }

    /// The word that shows an outcome, short enough to stand beside its line.
    pub(crate) fn witness_word(&self, check: &AssertionCheck, outcome: &Outcome) -> Option<String> {
        let notation = Notation::new(&outcome.model, self.style_of(&check.operands[0]));
        Some(wording::elided(&notation.word(outcome.word()?), LONGEST_HINTED_WORD))
    }

    /// Each `show` line that has its value, with that value.
    pub fn shown(&self) -> Vec<(&Assert, String)> {
        let decided =
            self.asked().filter(|(assertion, check)| assertion.predicate.is_shown() && check.outcome().is_some());
        decided.filter_map(|(it, check)| Some((it, self.explanation(it, check, check.task.result()?)))).collect()
    }
}
