//! Discounted suprema, against trying every way to pick one edge for each state. Short words cannot vouch for a
//! discount close to 1.

use std::sync::Arc;

use wfa_automata::*;

const STATES: usize = 5;

/// For each state, each edge's weight and its target, or `None` for stopping.
type Choices = Vec<Vec<(i64, Option<usize>)>>;

/// The value of following `policy` from state 0, for ever if it loops.
fn worth(choices: &Choices, policy: &[usize], discount: &Rational) -> Rational {
    let (mut total, mut factor, mut state, mut visits) = (Rational::ZERO, Rational::ONE, 0, vec![None; STATES]);
    loop {
        if let Some((before, earlier)) = visits[state].replace((total.clone(), factor.clone())) {
            return &before + (total - &before) / (Rational::ONE - factor / earlier);
        }
        let (weight, target) = choices[state][policy[state]];
        total += &(&factor * Rational::from(weight));
        let Some(target) = target else { return total };
        (state, factor) = (target, factor * discount);
    }
}

#[test]
fn discounted_bounds() {
    for (seed, discount) in (0..600).zip([(1, 2), (9, 10), (99, 100)].iter().cycle()) {
        let (mut random, discount) = (fastrand::Rng::with_seed(seed), Rational::new(discount.0, discount.1));
        let mut edges = |state: usize| {
            let ends = [Some(state), Some(random.usize(..STATES)), None];
            ends.map(|target| (random.i64(-20..20) * if target.is_none() && seed % 2 == 0 { 30 } else { 1 }, target))
                .to_vec()
        };
        let choices: Choices = (0..STATES).map(&mut edges).collect();
        let mut builder = ModelBuilder::new(Measure::Dsum(discount.clone())).unwrap();
        (builder.states, builder.letters) = (Names::numbered(STATES as u32), Names::numbered(2));
        builder.add(Edge::initial(0), Weight::Number(Rational::ZERO)).unwrap();
        for (source, own) in (0..).zip(&choices) {
            for (letter, &(weight, target)) in (0..).zip(own) {
                let edge =
                    target.map_or(Edge::accepting(source), |it| Edge::transition(source, Some(letter), it as State));
                builder.add(edge, Weight::Number(weight.into())).unwrap();
            }
        }
        let policy = |code: usize| Vec::from_iter((0..STATES as u32).map(|state| code / 3_usize.pow(state) % 3));
        let values =
            Vec::from_iter((0..3_usize.pow(STATES as u32)).map(|code| worth(&choices, &policy(code), &discount)));
        let Bounds { inf, sup } = Study::new(Arc::new(builder.finish())).bounds(&Budget::unlimited()).unwrap().unwrap();
        assert_eq!([inf.value.as_ref(), sup.value.as_ref()], [values.iter().min(), values.iter().max()], "seed {seed}");
    }
}

#[test]
fn a_late_reward_beats_an_early_one() {
    let discount = Rational::new(99, 100);
    let mut builder = ModelBuilder::new(Measure::Dsum(discount.clone())).unwrap();
    (builder.states, builder.letters) = (Names::numbered(23), Names::numbered(2));
    // State 1 earns 5 from the start. State 2 earns 10, at the end of a way down from 22 that estimates cross slowly.
    let way = (3..=22).map(|state| (state, 0, state - 1, 0));
    let steps = way.chain([(0, 0, 1, 0), (0, 1, 22, 0), (1, 0, 1, 5), (2, 0, 2, 10)]);
    let edges = steps.map(|(source, letter, target, weight)| (Edge::transition(source, Some(letter), target), weight));
    for (edge, weight) in edges.chain([(Edge::initial(0), 0), (Edge::accepting(1), 0), (Edge::accepting(2), 0)]) {
        builder.add(edge, Weight::Number(weight.into())).unwrap();
    }
    let bounds = Study::new(Arc::new(builder.finish())).bounds(&Budget::unlimited()).unwrap().unwrap();
    assert_eq!(bounds.sup.value, Some(discount.pow(21) * Rational::from(1000)));
}
