//! Builds an automaton's model from the statements between its braces.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use wfa_automata::{Combine, Edge, Letter, Measure, ModelBuilder, ModelError, State, Weight};

use crate::language::automaton::{Automaton, Declarations, SourceMap};
use crate::language::parse::{Item, Line, Section};
use crate::language::weight;
use crate::text::code::Code;
use crate::text::notation;
use crate::text::number::Exponents;
use crate::text::problem::{Problem, cite, closest};
use crate::text::report::Report;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, Statement, extent};

pub(super) fn lower(section: &Section, text: &str, automaton: &mut Automaton, report: &mut Report) {
    // If the header gives no valid measure, `Sum` is a stand-in: the weights are skipped, but names are still checked.
    let builder = ModelBuilder::new(automaton.measure.clone().unwrap_or(Measure::Sum)).expect("the measure is checked");
    let mut block = Block {
        builder,
        weighs: automaton.measure.is_some(),
        lacks_cost: false,
        report,
        edges: Vec::with_capacity(section.line_count()),
        states: Vec::new(),
        alphabet_end: None,
        combine: None,
        exponents: Exponents::default(),
    };
    let declarations = block.read(section, text);
    automaton.declarations = Arc::new(declarations);
    let Block { builder, report, edges, states, .. } = block;
    if report.errors == 0 {
        let model = builder.finish();
        automaton.map = SourceMap::new(edges, states);
        report.warn_of_repeats(&model, |id| automaton.map.edge(id));
        automaton.model = Some(Arc::new(model));
    }
}

struct Block<'a> {
    builder: ModelBuilder,
    weighs: bool,
    /// Whether a transition without a positive cost has been reported.
    lacks_cost: bool,
    report: &'a mut Report,
    edges: Vec<Span>,
    states: Vec<Span>,
    /// The end of the last `alphabet` line, where a fix can add a letter. This is set once the whole alphabet has been
    /// read, and from then on `letter` refuses undeclared letters.
    alphabet_end: Option<u32>,
    combine: Option<(Span, Combine)>,
    exponents: Exponents,
}

impl Block<'_> {
    fn read(&mut self, section: &Section, text: &str) -> Declarations {
        let alphabet = self.declared(section, text, Statement::Alphabet);
        let last = section.lines(text, |it| it == Statement::Alphabet).next_back();
        self.alphabet_end = last.filter(|line| !line.faulty).map(|line| line.span().end);
        let inputs = self.declared(section, text, Statement::Inputs);
        let outputs = self.declared(section, text, Statement::Outputs);
        for line in section.lines(text, |it| !matches!(it, Statement::Header | Statement::Assert | Statement::Import)) {
            if line.faulty {
                self.report.syntax_error(&line);
            } else if line.statement.has_edges() && !self.report.is_full() {
                self.edge_line(&line);
            } else if line.statement == Statement::Combine {
                read_combine(&line, &mut self.combine, self.report);
            }
        }
        self.builder.combine = self.combine.map_or(Combine::Max, |(_, combine)| combine);
        Declarations { combine: self.combine.is_some(), alphabet, inputs, outputs }
    }

    /// The distinct letters that are declared by the lines of the kind `statement`: `alphabet`, `inputs` or `outputs`.
    fn declared(&mut self, section: &Section, text: &str, statement: Statement) -> Vec<String> {
        let (mut seen, mut letters) = (FxHashSet::default(), Vec::new());
        for line in section.lines(text, move |it| it == statement) {
            for token in line.with_role(Role::Epsilon).filter(|_| !line.faulty) {
                self.report.error(&line, || declared_epsilon(token.span()));
            }
            for token in line.with_role(Role::Letter) {
                if self.letter(&line, token).is_some_and(|letter| seen.insert(letter)) {
                    letters.push(line.name_of(token).into_owned());
                }
            }
        }
        letters
    }

    #[inline]
    fn edge_line(&mut self, line: &Line<'_>) {
        let is_numeric = !matches!(self.builder.measure(), Measure::Word);
        if let Some(problem) = line.decimal_comma().filter(|_| self.weighs && is_numeric) {
            return self.report.error(line, || problem);
        }
        let ends = (line.statement == Statement::Transition)
            .then(|| (self.state(line, line.tokens[0]), self.state(line, line.tokens[1])));
        let (first, errors) = (self.edges.len(), self.report.errors);
        let mut weighted = false;
        // A weight that several items share, as in `a, b | 1`, is read once and kept here for the next item.
        let mut shared = None;
        for item in line.items() {
            let edge = match ends {
                Some((source, target)) if item.name.role == Role::Epsilon => {
                    Some(Edge::transition(source, None, target))
                }
                Some((source, target)) => {
                    self.letter(line, item.name).map(|it| Edge::transition(source, Some(it), target))
                }
                None if line.statement == Statement::Initial => Some(Edge::initial(self.state(line, item.name))),
                None => Some(Edge::accepting(self.state(line, item.name))),
            };
            let Some(edge) = edge.filter(|_| self.weighs && self.report.errors == errors) else { continue };
            let Some(weight) = shared.take().or_else(|| self.weight(line, &item, weighted)) else { continue };
            weighted |= !item.weight.is_empty();
            shared = item.borrows.then(|| weight.clone());
            self.count_exponent(line, &item);
            match self.builder.add(edge, weight) {
                Ok(_) => self.edges.push(item.span().shifted(line.start)),
                // The cure is another kind of model, so it is enough to say so once.
                Err(ModelError::Cost) if edge.is_transition() && std::mem::replace(&mut self.lacks_cost, true) => {}
                Err(error) => self.report.error(line, || refusal(line, &item, self.builder.measure(), error)),
            }
        }
        if let [only] = &mut self.edges[first..] {
            *only = line.span();
        }
    }

    #[inline]
    fn weight(&mut self, line: &Line<'_>, item: &Item<'_>, follows_weight: bool) -> Option<Weight> {
        let measure = self.builder.measure().clone();
        if !item.weight.is_empty() {
            let weight = weight::read(&measure, line.text, item.weight, &mut self.builder.outputs);
            return weight.map_err(|problem| self.report.error(line, || *problem)).ok();
        }
        let Some(problem) = missing_weight(line, item.name.span(), &measure, follows_weight) else {
            return Some(measure.neutral());
        };
        self.report.error(line, || problem);
        None
    }

    #[inline]
    fn count_exponent(&mut self, line: &Line<'_>, item: &Item<'_>) {
        if self.builder.measure() == &Measure::Word {
            return;
        }
        let skipped = if self.builder.measure() == &Measure::WordSum { item.weight.len().saturating_sub(2) } else { 0 };
        if let Err(problem) =
            item.weight[skipped..].iter().try_for_each(|it| self.exponents.count(line.text, it.span()))
        {
            self.report.error(line, || *problem);
            self.weighs = false;
        }
    }

    #[inline]
    fn state(&mut self, line: &Line<'_>, token: Packed) -> State {
        let state = self.builder.states.intern(&line.name_of(token));
        if state as usize == self.states.len() {
            self.states.push(line.place(token));
        }
        state
    }

    #[inline]
    fn letter(&mut self, line: &Line<'_>, token: Packed) -> Option<Letter> {
        let (name, letters) = (line.name_of(token), &mut self.builder.letters);
        let Some(alphabet_end) = self.alphabet_end else { return Some(letters.intern(&name)) };
        let letter = letters.find(&name);
        if letter.is_none() {
            self.report.error_at(line.place(token), || {
                let written = token.text(line.text);
                let title = format!("Add {} to the alphabet", cite(written));
                Problem::error(
                    Code::UnknownLetter,
                    line.place(token),
                    format!("{} is not in the alphabet.", cite(written)),
                )
                .suggesting(closest(&name, letters.iter()).map(notation::name))
                .with_fix(title, Span::at(alphabet_end), format!(", {written}"))
            });
        }
        letter
    }
}

/// Notes the `combine` line in `first`, unless an earlier one is there. Reports an error if the two differ.
pub(super) fn read_combine(line: &Line<'_>, first: &mut Option<(Span, Combine)>, report: &mut Report) {
    let combine = if line.tokens[1].text(line.text).eq_ignore_ascii_case("min") { Combine::Min } else { Combine::Max };
    let (place, known) = *first.get_or_insert((line.span(), combine));
    if combine != known {
        report.error_at(line.span(), || {
            let message = "This automaton has both `combine max` and `combine min`. Keep one of them.";
            Problem::error(Code::ConflictingCombine, line.span(), message).with_related(place, "The other one")
        });
    }
}

/// The error for the letter or state at `name`, which no weight follows, if it needs one.
#[inline]
pub(super) fn missing_weight(line: &Line<'_>, name: Span, measure: &Measure, follows_weight: bool) -> Option<Problem> {
    let advice = match () {
        () if follows_weight => "Give it one after `|`, or move it before a weight that it shares.",
        () if *measure == Measure::Ratio && line.statement == Statement::Transition => {
            "Under `ratio` every transition needs `| (reward, cost)`."
        }
        () => return None,
    };
    Some(Problem::error(
        Code::MissingWeight,
        name,
        format!("{} has no weight. {advice}", cite(&line.text[name.range()])),
    ))
}

pub(super) fn forbidden_epsilon(line: &Line<'_>, name: Span, measure: &Measure) -> Problem {
    let message = format!(
        "Under `{measure}` every step counts, so a transition must read a letter. A letter named {} needs double quotes.",
        cite(&line.text[name.range()])
    );
    Problem::error(Code::InvalidEpsilon, name, message)
}

pub(super) fn declared_epsilon(span: Span) -> Problem {
    let message = "This stands for no letter, so it cannot be declared. A letter of this name needs quotes.";
    Problem::error(Code::InvalidEpsilon, span, message)
}

fn refusal(line: &Line<'_>, item: &Item<'_>, measure: &Measure, error: ModelError) -> Problem {
    let message = match error {
        ModelError::Epsilon => return forbidden_epsilon(line, item.name.span(), measure),
        ModelError::Cost if line.statement == Statement::Transition => weight::NO_COST.to_owned(),
        ModelError::Cost => "A cost cannot be negative.".to_owned(),
        ModelError::Fraction => format!("A weight under `{measure}` must be an integer."),
        _ => format!("This weight is refused: {error}."),
    };
    Problem::error(Code::InvalidWeight, extent(item.weight), message)
}
