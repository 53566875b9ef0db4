//! OpenFst's symbol tables.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use rustc_hash::FxHashMap;
use wfa_automata::Names;

use super::fields::label_number;
use crate::text::problem::cite;
use crate::text::span::lines;
use crate::text::token::composed;

/// A symbol table, which pairs symbols with label numbers in lines of the form `symbol number`. Number 0 is ε, whatever
/// its symbol is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolTable {
    /// The name by which messages refer to the table.
    pub(crate) file: String,
    symbols: Names,
    numbers: Vec<i64>,
    /// For each number, the index in `symbols` of the first symbol with that number.
    by_number: FxHashMap<i64, u32>,
    /// The index of each symbol that is not in Unicode's NFC, keyed by the symbol's NFC form.
    by_composed: FxHashMap<String, u32>,
    /// The original bytes of each symbol that the file does not store as UTF-8, keyed by the symbol's index. The tools
    /// compare symbols byte by byte, so these bytes are what is written back.
    stored: FxHashMap<u32, Box<[u8]>>,
    /// The indices of the symbols that are not in the file, and were made up to name labels that had no symbol. They
    /// are left out when a binary file is written.
    made_up: std::ops::Range<u32>,
    /// The table's name and next free number, if the table was read from a binary file.
    pub(crate) binary_header: Option<(Box<[u8]>, i64)>,
}

impl SymbolTable {
    pub(crate) fn new(file: &str) -> Self {
        let (symbols, numbers, by_number, by_composed, stored, made_up) = Default::default();
        Self { file: file.into(), symbols, numbers, by_number, by_composed, stored, made_up, binary_header: None }
    }

    /// Parses `text` as a symbol table, or returns a message about the first faulty line. `file` is the table's name in
    /// messages.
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

    /// Marks the table as decoded from Windows-1252, so that its symbols are written back in that code page.
    #[must_use]
    pub fn in_windows_1252(mut self) -> Self {
        let unusual = (0..).zip(self.symbols.iter()).filter(|(_, symbol)| !symbol.is_ascii());
        self.stored = unusual.map(|(id, symbol)| (id, windows_1252(symbol).into())).collect();
        self
    }

    /// Adds a symbol from a binary file. A symbol that is not UTF-8 is named with escapes, as in `caf\xe9`.
    pub(crate) fn add_bytes(&mut self, bytes: &[u8], number: i64) {
        match str::from_utf8(bytes) {
            Ok(symbol) if self.symbols.find(symbol).is_none_or(|id| !self.stored.contains_key(&id)) => {
                self.add(symbol, number);
            }
            _ => {
                self.stored.insert(self.symbols.len() as u32, bytes.into());
                self.add_distinct(String::from_utf8(bytes.into()).unwrap_or(bytes.escape_ascii().to_string()), number);
            }
        }
    }

    /// Adds a symbol for each of `labels`, which the table lacks. The symbol is the label's number in digits, followed
    /// by `'` if that name is taken.
    pub(crate) fn make_up_symbols(&mut self, labels: &[i64]) {
        let first = self.symbols.len() as u32;
        labels.iter().for_each(|&label| self.add_distinct(label.to_string(), label));
        self.made_up = first..self.symbols.len() as u32;
    }

    fn add_distinct(&mut self, mut symbol: String, number: i64) {
        while self.number(&symbol).is_some() {
            symbol.push('\'');
        }
        self.add(&symbol, number);
    }

    /// The bytes that the table's file has for `symbol`.
    pub(crate) fn bytes<'a>(&'a self, symbol: &'a str) -> &'a [u8] {
        let stored = (!self.stored.is_empty()).then(|| self.stored.get(&self.symbols.find(symbol)?)).flatten();
        stored.map_or(symbol.as_bytes(), |bytes| bytes)
    }

    /// The entries to write into a binary file: each symbol's original bytes and its number, without made-up symbols.
    pub(crate) fn stored_entries(&self) -> impl Iterator<Item = (&[u8], i64)> + Clone {
        let real = (0..).zip(self.entries()).filter(|(id, _)| !self.made_up.contains(id));
        real.map(|(_, (symbol, number))| (self.bytes(symbol), number))
    }

    /// Whether the table has `symbol`.
    pub fn has(&self, symbol: &str) -> bool {
        self.number(symbol).is_some()
    }

    /// Whether this table and `other` give the same symbols the same numbers, whatever the layout and order of their
    /// lines.
    pub fn has_entries_of(&self, other: &Self) -> bool {
        self.symbols.len() == other.symbols.len()
            && self.entries().all(|(symbol, number)| {
                other.symbols.find(symbol).is_some_and(|id| other.numbers[id as usize] == number)
            })
    }

    /// Adds `symbol` with `number`. As in OpenFst, a symbol that the table already has keeps its first number.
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

/// Encodes `symbol` in Windows-1252, or in UTF-8 if that code page lacks one of the symbol's characters.
pub(crate) fn windows_1252(symbol: &str) -> Cow<'_, [u8]> {
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(symbol);
    if is_lossy { symbol.as_bytes().into() } else { bytes }
}
