//! Vcsn's daut.

mod context;
mod entry;

use context::Context;
pub(super) use context::context_of;
use entry::{Label, Scanner};
use wfa_automata::{Combine, Edge, Measure, Phrase, Rational, State};

use super::draft::Draft;
use super::{Reading, is_too_long, trimmed};
use crate::report::Report;
use crate::token::composed;
use crate::{Automaton, Problem, Span, lines, number};

/// The most transitions that classes such as `[a-z]` may add to a file.
const MOST_FROM_CLASSES: usize = 20_000_000;

pub(super) fn read(text: &str, reading: &Reading, report: &mut Report) -> Automaton {
    let statements = || lines(text).map(|line| without_comment(text, line)).filter(|line| !line.is_empty());
    let declared = statements().next().and_then(|line| Some((line, context_of(&text[line.range()])?)));
    let context = match declared.map(|(line, written)| (line, Context::parse(written))) {
        Some((_, Ok(context))) => context,
        Some((line, Err(message))) => {
            report.push_error(Problem::error("unsupported", line, message));
            Context::guess(text, true)
        }
        None => Context::guess(text, reading.measure.is_some()),
    };
    let usual = if context.has_outputs { Measure::WordSum } else { Measure::Sum };
    let draft = Draft::new(text, Span::from(0..text.len()), (usual, reading.measure.as_ref()), Combine::Min, report);
    let mut reader = Reader { draft, context, from_classes: 0 };
    for line in statements().skip(usize::from(declared.is_some())) {
        if reader.draft.report.is_full() || reader.from_classes > MOST_FROM_CLASSES {
            break;
        }
        if !is_too_long(line, reader.draft.report)
            && let Err(problem) = reader.line(line)
        {
            reader.draft.report.push_error(*problem);
        }
    }
    reader.draft.finish(reading.name.clone())
}

fn without_comment(text: &str, line: Span) -> Span {
    let written = &text[line.range()];
    let is_unquoted = |&index: &usize| ['"', '\''].iter().all(|&it| written[..index].matches(it).count() % 2 == 0);
    let end = written.match_indices("//").map(|(index, _)| index).take(8).find(is_unquoted).unwrap_or(written.len());
    trimmed(text, Span::new(line.start, line.start + end as u32))
}

struct Reader<'a> {
    draft: Draft<'a>,
    context: Context,
    from_classes: usize,
}

impl Reader<'_> {
    fn line(&mut self, line: Span) -> Result<(), Box<Problem>> {
        let mut scanner = Scanner::new(self.draft.text, line);
        let source = scanner.state()?;
        scanner.skip_arrow();
        let ends = [source, scanner.state()?].map(|(name, span)| Some(self.draft.state(&name?, span)));
        loop {
            let (weight, label) = (scanner.weight()?, scanner.label(&self.context)?);
            if let Some(number) = self.number(weight)? {
                self.add(ends, &label, &number, line)?;
            }
            if !scanner.next_entry()? {
                return Ok(());
            }
        }
    }

    /// `None` for the weight that makes a transition absent, and after an error.
    fn number(&mut self, weight: Option<Span>) -> Result<Option<Rational>, Box<Problem>> {
        let Some(span) = weight else { return Ok(Some(Rational::ZERO)) };
        match (self.context.adds, self.draft.written(span)) {
            (Some(true), written) if written == "oo" || number::is_infinity(written) => Ok(None),
            (Some(true), _) => Ok(self.draft.number(span)),
            (Some(false), "0") => Ok(None),
            (Some(false), "1") => Ok(Some(Rational::ZERO)),
            (Some(false), _) => Err(Problem::error("invalid-weight", span, "The context `b` has no weights.").into()),
            (None, _) => {
                self.context.adds = Some(true);
                let message = "Without a context it is unknown whether weights add or multiply. If they add, start the \
                               file with `context = lal_char, zmin`, or pass `--measure sum`.";
                Err(Problem::error("ambiguous-input", span, message).into())
            }
        }
    }

    fn add(
        &mut self,
        ends: [Option<State>; 2],
        label: &Label,
        number: &Rational,
        line: Span,
    ) -> Result<(), Box<Problem>> {
        let refuse = |code, message: String| Err(Problem::error(code, line, message).into());
        self.from_classes += (label.inputs.len() * label.outputs.len()).saturating_sub(1);
        if self.from_classes > MOST_FROM_CLASSES {
            return refuse("limit", format!("The classes stand for more than {MOST_FROM_CLASSES} transitions."));
        }
        for (input, output) in label.inputs.iter().flat_map(|input| label.outputs.iter().map(move |it| (input, it))) {
            let builder = &mut self.draft.builder;
            let letter = input.as_ref().map(|letter| builder.letters.intern(&composed(letter)));
            let output: Phrase = output.iter().map(|symbol| builder.outputs.intern(&composed(symbol))).collect();
            let edge = match (ends, letter) {
                ([Some(source), Some(target)], _) => Edge::transition(source, letter, target),
                ([None, Some(target)], None) => Edge::initial(target),
                ([Some(source), None], None) => Edge::accepting(source),
                _ => {
                    return refuse(
                        "syntax",
                        "`$` marks one state as initial or final, and takes only a weight.".into(),
                    );
                }
            };
            self.draft.add(edge, output, number.clone(), line);
        }
        Ok(())
    }
}
