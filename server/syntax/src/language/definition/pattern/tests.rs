//! Tests each `Form` of a pattern's automaton against the plainest implementation of Glushkov's construction.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use wfa_automata::{Budget, Edge, EdgeId, Letter, Measure, Model, ModelBuilder, Names, Rational, State, Study, Weight};

use super::automaton::{Form, Layout};
use super::follow::Follow;
use super::{Pattern, Piece};

/// The first positions and the last positions of a subexpression, and the weights with which it matches the empty word.
#[derive(Default)]
struct Ends(Vec<(State, Weight)>, Vec<(State, Weight)>, BTreeSet<Weight>);

/// Builds Glushkov's automaton for `pattern`. Returns `None` if a repeated subexpression can match the empty word with
/// a weight that is not neutral.
fn glushkov(pattern: &Pattern) -> Option<Model> {
    let (mut builder, neutral) = (ModelBuilder::new(pattern.measure.clone()).unwrap(), pattern.measure.neutral());
    (builder.letters, builder.states) = (pattern.letters.clone(), Names::numbered(1 + pattern.pieces.len() as u32));
    let then = |before: &Weight, after: &Weight| before.clone().followed_by(after);
    let mut join = |last: &[(State, Weight)], first: &[(State, Weight)]| {
        for ((source, before), (target, after)) in last.iter().flat_map(|it| first.iter().map(move |next| (it, next))) {
            let Piece::Step(letter, _) = pattern.pieces[*target as usize - 1] else { unreachable!() };
            builder.add(Edge::transition(*source, letter, *target), then(before, after)).unwrap();
        }
    };
    let shifted = |ends: &[(State, Weight)], by: &BTreeSet<Weight>| {
        Vec::from_iter(by.iter().flat_map(|by| ends.iter().map(move |(state, own)| (*state, then(own, by)))))
    };
    let (mut stack, only) = (Vec::<Ends>::new(), |weight: &Weight| Ends(vec![], vec![], [weight.clone()].into()));
    for (state, piece) in (1..).zip(&pattern.pieces) {
        let (second, first) = match piece {
            Piece::Step(..) | Piece::Nothing => Default::default(),
            Piece::Sequence | Piece::Choice => (stack.pop()?, stack.pop()?),
            Piece::Weighted(weight) => (stack.pop()?, only(weight)),
            Piece::Repeated | Piece::Optional => (stack.pop()?, only(&neutral)),
        };
        stack.push(match piece {
            Piece::Step(_, weight) => Ends(vec![(state, weight.clone())], vec![(state, neutral.clone())], [].into()),
            Piece::Nothing => only(&neutral),
            Piece::Choice | Piece::Optional => {
                Ends([first.0, second.0].concat(), [first.1, second.1].concat(), &first.2 | &second.2)
            }
            Piece::Repeated if second.2.iter().any(|weight| *weight != neutral) => return None,
            Piece::Repeated => {
                join(&second.1, &second.0);
                second
            }
            Piece::Sequence | Piece::Weighted(_) => {
                join(&first.1, &second.0);
                let empty = first.2.iter().flat_map(|it| second.2.iter().map(|next| then(it, next))).collect();
                let begins = [first.0, shifted(&second.0, &first.2)].concat();
                Ends(begins, [second.1, shifted(&first.1, &second.2)].concat(), empty)
            }
        });
    }
    let Ends(first, last, empty) = stack.pop()?;
    join(&[(0, neutral.clone())], &first);
    builder.add(Edge::initial(0), neutral).unwrap();
    for (state, weight) in empty.into_iter().map(|weight| (0, weight)).chain(last) {
        builder.add(Edge::accepting(state), weight).unwrap();
    }
    Some(builder.finish())
}

fn random_pattern(random: &mut Rng, measure: &Measure) -> Pattern {
    let (mut pieces, mut operands, steps) = (Vec::new(), 0, random.usize(2..12));
    let mut left = steps;
    while left > 0 || operands > 1 {
        let weight = Weight::Number(random.choice([0, 0, 0, 1, -1, 2]).unwrap().into());
        let piece = match random.u8(..12) {
            0..4 if left > 0 => Piece::Step(Some(random.u32(..4)), weight),
            4 if left > 0 && random.bool() => Piece::Nothing,
            5 | 6 if operands > 1 => Piece::Sequence,
            7 | 8 if operands > 1 => Piece::Choice,
            9 if operands > 0 && random.bool() => Piece::Repeated,
            10 if operands > 0 && random.bool() => Piece::Optional,
            11 if operands > 0 && random.u8(..4) == 0 => Piece::Weighted(weight),
            _ => continue,
        };
        match piece {
            Piece::Step(..) | Piece::Nothing => (left, operands) = (left - 1, operands + 1),
            Piece::Sequence | Piece::Choice => operands -= 1,
            _ => {}
        }
        pieces.push(piece);
    }
    Pattern { measure: measure.clone(), letters: Names::numbered(4), outputs: Names::new(), pieces }
}

/// Counts the accepting runs of `model` for each word of up to three letters and each value.
fn run_counts(model: &Model) -> BTreeMap<(Vec<Letter>, Option<Weight>), usize> {
    let (mut counts, mut pending) = (BTreeMap::new(), Vec::from_iter(model.initial_edges().iter().map(|&id| vec![id])));
    while let Some(run) = pending.pop() {
        let word = Vec::from_iter(run.iter().filter_map(|&id: &EdgeId| model.edge(id).letter()));
        match model.edge(run[run.len() - 1]).target() {
            _ if word.len() > 3 => {}
            Some(state) => pending.extend(model.edges_from(state).iter().map(|&id| [&run[..], &[id]].concat())),
            None => *counts.entry((word, model.value_after(&run, &Budget::unlimited()).unwrap())).or_default() += 1,
        }
    }
    counts
}

#[test]
fn every_form_has_the_runs_and_the_verdicts_of_glushkovs_automaton() {
    let (budget, mut with_epsilon, mut verdicts) = (&Budget::unlimited(), 0, [0; 2]);
    let ask = |model: Model| {
        let study = Study::new(model.into());
        [study.unambiguous(budget).holds(), study.functional(budget).holds(), study.twinned(budget).holds()]
    };
    for seed in 0..1200 {
        let measure = [Measure::Sum, Measure::Dsum(Rational::new(1, 2)), Measure::Mod(2.into())][seed % 3].clone();
        let pattern = random_pattern(&mut Rng::with_seed(seed as u64), &measure);
        let Some(plain) = glushkov(&pattern) else { continue };
        let (follow, runs, answers) = (Follow::of(&pattern, budget).unwrap(), run_counts(&plain), ask(plain));
        verdicts[usize::from(answers[0] == Some(true))] += 1;
        let forms = [Form::Positions, Form::Merged, Form::Hubs];
        for form in forms.into_iter().filter(|&form| form != Form::Hubs || measure.allows_epsilon()) {
            let (model, pieces) = Layout::of(form, &pattern, &follow).build(&pattern, &follow, budget).unwrap();
            let own = run_counts(&model);
            // The compact forms may have more runs. If two pairs of weights have the same sum, Glushkov's automaton has
            // one edge for both pairs, but a hub between the weights of each pair keeps two paths apart.
            let agree = if form == Form::Positions { own == runs } else { own.keys().eq(runs.keys()) };
            assert!(agree && pieces.len() == model.edges().len(), "seed {seed}");
            assert!(own.values().zip(runs.values()).all(|(own, plain)| own >= plain), "seed {seed}");
            with_epsilon += usize::from(model.edges().iter().any(|edge| edge.is_epsilon()));
            assert_eq!(ask(model), answers, "seed {seed}");
        }
    }
    assert!(with_epsilon > 50 && verdicts.iter().all(|&count| count > 100), "{with_epsilon}, {verdicts:?}");
}
