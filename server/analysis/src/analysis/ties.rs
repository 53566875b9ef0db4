//! The ties that a file's automata and assertions have shown, and further ones of other kinds.

use std::sync::Arc;

use serde_json::{Value, json};
use wfa_automata::TwoRuns;
use wfa_syntax::{Notation, Predicate, Style, notation};

use super::Analysis;
use crate::source::Binding;
use crate::verdicts::Meaning;
use crate::wording;

/// An automaton in which a tie has been found.
struct Tied<'a> {
    binding: &'a Binding,
    meaning: &'a Meaning,
    first: &'a TwoRuns,
}

impl Analysis {
    /// Looks for further ties wherever one has been found, until each automaton has `count`. They then appear in the
    /// [`diagnostics`](Self::diagnostics). All jobs must have finished.
    pub fn find_ties(&self, count: usize) {
        for Tied { meaning, .. } in self.tied().into_iter().filter(|_| count > 1) {
            meaning.study.further_ties(count - 1, &|| self.limits().budget(Arc::default()));
        }
    }

    /// Returns the `ties` of this file's entry in the JSON report. All jobs must have finished.
    pub fn report_of_ties(&self) -> Value {
        let mut entries = Vec::new();
        for Tied { binding, meaning, first } in self.tied() {
            let (model, style) = (meaning.model(), self.style_of(binding));
            for tie in [first].into_iter().chain(meaning.study.known_further_ties()) {
                let letters = tie.word.unfold(usize::MAX).unwrap_or_default();
                let outputs = tie.values.each_ref().map(|value| {
                    let symbols = value.output().into_iter().flat_map(|output| output.symbols());
                    wording::plain_text(style, 1, symbols.map(|(symbol, _)| model.outputs().name(symbol)))
                });
                entries.push(json!({
                    "automaton": binding.name,
                    "word": wording::plain_text(style, 0, letters.iter().map(|&it| model.letters().name(it))),
                    "outputs": outputs,
                    "weight": tie.values[0].number().map(|number| style.number(number)),
                    "parts": self.parts_of(binding, meaning, tie).map(|parts| {
let names = parts.iter().map(|part| notation::read_word(part).concat());
Vec::from_iter(names.filter(|name| *name != binding.name && *name != binding.automaton().name))
}),
                }));
            }
        }
        entries.into()
    }

    /// A line for each further tie of `subject`, to append to the message about its first tie.
    pub(super) fn further_ties(&self, subject: &Binding, meaning: &Meaning, style: Style) -> String {
        let line = |tie: &TwoRuns| {
            let origins = wording::origins(&self.parts_of(subject, meaning, tie), &subject.automaton().name);
            let tie = wording::tie(Notation::new(meaning.model(), style), tie);
            format!("\n{tie}{}", origins.map(|it| format!(" {it}")).unwrap_or_default())
        };
        meaning.study.known_further_ties().iter().map(line).collect()
    }

    /// For each run of `tie`, the names of the parts that it goes through.
    fn parts_of(&self, binding: &Binding, meaning: &Meaning, tie: &TwoRuns) -> [Vec<String>; 2] {
        tie.runs
            .each_ref()
            .map(|run| super::parts::names(&self.traces.of((&binding.file, binding.index), meaning, run)))
    }

    fn tied(&self) -> Vec<Tied<'_>> {
        let asserted = self.asked().filter(|(assertion, _)| assertion.predicate == Predicate::HasNoTies);
        let asserted = asserted.filter_map(|(_, check)| match &check.outcome()?.evidence {
            crate::verdicts::Evidence::TwoRuns(first) => Some((&check.operands[0], first)),
            _ => None,
        });
        let found = self.checked().filter_map(|(automaton, check)| {
            Some((self.scope.find(&automaton.name)?, check.results.ties.get()?.as_ref().ok()?.as_ref()?))
        });
        let mut all = Vec::<Tied<'_>>::new();
        for (binding, first) in asserted.chain(found) {
            let meaning = binding.machine().and_then(|machine| machine.known());
            if let Some(meaning) = meaning.filter(|it| all.iter().all(|known| !std::ptr::eq(known.meaning, &***it))) {
                all.push(Tied { binding, meaning, first });
            }
        }
        all
    }
}
