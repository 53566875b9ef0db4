//! Reads the lines of one AT&T machine, and turns them into edges.

use rustc_hash::FxHashMap;
use wfa_automata::{Edge, Letter, Phrase, Rational, State};

use super::blocks::Block;
use super::labels::Labels;
use super::survey::FinalLine;
use super::tool::choose;
use crate::dialect::fields::{lattice_costs, numeral};
use crate::dialect::flag::{self, IDENTITY, UNKNOWN};
use crate::dialect::tool::{Rules, Weights};
use crate::dialect::{Dialect, Kind, Tape, Tool, state_name};
use crate::formats::draft::Draft;
use crate::text::code::Code;
use crate::text::number;
use crate::text::problem::{Problem, cite};
use crate::text::span::{Span, lines};

/// Adds the edges of `block` to `draft`. Returns the input and output tapes, filled with the spellings of the labels
/// that occurred.
pub(super) fn read(draft: &mut Draft<'_>, block: &Block, finals: &[FinalLine], dialect: &Dialect) -> [Tape; 2] {
    let (text, rules) = (draft.text, dialect.tool.rules());
    let mut reader = Reader {
        draft,
        dialect,
        rules,
        labels: dialect.tapes.clone().map(Labels::new),
        section: 0,
        // When a machine has several sections, lttoolbox starts each section at the state on its first line.
        starts_at_zero: rules.starts_at_zero && block.sections.len() == 1,
        has_start: false,
        finals: FxHashMap::default(),
        dense: Vec::new(),
        sparse: FxHashMap::default(),
    };
    for (index, &section) in block.sections.iter().enumerate() {
        reader.enter(index, section, finals);
        for line in lines(&text[section.range()]).map(|line| line.shifted(section.start)) {
            if reader.draft.report.is_full() {
                break;
            }
            if !reader.draft.report.refuses_length(line) {
                reader.line(line);
            }
        }
    }
    reader.labels.map(|labels| labels.tape)
}

struct Reader<'a, 'b> {
    draft: &'b mut Draft<'a>,
    dialect: &'b Dialect,
    rules: &'static Rules,
    labels: [Labels; 2],
    section: usize,
    starts_at_zero: bool,
    has_start: bool,
    /// For each final state, the offset of the final line that counts. A state can have several final lines.
    finals: FxHashMap<u64, u32>,
    /// Maps a state's number in the text to its number in the model plus one, or to 0 if the state has not been seen.
    /// `sparse` does the same for the numbers that are too large to index `dense`.
    dense: Vec<State>,
    sparse: FxHashMap<u64, State>,
}

impl Reader<'_, '_> {
    fn enter(&mut self, index: usize, section: Span, finals: &[FinalLine]) {
        (self.section, self.has_start) = (index, false);
        // A line takes several bytes, so `dense` has room for all states if they are numbered without gaps.
        self.dense = vec![0; section.len() as usize / 4 + 2];
        self.sparse.clear();
        self.finals = FxHashMap::default();
        let from = finals.partition_point(|line| line.start < section.start);
        for line in finals[from..].iter().take_while(|line| line.start < section.end) {
            let counting = self.finals.entry(line.state).or_insert(line.start);
            if !self.rules.keeps_first_final {
                *counting = line.start;
            }
        }
    }

    /// Reads one line: an arc or a final state. The result carries no information; it only lets `?` abandon the line.
    #[inline]
    fn line(&mut self, line: Span) -> Option<()> {
        let fields = self.dialect.fields(self.draft.text, line);
        let (all, span) = (fields.all(), fields.extent());
        let number = self.numeral(*all.first()?, span)?;
        if !std::mem::replace(&mut self.has_start, true) {
            let start = self.state(if self.starts_at_zero { 0 } else { number }, all[0]);
            self.draft.add(Edge::initial(start), Phrase::default(), Rational::ZERO, all[0]);
        }
        if all.len() <= 2 {
            return self.final_line(number, all, line, span);
        }
        let source = self.state(number, all[0]);
        let target = self.numeral(all[1], span)?;
        let columns = if self.dialect.kind == Kind::Acceptor { 3 } else { 4 };
        if !(columns..=columns + 1).contains(&all.len()) {
            self.refuse_columns(all.len(), span);
            return None;
        }
        let (labels, weight) = (&all[2..columns], all.get(columns));
        if self.rules.weights == Weights::Scores && self.ends_word(target, labels[0], span)? {
            let output = labels.get(1).filter(|&&label| self.draft.written(label) != "-1");
            let output = output.and_then(|&label| self.label(1, label)).into_iter().collect();
            return self.weight(weight).map(|weight| self.draft.add(Edge::accepting(source), output, weight, span));
        }
        let target = self.state(target, all[1]);
        if self.rules.splits_symbols {
            return self.split_arc([source, target], labels, weight, span);
        }
        let [letter, output] = if self.rules.has_dot_wildcard {
            self.dotted_labels(labels, span)?
        } else {
            if self.rules.flags.is_some() {
                self.refuse_lone_identity(labels, span)?;
            }
            [self.label(0, labels[0]), labels.get(1).and_then(|&label| self.label(1, label))]
        };
        let (output, weight) = (output.into_iter().collect(), self.weight(weight)?);
        self.draft.add(Edge::transition(source, letter, target), output, weight, span);
        Some(())
    }

    fn final_line(&mut self, number: u64, fields: &[Span], line: Span, span: Span) -> Option<()> {
        if self.rules.weights == Weights::Scores {
            if self.finals.len() > 1 || fields.len() > 1 {
                self.draft.error(Code::Syntax, span, "k2 has one final state, and that has no score.");
            }
            return None;
        }
        let (state, weight) = (self.state(number, fields[0]), self.weight(fields.get(1))?);
        let counts = self.finals.get(&number) == Some(&line.start);
        counts.then(|| self.draft.add(Edge::accepting(state), Phrase::default(), weight, span))
    }

    /// Whether a k2 arc ends a word. In k2, the arcs labelled -1 must be exactly those that enter the final state. If
    /// this arc breaks that rule, reports an error and returns `None`.
    fn ends_word(&mut self, target: u64, label: Span, span: Span) -> Option<bool> {
        let (is_end, is_final) = (self.draft.written(label) == "-1", self.finals.contains_key(&target));
        if is_end != is_final {
            let message = format!(
                "In k2, an arc enters the final state exactly if its label is -1. If this is not k2's text, {}.",
                choose(Tool::OpenFst)
            );
            self.draft.error(Code::Syntax, span, message);
        }
        (is_end == is_final).then_some(is_end)
    }

    /// Adds an arc of lttoolbox's text. If the input symbol stands for several letters, the arc becomes a chain of
    /// transitions, the last of which carries the output and the weight.
    fn split_arc(
        &mut self,
        [source, target]: [State; 2],
        labels: &[Span],
        weight: Option<&Span>,
        span: Span,
    ) -> Option<()> {
        let (letters, outputs) = (self.letters(0, labels[0]), self.letters(1, labels[1]));
        let weight = self.weight(weight)?;
        let mut from = source;
        for &letter in &letters[..letters.len().saturating_sub(1)] {
            let states = &self.draft.builder.states;
            let name = format!("{}+{}", states.name(source), states.len());
            let next = self.draft.new_state(&name, span);
            self.draft.add(Edge::transition(from, Some(letter), next), Phrase::default(), Rational::ZERO, span);
            from = next;
        }
        self.draft.add(
            Edge::transition(from, letters.last().copied(), target),
            outputs.into_iter().collect(),
            weight,
            span,
        );
        Some(())
    }

    fn letters(&mut self, side: usize, label: Span) -> Vec<Letter> {
        let (written, tape) = (self.draft.written(label), &self.labels[side].tape);
        let is_one = tape.epsilons.contains(&written) || tape.escapes.iter().any(|(escape, _)| *escape == written);
        if is_one || !self.rules.splits(written) {
            return self.label(side, label).into_iter().collect();
        }
        let names = if side == 0 { &mut self.draft.builder.letters } else { &mut self.draft.builder.outputs };
        written.chars().map(|letter| self.labels[side].read_symbol(&letter.to_string(), names)).collect()
    }

    #[inline]
    fn label(&mut self, side: usize, label: Span) -> Option<u32> {
        let Draft { text, builder, report, .. } = &mut *self.draft;
        let names = if side == 0 { &mut builder.letters } else { &mut builder.outputs };
        self.labels[side].read(text, label, names, report)
    }

    /// Reads the two labels of a pyfoma arc, replacing `.` by foma's wildcards. If a label looks like a flag, reports
    /// an error and returns `None`.
    fn dotted_labels(&mut self, labels: &[Span], span: Span) -> Option<[Option<u32>; 2]> {
        let written = [0, 1].map(|side| self.draft.written(labels[side]));
        let is_flag = |label: &&str| flag::is_special(label) || (label.starts_with("[[") && label.contains('$'));
        if let Some(label) = written.into_iter().find(is_flag) {
            self.draft.error(
                Code::Unsupported,
                span,
                format!("{} looks like a flag, and pyfoma's flags are not read.", cite(label)),
            );
            return None;
        }
        let wildcard = if written == ["."; 2] { IDENTITY } else { UNKNOWN };
        Some([0, 1].map(|side| {
            let names = if side == 0 { &mut self.draft.builder.letters } else { &mut self.draft.builder.outputs };
            if written[side] == "." {
                Some(self.labels[side].read_symbol(wildcard, names))
            } else {
                self.label(side, labels[side])
            }
        }))
    }

    /// Reports an error and returns `None` if [`IDENTITY`] stands on only one side of an arc. Neither foma nor HFST
    /// writes an arc like that, and they read it differently.
    fn refuse_lone_identity(&mut self, labels: &[Span], span: Span) -> Option<()> {
        let identities = labels.iter().filter(|&&label| self.draft.written(label) == IDENTITY).count();
        if identities == 0 || identities == labels.len() {
            return Some(());
        }
        let message = format!("`{IDENTITY}` copies a letter, so it must stand on both sides of an arc.");
        self.draft.error(Code::Unsupported, span, message);
        None
    }

    #[inline]
    fn state(&mut self, number: u64, span: Span) -> State {
        let entry = match usize::try_from(number).ok().and_then(|index| self.dense.get_mut(index)) {
            Some(entry) => entry,
            None => self.sparse.entry(number).or_default(),
        };
        if *entry == 0 {
            *entry = 1 + match self.section {
                0 => self.draft.new_state(itoa::Buffer::new().format(number), span),
                section => self.draft.new_state(&state_name(number, section), span),
            };
        }
        *entry - 1
    }

    /// Reads the weight in `field`, where a missing field means 0. Returns `None` after reporting an error, and for an
    /// infinite cost (a score of `-Infinity`), which makes an arc absent and a state not final.
    #[inline]
    fn weight(&mut self, field: Option<&Span>) -> Option<Rational> {
        let Some(&span) = field else { return Some(Rational::ZERO) };
        match self.rules.weights {
            Weights::Costs => self.cost(span),
            Weights::LatticeCosts => match lattice_costs(self.draft.text, span) {
                Some(([graph, acoustic], _)) => Some(self.cost(graph)? + self.cost(acoustic)?),
                None => self.cost(span),
            },
            Weights::Scores => {
                let is_absent = self.draft.written(span).strip_prefix('-').is_some_and(number::is_infinity);
                if is_absent { None } else { self.draft.number(span) }
            }
            Weights::None => {
                let message =
                    format!("foma has no weights, and would drop this one. To keep it, {}.", choose(Tool::Hfst));
                self.draft.error(Code::InvalidWeight, span, message);
                None
            }
        }
    }

    #[inline]
    fn cost(&mut self, span: Span) -> Option<Rational> {
        if number::is_infinity(self.draft.written(span)) { None } else { self.draft.number(span) }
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
        let starts_with_digit = written.starts_with(|it: char| it.is_ascii_digit());
        let (cause, is_removable) = match () {
            () if is_comment => (" AT&T text has no comments.".into(), true),
            () if written == "--" => (format!(" For several machines, {}.", choose(Tool::Hfst)), false),
            () if starts_with_digit && self.rules.only_tabs && written.contains(' ') => {
                (format!(" For {}, only tabs separate columns.", self.dialect.tool.title()), false)
            }
            () if starts_with_digit && written.contains([',', ';']) => {
                (" Tabs or spaces separate the columns of AT&T text.".into(), false)
            }
            () if !self.has_start => (" AT&T text has no title line, and its states are numbered.".into(), true),
            () => (String::new(), false),
        };
        let problem = Problem::error(Code::Syntax, field, format!("{} is not a state's number.{cause}", cite(written)));
        self.draft.report.push_error(if is_removable {
            problem.with_fix("Remove this line", line, "")
        } else {
            problem
        });
    }

    #[cold]
    fn refuse_columns(&mut self, count: usize, line: Span) {
        let count = if count > 5 { "more than 5".into() } else { count.to_string() };
        let expected = match self.dialect.kind {
            Kind::Acceptor => "an acceptor's has a source, a target, a label and perhaps a weight",
            Kind::Transducer => "a transducer's has a source, a target, an input, an output and perhaps a weight",
        };
        self.draft.error(Code::Syntax, line, format!("This arc has {count} columns, but {expected}."));
    }
}
