//! Evaluating one word and comparing two automata, for callers that do not go through an assertion.

use wfa_automata::{Budget, Rational, Weight};
use wfa_syntax::{Labels, Notation, notation};

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Relation, can_compare, compare, compares_numbers_with_names};
use crate::wording;

/// The result of running an automaton on a word, formatted for users.
#[non_exhaustive]
pub struct Evaluated {
    /// The word's values, in the notation of a `.wfa` file. The list is empty if the word is rejected, and has two
    /// entries if the word has several values that cannot be combined.
    pub values: Vec<String>,
    /// The same values as in `values`, but in the export's style.
    pub styled_values: Vec<String>,
    /// The first few accepting runs, each as its value and its states in the written model.
    pub runs: Vec<(String, String)>,
    pub has_more_runs: bool,
    /// The indices in `runs` of the runs that share the best weight. The list is empty unless their outputs differ.
    pub tied_runs: Vec<usize>,
    /// The word's letters that no transition reads.
    pub unread: Vec<String>,
    /// A sentence that explains the stand-in letters for wildcards, if the output of a run contains a stand-in.
    pub note: Option<String>,
}

impl Export {
    /// Converts a command's `arguments` to the letters of a word. Normally each argument is one letter.
    ///
    /// If some argument is not a letter of the model, the arguments may instead be a folded word such as `(a b)^3`, or
    /// text where the labels stand for text. Two or more arguments that are all numerals are not taken for text. With
    /// `is_text`, the arguments are always text where the labels stand for text.
    pub fn read_word(&self, arguments: &[String], is_text: bool) -> Vec<String> {
        let (typed, has_text) = (arguments.join(" "), self.has_text_labels());
        let are_letters = arguments.iter().all(|it| self.model.letters().find(it).is_some());
        let are_numerals = arguments.len() > 1 && arguments.iter().all(|it| it.parse::<u32>().is_ok());
        match (has_text && (is_text || !(are_letters || are_numerals))) || (!are_letters && typed.contains(")^")) {
            true => Notation::new(&self.model, self.style).read_word(&typed),
            false => arguments.to_vec(),
        }
    }

    /// Evaluates the automaton on the word whose letters are `word`.
    pub fn evaluate(&self, word: &[String], budget: &Budget) -> Result<Evaluated, Refusal> {
        let (meaning, evaluation) = self.machine().evaluate(word, budget).map_err(|it| self.refusal(it))?;
        let styled = Notation::new(meaning.model(), self.style);
        let runs = evaluation.runs.iter().map(|(run, value)| {
            let written = Vec::from_iter(run.iter().map(|&id| meaning.written_edge(id)));
            (styled.value(value), wording::describe_run(&self.model, &written))
        });
        let outputs =
            evaluation.runs.iter().filter_map(|(_, value)| Some(format!("`{}`", styled.output(value.output()?))));
        let note = wording::stand_in_note(&String::from_iter(outputs), meaning.stand_ins());
        let best = evaluation.runs.first().map(|(_, value)| value);
        let has_best_weight = |value: &Weight| value.number() == best.and_then(Weight::number);
        let mut tied_runs =
            Vec::from_iter((0..evaluation.runs.len()).filter(|&at| has_best_weight(&evaluation.runs[at].1)));
        if !meaning.ranks_outputs() || tied_runs.iter().all(|&at| Some(&evaluation.runs[at].1) == best) {
            tied_runs.clear();
        }
        Ok(Evaluated {
            tied_runs,
            values: evaluation.values.iter().map(|value| notation::weight(meaning.model(), value)).collect(),
            styled_values: evaluation.values.iter().map(|value| styled.value(value)).collect(),
            runs: runs.collect(),
            has_more_runs: evaluation.more_runs,
            unread: word.iter().filter(|it| meaning.model().letters().find(it).is_none()).cloned().collect(),
            note: note.strip_prefix('\n').map(String::from),
        })
    }

    /// Whether the automaton's input labels are numbers that stand for text.
    pub fn has_text_labels(&self) -> bool {
        self.style.labels()[0] != Labels::Numbers
    }

    /// Describes a word on which `self` and `other` differ, or returns `None` if there is no such word. With a
    /// `tolerance` D, the values of a word of n letters may differ by D·(n + 1).
    pub fn difference(
        &self,
        other: &Self,
        tolerance: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Option<String>, Refusal> {
        let (machines, relation) =
            ([&self.machine(), &other.machine()], tolerance.map_or(Relation::Equals, Relation::Within));
        if !can_compare(machines, relation) {
            return Err(Cause::Measures([self, other].map(|it| it.model.measure().clone())).into());
        }
        let (meaning, difference) = compare(machines, relation, budget).map_err(|it| self.refusal(it))?;
        let names = [self.name.as_str(), &other.name];
        Ok(difference.answer.map(|difference| {
            let mut text = wording::difference(Notation::new(&difference.names, self.style), &difference, names);
            text += &wording::stand_in_note(&text, meaning.stand_ins());
            if let Some(bare) = compares_numbers_with_names(machines) {
                text += &format!("\n{}", wording::numbers_against_names([names[bare], names[1 - bare]]));
            }
            text
        }))
    }
}
