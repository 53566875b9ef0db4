//! The prefixes and loops to try, the likeliest first.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limit};
use crate::explore::{Gains, Matrix};
use crate::graph::{Components, Digraph, Graph, Letter, Node, StepId, shortest_path};

/// Up to `count` short words that lead to different nodes or, under a discount, to different residuals.
pub(super) fn prefixes(gains: &Gains, count: usize, budget: &Budget) -> Result<Vec<Vec<Letter>>, Limit> {
    let subset_of = |reached: &Matrix| {
        let best = reached.gains().map(|(_, gain)| gain).max().filter(|_| gains.discount.is_some());
        Vec::from_iter(reached.gains().map(|(ends, gain)| (ends, best.map(|best| (gain - best) / &reached.unit))))
    };
    let start = Matrix::after(gains, &[], budget)?;
    let (mut seen, mut found, mut next) = (FxHashSet::from_iter([subset_of(&start)]), vec![(Vec::new(), start)], 0);
    while next < found.len() && found.len() < count {
        let (word, reached) = found[next].clone();
        for letter in letters(&gains.graph, &reached.targets(), budget)? {
            let onward = reached.clone().read(gains, &[letter], budget)?;
            if found.len() < count && seen.insert(subset_of(&onward)) {
                found.push(([&word[..], &[letter]].concat(), onward));
            }
        }
        next += 1;
    }
    Ok(found.into_iter().map(|(word, _)| word).collect())
}

/// Words to try as loops, alternately of two kinds: up to `count` short words that can be read within one component,
/// and the words of as many shortest cycles. A power of a shorter word is left out.
pub(super) fn loops(graph: &Graph, count: usize, budget: &Budget) -> Result<Vec<Vec<Letter>>, Limit> {
    let component = Components::find(graph, budget)?.of;
    let (inner, _) = graph.filtered(|id| component[graph.step(id).source] == component[graph.target(id)]);
    let (mut short, mut next) = (vec![(Vec::new(), Vec::from_iter(inner.nodes()))], 0);
    while next < short.len() && short.len() <= count {
        let (word, nodes) = short[next].clone();
        for letter in letters(&inner, &nodes, budget)?.into_iter().take(count + 1 - short.len()) {
            budget.spend((word.len() + nodes.len()) as u64)?;
            let targets = nodes.iter().flat_map(|&node| inner.reading(node, letter)).map(|step| inner.target(step));
            short.push(([&word[..], &[letter]].concat(), BTreeSet::from_iter(targets).into_iter().collect()));
        }
        next += 1;
    }
    let cycle = |id: StepId| {
        let back = shortest_path(&inner, inner.target(id), inner.step(id).source, |_| true, budget)?;
        Ok(inner.letters(&[vec![id], back.expect("the step is in a component")].concat()))
    };
    let (mut steps, mut seen, mut words) = (inner.steps().ids(), FxHashSet::default(), Vec::new());
    for (word, _) in short.into_iter().skip(1) {
        for word in [Some(word), steps.next().map(cycle).transpose()?].into_iter().flatten() {
            if !is_power(&word) && seen.insert(word.clone()) {
                words.push(word);
            }
        }
    }
    Ok(words)
}

/// The letters that some of the `nodes` can read.
pub(super) fn letters(graph: &Graph, nodes: &[Node], budget: &Budget) -> Result<BTreeSet<Letter>, Limit> {
    let steps = nodes.iter().flat_map(|&node| graph.leaving(node));
    budget.spend((nodes.len() + steps.clone().count()) as u64)?;
    Ok(steps.filter_map(|step| graph.step(step).reads()).collect())
}

fn is_power(word: &[Letter]) -> bool {
    (1..word.len()).any(|period| word.len().is_multiple_of(period) && word[period..] == word[..word.len() - period])
}
