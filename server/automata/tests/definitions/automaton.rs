//! The oracle's own automata, and the way between them and the library's models.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use num_traits::Zero;
use wfa_automata::{Combine, Edge, Measure, Model, ModelBuilder, Phrase, Rational, State, Study, Weight, Word};

/// Not the library's `Rational`, whose fast paths are under test.
pub(crate) type Number = num_rational::BigRational;

pub(crate) fn integer(value: i64) -> Number {
    Number::from_integer(value.into())
}

pub(crate) fn number(rational: &Rational) -> Number {
    let denominator = rational.denominator();
    Number::new((rational * &denominator).to_string().parse().unwrap(), denominator.to_string().parse().unwrap())
}

pub(crate) fn rational(number: &Number) -> Rational {
    number.to_string().parse().unwrap()
}

/// A weight, a value or a delay under any measure. What the measure does not use is zero or empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Total {
    /// One lower-case character for each symbol. In a delay, upper case is the inverse.
    pub(crate) output: String,
    pub(crate) number: Number,
    pub(crate) cost: Number,
}

impl Total {
    /// The library's `weight`, whose outputs are numbered as in `names`.
    pub(crate) fn of(weight: &Weight, names: &Model) -> Self {
        let name = |(symbol, is_inverse)| match (names.outputs().name(symbol), is_inverse) {
            (name, true) => name.to_uppercase(),
            (name, false) => name.to_owned(),
        };
        Self {
            output: weight.output().into_iter().flat_map(Phrase::symbols).map(name).collect(),
            number: weight.number().map(number).unwrap_or_default(),
            cost: if let Weight::Ratio(_, cost) = weight { number(cost) } else { Number::zero() },
        }
    }
}

/// A transition, or without a source an initial weight, or without a target a final one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub(crate) source: Option<State>,
    pub(crate) letter: Option<char>,
    pub(crate) target: Option<State>,
    pub(crate) weight: Total,
}

impl Step {
    pub(crate) fn new(source: Option<State>, letter: Option<char>, target: Option<State>) -> Self {
        Self { source, letter, target, weight: Total::default() }
    }

    pub(crate) fn is_transition(&self) -> bool {
        self.source.is_some() && self.target.is_some()
    }

    pub(crate) fn is_epsilon(&self) -> bool {
        self.is_transition() && self.letter.is_none()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub(crate) measure: Measure,
    pub(crate) combine: Combine,
    pub(crate) states: State,
    /// In the order in which the model numbers them.
    pub(crate) letters: String,
    pub(crate) outputs: String,
    /// In the order of the model's edges.
    pub(crate) steps: Vec<Step>,
}

impl Automaton {
    pub(crate) fn of(model: &Model) -> Self {
        let step = |(id, edge): (u32, &Edge)| Step {
            source: edge.source(),
            letter: edge.letter().map(|letter| model.letters().name(letter).parse().unwrap()),
            target: edge.target(),
            weight: Total::of(&model.weight(id), model),
        };
        Self {
            measure: model.measure().clone(),
            combine: model.combine(),
            states: model.states().len() as State,
            letters: model.letters().iter().collect(),
            outputs: model.outputs().iter().collect(),
            steps: (0..).zip(model.edges()).map(step).collect(),
        }
    }

    pub(crate) fn model(&self) -> Arc<Model> {
        let mut builder = ModelBuilder::new(self.measure.clone()).unwrap();
        builder.combine = self.combine;
        (0..self.states).for_each(|state| _ = builder.states.intern(&format!("s{state}")));
        self.letters.chars().for_each(|letter| _ = builder.letters.intern(&letter.to_string()));
        self.outputs.chars().for_each(|symbol| _ = builder.outputs.intern(&symbol.to_string()));
        for Step { source, letter, target, weight } in &self.steps {
            let edge = match (*source, *target) {
                (Some(source), Some(target)) => Edge::transition(source, letter.map(|it| self.number_of(it)), target),
                (Some(state), None) => Edge::accepting(state),
                (None, state) => Edge::initial(state.unwrap()),
            };
            let output = weight.output.chars().map(|symbol| self.outputs.find(symbol).unwrap() as u32).collect();
            let weight = match self.measure {
                Measure::Ratio => Weight::Ratio(rational(&weight.number), rational(&weight.cost)),
                Measure::Word => Weight::Word(output),
                Measure::WordSum => Weight::WordSum(output, rational(&weight.number)),
                _ => Weight::Number(rational(&weight.number)),
            };
            builder.add(edge, weight).unwrap();
        }
        Arc::new(builder.finish())
    }

    pub(crate) fn study(&self) -> Study {
        Study::new(self.model())
    }

    pub(crate) fn number_of(&self, letter: char) -> u32 {
        self.letters.find(letter).unwrap() as u32
    }

    /// The states that some run reaches, and those from which some run accepts.
    pub(crate) fn accessible_and_coaccessible(&self) -> [BTreeSet<Option<State>>; 2] {
        let (mut accessible, mut coaccessible) = (BTreeSet::from([None]), BTreeSet::from([None]));
        loop {
            let before = accessible.len() + coaccessible.len();
            for step in &self.steps {
                accessible.extend(accessible.contains(&step.source).then_some(step.target));
                coaccessible.extend(coaccessible.contains(&step.target).then_some(step.source));
            }
            if accessible.len() + coaccessible.len() == before {
                return [accessible, coaccessible];
            }
        }
    }

    /// The same automaton with only the numbers of its weights, under `sum`.
    pub(crate) fn numbers_only(&self) -> Self {
        let mut projected = Self { measure: Measure::Sum, ..self.clone() };
        projected.steps.iter_mut().for_each(|step| step.weight.output.clear());
        projected
    }
}

/// The library's `word`, whose letters are numbered as in `names`. `None` if it is too long to evaluate.
pub(crate) fn spelled(word: &Word, names: &Model) -> Option<String> {
    Some(word.unfold(150)?.into_iter().map(|letter| names.letters().name(letter)).collect())
}

impl fmt::Display for Automaton {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}, combine {:?}, letters {}", self.measure, self.combine, self.letters)?;
        for Step { source, letter, target, weight: Total { output, number, cost } } in &self.steps {
            let [source, target] = [source, target].map(|end| end.map_or("$".into(), |state| state.to_string()));
            writeln!(out, "  {source} -> {target} {} | {output:?} {number} {cost}", letter.unwrap_or('ε'))?;
        }
        Ok(())
    }
}
