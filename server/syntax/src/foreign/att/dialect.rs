//! How an AT&T machine was written, for showing and changing its lines.

use std::borrow::Cow;

use super::Tape;
use super::fields::{Fields, numeral};
use crate::foreign::Kind;
use crate::{Edit, Role, Span, Token};

/// The habits of one AT&T text, so that what we write into it reads as the rest does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub(crate) kind: Kind,
    pub(crate) tapes: [Tape; 2],
    pub(crate) separator: &'static str,
    pub(crate) has_all_weights: bool,
    /// Whether it is evidently foma's, HFST's or lttoolbox's.
    pub(crate) is_xfst: bool,
}

impl Dialect {
    pub(crate) fn tokens(&self, text: &str, line: Span) -> Vec<Token> {
        let fields = Fields::of(text, line);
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
        fields.all().iter().enumerate().map(role).collect()
    }

    pub(crate) fn is_output(&self, text: &str, line: Span, field: Span) -> bool {
        self.kind == Kind::Transducer && Fields::of(text, line).all().get(3) == Some(&field)
    }

    pub(crate) fn name<'a>(&'a self, role: Role, written: &'a str) -> Cow<'a, str> {
        let name = match role {
            Role::State => numeral(written).map(|number| number.to_string().into()),
            _ => self.tapes[usize::from(role == Role::Weight)].name(written).ok().flatten(),
        };
        name.unwrap_or(written.into())
    }

    /// Gives the arc or final line at `line` this weight.
    pub(crate) fn reweigh(&self, text: &str, line: Span, weight: &str) -> Option<Edit> {
        let last = self.tokens(text, line).pop()?;
        // This line may be the only one to show that the fourth column is no output.
        let weight = &if numeral(weight).is_some() { format!("{weight}.0") } else { weight.into() };
        Some(match last.role {
            Role::Weight => Edit::new(last.span, weight),
            _ => Edit::new(Span::at(last.span.end), format!("{}{weight}", self.separator)),
        })
    }
}
