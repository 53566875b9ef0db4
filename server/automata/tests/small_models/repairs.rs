//! Changes of one weight that make an automaton functional.

use fastrand::Rng;
use wfa_automata::*;

use crate::support::*;

#[test]
fn each_reweighing_leaves_one_value_for_every_word() {
    for measure in [Measure::Sum, Measure::Word] {
        let is_repaired = |&seed: &u64| {
            let lines = random_lines(&mut Rng::with_seed(seed));
            let faulty = study(&measure, Combine::Max, &lines);
            let found = faulty.reweighings(&budget()).unwrap();
            assert!(found.is_empty() || faulty.functional(&budget()).holds() == Some(false));
            for (id, weight) in found {
                let mut lines = lines.clone();
                let (_, output, number) = &mut lines[*id as usize];
                *output = weight.output().into_iter().flat_map(|it| it.symbols()).map(|it| it.0).collect();
                *number = weight.number().cloned().unwrap_or_default();
                let [most, least] = [Combine::Max, Combine::Min].map(|combine| study(&measure, combine, &lines));
                for word in words(4) {
                    let all = values(most.model(), &word);
                    assert!(all.len() <= 1 && all == values(least.model(), &word), "{measure}, seed {seed}");
                }
            }
            !found.is_empty()
        };
        assert!((0..300).filter(is_repaired).count() > 20, "{measure}");
    }
}
