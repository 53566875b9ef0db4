//! How one machine of another tool was written: by which [`Tool`], and with which habits.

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

/// What the columns of AT&T text mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One label, then a weight.
    Acceptor,
    /// Two labels, then a weight.
    Transducer,
}

/// The type of the arcs in a binary OpenFst file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArcType {
    /// 32-bit weights, of which a word has the least.
    Standard,
    /// 32-bit weights in the log semiring, where a word's runs add up.
    Log,
    /// The same with 64 bits.
    Log64,
}

impl ArcType {
    pub(crate) const ALL: [Self; 3] = [Self::Standard, Self::Log, Self::Log64];

    /// What OpenFst calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Log => "log",
            Self::Log64 => "log64",
        }
    }
}

/// The edits of an arc's weight that cannot change how the rest of a text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leeway {
    None,
    ChangedWeights,
    /// Also a weight on an arc that had none.
    NewWeights,
}

/// How one machine was read, so that we can say so, and so that what we write into its text reads as the rest does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub(crate) tool: Tool,
    /// Of its columns. A binary acceptor is shown with two labels, as by `fstprint`.
    pub(crate) kind: Kind,
    pub(crate) tapes: [Tape; 2],
    pub(crate) separator: &'static str,
    /// Whether every line has its weight, even if that is 0.
    pub(crate) has_all_weights: bool,
    pub(crate) is_lattice: bool,
    /// Whether foma could have written the text too. It then has no ε, or that would tell.
    pub(crate) may_be_foma: bool,
    pub(crate) arc_type: Option<ArcType>,
    /// Whether lookahead data follows it in its binary file. Any change to the machine would make that data wrong.
    pub(crate) is_wrapped: bool,
    pub(crate) has_flags: bool,
    pub(crate) has_wildcards: bool,
    /// Where each section after the first starts.
    pub(crate) sections: Vec<u32>,
    pub(crate) leeway: Leeway,
}

impl Dialect {
    /// As the tool writes it.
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

    /// Whose rules it was read by.
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// `None` unless it comes from a binary file.
    pub fn arc_type(&self) -> Option<ArcType> {
        self.arc_type
    }

    /// Whether a word's runs add up, as in the log semiring. The model keeps the least, so its value for a word is the
    /// file's only where the word has one run.
    pub fn adds_runs(&self) -> bool {
        matches!(self.arc_type, Some(ArcType::Log | ArcType::Log64))
    }

    /// Whether its weights are written in the two parts of Kaldi's lattices.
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

    /// How ε is written among inputs, and among outputs.
    pub fn epsilons(&self) -> [&str; 2] {
        self.tapes.each_ref().map(|tape| tape.epsilon.as_str())
    }

    /// The names of the tables that were used for inputs, and for outputs.
    pub fn tables(&self) -> [Option<&str>; 2] {
        self.tapes.each_ref().map(|tape| tape.table.as_ref().map(|table| table.file.as_str()))
    }

    /// Whether inputs, and whether outputs, are known only by their numbers.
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

    /// The name that the model has for a token.
    pub(crate) fn name<'a>(&'a self, text: &'a str, Token { role, span }: Token) -> Cow<'a, str> {
        let written = &text[span.range()];
        let section = self.sections.partition_point(|&start| start <= span.start);
        let name = match role {
            Role::State => numeral(written).map(|number| state_name(number, section).into()),
            _ => self.tapes[usize::from(role == Role::Weight)].name(written).ok().flatten(),
        };
        name.unwrap_or(written.into())
    }

    /// A decimal as a line of this text should have it.
    pub(crate) fn weight(&self, decimal: &str) -> String {
        match self.tool {
            Tool::Hfst | Tool::Lttoolbox if self.has_all_weights => with_fixed_places(decimal),
            // This line may be the only one to show that the fourth column is no output.
            _ if numeral(decimal).is_some() && self.kind == Kind::Acceptor => format!("{decimal}.0"),
            _ => decimal.into(),
        }
    }

    /// Gives the arc or final line at `line` this weight, unless the file has no place for one.
    pub(crate) fn reweigh(&self, text: &str, line: Span, weight: &str) -> Option<Edit> {
        let last = self.tokens(text, line).pop().filter(|_| !self.is_lattice && self.arc_type.is_none())?;
        let weight = &self.weight(weight);
        Some(match last.role {
            Role::Weight => Edit::new(last.span, weight),
            _ => Edit::new(Span::at(last.span.end), format!("{}{weight}", self.separator)),
        })
    }
}

/// Each of lttoolbox's sections numbers its states from 0, so state 7 of the second is called `7@2`.
pub(crate) fn state_name(number: u64, section: usize) -> String {
    if section == 0 { number.to_string() } else { format!("{number}@{}", section + 1) }
}

/// HFST and lttoolbox write six places, and a reader can tell them by it.
pub(crate) fn with_fixed_places(decimal: &str) -> String {
    let (whole, places) = decimal.split_once('.').unwrap_or((decimal, ""));
    format!("{whole}.{places:0<6}")
}
