//! What the labels on one side of a machine mean.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wfa_automata::Names;

use super::fields::label_number;
use super::symbols::{SymbolTable, windows_1252};
use super::tool::Tool;
use crate::text::token::composed;

/// How one side's labels are written. ε is decided for each side by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tape {
    /// Whether labels are numbers, of which 0 is ε.
    pub(crate) is_numeric: bool,
    pub(crate) table: Option<Arc<SymbolTable>>,
    /// Whether the file has only numbers, so that its symbols, if any, come from elsewhere.
    pub(crate) lacks_symbols: bool,
    /// How this text writes ε.
    pub(crate) epsilon: String,
    /// The other names of ε, where no table says otherwise.
    pub(crate) epsilons: Vec<&'static str>,
    /// Whether names are the symbols exactly, because tidying them would make two of them one.
    pub(crate) is_verbatim: bool,
    /// Whether the text that has the labels was decoded from Windows-1252.
    pub(crate) is_windows_1252: bool,
    pub(crate) escapes: &'static [(&'static str, &'static str)],
    /// The first spelling of each letter or output that occurs.
    pub(crate) spellings: Names,
}

impl Tape {
    /// With no labels yet, and the tool's own names of ε.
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

    /// One of two distinct `symbols` that would get the same name, if there are such.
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

    /// A label's name, or `None` for ε; or the table that lacks it.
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

    /// Without escapes, and composed as the names of a `.wfa` file are.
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

    /// The bytes that the file, or its table, has for `symbol`.
    pub(crate) fn bytes<'a>(&'a self, symbol: &'a str) -> Cow<'a, [u8]> {
        match &self.table {
            Some(table) => table.bytes(symbol).into(),
            None if self.is_windows_1252 => windows_1252(symbol),
            None => symbol.as_bytes().into(),
        }
    }

    /// A remark if the table gives the number 0 to a symbol that does not look like a name for ε, such as `<unk>`.
    pub(crate) fn surprising_epsilon(&self) -> Option<String> {
        let table = self.table.as_ref()?;
        let symbol = table.symbol(0)?;
        let is_usual = symbol.to_lowercase().contains("eps") || ["ε", "ϵ", "@0@", "0", "-", "<e>"].contains(&symbol);
        let (symbol, file) = (crate::text::problem::cite(symbol), &table.file);
        (!is_usual).then(|| format!("{symbol} has the number 0 in {file}, and so is ε: it reads and writes nothing."))
    }

    /// The spelling of each name that occurs.
    pub(crate) fn spellings_by_name(&self) -> FxHashMap<Cow<'_, str>, &str> {
        self.spellings.iter().filter_map(|spelling| Some((self.name(spelling).ok()??, spelling))).collect()
    }
}
