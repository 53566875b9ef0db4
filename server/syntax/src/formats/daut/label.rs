//! Reads the labels of daut transitions: `a`, `a|xy`, `\e` (ε), `\z` (no transition), or a class such as `[a-d]`.

use super::class::{self, Class, Pair};
use super::context::{Labels, Tape};
use super::scanner::{Letter, Scanned, Scanner, name_of};
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::report::Report;
use crate::text::span::{Span, is_blank};

/// The most labels that the classes of one file may run over.
const MOST_FROM_CLASSES: usize = 20_000_000;

/// What one transition reads and writes.
#[derive(Default)]
pub(super) struct Label {
    pub(super) input: Option<Letter>,
    pub(super) output: Vec<Letter>,
}

pub(super) struct LabelReader {
    tapes: Vec<Tape>,
    from_classes: usize,
    /// Whether classes are only counted in `from_classes`, without being expanded into labels.
    only_counts: bool,
    /// Whether a multi-byte character has been seen, and whether a lone byte outside ASCII, such as `\xc3`, has been
    /// seen. A file with both is refused, because Vcsn would split the characters into bytes.
    has_character_and_byte: [bool; 2],
    warnings: Vec<Problem>,
}

impl LabelReader {
    pub(super) fn new(tapes: Vec<Tape>, only_counts: bool) -> Self {
        Self { tapes, only_counts, from_classes: 0, has_character_and_byte: [false; 2], warnings: Vec::new() }
    }

    pub(super) fn is_past_limit(&self) -> bool {
        self.from_classes > MOST_FROM_CLASSES
    }

    pub(super) fn into_warnings(self) -> Vec<Problem> {
        self.warnings
    }

    fn warn(&mut self, code: Code, span: Span, message: impl Into<String>) {
        if self.warnings.len() < Report::LIMIT {
            self.warnings.push(Problem::warning(code, span, message));
        }
    }

    /// Whether a label comes next. Vcsn prints the letter `#` without an escape, so `#` does not start a comment if the
    /// context lists it as a letter.
    pub(super) fn has_label(&self, scanner: &mut Scanner) -> bool {
        !scanner.is_done() || (scanner.rest.starts_with('#') && self.tapes[0].alphabet.lists_sign_at(scanner.rest))
    }

    /// Reads the next label, and returns the labels that it stands for: none for `\z`, any number for a class, and
    /// otherwise one.
    pub(super) fn labels(&mut self, scanner: &mut Scanner) -> Scanned<Vec<Label>> {
        if scanner.skip("\\z") {
            return Ok(Vec::new());
        }
        if scanner.rest.starts_with('[') {
            return self.class(scanner);
        }
        let is_enclosed = self.opens_pair(scanner);
        let mut input = self.word(scanner, 0, is_enclosed)?;
        let output = match (self.tapes.len(), scanner.skip_any(if is_enclosed { &["|", ","] } else { &["|"] })) {
            (2, true) => self.word(scanner, 1, is_enclosed)?,
            (2, false) if !input.is_empty() => return scanner.fail("Expected `|` and an output."),
            (1, true) => return scanner.fail("The context has only one tape. The letter `|` is written `\\|`."),
            _ => Vec::new(),
        };
        if is_enclosed && !scanner.skip(")") {
            return scanner.fail("Expected `)`.");
        }
        Ok(vec![Label { input: input.pop(), output }])
    }

    /// Steps over the `(` that opens a pair such as `(a|x)`, and returns whether it did. In `(|x`, the `(` is the input
    /// letter and is left in place.
    fn opens_pair(&self, scanner: &mut Scanner) -> bool {
        self.tapes.len() == 2 && !scanner.rest.starts_with("(|") && scanner.skip("(")
    }

    /// Reads the part of a label that belongs to `tape`, as a list of letters. The list is empty for ε.
    fn word(&mut self, scanner: &mut Scanner, tape: usize, is_enclosed: bool) -> Scanned<Vec<Letter>> {
        scanner.skip_blanks();
        if scanner.skip("\\e") || scanner.skip("ε") {
            return Ok(Vec::new());
        }
        let (start, written, mut word) = (scanner.offset(), scanner.rest, Vec::new());
        let takes_words = tape == 1 && self.tapes[tape].labels == Labels::Words;
        let ends_word = |it: char| is_blank(it) || ",|".contains(it) || (is_enclosed && it == ')');
        while !scanner.rest.is_empty() && !scanner.rest.starts_with(ends_word) {
            let is_listed = self.tapes[tape].alphabet.lists_sign_at(scanner.rest);
            if scanner.is_at_comment() && is_listed && takes_words {
                let message = "Vcsn prints this as part of the output, but reads it as the start of a comment. Write \
                               `\\x23` for the letter `#` and `\\x2f` for `/`.";
                let span = Span::new(scanner.offset(), scanner.offset() + 1);
                return Err(Problem::error(Code::AmbiguousInput, span, message).into());
            }
            if scanner.is_at_comment() && !(is_listed && word.is_empty()) {
                break;
            }
            if scanner.rest.starts_with('[') && !is_listed {
                return scanner.fail("A class is a whole label, as in `[a-d]`, or on two tapes `[a|x-a|z]`.");
            }
            word.extend(Some(scanner.letter()?).filter(|letter| !letter.is_empty()));
        }
        let span = scanner.since(start);
        if word.len() > 1 && !takes_words {
            let message = format!(
                "{} is several letters, and a transition {} one. A letter of that name needs single quotes.",
                cite(&written[..span.len() as usize]),
                if tape == 0 { "reads" } else { "in this context writes" }
            );
            return Err(Problem::error(Code::Unsupported, span, message).into());
        }
        word.iter().try_for_each(|letter| self.admit(letter, tape, span))?;
        Ok(word)
    }

    /// Adds `letter` to the alphabet of `tape`, with a warning if the alphabet is closed and lacks it. Fails if the
    /// file mixes multi-byte characters and lone bytes.
    fn admit(&mut self, letter: &Letter, tape: usize, span: Span) -> Scanned<()> {
        if !letter.is_ascii() {
            self.has_character_and_byte[usize::from(letter.len() == 1)] = true;
            if self.has_character_and_byte == [true; 2] {
                let message = "This file has both characters outside ASCII and single bytes such as `\\xc3`. Vcsn would \
                               split the characters into bytes. Write them all in one way.";
                return Err(Problem::error(Code::AmbiguousInput, span, message).into());
            }
        }
        let alphabet = &mut self.tapes[tape].alphabet;
        if alphabet.insert(letter) && !alphabet.is_open {
            let message = format!("{} is not in the context's alphabet, so Vcsn refuses it.", cite(&name_of(letter)));
            self.warn(Code::UnknownLetter, span, message);
        }
        Ok(())
    }

    fn class(&mut self, scanner: &mut Scanner) -> Scanned<Vec<Label>> {
        let opening = *scanner;
        scanner.skip("[");
        let (is_negated, mut ranges) = (scanner.skip("^"), Vec::new());
        while !scanner.skip("]") {
            if scanner.rest.is_empty() {
                return opening.fail("This has no closing `]`.");
            }
            let first = self.pair(scanner)?;
            let is_range = !scanner.rest.starts_with("-]") && scanner.skip("-");
            let last = if is_range { self.pair(scanner)? } else { first.clone() };
            ranges.push([first, last]);
        }
        let span = scanner.since(opening.offset());
        let class = Class { is_negated, ranges, span };
        let members = match self.only_counts {
            true => Ok(class::Members { work: class.work(&self.tapes), ..Default::default() }),
            false => class.members(&self.tapes),
        };
        // A refused class may have taken as much work as the largest class allowed, so it is charged that much.
        self.from_classes += members.as_ref().map_or(class::LARGEST, |members| members.work);
        let members = members?;
        if self.is_past_limit() {
            let message = format!("The classes stand for more than {MOST_FROM_CLASSES} transitions.");
            return Err(Problem::error(Code::Limit, span, message).into());
        }
        if members.depends_on_version {
            let message = "This class is read without pairs that have `\\e` on one side, which later versions of Vcsn \
                           include. To include them, write the context as `[ab]? x [xy]? -> zmin`.";
            self.warn(Code::AmbiguousInput, span, message);
        }
        let present = |letter: Letter| Some(letter).filter(|letter| !letter.is_empty());
        let label = |[input, output]: Pair| Label { input: present(input), output: Vec::from_iter(present(output)) };
        Ok(members.pairs.into_iter().map(label).collect())
    }

    /// Reads one member of a class, or one end of a range.
    fn pair(&mut self, scanner: &mut Scanner) -> Scanned<Pair> {
        let (is_enclosed, mut pair) = (self.opens_pair(scanner), Pair::default());
        for (tape, letter) in pair.iter_mut().enumerate().take(self.tapes.len()) {
            if tape == 1 && !scanner.skip_any(&["|", ","]) {
                return scanner.fail("On two tapes a class lists pairs, as in `[a|x-a|z]`.");
            }
            let start = scanner.offset();
            if !scanner.skip("\\e") {
                *letter = scanner.letter()?;
                self.admit(letter, tape, scanner.since(start))?;
            }
        }
        if is_enclosed && !scanner.skip(")") {
            return scanner.fail("Expected `)`.");
        }
        Ok(pair)
    }
}
