//! Writes a model as AT&T text.

use std::io::{self, Write};

use wfa_automata::{EdgeId, Measure, Model, Rational, State};

use super::tapes::Spelling;
use crate::foreign::att::numeral;
use crate::{Dialect, Kind};

/// A weight with no finite decimal form gets this many places: more than a 32-bit float holds.
const ROUNDED_PLACES: u32 = 12;

/// Writes a model as AT&T text, whose initial state is 0 and whose runs combine by the minimum.
pub struct AttWriter<'a> {
    model: &'a Model,
    tapes: [Spelling; 2],
    is_acceptor: bool,
    /// The text that this goes into, if it is not for `fstcompile`.
    host: Option<&'a Dialect>,
    line_ending: &'a str,
}

impl<'a> AttWriter<'a> {
    /// For `fstcompile`, or why the format cannot hold the model. `source` is the dialect that it was read from, if any.
    pub fn for_openfst(model: &'a Model, source: Option<&Dialect>) -> Result<Self, String> {
        let measure = model.measure();
        if !matches!(measure, Measure::Sum | Measure::Word | Measure::WordSum) {
            return Err(format!("AT&T text cannot hold the measure `{measure}`: its weights only add up"));
        }
        let as_numbers = Spelling::are_numbers(model.letters()) && Spelling::are_numbers(model.outputs());
        let spell = |side: usize, names| Spelling::for_openfst(names, source.map(|it| &it.tapes[side]), as_numbers);
        let tapes = [spell(0, model.letters())?, spell(1, model.outputs())?];
        Ok(Self { model, tapes, is_acceptor: *measure == Measure::Sum, host: None, line_ending: "\n" })
    }

    /// In the dialect that the model, or the one that it was built from, was read from. Weights stay exact.
    pub fn in_dialect(model: &'a Model, dialect: &'a Dialect, line_ending: &'a str) -> Self {
        let tapes = dialect.tapes.each_ref().map(Spelling::of);
        Self { model, tapes, is_acceptor: dialect.kind == Kind::Acceptor, host: Some(dialect), line_ending }
    }

    /// The texts of the input and the output table, where labels are names.
    pub fn tables(&self) -> [Option<&str>; 2] {
        [self.tapes[0].table.as_deref(), self.tapes[1].table.as_deref().filter(|_| !self.is_acceptor)]
    }

    /// Whether arcs have one label.
    pub fn is_acceptor(&self) -> bool {
        self.is_acceptor
    }

    /// Whether the text would be misread without its tables.
    pub fn needs_tables(&self) -> bool {
        // Beside names, the label 0 is a letter like any other.
        let is_mixed = !self.is_acceptor && self.tapes[0].table.is_some() != self.tapes[1].table.is_some();
        is_mixed || self.tapes.iter().any(Spelling::needs_table)
    }

    /// Returns how many weights were rounded.
    pub fn write(&self, out: &mut impl Write) -> io::Result<usize> {
        let (model, count) = (self.model, self.model.states().len() as State);
        let Some(&opening) = model.initial_edges().first() else { return Ok(0) };
        let first = model.edge(opening).target().expect("an initial entry has a target");
        let (is_single, before) = (model.initial_edges().len() == 1, self.parts(opening));
        // An initial weight moves onto the first arcs, which keeps a deterministic automaton so.
        let is_entered = || model.edges().iter().any(|edge| edge.is_transition() && edge.target() == Some(first));
        let is_own = is_single && (before == Parts::default() || !is_entered());
        let start = if is_own { first } else { count };
        let spare = count + State::from(!is_own);
        let mut page =
            Page { writer: self, out, lines: Vec::new(), start, spare, sink: None, rounded: 0, has_arcs: false };
        if !is_single {
            for &id in model.initial_edges() {
                page.chain(start, None, model.edge(id).target(), self.parts(id))?;
            }
        } else if model.edges_from(first).is_empty() {
            return Ok(0);
        } else {
            page.state(start, first, &before)?;
        }
        for state in (0..count).filter(|&state| state != start) {
            page.state(state, state, &Parts::default())?;
        }
        page.out.write_all(&page.lines).map(|()| page.rounded)
    }

    #[inline]
    fn parts(&self, id: EdgeId) -> Parts {
        let weight = self.model.weight(id);
        let output = weight.output().map(|output| output.symbols().map(|(symbol, _)| symbol).collect());
        Parts { output: output.unwrap_or_default(), number: weight.number().cloned().unwrap_or_default() }
    }
}

#[derive(Default, PartialEq)]
struct Parts {
    output: Vec<u32>,
    number: Rational,
}

struct Page<'a, W> {
    writer: &'a AttWriter<'a>,
    out: &'a mut W,
    /// Those not yet handed to `out`.
    lines: Vec<u8>,
    /// It swaps numbers with state 0.
    start: State,
    /// The first state that is not in use.
    spare: State,
    /// The final state at the end of final outputs.
    sink: Option<State>,
    rounded: usize,
    has_arcs: bool,
}

impl<W: Write> Page<'_, W> {
    /// Writes the edges of `state` as those of `source`, each with `before` in front of its weight.
    fn state(&mut self, source: State, state: State, before: &Parts) -> io::Result<()> {
        let (model, mut least) = (self.writer.model, None::<Rational>);
        for &id in model.edges_from(state) {
            let (edge, mut parts) = (model.edge(id), self.writer.parts(id));
            if *before != Parts::default() {
                parts = Parts {
                    output: [&before.output[..], &parts.output].concat(),
                    number: &before.number + parts.number,
                };
            }
            if edge.is_transition() || !parts.output.is_empty() {
                self.chain(source, edge.letter(), edge.target(), parts)?;
            } else {
                least = least.into_iter().chain([parts.number]).min();
            }
        }
        least.map_or(Ok(()), |number| self.final_line(source, &number))
    }

    /// One arc for each output symbol. Without a target, the last one enters a final state.
    fn chain(
        &mut self,
        mut source: State,
        mut letter: Option<u32>,
        target: Option<State>,
        parts: Parts,
    ) -> io::Result<()> {
        let Parts { output, mut number } = parts;
        for &symbol in &output[..output.len().saturating_sub(1)] {
            let next = self.spare_state();
            self.arc([source, next], [letter.take(), Some(symbol)], &std::mem::take(&mut number))?;
            source = next;
        }
        let end = target.or(self.sink).unwrap_or_else(|| self.spare_state());
        self.arc([source, end], [letter, output.last().copied()], &number)?;
        if target.is_none() && self.sink.replace(end).is_none() {
            self.final_line(end, &Rational::ZERO)?;
        }
        Ok(())
    }

    fn spare_state(&mut self) -> State {
        self.spare += 1;
        self.spare - 1
    }

    #[inline]
    fn arc(
        &mut self,
        [source, target]: [State; 2],
        [input, output]: [Option<u32>; 2],
        number: &Rational,
    ) -> io::Result<()> {
        let AttWriter { tapes, is_acceptor, host, .. } = self.writer;
        self.number_of(source);
        self.number_of(target);
        self.field(tapes[0].label(input));
        if !is_acceptor {
            self.field(tapes[1].label(output));
        }
        // Four columns of whole numbers could be an acceptor's or a transducer's, so the first arc leaves no doubt.
        if !std::mem::replace(&mut self.has_arcs, true) && !host.is_some_and(|it| it.is_xfst) {
            let ends_in_name = || tapes[1].label(output).contains(|it: char| it.is_alphabetic() && !"eE".contains(it));
            match number.to_string() {
                whole if *is_acceptor && !number.is_zero() && numeral(&whole).is_some() => self.field(&(whole + ".0")),
                zero if !is_acceptor && number.is_zero() && !ends_in_name() => self.field(&zero),
                _ => self.weight(number),
            }
        } else {
            self.weight(number);
        }
        self.end_line()
    }

    fn final_line(&mut self, state: State, number: &Rational) -> io::Result<()> {
        self.number_of(state);
        self.weight(number);
        self.end_line()
    }

    #[inline]
    fn number_of(&mut self, state: State) {
        let number = if state == 0 {
            self.start
        } else if state == self.start {
            0
        } else {
            state
        };
        self.field(itoa::Buffer::new().format(number));
    }

    #[inline]
    fn weight(&mut self, number: &Rational) {
        match (number.to_i64(), self.writer.host) {
            (Some(0), host) if !host.is_some_and(|it| it.has_all_weights) => {}
            (Some(whole), _) => self.field(itoa::Buffer::new().format(whole)),
            (None, Some(_)) => self.field(&number.to_decimal().unwrap_or_else(|| number.to_string())),
            (None, None) => {
                let decimal = number.to_decimal();
                self.rounded += usize::from(decimal.is_none());
                self.field(&decimal.unwrap_or_else(|| number.to_rounded_decimal(ROUNDED_PLACES)));
            }
        }
    }

    #[inline]
    fn field(&mut self, text: &str) {
        // Fields are so short that a loop is quicker than a call to copy them.
        text.bytes().for_each(|byte| self.lines.push(byte));
        self.lines.push(self.writer.host.map_or(b'\t', |it| it.separator.as_bytes()[0]));
    }

    #[inline]
    fn end_line(&mut self) -> io::Result<()> {
        self.lines.pop();
        self.writer.line_ending.bytes().for_each(|byte| self.lines.push(byte));
        if self.lines.len() >= 1 << 16 {
            self.out.write_all(&self.lines)?;
            self.lines.clear();
        }
        Ok(())
    }
}
