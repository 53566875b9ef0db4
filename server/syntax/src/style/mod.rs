//! Writes numbers, labels, outputs and words in the way that an automaton's author is used to.
//!
//! This module is for messages. Text that must read back as `.wfa`, or stay the same for programs, is written by
//! [`notation`].

mod derived;
mod folding;
mod labels;

pub use labels::Labels;
use wfa_automata::{EdgeId, Letter, Model, Names, Phrase, Rational, Weight, Word};

use crate::dialect::Dialect;
use crate::text::notation;

/// A decimal with more characters than this is no easier to read than its fraction, so the fraction is shown.
const LONGEST_DECIMAL: usize = 24;
/// About how many characters `Notation::contrast` shows of two outputs: before their first difference (`.0`), and from
/// that difference on (`.1`).
const CONTEXT: (usize, usize) = (12, 28);
/// How many characters a cut may move to reach the end of a word.
const LONGEST_WORD: usize = 20;

/// How numbers that are not integers are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbers {
    /// As a fraction or a decimal, whichever `notation::number` finds shorter. This is used when the author's habit is
    /// not known.
    #[default]
    Shorter,
    Fractions,
    Decimals,
}

/// How one automaton's author writes numbers and labels. See [`Document::style`](crate::Document::style).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub(crate) numbers: Numbers,
    /// What the input labels (index 0) and the output labels (index 1) stand for.
    labels: [Labels; 2],
    /// Whether a quoted numeral in an assertion, such as `"12"`, is text to be spelt rather than the label 12. This is
    /// false for a text file whose `labels` were only guessed, so that assertions written before text could be typed
    /// keep their meaning.
    types_numerals: bool,
    /// Whether the automaton comes from another tool's file. Messages then write `output/weight` as those tools do, and
    /// do without the quotes that `.wfa` needs.
    is_foreign: bool,
}

impl Style {
    /// The style of a `model` that was read from another tool's file. `chosen` says what bare numeric labels stand for.
    /// If `chosen` is `None`, that is guessed from the labels.
    pub(crate) fn of_foreign(model: &Model, dialect: &Dialect, chosen: Option<Labels>) -> Self {
        let (sides, is_bare) = ([model.letters(), model.outputs()], dialect.bare_numbers());
        let together =
            Labels::guess(sides.into_iter().zip(is_bare).filter(|(_, is_bare)| *is_bare).map(|(names, _)| names));
        let labels = [0, 1].map(|side| match (chosen, together) {
            _ if !is_bare[side] => Labels::Numbers,
            (Some(chosen), _) => chosen,
            (None, Labels::Numbers) => Labels::guess([sides[side]].into_iter()),
            (None, guessed) => guessed,
        });
        Self {
            numbers: Numbers::Decimals,
            labels,
            types_numerals: chosen.is_some() || dialect.arc_type.is_some(),
            is_foreign: true,
        }
    }

    pub(crate) fn with_numbers(numbers: Numbers) -> Self {
        Self { numbers, ..Self::default() }
    }

    /// What the input labels and the output labels stand for, in that order.
    pub fn labels(self) -> [Labels; 2] {
        self.labels
    }

    /// Writes `number` exactly, as a fraction or a decimal according to this style.
    pub fn number(self, number: &Rational) -> String {
        match self.numbers {
            Numbers::Shorter => notation::number(number),
            Numbers::Decimals if !number.is_integer() => number
                .to_decimal()
                .filter(|decimal| decimal.len() <= LONGEST_DECIMAL)
                .unwrap_or_else(|| number.to_string()),
            Numbers::Decimals | Numbers::Fractions => number.to_string(),
        }
    }

    /// Writes the labels `names` of one `side` (0 for inputs, 1 for outputs) for a message: as the text that they spell
    /// if they stand for text, and otherwise with spaces between them.
    pub fn spelling(self, side: usize, names: &[String]) -> String {
        self.units(side, names.iter().map(String::as_str)).join(self.gap(side))
    }

    /// The pieces in which the labels `names` of one `side` are shown: the characters that the labels spell if they
    /// stand for text, and otherwise the names, quoted where necessary.
    fn units<'a>(self, side: usize, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let is_plain = |name: &str| {
            !name.is_empty() && name != "ε" && !name.contains(|it: char| it.is_whitespace() || it.is_control())
        };
        match self.labels[side] {
            Labels::Numbers if self.is_foreign => {
                names.map(|name| if is_plain(name) { name.into() } else { notation::quoted(name) }).collect()
            }
            Labels::Numbers => names.map(|name| notation::shown(name).into_owned()).collect(),
            labels => labels.characters(names),
        }
    }

    fn gap(self, side: usize) -> &'static str {
        if self.labels[side] == Labels::Numbers { " " } else { "" }
    }

    /// The labels of one `side` (0 for inputs, 1 for outputs) that `name` stands for in an assertion. Where labels
    /// stand for text, these are the labels that spell `name`, unless `name` is a label's number. Otherwise `name` is
    /// one label.
    pub fn spell(self, side: usize, name: &str, is_quoted: bool) -> Vec<String> {
        let is_label = name.parse::<i64>().is_ok() && !(is_quoted && self.types_numerals);
        if self.labels[side] == Labels::Numbers || is_label { vec![name.into()] } else { self.labels[side].spell(name) }
    }
}

/// Writes the parts of one model in a [`Style`].
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    model: &'a Model,
    style: Style,
}

impl<'a> Notation<'a> {
    /// Creates a writer for the numbers, letters and outputs of `model`.
    pub fn new(model: &'a Model, style: Style) -> Self {
        Self { model, style }
    }

    /// The model whose parts are written.
    pub fn model(self) -> &'a Model {
        self.model
    }

    /// The style in which the parts are written.
    pub fn style(self) -> Style {
        self.style
    }

    /// Writes `number` exactly, as [`Style::number`] does.
    pub fn number(self, number: &Rational) -> String {
        self.style.number(number)
    }

    /// Writes one letter of the model.
    pub fn letter(self, letter: Letter) -> String {
        self.units(0, [letter].into_iter()).concat()
    }

    /// Writes a word with its repeats folded, as in `a (b c)^9 d`. The empty word is written `ε`.
    pub fn word(self, word: &Word) -> String {
        // A short word whose labels stand for text is not folded. Text is compact already, and a fold could separate
        // the bytes of one character.
        let is_text = self.style.labels[0] != Labels::Numbers;
        let word = word.unfold(200).filter(|_| is_text).map_or_else(|| folding::folded(word), Word::from);
        let segments = word.segments().iter().map(|segment| {
            let letters = self.joined(0, &self.units(0, segment.items.iter().copied()));
            if segment.times == Rational::ONE { letters } else { format!("({letters})^{}", segment.times) }
        });
        self.joined(0, &Vec::from_iter(segments))
    }

    /// The names of the letters of the word `typed`. Where the input labels stand for text, `typed` is that text.
    /// Otherwise `typed` is a list of names, which may have folded repeats such as `(b c)^9`.
    pub fn read_word(self, typed: &str) -> Vec<String> {
        match self.style.labels[0] {
            Labels::Numbers => folding::unfolded(typed, |name| self.model.letters().find(name).is_some())
                .unwrap_or_else(|| notation::read_word(typed)),
            labels => labels.spell(typed),
        }
    }

    /// Writes the output of a run. The empty output is written `ε`.
    pub fn output(self, output: &Phrase) -> String {
        self.joined(1, &self.symbols(output))
    }

    /// Writes two outputs, each cut down to the part around their first difference. A `…` marks each cut.
    pub fn contrast(self, outputs: [&Phrase; 2]) -> [String; 2] {
        let [left, right] = outputs.map(|output| self.symbols(output));
        let shared = left.iter().zip(&right).take_while(|(left, right)| left == right).count();
        let fitting = |units: &mut dyn Iterator<Item = &String>, room: usize| {
            let widths = units.scan(0, |width, unit| {
                Some(std::mem::replace(width, *width + unit.chars().count() + self.style.gap(1).len()))
            });
            widths.take_while(|&before| before < room).count()
        };
        // A single symbol is never cut off, since the `…` in its place would save nothing.
        let start = shared - fitting(&mut left[..shared].iter().rev(), CONTEXT.0);
        // Text is cut between words, unless there is no space nearby.
        let reach = if self.style.labels[1] == Labels::Numbers { 0 } else { LONGEST_WORD };
        let is_space = |unit: &String| unit == " " || unit == "\u{A0}";
        let start = start
            - left[..start].iter().rev().take(reach).position(is_space).unwrap_or(if start < reach {
                start
            } else {
                0
            });
        let start = if start > 1 { start } else { 0 };
        [&left, &right].map(|units| {
            let end = shared + fitting(&mut units[shared..].iter(), CONTEXT.1);
            let rest = units.len() - end;
            let end =
                end + units[end..].iter().take(reach).position(is_space).unwrap_or(if rest < reach { rest } else { 0 });
            let end = Some(end).filter(|&end| end + 1 < units.len());
            let dots = |is_cut: bool| is_cut.then(|| "…".to_owned());
            let kept = units[start..end.unwrap_or(units.len())].iter().cloned();
            self.joined(1, &Vec::from_iter(dots(start > 0).into_iter().chain(kept).chain(dots(end.is_some()))))
        })
    }

    /// Writes a weight or a value, such as `3/2`, `(1, 2)`, `x y` or `(x y, 3)`. For another tool's file, the last of
    /// these is written `x y/3`.
    pub fn value(self, weight: &Weight) -> String {
        match weight {
            Weight::Number(number) => self.number(number),
            Weight::Ratio(reward, cost) => format!("({}, {})", self.number(reward), self.number(cost)),
            Weight::Word(output) if self.style.is_foreign => self.output(output),
            Weight::WordSum(output, number) if self.style.is_foreign => self.output(output) + &self.slashed(number),
            Weight::Word(_) => notation::weight(self.model, weight),
            Weight::WordSum(output, number) => {
                format!("({}, {})", notation::weight(self.model, &Weight::Word(output.clone())), self.number(number))
            }
        }
    }

    /// Writes the delay between two runs. A delay of outputs is shown as what each run has written beyond their common
    /// prefix, as in `red vs read`.
    pub fn delay(self, delay: &Weight) -> String {
        match (delay.output().filter(|output| !output.is_empty()), delay.number()) {
            (None, _) if delay.output().is_none() => self.value(delay),
            (None, Some(number)) => self.number(number),
            (None, None) => "none".into(),
            (Some(output), number) => {
                let [own, other] = self.contrast(Self::residuals(output).each_ref());
                let number =
                    number.filter(|number| !number.is_zero()).map(|number| format!(", {}", self.number(number)));
                format!("{own} vs {other}{}", number.unwrap_or_default())
            }
        }
    }

    /// Splits the `delay` between two runs into what the first and the second run have written beyond their common
    /// prefix.
    pub fn residuals(delay: &Phrase) -> [Phrase; 2] {
        let part =
            |inverted| Vec::from_iter(delay.symbols().filter(|symbol| symbol.1 == inverted).map(|symbol| symbol.0));
        [part(true).into_iter().rev().collect(), part(false).into_iter().collect()]
    }

    /// Writes an edge's label and weight: `a | 3` for an acceptor's transition, and `w:would/0.5` for a transducer's.
    /// An initial or final edge is written as its weight alone, or as the empty string if that weight is neutral.
    pub fn edge(self, id: EdgeId) -> String {
        let (edge, weight) = (self.model.edge(id), self.model.weight(id));
        let letter = edge.letter().map_or("ε".into(), |letter| self.letter(letter));
        let slashed = weight.number().map(|number| self.slashed(number)).unwrap_or_default();
        match (edge.is_transition(), weight.output()) {
            (false, _) if weight == self.model.measure().neutral() => String::new(),
            (false, Some(output)) => self.output(output) + &slashed,
            (false, None) => self.value(&weight),
            (true, Some(output)) => format!("{letter}:{}{slashed}", self.output(output)),
            (true, None) if self.style.is_foreign => letter + &slashed,
            (true, None) => format!("{letter} | {}", self.value(&weight)),
        }
    }

    fn slashed(self, number: &Rational) -> String {
        match self.number(number) {
            _ if number.is_zero() => String::new(),
            fraction if fraction.contains('/') => format!("/({fraction})"),
            number => format!("/{number}"),
        }
    }

    fn symbols(self, output: &Phrase) -> Vec<String> {
        self.units(1, output.symbols().map(|(symbol, _)| symbol))
    }

    fn units(self, side: usize, labels: impl Iterator<Item = u32>) -> Vec<String> {
        let names: &Names = [self.model.letters(), self.model.outputs()][side];
        self.style.units(side, labels.map(|label| names.name(label)))
    }

    fn joined(self, side: usize, units: &[String]) -> String {
        if units.is_empty() { "ε".into() } else { units.join(self.style.gap(side)) }
    }
}
