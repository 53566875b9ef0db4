//! Small models written as lists, and their values by plain enumeration.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use wfa_automata::*;

/// An edge, its output and its number. A measure ignores the part that it lacks.
pub(crate) type Line = (Edge, Vec<u32>, Rational);

pub(crate) fn line(edge: Edge, number: i64) -> Line {
    (edge, Vec::new(), number.into())
}

pub(crate) fn on(source: State, letter: Letter, target: State) -> Edge {
    Edge::transition(source, Some(letter), target)
}

pub(crate) fn silent(source: State, target: State) -> Edge {
    Edge::transition(source, None, target)
}

pub(crate) fn study(measure: &Measure, combine: Combine, lines: &[Line]) -> Study {
    let mut builder = ModelBuilder::new(measure.clone()).unwrap();
    let states = lines.iter().filter_map(|(edge, ..)| edge.source().max(edge.target())).max().map_or(0, |it| it + 1);
    (builder.states, builder.letters, builder.outputs) =
        (Names::numbered(states), Names::numbered(3), Names::numbered(3));
    builder.combine = combine;
    for (edge, output, number) in lines.iter().cloned() {
        let weight = match measure {
            Measure::Word => Weight::Word(output.into_iter().collect()),
            Measure::WordSum => Weight::WordSum(output.into_iter().collect(), number),
            _ => Weight::Number(number),
        };
        builder.add(edge, weight).unwrap();
    }
    Study::new(Arc::new(builder.finish()))
}

pub(crate) fn random_combine(random: &mut Rng) -> Combine {
    if random.bool() { Combine::Max } else { Combine::Min }
}

/// Three states and two letters, with ε-transitions that form no cycle.
pub(crate) fn random_lines(random: &mut Rng) -> Vec<Line> {
    let mut edges = vec![Edge::initial(0), Edge::accepting(2), Edge::accepting(random.u32(..3))];
    edges.extend((0..random.u8(3..7)).map(|_| on(random.u32(..3), random.u32(..2), random.u32(..3))));
    edges.extend([(0, 1), (1, 2)].into_iter().filter(|_| random.u8(..3) == 0).map(|(from, to)| silent(from, to)));
    let weighted = |edge| {
        let output = Vec::from_iter((random.u8(..8) == 0).then(|| random.u32(..2)));
        (edge, output, if random.bool() { random.i64(-2..3) } else { 0 }.into())
    };
    edges.into_iter().map(weighted).collect()
}

/// Each output of a word with its best number.
pub(crate) type Values = BTreeMap<Vec<u32>, Rational>;

/// The values of a word, from all its runs. There must be no ε-cycle.
pub(crate) fn values(model: &Model, word: &[Letter]) -> Values {
    let (mut all, mut pending) = (Values::new(), vec![(None, word, Vec::new(), Rational::ZERO)]);
    while let Some((state, rest, output, total)) = pending.pop() {
        for (id, edge) in (0..).zip(model.edges()).filter(|(_, edge)| edge.source() == state) {
            let weight = model.weight(id);
            let written = weight.output().into_iter().flat_map(|it| it.symbols()).map(|(symbol, _)| symbol);
            let output: Vec<u32> = output.iter().copied().chain(written).collect();
            let total = &total + weight.number().cloned().unwrap_or_default();
            match (edge.letter(), edge.target()) {
                (None, None) if rest.is_empty() => {
                    let best = all.entry(output).or_insert(total.clone());
                    *best =
                        if model.combine() == Combine::Max { total.max(best.clone()) } else { total.min(best.clone()) };
                }
                (None, Some(_)) => pending.push((edge.target(), rest, output, total)),
                (Some(letter), _) if rest.first() == Some(&letter) => {
                    pending.push((edge.target(), &rest[1..], output, total))
                }
                _ => {}
            }
        }
    }
    all
}

/// The words over two letters, up to a length.
pub(crate) fn words(longest: u32) -> impl Iterator<Item = Vec<Letter>> {
    (0..=longest).flat_map(|length| (0..1 << length).map(move |bits| (0..length).map(|at| bits >> at & 1).collect()))
}

pub(crate) fn budget() -> Budget {
    Budget::unlimited().with_patience(3000).with_work_limit(20_000_000)
}
