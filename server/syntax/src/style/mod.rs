//! Numbers, labels, outputs and words as one automaton's author writes and reads them.
//!
//! This is for messages. What must read back as `.wfa`, or stay the same for programs, is in [`notation`].

mod derived;
mod folding;
mod labels;

pub use labels::Labels;
use wfa_automata::{EdgeId, Letter, Model, Names, Phrase, Rational, Weight, Word};

use crate::dialect::Dialect;
use crate::text::notation;

/// A decimal with more digits than this is no easier to read than its fraction.
const LONGEST_DECIMAL: usize = 24;
/// Of two outputs, so many characters are shown before and from their first difference.
const CONTEXT: (usize, usize) = (12, 28);

/// How numbers that are not whole are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbers {
    /// Whichever is shorter, for an automaton whose author is not known.
    #[default]
    Shorter,
    Fractions,
    Decimals,
}

/// One author's habits. See [`Document::style`](crate::Document::style).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub(crate) numbers: Numbers,
    /// For inputs and for outputs.
    labels: [Labels; 2],
    /// Whether a numeral in quotes is text. A file that could be read before text could be typed keeps its meaning.
    types_numerals: bool,
    /// Whether the automaton comes from a tool that writes `output/weight`, and needs no quotes.
    is_foreign: bool,
}

impl Style {
    /// `chosen` says what bare numbers stand for; otherwise that is guessed where it is evident.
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

    /// What the inputs, and what the outputs, stand for.
    pub fn labels(self) -> [Labels; 2] {
        self.labels
    }

    /// An exact number.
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

    /// Labels of one side, by their names, as a message shows them: between spaces, or as the text that they spell.
    pub fn spelling(self, side: usize, names: &[String]) -> String {
        self.units(side, names.iter().map(String::as_str)).join(self.gap(side))
    }

    /// Names, or the characters that the labels spell.
    fn units<'a>(self, side: usize, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let is_plain = |name: &str| {
            !name.is_empty() && name != "ε" && !name.contains(|it: char| it.is_whitespace() || it.is_control())
        };
        match self.labels[side] {
            Labels::Numbers if self.is_foreign => {
                names.map(|name| if is_plain(name) { name.into() } else { notation::quoted(name) }).collect()
            }
            Labels::Numbers => names.map(|name| notation::name(name).into_owned()).collect(),
            labels => labels.characters(names),
        }
    }

    fn gap(self, side: usize) -> &'static str {
        if self.labels[side] == Labels::Numbers { " " } else { "" }
    }

    /// The labels of one side that a name in an assertion stands for: itself, or those that spell it.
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
    /// For the numbers, letters and outputs of `model`.
    pub fn new(model: &'a Model, style: Style) -> Self {
        Self { model, style }
    }

    /// The model.
    pub fn model(self) -> &'a Model {
        self.model
    }

    /// The style.
    pub fn style(self) -> Style {
        self.style
    }

    /// An exact number.
    pub fn number(self, number: &Rational) -> String {
        self.style.number(number)
    }

    /// One letter.
    pub fn letter(self, letter: Letter) -> String {
        self.units(0, [letter].into_iter()).concat()
    }

    /// A word, with its repeats folded. The empty word is `ε`.
    pub fn word(self, word: &Word) -> String {
        // Text is short enough as it is, and a fold could cut a character in two.
        let is_text = self.style.labels[0] != Labels::Numbers;
        let word = word.unfold(200).filter(|_| is_text).map_or_else(|| folding::folded(word), Word::from);
        let segments = word.segments().iter().map(|segment| {
            let letters = self.joined(0, &self.units(0, segment.items.iter().copied()));
            if segment.times == Rational::ONE { letters } else { format!("({letters})^{}", segment.times) }
        });
        self.joined(0, &Vec::from_iter(segments))
    }

    /// The names of the letters of a typed word, which may be folded; or may be text, where labels stand for that.
    pub fn read_word(self, typed: &str) -> Vec<String> {
        match self.style.labels[0] {
            Labels::Numbers => folding::unfolded(typed).unwrap_or_else(|| notation::read_word(typed)),
            labels => labels.spell(typed),
        }
    }

    /// What a run writes.
    pub fn output(self, output: &Phrase) -> String {
        self.joined(1, &self.symbols(output))
    }

    /// Two outputs, cut down to the place where they differ.
    pub fn contrast(self, outputs: [&Phrase; 2]) -> [String; 2] {
        let [left, right] = outputs.map(|output| self.symbols(output));
        let shared = left.iter().zip(&right).take_while(|(left, right)| left == right).count();
        let fitting = |units: &mut dyn Iterator<Item = &String>, room: usize| {
            let widths = units.scan(0, |width, unit| {
                Some(std::mem::replace(width, *width + unit.chars().count() + self.style.gap(1).len()))
            });
            widths.take_while(|&before| before < room).count()
        };
        // Leaving out a single symbol would save nothing.
        let start =
            Some(shared - fitting(&mut left[..shared].iter().rev(), CONTEXT.0)).filter(|&start| start > 1).unwrap_or(0);
        [&left, &right].map(|units| {
            let end =
                Some(shared + fitting(&mut units[shared..].iter(), CONTEXT.1)).filter(|&end| end + 1 < units.len());
            let dots = |is_cut: bool| is_cut.then(|| "…".to_owned());
            let kept = units[start..end.unwrap_or(units.len())].iter().cloned();
            self.joined(1, &Vec::from_iter(dots(start > 0).into_iter().chain(kept).chain(dots(end.is_some()))))
        })
    }

    /// A weight or a value: `3/2`, `(1, 2)`, `x y`, and `(x y, 3)` or in another tool's file `x y/3`.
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

    /// A delay. For outputs that is what each run has written beyond the other, as in `red vs read`.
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

    /// What the first and the second run have written beyond their common prefix, given their delay.
    pub fn residuals(delay: &Phrase) -> [Phrase; 2] {
        let part =
            |inverted| Vec::from_iter(delay.symbols().filter(|symbol| symbol.1 == inverted).map(|symbol| symbol.0));
        [part(true).into_iter().rev().collect(), part(false).into_iter().collect()]
    }

    /// `a | 3`, or for a transducer `w:would/0.5`. For an entry, its weight unless that is neutral.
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
