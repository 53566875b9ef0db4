//! Inclusion and equivalence.

use std::sync::Arc;

use super::Study;
use super::domain::accepted_by_left_only;
use super::thresholds::NO_ORDER;
use crate::graph::{Digraph, END, START, StepId, select};
use crate::paths::{Paths, Valuation};
use crate::ratio_inclusion::{RatioArc, find_excess};
use crate::square::Pairs;
use crate::{
    Budget, Combine, Difference, Folded, Measure, Model, ModelBuilder, Rational, Reason, Verdict, Weight, Word,
};

const MISMATCH: Reason = Reason::Invalid("the two automata have different measures");

type Found = Result<Option<Difference>, Reason>;

impl Study {
    /// Whether `other` accepts every word that this automaton does, with no smaller value.
    pub fn included_in(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        let search = || {
            let [left, right] = aligned(self, other)?;
            if !self.model.measure().is_ordered() {
                return Err(NO_ORDER);
            }
            or(missing_word(&left, &right, budget), || excess(&left, &right, budget))
        };
        Verdict::unless(search())
    }

    /// Whether both accept the same words, with the same values.
    pub fn equivalent_to(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        let search = || {
            let [left, right] = aligned(self, other)?;
            let domains = or(missing_word(&left, &right, budget), || swapped(missing_word(&right, &left, budget)));
            or(domains, || disagreement(&left, &right, budget))
        };
        Verdict::unless(search())
    }
}

/// A difference from either search. One that was not settled does not keep the other from finding one.
fn or(first: Found, second: impl FnOnce() -> Found) -> Found {
    match first {
        Ok(Some(_)) | Err(Reason::Budget(_) | Reason::Invalid(_)) => first,
        _ => second()?.map_or(first, |difference| Ok(Some(difference))),
    }
}

fn swapped(found: Found) -> Found {
    found.map(|found| {
        found.map(|Difference { word, values: [right, left], names }| Difference { word, values: [left, right], names })
    })
}

/// The states and edges of `parts` side by side, with the letters and outputs that `builder` has been given.
fn joined(mut builder: ModelBuilder, parts: &[&Model]) -> Study {
    for model in parts {
        let offset = builder.states.len() as u32;
        (offset..offset + model.states().len() as u32)
            .for_each(|state| _ = builder.states.push_new(&state.to_string()));
        for (id, edge) in (0..).zip(model.edges()) {
            let edge =
                edge.renumbered(|state| state + offset, |letter| builder.letters.intern(model.letters().name(letter)));
            let (weight, numbers_only) = (model.weight(id), *builder.measure() == Measure::Sum);
            let symbols = weight.output().into_iter().flat_map(|output| output.symbols());
            let output = symbols.map(|(symbol, _)| builder.outputs.intern(model.outputs().name(symbol))).collect();
            let weight = match weight {
                Weight::WordSum(_, number) if numbers_only => Weight::Number(number),
                Weight::WordSum(_, number) => Weight::WordSum(output, number),
                Weight::Word(_) => Weight::Word(output),
                other => other,
            };
            builder.add(edge, weight).expect("the part allowed this weight");
        }
    }
    Study::new(Arc::new(builder.finish()))
}

/// Both automata, with one numbering of letters and outputs.
fn aligned(left: &Study, right: &Study) -> Result<[Study; 2], Reason> {
    if left.model.measure() != right.model.measure() {
        return Err(MISMATCH);
    }
    let mut names = ModelBuilder::like(&left.model);
    right.model.letters().iter().for_each(|name| _ = names.letters.intern(name));
    right.model.outputs().iter().for_each(|name| _ = names.outputs.intern(name));
    Ok([left, right].map(|side| {
        names.combine = side.model.combine();
        joined(names.clone(), &[&side.model])
    }))
}

fn evaluated(left: &Study, right: &Study, word: &[u32], budget: &Budget) -> Result<Difference, Reason> {
    let values = [left.evaluate(word, budget)?.values, right.evaluate(word, budget)?.values];
    Ok(Difference { word: word.to_vec().into(), values, names: left.model.clone() })
}

fn missing_word(left: &Study, right: &Study, budget: &Budget) -> Found {
    let word = accepted_by_left_only(&left.skeleton(budget)?.graph, &right.skeleton(budget)?.graph, budget)?;
    let difference = word.map(|word| evaluated(left, right, &word, budget)).transpose()?;
    assert!(
        difference.as_ref().is_none_or(|it| !it.values[0].is_empty() && it.values[1].is_empty()),
        "the witness replays"
    );
    Ok(difference)
}

/// A word with different values, given equal domains.
fn disagreement(left: &Study, right: &Study, budget: &Budget) -> Found {
    let both_ways = |left, right| or(excess(left, right, budget), || swapped(excess(right, left, budget)));
    let measure = left.model.measure();
    match joined(ModelBuilder::like(&left.model), &[&left.model, &right.model]).functional(budget) {
        Verdict::Unknown(reason) => Err(reason),
        Verdict::Yes(()) if *measure == Measure::WordSum => {
            let numbers = [left, right].map(|side| {
                let mut builder = ModelBuilder::new(Measure::Sum).expect("`sum` has no parameter");
                (builder.letters, builder.combine) = (side.model.letters().clone(), side.model.combine());
                joined(builder, &[&side.model])
            });
            let Some(difference) = both_ways(&numbers[0], &numbers[1])? else { return Ok(None) };
            let word = difference.word.unfold(1 << 20).ok_or(Reason::Budget(crate::Limit::Work))?;
            evaluated(left, right, &word, budget).map(Some)
        }
        Verdict::Yes(()) => Ok(None),
        Verdict::No(witness) => {
            let difference = evaluated(left, right, &witness.word.unfold(usize::MAX).unwrap_or_default(), budget)?;
            let [first, second] = &difference.values;
            // Of several outputs only two are known, so only a single one can be told from the other side's.
            if first != second && first.len().min(second.len()) == 1 {
                Ok(Some(difference))
            } else if measure.is_ordered() {
                both_ways(left, right)
            } else {
                super::relations::different_sets(left, right, budget)
            }
        }
    }
}

/// A word that both accept, with a greater value on the left.
fn excess(left: &Study, right: &Study, budget: &Budget) -> Found {
    let Some(runs) = excess_of_runs(left, right, budget)? else { return Ok(None) };
    if let Some(word) = runs.word.unfold(super::thresholds::LONGEST_EVALUATED) {
        let difference = evaluated(left, right, &word, budget)?;
        if exceeds(&difference) {
            return Ok(Some(difference));
        }
    }
    let functional = [left, right].map(|side| side.functional(budget).holds() == Some(true));
    if functional == [true, true] {
        return Ok(Some(runs));
    }
    // Better runs outvote these, so compare the deterministic forms, if there are any.
    let mut failure = left.unsettled();
    let forms = [0, 1].map(|side| match (!functional[side]).then(|| [left, right][side].determinize(budget))? {
        Verdict::Yes(form) => Some(Study::new(form.model.clone())),
        Verdict::Unknown(reason @ Reason::Budget(_)) => {
            failure = reason;
            None
        }
        _ => None,
    });
    match &forms {
        [None, None] => short_excess(left, right, budget)?.map(Some).ok_or(failure),
        [first, second] => excess(first.as_ref().unwrap_or(left), second.as_ref().unwrap_or(right), budget),
    }
}

fn exceeds(difference: &Difference) -> bool {
    !difference.values[1].is_empty() && difference.values[0] > difference.values[1]
}

fn short_excess(left: &Study, right: &Study, budget: &Budget) -> Found {
    left.first_word(budget, |word| Ok(Some(evaluated(left, right, word, budget)?).filter(exceeds)))
}

/// Two runs on one word with a greater value on the left; the values are theirs.
fn excess_of_runs(left: &Study, right: &Study, budget: &Budget) -> Found {
    let (studies, skeletons) = ([left, right], [left.skeleton(budget)?, right.skeleton(budget)?]);
    let mut pairs = Pairs::new(skeletons.map(|skeleton| skeleton.graph.clone()));
    let extent = pairs.explore(u64::MAX, budget)?;
    let pairs = pairs.within(extent);
    let (graph, kept) = pairs.to_graph().trimmed();
    let steps = pairs.split(&kept);
    let numbers = [0, 1].map(|side| select(&skeletons[side].numbers(&studies[side].model), &steps[side]));
    let costs = [0, 1].map(|side| select(&skeletons[side].costs(&studies[side].model), &steps[side]));
    let valuation = match left.model.measure() {
        Measure::Dsum(discount) => Valuation::Discounted(discount.clone()),
        _ => Valuation::Sum,
    };
    let path: Option<Folded<StepId>> = if costs[0] == costs[1] {
        let differences = numbers[0].iter().zip(&numbers[1]).map(|(left, right)| left - right).collect();
        Paths::new(&graph, differences, valuation, Combine::Max).beyond(&Rational::ZERO, true, budget)?
    } else if ratios_are_apart(left, right, budget)? {
        None
    } else {
        let short = short_excess(left, right, budget)?;
        if short.is_some() {
            return Ok(short);
        }
        let arc = |(id, step): (usize, &crate::graph::Step)| {
            let totals = [&numbers[0], &costs[0], &numbers[1], &costs[1]].map(|column| column[id].clone());
            RatioArc { source: step.source, target: step.target, totals }
        };
        find_excess(graph.node_count(), &Vec::from_iter(graph.steps().iter().enumerate().map(arc)), START, END, budget)?
    };
    let Some(path) = path else { return Ok(None) };
    let runs = [0, 1].map(|side| skeletons[side].run(&path.flat_map(|&step| [steps[side][step as usize]])));
    let values = [left.model.replay(&runs[0], budget)?, right.model.replay(&runs[1], budget)?].map(Vec::from_iter);
    assert!(!values[1].is_empty() && values[0] > values[1], "the witness replays");
    let word: Word = left.model.word_of(&runs[0]);
    Ok(Some(Difference { word, values, names: left.model.clone() }))
}

/// The cheap proofs that no ratio on the left exceeds the right's: their ranges do not overlap, or all runs agree.
fn ratios_are_apart(left: &Study, right: &Study, budget: &Budget) -> Result<bool, Reason> {
    let (Some(low), Some(high)) = (left.bounds(budget)?, right.bounds(budget)?) else { return Ok(true) };
    let union = || joined(ModelBuilder::like(&left.model), &[&left.model, &right.model]);
    Ok(low.sup.value <= high.inf.value || union().functional(budget).holds() == Some(true))
}
