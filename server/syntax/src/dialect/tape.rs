//! How the labels on one side of a machine, its inputs or its outputs, map to the names in the model.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::Names;

use super::fields::label_number;
use super::symbols::{SymbolTable, windows_1252};
use super::tool::Tool;
use crate::text::token::composed;

/// How the labels on one side of a machine are written. Each side has its own spelling of ε.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tape {
    /// Whether labels are numbers, of which 0 is ε.
    pub(crate) is_numeric: bool,
    pub(crate) table: Option<Arc<SymbolTable>>,
    /// Whether the machine's file has only numbers on this side, so that `table`, if any, comes from another file.
    pub(crate) lacks_symbols: bool,
    /// The spelling of ε on this side.
    pub(crate) epsilon: String,
    /// The other spellings that are read as ε, unless `table` has them as ordinary symbols.
    pub(crate) epsilons: Vec<&'static str>,
    /// Whether symbols are used as names unchanged, because [`Tape::tidied`] would give two of them the same name.
    pub(crate) is_verbatim: bool,
    /// Whether the text that has the labels was decoded from Windows-1252.
    pub(crate) is_windows_1252: bool,
    pub(crate) escapes: &'static [(&'static str, &'static str)],
    /// For each letter or output that occurs on this side, the way that the file first spells it.
    pub(crate) spellings: Names,
}

impl Tape {
    /// A tape that has no labels yet, and accepts the spellings of ε that `tool` has.
    pub(crate) fn new(tool: Tool, is_numeric: bool, table: Option<Arc<SymbolTable>>) -> Self {
        let rules = tool.rules();
        let named = table.as_ref().and_then(|table| table.symbol(0)).unwrap_or(rules.epsilons[0]);
        let mut tape = Self {
            is_numeric,
            lacks_symbols: is_numeric,
            epsilon: if is_numeric { "0" } else { named }.into(),
            epsilons: rules.epsilons.to_vec(),
            is_verbatim: false,
            is_windows_1252: false,
            escapes: rules.escapes,
            spellings: Names::new(),
            table,
        };
        if let Some(table) = &tape.table {
            tape.is_verbatim = tape.lookalike(table.entries().map(|(symbol, _)| symbol)).is_some();
        }
        tape
    }

    /// Looks for two distinct `symbols` to which [`Tape::tidied`] gives the same name, and returns one of the two. An
    /// example is `é` written as one code point and as `e` with a combining accent.
    pub(crate) fn lookalike<'a>(&self, symbols: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
        let mut changed = FxHashMap::default();
        for symbol in symbols.clone() {
            if let Cow::Owned(name) = self.tidied(symbol)
                && name != symbol
                && changed.insert(name, symbol).is_some()
            {
                return Some(symbol);
            }
        }
        symbols.take_while(|_| !changed.is_empty()).find_map(|symbol| changed.get(symbol).copied())
    }

    /// The model's name for `label`, or `Ok(None)` if `label` is ε. If the tape's table lacks `label`, the error is
    /// that table.
    pub(crate) fn name<'a>(&'a self, label: &'a str) -> Result<Option<Cow<'a, str>>, &'a SymbolTable> {
        let number = label_number(label).filter(|_| self.is_numeric);
        let is_epsilon = || label == self.epsilon || self.epsilons.contains(&label);
        let symbol = match (&self.table, number) {
            (_, Some(0)) => None,
            (None, Some(number)) => return Ok(Some(number.to_string().into())),
            (None, None) if is_epsilon() => None,
            (None, None) => Some(label),
            (Some(table), _) => {
                match number.or_else(|| table.number(label)).or_else(|| is_epsilon().then_some(0)).ok_or(&**table)? {
                    0 => None,
                    number => Some(table.symbol(number).ok_or(&**table)?),
                }
            }
        };
        Ok(symbol.map(|symbol| if self.is_verbatim { symbol.into() } else { self.tidied(symbol) }))
    }

    /// `symbol` with its escapes decoded and its accents composed (NFC), as the names in a `.wfa` file are.
    fn tidied<'a>(&self, symbol: &'a str) -> Cow<'a, str> {
        match self.unescaped(symbol) {
            Cow::Borrowed(symbol) => composed(symbol),
            Cow::Owned(symbol) => Cow::Owned(composed(&symbol).into_owned()),
        }
    }

    pub(crate) fn unescaped<'a>(&self, symbol: &'a str) -> Cow<'a, str> {
        if !symbol.contains("@_") {
            return symbol.into();
        }
        self.escapes.iter().fold(symbol.to_owned(), |symbol, (escape, meant)| symbol.replace(escape, meant)).into()
    }

    /// The bytes with which the machine's file, or its table, stores `symbol`.
    pub(crate) fn bytes<'a>(&'a self, symbol: &'a str) -> Cow<'a, [u8]> {
        match &self.table {
            Some(table) => table.bytes(symbol).into(),
            None if self.is_windows_1252 => windows_1252(symbol),
            None => symbol.as_bytes().into(),
        }
    }

    /// A remark for the user if the table gives the number 0, and so the meaning ε, to a symbol that does not look like
    /// a name for ε, such as `<unk>`.
    pub(crate) fn surprising_epsilon(&self) -> Option<String> {
        let table = self.table.as_ref()?;
        let symbol = table.symbol(0)?;
        let is_usual = symbol.to_lowercase().contains("eps") || ["ε", "ϵ", "@0@", "0", "-", "<e>"].contains(&symbol);
        let (symbol, file) = (crate::text::problem::cite(symbol), &table.file);
        (!is_usual).then(|| format!("{symbol} has the number 0 in {file}, and so is ε: it reads and writes nothing."))
    }

    /// Maps the model's name for each label that occurs on this side to the file's spelling of that label.
    pub(crate) fn spellings_by_name(&self) -> FxHashMap<Cow<'_, str>, &str> {
        self.spellings.iter().filter_map(|spelling| Some((self.name(spelling).ok()??, spelling))).collect()
    }
}
