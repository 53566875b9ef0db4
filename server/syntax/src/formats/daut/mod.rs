//! Vcsn's two text formats: daut, whose lines this module reads, and efsm.
//!
//! A daut file has a context, and then lines of the form `source -> target <weight>label, <weight>label`.

mod alphabet;
mod class;
mod context;
mod efsm;
mod label;
mod scanner;
mod transitions;

use context::Context;
pub(super) use context::context_of;
pub(super) use efsm::is_efsm;
use label::{Label, LabelReader};
use scanner::{Scanned, Scanner, name_of};
use transitions::{NumberId, Transitions, Weights};
use wfa_automata::{Edge, State};

use super::ARROWS;
use crate::dialect::reading::Reading;
use crate::language::automaton::Automaton;
use crate::text::code::Code;
use crate::text::problem::Problem;
use crate::text::report::Report;
use crate::text::span::{Span, lines, trimmed};

pub(super) fn read(text: &str, reading: &Reading, report: &mut Report) -> Automaton {
    if is_efsm(text) {
        return efsm::read(text, reading, report);
    }
    // A few lines of classes can stand for gigabytes of transitions, so a trial pass counts the transitions before any
    // class is expanded.
    if text.contains('[') {
        let mut trial = Report::default();
        let (automaton, is_past_limit) = read_lines(text, reading, &mut trial, true);
        if is_past_limit {
            *report = trial;
            return automaton;
        }
    }
    read_lines(text, reading, report, false).0
}

/// Reads daut text. Returns the automaton, and whether the classes stand for more transitions than the limit allows.
/// With `only_counts`, classes are counted but add no transitions.
fn read_lines(text: &str, reading: &Reading, report: &mut Report, only_counts: bool) -> (Automaton, bool) {
    let mut statements = lines(text).filter(|&line| !Scanner::new(text, line).is_done()).peekable();
    let declared = statements.peek().and_then(|&line| Some((line, context_of(&text[line.range()])?)));
    let mut context = match declared.map(|(line, written)| (line, Context::parse(written))) {
        Some((_, Ok(context))) => context,
        Some((line, Err(message))) => {
            // The other lines mean nothing without their context, so they are not read.
            report.push_error(Problem::error(Code::Unsupported, trimmed(text, line), message));
            let as_usual = Reading::default();
            return (
                Transitions::new(text, 1, Weights::Boolean, &as_usual, report).finish(reading.name.clone()),
                false,
            );
        }
        None => Context::guess(text, Weights::unstated(reading, "start the file with `context = lal_char, zmin`")),
    };
    context.learn_epsilon_from(text);
    let transitions = Transitions::new(text, context.tapes.len(), context.weights, reading, report);
    let mut reader = Reader { transitions, labels: LabelReader::new(context.tapes, only_counts) };
    for line in statements.skip(usize::from(declared.is_some())) {
        if reader.transitions.draft.report.is_full() || reader.labels.is_past_limit() {
            break;
        }
        if !reader.transitions.draft.report.refuses_length(line)
            && let Err(problem) = reader.line(line)
        {
            reader.transitions.draft.report.push_error(*problem);
        }
    }
    let is_past_limit = reader.labels.is_past_limit();
    reader.transitions.draft.report.problems.extend(reader.labels.into_warnings());
    (reader.transitions.finish(reading.name.clone()), is_past_limit)
}

struct Reader<'a> {
    transitions: Transitions<'a>,
    labels: LabelReader,
}

/// The source and the target of a transition. `None` is the pseudo-state `$`, where initial transitions start and final
/// transitions end.
type Ends = [Option<State>; 2];

impl Reader<'_> {
    fn line(&mut self, line: Span) -> Scanned<()> {
        let text = self.transitions.draft.text;
        let mut scanner = Scanner::new(text, line);
        if context_of(scanner.rest).is_some() {
            return scanner.fail("The context must come first, and only once.");
        }
        let source = self.state(&mut scanner, "$pre")?;
        if scanner.is_done() {
            return Ok(());
        }
        scanner.skip_any(&ARROWS);
        let ends = [source, self.state(&mut scanner, "$post")?];
        let (mut entries, mut is_first) = (Vec::new(), true);
        while is_first || scanner.skip_any(&[","]) {
            let weight = scanner.weight()?;
            let has_label = if ends.contains(&None) { !scanner.is_done() } else { self.labels.has_label(&mut scanner) };
            if !(has_label || is_first || weight.is_some()) {
                return scanner.fail("Expected a label after the comma.");
            }
            let labels = if has_label { self.labels.labels(&mut scanner)? } else { vec![Label::default()] };
            entries.extend(self.transitions.number(weight).map(|number| (number, labels)));
            is_first = false;
        }
        let statement = trimmed(text, scanner.since(line.start));
        if !scanner.is_done() {
            return scanner.fail("Expected `,` or the end of the line.");
        }
        for (number, labels) in entries {
            labels.iter().try_for_each(|label| self.add(ends, label, number, statement))?;
        }
        Ok(())
    }

    /// Reads a state. Returns `None` for `$`, and for `alias`, which is Vcsn's own name for `$`: `$pre` as a source and
    /// `$post` as a target.
    fn state(&mut self, scanner: &mut Scanner, alias: &str) -> Scanned<Option<State>> {
        let (name, span) = scanner.state()?;
        Ok((name != "$" && name != alias).then(|| self.transitions.draft.state(&name, span)))
    }

    fn add(&mut self, ends: Ends, label: &Label, number: NumberId, statement: Span) -> Scanned<()> {
        let builder = &mut self.transitions.draft.builder;
        let letter = label.input.as_ref().map(|letter| builder.letters.intern(&name_of(letter)));
        let output = label.output.iter().map(|symbol| builder.outputs.intern(&name_of(symbol))).collect();
        let edge = match (ends, letter) {
            ([Some(source), Some(target)], _) => Edge::transition(source, letter, target),
            ([None, Some(target)], None) => Edge::initial(target),
            ([Some(source), None], None) => Edge::accepting(source),
            _ => {
                let message = "`$` marks one state as initial or final, and takes only a weight.";
                return Err(Problem::error(Code::Syntax, statement, message).into());
            }
        };
        self.transitions.add(edge, output, number, statement);
        Ok(())
    }
}
