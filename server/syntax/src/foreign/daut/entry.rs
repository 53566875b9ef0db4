//! The pieces of a daut line: states, then entries such as `<3>a`, `a|x` and `[a-d]`.

use super::context::Context;
use crate::foreign::{ARROWS, trimmed};
use crate::parse::cite;
use crate::parse::lexer::is_blank;
use crate::token::composed;
use crate::{Problem, Span};

/// The most letters in one class.
const LARGEST_CLASS: usize = 70_000;

/// An entry stands for each of its inputs with each of its outputs.
pub(super) struct Label {
    pub(super) inputs: Vec<Option<String>>,
    pub(super) outputs: Vec<Vec<String>>,
}

pub(super) struct Scanner<'a> {
    rest: &'a str,
    text: &'a str,
    line: Span,
}

type Scanned<T> = Result<T, Box<Problem>>;

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, line: Span) -> Self {
        Self { rest: &text[line.range()], text, line }
    }

    fn offset(&self) -> u32 {
        self.line.end - self.rest.len() as u32
    }

    /// Takes so many bytes, and the white space after them.
    fn take(&mut self, length: usize) -> (&'a str, Span) {
        let (start, (taken, rest)) = (self.offset(), self.rest.split_at(length));
        self.rest = rest.trim_start_matches(is_blank);
        (taken, Span::new(start, start + length as u32))
    }

    fn skip(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign).then(|| self.take(sign.len())).is_some()
    }

    fn fail<T>(&self, message: &str) -> Scanned<T> {
        let span = if self.rest.is_empty() { self.line } else { Span::new(self.offset(), self.line.end) };
        Err(Problem::error("syntax", span, message).into())
    }

    /// What stands between `open` and `close`, if `open` is next.
    fn enclosed(&mut self, open: char, close: char) -> Scanned<Option<(&'a str, Span)>> {
        let Some(inside) = self.rest.strip_prefix(open) else { return Ok(None) };
        let Some(length) = inside.find(close) else { return self.fail(&format!("This has no closing `{close}`.")) };
        let start = self.offset() + open.len_utf8() as u32;
        self.take(open.len_utf8() + length + close.len_utf8());
        Ok(Some((&inside[..length], Span::new(start, start + length as u32))))
    }

    pub(super) fn skip_arrow(&mut self) {
        _ = ARROWS.iter().any(|arrow| self.skip(arrow));
    }

    /// A state's name, or `None` for `$`.
    pub(super) fn state(&mut self) -> Scanned<(Option<String>, Span)> {
        if let Some((name, span)) = self.enclosed('"', '"')? {
            return Ok((Some(name.into()), span));
        }
        let word = self.rest.split(is_blank).next().unwrap_or_default();
        match self.take(ARROWS.iter().filter_map(|arrow| word.find(arrow)).min().unwrap_or(word.len())) {
            ("", _) => self.fail("Expected two states, as in `0 -> 1 <3>a`."),
            (name, span) => Ok(((name != "$").then(|| name.into()), span)),
        }
    }

    pub(super) fn weight(&mut self) -> Scanned<Option<Span>> {
        let weight = self.enclosed('<', '>')?.map_or_else(|| self.enclosed('⟨', '⟩'), |it| Ok(Some(it)))?;
        Ok(weight.map(|(_, span)| trimmed(self.text, span)))
    }

    pub(super) fn label(&mut self, context: &Context) -> Scanned<Label> {
        let start = self.offset();
        let inputs = self.words(context)?;
        let span = trimmed(self.text, Span::new(start, self.offset()));
        if inputs.iter().any(|word| word.len() > 1) {
            let message = format!(
                "{} is several letters, and a transition reads one. A letter of that name needs single quotes.",
                cite(&self.text[span.range()])
            );
            return Err(Problem::error("unsupported", span, message).into());
        }
        let outputs = match (context.has_outputs, self.rest.starts_with('|')) {
            (true, true) => self.skip("|").then(|| self.words(context)).transpose()?.unwrap_or_default(),
            (true, false) if inputs != [[""; 0]] => return self.fail("Expected `|` and an output."),
            (false, true) => return self.fail("The context has only one tape."),
            _ => vec![Vec::new()],
        };
        Ok(Label { inputs: inputs.into_iter().map(|mut word| word.pop()).collect(), outputs })
    }

    /// The words that one tape's label stands for.
    fn words(&mut self, context: &Context) -> Scanned<Vec<Vec<String>>> {
        if let Some((letter, _)) = self.enclosed('\'', '\'')? {
            return Ok(vec![vec![letter.into()]]);
        }
        if let Some((class, span)) = self.enclosed('[', ']')? {
            let letters = match class.strip_prefix('^') {
                Some(_) if context.alphabet.is_empty() => None,
                Some(others) => expand(others).map(|others| {
                    context.alphabet.iter().copied().filter(|it| others.binary_search(it).is_err()).collect()
                }),
                None => expand(class),
            };
            let message = "Expected a class such as `[a-d]`. With `^`, the context must list the alphabet.";
            let letters: Vec<char> = letters.ok_or_else(|| Problem::error("syntax", span, message))?;
            return Ok(letters.into_iter().map(|letter| vec![letter.into()]).collect());
        }
        let mut is_escaped = false;
        let ends_word = |it: char| {
            let ends = !is_escaped && (is_blank(it) || ",|+<".contains(it));
            is_escaped = !is_escaped && it == '\\';
            ends
        };
        let (written, _) = self.take(self.rest.find(ends_word).unwrap_or(self.rest.len()));
        let letters = unescaped(&composed(written)).into_iter().map(|(letter, _)| letter);
        Ok(vec![match written {
            "" | "\\e" | "ε" => Vec::new(),
            _ if context.long_letters => vec![letters.collect()],
            _ => letters.map(String::from).collect(),
        }])
    }

    /// Steps over a comma, and says whether another entry follows.
    pub(super) fn next_entry(&mut self) -> Scanned<bool> {
        match (self.skip(",") || self.skip("+"), self.rest.is_empty()) {
            (false, false) => self.fail("Expected `,` or the end of the line."),
            (true, true) => self.fail("Expected a label after the comma."),
            (more, _) => Ok(more),
        }
    }
}

/// The characters, each with whether a backslash stood before it.
fn unescaped(written: &str) -> Vec<(char, bool)> {
    let mut rest = written.chars();
    std::iter::from_fn(|| {
        rest.next().map(|it| if it == '\\' { (rest.next().unwrap_or(it), true) } else { (it, false) })
    })
    .collect()
}

/// The letters of `a-dx`, in order.
pub(super) fn expand(class: &str) -> Option<Vec<char>> {
    let (all, mut letters) = (unescaped(&composed(class)), Vec::new());
    let mut rest = &all[..];
    while let [(first, _), ..] = rest {
        let (last, length) = if let [_, ('-', false), (last, _), ..] = rest { (last, 3) } else { (first, 1) };
        letters.extend((*first..=*last).take(LARGEST_CLASS + 1));
        rest = rest.get(length..).filter(|_| first <= last && letters.len() <= LARGEST_CLASS)?;
    }
    letters.sort_unstable();
    letters.dedup();
    Some(letters)
}
