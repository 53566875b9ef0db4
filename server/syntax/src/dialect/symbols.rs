//! OpenFst's symbol tables.

use rustc_hash::FxHashMap;
use wfa_automata::Names;

use super::fields::label_number;
use crate::problem::cite;
use crate::span::lines;
use crate::token::composed;

/// The `symbol number` lines of a table. Number 0 is ε, whatever it is called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolTable {
    /// What messages call it.
    pub(crate) file: String,
    symbols: Names,
    numbers: Vec<i64>,
    /// The first symbol with each number.
    by_number: FxHashMap<i64, u32>,
    /// The symbols that are not in NFC, by their composed forms.
    by_composed: FxHashMap<String, u32>,
}

impl SymbolTable {
    pub(crate) fn new(file: &str) -> Self {
        let (symbols, numbers, by_number, by_composed) = Default::default();
        Self { file: file.into(), symbols, numbers, by_number, by_composed }
    }

    /// Reads the text of `file`, or says what is wrong with it.
    pub fn parse(file: &str, text: &str) -> Result<Self, String> {
        let mut table = Self::new(file);
        for (line_number, line) in (1..).zip(lines(text)) {
            let line = &text[line.range()];
            let mut fields: Vec<&str> = line.split([' ', '\t']).filter(|field| !field.is_empty()).take(3).collect();
            if fields.len() < 2 {
                fields = line.split_whitespace().take(3).collect();
            }
            let malformed = || format!("{file}:{line_number}: {} is not a symbol and its number", cite(line));
            match fields[..] {
                [] => {}
                [symbol, number] => {
                    table.add(symbol, label_number(number.trim().trim_start_matches('+')).ok_or_else(malformed)?);
                }
                _ => return Err(malformed()),
            }
        }
        Ok(table)
    }

    /// As in OpenFst, a symbol keeps its first number.
    pub(crate) fn add(&mut self, symbol: &str, number: i64) {
        if self.symbols.find(symbol).is_some() {
            return;
        }
        let id = self.symbols.push_new(symbol);
        self.numbers.push(number);
        self.by_number.entry(number).or_insert(id);
        if composed(symbol) != symbol {
            self.by_composed.entry(composed(symbol).into_owned()).or_insert(id);
        }
    }

    pub(crate) fn number(&self, symbol: &str) -> Option<i64> {
        let id = self.symbols.find(symbol).or_else(|| {
            let symbol = composed(symbol);
            self.symbols.find(&symbol).or_else(|| self.by_composed.get(&*symbol).copied())
        })?;
        Some(self.numbers[id as usize])
    }

    pub(crate) fn symbol(&self, number: i64) -> Option<&str> {
        self.by_number.get(&number).map(|&id| self.symbols.name(id))
    }

    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = (&str, i64)> + Clone {
        (0..self.numbers.len()).map(|id| (self.symbols.name(id as u32), self.numbers[id]))
    }
}
