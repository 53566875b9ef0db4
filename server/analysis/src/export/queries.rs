//! One word's value, and the comparison of two automata, for those who have no assertion to put them in.

use wfa_automata::{Budget, Rational, Weight};
use wfa_syntax::{Labels, Notation, notation};

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Relation, can_compare, compare, compares_numbers_with_names};
use crate::wording;

/// What an automaton makes of a word, as users write it.
#[non_exhaustive]
pub struct Evaluated {
    /// None if the word is rejected, and two if it has several that cannot be combined.
    pub values: Vec<String>,
    /// The same in the export's style, and not as a `.wfa` file has them.
    pub styled_values: Vec<String>,
    /// The first few runs: each one's value, and its states as they are written.
    pub runs: Vec<(String, String)>,
    pub has_more_runs: bool,
    /// The places among `runs` of those that share the best weight, if they have different outputs.
    pub tied_runs: Vec<usize>,
    /// The word's letters that no transition reads.
    pub unread: Vec<String>,
    /// A sentence on the letters that wildcards stand for, if a value has one.
    pub note: Option<String>,
}

impl Export {
    /// The letters that a command's arguments stand for. Each is a letter; or else they are a folded word, or text where
    /// labels stand for that. With `is_text`, even numerals are text there.
    pub fn read_word(&self, arguments: &[String], is_text: bool) -> Vec<String> {
        let (typed, has_text) = (arguments.join(" "), self.has_text_labels());
        let are_letters = arguments.iter().all(|it| self.model.letters().find(it).is_some());
        let are_numerals = arguments.len() > 1 && arguments.iter().all(|it| it.parse::<u32>().is_ok());
        match (has_text && (is_text || !(are_letters || are_numerals))) || (!are_letters && typed.contains(")^")) {
            true => Notation::new(&self.model, self.style).read_word(&typed),
            false => arguments.to_vec(),
        }
    }

    /// The value of the word with these letters.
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

    /// Whether its labels are numbers that stand for text.
    pub fn has_text_labels(&self) -> bool {
        self.style.labels()[0] != Labels::Numbers
    }

    /// A sentence on a word that tells the two apart, or `None` if there is no such word. With a `tolerance` D, the
    /// values of a word of n letters may differ by D·(n + 1).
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
        Ok(difference.map(|difference| {
            let mut text = wording::difference(Notation::new(&difference.names, self.style), &difference, names);
            text += &wording::stand_in_note(&text, meaning.stand_ins());
            if let Some(bare) = compares_numbers_with_names(machines) {
                text += &format!("\n{}", wording::numbers_against_names([names[bare], names[1 - bare]]));
            }
            text
        }))
    }
}
