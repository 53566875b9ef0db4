//! A view of a parsed line together with its text.

use std::borrow::Cow;

use super::{decimal_comma, in_weight};
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement, extent, name_of};

/// A parsed line and its text. The spans of the tokens count from the start of the line.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) start: u32,
    /// The offset at which the following line starts.
    pub(crate) next: u32,
    /// The text of the line, without its line ending.
    pub(crate) text: &'a str,
    pub(crate) statement: Statement,
    pub(crate) faulty: bool,
    /// The tokens of the statement, without the comment.
    pub(crate) tokens: &'a [Packed],
    pub(crate) comment: Option<Packed>,
}

/// One letter in the list of a transition, or one state in the list of `initial` or `final`, with its weight.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) name: Packed,
    /// The tokens of the first weight after `name` on the line, or no tokens if no weight follows.
    pub(crate) weight: &'a [Packed],
    /// Whether other names stand between `name` and its weight. In `a, b | 1`, `a` borrows the weight of `b`.
    pub(crate) borrows: bool,
}

impl Item<'_> {
    /// The span of the name, and of the weight too if the weight directly follows the name.
    pub(crate) fn span(&self) -> Span {
        let own = self.weight.last().filter(|_| !self.borrows).unwrap_or(&self.name);
        self.name.span().cover(own.span())
    }
}

impl<'a> Line<'a> {
    /// The span of the statement without its comment. Like `start`, the span counts from the start of the section or of
    /// the document.
    pub(crate) fn span(&self) -> Span {
        extent(self.tokens).shifted(self.start)
    }

    pub(crate) fn is_definition(&self) -> bool {
        self.statement == Statement::Header && is_definition(self.tokens)
    }

    pub(crate) fn opens_block(&self) -> bool {
        self.statement == Statement::Header && !is_definition(self.tokens)
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.statement == Statement::Import && self.tokens[0].text(self.text).eq_ignore_ascii_case("const")
    }

    /// Whether the statement goes on over several lines of the text.
    pub(crate) fn is_continued(&self) -> bool {
        !self.statement.has_edges() && self.text.contains(['\n', '\r'])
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

    /// The items of the line, one for each edge. The line must be a statement with edges, and have no syntax error.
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

    /// The error for a decimal comma as in `a | 0,5`, which would otherwise be read as the weight `0` and a further
    /// letter `5`. Returns `None` if the line has no such comma.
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

/// Whether the `header` tokens are a definition, such as `automaton A = union(B, C)`. The `=` of a definition has
/// `Role::Operator`, and no token in the header of a block has that role.
pub(super) fn is_definition(header: &[Packed]) -> bool {
    header.iter().any(|token| token.role == Role::Operator)
}
