//! The context on a daut file's first line, which declares the tapes of the labels and the type of the weights.
//!
//! Over its versions, Vcsn has spelt the same context in several ways: `lal_char(ab), zmin`,
//! `letterset<char_letters(ab)>, zmin` and `[ab]? → ℤmin`.

use super::alphabet::Alphabet;
use super::scanner::{Scanned, Scanner};
use super::transitions::Weights;
use crate::text::problem::cite;
use crate::text::span::{Span, lines};

/// What the label of a transition may hold on one tape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    /// Exactly one letter, spelt `lal` or `letterset`. Only later versions of Vcsn allow ε too.
    Letters,
    /// One letter or ε, spelt `lan`, `nullableset` or `[ab]?`.
    LettersOrEpsilon,
    /// Any number of letters, spelt `law`, `wordset` or `[ab]*`.
    Words,
}

pub(super) struct Tape {
    pub(super) labels: Labels,
    pub(super) alphabet: Alphabet,
}

pub(super) struct Context {
    /// The input tape, and for a transducer the output tape.
    pub(super) tapes: Vec<Tape>,
    pub(super) weights: Weights,
}

/// The text after `context =`, if `line` declares a context.
pub(crate) fn context_of(line: &str) -> Option<&str> {
    let (keyword, value) = line.split_once('=')?;
    let is_context = ["context", "ctx", "vcsn_context", "vcsn_ctx"].map(|it| keyword.trim().eq_ignore_ascii_case(it));
    is_context.contains(&true).then(|| value.trim())
}

impl Context {
    /// Parses the text after `context =`, or returns a message that says why the context is refused.
    pub(super) fn parse(written: &str) -> Result<Self, String> {
        // Within double quotes, each backslash is written twice.
        let unquoted = written.strip_prefix('"').map(|inside| inside.replace("\\\\", "\\"));
        let written = unquoted.as_deref().unwrap_or(written);
        let mut scanner = Scanner::new(written, Span::from(0..written.len()));
        let tapes = tapes(&mut scanner).map_err(|problem| problem.message)?;
        if tapes.len() > 2 {
            return Err(format!("This context has {} tapes. Only acceptors and transducers are read.", tapes.len()));
        }
        let has_weights = scanner.skip_any(&[",", "->", "→"]);
        let rest = scanner.rest.split("//").next().and_then(|it| it.split('#').next()).unwrap_or_default();
        let weights = match rest.trim().trim_end_matches('"').trim() {
            "" => Weights::Boolean,
            name if has_weights => weights(name)?,
            _ => return Err(EXPECTED.into()),
        };
        Ok(Self { tapes, weights })
    }

    /// Guesses the context of a text that declares none. The text is a transducer if some label has an unescaped `|`.
    pub(super) fn guess(text: &str, weights: Weights) -> Self {
        let has_bar = |line: &str| line.replace("\\\\", "").replace("\\|", "").replace("'|'", "").contains('|');
        let code = |line: Span| text[line.range()].split("//").next().and_then(|it| it.split('#').next());
        let count = 1 + usize::from(lines(text).filter_map(code).any(|line| line.contains('|') && has_bar(line)));
        let tapes = (0..count).map(|_| Tape { labels: Labels::Words, alphabet: Alphabet::open() }).collect();
        Self { tapes, weights }
    }

    /// Allows ε on every [`Labels::Letters`] tape of a transducer, if `text` writes `\e` on one of those tapes. The
    /// text must then be meant for a later version of Vcsn, in which all tapes of letters allow ε.
    pub(super) fn learn_epsilon_from(&mut self, text: &str) {
        let mut signs = self.tapes.iter().zip(["\\e|", "|\\e"]);
        if self.tapes.len() == 2 && signs.any(|(tape, sign)| tape.labels == Labels::Letters && text.contains(sign)) {
            let of_letters = self.tapes.iter_mut().filter(|tape| tape.labels == Labels::Letters);
            of_letters.for_each(|tape| tape.labels = Labels::LettersOrEpsilon);
        }
    }
}

const EXPECTED: &str = "A context names labels and weights, as in `lal_char(ab), zmin` or `[ab]? → ℤmin`. Labels are \
                        letters or words, on one tape or two.";

fn weights(name: &str) -> Result<Weights, String> {
    let reason = match name.to_lowercase().as_str() {
        "zmin" | "nmin" | "rmin" | "ℤmin" | "ℕmin" | "ℝmin" => return Ok(Weights::Tropical),
        "b" | "𝔹" => return Ok(Weights::Boolean),
        "z" | "q" | "qmp" | "r" | "f2" | "ℤ" | "ℚ" | "ℚmp" | "ℝ" | "𝔽₂" => {
            format!("In {} the weights of a run multiply, and runs add up.", cite(name))
        }
        "log" => format!("In {} the runs of a word add up, as probabilities do.", cite(name)),
        _ => format!("The weights {} have no meaning here.", cite(name)),
    };
    Err(format!("{reason} Only `zmin`, `nmin`, `rmin` and `b` are read, in which a word's best run counts."))
}

/// Reads the tapes of a context: `lat<A, B>`, `A × B`, or a single tape.
fn tapes(scanner: &mut Scanner) -> Scanned<Vec<Tape>> {
    let is_tuple = scanner.skip_any(&["lat<"]);
    let mut tapes = vec![tape(scanner)?];
    while scanner.skip_any(if is_tuple { &[","] } else { &["×", "x"] }) {
        tapes.push(tape(scanner)?);
    }
    close(scanner, usize::from(is_tuple))?;
    Ok(tapes)
}

fn tape(scanner: &mut Scanner) -> Scanned<Tape> {
    if scanner.skip_any(&["lao", "oneset", "{ε}"]) {
        return Ok(Tape { labels: Labels::LettersOrEpsilon, alphabet: Alphabet::default() });
    }
    // The names nest, as in `nullableset<letterset<char_letters(ab)>>`.
    let (mut labels, mut depth) = (None, 0);
    loop {
        if scanner.skip_any(&["law", "wordset"]) {
            labels = Some(Labels::Words);
        } else if scanner.skip_any(&["lan", "nullableset"]) {
            labels = Some(Labels::LettersOrEpsilon);
        } else if scanner.skip_any(&["lal", "letterset"]) {
            labels = labels.or(Some(Labels::Letters));
        } else if scanner.skip("<") {
            depth += 1;
        } else if !scanner.skip_any(&["_letters", "_", "char", "string"]) {
            break;
        }
    }
    let listed = scanner.skip("(").then(|| Alphabet::parse(scanner, ")")).transpose()?;
    close(scanner, depth)?;
    if let Some(labels) = labels {
        return Ok(Tape { labels, alphabet: listed.unwrap_or_else(Alphabet::open) });
    }
    let (alphabet, usual) = match listed {
        None if scanner.skip("[") => (Alphabet::parse(scanner, "]")?, Labels::LettersOrEpsilon),
        None if scanner.skip("{") => (Alphabet::parse(scanner, "}")?, Labels::Letters),
        _ if depth > 0 => (listed.unwrap_or_else(Alphabet::open), Labels::LettersOrEpsilon),
        _ => return scanner.fail(EXPECTED),
    };
    let suffix = [("*", Labels::Words), ("?", Labels::LettersOrEpsilon)].into_iter().find(|it| scanner.skip(it.0));
    Ok(Tape { labels: suffix.map_or(usual, |(_, labels)| labels), alphabet })
}

/// Steps over `count` closing `>`, and fails if there are fewer.
fn close(scanner: &mut Scanner, count: usize) -> Scanned<()> {
    if (0..count).all(|_| scanner.skip_any(&[">"])) { Ok(()) } else { scanner.fail(EXPECTED) }
}
