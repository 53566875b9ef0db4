//! The value of one word, and its runs.
//!
//! Claim: the runs on a word are the paths of the product of the automaton with that word. A best path there gives the
//! value. Where values cannot be combined, a path with a second value is found if there is one.
//!
//! Needs: an automaton that has values. It takes the graph that still has ε, as the ε-free form drops runs.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::evidence::Evaluation;
use crate::graph::{
    BEGIN, Digraph, END, EPSILON, FINISH, FIRST_INNER, Graph, Id, Interner, LabelId, Letter, Node, START, Step, StepId,
    Table, Tree, shortest_path,
};
use crate::model::EdgeId;
use crate::normal::Valued;
use crate::paths::{Paths, Valuation, best_paths};
use crate::weight::{Measure, Phrase, Rational};

/// A witness with more letters than this is replayed as one run, and its other runs are not looked at.
pub(crate) const LONGEST_EVALUATED: usize = 2000;

const LISTED_RUNS: usize = 8;

pub(crate) fn evaluate(valued: &Valued, word: &[Letter], budget: &Budget) -> Result<Evaluation, Limit> {
    let model = &valued.model;
    if word.iter().any(|&letter| letter as usize >= model.letters().len()) {
        return Ok(Evaluation::default());
    }
    let (graph, origins) = runs_on(valued.graph(), word, budget)?;
    let Some(shortest) = shortest_path(&graph, START, END, |_| true, budget)? else { return Ok(Evaluation::default()) };
    let numbers = || origins.iter().map(|&step| valued.number(step)).collect();
    let first = if let Measure::Mod(_) | Measure::Word = model.measure() {
        shortest
    } else {
        let paths = Paths::new(&graph, numbers(), valued.valuation(origins.iter().copied()), model.combine());
        paths.supremum(budget)?.and_then(|best| best.into_path()).expect("no ε-cycle improves the value")
    };
    let second = match model.measure() {
        Measure::Mod(modulus) => other_residue(&graph, &numbers(), modulus, &first, budget)?,
        Measure::Word | Measure::WordSum => {
            other_output(&graph, &origins.iter().map(|&step| valued.output(step)).collect(), &first, budget)?
        }
        _ => None,
    };
    let mut paths = Vec::from_iter([first].into_iter().chain(second));
    let value_count = paths.len();
    add_further_paths(&graph, &mut paths, budget)?;
    if *model.measure() == Measure::WordSum && paths.len() > 1 {
        paths = ranked_paths(valued, &graph, &origins, paths.swap_remove(0), value_count > 1, budget)?;
    }
    let mut evaluation = Evaluation { more_runs: paths.len() > LISTED_RUNS, ..Evaluation::default() };
    for path in paths.iter().take(LISTED_RUNS) {
        let edges = valued.edges_along(&origins.along(path));
        let value = model.replay(&edges.clone().into(), budget)?.expect("the run accepts");
        evaluation.runs.push((edges, value));
    }
    evaluation.values = evaluation.runs[..value_count].iter().map(|(_, value)| value.clone()).collect();
    Ok(evaluation)
}

/// The paths of a weighted transducer to list: a best path for each output, and then the other paths. Both lists are in
/// the order of the weights, and `best` stays the very first.
fn ranked_paths(
    valued: &Valued,
    graph: &Graph,
    origins: &Table<StepId, StepId>,
    best: Vec<StepId>,
    has_several_outputs: bool,
    budget: &Budget,
) -> Result<Vec<Vec<StepId>>, Limit> {
    let gains = origins.iter().map(|&step| valued.model.combine().orient(valued.number(step))).collect();
    let mut paths = vec![best];
    if has_several_outputs {
        let mut write = output_numbering(valued, origins);
        let by_output = best_paths(graph, &gains, LISTED_RUNS, &mut write, budget)?;
        let mut output_of = |path: &[StepId]| path.iter().fold(0, |before, &step| write(before, step));
        let best_output = output_of(&paths[0]);
        paths.extend(by_output.into_iter().filter(|path| output_of(path) != best_output));
    }
    let mut labels = 1..;
    let all = best_paths(graph, &gains, LISTED_RUNS + 1, |_, _| labels.next().expect("the range is endless"), budget)?;
    let others = Vec::from_iter(all.into_iter().filter(|path| !paths.contains(path)));
    Ok([paths, others].concat())
}

/// Gives each output so far a number, from that of the output before a step. The empty output has the number 0.
fn output_numbering(valued: &Valued, origins: &Table<StepId, StepId>) -> impl FnMut(u32, StepId) -> u32 {
    let mut outputs = Interner::<u32, (u32, u32), ()>::new();
    outputs.reserve((0, 0));
    move |before, step| {
        valued.output(origins[step]).symbols().fold(before, |before, (symbol, _)| outputs.intern((before, symbol), &[]))
    }
}

/// Up to `count` outputs of `word`, best first, each with its best number. The measure must allow ε. An acceptor's only
/// output is the empty one.
pub(crate) fn ranked_outputs(
    valued: &Valued,
    word: &[Letter],
    count: usize,
    budget: &Budget,
) -> Result<Vec<(Phrase, Rational)>, Limit> {
    let (graph, origins) = runs_on(valued.graph(), word, budget)?;
    if origins.is_empty() {
        return Ok(Vec::new());
    }
    let gains = origins.iter().map(|&step| valued.model.combine().orient(valued.number(step))).collect();
    let replayed = |path: Vec<StepId>| {
        let value = valued.model.replay(&valued.edges_along(&origins.along(&path)).into(), budget)?;
        let value = value.expect("the run accepts");
        Ok((value.output().cloned().unwrap_or_default(), value.number().cloned().unwrap_or_default()))
    };
    best_paths(&graph, &gains, count, output_numbering(valued, &origins), budget)?.into_iter().map(replayed).collect()
}

/// A best run of a transducer among those that read `word` and write `output`, with its number.
pub(crate) fn best_run_writing(
    valued: &Valued,
    word: &[Letter],
    output: &Phrase,
    budget: &Budget,
) -> Result<Option<(Vec<EdgeId>, Rational)>, Limit> {
    if word.iter().any(|&letter| letter as usize >= valued.model.letters().len()) {
        return Ok(None);
    }
    let ((runs, origins), wanted) = (runs_on(valued.graph(), word, budget)?, Vec::from_iter(output.symbols()));
    // A node of `runs`, and how much has been written.
    let mut nodes = Interner::<Node, (Node, usize), ()>::new();
    let (mut steps, mut taken, mut source) =
        (Table::default(), Table::<StepId, StepId>::default(), nodes.intern((START, 0), &[]));
    nodes.intern((END, wanted.len()), &[]);
    while source < nodes.next_id() {
        let (node, written) = *nodes.head(source);
        for id in runs.leaving(node) {
            let more = Vec::from_iter(valued.output(origins[id]).symbols());
            budget.spend(1 + more.len() as u64)?;
            if wanted[written..].starts_with(&more) {
                let target = nodes.intern((runs.target(id), written + more.len()), &[]);
                steps.push(Step { source, target, ..runs.step(id) });
                taken.push(origins[id]);
            }
        }
        source = source.next();
    }
    Graph::ensure_room_to_copy(nodes.len(), 2 * steps.len(), budget)?;
    let (graph, kept) = Graph::new(nodes.len(), steps).trimmed();
    let taken = taken.select(&kept);
    let numbers = taken.iter().map(|&step| valued.number(step)).collect();
    let best = Paths::new(&graph, numbers, Valuation::Sum, valued.model.combine()).supremum(budget)?;
    let best = best.and_then(|best| best.value.clone().zip(best.into_path()));
    Ok(best.map(|(value, path)| (valued.edges_along(&taken.along(&path)), value)))
}

/// The trim graph of the accepting paths on `word`, with each step's id in `graph`. Only ε-steps form cycles.
fn runs_on(graph: &Graph, word: &[Letter], budget: &Budget) -> Result<(Graph, Table<StepId, StepId>), Limit> {
    let (mut steps, mut origins) = (Table::<StepId, _>::default(), Table::default());
    let (mut layer, mut nodes) = (vec![(START, START)], FIRST_INNER);
    for &letter in [BEGIN].iter().chain(word).chain(&[FINISH]) {
        let mut numbers = FxHashMap::<Node, Node>::from_iter([(END, END)]);
        // The old layer's nodes read the letter. Those that they reach are put after them, and follow ε-steps.
        let (old, mut next) = (layer.len(), 0);
        while let Some(&(node, source)) = layer.get(next) {
            let letter = if next < old { letter } else { EPSILON };
            budget.spend(1)?;
            for step in graph.reading(node, letter) {
                budget.spend(1)?;
                let target = *numbers.entry(graph.target(step)).or_insert_with(|| {
                    layer.push((graph.target(step), nodes));
                    let new = nodes.next();
                    std::mem::replace(&mut nodes, new)
                });
                steps.push(Step { source, letter, target });
                origins.push(step);
            }
            next += 1;
        }
        layer.drain(..old);
    }
    Graph::ensure_room_to_copy(nodes.index(), 2 * steps.len(), budget)?;
    let (runs, order) = Graph::sorted(nodes.index(), &steps);
    let (runs, kept) = runs.trimmed();
    Ok((runs, origins.select(&order.select(&kept))))
}

/// An accepting path with another residue than `path`.
fn other_residue(
    graph: &Graph,
    numbers: &Table<StepId, Rational>,
    modulus: &Rational,
    path: &[StepId],
    budget: &Budget,
) -> Result<Option<Vec<StepId>>, Limit> {
    let next = |total: &Rational, step: StepId| (total + &numbers[step]).modulo(modulus);
    other_label(graph, Rational::ZERO, next, path, budget)
}

/// An accepting path with another output than `path`.
fn other_output(
    graph: &Graph,
    outputs: &Table<StepId, Phrase>,
    path: &[StepId],
    budget: &Budget,
) -> Result<Option<Vec<StepId>>, Limit> {
    let known: Vec<_> = path.iter().flat_map(|&step| outputs[step].symbols()).collect();
    // How much of the known output has been written, or `None` once something else has.
    let next = |written: &Option<usize>, step: StepId| {
        let (start, output) = ((*written)?, &outputs[step]);
        let expected = known.get(start..start + output.len())?;
        output.symbols().eq(expected.iter().copied()).then_some(start + output.len())
    };
    other_label(graph, Some(0), next, path, budget)
}

/// An accepting path that ends with another label than `path` does. Keeping two labels for each node is enough,
/// provided that no way to the end turns two different labels both into the label of `path`.
fn other_label<Label: Clone + Eq>(
    graph: &Graph,
    start: Label,
    next: impl Fn(&Label, StepId) -> Label,
    path: &[StepId],
    budget: &Budget,
) -> Result<Option<Vec<StepId>>, Limit> {
    let known = path.iter().fold(start.clone(), |label, &step| next(&label, step));
    let (mut tree, mut parent) = (Tree::new(start), LabelId::ROOT);
    let mut kept = Table::filled(SmallVec::<[LabelId; 2]>::new(), graph.node_count());
    while parent < tree.next_id() {
        for step in graph.leaving(tree.step(parent).map_or(START, |step| graph.target(step))) {
            budget.spend(1)?;
            let (label, there) = (next(tree.label(parent), step), &mut kept[graph.target(step)]);
            if there.len() < 2 && there.iter().all(|&other| *tree.label(other) != label) {
                there.push(tree.push(parent, step, label));
            }
        }
        parent = parent.next();
    }
    Ok(kept[END].iter().find(|&&id| *tree.label(id) != known).map(|&id| tree.path(id)))
}

/// Adds accepting paths until there are more than `LISTED_RUNS`, or there are no others. A path that is missing
/// branches off from a known path at some step, so each such branching is tried.
fn add_further_paths(graph: &Graph, paths: &mut Vec<Vec<StepId>>, budget: &Budget) -> Result<(), Limit> {
    let mut listed = 0;
    while listed < paths.len() && paths.len() <= LISTED_RUNS {
        let path = paths[listed].clone();
        for (index, &taken) in path.iter().enumerate() {
            for step in graph.leaving(graph.step(taken).source) {
                budget.spend(1)?;
                let known = |other: &Vec<StepId>| other.get(index) == Some(&step) && other[..index] == path[..index];
                if step != taken && paths.len() <= LISTED_RUNS && !paths.iter().any(known) {
                    let rest = shortest_path(graph, graph.target(step), END, |_| true, budget)?;
                    paths.push([&path[..index], &[step], &rest.expect("the graph is trim")].concat());
                }
            }
        }
        listed += 1;
    }
    Ok(())
}
