//! Each procedure against plain enumeration, on seeded random models.

mod closures;
mod large;
mod oracle;
mod policies;
mod shortcuts;

use std::sync::Arc;

use oracle::*;
use wfa_automata::*;

const LENGTH: usize = 5;

/// The witness must be as short as the first word that enumeration finds, or longer than it looks.
fn shortest_witness(verdict: Verdict<(), TwoRuns>, model: &Model, shows: impl Fn(&[Weight]) -> bool) -> bool {
    let found = values(model, LENGTH).iter().filter(|(_, values)| shows(values)).map(|(word, _)| word.len()).min();
    let holds = verdict.holds().unwrap();
    let length = verdict.no().map(|witness| witness.word.unfold(100).unwrap().len());
    assert_eq!(length.filter(|&length| length <= LENGTH), found);
    holds
}

#[test]
fn functionality() {
    for_all(measures(), |study, model, budget| {
        shortest_witness(study.functional(budget), model, |it| disagree(model, it))
    });
}

#[test]
fn ambiguity() {
    for_all(measures(), |study, model, budget| shortest_witness(study.unambiguous(budget), model, |it| it.len() > 1));
}

/// With more states, the first conflict that the search meets is often not on the shortest witness.
#[test]
fn witnesses_among_eight_states_are_shortest() {
    let is_functional = |&seed: &u64| {
        let (mut random, mut builder) = (fastrand::Rng::with_seed(seed), ModelBuilder::new(Measure::Sum).unwrap());
        (builder.states, builder.letters) = (Names::numbered(8), Names::numbered(2));
        let transitions = (0..16).map(|at| Edge::transition(at / 2, Some(random.u32(..2)), random.u32(..8)));
        for edge in Vec::from_iter(transitions.chain([Edge::initial(0), Edge::accepting(7)])) {
            builder.add(edge, Weight::Number(i64::from(random.u8(..4) == 0).into())).unwrap();
        }
        let (study, budget) = (Study::new(Arc::new(builder.finish())), &Budget::unlimited());
        shortest_witness(study.unambiguous(budget), study.model(), |it| it.len() > 1);
        shortest_witness(study.functional(budget), study.model(), |it| disagree(study.model(), it))
    };
    let yes = (0..1000).filter(is_functional).count();
    assert!((100..900).contains(&yes), "{yes}");
}

#[test]
fn evaluation() {
    for_all(measures(), |study, model, budget| {
        let all = values(model, 3);
        for word in runs(model, 3).keys() {
            let evaluation = study.evaluate(word, budget).unwrap();
            match all.get(word) {
                None => assert_eq!(evaluation, Evaluation::default()),
                Some(values) if disagree(model, values) && !model.measure().is_ordered() => {
                    assert!(
                        disagree(model, &evaluation.values) && evaluation.values.iter().all(|it| values.contains(it))
                    );
                }
                Some(values) => assert_eq!(evaluation.values, [combined(model, values)]),
            }
            let count = all.get(word).map_or(0, Vec::len);
            assert_eq!((evaluation.runs.len(), evaluation.more_runs), (count.min(8), count > 8));
        }
        all.contains_key(&vec![0, 1])
    });
}

/// The pairs of runs on one word that end in useful states, cut after each letter.
fn cut_pairs(study: &Study, length: usize, mut visit: impl FnMut(&[([State; 2], Weight)])) {
    let model = study.model();
    let state = |id: EdgeId| model.edge(id).target();
    let cuts = |run: &[EdgeId]| -> Vec<usize> {
        (1..run.len()).filter(|&at| model.edge(run[at]).letter().is_some()).chain([run.len()]).collect()
    };
    for mut runs in runs(model, length).into_values() {
        runs.retain(|run| {
            state(run[run.len() - 1]).is_some_and(|it| study.usefulness()[it as usize] == Usefulness::Useful)
        });
        for (left, right) in runs.iter().flat_map(|left| runs.iter().map(move |right| (left, right))).take(300) {
            let at = |(i, j): (usize, usize)| {
                let delay = model.delay_between(&left[..i], &right[..j], &Budget::unlimited()).unwrap();
                ([left[i - 1], right[j - 1]].map(|id| state(id).unwrap()), delay)
            };
            visit(&Vec::from_iter(cuts(left).into_iter().zip(cuts(right)).map(at)));
        }
    }
}

#[test]
fn twinning() {
    for_all(measures(), |study, _, budget| {
        // A no has been replayed by the library, so it is a yes that enumeration can contradict.
        let twinned = study.twinned(budget).holds().unwrap();
        if twinned {
            cut_pairs(study, 4, |cuts| {
                let (states, delay) = &cuts[cuts.len() - 1];
                assert!(cuts.iter().all(|(earlier, before)| earlier != states || before == delay));
            });
        }
        twinned
    });
}

#[test]
fn delays_of_a_state() {
    for_all(ordered(), |study, model, budget| {
        let delays = study.delays(2, budget).unwrap();
        cut_pairs(study, 3, |cuts| {
            let ([own, other], delay) = &cuts[cuts.len() - 1];
            // A state is no rival if runs only pass through it on their way along an ε-transition.
            let passed = model.edges_from(*other).iter().any(|&id| model.edge(id).is_epsilon());
            if *own == 2 && !passed && (*other != 2 || *delay != model.measure().neutral()) {
                let rival = delays.rivals.iter().find(|rival| rival.state == *other).unwrap();
                assert!(rival.more || rival.samples.iter().any(|sample| sample.delay == *delay));
            }
        });
        let unbounded = delays.rivals.iter().any(|rival| rival.drift.is_some());
        assert!(!unbounded || study.twinned(budget).holds() == Some(false));
        unbounded
    });
}

#[test]
fn determinization() {
    for_all(measures(), |study, model, budget| {
        let verdict = study.determinize(budget);
        assert_eq!(verdict.holds(), study.determinizable(budget).holds());
        let Verdict::Yes(form) = verdict else {
            assert!(study.functional(budget).holds() == Some(false) || study.twinned(budget).holds() == Some(false));
            return false;
        };
        assert!(form.model.is_deterministic());
        assert_same_values(&form.model, model);
        true
    });
}

#[test]
fn trimming() {
    for_all(measures(), |study, model, _| {
        let trimmed = Study::new(Arc::new(study.trimmed()));
        assert_eq!((values(trimmed.model(), 4), trimmed.model().combine()), (values(model, 4), model.combine()));
        assert!(trimmed.usefulness().iter().all(|&it| it == Usefulness::Useful));
        trimmed.model().states().len() == 3
    });
}

#[test]
fn determinism() {
    for_all(ordered(), |study, _, budget| {
        let model = study.trimmed();
        let one_way = runs(&model, 4).values().all(|runs| {
            let accepting = runs.iter().filter(|run| model.edge(run[run.len() - 1]).target().is_none()).count();
            accepting <= 1 && runs.len() - accepting <= 1
        });
        assert_eq!(model.is_deterministic(), one_way);
        assert!(!one_way || study.unambiguous(budget).holds() == Some(true));
        one_way
    });
}

#[test]
fn thresholds() {
    for comparison in [Comparison::Less, Comparison::AtMost, Comparison::AtLeast, Comparison::Greater] {
        for_all(ordered(), |study, model, budget| {
            let (all, mut found) = (values(model, LENGTH), false);
            let lenient = matches!(comparison, Comparison::AtMost | Comparison::Greater);
            for bound in [Rational::from(1), Rational::new(-1, 3), Rational::ZERO] {
                let meets = |values: &Vec<Weight>| comparison.holds(combined(model, values).number().unwrap(), &bound);
                let verdict = study.exists(comparison, &bound, budget);
                assert_eq!(verdict.holds().map(|it| !it), study.forall(comparison.negated(), &bound, budget).holds());
                found = verdict.holds() == Some(lenient);
                match verdict {
                    Verdict::No(()) => assert!(!all.values().any(meets)),
                    Verdict::Unknown(_) => assert_eq!(study.functional(budget).holds(), Some(false)),
                    Verdict::Yes(example) => {
                        assert!(comparison.holds(&example.value, &bound));
                        if let Some(run) = &example.run {
                            assert_eq!(model.replay(run, budget), Ok(Some(Weight::Number(example.value.clone()))));
                        }
                        if let Some(word) = example.word.unfold(LENGTH) {
                            assert_eq!(combined(model, &all[&word]), Weight::Number(example.value));
                        }
                    }
                }
            }
            found
        });
    }
}

#[test]
fn bounds() {
    for_all(ordered(), |study, model, budget| {
        let all = values(model, LENGTH + 1);
        let numbers = || all.values().flatten().map(|value| value.number().unwrap());
        let Some(Bounds { inf, sup }) = study.bounds(budget).unwrap() else {
            assert!(all.is_empty());
            return false;
        };
        for (bound, seen, beyond) in
            [(&inf, numbers().min(), Comparison::Less), (&sup, numbers().max(), Comparison::Greater)]
        {
            assert_eq!(bound.attained, bound.value.as_ref() == seen);
            assert!(bound.value.as_ref().is_none_or(|value| !beyond.holds(seen.unwrap(), value)));
        }
        inf.attained && sup.attained
    });
}

/// A random model, or, so that yes is common, the given one with one more weight on its first initial entry.
fn partner(model: &Model, seed: u64) -> Study {
    if seed.is_multiple_of(3) {
        return study(model.measure(), seed + 1000);
    }
    let mut builder = ModelBuilder::like(model);
    builder.states = model.states().clone();
    for (id, &edge) in (0..).zip(model.edges()) {
        let extra = Rational::from(i64::from(id == 0 && seed % 3 == 1));
        let weight = match model.weight(id) {
            Weight::Number(number) => Weight::Number(number + extra),
            Weight::Ratio(reward, cost) => Weight::Ratio(reward, cost + extra),
            Weight::WordSum(output, number) => Weight::WordSum(output, number + extra),
            word => word,
        };
        builder.add(edge, weight).unwrap();
    }
    Study::new(Arc::new(builder.finish()))
}

#[test]
fn inclusion_and_equivalence() {
    let seed = std::cell::Cell::new(0);
    for equal in [false, true] {
        for_all(measures().filter(|measure| equal || measure.is_ordered()), |study, model, budget| {
            let other = partner(model, seed.replace(seed.get() + 1));
            let meaning = |model: &Model| -> std::collections::BTreeMap<_, _> {
                let kept = |all: Vec<Weight>| -> std::collections::BTreeSet<Weight> {
                    let alike =
                        |it: &Weight| Vec::from_iter(all.iter().filter(|other| other.output() == it.output()).cloned());
                    let is_mod = matches!(model.measure(), Measure::Mod(_));
                    all.iter().map(|it| if is_mod { it.clone() } else { combined(model, &alike(it)) }).collect()
                };
                values(model, 4).into_iter().map(|(word, all)| (word, kept(all))).collect()
            };
            let (left, right) = (meaning(model), meaning(other.model()));
            let fails = |word: &Vec<Letter>| {
                if equal { left.get(word) != right.get(word) } else { left.get(word) > right.get(word) }
            };
            let budget = if *model.measure() == Measure::Ratio {
                &Budget::unlimited().with_patience(500).with_work_limit(300_000)
            } else {
                budget
            };
            match if equal { study.equivalent_to(&other, budget) } else { study.included_in(&other, budget) } {
                Verdict::Yes(()) => {
                    assert!(!left.keys().chain(right.keys()).any(fails));
                    return true;
                }
                Verdict::No(difference) => assert!(difference.word.unfold(4).is_none_or(|word| fails(&word))),
                Verdict::Unknown(Reason::Budget(_)) => assert_eq!(*model.measure(), Measure::Ratio),
                // The weights of a transducer whose outputs are functional need not be.
                Verdict::Unknown(_) if *model.measure() == Measure::WordSum => {
                    assert!([study, &other].iter().any(|it| it.unambiguous(budget).holds() == Some(false)))
                }
                Verdict::Unknown(_) => {
                    assert!([study, &other].iter().any(|it| it.functional(budget).holds() != Some(true)))
                }
            }
            false
        });
    }
}

fn assert_same_values(form: &Model, model: &Model) {
    let expected = values(model, LENGTH).into_iter().map(|(word, values)| (word, vec![combined(model, &values)]));
    assert_eq!(values(form, LENGTH), expected.collect());
}

#[test]
fn minimization() {
    for_all(measures(), |study, model, budget| {
        let Verdict::Yes(form) = study.minimize(budget) else { return false };
        assert!(form.model.is_deterministic());
        assert_same_values(&form.model, model);
        // Two interleaved copies of the result (for plain numbers, the second one a weight ahead) must fold back into one.
        let (mut builder, count) = (ModelBuilder::like(&form.model), form.model.states().len() as u32);
        builder.states = Names::numbered(2 * count);
        for ((id, edge), copy) in (0..).zip(form.model.edges()).flat_map(|it| [(it, 0), (it, 1)]) {
            let (edge, shift) = match (edge.source(), edge.target()) {
                (None, Some(_)) if copy == 0 => (*edge, 0),
                (Some(from), Some(to)) => (
                    Edge::transition(from + copy * count, edge.letter(), to + (1 - copy) * count),
                    1 - 2 * i64::from(copy),
                ),
                (Some(from), None) => (Edge::accepting(from + copy * count), -i64::from(copy)),
                _ => continue,
            };
            let weight = match (model.measure(), form.model.weight(id)) {
                (Measure::Sum | Measure::Avg | Measure::Mod(_), Weight::Number(it)) => {
                    Weight::Number(it + Rational::from(shift))
                }
                (_, weight) => weight,
            };
            builder.add(edge, weight).unwrap();
        }
        let again = Study::new(Arc::new(builder.finish())).minimize(budget).yes().unwrap();
        assert_eq!(again.model.states().len(), count as usize);
        assert_same_values(&again.model, model);
        true
    });
}

#[test]
fn disambiguation() {
    for_all(measures(), |study, model, budget| {
        let functional = study.functional(budget).holds().unwrap();
        match study.disambiguate(budget) {
            Verdict::Yes(form) => assert_same_values(&form.model, model),
            _ => assert!(!functional || *model.measure() == Measure::WordSum),
        }
        functional
    });
}
