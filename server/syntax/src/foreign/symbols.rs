//! OpenFst's symbol tables.

use rustc_hash::FxHashMap;
use wfa_automata::Names;

use crate::lines;
use crate::parse::cite;
use crate::token::composed;

/// The `symbol number` lines of a table. Number 0 is ε, whatever it is called.
#[derive(Debug, PartialEq, Eq)]
pub struct SymbolTable {
    /// What messages call it.
    pub(crate) file: String,
    symbols: Names,
    numbers: Vec<u64>,
    /// The first symbol with each number.
    by_number: FxHashMap<u64, u32>,
    /// The symbols that are not in NFC, by their composed forms.
    by_composed: FxHashMap<String, u32>,
}

impl SymbolTable {
    /// Reads the text of `file`, or says what is wrong with it.
    pub fn parse(file: &str, text: &str) -> Result<Self, String> {
        let (symbols, numbers, by_number, by_composed) = Default::default();
        let mut table = Self { file: file.into(), symbols, numbers, by_number, by_composed };
        for (line_number, line) in (1..).zip(lines(text)) {
            let line = &text[line.range()];
            let mut fields: Vec<&str> = line.split([' ', '\t']).filter(|field| !field.is_empty()).take(3).collect();
            if fields.len() < 2 {
                fields = line.split_whitespace().take(3).collect();
            }
            let malformed = || format!("{file}:{line_number}: {} is not a symbol and its number", cite(line));
            let (symbol, number) = match fields[..] {
                [] => continue,
                [symbol, number] => (symbol, number.trim().parse().map_err(|_| malformed())?),
                _ => return Err(malformed()),
            };
            match table.symbols.find(symbol) {
                None => table.add(symbol, number),
                Some(known) if table.numbers[known as usize] == number => {}
                Some(_) => return Err(format!("{file}:{line_number}: {} has another number already", cite(symbol))),
            }
        }
        Ok(table)
    }

    fn add(&mut self, symbol: &str, number: u64) {
        let id = self.symbols.push_new(symbol);
        self.numbers.push(number);
        self.by_number.entry(number).or_insert(id);
        if composed(symbol) != symbol {
            self.by_composed.entry(composed(symbol).into_owned()).or_insert(id);
        }
    }

    pub(crate) fn number(&self, symbol: &str) -> Option<u64> {
        let id = self.symbols.find(symbol).or_else(|| {
            let symbol = composed(symbol);
            self.symbols.find(&symbol).or_else(|| self.by_composed.get(&*symbol).copied())
        })?;
        Some(self.numbers[id as usize])
    }

    pub(crate) fn symbol(&self, number: u64) -> Option<&str> {
        self.by_number.get(&number).map(|&id| self.symbols.name(id))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, u64)> {
        self.symbols.iter().zip(self.numbers.iter().copied())
    }
}
