//! Each attempt at dominance, by itself, against enumeration.

use fastrand::Rng;

use super::all_runs::beating_word;
use super::leads::LeadSearch;
use super::{Attempts, Depth, Dominance};
use crate::budget::{Budget, Limit};
use crate::decide::degree::multiplying_loops;
use crate::explore::tests::{best_gains, measures, random_near_copies, seeds};
use crate::explore::{Gains, Square, best_score};
use crate::graph::{Letter, START};
use crate::method::Conclusion;
use crate::model::{Edge, ModelBuilder, Names};
use crate::normal::NormalForms;
use crate::weight::{Combine, Measure, Rational, Weight};

/// So little work that even small graphs need several turns.
const SHORT_TURN: u64 = 4;

/// The words of up to four letters on which the defender falls short.
fn lost_words(problem: &Dominance) -> Vec<Vec<Letter>> {
    let [mut lost, answers] = [&problem.challenger, &problem.defender].map(|side| best_gains(side, &[START]));
    lost.retain(|reading, gain| !answers.get(reading).is_some_and(|answer| problem.suffices(&(answer - &*gain))));
    lost.into_keys().map(|(word, _)| word).collect()
}

#[test]
fn leads_miss_no_word_and_invent_one_only_by_rounding() {
    let budget = &Budget::unlimited();
    for measure in measures() {
        let mut counts = [0; 2];
        for seed in 0..3 * seeds() {
            let [challenger, defender] = random_near_copies(&measure, &mut Rng::with_seed(seed));
            let problem = Dominance::new(&challenger, &defender, seed % 5 == 0);
            let (mut search, lost) = (LeadSearch::new(&problem, seed as u32 % 2), lost_words(&problem));
            let Some(found) = budget.within(20_000, || search.shortfall(budget)).unwrap() else { continue };
            counts[usize::from(found.is_some())] += 1;
            let length = found.as_ref().map_or(usize::MAX, Vec::len);
            assert!(lost.iter().all(|word| word.len() >= length), "{measure}, seed {seed}");
            assert!(found.is_none() || search.checked == length.checked_sub(1), "{measure}, seed {seed}");
            if let Some(word) = found.filter(|word| word.len() <= 4 && !search.has_rounded.get()) {
                assert!(lost.contains(&word), "{measure}, seed {seed}");
            }
        }
        assert!(counts.iter().all(|&count| count >= seeds() / 3), "{measure}: {counts:?}");
    }
}

#[test]
fn all_runs_decide_however_fine_the_gains_are() {
    let (budget, mut counts) = (&Budget::unlimited(), [0; 2]);
    for seed in 0..3 * seeds() {
        let mut sides = random_near_copies(&Measure::Sum, &mut Rng::with_seed(seed));
        // `Dominance::new` would make these gains whole again.
        let unit = Rational::new(1, if seed % 2 == 0 { 1 } else { 10_i64.pow(17) });
        sides.iter_mut().flat_map(|side| side.of.iter_mut()).for_each(|gain| *gain = &*gain * &unit);
        let [challenger, defender] = sides.each_ref().map(Gains::without_worse_parallels);
        let problem = Dominance { challenger, defender, is_strict: seed % 5 == 0 };
        let graph = &problem.defender.graph;
        if multiplying_loops(graph, &mut Square::new(graph), budget).unwrap().is_some() {
            continue;
        }
        let found = beating_word(&problem, SHORT_TURN, budget).unwrap();
        counts[usize::from(found.is_some())] += 1;
        match found {
            None => assert!(lost_words(&problem).is_empty(), "seed {seed}"),
            Some(word) => {
                let [own, answer] = sides.map(|side| best_score(&side, &word, budget).unwrap().unwrap().0);
                assert!(!problem.suffices(&(answer - own)), "seed {seed}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= seeds() / 10), "{counts:?}");
}

fn gains_of(edges: impl Iterator<Item = (Edge, i64)>) -> Gains {
    let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    (builder.states, builder.letters) = (Names::numbered(36), Names::numbered(2));
    for (edge, gain) in edges {
        builder.add(edge, Weight::Number(gain.into())).unwrap();
    }
    Gains::new(NormalForms::new(builder.finish().into()).normal(&Budget::unlimited()).unwrap(), Combine::Max)
}

#[test]
fn the_window_widens_for_a_defender_that_falls_behind_and_catches_up() {
    // The two words differ in their last letter alone. The defender has to guess it, so it does not simulate.
    let word = |first: u32, last, gains: [i64; 7]| {
        let step = move |at| Edge::transition(first + at, Some(if at == 6 { last } else { 0 }), first + at + 1);
        (0..7).map(step).zip(gains).chain([(Edge::initial(first), 0), (Edge::accepting(first + 7), 0)])
    };
    let challenger = gains_of(word(0, 0, [0; 7]).chain([(Edge::transition(6, Some(1), 7), 0)]));
    let dipping = [-1, -1, -1, 1, 1, 1, 0];
    let problem = Dominance::new(&challenger, &gains_of(word(0, 0, dipping).chain(word(8, 1, dipping))), false);
    let budget = Budget::unlimited();
    let mut attempts = Attempts::new(problem, 100, &budget);
    assert_eq!(attempts.simulation::<()>(Depth::Quick), Ok(Conclusion::Inconclusive));
    assert_eq!(attempts.leads::<()>(Depth::Quick, &|_| Ok(None)), Ok(Conclusion::Proved));
}

#[test]
fn a_search_that_ends_before_the_cycles_are_listed_settles_nothing() {
    // A ring of ten states on two letters has 2¹⁰ cycles, but few totals.
    let ring = |start: i64, each_round: i64| {
        let steps = (0..20).map(|at| Edge::transition(at / 2, Some(at % 2), (at / 2 + 1) % 10));
        let gains = [each_round; 2].into_iter().chain([0; 18]);
        gains_of(steps.zip(gains).chain([(Edge::initial(0), start), (Edge::accepting(0), 0)]))
    };
    let word =
        beating_word(&Dominance::new(&ring(0, 1), &ring(5, 0), false), SHORT_TURN, &Budget::unlimited()).unwrap();
    assert!(word.is_some_and(|word| word.length() >= 60.into()));
}

#[test]
fn a_defender_with_very_many_runs_is_past_the_memory_limit() {
    // Twelve layers of three states, each joined to all of the next, give one word 3¹² runs.
    let ends = (0..3).flat_map(|place| [Edge::initial(place), Edge::accepting(33 + place)]);
    let onward = |state: u32| (3..6).map(move |place| Edge::transition(state, Some(0), state / 3 * 3 + place));
    let gains = gains_of(ends.chain((0..33).flat_map(onward)).map(|edge| (edge, 0)));
    let budget = Budget::unlimited().with_work_limit(100_000);
    assert_eq!(beating_word(&Dominance::new(&gains, &gains, false), SHORT_TURN, &budget), Err(Limit::Memory));
}
