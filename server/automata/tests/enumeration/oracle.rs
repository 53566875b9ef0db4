//! Random models, and what plain enumeration of their runs says.

use std::collections::BTreeMap;
use std::sync::Arc;

use wfa_automata::*;

pub(crate) fn ordered() -> [Measure; 4] {
    [Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(1, 2)), Measure::Ratio]
}

pub(crate) fn measures() -> impl Iterator<Item = Measure> {
    ordered().into_iter().chain([Measure::Word, Measure::Mod(3.into()), Measure::WordSum])
}

/// Three states and two letters. Most weights are plain, so that both verdicts are common.
pub(crate) fn study(measure: &Measure, seed: u64) -> Study {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut builder = ModelBuilder::new(measure.clone()).unwrap();
    (builder.states, builder.letters, builder.outputs) = (Names::numbered(3), Names::numbered(2), Names::numbered(2));
    builder.combine = if random.bool() { Combine::Max } else { Combine::Min };
    let mut edges =
        vec![Edge::initial(0), Edge::accepting(2), Edge::initial(random.u32(..2)), Edge::accepting(random.u32(..3))];
    edges.extend(
        (0..random.u8(3..8)).map(|_| Edge::transition(random.u32(..3), Some(random.u32(..2)), random.u32(..3))),
    );
    if seed.is_multiple_of(3) {
        // Two loops on one letter, as drifting needs.
        edges.truncate(random.usize(2..5));
        edges.extend([Edge::initial(1), Edge::accepting(1), Edge::transition(0, Some(1), 2)]);
        edges.extend([0, 1].map(|state| Edge::transition(state, Some(0), state)));
    }
    if measure.allows_epsilon() && random.bool() {
        edges.push(Edge::transition(random.u32(..2), None, 2));
        edges.extend(random.bool().then(|| Edge::transition(0, None, 1)));
    }
    let rarity = random.u8(2..9);
    for edge in edges {
        let odd = random.u8(..rarity) == 0;
        let number = if odd { Rational::new(random.i64(-2..4), random.i64(1..3)) } else { Rational::ZERO };
        let output: Phrase = (0..usize::from(odd) * random.usize(..3)).map(|_| random.u32(..2)).collect();
        let weight = match measure {
            Measure::Ratio => {
                Weight::Ratio(number, (i64::from(edge.is_transition()) + i64::from(random.u8(..8) == 0)).into())
            }
            Measure::Word => Weight::Word(output),
            Measure::WordSum => {
                Weight::WordSum(if seed.is_multiple_of(2) { output } else { Phrase::default() }, number)
            }
            Measure::Mod(_) => Weight::Number(number.floor()),
            _ => Weight::Number(number),
        };
        builder.add(edge, weight).unwrap();
    }
    Study::new(Arc::new(builder.finish()))
}

/// Every run from an initial entry on at most `length` letters, by its word.
pub(crate) fn runs(model: &Model, length: usize) -> BTreeMap<Vec<Letter>, Vec<Vec<EdgeId>>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    let mut pending: Vec<_> = model.initial_edges().iter().map(|&id| (vec![], vec![id])).collect();
    while let Some((word, run)) = pending.pop() {
        for &id in model.edge(run[run.len() - 1]).target().map_or(&[][..], |state| model.edges_from(state)) {
            let word: Vec<Letter> = word.iter().copied().chain(model.edge(id).letter()).collect();
            if word.len() <= length {
                pending.push((word, [&run[..], &[id]].concat()));
            }
        }
        all.entry(word).or_default().push(run);
    }
    all
}

/// The values of the accepting runs of each accepted word.
pub(crate) fn values(model: &Model, length: usize) -> BTreeMap<Vec<Letter>, Vec<Weight>> {
    let value = |run: Vec<EdgeId>| model.replay(&run.into(), &Budget::unlimited()).unwrap();
    let valued =
        runs(model, length).into_iter().map(|(word, runs)| (word, Vec::from_iter(runs.into_iter().filter_map(value))));
    valued.filter(|(_, values)| !values.is_empty()).collect()
}

pub(crate) fn disagree(model: &Model, values: &[Weight]) -> bool {
    let differs = |it: &Weight| {
        if *model.measure() == Measure::WordSum { it.output() != values[0].output() } else { *it != values[0] }
    };
    values.iter().any(differs)
}

pub(crate) fn combined(model: &Model, values: &[Weight]) -> Weight {
    if model.combine() == Combine::Max { values.iter().max() } else { values.iter().min() }.unwrap().clone()
}

/// Checks 200 random models under each measure. `check` returns its verdict, and both must be common.
pub(crate) fn for_all(measures: impl IntoIterator<Item = Measure>, check: impl Fn(&Study, &Model, &Budget) -> bool) {
    for measure in measures {
        let verdict = |&seed: &u64| {
            let study = study(&measure, seed);
            eprintln!("{measure}, seed {seed}");
            check(&study, study.model(), &Budget::unlimited().with_patience(3000))
        };
        let yes = (0..200).filter(verdict).count();
        assert!((15..=185).contains(&yes), "{measure}: {yes} of 200");
    }
}
