//! Each method by itself, against enumeration.
//!
//! A question goes on to the next method when one gives up, so a fault in one method can hide from a test of the whole
//! question. Here every method is selected alone, and each test names the methods that must have settled some cases.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fastrand::Rng;

use super::determinizability::{determinizable, in_turns};
use super::equivalence::difference;
use super::forms::determinize;
use super::inclusion::{excess, not_included};
use super::realizability::realizable;
use super::thresholds::example;
use super::ties::tie;
use crate::budget::Budget;
use crate::decide::Subject;
use crate::decide::compare::tolerance::Tolerance;
use crate::decide::properties::{find_drift, find_two_runs, find_two_values, functional, twinned};
use crate::evidence::{Drift, Usefulness};
use crate::explore::tests::seeds;
use crate::graph::Letter;
use crate::method::Method::{self, *};
use crate::method::{Selection, Settled};
use crate::model::{Edge, EdgeId, Model, ModelBuilder, Names, State, Word};
use crate::weight::{Combine, Comparison, Measure, Phrase, Rational, Weight};

fn budget() -> Budget {
    Budget::unlimited().with_patience(3000).with_work_limit(60_000)
}

fn ordered() -> [Measure; 4] {
    [Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(2, 3)), Measure::Ratio]
}

/// Two automata with up to three states. They have the same edges, and mostly the same weights, unless `may_differ`.
fn random_pair(measure: &Measure, seed: u64, may_differ: bool) -> [Arc<Model>; 2] {
    let mut random = Rng::with_seed(seed);
    let (states, style) = (random.u32(2..=3), random.u8(..8));
    let mut edges = vec![Edge::initial(0), Edge::accepting(states - 1), Edge::accepting(random.u32(..states))];
    edges.extend((style > 1).then(|| Edge::initial(1)));
    for at in 0..2 * states {
        let target = if style == 2 { (at / 2 + 1).min(states - 1) } else { random.u32(..states) };
        let letter = if style <= 1 || style == 3 { at % 2 } else { random.u32(..2) };
        edges.extend((style != 2 || target > at / 2).then(|| Edge::transition(at / 2, Some(letter), target)));
    }
    if style == 6 && states == 3 {
        // Two loops that only the ending tells apart: the weights are functional, and mostly not twinned.
        let transitions = [(0, 0, 0), (1, 0, 1), (0, 1, 2)].map(|(from, on, to)| Edge::transition(from, Some(on), to));
        edges =
            [&[Edge::initial(0), Edge::initial(1), Edge::accepting(1), Edge::accepting(2)][..], &transitions].concat();
    }
    edges.extend((style == 4 && measure.allows_epsilon()).then(|| Edge::transition(0, None, 1)));
    let by_letter = |edge: &Edge| edge.letter().map_or(0, i64::from);
    let numbers = Vec::from_iter(edges.iter().map(|it| if style == 5 { by_letter(it) } else { random.i64(-2..=2) }));
    let (combine, nudges) = (random.bool(), random.choice([[0; 4], [0, 0, 0, 1], [0, 0, 1, -1], [9; 4]]).unwrap());
    [0, 1].map(|side| {
        let mut builder = ModelBuilder::new(measure.clone()).unwrap();
        (builder.states, builder.letters, builder.outputs) =
            (Names::numbered(3), Names::numbered(2), Names::numbered(2));
        builder.combine = if combine != (side == 1 && random.u8(..4) == 0) { Combine::Max } else { Combine::Min };
        for (&edge, &own) in edges.iter().zip(&numbers) {
            let number = own + side * random.choice(nudges).unwrap();
            let output = Phrase::from_iter((edge.is_transition() && (number + by_letter(&edge)) % 2 == 0).then_some(0));
            let weight = match measure {
                Measure::Ratio => Weight::Ratio(number.into(), (1 + (number & 1)).into()),
                Measure::Word => Weight::Word(output),
                Measure::WordSum => Weight::WordSum(output, (number / 2).into()),
                _ => Weight::Number(number.into()),
            };
            if !(may_differ && side == 1 && random.u8(..8) == 0) {
                builder.add(edge, weight).unwrap();
            }
        }
        Arc::new(builder.finish())
    })
}

/// The paths from the start that read `word`, each with the state in which it ends, or `None` if it has accepted.
fn paths(model: &Model, word: &[Letter]) -> Vec<(Vec<EdgeId>, Option<State>)> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(model.initial_edges().iter().map(|&id| (vec![id], 0))));
    while let Some((path, read)) = pending.pop() {
        let state = model.edge(path[path.len() - 1]).target();
        for &id in state.map_or(&[][..], |state| model.edges_from(state)) {
            let letter = model.edge(id).letter();
            if letter.is_none() || letter.as_ref() == word.get(read) {
                pending.push(([&path[..], &[id]].concat(), read + usize::from(letter.is_some())));
            }
        }
        found.extend((read == word.len()).then_some((path, state)));
    }
    found
}

/// The value of each accepting run on `word`.
fn run_values(model: &Model, word: &[Letter]) -> Vec<Weight> {
    let runs = paths(model, word).into_iter().filter(|(_, state)| state.is_none());
    runs.filter_map(|(run, _)| model.value_after(&run, &Budget::unlimited()).unwrap()).collect()
}

/// All residues of a word, or each of its outputs with the best number. Without outputs that is just the best number.
fn values(model: &Model, word: &[Letter]) -> BTreeSet<Weight> {
    let all = run_values(model, word);
    let beats = |other: &Weight, own: &Weight| {
        let numbers = other.number().zip(own.number()).filter(|_| !matches!(model.measure(), Measure::Mod(_)));
        other.output() == own.output() && numbers.is_some_and(|(other, own)| model.combine().rank(other, own).is_gt())
    };
    all.iter().filter(|own| !all.iter().any(|other| beats(other, own))).cloned().collect()
}

fn number(model: &Model, word: &[Letter]) -> Option<Rational> {
    values(model, word).first().and_then(|value| value.number().cloned())
}

fn words() -> impl Iterator<Item = Vec<Letter>> {
    (0..=4).flat_map(|length| (0..1 << length).map(move |bits| (0..length).map(|at| bits >> at & 1).collect()))
}

/// How often each method has said that there is no witness, and how often it has found one.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, [u64; 2]>);

impl Tally {
    fn count(&mut self, method: Method, has_witness: bool) {
        self.0.entry(method.name()).or_default()[usize::from(has_witness)] += 1;
    }

    /// Asks with each of `methods` alone. A witness's word must be one, and without a witness no short word may be.
    fn check<Error>(
        &mut self,
        methods: &[Method],
        case: &str,
        is_witness: impl Fn(&[Letter]) -> bool,
        ask: impl Fn(Selection) -> Result<Settled<Option<Word>>, Error>,
    ) {
        let has_short_witness = words().any(|word| is_witness(&word));
        for &method in methods {
            let Ok(Settled { answer, .. }) = ask(Selection::only(&[method])) else { continue };
            self.count(method, answer.is_some());
            let is_right =
                answer.map_or(!has_short_witness, |word| word.unfold(9).is_none_or(|word| is_witness(&word)));
            assert!(is_right, "{method:?} on {case}");
        }
    }

    #[track_caller]
    fn expect(&self, proving: &[Method], refuting: &[Method]) {
        for (side, methods) in [proving, refuting].into_iter().enumerate() {
            let is_common = |method: &Method| self.0.get(method.name()).is_some_and(|counts| counts[side] >= 3);
            assert!(methods.iter().all(is_common), "{:?}", self.0);
        }
    }
}

fn cases(measures: impl IntoIterator<Item = Measure>) -> impl Iterator<Item = (Measure, u64, String)> {
    measures.into_iter().flat_map(|it| (0..seeds()).map(move |seed| (it.clone(), seed, format!("{it}, seed {seed}"))))
}

#[test]
fn ambiguity_functionality_and_twinning() {
    const ALL: [Method; 5] = [Determinism, LetterWeights, Acyclicity, Square, Subsets];
    let [mut ambiguity, mut functionality, mut twinning] = <[Tally; 3]>::default();
    for (measure, seed, case) in cases([Measure::Sum, Measure::Ratio, Measure::Word]) {
        let [model, _] = random_pair(&measure, seed, false);
        let fresh = || Subject::new(model.clone());
        ambiguity.check(
            &ALL,
            &case,
            |word| run_values(&model, word).len() > 1,
            |only| find_two_runs(&fresh(), only, &budget()).map(|it| it.map(|runs| runs.map(|runs| runs.word))),
        );
        let has_two_values = |word: &[Letter]| BTreeSet::from_iter(run_values(&model, word)).len() > 1;
        functionality.check(&ALL, &case, has_two_values, |only| {
            find_two_values(&fresh(), 0, only, &budget()).map(|it| it.map(|runs| runs.map(|runs| runs.word)))
        });
        let useful = fresh().forms.trim().usefulness.clone();
        let drifts = |word: &[Letter]| {
            let ends_usefully = |state: State| useful[state as usize] == Usefulness::Useful;
            let paths = Vec::from_iter(paths(&model, word).into_iter().filter(|it| it.1.is_some_and(ends_usefully)));
            paths.iter().any(|(left, _)| paths.iter().any(|(right, _)| comes_back_changed(&model, [left, right])))
        };
        if !model.edges().iter().any(|edge| edge.is_epsilon()) {
            twinning.check(&ALL, &case, drifts, |only| {
                let pumped =
                    |it: Drift| [it.prefix.unfold(999).unwrap(), it.cycle.unfold(999).unwrap()].concat().into();
                find_drift(&fresh(), only, &budget()).map(|it| it.map(|drift| drift.map(pumped)))
            });
        }
    }
    ambiguity.expect(&[Determinism, Square, Subsets], &[Square, Subsets]);
    functionality.expect(&[Determinism, LetterWeights, Square, Subsets], &[Square, Subsets]);
    twinning.expect(&ALL, &[Square, Subsets]);
}

/// Whether two paths without ε end in a pair of states in which they have been before, with another delay.
fn comes_back_changed(model: &Model, paths: [&[EdgeId]; 2]) -> bool {
    let states = |length: usize| paths.map(|path| model.edge(path[length - 1]).target());
    let delay = |length| model.delay_between(&paths[0][..length], &paths[1][..length], &Budget::unlimited());
    let whole = paths[0].len();
    (1..whole).any(|length| states(length) == states(whole) && delay(length) != delay(whole))
}

/// A yes must lead to a deterministic form with the same values. Enumeration cannot confirm a no, but no other method
/// may then build a form.
#[test]
fn determinizability() {
    let mut tally = Tally::default();
    let measures = [Measure::Sum, Measure::Dsum(Rational::new(2, 3)), Measure::Dsum(Rational::new(4, 5))];
    for (measure, seed, case) in cases(measures.into_iter().chain([Measure::Word, Measure::Mod(3.into())])) {
        let [model, _] = random_pair(&measure, seed, false);
        let (subject, budget) = (Subject::new(model.clone()), &Budget::unlimited().with_patience(8000));
        let mut verdicts = Vec::new();
        let is_open = measure.is_ordered()
            && [functional(&subject, budget).holds(), twinned(&subject, budget).holds()] == [Some(false); 2];
        if is_open {
            for method in [Subsets, DivergingLoop, PrunedSubsets, GrowingDenominators] {
                let alone = Subject::new(model.clone());
                let Some(settled) = in_turns(&alone, Selection::only(&[method]), budget).unwrap() else { continue };
                verdicts.push((method, settled.answer.is_none(), alone));
            }
        } else {
            let holds = determinizable(&subject, budget).holds().unwrap();
            verdicts.push((subject.answers.determinizable.method().unwrap(), holds, subject));
        }
        for (method, holds, subject) in &verdicts {
            tally.count(*method, !holds);
            assert_eq!(*holds, verdicts[0].1, "{method:?} on {case}");
            if *holds {
                _ = subject.answers.determinizable.or_search(|| Ok(Settled::by(*method, None)));
                let form = determinize(subject, budget).yes().unwrap().model.clone();
                assert!(form.is_deterministic(), "{method:?} on {case}");
                assert!(words().all(|word| values(&form, &word) == values(&model, &word)), "{method:?} on {case}");
            }
        }
    }
    tally.expect(
        &[Determinism, FiniteGroup, Twinning, Subsets, PrunedSubsets],
        &[Functionality, Twinning, DivergingLoop, GrowingDenominators],
    );
}

#[test]
fn thresholds() {
    const ALL: [Method; 5] = [BestRun, Simulation, Leads, DeterministicForm, FiniteAmbiguity];
    let mut tally = Tally::default();
    for (measure, seed, case) in cases(ordered()) {
        let [model, _] = random_pair(&measure, seed, false);
        // The attempts are only for thresholds against `combine`.
        let against = match model.combine() {
            Combine::Max => [Comparison::Less, Comparison::AtMost],
            Combine::Min => [Comparison::Greater, Comparison::AtLeast],
        };
        let (comparison, bound) = (against[seed as usize % 2], &model.combine().orient((1 - (seed % 5) as i64).into()));
        let meets = |word: &[Letter]| number(&model, word).is_some_and(|value| comparison.holds(&value, bound));
        tally.check(&ALL, &case, meets, |only| {
            let settled = example(&Subject::new(model.clone()), (comparison, bound), only, &budget());
            settled.map(|it| it.map(|found| found.map(|example| example.word)))
        });
    }
    tally.expect(&ALL, &[BestRun, Leads, DeterministicForm, FiniteAmbiguity]);
}

#[test]
fn inclusion() {
    const PROVING: [Method; 9] =
        [Bisimulation, Product, Ranges, Union, QuadraticForm, Simulation, Leads, DeterministicForm, FiniteAmbiguity];
    let mut tally = Tally::default();
    for ((measure, seed, case), may_differ) in cases(ordered()).flat_map(|case| [(case.clone(), false), (case, true)]) {
        let [left, right] = random_pair(&measure, seed, may_differ);
        let methods = if may_differ { vec![Bisimulation, Domains] } else { [&PROVING[..], &[ShortWords]].concat() };
        tally.check(
            &methods,
            &case,
            |word| number(&left, word) > number(&right, word),
            |only| {
                let sides = [&left, &right].map(|model| Subject::new(model.clone()));
                not_included(sides.each_ref(), only, &budget()).map(|it| it.map(|found| found.map(|it| it.word)))
            },
        );
    }
    tally.expect(&PROVING, &[Domains, Product, ShortWords, QuadraticForm, Leads, DeterministicForm, FiniteAmbiguity]);
}

#[test]
fn equivalence() {
    let mut tally = Tally::default();
    let measures = [Measure::Sum, Measure::Ratio, Measure::Word, Measure::WordSum, Measure::Mod(3.into())];
    for ((measure, seed, case), may_differ) in cases(measures).flat_map(|case| [(case.clone(), false), (case, true)]) {
        let [left, right] = random_pair(&measure, seed, may_differ);
        let mut methods = if may_differ { vec![Bisimulation, Domains, ResidueSets] } else { vec![Union, Product] };
        methods.extend((measure.has_outputs() && !may_differ).then_some(ShortWords));
        methods.extend(measure.has_outputs().then_some(LaggingRuns));
        tally.check(
            &methods,
            &case,
            |word| values(&left, word) != values(&right, word),
            |only| {
                let sides = [&left, &right].map(|model| Subject::new(model.clone()));
                difference(sides.each_ref(), None, only, &budget()).map(|it| it.map(|found| found.map(|it| it.word)))
            },
        );
    }
    tally.expect(
        &[Bisimulation, Union, Product, ResidueSets, LaggingRuns],
        &[Domains, Union, Product, ResidueSets, LaggingRuns, ShortWords],
    );
}

#[test]
fn comparisons_within_a_tolerance() {
    let mut tally = Tally::default();
    for (measure, seed, case) in cases([Measure::Sum]) {
        let ([left, right], each) = (random_pair(&measure, seed, false), Rational::new(1 + seed as i64 % 2, 2));
        let exceeds = |word: &[Letter], [left, right]: [&Model; 2]| {
            let allowed = &each * Rational::from(word.len() as i64 + 1);
            number(left, word).zip(number(right, word)).is_some_and(|(left, right)| left - right > allowed)
        };
        let sides = || [&left, &right].map(|model| Subject::new(model.clone()));
        let differs = |word: &[Letter]| exceeds(word, [&left, &right]) || exceeds(word, [&right, &left]);
        tally.check(&[SameGraph, EpsilonAsLetter], &case, differs, |only| {
            difference(sides().each_ref(), Some(&each), only, &budget())
                .map(|it| it.map(|found| found.map(|it| it.word)))
        });
        tally.check(
            &[RoundedSubsets],
            &case,
            |word| exceeds(word, [&left, &right]),
            |only| {
                let tolerance = Tolerance { each: each.clone(), free: None };
                excess(sides().each_ref(), &tolerance, only, &budget())
                    .map(|it| it.map(|found| found.map(|it| it.word)))
            },
        );
    }
    tally.expect(&[SameGraph, EpsilonAsLetter, RoundedSubsets], &[]);
}

#[test]
fn ties() {
    const ALL: [Method; 3] = [Functionality, Subsets, PrunedSubsets];
    let mut tally = Tally::default();
    for (measure, seed, case) in cases([Measure::Word, Measure::WordSum]) {
        let [model, _] = random_pair(&measure, seed, false);
        let has_tie = |word: &[Letter]| {
            let numbers =
                Vec::from_iter(values(&model, word).iter().map(|it| it.number().cloned().unwrap_or_default()));
            let best = numbers.iter().max_by(|a, b| model.combine().rank(a, b));
            numbers.iter().filter(|&number| Some(number) == best).count() > 1
        };
        tally.check(if measure == Measure::Word { &ALL[..1] } else { &ALL }, &case, has_tie, |only| {
            tie(&Subject::new(model.clone()), only, &budget()).map(|it| it.map(|runs| runs.map(|runs| runs.word)))
        });
    }
    tally.expect(&ALL, &ALL);
}

/// Enumeration sees the plays of two rounds. They can show a win, and the methods must agree about the rest.
#[test]
fn games() {
    fn can_force(word: &[Letter], rounds: u8, wins: &dyn Fn(&[Letter]) -> bool) -> bool {
        let answers = |input| (0..2).map(move |output| [word, &[input, output]].concat());
        rounds > 0 && (0..2).all(|input| answers(input).any(|word| wins(&word) || can_force(&word, rounds - 1, wins)))
    }
    const ALL: [Method; 4] = [StrategyIteration, DeterministicForm, EstimatedGame, Threshold];
    let (mut tally, letters) = (Tally::default(), ["0".to_owned(), "1".to_owned()]);
    for (measure, seed, case) in cases(ordered()) {
        let ([model, _], bound) = (random_pair(&measure, seed, false), &Rational::from(seed as i64 % 7 - 3));
        let wins = can_force(&[], 2, &|word| number(&model, word).is_some_and(|value| value >= *bound));
        let mut expected = wins.then_some(true);
        for method in ALL {
            let (subject, goal) = (Subject::new(model.clone()), (Comparison::AtLeast, bound));
            let Ok(settled) = realizable(&subject, [&letters; 2], goal, Selection::only(&[method]), &budget()) else {
                continue;
            };
            let holds = settled.answer.holds().unwrap();
            tally.count(method, !holds);
            assert_eq!(holds, *expected.get_or_insert(holds), "{method:?} on {case}");
        }
    }
    tally.expect(&ALL, &ALL);
}

#[test]
fn the_manual_has_every_name() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/questions.md")).unwrap();
    let missing = Vec::from_iter(Method::all().filter(|method| !manual.contains(&format!("| `{}` |", method.name()))));
    assert_eq!(missing, []);
}
