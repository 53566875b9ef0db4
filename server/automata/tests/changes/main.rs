//! The list of changed words, against plain enumeration.
//!
//! The new version of a random transducer writes and weighs at other moments, and then may get an edit.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fastrand::Rng;
use wfa_automata::{
    Budget, Change, ChangeKind, ChangeQuery, Changes, Combine, Edge, Letter, Measure, Method, ModelBuilder, Names,
    Rational, State, Study, Weight,
};

const LONGEST: usize = 5;

#[derive(Clone, Debug)]
struct Step {
    source: Option<State>,
    letter: Option<Letter>,
    output: Vec<u32>,
    cost: i64,
    target: Option<State>,
}

/// Each output of a word with its least cost.
type Outputs = BTreeMap<Vec<u32>, i64>;

fn step(source: Option<State>, letter: Option<Letter>, output: &[u32], cost: i64, target: Option<State>) -> Step {
    Step { source, letter, output: output.to_vec(), cost, target }
}

fn random_transition(random: &mut Rng, states: State, is_acyclic: bool) -> Step {
    let source = random.u32(..states - u32::from(is_acyclic));
    let target = random.u32(if is_acyclic { source + 1 } else { 0 }..states);
    let letter = (target <= source || random.u8(..5) > 0).then(|| random.u32(..2));
    let output = Vec::from_iter((0..random.choice([0, 1, 1, 1, 2]).unwrap()).map(|_| random.u32(..2)));
    step(Some(source), letter, &output, random.i64(0..3), Some(target))
}

fn random_pair(random: &mut Rng) -> [Vec<Step>; 2] {
    let (states, is_acyclic) = (random.u32(2..=4), random.bool());
    let mut old = vec![step(None, None, &[], 0, Some(0)), step(Some(states - 1), None, &[], 1, None)];
    old.extend(random.bool().then(|| step(Some(random.u32(..states)), None, &[1], 0, None)));
    old.extend((0..2 * states).map(|_| random_transition(random, states, is_acyclic)));
    let mut new = old.clone();
    match random.u8(..6) {
        0 => new.push(random_transition(random, states, is_acyclic)),
        1 => _ = new.swap_remove(random.usize(2..old.len())),
        2 => new[random.usize(..old.len())].cost += random.i64(1..4),
        3 => new[random.usize(..old.len())].output.push(0),
        _ => {}
    }
    [old, retimed(new, states, random)]
}

/// The same relation: each state has a potential, and may hold back the last symbol that was due on the way to it.
fn retimed(steps: Vec<Step>, states: State, random: &mut Rng) -> Vec<Step> {
    let potentials = Vec::from_iter((0..states).map(|_| random.i64(-2..3)));
    let holds = Vec::from_iter((0..states).map(|_| random.bool()));
    let potential = |state: Option<State>| state.map_or(0, |state| potentials[state as usize]);
    let copy = |state: State, held: Option<u32>| 3 * state + held.map_or(0, |symbol| symbol + 1);
    let mut retimed = Vec::new();
    for (own, held) in steps.iter().flat_map(|it| [(it, None), (it, Some(0)), (it, Some(1))]) {
        let mut output = Vec::from_iter(held.into_iter().chain(own.output.iter().copied()));
        let target = own.target.map(|state| copy(state, if holds[state as usize] { output.pop() } else { None }));
        let cost = own.cost + potential(own.target) - potential(own.source);
        if own.source.is_some() || held.is_none() {
            retimed.push(step(own.source.map(|state| copy(state, held)), own.letter, &output, cost, target));
        }
    }
    retimed
}

fn study(steps: &[Step], measure: &Measure, combine: Combine) -> Study {
    let mut builder = ModelBuilder::new(measure.clone()).unwrap();
    builder.states = Names::numbered(1 + steps.iter().filter_map(|it| it.source.max(it.target)).max().unwrap());
    (builder.letters, builder.outputs, builder.combine) = (Names::numbered(4), Names::numbered(4), combine);
    for Step { source, letter, output, cost, target } in steps {
        let edge = match (source, target) {
            (Some(source), Some(target)) => Edge::transition(*source, *letter, *target),
            (Some(state), None) => Edge::accepting(*state),
            (None, state) => Edge::initial(state.unwrap()),
        };
        builder.add(edge, value(measure, combine, output, *cost)).unwrap();
    }
    Study::new(Arc::new(builder.finish()))
}

fn value(measure: &Measure, combine: Combine, output: &[u32], cost: i64) -> Weight {
    let (output, number) = (output.iter().copied().collect(), if combine == Combine::Min { cost } else { -cost });
    match measure {
        Measure::Word => Weight::Word(output),
        Measure::WordSum => Weight::WordSum(output, number.into()),
        _ => Weight::Number(number.into()),
    }
}

fn outputs(steps: &[Step], measure: &Measure, word: &[Letter]) -> Outputs {
    let (mut found, mut seen) = (Outputs::new(), BTreeSet::new());
    let mut pending = vec![(None, 0, Vec::new(), 0)];
    while let Some((state, read, output, cost)) = pending.pop() {
        for next in
            steps.iter().filter(|it| it.source == state && it.letter.is_none_or(|it| word.get(read) == Some(&it)))
        {
            let output = if measure.has_outputs() { [&output[..], &next.output].concat() } else { Vec::new() };
            let cost = if *measure == Measure::Word { 0 } else { cost + next.cost };
            let run = (next.target, read + usize::from(next.letter.is_some()), output, cost);
            if next.target.is_some() && seen.insert(run.clone()) {
                pending.push(run);
            } else if next.target.is_none() && read == word.len() {
                found.entry(run.2).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
            }
        }
    }
    found
}

fn best(outputs: &Outputs) -> Vec<&Vec<u32>> {
    outputs.iter().filter(|(_, cost)| Some(*cost) == outputs.values().min()).map(|(output, _)| output).collect()
}

fn words() -> impl Iterator<Item = Vec<Letter>> {
    (0..=LONGEST).flat_map(|length| (0..1 << length).map(move |bits| (0..length).map(|at| bits >> at & 1).collect()))
}

fn spelled(change: &Change) -> Vec<Letter> {
    change.word.unfold(usize::MAX).unwrap()
}

fn budget() -> Budget {
    Budget::unlimited().with_patience(20_000).with_work_limit(5_000_000)
}

fn listed([old, new]: &[Vec<Step>; 2], most: usize, only_best: bool) -> Changes {
    let mut query = ChangeQuery::default();
    (query.most, query.only_best) = (Some(most), only_best);
    let [old, new] = [old, new].map(|it| study(it, &Measure::WordSum, Combine::Min));
    old.changes(&new, query, &Budget::unlimited()).unwrap()
}

/// The tolerance is in halves. The tally counts the pairs that are equal, have all their changes listed, have more, and
/// stay undecided.
fn check(measure: &Measure, tolerance: Option<i64>, only_best: bool) {
    let seeds = std::env::var("WFA_SEEDS").map_or(250, |it| it.parse().unwrap());
    let mut tally = [0; 4];
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let (pair, combine) = (random_pair(&mut random), random.choice([Combine::Min, Combine::Max]).unwrap());
        let both = |word: &[Letter]| pair.each_ref().map(|steps| outputs(steps, measure, word));
        let has_changed = |word: &[Letter]| {
            let ([old, new], allowed) = (both(word), tolerance.unwrap_or(0) * (word.len() as i64 + 1));
            let is_close = old.values().zip(new.values()).all(|(old, new)| 2 * (old - new).abs() <= allowed);
            !((old.keys().eq(new.keys()) && is_close) || (only_best && best(&old) == best(&new)))
        };
        let (mut query, half) = (ChangeQuery::default(), tolerance.map(|it| Rational::new(it, 2)));
        (query.most, query.tolerance, query.only_best) = (Some(6), half.as_ref(), only_best);
        let [old, new] = pair.each_ref().map(|steps| study(steps, measure, combine));
        let changed = BTreeSet::from_iter(words().filter(|word| has_changed(word)));
        let Ok(found) = old.changes(&new, query, &budget()) else {
            assert!(changed.is_empty(), "seed {seed}: undecided, though {changed:?} changed");
            tally[3] += 1;
            continue;
        };
        let listed = BTreeSet::from_iter(found.words.iter().map(spelled));
        assert_eq!(listed.len(), found.words.len(), "seed {seed}: a word is listed twice");
        for change in found.words.iter().filter(|it| spelled(it).len() <= 2 * LONGEST) {
            assert!(has_changed(&spelled(change)), "seed {seed}: {change:?} has not changed");
            for (side, all) in both(&spelled(change)).iter().enumerate() {
                let all = Vec::from_iter(all.iter().map(|(output, &cost)| value(measure, combine, output, cost)));
                let is_shown = |it: &&Weight| !change.has_more || change.counterpart(1 - side, it).is_some();
                assert!(change.values[side].iter().all(|it| all.contains(it)), "seed {seed}: {change:?}");
                assert!(all.iter().filter(is_shown).all(|it| change.values[side].contains(it)), "seed {seed}");
            }
        }
        match found.has_others {
            Some(false) => assert!(changed.is_subset(&listed), "seed {seed}: {changed:?} against {listed:?}"),
            _ => assert!(listed.len() >= changed.len().clamp(1, 6), "seed {seed}: {changed:?} against {listed:?}"),
        }
        tally[if listed.is_empty() { 0 } else { 1 + usize::from(found.has_others != Some(false)) }] += 1;
        if !only_best && let Ok(difference) = old.find_difference(&new, half.as_ref(), &budget()) {
            assert_eq!(difference.is_none(), listed.is_empty(), "seed {seed}: `==` disagrees");
            assert!(difference.is_none_or(|it| has_changed(&it.word.unfold(usize::MAX).unwrap())), "seed {seed}");
        }
    }
    assert!(tally[..3].iter().all(|&count| count > seeds / 25) && tally[3] < seeds / 16, "{tally:?}");
}

#[test]
fn weighted_transducers() {
    check(&Measure::WordSum, None, false);
}

#[test]
fn plain_transducers() {
    check(&Measure::Word, None, false);
}

#[test]
fn acceptors() {
    check(&Measure::Sum, None, false);
}

#[test]
fn within_a_tolerance() {
    check(&Measure::WordSum, Some(1), false);
}

#[test]
fn best_outputs() {
    check(&Measure::WordSum, None, true);
}

/// One state that is initial and final, with these loops.
fn loops(loops: &[(Option<Letter>, &[u32], i64)]) -> Vec<Step> {
    let entries = [step(None, None, &[], 0, Some(0)), step(Some(0), None, &[], 0, None)];
    entries
        .into_iter()
        .chain(loops.iter().map(|&(letter, output, cost)| step(Some(0), letter, output, cost, Some(0))))
        .collect()
}

#[test]
fn words_with_infinitely_many_outputs_are_compared() {
    let old = loops(&[(Some(0), &[0], 0), (None, &[1], 1)]);
    let same = listed(&[old.clone(), retimed(old.clone(), 1, &mut Rng::with_seed(1))], 3, false);
    assert_eq!((same.words.len(), same.method), (0, Method::LaggingRuns));
    // The one changed output has far more than 256 better ones before it.
    let new = [&old[..], &[step(Some(0), Some(0), &[2], 1000, Some(0))]].concat();
    let found = listed(&[old, new], 1, false);
    assert_eq!((spelled(&found.words[0]), found.words[0].has_more), (vec![0], true));
    assert_eq!(Vec::from_iter(found.words[0].only_on(1)), [&value(&Measure::WordSum, Combine::Min, &[2], 1000)]);
}

#[test]
fn a_worse_output_for_infinitely_many_words_changes_no_best_output() {
    let pair = [loops(&[(Some(0), &[0], 0)]), loops(&[(Some(0), &[0], 0), (Some(0), &[1], 1)])];
    assert_eq!(listed(&pair, 3, false).has_others, Some(true));
    assert!(listed(&pair, 3, true).words.is_empty());
}

#[test]
fn a_rare_kind_of_change_is_listed_before_the_second_of_a_common_kind() {
    let mut pair = [loops(&[(Some(0), &[0], 0), (Some(1), &[1], 0)]), loops(&[(Some(0), &[0], 1), (Some(1), &[1], 1)])];
    pair[1].extend((0..9).map(|state| step(Some(state), Some(2), &[2], 0, Some(state + 1))));
    pair[1].push(step(Some(9), None, &[], 0, None));
    let found = listed(&pair, 2, false);
    assert_eq!(Vec::from_iter(found.words.iter().map(Change::kind)), [ChangeKind::Weights, ChangeKind::Added]);
}

#[test]
fn sides_that_choose_among_runs_differently_are_not_called_equal() {
    let steps = loops(&[(Some(0), &[0], 1), (Some(0), &[0], 2), (Some(0), &[1], 0)]);
    let negated = Vec::from_iter(steps.iter().map(|it| Step { cost: -it.cost, ..it.clone() }));
    let (least, greatest) =
        (study(&steps, &Measure::WordSum, Combine::Min), study(&negated, &Measure::WordSum, Combine::Max));
    assert_eq!(spelled(&least.changes(&greatest, ChangeQuery::default(), &budget()).unwrap().words[0]), [0]);
}

#[test]
fn a_silent_loop_that_only_the_other_combine_would_take_does_no_harm() {
    let steps = loops(&[(Some(0), &[0], 1), (Some(0), &[1], 0), (None, &[], 1)]);
    let [least, greatest] = [Combine::Min, Combine::Max].map(|combine| study(&steps, &Measure::WordSum, combine));
    assert_eq!(spelled(&least.changes(&greatest, ChangeQuery::default(), &budget()).unwrap().words[0]), [0]);
}
