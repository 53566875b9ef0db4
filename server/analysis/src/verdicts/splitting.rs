//! Splits text into letters by longest match, as the lookups of foma, HFST and their like do.

use rustc_hash::FxHashSet;
use wfa_automata::Model;
use wfa_syntax::{Dialect, Name, Style, Tool};

use super::machine::Machine;

pub(crate) struct Splitter<'a> {
    /// The symbols that have several characters.
    symbols: FxHashSet<&'a str>,
    /// The length in bytes of the longest of `symbols`.
    longest: usize,
}

impl<'a> Splitter<'a> {
    /// Whether the users of the tool of `dialect` type words as text that the tool splits into symbols.
    pub(crate) fn is_used_by(dialect: &Dialect) -> bool {
        matches!(dialect.tool(), Tool::Foma | Tool::Hfst | Tool::Lttoolbox | Tool::Pyfoma)
    }

    /// The splitter for `model`, or `None` if its tool splits no text.
    pub(crate) fn of(model: &'a Model, dialect: Option<&Dialect>) -> Option<Self> {
        let tool = dialect.filter(|it| Self::is_used_by(it))?.tool();
        // foma has one alphabet for both sides. The other tools split text by the symbols that they read.
        let outputs = model.outputs().iter().filter(|_| tool == Tool::Foma);
        let symbols =
            FxHashSet::from_iter(model.letters().iter().chain(outputs).filter(|it| it.chars().nth(1).is_some()));
        Some(Self { longest: symbols.iter().map(|symbol| symbol.len()).max().unwrap_or(0), symbols })
    }

    pub(crate) fn split(&self, mut text: &str) -> Vec<String> {
        let mut letters = Vec::new();
        while let Some(first) = text.chars().next() {
            let mut ends = (1..=self.longest.min(text.len())).rev();
            let end = ends.find(|&end| text.get(..end).is_some_and(|start| self.symbols.contains(start)));
            let (letter, rest) = text.split_at(end.unwrap_or(first.len_utf8()));
            letters.push(letter.into());
            text = rest;
        }
        letters
    }
}

impl Machine {
    /// A function from a name in an assertion's word to its letters. One name can stand for several: where labels stand for text, and where
    /// the machine's tool splits text. With wildcards a name stays one letter, since a wildcard can match it as it is.
    pub(crate) fn speller(&self, style: Style) -> impl Fn(&Name) -> Vec<String> {
        let model = self.shown().filter(|_| !self.has_wildcards());
        let splitter = model.and_then(|model| Splitter::of(model, self.dialect.as_deref()));
        move |name: &Name| match &splitter {
            Some(splitter) if !name.text.is_empty() => splitter.split(&name.text),
            _ => style.spell(0, &name.text, name.is_quoted()),
        }
    }
}
