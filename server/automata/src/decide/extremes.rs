//! The supremum or the infimum of an automaton's runs, and what its witness shows of the words.
//!
//! Claim: no word lies beyond the bound of the runs. If `combine` leans in the same direction, or the automaton is
//! deterministic, the words of the extreme runs reach it.
//!
//! Why: a word's value is that of one of its runs, and at least as good as that of any. In the long run, a run is a
//! simple path with cycles put in, so ever longer runs do no better than the best cycle, and can go round it.
//!
//! Otherwise the witness is judged by itself. A word is evaluated. The words of a lasso are worth no less than their
//! worst run, and in the long run that is the worst cycle in the product of the automaton with the lasso.
//!
//! Needs: an automaton that has values, under a measure with an order. The long run needs `avg` or `ratio`.

use super::Subject;
use super::long_words;
use super::thresholds::{runs, value_if_short};
use crate::budget::{Budget, Limit};
use crate::construct::Product;
use crate::evidence::Example;
use crate::extremum::{Bracket, Extreme, Extremum, Horizon, Lasso};
use crate::graph::{BEGIN, END, FINISH, FIRST_INNER, Graph, Id, Node, START, Step, StepId, Table};
use crate::method::Method;
use crate::model::{EdgeId, Model, Run, Word};
use crate::normal::{Normal, NormalGraph};
use crate::paths::{Approach, Paths, Supremum, Valuation, lasso};
use crate::verdict::Reason;
use crate::weight::{Combine, Extended, Measure, Rational};

/// The extremum as if each run were a word of its own. `None` without any run, or in the long run without any cycle.
pub(crate) fn of_runs(
    subject: &Subject,
    direction: Combine,
    horizon: Horizon,
    budget: &Budget,
) -> Result<Option<Extremum>, Reason> {
    let (valued, model) = (subject.forms.valued(budget)?, subject.model());
    let paths = runs(valued, direction);
    let supremum = match horizon {
        Horizon::Finite => paths.supremum(budget)?,
        Horizon::LongRun => {
            paths.best_cycle(budget)?.map(|it| Supremum { value: it.value, approach: Approach::Cycle(it.cycle) })
        }
    };
    let Some(supremum) = supremum else { return Ok(None) };
    let attained = supremum.is_attained() || horizon == Horizon::LongRun;
    let (witness, replayed) = match supremum.approach {
        Approach::Path(path) => {
            let run = Run::from(valued.edges_along(&path));
            let value = replayed(model, &run, budget)?;
            let example = Example { word: model.word_of(&run), value: value.clone(), exact: true, run: Some(run) };
            (Extreme::Word(example), value.into())
        }
        round => {
            let steps = lasso(valued.graph(), round, budget)?;
            let run = steps.each_ref().map(|part| valued.edges_along(part));
            let limit = limit(model, &run, budget)?;
            (Extreme::Lasso(Lasso::of(steps.map(|part| valued.graph().letters(&part)), vec![run])), limit)
        }
    };
    assert_eq!(replayed, Extended::or_best(supremum.value, direction), "the witness does not replay");
    Ok(Some(Extremum::new(Bracket::exactly(direction, replayed, attained), Some(witness), model, Method::BestRun)))
}

/// The number of an accepting run.
pub(super) fn replayed(model: &Model, run: &Run, budget: &Budget) -> Result<Rational, Limit> {
    Ok(model.replay(run, budget)?.and_then(|value| value.number().cloned()).expect("the witness replays"))
}

/// The value of one round of a lasso's cycle, once it has been checked that the three parts make accepting runs.
pub(super) fn round_of(
    model: &Model,
    [prefix, cycle, suffix]: &[Vec<EdgeId>; 3],
    budget: &Budget,
) -> Result<Rational, Limit> {
    let twice = [&prefix[..], cycle, cycle, suffix].concat();
    let is_entry = |id: Option<&EdgeId>| id.is_some_and(|&id| !model.edge(id).is_transition());
    assert!(is_entry(twice.first()) && is_entry(twice.last()) && model.is_path(&twice), "the lasso is no run");
    Ok(model.value_after(cycle, budget)?.and_then(|value| value.number().cloned()).expect("the cycle has a value"))
}

/// What the values of a lasso's runs tend to, from the definition of the measure.
fn limit(model: &Model, run: &[Vec<EdgeId>; 3], budget: &Budget) -> Result<Extended, Limit> {
    let round = round_of(model, run, budget)?;
    let so_far = |edges: &[EdgeId]| {
        Ok(model.value_after(edges, budget)?.and_then(|value| value.number().cloned()).unwrap_or_default())
    };
    Ok(match model.measure() {
        Measure::Sum if round.is_positive() => Extended::Infinity,
        Measure::Sum if round.is_negative() => Extended::NegativeInfinity,
        Measure::Sum => so_far(&[&run[0][..], &run[2]].concat())?.into(),
        Measure::Dsum(discount) => {
            // The rounds make a geometric series.
            let (before, after) = (so_far(&run[0])?, so_far(&run[..2].concat())?);
            (&before + (after - &before) / (Rational::ONE - discount.pow(run[1].len() as u32))).into()
        }
        _ => round.into(),
    })
}

/// The value of an accepted word, however long it is.
pub(crate) fn value_of_word(subject: &Subject, word: &Word, budget: &Budget) -> Result<Rational, Reason> {
    let value = match value_if_short(subject.forms.valued(budget)?, word, budget)? {
        None => long_words::value_of(subject.forms.normal(budget)?, word, budget)?,
        short => short,
    };
    Ok(value.expect("the word is accepted"))
}

/// The greatest or least that a run on the words of `lasso` can come to in the long run: under `ratio` its ratio, and
/// under `sum` and `avg` what it adds for each letter. The loop must read a letter.
pub(crate) fn extreme_rate(
    normal: &Normal,
    lasso: &Lasso,
    direction: Combine,
    budget: &Budget,
) -> Result<Rational, Limit> {
    let product = Product::of([normal.graph(), &graph_of(lasso)], budget)?;
    let own = Vec::from_iter(product.graph.steps().ids().map(|step| product.sides(step)[0]));
    let costs = Valuation::Quotient(own.iter().map(|&step| normal.cost(step)).collect());
    let paths = Paths::new(&product.graph, own.iter().map(|&step| normal.number(step)).collect(), costs, direction);
    Ok(paths.best_cycle(budget)?.and_then(|best| best.value).expect("the words of the lasso are accepted"))
}

/// The graph that accepts the words of a lasso.
fn graph_of(lasso: &Lasso) -> NormalGraph {
    let [prefix, cycle, suffix] = lasso.parts();
    let (mut steps, mut nodes) = (Table::<StepId, Step>::default(), FIRST_INNER.index() + 1);
    let prefix = [vec![BEGIN], prefix].concat();
    let suffix = [suffix, vec![FINISH]].concat();
    for (mut source, letters, last) in
        [(START, prefix, FIRST_INNER), (FIRST_INNER, cycle, FIRST_INNER), (FIRST_INNER, suffix, END)]
    {
        for (place, &letter) in letters.iter().enumerate() {
            let target = if place + 1 == letters.len() { last } else { Node::new(nodes) };
            nodes += usize::from(target != last);
            steps.push(Step { source, letter, target });
            source = target;
        }
    }
    NormalGraph::trim(&Graph::sorted(nodes, &steps).0).0
}
