//! Each operator against its definition, on the runs and the values of all short words.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::Zero;
use wfa_automata::{Combine, Derived, EdgeId, Inapplicable, Measure, Misfit, Operand, Operator, Rational, Study};

use crate::automaton::{Automaton, Number, Step, Total, integer, number};
use crate::generate::{Generator, comparable, ordered, reordered};
use crate::oracle::Oracle;
use crate::trials::{budget, seeds};

const LETTERS: usize = 3;

/// An accepting run's word and total. Under `avg` and `ratio` that is before the division.
type Run = (String, Total);

/// The accepting runs of which every beginning `fits`, each with its edges.
fn paths(automaton: &Automaton, fits: &dyn Fn(&Run) -> bool) -> Vec<(Run, Vec<EdgeId>)> {
    let oracle = Oracle::new(automaton);
    let is_first = |id: usize| !automaton.steps[..id].contains(&automaton.steps[id]);
    let ids = Vec::from_iter((0..automaton.steps.len()).filter(|&id| is_first(id)));
    let (mut found, mut pending) = (Vec::new(), vec![(None, Run::default(), Vec::new())]);
    while let Some((state, (word, total), edges)) = pending.pop() {
        for (id, step) in ids.iter().map(|&id| (id, &automaton.steps[id])).filter(|(_, it)| it.source == state) {
            let longer = word.chars().chain(step.letter).collect();
            let (run, edges) =
                ((longer, oracle.extended(&total, word.len(), &step.weight)), [&edges[..], &[id as EdgeId]].concat());
            match step.target {
                _ if !fits(&run) => {}
                None => found.push((run, edges)),
                target => pending.push((target, run, edges)),
            }
        }
    }
    found
}

fn runs(automaton: &Automaton, fits: &dyn Fn(&Run) -> bool) -> Vec<Run> {
    paths(automaton, fits).into_iter().map(|(run, _)| run).collect()
}

fn is_short((word, _): &Run) -> bool {
    word.len() <= LETTERS
}

/// Without ε-cycles, so that a word has finitely many runs.
fn operand(generator: &mut Generator) -> Automaton {
    let mut automaton = if generator.one_in(3) { generator.dense() } else { generator.automaton() };
    automaton.steps.retain(|step| !step.is_epsilon() || step.source < step.target);
    Automaton::of(&reordered(&automaton, &mut generator.random).model())
}

fn pairs(left: &[Run], right: &[Run], join: impl Fn(&Run, &Run) -> Option<Run>) -> Vec<Run> {
    left.iter().flat_map(|left| right.iter().filter_map(|right| join(left, right))).collect()
}

/// The runs that the definition gives the result.
fn expected(operator: &Operator, operands: &[Automaton]) -> Vec<Run> {
    let (first, all) = (Oracle::new(&operands[0]), Vec::from_iter(operands.iter().map(|it| runs(it, &is_short))));
    let after = |(word, total): &Run, (rest, weight): &Run| {
        Some((format!("{word}{rest}"), first.extended(total, word.len(), weight))).filter(is_short)
    };
    let each = |change: &dyn Fn(&Run) -> Run| Vec::from_iter(all[0].iter().map(change));
    match operator {
        Operator::Union | Operator::Max | Operator::Min => all.concat(),
        Operator::Concat => all[1..].iter().fold(all[0].clone(), |left, right| pairs(&left, right, after)),
        Operator::Add => all[1..].iter().fold(all[0].clone(), |left, right| {
            pairs(&left, right, |left, right| {
                (left.0 == right.0).then(|| (left.0.clone(), first.extended(&left.1, 0, &right.1)))
            })
        }),
        Operator::Star => {
            let rounds = Vec::from_iter(all[0].iter().filter(|(word, _)| !word.is_empty()).cloned());
            let powers = std::iter::successors(Some(vec![Run::default()]), |last| Some(pairs(last, &rounds, after)));
            powers.take(LETTERS + 1).flatten().collect()
        }
        Operator::Scale(factor) => each(&|(word, total)| {
            let scaled = Total { number: &total.number * number(factor), ..total.clone() };
            (word.clone(), first.extended(&Total::default(), 0, &scaled))
        }),
        Operator::Shift(offset) => each(&|(word, total)| {
            let times = match operands[0].measure {
                Measure::Avg => integer(word.len() as i64),
                Measure::Ratio => total.cost.clone(),
                _ => integer(1),
            };
            (word.clone(), first.extended(total, 0, &Total { number: times * number(offset), ..Total::default() }))
        }),
        Operator::Sync => synchronized(operands),
        Operator::Reverse => each(&|(word, total)| {
            (word.chars().rev().collect(), Total { output: total.output.chars().rev().collect(), ..total.clone() })
        }),
        Operator::Invert => {
            each(&|(word, total)| (total.output.clone(), Total { output: word.clone(), ..total.clone() }))
        }
        Operator::Restrict | Operator::Except => {
            let (filter, keeps_rejected) = (Oracle::new(&operands[1]), *operator == Operator::Except);
            all[0]
                .iter()
                .filter(|(word, _)| filter.meaning(word).values.is_empty() == keeps_rejected)
                .cloned()
                .collect()
        }
        Operator::Compose => Vec::from_iter(all[0].iter().flat_map(|(word, Total { output: between, number, .. })| {
            let second = runs(&operands[1], &|(read, _)| between.starts_with(read)).into_iter();
            second.filter(move |(read, _)| read == between).map(move |(read, total)| {
                let output = if operands[1].measure == Measure::Sum { read } else { total.output };
                (word.clone(), Total { output, number: number + total.number, cost: Number::zero() })
            })
        })),
        _ => unreachable!("a form has other runs than its operand"),
    }
}

/// For each short word, each choice of a run of every operand on its own letters of the word. An edge counts at the
/// place in the whole word where it is taken.
fn synchronized(operands: &[Automaton]) -> Vec<Run> {
    let letters = BTreeSet::from_iter(operands.iter().flat_map(|it| it.letters.chars()));
    let longer = |words: &Vec<String>| {
        Some(Vec::from_iter(words.iter().flat_map(|word| letters.iter().map(move |letter| format!("{word}{letter}")))))
    };
    let words = std::iter::successors(Some(vec![String::new()]), longer).take(LETTERS + 1).flatten();
    let (oracle, all) = (Oracle::new(&operands[0]), Vec::from_iter(operands.iter().map(|it| paths(it, &is_short))));
    let runs_on = |word: String| {
        operands.iter().zip(&all).fold(vec![(word.clone(), Total::default())], |so_far, (operand, paths)| {
            let (places, own): (Vec<usize>, String) =
                word.char_indices().filter(|&(_, letter)| operand.letters.contains(letter)).unzip();
            let with = |total: &Total, edges: &[EdgeId]| {
                let mut places = places.iter().copied();
                edges.iter().map(|&id| &operand.steps[id as usize]).fold(total.clone(), |total, step| {
                    let entry = if step.source.is_none() { 0 } else { word.len() };
                    oracle.extended(&total, step.letter.and_then(|_| places.next()).unwrap_or(entry), &step.weight)
                })
            };
            let fitting = paths.iter().filter(|((read, _), _)| *read == own);
            fitting
                .flat_map(|(_, edges)| so_far.iter().map(|(word, total)| (word.clone(), with(total, edges))))
                .collect()
        })
    };
    words.flat_map(runs_on).collect()
}

/// The value that the operator promises for a word, where it promises one in terms of the operands' values.
fn promised(operator: &Operator, values: &[Option<Number>]) -> Option<Option<Number>> {
    let (accepted, all) = (values.iter().flatten().cloned(), values.iter().all(Option::is_some));
    Some(match operator {
        Operator::Max => accepted.max(),
        Operator::Min => accepted.min(),
        Operator::Add => all.then(|| accepted.sum()),
        Operator::Scale(factor) => values[0].as_ref().map(|value| value * number(factor)),
        Operator::Shift(offset) => values[0].as_ref().map(|value| value + number(offset)),
        Operator::Restrict => values[0].clone().filter(|_| all),
        Operator::Except => values[0].clone().filter(|_| values[1].is_none()),
        _ => return None,
    })
}

fn apply(operator: &Operator, studies: &[Study], states_combine: bool) -> Result<Derived, Inapplicable> {
    let mut operands = Vec::from_iter(studies.iter().map(|study| Operand::new(study, "A")));
    operands.iter_mut().for_each(|operand| operand.states_combine = states_combine);
    operator.apply(&operands, &budget())
}

/// Says whether the result accepts a short word, or `None` if there is no result.
fn check(operator: &Operator, operands: &[Automaton], states_combine: bool) -> Option<bool> {
    let studies = Vec::from_iter(operands.iter().map(Automaton::study));
    let empty_runs = runs(&operands[0], &|(word, _)| word.is_empty());
    let derived = match apply(operator, &studies, states_combine) {
        Ok(derived) => derived,
        Err(Inapplicable::Overruled(place, witness)) => {
            let oracle = Oracle::new(&operands[place]);
            let total = |run: &Vec<EdgeId>| oracle.total(run.iter().map(|&id| &operands[place].steps[id as usize])).0;
            assert_ne!(total(&witness.runs[0]), total(&witness.runs[1]));
            assert!(operands.iter().any(|it| it.combine != operands[place].combine) || *operator != Operator::Add);
            return None;
        }
        Err(Inapplicable::Opposed([one, other])) => {
            assert!(states_combine && operands[one].combine != operands[other].combine);
            return None;
        }
        Err(Inapplicable::WeightedEmptyRun) => {
            assert!(empty_runs.iter().any(|(_, total)| *total != Total::default()));
            return None;
        }
        Err(other) => panic!("{other:?}"),
    };
    let result = Automaton::of(derived.model());
    assert_eq!(Oracle::new(&result).useful.is_empty(), result.states == 0, "it is trim");
    if *operator == Operator::Star && result.measure.allows_epsilon() && !empty_runs.is_empty() {
        assert!(result.study().epsilon_cycle(&budget()).unwrap().is_some());
        return None;
    }
    let fits = |run: &Run| if *operator == Operator::Invert { run.1.output.len() <= LETTERS } else { is_short(run) };
    let found = paths(&result, &fits);
    same_runs(operator, found.iter().map(|(run, _)| run.clone()).collect(), expected(operator, operands));
    if result.measure.is_ordered() {
        same_values(operator, operands, &result);
    }
    found.iter().take(20).for_each(|(_, edges)| leads_back(operator, &derived, edges, operands, &studies));
    Some(!found.is_empty())
}

/// Runs that differ in the operands stay apart. Only a restriction may have more runs, from its filter.
fn same_runs(operator: &Operator, found: Vec<Run>, expected: Vec<Run>) {
    let [found, expected] = [found, expected].map(|runs| {
        let mut counts = BTreeMap::<Run, usize>::new();
        runs.into_iter().for_each(|run| *counts.entry(run).or_default() += 1);
        counts
    });
    assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()));
    for (run, &count) in &found {
        let may_have_more = *operator == Operator::Restrict && count > expected[run];
        assert!(count == expected[run] || may_have_more, "{} runs {run:?} have become {count}", expected[run]);
    }
}

fn same_values(operator: &Operator, operands: &[Automaton], result: &Automaton) {
    let value = |automaton: &Automaton, word: &str| Oracle::new(automaton).meaning(word).number().cloned();
    for (word, meaning) in Oracle::new(result).meanings(LETTERS) {
        let values = Vec::from_iter(operands.iter().map(|it| value(it, &word)));
        match promised(operator, &values) {
            Some(promised) => assert_eq!(meaning.number(), promised.as_ref(), "on {word:?}"),
            None => operands.iter().zip(values).for_each(|(operand, own)| {
                let overruled = Automaton { combine: result.combine, ..operand.clone() };
                assert_eq!(value(&overruled, &word), own, "an operand's value on {word:?} has changed");
            }),
        }
    }
}

/// A run of the result is traced to accepting runs of the operands, whose numbers add up to its own.
fn leads_back(operator: &Operator, derived: &Derived, edges: &[EdgeId], operands: &[Automaton], studies: &[Study]) {
    let traced = derived.trace(edges, &Vec::from_iter(studies), &budget()).unwrap();
    let mut sum = Number::zero();
    for (part, (operand, edges)) in operands.iter().zip(traced).enumerate() {
        let steps: Vec<&Step> = edges.iter().map(|&id| &operand.steps[id as usize]).collect();
        let states = steps.iter().flat_map(|step| [step.source, step.target]);
        let joints = Vec::from_iter([None].into_iter().chain(states).chain([None]));
        assert!(joints.chunks(2).all(|joint| joint[0] == joint[1]), "{steps:?} are no runs");
        if part == 0 || *operator != Operator::Restrict {
            sum += steps.iter().map(|step| &step.weight.number).sum::<Number>();
        }
    }
    let own: Number = edges.iter().filter_map(|&id| derived.model().weight(id).number().map(number)).sum();
    if !matches!(operator, Operator::Scale(_) | Operator::Shift(_)) && !matches!(operands[0].measure, Measure::Mod(_)) {
        assert_eq!(own, sum);
    }
}

/// `operands` makes them from a generator under each measure. Results that accept something must be common.
fn trials(operator: Operator, measures: Vec<Measure>, operands: impl Fn(&mut Generator, u64) -> Vec<Automaton>) {
    for measure in measures {
        let outcomes = Vec::from_iter((0..seeds()).map(|seed| {
            let operands = operands(&mut Generator::new(&measure, seed), seed);
            std::panic::catch_unwind(|| check(&operator, &operands, seed % 4 == 0)).unwrap_or_else(|_| {
                panic!("{operator:?}, seed {seed}\n{}", String::from_iter(operands.iter().map(Automaton::to_string)))
            })
        }));
        let accepting = outcomes.iter().filter(|&&it| it == Some(true)).count();
        assert!(6 * accepting >= outcomes.len(), "{operator:?} under {measure}: only {accepting} accept a word");
    }
}

fn one(generator: &mut Generator, _: u64) -> Vec<Automaton> {
    vec![operand(generator)]
}

fn several(generator: &mut Generator, seed: u64) -> Vec<Automaton> {
    (0..2 + usize::from(seed.is_multiple_of(3))).map(|_| operand(generator)).collect()
}

#[test]
fn union_max_and_min() {
    trials(Operator::Union, comparable(), several);
    trials(Operator::Max, ordered(), several);
    trials(Operator::Min, ordered(), several);
}

/// The result's `combine` is compared too, since an operator around it can turn that into values.
#[test]
fn the_order_of_the_operands_changes_no_value() {
    let (mut built, mut refused) = (0, 0);
    for operator in [Operator::Union, Operator::Max, Operator::Min, Operator::Add] {
        for (measure, seed) in comparable().into_iter().flat_map(|it| (0..seeds()).map(move |seed| (it.clone(), seed)))
        {
            let mut generator = Generator::new(&measure, seed);
            let studies = Vec::from_iter(several(&mut generator, seed).iter().map(Automaton::study));
            let mut operands = Vec::from_iter(studies.iter().map(|study| Operand::new(study, "A")));
            operands.iter_mut().for_each(|operand| operand.states_combine = generator.one_in(3));
            let outcome = |operands: &[Operand]| {
                let result = Automaton::of(operator.apply(operands, &budget()).ok()?.model());
                let meanings = Oracle::new(&result).meanings(2).into_iter();
                Some((result.combine, Vec::from_iter(meanings.map(|(_, it)| (!it.is_partial).then_some(it.values)))))
            };
            let first = outcome(&operands);
            operands.rotate_left(1);
            assert_eq!(outcome(&operands), first, "{operator:?} under {measure}, seed {seed}");
            *(if first.is_some() { &mut built } else { &mut refused }) += 1;
        }
    }
    assert!(built > refused / 4 && refused > built / 10, "{built} were built, and {refused} refused");
}

#[test]
fn add_and_scale() {
    let adding = vec![Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(2, 3)), Measure::Mod(6.into())];
    trials(Operator::Add, adding, several);
    trials(Operator::Scale(Rational::new(-3, 2)), [ordered(), vec![Measure::WordSum]].concat(), one);
    for factor in [-1, 0, 2] {
        trials(Operator::Scale(factor.into()), vec![Measure::Sum, Measure::Mod(6.into())], one);
    }
}

#[test]
fn shift_under_every_measure_with_numbers() {
    trials(Operator::Shift(Rational::new(-3, 2)), [ordered(), vec![Measure::WordSum]].concat(), one);
    trials(Operator::Shift(5.into()), vec![Measure::Mod(6.into())], one);
    let half = Operator::Shift(Rational::new(1, 2));
    assert_eq!(half.measure(&[&Measure::Word]), Err(Misfit::NoNumbers));
    assert_eq!(half.measure(&[&Measure::Mod(6.into())]), Err(Misfit::Fraction));
}

#[test]
fn sync_with_shared_and_private_letters() {
    trials(Operator::Sync, [ordered(), vec![Measure::Mod(6.into())]].concat(), |generator, seed| {
        let mut operands = several(generator, seed);
        for operand in &mut operands[1..] {
            let (old, new) = generator.random.choice([('a', 'a'), ('a', 'x'), ('b', 'x'), ('b', 'y')]).unwrap();
            let renamed = |letter: char| if letter == old { new } else { letter };
            operand.letters = operand.letters.chars().map(renamed).collect();
            operand.steps.iter_mut().for_each(|step| step.letter = step.letter.map(renamed));
        }
        operands
    });
    assert_eq!(Operator::Sync.measure(&[&Measure::Word; 2]), Err(Misfit::SimultaneousOutputs));
}

/// Doubling both sides and adding one constant to both changes no answer, so it must not hide one either.
#[test]
fn linear_sides_are_compared_as_plain_ones_are() {
    let (mut verdicts, mut work) = ([0; 2], [0; 2]);
    let measures = [Measure::Sum, Measure::Avg, Measure::Dsum(Rational::new(2, 3))];
    for (measure, seed) in measures.into_iter().flat_map(|it| (0..seeds()).map(move |seed| (it.clone(), seed))) {
        let mut generator = Generator::new(&measure, seed);
        let left = operand(&mut generator);
        let mut right = left.clone();
        right.steps.iter_mut().for_each(|step| step.weight.number += integer(generator.random.i64(-1..4)));
        let changed = |automaton: &Automaton, operators: &[Operator]| {
            let step = |study, operator| Study::new(apply(operator, &[study], false).unwrap().model().clone());
            operators.iter().fold(automaton.study(), step)
        };
        let linear = [Operator::Scale(2.into()), Operator::Shift(3.into())];
        let [plain, linear] = [0, 1].map(|kind| {
            let (budget, operators) = (budget(), &linear[..2 * kind]);
            let holds = changed(&left, operators).included_in(&changed(&right, operators), &budget).holds();
            work[kind] += budget.spent();
            holds
        });
        if let Some(holds) = plain {
            assert_eq!(linear, plain, "{left}{right}");
            verdicts[usize::from(holds)] += 1;
        }
        let raised = changed(&left, &[Operator::Shift(1.into())]);
        assert_eq!(left.study().included_in(&raised, &budget()).holds(), Some(true), "{left}");
    }
    assert!(verdicts.iter().all(|&count| count > seeds() / 5) && work[1] <= 2 * work[0], "{verdicts:?}, {work:?}");
}

#[test]
fn concat_star_and_reverse() {
    trials(Operator::Concat, comparable(), several);
    trials(Operator::Star, comparable(), one);
    trials(Operator::Reverse, comparable().into_iter().filter(|it| !matches!(it, Measure::Dsum(_))).collect(), one);
}

#[test]
fn except_whatever_the_filters_measure() {
    trials(Operator::Except, comparable(), |generator, seed| {
        let measures = if generator.automaton().measure.is_ordered() { ordered() } else { comparable() };
        let measure = generator.random.choice(measures).unwrap();
        vec![operand(generator), operand(&mut Generator::new(&measure, seed + 1))]
    });
}

fn accepts(automaton: &Automaton, word: &str) -> bool {
    !Oracle::new(automaton).meaning(word).values.is_empty()
}

/// The words of a tape are those of the operand's runs, and each run of the result leads back to such a run.
#[test]
fn input_and_output_have_the_words_of_their_tapes() {
    let tapes = comparable().into_iter().map(|measure| (Operator::Input, measure));
    for (operator, measure) in tapes.chain([Measure::Word, Measure::WordSum].map(|it| (Operator::Output, it))) {
        let mut with_words = 0;
        for seed in 0..seeds() {
            let mut operand = operand(&mut Generator::new(&measure, seed));
            // Without silent loops, a short output comes from finitely many runs.
            let is_silent = |step: &Step| step.is_transition() && step.weight.output.is_empty();
            operand.steps.retain(|step| operator == Operator::Input || !is_silent(step) || step.source < step.target);
            let tape = |(word, total): &Run| if operator == Operator::Input { word } else { &total.output }.clone();
            let own = runs(&operand, &|run| tape(run).len() <= LETTERS);
            let expected = BTreeSet::from_iter(
                own.iter().filter(|(word, _)| !word.is_empty() || accepts(&operand, word)).map(tape),
            );
            let studies = [operand.study()];
            let derived = apply(&operator, &studies, false).unwrap();
            let found = paths(&Automaton::of(derived.model()), &is_short);
            assert_eq!(BTreeSet::from_iter(found.iter().map(|(run, _)| run.0.clone())), expected, "{measure} {seed}");
            for ((word, total), edges) in found.iter().take(20) {
                let traced = derived.trace(edges, &[&studies[0]], &budget()).unwrap().remove(0);
                let steps = traced.iter().map(|&id| &operand.steps[id as usize]);
                let run =
                    (steps.clone().filter_map(|step| step.letter).collect(), Oracle::new(&operand).total(steps).0);
                assert!(studies[0].model().replay(&traced.into(), &budget()).unwrap().is_some(), "{measure} {seed}");
                assert_eq!((&tape(&run), total), (word, &Total::default()), "{measure} {seed}");
            }
            with_words += u64::from(!found.is_empty());
        }
        assert!(2 * with_words > seeds(), "{measure}");
    }
}

#[test]
fn language_inclusion_whatever_the_measures() {
    let mut verdicts = [0; 2];
    for (measure, seed) in comparable().into_iter().flat_map(|it| (0..seeds()).map(move |seed| (it.clone(), seed))) {
        let mut generator = Generator::new(&measure, seed);
        let (left, other) = (operand(&mut generator), generator.random.choice(comparable()).unwrap());
        let mut generator = Generator::new(&other, seed);
        let right = if generator.one_in(3) { generator.automaton() } else { generator.dense() };
        let Ok(settled) = left.study().settle_language_inclusion(&right.study(), &budget()) else {
            assert!(right.study().unbounded_epsilon_cycle(&budget()).unwrap().is_some());
            continue;
        };
        let mut missing = runs(&left, &|(word, _)| word.len() <= 5).into_iter().map(|(word, _)| word);
        let is_missing = |word: &String| accepts(&left, word) && !accepts(&right, word);
        verdicts[usize::from(settled.answer.is_some())] += 1;
        match settled.answer {
            None => assert_eq!(missing.find(is_missing), None, "{measure} {seed}"),
            Some(run) => {
                let word = String::from_iter(run.iter().filter_map(|&id| left.steps[id as usize].letter));
                assert!(is_missing(&word), "{measure} {seed}");
                assert!(missing.all(|other| other.len() >= word.len() || !is_missing(&other)), "{measure} {seed}");
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > seeds() / 2), "{verdicts:?}");
}

#[test]
fn restrict_whatever_the_filters_measure() {
    trials(Operator::Restrict, comparable(), |generator, seed| {
        let measure = generator.random.choice(comparable()).unwrap();
        vec![operand(generator), operand(&mut Generator::new(&measure, seed + 1))]
    });
}

#[test]
fn compose_and_invert() {
    let transducers = vec![Measure::Word, Measure::WordSum];
    trials(Operator::Invert, transducers.clone(), one);
    for second in [Measure::Sum, Measure::Word, Measure::WordSum] {
        trials(Operator::Compose, transducers.clone(), |generator, seed| {
            let mut reader = operand(&mut Generator::new(&second, seed + 1));
            let renamed = |letter: char| if letter == 'a' { 'x' } else { 'y' };
            reader.letters = reader.letters.chars().map(renamed).collect();
            reader.steps.iter_mut().for_each(|step| step.letter = step.letter.map(renamed));
            vec![operand(generator), reader]
        });
    }
}

#[test]
fn a_form_has_the_best_values_and_leads_back_to_a_run_on_the_same_word() {
    let forms = [Operator::Determinize, Operator::Minimize, Operator::Disambiguate, Operator::Best];
    let (mut built, mut refused) = (0, 0);
    for (measure, seed) in comparable().into_iter().flat_map(|it| (0..seeds()).map(move |seed| (it.clone(), seed))) {
        let (operator, original) = (&forms[seed as usize % 4], operand(&mut Generator::new(&measure, seed)));
        let study = [original.study()];
        let Ok(derived) = apply(operator, &study, false) else {
            refused += 1;
            continue;
        };
        let (form, oracle) = (Automaton::of(derived.model()), Oracle::new(&original));
        for ((word, kept), (_, all)) in Oracle::new(&form).meanings(LETTERS).iter().zip(oracle.meanings(LETTERS)) {
            let numbers = all.values.iter().map(|value| &value.number);
            let best = if original.combine == Combine::Max { numbers.max() } else { numbers.min() };
            assert_eq!(kept.number(), best, "{operator:?} on {word:?}\n{original}");
            assert!(kept.values.len() <= 1 && (all.is_partial || kept.values.is_subset(&all.values)), "{original}");
        }
        for (_, edges) in paths(&form, &is_short).iter().filter(|((word, _), _)| !word.is_empty()) {
            for stretch in [&edges[..], &edges[1..2], &edges[2..]] {
                let traced = &derived.trace(stretch, &[&study[0]], &budget()).unwrap()[0];
                let read = |of: &Automaton, ids: &[EdgeId]| {
                    String::from_iter(ids.iter().filter_map(|&id| of.steps[id as usize].letter))
                };
                assert_eq!(read(&original, traced), read(&form, stretch), "{original}");
                let joins = |pair: &[EdgeId]| {
                    original.steps[pair[0] as usize].target == original.steps[pair[1] as usize].source
                };
                assert!(traced.windows(2).all(joins), "{original}");
            }
        }
        built += 1;
    }
    assert!(built > refused / 2 && refused > built / 10, "{built} were built, and {refused} refused");
}
