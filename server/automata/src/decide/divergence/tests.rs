//! No automaton is both determinized and proved to have no deterministic form, whichever attempt comes first.

use std::sync::Arc;

use fastrand::Rng;

use super::{find_proof, find_refinement};
use crate::budget::Budget;
use crate::decide::covering::WholeGains;
use crate::model::{Edge, ModelBuilder, Names};
use crate::normal::Forms;
use crate::weight::{Measure, Rational, Weight};

const WORK: u64 = 8000;

fn random_forms(measure: &Measure, random: &mut Rng) -> Forms {
    let (mut builder, states) = (ModelBuilder::new(measure.clone()).unwrap(), random.u32(2..=3));
    (builder.states, builder.letters) = (Names::numbered(states), Names::numbered(2));
    let mut edges = vec![Edge::initial(0), Edge::initial(1), Edge::accepting(0), Edge::accepting(random.u32(..states))];
    edges.push(Edge::transition(0, Some(0), 0));
    edges.extend((0..2 * states).map(|at| Edge::transition(at / 2, Some(random.u32(..2)), random.u32(..states))));
    for edge in edges {
        builder.add(edge, Weight::Number(random.i64(-2..=2).into())).unwrap();
    }
    Forms::new(Arc::new(builder.finish()))
}

#[test]
fn forms_and_proofs_exclude_each_other() {
    let (budget, mut counts) = (&Budget::unlimited(), [0; 3]);
    let seeds = std::env::var("WFA_SEEDS").map_or(150, |count| count.parse().unwrap());
    for measure in [Measure::Sum, Measure::Dsum(Rational::new(2, 3)), Measure::Dsum(Rational::new(4, 5))] {
        for seed in 0..seeds {
            let forms = random_forms(&measure, &mut Rng::with_seed(seed));
            let whole = WholeGains::of(forms.normal(budget).unwrap());
            let found = [
                whole.cover(WORK, budget).unwrap().is_some(),
                budget.within(WORK, || find_proof(&whole.gains, [&[], &[0]], budget)).unwrap().is_some(),
                budget.within(WORK, || find_refinement(&whole.gains, budget)).unwrap().flatten().is_some(),
            ];
            assert!(!(found[0] && (found[1] || found[2])), "{measure}, seed {seed}: {found:?}");
            counts.iter_mut().zip(found).for_each(|(count, found)| *count += u64::from(found));
        }
    }
    assert!(counts.iter().all(|&count| count >= seeds / 15), "{counts:?}");
}
