//! Vcsn's efsm: a shell script that hands symbol tables and AT&T text to `fstcompile`.
//!
//! The script is never run. Like Vcsn, we read its `arc_type=` line and its here-documents: `symbols` for an acceptor
//! or `isymbols` and `osymbols` for a transducer, and then `transitions`.

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::Edge;

use super::scanner::Scanned;
use super::transitions::{NumberId, Transitions, Weights};
use crate::dialect::reading::Reading;
use crate::language::automaton::Automaton;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite};
use crate::text::report::Report;
use crate::text::span::{Span, first_line, lines, trimmed};

/// How many lines [`is_efsm`] searches for a here-document. Vcsn opens the first here-document on the eighth line.
const HEAD_LINES: usize = 50;

pub(crate) fn is_efsm(text: &str) -> bool {
    lines(text).take(HEAD_LINES).any(|line| opened_document(text[line.range()].trim()).is_some())
}

/// The name of the here-document that `line` opens, if any: `symbols` for `cat >$medir/symbols.txt <<\EOFSM`.
fn opened_document(line: &str) -> Option<&str> {
    let (path, mark) = line.strip_prefix("cat ")?.split_once("<<")?;
    let file = path.trim().rsplit(['/', '>']).next()?;
    (mark.trim_matches([' ', '\\', '\'', '"']) == "EOFSM").then(|| file.trim().split('.').next())?
}

pub(super) fn read(text: &str, reading: &Reading, report: &mut Report) -> Automaton {
    let script = Script::parse(text, reading).unwrap_or_else(|problem| {
        report.push_error(*problem);
        Script { weights: Weights::Boolean, tables: Vec::new(), arcs: Span::at(0) }
    });
    let as_usual = Reading::default();
    let how = if script.tables.is_empty() { &as_usual } else { reading };
    let mut transitions = Transitions::new(text, script.tables.len(), script.weights, how, report);
    for (index, line) in filled_lines(text, script.arcs).enumerate() {
        if transitions.draft.report.is_full() {
            break;
        }
        if !transitions.draft.report.refuses_length(line)
            && let Err(problem) = arc(&mut transitions, &script.tables, line, index == 0)
        {
            transitions.draft.report.push_error(*problem);
        }
    }
    transitions.finish(reading.name.clone())
}

struct Script<'a> {
    weights: Weights,
    /// The symbol table of each tape.
    tables: Vec<Table<'a>>,
    arcs: Span,
}

impl<'a> Script<'a> {
    fn parse(text: &'a str, reading: &Reading) -> Scanned<Self> {
        let mut weights = Weights::unstated(reading, "add the line `arc_type=standard`");
        let (mut names, mut bodies) = (Vec::new(), Vec::new());
        let mut rest = filled_lines(text, Span::from(0..text.len()));
        while let Some(line) = rest.next() {
            if let Some(arc_type) = text[line.range()].strip_prefix("arc_type=") {
                weights = weights_of(arc_type.trim_matches(['"', '\'']), line)?;
            } else if let Some(name) = opened_document(&text[line.range()]) {
                let unclosed =
                    || Problem::error(Code::Syntax, line, "This has no closing `EOFSM`. Is the file cut short?");
                let end = rest.find(|line| &text[line.range()] == "EOFSM").ok_or_else(unclosed)?;
                names.push(name);
                bodies.push(Span::new(line.end, end.start));
            }
        }
        let (["symbols", "transitions"] | ["isymbols", "osymbols", "transitions"], [tables @ .., arcs]) =
            (&names[..], &bodies[..])
        else {
            let message = "An efsm file writes `symbols`, or `isymbols` and `osymbols`, and then `transitions`.";
            return Err(Problem::error(Code::Syntax, first_line(text, Span::from(0..text.len())), message).into());
        };
        let tables = tables.iter().map(|&body| Table::parse(text, body)).collect::<Scanned<_>>()?;
        Ok(Self { weights, tables, arcs: *arcs })
    }
}

fn weights_of(arc_type: &str, line: Span) -> Scanned<Weights> {
    let reason = match arc_type {
        "standard" => return Ok(Weights::Tropical),
        "log" | "log64" => format!("With {} arcs the runs of a word add up, as probabilities do.", cite(arc_type)),
        _ => format!("Vcsn has no arc type {}.", cite(arc_type)),
    };
    let message = format!("{reason} Only `standard` arcs are read, with which a word's best run counts.");
    Err(Problem::error(Code::Unsupported, line, message).into())
}

/// What a symbol means according to its table.
enum Symbol {
    Epsilon,
    Letter,
    /// Vcsn identifies the symbol by its name and `fstcompile` by its number, and the two disagree: the symbol shares
    /// its number with an earlier symbol, or it is `\e` with a number other than 0.
    Disputed,
}

struct Table<'a>(FxHashMap<&'a str, Symbol>);

impl<'a> Table<'a> {
    fn parse(text: &'a str, body: Span) -> Scanned<Self> {
        let (mut symbols, mut numbers) = (FxHashMap::default(), FxHashSet::default());
        for line in filled_lines(text, body) {
            let fields = Vec::from_iter(text[line.range()].split_ascii_whitespace().take(3));
            let (&[name, _], Some(Ok(number))) = (&fields[..], fields.last().map(|it| it.parse::<u64>())) else {
                let message = "Expected a symbol and its number. A symbol cannot hold white space.";
                return Err(Problem::error(Code::SymbolTable, line, message).into());
            };
            symbols.entry(name).or_insert_with(|| match (numbers.insert(number), number, name) {
                (true, 0, _) | (false, 0, "\\e") => Symbol::Epsilon,
                (false, _, _) | (_, _, "\\e") => Symbol::Disputed,
                _ => Symbol::Letter,
            });
        }
        Ok(Self(symbols))
    }

    /// Looks up the symbol at `span`, and returns its letter, or `None` for ε. An unknown or disputed symbol is an
    /// error.
    fn letter<'t>(&self, text: &'t str, span: Span) -> Scanned<Option<&'t str>> {
        let name = &text[span.range()];
        let (code, fault) = match self.0.get(name) {
            Some(Symbol::Epsilon) => return Ok(None),
            Some(Symbol::Letter) => return Ok(Some(name)),
            Some(Symbol::Disputed) => (
                Code::AmbiguousInput,
                "means one thing to Vcsn, by its name, and another to `fstcompile`, by its number. Give each symbol \
                 its own number, and ε the number 0",
            ),
            None => (Code::UnknownLetter, "is not in this tape's symbol table"),
        };
        Err(Problem::error(code, span, format!("{} {fault}.", cite(name))).into())
    }
}

/// Reads a line that holds an arc or a final state. The state on the first line is the initial state.
fn arc(transitions: &mut Transitions, tables: &[Table], line: Span, is_first: bool) -> Scanned<()> {
    let text = transitions.draft.text;
    let fields = Vec::from_iter(fields(text, line).take(6));
    let is_final = fields.len() <= 2;
    let (required, weight) = fields.split_at(fields.len().min(if is_final { 1 } else { 2 + tables.len() }));
    if !is_final && (required.len() < 2 + tables.len() || weight.len() > 1) {
        let labels = if tables.len() == 2 { "input output" } else { "label" };
        let message = format!("Expected `source target {labels}` or a final state, and then at most a weight.");
        return Err(Problem::error(Code::Syntax, line, message).into());
    }
    let mut labels = [None; 2];
    for ((label, table), &span) in labels.iter_mut().zip(tables).zip(required.iter().skip(2)) {
        *label = table.letter(text, span)?;
    }
    let draft = &mut transitions.draft;
    let source = draft.state(&text[fields[0].range()], fields[0]);
    let letter = labels[0].map(|name| draft.builder.letters.intern(name));
    let output = Vec::from_iter(labels[1].map(|name| draft.builder.outputs.intern(name)));
    let edge = match is_final {
        true => Edge::accepting(source),
        false => Edge::transition(source, letter, draft.state(&text[fields[1].range()], fields[1])),
    };
    if is_first {
        transitions.add(Edge::initial(source), Vec::new(), NumberId::NEUTRAL, fields[0]);
    }
    if let Some(number) = transitions.number(weight.first().copied()) {
        transitions.add(edge, output, number, line);
    }
    Ok(())
}

/// The lines of `block` that are not blank, trimmed.
fn filled_lines(text: &str, block: Span) -> impl Iterator<Item = Span> {
    lines(&text[block.range()]).map(move |line| trimmed(text, line.shifted(block.start))).filter(|it| !it.is_empty())
}

fn fields(text: &str, line: Span) -> impl Iterator<Item = Span> {
    let mut start = line.start;
    let all = text[line.range()].split(|it: char| it.is_ascii_whitespace()).map(move |field| {
        let span = Span::new(start, start + field.len() as u32);
        start = span.end + 1;
        span
    });
    all.filter(|span| !span.is_empty())
}
