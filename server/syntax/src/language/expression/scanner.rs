//! A place in a line that has expressions. The scanner also notes the line's tokens, and how the formatter would write it.

use super::tree::{Expression, Operation};
use crate::text::code::Code;
use crate::text::lexer::{Lex, Lexeme, lexeme_after, next_start};
use crate::text::problem::{Problem, cite};
use crate::text::span::Span;
use crate::text::token::{Packed, Role};

pub(crate) type Scanned<T> = Result<T, Box<Problem>>;

/// Expressions may nest so deeply. A chain such as `1 + 2 + 3` nests once for each sign.
const MOST_DEPTH: u32 = 100;
/// The words that are never names in an expression.
const KEYWORDS: [&str; 9] = ["and", "or", "not", "in", "if", "else", "for", "true", "false"];
/// The signs that people paste, each with the one that it stands for.
const PASTED: [(&str, &str); 5] = [("−", "-"), ("≤", "<="), ("≥", ">="), ("≠", "!="), ("×", "*")];

/// All spans count from the start of the line.
pub(crate) struct Scanner<'a> {
    pub(crate) line: &'a str,
    /// The text that was taken last.
    pub(crate) last: Span,
    pub(crate) tokens: Vec<Packed>,
    /// The span of each expression, by its `place`.
    pub(crate) places: Vec<Span>,
    /// What has been taken, with the formatter's spacing.
    pub(crate) spaced: String,
    is_glued: bool,
    depth: u32,
}

/// A state of the scanner that it can go back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark(Span, [usize; 3], bool);

impl<'a> Scanner<'a> {
    pub(crate) fn new(line: &'a str, start: u32) -> Self {
        let (tokens, places, spaced) = Default::default();
        Self { line, last: Span::at(start), tokens, places, spaced, is_glued: true, depth: 0 }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.last, [self.tokens.len(), self.places.len(), self.spaced.len()], self.is_glued)
    }

    pub(crate) fn reset(&mut self, Mark(last, [tokens, places, spaced], is_glued): Mark) {
        self.tokens.truncate(tokens);
        self.places.truncate(places);
        self.spaced.truncate(spaced);
        (self.last, self.is_glued) = (last, is_glued);
    }

    /// Where the next piece of text starts.
    pub(crate) fn start(&self) -> u32 {
        next_start(self.line, self.last.end as usize) as u32
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.line[self.start() as usize..]
    }

    /// The next lexeme by the rules for states and letters, whose names may hold signs such as `+`.
    pub(crate) fn lexeme(&self) -> Lexeme {
        lexeme_after(self.line, self.last.end)
    }

    /// Whether `sign` follows with no space before it.
    pub(crate) fn touches(&self, sign: char) -> bool {
        self.line[self.last.end as usize..].starts_with(sign)
    }

    /// The letters, digits and underscores that come next, unless they start with a digit.
    pub(crate) fn word(&self) -> &'a str {
        let (rest, is_part) = (self.rest(), |it: char| {
            it.is_alphanumeric() || it == '_' || unicode_normalization::char::is_combining_mark(it)
        });
        if rest.starts_with(char::is_numeric) {
            ""
        } else {
            &rest[..rest.find(|it| !is_part(it)).unwrap_or(rest.len())]
        }
    }

    /// The name of a constant or a variable, if one comes next.
    pub(crate) fn identifier(&self) -> Option<&'a str> {
        Some(self.word()).filter(|word| !word.is_empty() && !KEYWORDS.iter().any(|it| word.eq_ignore_ascii_case(it)))
    }

    /// Takes the next `length` bytes, which the formatter writes as `shown`. Without a `role` they get no token.
    pub(crate) fn take(&mut self, length: usize, role: Option<Role>, shown: &str) -> Span {
        self.last = Span::from(0..length).shifted(self.start());
        self.tokens.extend(role.map(|role| Packed::new(role, self.last)));
        self.spaced.extend([if std::mem::take(&mut self.is_glued) { "" } else { " " }, shown]);
        self.last
    }

    /// Takes the next `length` bytes as they are written.
    pub(crate) fn take_verbatim(&mut self, length: usize, role: Role) -> Span {
        self.take(length, Some(role), &self.rest()[..length])
    }

    /// Makes the formatter put no space before whatever is taken next.
    pub(crate) fn glue(&mut self) {
        self.is_glued = true;
    }

    pub(crate) fn at_keyword(&self, keyword: &str) -> bool {
        self.word().eq_ignore_ascii_case(keyword)
    }

    pub(crate) fn keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword).then(|| self.take(keyword.len(), Some(Role::Keyword), keyword)).is_some()
    }

    /// The length of `sign` as it is written next, if it is.
    pub(crate) fn at(&self, sign: &str) -> Option<usize> {
        let (rest, pasted) = (self.rest(), PASTED.iter().filter(|it| it.1 == sign).map(|it| it.0));
        pasted.chain([sign]).find(|it| rest.starts_with(it)).map(str::len)
    }

    pub(crate) fn sign(&mut self, sign: &str) -> bool {
        self.at(sign).map(|length| self.take(length, Some(Role::Operator), sign)).is_some()
    }

    /// Takes a bracket or a comma if it is next. No space goes inside a bracket or before a comma.
    pub(crate) fn punctuation(&mut self, sign: &str) -> bool {
        let (is_next, opens) = (self.rest().starts_with(sign), matches!(sign, "(" | "[" | "{"));
        if is_next {
            self.is_glued |= !opens;
            self.take(1, Some(Role::Punctuation), sign);
            self.is_glued = opens;
        }
        is_next
    }

    pub(crate) fn expect(&mut self, sign: &str) -> Scanned<()> {
        if self.punctuation(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub(crate) fn expect_end(&self) -> Scanned<()> {
        if self.lexeme().kind == Lex::End { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// The error for finding something other than `what`.
    pub(crate) fn expected(&self, what: &str) -> Box<Problem> {
        if self.lexeme().kind == Lex::End {
            let message = format!("Expected {what} after {}.", cite(&self.line[self.last.range()]));
            return Problem::error(Code::Syntax, self.last, message).into();
        }
        let rest = self.rest();
        let slips =
            [("&&", "and"), ("||", "or"), ("=>", ""), ("=<", "<="), ("==", ""), ("!=", ""), ("=", "=="), ("!", "not ")];
        let slip = slips.into_iter().find(|(slip, _)| rest.starts_with(slip));
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let span = Span::from(0..slip.map_or(self.word().len().max(first), |it| it.0.len())).shifted(self.start());
        let advice = match &self.line[span.range()] {
            "else" => " Here `x if c else y` needs parentheses. To choose between targets, write a line for each.",
            "?" => " Write `(x if c else y)`.",
            "=>" => " For \"at least\" write `>=`, and for \"implies\" write `not a or b`.",
            "\"" | "'" => " There are no strings. Use numbers, or states with different names.",
            ";" => " No `;` ends a statement.",
            "(" if self.start() > self.last.end => " Arguments follow their name with no space.",
            "," if what == "`in`" => " A `for` has one variable. Write several, as in `for i in A for j in B`.",
            _ => "",
        };
        let message = format!("Expected {what}, but found {}.{advice}", cite(&self.line[span.range()]));
        Problem::error(Code::Syntax, span, message).suggesting(slip.map(|it| it.1).filter(|it| !it.is_empty())).into()
    }

    /// Notes a span from `start` to the end of what was taken last, and returns its index.
    pub(crate) fn place_since(&mut self, start: u32) -> u32 {
        self.places.push(Span::new(start, self.last.end));
        self.places.len() as u32 - 1
    }

    /// An expression that was written from `start` to the end of what was taken last.
    pub(crate) fn node(&mut self, start: u32, operation: Operation, operands: Vec<Expression>) -> Scanned<Expression> {
        let node = Expression::new(operation, operands, self.place_since(start));
        if node.height > MOST_DEPTH { Err(self.too_deep()) } else { Ok(node) }
    }

    /// Runs `parse` one level deeper, unless that is too deep.
    pub(crate) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Scanned<T>) -> Scanned<T> {
        self.depth += 1;
        // A level of brackets takes a dozen stack frames, where a level of a chain takes none.
        let parsed = if 3 * self.depth > MOST_DEPTH { Err(self.too_deep()) } else { parse(self) };
        self.depth -= 1;
        parsed
    }

    pub(crate) fn too_deep(&self) -> Box<Problem> {
        let message = "This expression is nested too deeply. Give a part of it a name with `const`.";
        Problem::error(Code::Limit, self.last, message).into()
    }
}
