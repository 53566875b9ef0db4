//! How the writers spell or number labels, and the symbol tables that go with the written files.

use std::sync::Arc;

use wfa_automata::{Model, Names};

use super::losses::Unwritable;
use crate::dialect::fields::{is_weight, label_number, numeral};
use crate::dialect::flag::{self, IDENTITY, UNKNOWN};
use crate::dialect::tool::ESCAPES;
use crate::dialect::{SymbolTable, Tape, Tool};
use crate::text::span::is_blank;

/// Whether the name of every label of `model` can serve as its OpenFst number: a positive number that fits in an `i32`
/// and has no leading zero.
pub(super) fn are_numbers(model: &Model) -> bool {
    let is_number = |name: &str| !name.starts_with('0') && numeral(name).is_some_and(|it| it <= i32::MAX as u64);
    model.letters().iter().chain(model.outputs().iter()).all(is_number)
}

/// A name for ε that is not taken: `<eps>`, or else `<<eps>>`, and so on.
fn free_epsilon(is_taken: impl Fn(&str) -> bool) -> String {
    let mut epsilon = String::from("<eps>");
    while is_taken(&epsilon) {
        epsilon = format!("<{epsilon}>");
    }
    epsilon
}

/// The symbol that `source` had for each of `names`, with escapes decoded. Reading composed the accents in the names,
/// but the tools compare code points, so the original symbols must be written back.
fn original_symbols(names: &Names, source: Option<&Tape>) -> Vec<String> {
    let spellings = source.filter(|tape| !tape.is_numeric).map(|tape| (tape, tape.spellings_by_name()));
    let original = |name| spellings.as_ref().and_then(|(tape, spellings)| Some(tape.unescaped(spellings.get(name)?)));
    names.iter().map(|name| original(name).unwrap_or(name.into()).into_owned()).collect()
}

/// The bytes to write for `label`, which is `symbol` with its blanks escaped. `stored` is the source file's encoding of
/// `symbol`, which is kept even if it is not UTF-8.
fn label_bytes(label: &str, symbol: &str, stored: &[u8]) -> Box<[u8]> {
    match stored {
        _ if stored == symbol.as_bytes() => label.as_bytes().into(),
        _ if label == symbol => stored.into(),
        _ => stored
            .iter()
            .flat_map(|&byte| match byte {
                b' ' | b'\t' => escaped(&char::from(byte).to_string(), ESCAPES).into_bytes(),
                _ => vec![byte],
            })
            .collect(),
    }
}

/// The OpenFst numbers of the labels on one side, indexed by the labels' numbers in the model.
pub(super) struct Numbering {
    numbers: Vec<i32>,
    /// The symbol table for `numbers`, or `None` if the labels have no names other than their numbers.
    pub(super) table: Option<Arc<SymbolTable>>,
}

impl Numbering {
    /// Numbers the labels `names`. Labels that `source` had as numbers, or in a table, keep their numbers. Otherwise,
    /// with `as_numbers` each name is its own number, and without it the labels are numbered from 1 in a new table.
    pub(super) fn of(names: &Names, source: Option<&Tape>, as_numbers: bool) -> Result<Self, Unwritable> {
        let kept = source.and_then(|tape| Self::as_in(names, tape));
        let (numbers, table) = kept.unwrap_or_else(|| {
            if as_numbers {
                return (names.iter().filter_map(label_number).collect(), None);
            }
            let (mut table, symbols) = (SymbolTable::new("symbols"), original_symbols(names, source));
            let usual =
                source.map(|tape| &tape.epsilon).filter(|it| Tool::OpenFst.rules().epsilons.contains(&it.as_str()));
            let epsilon = usual.filter(|it| names.find(it).is_none()).cloned();
            table.add(&epsilon.unwrap_or_else(|| free_epsilon(|name| names.find(name).is_some())), 0);
            symbols.iter().zip(1..).for_each(|(symbol, number)| table.add(symbol, number));
            let table = if source.is_some_and(|tape| tape.is_windows_1252) { table.in_windows_1252() } else { table };
            ((1..=names.len() as i64).collect(), Some(Arc::new(table)))
        });
        let narrow = |number: i64| i32::try_from(number).map_err(|_| Unwritable::Label(number));
        Ok(Self { numbers: numbers.into_iter().map(narrow).collect::<Result<_, _>>()?, table })
    }

    /// The numbers that `source` gives to `names`, with its table. A name that the table lacks is added to a copy of
    /// the table. Returns `None` if the labels of `source` had no numbers.
    fn as_in(names: &Names, source: &Tape) -> Option<(Vec<i64>, Option<Arc<SymbolTable>>)> {
        let Some(mut table) = source.table.clone() else {
            return Some((names.iter().map(label_number).collect::<Option<_>>().filter(|_| source.is_numeric)?, None));
        };
        let (spellings, mut free) =
            (source.spellings_by_name(), table.entries().map(|(_, number)| number).max().unwrap_or(0));
        let mut number = |name| {
            let spelling = spellings.get(name).copied();
            let known = spelling
                .filter(|_| source.is_numeric)
                .and_then(label_number)
                .or_else(|| table.number(spelling.unwrap_or(name)));
            known.unwrap_or_else(|| {
                free = free.saturating_add(1);
                Arc::make_mut(&mut table).add(name, free);
                free
            })
        };
        Some((names.iter().map(&mut number).collect(), Some(table)))
    }

    #[inline]
    pub(super) fn label(&self, number: Option<u32>) -> i32 {
        number.map_or(0, |number| self.numbers[number as usize])
    }
}

/// The text to write for each label on one side, indexed by the labels' numbers in the model.
pub(super) struct Spelling {
    labels: Names,
    epsilon: String,
    /// The text of the symbol table that goes with the labels, if they have a table.
    pub(super) table: Option<String>,
    /// The bytes to write for the labels, if the source's symbols were not UTF-8. `stored_table` likewise holds the
    /// bytes of the table.
    stored_labels: Option<Vec<Box<[u8]>>>,
    stored_table: Option<Vec<u8>>,
}

impl Spelling {
    fn new(labels: Names, epsilon: &str, table: Option<&SymbolTable>) -> Self {
        let lines = |table| table_lines(table, epsilon);
        let text = |table| lines(table).map(|(label, _, number)| format!("{label}\t{number}\n")).collect::<String>();
        let bytes = |table| {
            lines(table)
                .flat_map(|(_, bytes, number)| [&bytes, format!("\t{number}\n").as_bytes()].concat())
                .collect::<Vec<_>>()
        };
        let has_stored =
            |table: &&SymbolTable| table.entries().any(|(symbol, _)| table.bytes(symbol) != symbol.as_bytes());
        let stored_table = table.filter(has_stored).map(bytes);
        Self { labels, epsilon: epsilon.into(), table: table.map(text), stored_labels: None, stored_table }
    }

    fn with_bytes(self, bytes: Vec<Box<[u8]>>) -> Self {
        let differs = self.labels.iter().zip(&bytes).any(|(label, bytes)| label.as_bytes() != &**bytes);
        Self { stored_labels: differs.then_some(bytes), ..self }
    }

    /// Spells each label as the `source` text does. The model must have been read from that text, or built from a model
    /// that was.
    pub(super) fn as_in(names: &Names, source: &Tape) -> Self {
        let (spellings, mut labels) = (source.spellings_by_name(), Names::new());
        for name in names.iter() {
            // A name can lack a spelling on this side: `keep_alphabet` may have put an output symbol on the input side.
            labels.push_new(&spellings.get(name).map_or_else(|| escaped(name, source.escapes), |&it| it.into()));
        }
        Self::new(labels, &source.epsilon, None)
    }

    /// Spells the labels for `fstcompile`: as numbers, or as symbols with a table.
    pub(super) fn for_openfst(names: &Names, source: Option<&Tape>, as_numbers: bool) -> Result<Self, Unwritable> {
        if let Some(tape) = source.filter(|tape| tape.is_numeric) {
            return Ok(Self::as_in(names, tape));
        }
        let numbering = Numbering::of(names, source, as_numbers)?;
        let Some(table) = &numbering.table else {
            return Ok(Self::new(names.clone(), "0", None));
        };
        let is_kept = source.is_some_and(|tape| tape.table.is_some());
        let (mut labels, mut bytes) = (Names::new(), Vec::new());
        for (name, &number) in names.iter().zip(&numbering.numbers) {
            let symbol = table.symbol(number.into()).expect("the table gave this number");
            let label = escaped(symbol, ESCAPES);
            let has_escape = !is_kept && ESCAPES.iter().any(|(escape, _)| name.contains(escape));
            if !is_one_column(&label)
                || has_escape
                || forms_escape(symbol)
                || (label != symbol && table.number(&label).is_some())
            {
                return Err(Unwritable::Symbol(Tool::OpenFst, name.into()));
            }
            bytes.push(label_bytes(&label, symbol, table.bytes(symbol)));
            labels.push_new(&label);
        }
        let epsilon = table.symbol(0).map_or_else(|| free_epsilon(|name| table.number(name).is_some()), String::from);
        Ok(Self::new(labels, &epsilon, Some(table)).with_bytes(bytes))
    }

    /// Spells the labels as numbers, for k2. Labels that have names also get a symbol table.
    pub(super) fn numbered(names: &Names, source: Option<&Tape>, as_numbers: bool) -> Result<Self, Unwritable> {
        let (Numbering { numbers, table }, mut labels) = (Numbering::of(names, source, as_numbers)?, Names::new());
        for number in numbers {
            if number < 0 {
                return Err(Unwritable::Symbol(Tool::K2, number.to_string()));
            }
            labels.push_new(&number.to_string());
        }
        let table = table.filter(|_| source.is_none_or(|tape| !tape.lacks_symbols));
        Ok(Self { epsilon: "0".into(), ..Self::new(labels, "<eps>", table.as_deref()) })
    }

    /// Spells the labels by name, for foma, HFST or lttoolbox. A name that the tool would take for a flag or a wildcard
    /// is refused, unless `has_specials` says that the source gave those names the same meaning.
    pub(super) fn for_names(
        names: &Names,
        tool: Tool,
        source: Option<&Tape>,
        has_specials: bool,
    ) -> Result<Self, Unwritable> {
        let (rules, mut labels, mut bytes) = (tool.rules(), Names::new(), Vec::new());
        for (name, symbol) in names.iter().zip(original_symbols(names, source)) {
            let label = if rules.only_tabs { symbol.to_string() } else { escaped(&symbol, rules.escapes) };
            let is_reserved = rules.epsilons.contains(&name)
                || ESCAPES.iter().any(|(escape, _)| name.contains(escape))
                || forms_escape(name)
                || (rules.flags.is_some() && !has_specials && flag::is_special(name));
            if label.is_empty() || label.contains(ends_column) || is_reserved {
                return Err(Unwritable::Symbol(tool, name.into()));
            }
            let stored = source.map_or(symbol.as_bytes().into(), |tape| tape.bytes(&symbol));
            bytes.push(label_bytes(&label, &symbol, &stored));
            labels.push_new(&label);
        }
        Ok(Self::new(labels, rules.epsilons[0], None).with_bytes(bytes))
    }

    /// Replaces the wildcard [`UNKNOWN`] by [`IDENTITY`], for an acceptor that is written with each label on both
    /// sides. On both sides of an arc, only `IDENTITY` copies the letter.
    pub(super) fn copying(mut self) -> Self {
        let labels = std::mem::take(&mut self.labels);
        labels.iter().for_each(|label| _ = self.labels.push_new(if label == UNKNOWN { IDENTITY } else { label }));
        let unknown = self.stored_labels.iter_mut().flatten().filter(|bytes| ***bytes == *UNKNOWN.as_bytes());
        unknown.for_each(|bytes| *bytes = IDENTITY.as_bytes().into());
        self
    }

    #[inline]
    pub(super) fn label(&self, number: Option<u32>) -> &[u8] {
        match (number, &self.stored_labels) {
            (None, _) => self.epsilon.as_bytes(),
            (Some(number), None) => self.labels.name(number).as_bytes(),
            (Some(number), Some(stored)) => &stored[number as usize],
        }
    }

    pub(super) fn table_bytes(&self) -> Option<&[u8]> {
        self.stored_table.as_deref().or(self.table.as_deref().map(str::as_bytes))
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &str> {
        self.labels.iter()
    }

    /// Whether a reader without the table would mistake a label for ε or a flag, or ε for a label.
    pub(super) fn needs_table(&self) -> bool {
        let is_epsilon = |label: &str| Tool::all().any(|tool| tool.rules().epsilons.contains(&label));
        let are_numbers = self.labels.iter().all(|label| label_number(label).is_some());
        let is_misread =
            |label| is_epsilon(label) || flag::is_special(label) || (are_numbers && label_number(label) == Some(0));
        self.table.is_some()
            && self.epsilon != "0"
            && (self.labels.iter().any(is_misread) || !is_epsilon(&self.epsilon))
    }
}

/// Replaces each space and tab in `symbol` by its escape in `escapes`, since a blank would end the column.
fn escaped(symbol: &str, escapes: &[(&str, &str)]) -> String {
    let blanks = escapes.iter().filter(|(_, meant)| meant.trim().is_empty());
    blanks.fold(symbol.to_owned(), |label, (escape, meant)| label.replace(meant, escape))
}

/// Whether escaping a blank in `symbol` could form an unintended escape. For example, `@_TAB_` followed by a space
/// would become `@_TAB_@_SPACE_@`.
fn forms_escape(symbol: &str) -> bool {
    symbol.contains("@_") && symbol.contains([' ', '\t'])
}

/// Whether some tool takes `character` for the end of a column, a line or the text. A space has an escape instead.
fn ends_column(character: char) -> bool {
    matches!(character, '\0' | '\t'..='\r')
}

fn is_one_column(label: &str) -> bool {
    // The reader drops a no-break space beside a number. In any other label it stays, as it must: it is what the byte
    // 0xA0 of every code page is decoded to.
    let bare = label.trim_matches(is_blank);
    let is_mangled = bare != label && is_weight(bare);
    !(label.is_empty() || label.contains(ends_column) || is_mangled)
}

/// The label, the bytes and the number to write for each entry of `table`, with `epsilon` added if the table lacks the
/// number 0. A symbol that no line can hold is left out: no arc uses it, or the writer would have refused the model.
fn table_lines<'a>(table: &'a SymbolTable, epsilon: &'a str) -> impl Iterator<Item = (String, Box<[u8]>, i64)> + 'a {
    let unnamed = table.symbol(0).is_none().then_some((epsilon, 0));
    unnamed.into_iter().chain(table.entries()).filter_map(|(symbol, number)| {
        let label = Some(escaped(symbol, ESCAPES)).filter(|label| is_one_column(label))?;
        let bytes = label_bytes(&label, symbol, table.bytes(symbol));
        Some((label, bytes, number))
    })
}
