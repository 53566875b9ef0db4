use std::collections::BTreeSet;

use fastrand::Rng;

use super::descent::descent;
use super::find_excess;
use super::quadratic::Cone;
use super::totals::Totals;
use crate::budget::{Budget, Limit};
use crate::graph::{Folded, Graph, Id, Node, Step, Table};
use crate::paths::{Counters, PeriodId};
use crate::weight::Rational;

const START: u32 = 0;
const END: u32 = 1;

type Arc = (u32, u32, [i64; 4]);

fn excess([left_reward, left_cost, right_reward, right_cost]: [i64; 4]) -> i64 {
    left_reward * right_cost - right_reward * left_cost
}

fn add(left: [i64; 4], right: [i64; 4]) -> [i64; 4] {
    std::array::from_fn(|part| left[part] + right[part])
}

fn exact(totals: [i64; 4]) -> Totals {
    Totals(totals.map(Rational::from))
}

/// Decides within `work`, and replays the witness.
fn decide(arcs: &[Arc], work: u64) -> Result<Option<Folded<u32>>, Limit> {
    let nodes = arcs.iter().map(|arc| arc.0.max(arc.1) as usize + 1).max().unwrap_or(2);
    let node = |number: u32| Node::new(number as usize);
    let steps = arcs.iter().map(|arc| Step { source: node(arc.0), letter: 0, target: node(arc.1) });
    let (graph, order) = Graph::sorted::<u32>(nodes, &steps.collect());
    let totals = order.iter().map(|&arc| exact(arcs[arc as usize].2).0).collect();
    let found = find_excess(&graph, totals, &Budget::unlimited().with_work_limit(work))?;
    let found = found.map(|path| path.flat_map(|&step| [order[step]]));
    if let Some(path) = &found {
        let (mut node, mut sum) = (START, Totals::default());
        for segment in path.segments() {
            let first = node;
            for &(source, target, totals) in segment.items.iter().map(|&arc| &arcs[arc as usize]) {
                assert_eq!(source, node, "{arcs:?}");
                (node, sum) = (target, sum.plus(&exact(totals).times(&segment.times)));
            }
            assert!(segment.times.is_integer() && segment.times.is_positive());
            assert!(segment.times == Rational::ONE || first == node, "{arcs:?}");
        }
        assert!(node == END && sum.excess().is_positive(), "{arcs:?}");
    }
    Ok(found)
}

/// One state that loops on `letters`, reads at least one, and ends with `last`.
fn flower(letters: &[[i64; 4]], last: [i64; 4]) -> Vec<Arc> {
    letters.iter().flat_map(|&totals| [(START, 2, totals), (2, 2, totals)]).chain([(2, END, last)]).collect()
}

/// With x and y of these, the excess is −(px − qy)².
fn touching(p: i64, q: i64) -> [[i64; 4]; 2] {
    [[2 * p, p, 3 * p, p], [0, q, q, 3 * q]]
}

fn some_short_path_exceeds(arcs: &[Arc], length: usize) -> bool {
    let mut layer = BTreeSet::from([(START, [0; 4])]);
    (0..length).any(|_| {
        let onward = |&(node, sum): &(u32, [i64; 4])| {
            arcs.iter().filter(move |arc| arc.0 == node).map(move |arc| (arc.1, add(sum, arc.2)))
        };
        layer = layer.iter().flat_map(onward).collect();
        layer.iter().any(|&(node, sum)| node == END && excess(sum) > 0)
    })
}

/// Totals whose own excess is rarely positive, so that witnesses have to mix them.
fn random_totals(rng: &mut Rng) -> [i64; 4] {
    loop {
        let totals = [rng.i64(-2..8), rng.i64(1..5), rng.i64(-2..8), rng.i64(1..5)];
        if (-6..=0).contains(&excess(totals)) || rng.u8(..100) == 0 {
            return totals;
        }
    }
}

/// A chain through all nodes keeps the product trim.
fn random_product(rng: &mut Rng, inner: u32, extra: u32) -> Vec<Arc> {
    let mut ends = vec![(START, 2)];
    ends.extend((2..inner + 1).map(|node| (node, node + 1)));
    ends.extend((0..extra).map(|_| (rng.u32(2..inner + 2), rng.u32(1..inner + 2))));
    let mut arcs: Vec<Arc> = ends.into_iter().map(|(source, target)| (source, target, random_totals(rng))).collect();
    arcs.push((inner + 1, END, [rng.i64(-3..2), 0, 0, rng.i64(0..2)]));
    rng.shuffle(&mut arcs);
    arcs
}

#[test]
fn agrees_with_enumeration_of_paths() {
    let mut refuted = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (inner, extra) = (rng.u32(1..5), rng.u32(0..5));
        let arcs = random_product(rng, inner, extra);
        match decide(&arcs, 50_000_000).unwrap() {
            Some(_) => refuted += 1,
            None => assert!(!some_short_path_exceeds(&arcs, 12), "{arcs:?}"),
        }
    }
    assert!((300..1200).contains(&refuted), "{refuted}");
}

/// Periods along which the excess never grows, while fractions of them may give the base a positive one.
#[test]
fn the_quadratic_step_agrees_with_enumeration_of_counts() {
    let (mut found, mut proved) = (0, 0);
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = touching(rng.i64(1..9), rng.i64(1..9));
        let mut periods = vec![a, b];
        periods.extend((0..rng.u8(..3)).map(|_| {
            let (x, y) = (rng.i64(1..4), rng.i64(0..4));
            add(add(a.map(|part| part * x), b.map(|part| part * y)), [-rng.i64(0..2), 0, 0, 0])
        }));
        periods
            .iter_mut()
            .for_each(|period| *period = add(period.map(|part| part * 6), [-i64::from(rng.u8(..4) == 0), 0, 0, 0]));
        let [a, b] = touching(rng.i64(1..40), rng.i64(1..40));
        let base = add(add(a, b), [rng.i64(-1..3), 0, 0, 0]);

        let totals: Table<PeriodId, Totals> = periods.iter().copied().map(exact).collect();
        let members: Vec<PeriodId> = totals.ids().collect();
        let budget = Budget::unlimited();
        match Cone::new(&totals, &members, &budget).unwrap().exceed(&exact(base), &budget).unwrap() {
            Some(counts) => {
                assert!(counts.iter().all(|(_, count)| count.is_integer() && !count.is_negative()));
                let taken = counts.iter().map(|(period, count)| totals[*period].times(count));
                assert!(taken.fold(exact(base), |sum, part| sum.plus(&part)).excess().is_positive(), "seed {seed}");
                found += 1;
            }
            None => {
                let mut points = vec![base];
                for (period, most) in periods.iter().zip([24, 24, 4, 4]) {
                    let along =
                        |point: [i64; 4]| (0..most).map(move |count| add(point, period.map(|part| part * count)));
                    points = points.into_iter().flat_map(along).collect();
                }
                assert!(points.into_iter().all(|point| excess(point) <= 0), "seed {seed}");
                proved += usize::from(totals.iter().any(|period| exact(base).can_mix_with(period, &budget).unwrap()));
            }
        }
    }
    assert!(found > 500 && proved > 200, "{found} found, {proved} proved for whole numbers only");
}

#[test]
fn the_linear_program_finds_the_only_direction() {
    let matrix = [[-41 * 41, 41 * 37], [41 * 37, -37 * 37]].map(|row| row.map(Rational::from).to_vec());
    assert_eq!(descent(&matrix, &Budget::unlimited()).unwrap(), [37.into(), 41.into()]);
}

#[test]
fn ratios_that_touch_without_crossing_are_proved_at_once() {
    assert_eq!(decide(&flower(&touching(41, 37), [0; 4]), 1000), Ok(None));
}

#[test]
fn a_nudge_is_refuted_where_the_ratios_touch() {
    let scaled = |p, q| touching(p, q).map(|totals| totals.map(|part| part * 1_000_000));
    let path = decide(&flower(&scaled(41, 37), [1, 0, 0, 0]), 100_000).unwrap().unwrap();
    assert_eq!(path.length(), (37 + 41 + 1).into());
    assert!(decide(&flower(&scaled(1_000_003, 999_983), [1, 0, 0, 0]), 1_000_000).unwrap().is_some());
}

/// Half a round of the first loop would give a positive excess.
#[test]
fn an_excess_between_whole_numbers_is_no_witness() {
    let [a, b] = touching(20, 20);
    let [left, right] = touching(10, 20);
    let lowered = [a, b].map(|totals| add(totals, [-1, 0, 0, 0]));
    let arcs =
        [(START, 2, add(add(left, right), [1, 0, 0, 0])), (2, 2, lowered[0]), (2, 2, lowered[1]), (2, END, [0; 4])];
    assert!(exact(arcs[0].2).can_mix_with(&exact(lowered[0]), &Budget::unlimited()).unwrap());
    assert_eq!(decide(&arcs, 100_000), Ok(None));
}

#[test]
fn cycles_on_different_branches_do_not_mix() {
    let (a, b) = ([9, 9, 1, 1], [0, 1, 0, 9]);
    let apart = [(START, 2, a), (2, 2, a), (2, END, [0; 4]), (START, 3, b), (3, 3, b), (3, END, [0; 4])];
    assert_eq!(decide(&apart, 100_000), Ok(None));
    assert!(decide(&[&apart[..], &[(2, 3, [-1000, 1, 0, 1])]].concat(), 100_000).unwrap().is_some());
}

#[test]
fn a_distant_cycle_is_found_without_listing_the_paths_to_it() {
    let mut arcs: Vec<Arc> = vec![(START, 2, [0, 1, 9, 1]), (60, 60, [2, 1, 1, 1]), (60, END, [0; 4])];
    arcs.extend(
        (2..60).flat_map(|node| [(node, node + 1, [0, 1, 1, 1]), (node, node + 1, [0, 1 << (node % 40), 1, 1])]),
    );
    assert!(decide(&arcs, 200_000).unwrap().is_some());
}

#[test]
fn a_product_with_too_many_cycles_ends_with_the_budget() {
    let mut arcs: Vec<Arc> = vec![(START, 2, [0, 1, 1, 1]), (2, END, [0; 4])];
    arcs.extend((2..30).flat_map(|from| (2..30).map(move |to| (from, to, [0, i64::from(from), 1, i64::from(to)]))));
    assert_eq!(decide(&arcs, 500_000), Err(Limit::Work));
}
