//! The lines of one AT&T machine become its edges.

use rustc_hash::FxHashMap;
use wfa_automata::{Combine, Edge, Measure, Phrase, Rational, State};

use super::fields::{Fields, numeral};
use super::labels::Labels;
use super::survey::Machine;
use super::{Dialect, Tape};
use crate::foreign::draft::Draft;
use crate::foreign::{Kind, Reading, is_too_long};
use crate::parse::cite;
use crate::report::Report;
use crate::{Problem, Span, lines, number};

/// Whether state 0 is initial or the first line's state is, `starts_at_zero` says if the dialect is evident.
pub(super) fn read<'a>(
    text: &'a str,
    machine: &Machine,
    reading: &Reading,
    dialect: &Dialect,
    starts_at_zero: Option<bool>,
    report: &'a mut Report,
) -> (Draft<'a>, [Tape; 2]) {
    let usual = if dialect.kind == Kind::Acceptor { Measure::Sum } else { Measure::WordSum };
    let mut reader = Reader {
        draft: Draft::new(text, machine.block, (usual, reading.measure.as_ref()), Combine::Min, report),
        machine,
        kind: dialect.kind,
        starts_at_zero,
        labels: dialect.tapes.clone().map(Labels::new),
        dense: vec![0; 2 * machine.lines + 1],
        sparse: FxHashMap::default(),
    };
    for line in lines(&text[machine.block.range()]).map(|line| line.shifted(machine.block.start)) {
        if reader.draft.report.is_full() {
            break;
        }
        if !is_too_long(line, reader.draft.report) {
            reader.line(line);
        }
    }
    (reader.draft, reader.labels.map(|labels| labels.tape))
}

struct Reader<'a, 'b> {
    draft: Draft<'a>,
    machine: &'b Machine,
    kind: Kind,
    starts_at_zero: Option<bool>,
    labels: [Labels; 2],
    /// For each state's number in the text, its number in the model plus one.
    dense: Vec<State>,
    sparse: FxHashMap<u64, State>,
}

impl Reader<'_, '_> {
    #[inline]
    fn line(&mut self, line: Span) -> Option<()> {
        let fields = Fields::of(self.draft.text, line);
        let (all, span) = (fields.all(), fields.extent());
        let number = self.numeral(*all.first()?, span)?;
        if self.draft.builder.states.is_empty() {
            self.start(number, all[0]);
        }
        let source = self.state(number, all[0]);
        if all.len() <= 2 {
            let weight = self.weight(all.get(1))?;
            let is_last = self.machine.finals.get(&number) == Some(&line.start);
            return is_last.then(|| self.draft.add(Edge::accepting(source), Phrase::default(), weight, span));
        }
        let target = self.numeral(all[1], span).map(|number| self.state(number, all[1]))?;
        let columns = if self.kind == Kind::Acceptor { 3 } else { 4 };
        if !(columns..=columns + 1).contains(&all.len()) {
            self.refuse_columns(all.len(), span);
            return None;
        }
        let Draft { text, builder, report, .. } = &mut self.draft;
        let letter = self.labels[0].read(text, all[2], &mut builder.letters, report);
        let output = (columns == 4).then(|| self.labels[1].read(text, all[3], &mut builder.outputs, report)).flatten();
        let weight = self.weight(all.get(columns))?;
        self.draft.add(Edge::transition(source, letter, target), output.into_iter().collect(), weight, span);
        Some(())
    }

    fn start(&mut self, first: u64, span: Span) {
        if self.starts_at_zero.is_none() && first != 0 && self.machine.has_state_zero {
            let message = format!(
                "State {first} was taken as the initial state, because OpenFst takes the first line's. foma and HFST \
                 would take state 0; for that, move one of its lines to the top."
            );
            self.draft.report.problems.push(Problem::warning("ambiguous-input", span, message));
        }
        let state = self.state(if self.starts_at_zero == Some(true) { 0 } else { first }, span);
        self.draft.add(Edge::initial(state), Phrase::default(), Rational::ZERO, span);
    }

    #[inline]
    fn state(&mut self, number: u64, span: Span) -> State {
        let entry = match usize::try_from(number).ok().and_then(|index| self.dense.get_mut(index)) {
            Some(entry) => entry,
            None => self.sparse.entry(number).or_default(),
        };
        if *entry == 0 {
            *entry = self.draft.new_state(itoa::Buffer::new().format(number), span) + 1;
        }
        *entry - 1
    }

    /// `None` for `Infinity`, which makes an arc absent and a state not final, and after an error.
    #[inline]
    fn weight(&mut self, field: Option<&Span>) -> Option<Rational> {
        match field {
            None => Some(Rational::ZERO),
            Some(&span) if number::is_infinity(self.draft.written(span)) => None,
            Some(&span) => self.draft.number(span),
        }
    }

    #[inline]
    fn numeral(&mut self, field: Span, line: Span) -> Option<u64> {
        let number = numeral(self.draft.written(field));
        if number.is_none() {
            self.refuse_state(field, line);
        }
        number
    }

    #[cold]
    fn refuse_state(&mut self, field: Span, line: Span) {
        let (written, is_first) = (self.draft.written(field), field.start == line.start);
        let is_comment = is_first && ["#", "//", "%", ";"].iter().any(|mark| written.starts_with(mark));
        let is_title = self.draft.builder.states.is_empty();
        let cause = match () {
            () if is_comment => " AT&T text has no comments.",
            () if written.contains([',', ';']) && written.starts_with(|it: char| it.is_ascii_digit()) => {
                " Tabs or spaces separate the columns of AT&T text."
            }
            () if is_title => " AT&T text has no title line, and its states are numbered.",
            () => "",
        };
        let problem = Problem::error("syntax", field, format!("{} is not a state's number.{cause}", cite(written)));
        let removable = is_comment || cause.contains("title");
        self.draft.report.push_error(if removable { problem.with_fix("Remove this line", line, "") } else { problem });
    }

    #[cold]
    fn refuse_columns(&mut self, count: usize, line: Span) {
        let count = if count > 5 { "more than 5".into() } else { count.to_string() };
        let expected = match self.kind {
            Kind::Acceptor => "an acceptor's has a source, a target, a label and perhaps a weight",
            Kind::Transducer => "a transducer's has a source, a target, an input, an output and perhaps a weight",
        };
        self.draft.error("syntax", line, format!("This arc has {count} columns, but {expected}."));
    }
}
