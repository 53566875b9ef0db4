//! Writes a model as AT&T text, in the dialect of one tool.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use wfa_automata::{Combine, Measure, Model, Rational, State};

use crate::dialect::fields::numeral;
use crate::dialect::tool::Weights;
use crate::dialect::{ArcType, Dialect, Kind, Tool, with_fixed_places};
use crate::formats::arcs::{Arc, Sink, flatten};
use crate::formats::losses::{Rounding, Unwritable, check_measure};
use crate::formats::spelling::{Spelling, are_numbers};

/// The number of places to which a weight with no finite decimal form is rounded. A 32-bit float holds fewer.
const ROUNDED_PLACES: u32 = 12;
/// The most weights whose text is cached in [`Lines::known`].
const MOST_KNOWN: usize = 1 << 13;

/// Writes a model as AT&T text, whose initial state is 0.
///
/// In the text, a word's value is the least cost of its runs, or for k2 the greatest score. A model with `combine max`
/// that was not read from k2's text is written for the other tools with its weights unchanged. Those tools take the
/// least run, so the caller must know that all runs of a word have the same value.
pub struct AttWriter<'a> {
    model: &'a Model,
    tool: Tool,
    tapes: [Spelling; 2],
    kind: Kind,
    /// Whether the model's weights are scores.
    has_scores: bool,
    /// The dialect of the existing text that the output goes into, or `None` if the output is a file of its own.
    host: Option<&'a Dialect>,
    line_ending: &'a str,
}

impl<'a> AttWriter<'a> {
    /// Makes a writer for `fstcompile`, or says why its format cannot hold the model. `source` is the dialect that the
    /// model was read from, if any.
    pub fn for_openfst(model: &'a Model, source: Option<&Dialect>) -> Result<Self, String> {
        Self::for_tool(model, Tool::OpenFst, source).map_err(|reason| reason.to_string())
    }

    /// Makes a writer for the text that `tool` reads. `source` is the dialect that the model was read from, if any.
    pub fn for_tool(model: &'a Model, tool: Tool, source: Option<&Dialect>) -> Result<Self, Unwritable> {
        check_measure(model.measure())?;
        let (rules, is_acceptor) = (tool.rules(), *model.measure() == Measure::Sum);
        if rules.weights == Weights::None && model.is_weighted() {
            return Err(Unwritable::Weights);
        }
        let has_specials = source.is_some_and(|it| it.has_flags || it.has_wildcards);
        let spell = |side: usize| {
            let (names, tape) = ([model.letters(), model.outputs()][side], source.map(|it| &it.tapes[side]));
            match rules.weights {
                _ if !rules.numbers_labels => Spelling::for_names(names, tool, tape, has_specials),
                Weights::Scores => Spelling::numbered(names, tape, are_numbers(model)),
                _ => Spelling::for_openfst(names, tape, are_numbers(model)),
            }
        };
        let (kind, tapes) = match is_acceptor && !rules.numbers_labels {
            true => (Kind::Transducer, [spell(0)?.copying(), spell(0)?.copying()]),
            false => (if is_acceptor { Kind::Acceptor } else { Kind::Transducer }, [spell(0)?, spell(1)?]),
        };
        let was_scored = source.is_some_and(|it| it.tool.has_scores());
        let has_scores = was_scored || (tool.has_scores() && model.combine() == Combine::Max);
        Ok(Self { model, tool, tapes, kind, has_scores, host: None, line_ending: "\n" })
    }

    /// Makes a writer for lines that go into an existing text in `dialect`. `model` must have been read from that text,
    /// or built from a model that was. Weights stay exact, so a third is written as `1/3`.
    pub fn in_dialect(model: &'a Model, dialect: &'a Dialect, line_ending: &'a str) -> Self {
        let output_side = usize::from(model.measure().has_outputs());
        let tapes = [0, output_side]
            .map(|side| Spelling::as_in([model.letters(), model.outputs()][side], &dialect.tapes[side]));
        let (tool, kind) = (dialect.tool, dialect.kind);
        Self { model, tool, tapes, kind, has_scores: tool.has_scores(), host: Some(dialect), line_ending }
    }

    /// The texts of the input and the output symbol table. A side that is written without a table has `None`.
    pub fn tables(&self) -> [Option<&str>; 2] {
        [self.tapes[0].table.as_deref(), self.tapes[1].table.as_deref().filter(|_| !self.is_acceptor())]
    }

    /// The [`tables`](Self::tables) as the bytes to write to their files. Each symbol keeps its original bytes, even if
    /// they are not UTF-8.
    pub fn table_bytes(&self) -> [Option<&[u8]>; 2] {
        [self.tapes[0].table_bytes(), self.tapes[1].table_bytes().filter(|_| !self.is_acceptor())]
    }

    /// Whether each arc is written with one label instead of two.
    pub fn is_acceptor(&self) -> bool {
        self.kind == Kind::Acceptor
    }

    /// Whether the text would be misread without its tables.
    pub fn needs_tables(&self) -> bool {
        self.tapes.iter().any(Spelling::needs_table)
    }

    /// Whether the weights are negated as they are written, to turn costs into scores or scores into costs.
    pub fn negates(&self) -> bool {
        self.has_scores != self.tool.has_scores()
    }

    /// A symbol that the tool will take for several letters, if there is one.
    pub fn split_symbol(&self) -> Option<&str> {
        self.tapes.iter().flat_map(Spelling::labels).find(|label| self.tool.rules().splits(label))
    }

    /// Writes the text to `out`, and returns how many weights were rounded because they have no finite decimal form.
    pub fn write(&self, out: &mut impl Write) -> io::Result<usize> {
        self.write_noting(out).map(|rounding| rounding.decimals)
    }

    /// Like [`write`](Self::write), but also reports which weights the tool will round when it stores them as floats.
    pub fn write_noting(&self, out: &mut impl Write) -> io::Result<Rounding> {
        let mut lines = Lines {
            writer: self,
            out,
            pending: Vec::new(),
            rounding: Rounding::default(),
            known: FxHashMap::default(),
            has_arcs: false,
        };
        if self.tool.has_scores() {
            let mut arcs = Collected::default();
            let last = flatten(self.model, self.has_scores, &mut arcs)?;
            lines.scored(arcs, last)?;
        } else {
            flatten(self.model, self.has_scores, &mut lines)?;
        }
        lines.out.write_all(&lines.pending).map(|()| lines.rounding)
    }
}

/// A sink that collects arcs, so that they can be sorted for k2. Each item is an arc, its cost, and whether the item
/// stands for a final state, in which case the arc's target and labels are unused.
#[derive(Default)]
struct Collected(Vec<(Arc, Rational, bool)>);

impl Sink for Collected {
    fn arc(&mut self, arc: Arc, cost: &Rational) -> io::Result<()> {
        self.0.push((arc, cost.clone(), false));
        Ok(())
    }

    fn accept(&mut self, state: State, cost: Rational) -> io::Result<()> {
        self.0.push((Arc { source: state, target: state, labels: [None; 2] }, cost, true));
        Ok(())
    }
}

struct Lines<'a, W> {
    writer: &'a AttWriter<'a>,
    out: &'a mut W,
    /// The bytes that have not yet been written to `out`.
    pending: Vec<u8>,
    rounding: Rounding,
    /// A cache of the column text of weights that were written without rounding. Real machines repeat their weights.
    known: FxHashMap<Rational, Box<[u8]>>,
    has_arcs: bool,
}

impl<W: Write> Sink for Lines<'_, W> {
    #[inline]
    fn arc(&mut self, arc: Arc, cost: &Rational) -> io::Result<()> {
        let (writer, labels) = (self.writer, self.labels(&arc));
        self.states_and_labels([arc.source, arc.target], labels);
        // Four columns of whole numbers could be an acceptor's or a transducer's. The first arc is written so as to
        // settle that: an acceptor's weight `3` becomes `3.0`, and a transducer's weight 0 is written out.
        if !std::mem::replace(&mut self.has_arcs, true) && writer.tool.rules().numbers_labels {
            let ends_in_name =
                || String::from_utf8_lossy(labels[1]).contains(|it: char| it.is_alphabetic() && !"eE".contains(it));
            match cost.to_string() {
                whole if writer.is_acceptor() && !cost.is_zero() && numeral(&whole).is_some() => {
                    self.rounding.float(cost, ArcType::Standard);
                    self.field(whole + ".0");
                }
                zero if !writer.is_acceptor() && cost.is_zero() && !ends_in_name() => self.field(&zero),
                _ => self.weight(cost),
            }
        } else {
            self.weight(cost);
        }
        if writer.tool == Tool::Lttoolbox {
            self.field("");
        }
        self.end_line()
    }

    fn accept(&mut self, state: State, cost: Rational) -> io::Result<()> {
        self.field(itoa::Buffer::new().format(state));
        self.weight(&cost);
        self.end_line()
    }
}

impl<'a, W: Write> Lines<'a, W> {
    /// Writes `arcs` as k2 requires: sorted by source, with `last` as the only final state. Each final state of the
    /// model becomes an arc to `last` that is labelled -1.
    fn scored(&mut self, Collected(mut arcs): Collected, last: State) -> io::Result<()> {
        if arcs.is_empty() {
            return Ok(());
        }
        arcs.sort_by_key(|(arc, ..)| arc.source);
        for (arc, cost, ends_word) in arcs {
            let (target, labels) = if ends_word { (last, [&b"-1"[..]; 2]) } else { (arc.target, self.labels(&arc)) };
            self.states_and_labels([arc.source, target], labels);
            self.weight(&-cost);
            self.end_line()?;
        }
        self.field(itoa::Buffer::new().format(last));
        self.end_line()
    }

    /// The input and output labels of `arc` as text. An acceptor that is written with two labels repeats its input.
    #[inline]
    fn labels(&self, arc: &Arc) -> [&'a [u8]; 2] {
        let AttWriter { model, tapes, .. } = self.writer;
        let has_outputs = model.measure().has_outputs();
        let output = if self.writer.is_acceptor() { None } else { arc.labels[usize::from(has_outputs)] };
        [tapes[0].label(arc.labels[0]), tapes[1].label(output)]
    }

    #[inline]
    fn states_and_labels(&mut self, states: [State; 2], [input, output]: [&[u8]; 2]) {
        states.into_iter().for_each(|state| self.field(itoa::Buffer::new().format(state)));
        self.field(input);
        if !self.writer.is_acceptor() {
            self.field(output);
        }
    }

    #[inline]
    fn weight(&mut self, number: &Rational) {
        let AttWriter { tool, host, .. } = *self.writer;
        let is_fixed = matches!(tool, Tool::Hfst | Tool::Lttoolbox) && host.is_none_or(|it| it.has_all_weights);
        match number.to_i64() {
            Some(0) if !(is_fixed || tool.has_scores() || host.is_some_and(|it| it.has_all_weights)) => {}
            Some(whole @ -999_999..=999_999) if !is_fixed => self.field(itoa::Buffer::new().format(whole)),
            _ => {
                if let Some(known) = self.known.get(number) {
                    self.pending.extend_from_slice(known);
                    return;
                }
                let (start, losses) = (self.pending.len(), self.rounding.decimals + self.rounding.floats);
                let decimal = self.decimal(number);
                self.field(if is_fixed && !decimal.contains('/') { with_fixed_places(&decimal) } else { decimal });
                if self.known.len() < MOST_KNOWN && losses == self.rounding.decimals + self.rounding.floats {
                    self.known.insert(number.clone(), self.pending[start..].into());
                }
            }
        }
    }

    #[inline]
    fn decimal(&mut self, number: &Rational) -> String {
        match number.to_decimal() {
            Some(decimal) => {
                self.rounding.float(number, ArcType::Standard);
                decimal
            }
            None if self.writer.host.is_some() => number.to_string(),
            None => {
                self.rounding.decimals += 1;
                number.to_rounded_decimal(ROUNDED_PLACES)
            }
        }
    }

    #[inline]
    fn field(&mut self, text: impl AsRef<[u8]>) {
        let usual = if self.writer.tool.has_scores() { b' ' } else { b'\t' };
        // Fields are so short that pushing their bytes one by one is quicker than a call to `memcpy`.
        text.as_ref().iter().for_each(|&byte| self.pending.push(byte));
        self.pending.push(self.writer.host.map_or(usual, |it| it.separator.as_bytes()[0]));
    }

    #[inline]
    fn end_line(&mut self) -> io::Result<()> {
        self.pending.pop();
        self.writer.line_ending.bytes().for_each(|byte| self.pending.push(byte));
        if self.pending.len() >= 1 << 16 {
            self.out.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }
}
