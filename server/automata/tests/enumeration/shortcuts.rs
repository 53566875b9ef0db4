//! The ways round the square, against the square of a small model.

use std::sync::Arc;

use wfa_automata::*;

use crate::oracle::*;

fn adding() -> impl Iterator<Item = Measure> {
    [Measure::Sum, Measure::Word, Measure::WordSum].into_iter()
}

#[test]
fn a_construction_that_ends_soon_exists_by_the_square_too() {
    for_all(measures(), |study, _, budget| {
        let expected = Study::new(study.model().clone()).determinizable(budget);
        assert_eq!(study.determinize(budget).holds(), expected.holds());
        expected.holds() == Some(true)
    });
}

/// `model` after a long word of its own, beside `width` words that begin alike, and perhaps beside loops that drift in
/// so many ways that the weighted subsets never get to the end of that word.
fn hidden(model: &Model, width: u32, drifts: bool) -> Arc<Model> {
    let (mut builder, neutral) = (ModelBuilder::like(model), model.measure().neutral());
    builder.states = model.states().clone();
    let state = |builder: &mut ModelBuilder| builder.states.push_new(&format!("new{}", builder.states.len()));
    let letter = |builder: &mut ModelBuilder| Some(builder.letters.push_new(&format!("new{}", builder.letters.len())));
    let [start, end] = [(); 2].map(|()| state(&mut builder));
    let (mut plain, mut last, way) = (vec![Edge::initial(start), Edge::accepting(end)], start, letter(&mut builder));
    for _ in 0..30 {
        let next = state(&mut builder);
        plain.push(Edge::transition(std::mem::replace(&mut last, next), way, next));
    }
    let first = letter(&mut builder);
    let branches = Vec::from_iter((0..width).map(|_| state(&mut builder)));
    for &branch in &branches {
        plain.extend([Edge::transition(start, first, branch), Edge::transition(branch, letter(&mut builder), end)]);
    }
    let (mut weighted, fork) = (Vec::new(), letter(&mut builder));
    let loops = [(); 2].map(|()| state(&mut builder));
    for looping in loops.into_iter().filter(|_| drifts) {
        plain.extend([Edge::transition(start, fork, looping), Edge::transition(looping, letter(&mut builder), end)]);
    }
    for power in (0..6).filter(|_| drifts) {
        let (letter, output) = (letter(&mut builder), builder.outputs.intern(&format!("new{power}")));
        let (output, number) = (Phrase::from_iter([output]), Rational::from(31_i64.pow(power)));
        let weight = match model.measure() {
            Measure::Sum => Weight::Number(number),
            Measure::Word => Weight::Word(output),
            _ => Weight::WordSum(output, number),
        };
        plain.push(Edge::transition(loops[0], letter, loops[0]));
        weighted.push((Edge::transition(loops[1], letter, loops[1]), weight));
    }
    let own = (0..).zip(model.edges()).map(|(id, &edge)| match (edge.source(), edge.target()) {
        (None, Some(initial)) => (Edge::transition(last, None, initial), model.weight(id)),
        _ => (edge, model.weight(id)),
    });
    for (edge, weight) in own.chain(weighted).chain(plain.into_iter().map(|edge| (edge, neutral.clone()))) {
        builder.add(edge, weight).unwrap();
    }
    Arc::new(builder.finish())
}

#[test]
fn a_word_list_with_drifting_loops_gets_its_verdict_without_its_square() {
    const WIDTH: u32 = 2000;
    let mut counts = [0; 3];
    for (measure, seed) in adding().flat_map(|measure| (0..25).map(move |seed| (measure.clone(), seed))) {
        let (small, budget) = (study(&measure, seed), &Budget::unlimited());
        let Some(expected) = small.functional(budget).holds() else { continue };
        let large = Study::new(hidden(small.model(), WIDTH, true));
        let less_than_the_square = Budget::unlimited().with_work_limit(u64::from(WIDTH * WIDTH / 2));
        assert_eq!(large.functional(&less_than_the_square).holds(), Some(expected), "{measure} {seed}");
        counts[usize::from(expected) + usize::from(expected && small.unambiguous(budget).holds() == Some(true))] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn what_holds_for_any_weights_is_kept_across_an_edit() {
    let (budget, mut free) = (&Budget::unlimited(), 0);
    let verdicts = |study: &Study, budget: &Budget| {
        let (functional, twinned) = (study.functional(budget), study.twinned(budget));
        (functional, twinned, study.unambiguous(budget), study.determinizable(budget).holds())
    };
    let budget_for = || Budget::unlimited().with_patience(2000);
    for seed in 0..60 {
        let small = study(&Measure::Sum, seed);
        let model = hidden(small.model(), 300, false);
        let before = Study::new(model.clone());
        let (functional, twinned, ..) = verdicts(&before, &budget_for());
        assert_eq!(
            (functional.holds(), twinned.holds()),
            (small.functional(budget).holds(), small.twinned(budget).holds())
        );
        let id = seed as EdgeId % small.model().edges().len() as EdgeId;
        let Some(edited) = model.with_number(id, 7.into()).map(Arc::new) else { continue };
        let (after, counted) = (Study::after(&before, edited.clone()), budget_for());
        assert_eq!(verdicts(&after, &counted), verdicts(&Study::new(edited), &budget_for()), "{seed}");
        free += usize::from(counted.spent() == 0);
    }
    assert!((2..55).contains(&free), "{free}");
}

#[test]
fn an_attempt_stops_once_it_cannot_end_in_time() {
    // A back-off model in small: every subset has a state with a transition on each letter.
    const LETTERS: u32 = 3000;
    let mut builder = ModelBuilder::new(Measure::Sum).unwrap();
    (builder.states, builder.letters) = (Names::numbered(LETTERS + 1), Names::numbered(LETTERS));
    let mut edges = vec![(Edge::initial(LETTERS), 0), (Edge::accepting(LETTERS), 0)];
    for letter in 0..LETTERS {
        edges.push((Edge::transition(LETTERS, Some(letter), letter), 5));
        edges.push((Edge::transition(letter, Some(letter), letter), 1));
        edges.push((Edge::transition(letter, None, LETTERS), 2));
    }
    for (edge, number) in edges {
        builder.add(edge, Weight::Number(number.into())).unwrap();
    }
    let (study, budget) = (Study::new(Arc::new(builder.finish())), &Budget::unlimited().with_patience(0));
    assert_eq!([study.functional(budget).holds(), study.twinned(budget).holds()], [Some(false); 2]);
    let before = budget.spent();
    assert_eq!(study.determinizable(budget).holds(), None);
    // Its ε-free form has four steps for each letter, and an attempt gets 32 units for each step.
    assert!(budget.spent() - before < u64::from(4 * LETTERS) * 32, "{}", budget.spent() - before);
}
