//! The dialect of a machine that was read from another tool's file: which [`Tool`] wrote the machine, and how the file
//! spells its labels and weights.

mod derived;
pub(crate) mod expansion;
pub(crate) mod fields;
pub(crate) mod flag;
pub(crate) mod reading;
mod symbols;
mod tape;
pub(crate) mod tool;

use std::borrow::Cow;

use fields::{Fields, numeral};
pub use symbols::SymbolTable;

pub(crate) use tape::Tape;
pub use tool::Tool;

use crate::text::span::{Edit, Span};
use crate::text::token::{Role, Token};

/// Whether the arcs of AT&T text have one label or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An arc has one label, and then perhaps a weight.
    Acceptor,
    /// An arc has an input label and an output label, and then perhaps a weight.
    Transducer,
}

/// The type of the arcs in a binary OpenFst file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArcType {
    /// 32-bit weights in the tropical semiring, where a word's value is the least weight of its runs.
    Standard,
    /// 32-bit weights in the log semiring, where a word's runs add up.
    Log,
    /// Like [`Log`](Self::Log), with 64-bit weights.
    Log64,
}

impl ArcType {
    pub(crate) const ALL: [Self; 3] = [Self::Standard, Self::Log, Self::Log64];

    /// OpenFst's name for this arc type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Log => "log",
            Self::Log64 => "log64",
        }
    }
}

/// Which edits of an arc's weight are certain not to change how the rest of a text is read. After an edit of that kind,
/// only the edited line needs to be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leeway {
    None,
    ChangedWeights,
    /// An existing weight may change, and an arc that had no weight may also gain one.
    NewWeights,
}

/// How one machine of another tool was read. This is reported to the user, and it lets edits to the machine's text
/// follow the conventions of the lines around them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub(crate) tool: Tool,
    /// Whether the text has one label column or two. A binary acceptor counts as a transducer, because it is shown with
    /// two labels, as `fstprint` shows it.
    pub(crate) kind: Kind,
    pub(crate) tapes: [Tape; 2],
    pub(crate) separator: &'static str,
    /// Whether every line has a weight written out, even when the weight is 0.
    pub(crate) has_all_weights: bool,
    pub(crate) is_lattice: bool,
    /// Whether the text was taken for OpenFst's, but foma or pyfoma could have written it too: it has foma's layout
    /// and no ε, or its table calls ε what those tools do.
    pub(crate) may_be_foma: bool,
    pub(crate) arc_type: Option<ArcType>,
    /// Whether lookahead data follows the machine in its binary file. Any change to the machine would make that data
    /// wrong.
    pub(crate) is_wrapped: bool,
    pub(crate) has_flags: bool,
    pub(crate) has_wildcards: bool,
    /// The byte offset at which each section after the first starts. Only lttoolbox's text has several sections.
    pub(crate) sections: Vec<u32>,
    pub(crate) leeway: Leeway,
}

impl Dialect {
    /// The default dialect of `tool`: tabs between the columns, and none of the peculiarities that a text can have.
    pub(crate) fn new(tool: Tool, kind: Kind, tapes: [Tape; 2]) -> Self {
        Self {
            tool,
            kind,
            tapes,
            separator: "\t",
            has_all_weights: false,
            is_lattice: false,
            may_be_foma: false,
            arc_type: None,
            is_wrapped: false,
            has_flags: false,
            has_wildcards: false,
            sections: Vec::new(),
            leeway: Leeway::None,
        }
    }

    /// The tool by whose rules the machine was read.
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// The arc type of the binary file that the machine comes from, or `None` if the machine comes from text.
    pub fn arc_type(&self) -> Option<ArcType> {
        self.arc_type
    }

    /// Whether the weights of a word's runs add up, as in the log semiring. The model takes the least weight instead,
    /// so the model and the file agree on a word's value only if the word has a single run.
    pub fn adds_runs(&self) -> bool {
        matches!(self.arc_type, Some(ArcType::Log | ArcType::Log64))
    }

    /// Whether each weight is written in two parts, a graph cost and an acoustic cost, as in Kaldi's lattices.
    pub fn is_lattice(&self) -> bool {
        self.is_lattice
    }

    /// Whether some label is a flag. See [`Expansion`](crate::Expansion).
    pub fn has_flags(&self) -> bool {
        self.has_flags
    }

    /// Whether some label is a wildcard. See [`Expansion`](crate::Expansion).
    pub fn has_wildcards(&self) -> bool {
        self.has_wildcards
    }

    /// The spelling of ε on the input side and on the output side.
    pub fn epsilons(&self) -> [&str; 2] {
        self.tapes.each_ref().map(|tape| tape.epsilon.as_str())
    }

    /// The names of the symbol tables that were used for the input side and the output side.
    pub fn tables(&self) -> [Option<&str>; 2] {
        self.tapes.each_ref().map(|tape| tape.table.as_ref().map(|table| table.file.as_str()))
    }

    /// Like [`tables`](Self::tables), but only for a side whose labels are numbers in the machine's file, so that
    /// another table would give them other names.
    pub fn tables_for_numbers(&self) -> [Option<&str>; 2] {
        [0, 1].map(|side| self.tables()[side].filter(|_| self.tapes[side].lacks_symbols))
    }

    /// A clause that says why disambiguation symbols must not be added to the machine, or `None` if they may be.
    pub fn why_no_disambiguation_symbols(&self) -> Option<String> {
        Some(match () {
            () if !self.tool.rules().has_disambiguation_symbols => {
                format!("to {} they would be letters that every lookup must have", self.tool.title())
            }
            () if self.is_lattice => "a lattice is no lexicon".into(),
            () if self.is_wrapped => {
                "the file's lookahead data would no longer fit. Repair the machine before `fstconvert`".into()
            }
            () if self.adds_runs() => "the machine has log arcs".into(),
            () => return None,
        })
    }

    /// For the input side and the output side, whether the labels are numbers that no symbol table names.
    pub fn bare_numbers(&self) -> [bool; 2] {
        self.tapes.each_ref().map(|tape| tape.is_numeric && tape.table.is_none())
    }

    #[inline]
    pub(crate) fn fields(&self, text: &str, line: Span) -> Fields {
        Fields::of(text, line, self.tool.rules().only_tabs || self.arc_type.is_some())
    }

    pub(crate) fn tokens(&self, text: &str, line: Span) -> Vec<Token> {
        let fields = self.fields(text, line);
        let (is_arc, has_output) = (fields.all().len() > 2, self.kind == Kind::Transducer);
        let role = |(column, &span): (usize, &Span)| {
            let written = &text[span.range()];
            let role = match (column, is_arc) {
                (0, _) | (1, true) if numeral(written).is_some() => Role::State,
                (0, _) | (1, true) => Role::Unknown,
                (2 | 3, _) if (column == 2 || has_output) && self.tapes[column - 2].name(written) == Ok(None) => {
                    Role::Epsilon
                }
                (2, _) => Role::Letter,
                _ => Role::Weight,
            };
            Token { role, span }
        };
        fields.all().iter().enumerate().filter(|(_, span)| !span.is_empty()).map(role).collect()
    }

    pub(crate) fn is_output(&self, text: &str, line: Span, field: Span) -> bool {
        self.kind == Kind::Transducer && self.fields(text, line).all().get(3) == Some(&field)
    }

    /// The name that the model has for the state or label at a token. An output label has the role `Role::Weight`. A
    /// token that names nothing, such as ε, is returned as it is written.
    pub(crate) fn name<'a>(&'a self, text: &'a str, Token { role, span }: Token) -> Cow<'a, str> {
        let written = &text[span.range()];
        let section = self.sections.partition_point(|&start| start <= span.start);
        let name = match role {
            Role::State => numeral(written).map(|number| state_name(number, section).into()),
            _ => self.tapes[usize::from(role == Role::Weight)].name(written).ok().flatten(),
        };
        name.unwrap_or(written.into())
    }

    /// Formats `decimal` as a weight in the style of this dialect's text.
    pub(crate) fn weight(&self, decimal: &str) -> String {
        match self.tool {
            Tool::Hfst | Tool::Lttoolbox if self.has_all_weights => with_fixed_places(decimal),
            // Write `3.0` for `3`: this line may be the only evidence that the fourth column holds weights and not
            // outputs.
            _ if numeral(decimal).is_some() && self.kind == Kind::Acceptor => format!("{decimal}.0"),
            _ => decimal.into(),
        }
    }

    /// The edit that sets the weight of the arc or final state on `line` to `weight`. Returns `None` for a lattice,
    /// whose weights have two parts, and for a binary file, whose text cannot be edited.
    pub(crate) fn reweigh(&self, text: &str, line: Span, weight: &str) -> Option<Edit> {
        let last = self.tokens(text, line).pop().filter(|_| !self.is_lattice && self.arc_type.is_none())?;
        let weight = &self.weight(weight);
        Some(match last.role {
            Role::Weight => Edit::new(last.span, weight),
            _ => Edit::new(Span::at(last.span.end), format!("{}{weight}", self.separator)),
        })
    }
}

/// The model's name for state `number` of a `section`, where the first section is 0. Each of lttoolbox's sections
/// numbers its states from 0, so state 7 of the second section is called `7@2` to keep it distinct.
pub(crate) fn state_name(number: u64, section: usize) -> String {
    if section == 0 { number.to_string() } else { format!("{number}@{}", section + 1) }
}

/// Pads `decimal` with zeros to six places. HFST and lttoolbox write weights in this way, and the reader recognizes
/// their text by it.
pub(crate) fn with_fixed_places(decimal: &str) -> String {
    let (whole, places) = decimal.split_once('.').unwrap_or((decimal, ""));
    format!("{whole}.{places:0<6}")
}
