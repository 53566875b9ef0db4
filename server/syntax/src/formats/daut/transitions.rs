//! Collects the transitions of a Vcsn automaton, from either daut or efsm.
//!
//! Vcsn keeps one transition for each source, label and target, and combines the weights written for that transition
//! with the semiring's sum. In the weightsets that are read here, that sum is the minimum.

use rustc_hash::FxHashMap;
use wfa_automata::{Combine, Edge, Measure, Phrase, Rational};

use crate::dialect::reading::Reading;
use crate::formats::draft::Draft;
use crate::language::automaton::Automaton;
use crate::text::code::Code;
use crate::text::number;
use crate::text::problem::Problem;
use crate::text::report::Report;
use crate::text::span::Span;

/// What the weights of a file mean.
#[derive(Clone, Copy)]
pub(super) enum Weights {
    /// Weights add up along a run, and the least run counts, as in `zmin`, `nmin` and `rmin`.
    Tropical,
    /// The weight 1 means that the transition exists, and 0 that it does not.
    Boolean,
    /// The file does not say what its weights mean. The string advises the user on how to declare that in the file.
    Unstated(&'static str),
}

impl Weights {
    /// The weights of a file that does not declare them. They are tropical if the user chose a measure with
    /// `--measure`, and otherwise the first weight is an error that gives `advice`.
    pub(super) fn unstated(reading: &Reading, advice: &'static str) -> Self {
        if reading.measure.is_some() { Self::Tropical } else { Self::Unstated(advice) }
    }
}

/// An index into [`Transitions::numbers`]. All transitions of a class share one number.
#[derive(Clone, Copy)]
pub(super) struct NumberId(u32);

impl NumberId {
    /// The index of the number 0, which a transition without a written weight has.
    pub(super) const NEUTRAL: Self = Self(0);
}

struct Written {
    edge: Edge,
    /// The output's number in [`Transitions::outputs`].
    output: u32,
    number: NumberId,
    line: Span,
}

pub(super) struct Transitions<'a> {
    pub(super) draft: Draft<'a>,
    weights: Weights,
    written: Vec<Written>,
    numbers: Vec<Rational>,
    outputs: FxHashMap<Vec<u32>, u32>,
}

impl<'a> Transitions<'a> {
    pub(super) fn new(text: &'a str, tapes: usize, weights: Weights, how: &Reading, report: &'a mut Report) -> Self {
        let usual = if tapes == 2 { Measure::WordSum } else { Measure::Sum };
        let draft = Draft::new(text, Span::from(0..text.len()), (usual, how.measure.as_ref()), Combine::Min, report);
        Self { draft, weights, written: Vec::new(), numbers: vec![Rational::ZERO], outputs: FxHashMap::default() }
    }

    /// Reads `weight`, where a missing weight is neutral. Returns `None` after reporting an error, and if the weight
    /// means that the transition is absent, as `oo` does.
    pub(super) fn number(&mut self, weight: Option<Span>) -> Option<NumberId> {
        let Some(span) = weight else { return Some(NumberId::NEUTRAL) };
        match (self.weights, self.draft.written(span)) {
            (Weights::Tropical, written) if written == "oo" || number::is_infinity(written) => {}
            (Weights::Tropical, _) => {
                self.numbers.push(self.draft.number(span)?);
                return Some(NumberId(self.numbers.len() as u32 - 1));
            }
            (Weights::Boolean, "0") => {}
            (Weights::Boolean, "1") => return Some(NumberId::NEUTRAL),
            (Weights::Boolean, _) => self.draft.error(Code::InvalidWeight, span, "The context `b` has no weights."),
            (Weights::Unstated(advice), _) => {
                self.weights = Weights::Tropical;
                let message = format!(
                    "The file does not say whether weights add or multiply. If they add, {advice}, or pass \
                     `--measure sum`."
                );
                self.draft.report.push_error(Problem::error(Code::AmbiguousInput, span, message));
            }
        }
        None
    }

    pub(super) fn add(&mut self, edge: Edge, output: Vec<u32>, number: NumberId, line: Span) {
        let next = self.outputs.len() as u32;
        let output = *self.outputs.entry(output).or_insert(next);
        self.written.push(Written { edge, output, number, line });
    }

    /// Builds the automaton. Among transitions with the same source, label and target, only those of least weight are
    /// kept. If several share the least weight, the draft warns of the duplicate.
    pub(super) fn finish(self, name: String) -> Automaton {
        let Self { mut draft, written, numbers, outputs, .. } = self;
        let number = |it: &Written| &numbers[it.number.0 as usize];
        let key = |&index: &u32| {
            let Written { edge, output, .. } = written[index as usize];
            (edge.source(), edge.target(), edge.letter(), output)
        };
        let mut order = Vec::from_iter(0..written.len() as u32);
        order.sort_unstable_by_key(key);
        let mut is_lightest = vec![true; written.len()];
        for parallel in order.chunk_by(|left, right| key(left) == key(right)).filter(|it| it.len() > 1) {
            let least = parallel.iter().map(|&index| number(&written[index as usize])).min();
            for &index in parallel {
                is_lightest[index as usize] = Some(number(&written[index as usize])) == least;
            }
        }
        let mut phrases = vec![Phrase::default(); outputs.len()];
        for (symbols, index) in outputs {
            phrases[index as usize] = symbols.into_iter().collect();
        }
        for (it, _) in written.iter().zip(is_lightest).filter(|&(_, is_lightest)| is_lightest) {
            if draft.report.is_full() {
                break;
            }
            draft.add(it.edge, phrases[it.output as usize].clone(), number(it).clone(), it.line);
        }
        draft.compose_names();
        draft.finish(name)
    }
}
