//! A trace: one or two runs on a word, with a title that says what the runs show.

use wfa_automata::{Budget, Drift, EdgeId, TwoRuns, Word};
use wfa_syntax::Notation;

use super::live::Live;
use super::{Side, shortened};
use crate::source::Pedigree;
use crate::wording;

/// The most letters of a word that is traced.
pub(super) const LONGEST_WORD: usize = 10_000;

#[derive(Default)]
pub(super) struct Trace {
    pub(super) title: String,
    /// The runs that get a colour and a row of their own.
    pub(super) runs: Vec<Vec<EdgeId>>,
    /// All the runs that are alive along the word. This is empty for a witness of two runs, where only
    /// those two matter.
    pub(super) live: Live,
}

impl Trace {
    fn new(title: String, runs: Vec<Vec<EdgeId>>) -> Self {
        Self { title, runs, live: Live::default() }
    }

    pub(super) fn of_two_runs(notation: Notation<'_>, TwoRuns { word, runs, values, .. }: &TwoRuns) -> Self {
        let word = quoted(notation, word);
        let title = match values[0].output().zip(values[1].output()) {
            Some((left, right)) if left != right => {
                let [left, right] = notation.contrast([left, right]);
                format!("Not functional: {word} has two outputs, “{left}” and “{right}”.")
            }
            None if values[0] != values[1] => {
                let [left, right] = values.each_ref().map(|value| notation.value(value));
                format!("Not functional: {word} has two values, {left} and {right}.")
            }
            _ => format!("Ambiguous: {word} has two runs."),
        };
        Self::new(title, runs.to_vec())
    }

    pub(super) fn of_drift(notation: Notation<'_>, drift: &Drift) -> Self {
        let run = |side: usize| [drift.prefix_runs[side].clone(), drift.cycle_runs[side].repeat(2)].concat();
        let (prefix, cycle) = (quoted(notation, &drift.prefix), quoted(notation, &drift.cycle));
        Self::new(
            format!("Not twinned: after {prefix}, each round of {cycle} changes the delay."),
            vec![run(0), run(1)],
        )
    }

    /// Traces the word `names` by the run that gives the word its value, and by a second run if there is one,
    /// preferably of another value. A rejected word is traced by a run that gets as far as any.
    pub(super) fn of_word(side: &Side<'_>, names: &[String], budget: &Budget) -> Self {
        if names.len() > LONGEST_WORD {
            return Self::new(format!("A word of more than {LONGEST_WORD} letters is not traced."), Vec::new());
        }
        let (notation, word) = (side.notation(), side.meaning.letters(names));
        let evaluation = match side.meaning.study.evaluate(&word, budget) {
            Ok(evaluation) => evaluation,
            Err(reason) => return Self::new(wording::describe_reason(reason), Vec::new()),
        };
        let Some((best, others)) = evaluation.runs.split_first() else { return Self::of_rejected(side, names, budget) };
        let values: Vec<_> = evaluation.values.iter().map(|value| shortened(&notation.value(value))).collect();
        let count = match others.len() {
            0 => String::new(),
            _ if evaluation.more_runs => ", and has many runs".into(),
            others => format!(", and has {} runs", others + 1),
        };
        let adds_runs = side.binding.automaton().dialect().is_some_and(|dialect| dialect.adds_runs());
        let verb = match best.1.output() {
            // In the log semiring a word's value is the sum over its runs, so no single run has that value.
            _ if adds_runs && !others.is_empty() => "has a run of value",
            Some(_) => "gives",
            None => "is worth",
        };
        let title = format!("{} {verb} {}{count}", quoted(notation, &word.clone().into()), values.join(" or "));
        let rival = others.iter().find(|(_, value)| *value != best.1).or(others.first());
        let runs = [best].into_iter().chain(rival).map(|(run, _)| run.clone()).collect();
        Self { title: wording::sentence(&title), runs, live: Live::on(side.meaning.model(), &word, budget) }
    }

    /// Traces a run that reads as much of the word as any run does, without a final edge. The title says why the word
    /// is rejected, so a caller whose word may have a value must replace the title.
    pub(super) fn of_rejected(side: &Side<'_>, names: &[String], budget: &Budget) -> Self {
        let word = side.meaning.letters(names);
        let live = Live::on(side.meaning.model(), &word, budget);
        let pedigree = Pedigree::of(side.binding, side.style);
        let why = pedigree.and_then(|it| it.why_no_value(&side.binding.label(), names, budget));
        let title = format!("Rejected.{}", why.map(|why| format!(" {}", with_quotes(&why))).unwrap_or_default());
        Self { title, runs: live.furthest(word.len()).map(|(_, run)| run).into_iter().collect(), live }
    }
}

/// A title is plain text, so each pair of backticks becomes quotation marks, unless a letter is itself a backtick.
fn with_quotes(message: &str) -> String {
    let pieces = Vec::from_iter(message.split('`'));
    if pieces.len() % 2 == 0 || message.contains("``") {
        return message.into();
    }
    pieces.chunks(2).map(|it| it.get(1).map_or(it[0].into(), |quoted| format!("{}“{quoted}”", it[0]))).collect()
}

fn quoted(notation: Notation<'_>, word: &Word) -> String {
    if word.segments().is_empty() {
        "the empty word".into()
    } else {
        format!("“{}”", shortened(&notation.word(word)))
    }
}
