//! Looking up words, and listing them, for callers that do not go through an assertion.

use std::sync::Arc;

use wfa_automata::{Budget, Measure, Weight, WordOrder};
use wfa_syntax::{Labels, Notation, notation};

use super::Export;
use super::refusal::Refusal;
use crate::source::Pedigree;
use crate::verdicts::{NoAnswer, Splitter};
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
    /// The word's different values among the listed runs, the best first. For a transducer there is one for each output.
    pub entries: Vec<WordValue>,
    /// Whether the word may have outputs that are not in `entries`.
    pub has_more_entries: bool,
    /// A warning, if the best output wins by so little that 32-bit floats can lose the difference.
    pub narrow_margin: Option<String>,
}

/// One value of a word, in the way that the automaton's own tool prints it.
#[non_exhaustive]
pub struct WordValue {
    /// The output, if the automaton is a transducer. An empty output is an empty string.
    pub output: Option<String>,
    /// The value or weight, unless the measure has no numbers.
    pub number: Option<String>,
}

/// An automaton that is ready for many words. The work that they share is done once.
pub struct Lookup<'a> {
    export: &'a Export,
    pedigree: Arc<Pedigree>,
    splitter: Option<Splitter<'a>>,
}

impl Export {
    /// Prepares the automaton for looking up words.
    pub fn lookup(&self) -> Lookup<'_> {
        let plain = || Arc::new(Pedigree::plain(Arc::new(self.machine()), self.style));
        let splitter = Splitter::of(&self.model, self.dialect.as_deref());
        Lookup { export: self, pedigree: self.pedigree.clone().unwrap_or_else(plain), splitter }
    }

    /// See [`Lookup::read_word`].
    pub fn read_word(&self, arguments: &[String], is_text: bool) -> Vec<String> {
        self.lookup().read_word(arguments, is_text)
    }

    /// Evaluates the automaton on the word whose letters are `word`.
    pub fn evaluate(&self, word: &[String], budget: &Budget) -> Result<Evaluated, Refusal> {
        self.lookup().evaluate(word, budget)
    }

    /// Whether the users of the automaton's tool write a word's symbols with nothing between them.
    pub(super) fn joins_symbols(&self) -> bool {
        self.dialect.as_deref().is_some_and(Splitter::is_used_by)
    }

    /// Writes the labels `names` of one `side` (0 for inputs, 1 for outputs) as the automaton's own tool prints them.
    fn as_text(&self, side: usize, names: &[String]) -> String {
        match self.joins_symbols() {
            true => names.concat().replace('\t', "\\t"),
            false => self.style.spelling(side, names),
        }
    }
}

impl Lookup<'_> {
    /// Converts a command's `arguments` to the letters of a word. Normally each argument is one letter.
    ///
    /// If some argument is not a letter of the model, the arguments may instead be a folded word such as `(a b)^3`, or
    /// text where the labels stand for text. Two or more arguments that are all numerals are not taken for text. With
    /// `is_text`, the arguments are always text where the labels stand for text. For foma, HFST and their like, each
    /// argument is split into the longest symbols that match, from left to right.
    pub fn read_word(&self, arguments: &[String], is_text: bool) -> Vec<String> {
        let (export, typed) = (self.export, arguments.join(" "));
        let are_letters = arguments.iter().all(|it| export.model.letters().find(it).is_some());
        let are_numerals = arguments.len() > 1 && arguments.iter().all(|it| it.parse::<u32>().is_ok());
        let is_spelt = export.has_text_labels() && (is_text || !(are_letters || are_numerals));
        let letters = |argument: &String| match self.split(argument) {
            Some(letters) => letters,
            None if argument.contains('(') && export.model.letters().find(argument).is_none() => self.spelt(argument),
            None => vec![argument.clone()],
        };
        match is_spelt || (!are_letters && typed.contains(")^")) {
            true => self.spelt(&typed),
            false => arguments.iter().flat_map(letters).collect(),
        }
    }

    /// Converts one line to the letters of a word. The line is text if the labels stand for text or the automaton's
    /// tool splits text, and otherwise it has letters between spaces.
    pub fn read_line(&self, line: &str) -> Vec<String> {
        self.split(line).unwrap_or_else(|| self.spelt(line))
    }

    /// The letters of `typed` in the automaton's style. A letter's arguments may lack the spaces after their commas.
    fn spelt(&self, typed: &str) -> Vec<String> {
        let model = &self.export.model;
        let known = |letter: String| {
            let spaced = letter.replace(", ", ",").replace(',', ", ");
            if model.letters().find(&letter).is_none() && model.letters().find(&spaced).is_some() {
                spaced
            } else {
                letter
            }
        };
        Notation::new(model, self.export.style).read_word(typed).into_iter().map(known).collect()
    }

    fn split(&self, text: &str) -> Option<Vec<String>> {
        self.splitter.as_ref().map(|splitter| splitter.split(text))
    }

    /// Whether the machine has wildcards, so that [`words`](Self::words) may have letters that only stand in for others.
    pub fn has_wildcards(&self) -> bool {
        self.pedigree.machine.has_wildcards()
    }

    /// Whether words are typed as text, and not as letters between spaces.
    pub fn takes_text(&self) -> bool {
        self.splitter.is_some() || self.export.style.labels()[0] != Labels::Numbers
    }

    /// Writes the word whose letters are `word` as one line. The empty word is an empty line.
    pub fn as_line(&self, word: &[String]) -> String {
        self.export.as_text(0, word)
    }

    /// Says how far `word` gets, what stops it, and what could have come next. For a composition, it names the part
    /// that rejects the word, and shows what the parts before it wrote. Returns `None` if some run accepts the word, or
    /// if `budget` runs out.
    pub fn why_no_value(&self, word: &[String], budget: &Budget) -> Option<String> {
        self.pedigree.why_no_value(&notation::name(&self.export.name), word, budget)
    }

    /// The letters of the first `count` accepted words in the given `order`, and whether there are no other words. In
    /// a machine with wildcards, a few free letters such as `x` stand for all that the machine does not name.
    pub fn words(&self, order: WordOrder, count: usize, budget: &Budget) -> Result<(Vec<Vec<String>>, bool), Refusal> {
        let list = || {
            let meaning = self.pedigree.machine.meaning(budget)?;
            meaning.require_word_values(budget)?;
            let (list, names) = (meaning.study.words(order, count, budget)?, meaning.model().letters());
            let words = list.words.iter().map(|word| word.iter().map(|&it| names.name(it).into()).collect());
            let words: Vec<Vec<String>> = words.collect();
            let has_stand_in = words.iter().flatten().any(|letter| meaning.stand_ins().contains(letter));
            Ok::<_, NoAnswer>((words, list.is_complete && !has_stand_in))
        };
        list().map_err(|why| self.export.refusal(why))
    }

    /// Evaluates the automaton on the word whose letters are `word`.
    pub fn evaluate(&self, word: &[String], budget: &Budget) -> Result<Evaluated, Refusal> {
        let export = self.export;
        let (meaning, evaluation) = self.pedigree.machine.evaluate(word, budget).map_err(|it| export.refusal(it))?;
        let styled = Notation::new(meaning.model(), export.style);
        let runs = evaluation.runs.iter().map(|(run, value)| {
            let written = Vec::from_iter(run.iter().map(|&id| meaning.written_edge(id)));
            (styled.value(value), wording::describe_run(&export.model, &written))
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
        let mut distinct = Vec::from_iter(&evaluation.values);
        for (_, value) in evaluation.runs.iter().filter(|(_, value)| value.output().is_some()) {
            if distinct.iter().all(|known| known.output() != value.output()) {
                distinct.push(value);
            }
        }
        // Under `(word, sum)`, every output is listed before any second run, so a repeat shows that there are no more.
        let is_exhausted = *meaning.model().measure() == Measure::WordSum && distinct.len() < evaluation.runs.len();
        let entry = |value: &&Weight| WordValue {
            output: value.output().map(|output| {
                export
                    .as_text(1, &Vec::from_iter(output.symbols().map(|it| meaning.model().outputs().name(it.0).into())))
            }),
            number: value.number().map(|number| export.style.number(number)),
        };
        let rivals = distinct.get(..2).and_then(|two| Some([two[0].number()?, two[1].number()?]));
        Ok(Evaluated {
            entries: distinct.iter().map(entry).collect(),
            has_more_entries: evaluation.more_runs
                && distinct.len() > 1
                && best.and_then(Weight::output).is_some()
                && !is_exhausted,
            narrow_margin: rivals.filter(|_| meaning.ranks_outputs()).and_then(|it| wording::narrow_margin(styled, it)),
            tied_runs,
            values: evaluation.values.iter().map(|value| notation::weight(meaning.model(), value)).collect(),
            styled_values: evaluation.values.iter().map(|value| styled.value(value)).collect(),
            runs: runs.collect(),
            has_more_runs: evaluation.more_runs,
            unread: word.iter().filter(|it| meaning.model().letters().find(it).is_none()).cloned().collect(),
            note: note.strip_prefix('\n').map(String::from),
        })
    }
}
