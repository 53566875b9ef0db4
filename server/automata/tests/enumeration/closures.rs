//! More ε-paths between two states than a closure keeps.

use std::sync::Arc;

use wfa_automata::*;

use crate::oracle::*;

const PATHS: u32 = 8;

/// Paths from state 0 to state 1, of which a few have another number or another output.
fn fan(measure: &Measure, seed: u64) -> Study {
    let (mut random, mut builder) = (fastrand::Rng::with_seed(seed), ModelBuilder::new(measure.clone()).unwrap());
    (builder.states, builder.letters, builder.outputs) =
        (Names::numbered(2 + PATHS), Names::numbered(1), Names::numbered(2));
    for edge in [Edge::initial(0), Edge::accepting(1), Edge::transition(1, Some(0), 0)] {
        builder.add(edge, measure.neutral()).unwrap();
    }
    let rarity = [2, 12][seed as usize % 2];
    for middle in 2..2 + PATHS {
        let number = Rational::from(if random.u8(..rarity) == 0 { random.i64(-4..5) } else { 0 });
        let output = (random.u8(..12) == 0).then(|| random.u32(..2)).into_iter().collect();
        let weight = match measure {
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number),
            _ => Weight::Number(number),
        };
        builder.add(Edge::transition(0, None, middle), weight).unwrap();
        builder.add(Edge::transition(middle, None, 1), measure.neutral()).unwrap();
    }
    Study::new(Arc::new(builder.finish()))
}

#[test]
fn the_paths_that_are_dropped_change_no_verdict() {
    for measure in measures().filter(Measure::allows_epsilon) {
        let is_functional = |&seed: &u64| {
            let (study, budget) = (fan(&measure, seed), &Budget::unlimited());
            let (model, all) = (study.model(), values(study.model(), 1));
            let functional = !all.values().any(|values| disagree(model, values));
            assert_eq!(study.functional(budget).holds(), Some(functional), "{measure}, seed {seed}");
            let all_agree = all.values().all(|values| values.iter().all(|it| *it == values[0]));
            assert_eq!(study.twinned(budget).holds(), Some(all_agree), "{measure}, seed {seed}");
            for (word, values) in all.iter().filter(|_| functional || measure.is_ordered()) {
                assert_eq!(
                    study.evaluate(word, budget).unwrap().values,
                    [combined(model, values)],
                    "{measure}, seed {seed}"
                );
            }
            functional
        };
        let yes = (0..200).filter(is_functional).count();
        assert!((15..=185).contains(&yes), "{measure}: {yes} of 200");
    }
}
