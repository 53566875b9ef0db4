//! Random automata, in which both verdicts of each question are common.
//!
//! Weights start as a function of the letter, shifted by a potential for each state. That keeps an automaton functional
//! and twinned however large they are. Then a few are disturbed.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_traits::{One, Signed, Zero};
use wfa_automata::{Combine, Measure, Rational, State};

use crate::automaton::{Automaton, Number, Step, Total, integer, number};

pub(crate) fn ordered() -> Vec<Measure> {
    vec![Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(2, 3)), Measure::Ratio]
}

/// Those under which the sets of a word's values are small enough to compare.
pub(crate) fn comparable() -> Vec<Measure> {
    [ordered(), vec![Measure::Word, Measure::WordSum, Measure::Mod(6.into())]].concat()
}

pub(crate) fn measures() -> Vec<Measure> {
    [comparable(), vec![Measure::Mod(i64::MAX.into())]].concat()
}

/// Each automaton takes its numbers from one row. All but the first straddle a limit of the library's fast paths: sums
/// in machine integers up to 2²⁹, 32 and 64 bits, and common denominators up to 10¹⁵.
const PALETTES: [&[&str]; 8] = [
    &["1", "2", "3", "1/2"],
    &["1", "536870911", "536870912"],
    &["1", "536870912", "536870913"],
    &["1", "2147483648", "4294967296", "3037000500"],
    &["1", "4611686018427387904", "9223372036854775807", "9223372036854775808"],
    &["1/1000000000000000", "1/2", "9224", "536870912/1000000000000000"],
    &["1/1000000000000000", "1/3", "1/1000000000000001"],
    &["1/9223372036854775807", "9223372036854775807/2", "1/9223372036854775808", "18446744073709551616"],
];

/// Half of the `dsum` automata take one of these. The square of the last is past 64 bits.
const OTHER_DISCOUNTS: [&str; 3] = ["1/2", "9/10", "1/4294967296"];

pub(crate) struct Generator {
    pub(crate) random: Rng,
    measure: Measure,
    palette: &'static [&'static str],
}

impl Generator {
    pub(crate) fn new(measure: &Measure, seed: u64) -> Self {
        // Each measure gets shapes of its own.
        let mut random = Rng::with_seed(
            measure.to_string().bytes().fold(seed, |seed, byte| seed.wrapping_mul(257) ^ u64::from(byte)),
        );
        let measure = match measure {
            Measure::Dsum(_) if random.bool() => {
                Measure::Dsum(random.choice(OTHER_DISCOUNTS).unwrap().parse().unwrap())
            }
            other => other.clone(),
        };
        let palette = PALETTES[if random.bool() { 0 } else { random.usize(1..PALETTES.len()) }];
        Self { random, measure, palette }
    }

    pub(crate) fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    fn number(&mut self) -> Number {
        let size: Number = self.random.choice(self.palette).unwrap().parse().unwrap();
        let number = if self.random.bool() { size } else { -size };
        match self.measure {
            Measure::Word => Number::zero(),
            Measure::Mod(_) => number.ceil(),
            _ => number,
        }
    }

    fn output(&mut self) -> &'static str {
        let has_outputs = matches!(self.measure, Measure::Word | Measure::WordSum);
        if has_outputs { self.random.choice(["x", "x", "y", "xy", "yx"]).unwrap() } else { "" }
    }

    /// Up to four states over `a` and `b`, with no weights yet.
    pub(crate) fn shape(&mut self) -> (State, Vec<Step>) {
        let states = self.random.u32(2..=4);
        let last = states - 1;
        let mut steps = vec![Step::new(None, None, Some(0)), Step::new(Some(last), None, None)];
        let transition = |source, letter, target| Step::new(Some(source), Some(letter), Some(target));
        let mut others = self.random.u32(1..=states + 3);
        if states > 2 && self.random.bool() {
            // Two loops on one word that only their ends tell apart, as a drift in a functional automaton needs.
            steps.extend([Step::new(None, None, Some(1)), transition(0, 'a', 0), transition(1, 'a', 1)]);
            steps.extend([transition(0, 'b', last), Step::new(Some(1), None, None)]);
            others = self.random.u32(..3);
        } else {
            steps.extend((0..last).map(|state| transition(state, self.random.choice(['a', 'b']).unwrap(), state + 1)));
            steps.retain(|_| !self.one_in(25));
        }
        for _ in 0..others {
            let (source, target) = (self.random.u32(..states), self.random.u32(..states));
            steps.push(match self.random.u8(..8) {
                0 => Step::new(None, None, Some(target)),
                1 | 2 => Step::new(Some(source), None, None),
                _ => transition(source, self.random.choice(['a', 'b']).unwrap(), target),
            });
        }
        (states, steps)
    }

    pub(crate) fn automaton(&mut self) -> Automaton {
        let (states, steps) = self.shape();
        self.weighted(states, steps)
    }

    /// Up to four states with up to two steps on each letter, and small weights without a pattern.
    pub(crate) fn dense(&mut self) -> Automaton {
        let states = self.random.u32(2..=4);
        let mut steps = vec![Step::new(None, None, Some(0)), Step::new(None, None, Some(self.random.u32(..states)))];
        for state in (0..states).map(Some) {
            for letter in ['a', 'a', 'b', 'b'] {
                let target = Some(self.random.u32(..states));
                steps.extend(self.random.bool().then(|| Step::new(state, Some(letter), target)));
            }
            steps.extend((!self.one_in(3)).then(|| Step::new(state, None, None)));
        }
        for step in &mut steps {
            let has_cost = self.measure == Measure::Ratio && step.is_transition();
            let number = integer(if self.measure == Measure::Word { 0 } else { self.random.i64(-3..=3) });
            let cost = integer(if has_cost { self.random.i64(1..=2) } else { 0 });
            step.weight = Total { output: self.output().into(), number, cost };
        }
        let combine = if self.random.bool() { Combine::Max } else { Combine::Min };
        Automaton { measure: self.measure.clone(), combine, states, letters: "ab".into(), outputs: "xy".into(), steps }
    }

    /// Adds ε-transitions where the measure allows them, and weights.
    pub(crate) fn weighted(&mut self, states: State, mut steps: Vec<Step>) -> Automaton {
        let epsilons = if self.measure.allows_epsilon() && self.random.bool() { self.random.u8(1..4) } else { 0 };
        for _ in 0..epsilons {
            let (source, target) = (Some(self.random.u32(..states)), Some(self.random.u32(..states)));
            steps.push(Step::new(source, None, target));
            match self.random.u8(..8) {
                0 | 1 => steps.push(Step::new(target, None, source)),
                2 => steps.extend(vec![Step::new(source, None, target); self.random.usize(1..7)]),
                _ => {}
            }
        }
        let combine = if self.random.bool() { Combine::Max } else { Combine::Min };
        let letters = BTreeSet::from_iter("ab".chars().chain(steps.iter().filter_map(|step| step.letter)));
        let (letters, outputs) = (String::from_iter(letters), "xy".into());
        let mut automaton = Automaton { measure: self.measure.clone(), combine, states, letters, outputs, steps };
        let by_letter =
            [0, 1].map(|_| if self.random.bool() { (self.number(), self.output()) } else { Default::default() });
        for step in automaton.steps.iter_mut().filter(|step| step.letter.is_some()) {
            let (number, output) = by_letter[usize::from(step.letter == Some('a'))].clone();
            let cost = integer((self.measure == Measure::Ratio).into());
            step.weight = Total { output: output.into(), number, cost };
        }
        if self.random.bool() {
            self.shift(&mut automaton);
        }
        let rarity = self.random.choice([2, 4, 8, 30]).unwrap();
        for step in &mut automaton.steps {
            let is_loop = step.letter.is_some() && step.source == step.target;
            if self.one_in(if is_loop { rarity.min(3) } else { rarity }) {
                self.disturb(step, combine);
            }
        }
        automaton
    }

    /// Moves weight along the runs, without changing what any of them is worth.
    pub(crate) fn shift(&mut self, automaton: &mut Automaton) {
        let potentials = Vec::from_iter((0..automaton.states).map(|_| self.number()));
        let discount = if let Measure::Dsum(discount) = &self.measure { number(discount) } else { Number::one() };
        let potential = |state: Option<State>| state.map_or(Number::zero(), |it| potentials[it as usize].clone());
        for step in &mut automaton.steps {
            let factor = if step.letter.is_some() { discount.clone() } else { Number::one() };
            step.weight.number += factor * potential(step.target) - potential(step.source);
        }
    }

    /// An ε-transition mostly gets worse, so that most automata keep their values.
    fn disturb(&mut self, step: &mut Step, combine: Combine) {
        let (change, spares_number) = (self.number(), self.one_in(3));
        let worsening = if combine == Combine::Max { -change.abs() } else { change.abs() };
        match self.measure {
            Measure::Ratio if spares_number => step.weight.cost += change.abs(),
            Measure::Word => step.weight.output += self.output(),
            Measure::WordSum if spares_number => step.weight.output += self.output(),
            _ => step.weight.number += if step.is_epsilon() && !self.one_in(6) { worsening } else { change },
        }
    }

    /// An automaton and a near copy, which often has the same values, or values on one side of the first's.
    pub(crate) fn pair(&mut self) -> [Automaton; 2] {
        let first = self.automaton();
        let mut second = first.clone();
        if self.one_in(3) {
            second.combine = if first.combine == Combine::Max { Combine::Min } else { Combine::Max };
        }
        for _ in 0..self.random.u8(..4) {
            let (index, combine) = (self.random.usize(..second.steps.len()), second.combine);
            let mut added = second.steps[index].clone();
            match self.random.u8(..6) {
                0 => self.shift(&mut second),
                1 if second.steps.len() > 1 => _ = second.steps.remove(index),
                2 => {
                    self.disturb(&mut added, combine);
                    second.steps.push(added);
                }
                3 if self.measure.allows_epsilon() && added.source.is_some() => {
                    added = Step::new(added.source, None, added.source);
                    self.disturb(&mut added, combine);
                    second.steps.push(added);
                }
                _ => self.disturb(&mut second.steps[index], combine),
            }
        }
        if self.one_in(6) {
            // A head start that each letter eats into, so that the two may change places only on a very long word.
            let loss = self.number();
            let lead = &loss * integer(self.random.choice([3, 2_000_000, 2_000_000]).unwrap());
            second.steps.iter_mut().filter(|it| it.source.is_none()).for_each(|it| it.weight.number += &lead);
            second.steps.iter_mut().filter(|it| it.letter.is_some()).for_each(|it| it.weight.number -= &loss);
        }
        let second = reordered(&second, &mut self.random);
        if self.random.bool() { [first, second] } else { [second, first] }
    }
}

/// The same automaton, with its states, letters, outputs and steps numbered in another order.
pub(crate) fn reordered(automaton: &Automaton, random: &mut Rng) -> Automaton {
    let mut other = automaton.clone();
    let mut numbers = Vec::from_iter(0..automaton.states);
    random.shuffle(&mut numbers);
    random.shuffle(&mut other.steps);
    for end in other.steps.iter_mut().flat_map(|step| [&mut step.source, &mut step.target]) {
        *end = end.map(|state| numbers[state as usize]);
    }
    for names in [&mut other.letters, &mut other.outputs] {
        let mut shuffled = Vec::from_iter(names.chars());
        random.shuffle(&mut shuffled);
        *names = String::from_iter(shuffled);
    }
    other
}

/// The same automaton with the names `a` and `b` exchanged, and `x` and `y`.
pub(crate) fn renamed(automaton: &Automaton) -> Automaton {
    let exchanged = |name| [('a', 'b'), ('b', 'a'), ('x', 'y'), ('y', 'x')].iter().find(|it| it.0 == name).unwrap().1;
    let mut other = automaton.clone();
    for step in &mut other.steps {
        step.letter = step.letter.map(exchanged);
        step.weight.output = step.weight.output.chars().map(exchanged).collect();
    }
    other
}
