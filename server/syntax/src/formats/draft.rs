//! An automaton that is being read from another tool's text.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use wfa_automata::{Combine, Edge, Measure, ModelBuilder, ModelError, Names, Phrase, Rational, State, Weight};

use crate::language::automaton::{Automaton, Declarations, SourceMap};
use crate::text::code::Code;
use crate::text::number::{self, Exponents};
use crate::text::problem::{Problem, cite};
use crate::text::report::Report;
use crate::text::span::{Span, first_line};
use crate::text::token::composed;

pub(super) struct Draft<'a> {
    pub(super) text: &'a str,
    pub(super) builder: ModelBuilder,
    pub(super) report: &'a mut Report,
    /// Whether to warn of duplicate edges. The warning is useful in text, which a person may have typed, and is turned
    /// off for binary files.
    pub(super) warns_of_repeats: bool,
    block: Span,
    edges: Vec<Span>,
    states: Vec<Span>,
    exponents: Option<Exponents>,
}

impl<'a> Draft<'a> {
    /// Starts an automaton for the lines `block` of `text`. The measure is `chosen` if the user chose a measure that
    /// suits the text's weights, and `usual` otherwise. A choice that does not suit them is reported as an error.
    pub(super) fn new(
        text: &'a str,
        block: Span,
        (usual, chosen): (Measure, Option<&Measure>),
        combine: Combine,
        report: &'a mut Report,
    ) -> Self {
        let fits = |measure: &&Measure| **measure != Measure::Ratio && measure.has_outputs() == usual.has_outputs();
        let builder = chosen.filter(fits).and_then(|measure| ModelBuilder::new(measure.clone()).ok());
        if let (Some(chosen), None) = (chosen, &builder) {
            let (what, measures) = match usual.has_outputs() {
                true => ("A transducer", "`word` or `(word, sum)`"),
                false => ("An automaton with one number for a weight", "`sum`, `avg`, `dsum` or `mod`"),
            };
            let message = format!("{what} cannot be read under `{chosen}`. Its measure can be {measures}.");
            report.push_error(Problem::error(Code::UnknownMeasure, first_line(text, block), message));
        }
        let mut builder = builder.unwrap_or_else(|| ModelBuilder::new(usual).expect("it has no parameter"));
        builder.combine = combine;
        let (edges, states) = Default::default();
        Self {
            text,
            builder,
            report,
            warns_of_repeats: true,
            block,
            edges,
            states,
            exponents: Some(Exponents::default()),
        }
    }

    /// Reserves room for `edges` more edges.
    pub(super) fn reserve(&mut self, edges: usize) {
        self.builder.reserve(edges);
        self.edges.reserve(if self.text.is_empty() { 0 } else { edges });
    }

    #[inline]
    pub(super) fn written(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(super) fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report.push_error(Problem::error(code, span, message));
    }

    /// Adds a state that is first named at `span`. The caller must know that `name` is new.
    pub(super) fn new_state(&mut self, name: &str, span: Span) -> State {
        self.states.push(span);
        self.builder.states.push_new(name)
    }

    /// Creates `count` states, named `0`, `1` and so on. `spans` holds the place where each is first named.
    pub(super) fn number_states(&mut self, count: usize, spans: Vec<Span>) {
        (self.builder.states, self.states) = (Names::numbered(count as u32), spans);
    }

    pub(super) fn state(&mut self, name: &str, span: Span) -> State {
        self.builder.states.find(name).unwrap_or_else(|| self.new_state(name, span))
    }

    /// Composes the accents in the names of states, letters and outputs (NFC), as in a `.wfa` file. If two names of one
    /// kind would become equal, that kind is left unchanged with a warning, because the tools compare names by bytes.
    pub(super) fn compose_names(&mut self) {
        let ModelBuilder { states, letters, outputs, .. } = &mut self.builder;
        for names in [states, letters, outputs] {
            if names.iter().all(|name| composed(name) == name) {
                continue;
            }
            let mut all = Names::new();
            let mut numbers = (0..names.len() as u32).map(|id| [all.intern(&composed(names.name(id))), id]);
            let Some(twins) = numbers.find(|[first, id]| first != id) else {
                *names = all;
                continue;
            };
            // A letter that comes from a range or from escapes does not occur in the text, so the search can fail.
            let mut unusual = twins.into_iter().map(|id| names.name(id)).filter(|&name| composed(name) != name);
            let place = unusual.find_map(|name| self.text.find(name).map(|at| Span::from(at..at + name.len())));
            let message = format!(
                "{} is written with two sequences of code points. They are different names, here as for the tool that \
                 reads the file.",
                cite(all.name(twins[0]))
            );
            self.report.doubt(place.unwrap_or_else(|| first_line(self.text, self.block)), message);
        }
    }

    /// Parses the number at `span`, or reports an error and returns `None`. Once the exponents have exceeded their
    /// limit, every later call returns `None` without a further error.
    #[inline]
    pub(super) fn number(&mut self, span: Span) -> Option<Rational> {
        let counted = self.exponents.as_mut()?.count(self.text, span).inspect_err(|_| self.exponents = None);
        counted.and_then(|()| number::read(self.text, span)).map_err(|problem| self.report.push_error(*problem)).ok()
    }

    #[inline(always)]
    pub(super) fn add(&mut self, edge: Edge, output: Phrase, number: Rational, span: Span) {
        let weight = match self.builder.measure() {
            Measure::WordSum => Weight::WordSum(output, number),
            Measure::Word if number.is_zero() => Weight::Word(output),
            Measure::Word => {
                return self.error(Code::InvalidWeight, span, "The measure `word` has no place for a weight.");
            }
            _ => Weight::Number(number),
        };
        match self.builder.add(edge, weight) {
            // `read_plain_binary` prints no text, so there are no spans to record.
            Ok(_) if self.text.is_empty() => {}
            Ok(_) => self.edges.push(span),
            Err(error) => self.refuse_edge(error, span),
        }
    }

    #[cold]
    fn refuse_edge(&mut self, error: ModelError, span: Span) {
        let code = if error == ModelError::Epsilon { Code::InvalidEpsilon } else { Code::InvalidWeight };
        self.error(code, span, format!("This cannot be read under `{}`: {error}.", self.builder.measure()));
    }

    /// Builds the automaton. It gets a model only if no error has been reported for the text so far.
    pub(super) fn finish(self, name: String) -> Automaton {
        let (header, measure) = (first_line(self.text, self.block), Some(self.builder.measure().clone()));
        let (mut model, mut map) = Default::default();
        if self.report.errors == 0 {
            let finished = self.builder.finish();
            map = SourceMap::new(self.edges, self.states);
            if self.warns_of_repeats {
                self.report.warn_of_repeats(&finished, |id| map.edge(id));
            }
            model = Some(Arc::new(finished));
        }
        let declarations = Arc::new(Declarations { combine: true, ..Declarations::default() });
        Automaton { name, name_span: header, header, block: self.block, measure, model, map, declarations }
    }
}

/// Gives the machines of one file distinct names: their archive keys, or else the file's name, as `NAME`, `NAME_2` and
/// so on.
pub(super) struct MachineNames<'a> {
    file: &'a str,
    taken: FxHashSet<String>,
}

impl<'a> MachineNames<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        Self { file, taken: FxHashSet::default() }
    }

    pub(super) fn next(&mut self, key: Option<&str>) -> String {
        let (mut name, position) = (key.map_or(self.file.into(), composed).into_owned(), self.taken.len() + 1);
        while !self.taken.insert(name.clone()) {
            name = format!("{name}_{position}");
        }
        name
    }
}
