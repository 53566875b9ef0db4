//! A parsed line, seen together with its text.

use std::borrow::Cow;

use super::{decimal_comma, in_weight};
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement, extent, is_definition, name_of};

/// The spans of its tokens count from its own start.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) start: u32,
    /// Where the following line starts.
    pub(crate) next: u32,
    /// Without the line end.
    pub(crate) text: &'a str,
    pub(crate) statement: Statement,
    pub(crate) faulty: bool,
    /// Without the comment.
    pub(crate) tokens: &'a [Packed],
    pub(crate) comment: Option<Packed>,
}

/// One entry in the list of a transition, `initial` or `final`.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) name: Packed,
    /// The first weight that follows on the line; empty if none does.
    pub(crate) weight: &'a [Packed],
    /// Whether other names stand between this one and its weight.
    pub(crate) borrows: bool,
}

impl Item<'_> {
    /// The name, and the weight if it directly follows.
    pub(crate) fn span(&self) -> Span {
        let own = self.weight.last().filter(|_| !self.borrows).unwrap_or(&self.name);
        self.name.span().cover(own.span())
    }
}

impl<'a> Line<'a> {
    /// The statement's place in the section or the document.
    pub(crate) fn span(&self) -> Span {
        extent(self.tokens).shifted(self.start)
    }

    pub(crate) fn is_definition(&self) -> bool {
        self.statement == Statement::Header && is_definition(self.tokens)
    }

    pub(crate) fn opens_block(&self) -> bool {
        self.statement == Statement::Header && !is_definition(self.tokens)
    }

    pub(crate) fn place(&self, token: Packed) -> Span {
        token.span().shifted(self.start)
    }

    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = Packed> + use<'a> {
        self.tokens.iter().copied().filter(move |token| token.role == role)
    }

    #[inline]
    pub(crate) fn name_of(&self, token: Packed) -> Cow<'a, str> {
        name_of(token.text(self.text))
    }

    /// The entries of a line that has edges and no syntax error: one for each edge.
    #[inline]
    pub(crate) fn items(&self) -> impl Iterator<Item = Item<'a>> + use<'a> {
        let tokens = self.tokens;
        let mut index = if self.statement == Statement::Transition { 2 } else { 1 };
        let mut weight = 0..0;
        std::iter::from_fn(move || {
            let name = *tokens.get(index)?;
            if weight.start <= index {
                let start = index + tokens[index..].iter().take_while(|token| !in_weight(token)).count();
                weight = start..start + tokens[start..].iter().take_while(|token| in_weight(token)).count();
            }
            let borrows = weight.start > index + 1;
            index = if borrows { index + 1 } else { weight.end };
            Some(Item { name, weight: &tokens[weight.clone()], borrows })
        })
    }

    /// The error for `a | 0,5`, which could be read as a weight and a further letter.
    #[inline]
    pub(crate) fn decimal_comma(&self) -> Option<Problem> {
        let follows_weight = |index: usize| self.tokens[index - 1].role == Role::Weight;
        let is_bare = |index: usize| {
            let name = self.tokens[index];
            !in_weight(&name)
                && !self.tokens.get(index + 1).is_some_and(in_weight)
                && name.text(self.text).bytes().all(|byte| byte.is_ascii_digit() || b"eE+-".contains(&byte))
        };
        (1..self.tokens.len())
            .filter(|&index| follows_weight(index) && is_bare(index))
            .find_map(|index| decimal_comma(self.text, self.tokens[index - 1].span().end))
    }
}
