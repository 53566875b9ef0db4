//! Inclusion and equivalence.

use std::sync::Arc;

use super::Study;
use super::domain::accepted_by_left_only;
use super::operators::{renumbered, union, with_marked_epsilon, without_outputs};
use super::rounded::rounded_subsets;
use super::thresholds::{LONGEST_EVALUATED, NO_ORDER};
use crate::graph::{BEGIN, Digraph, END, EPSILON, FINISH, Graph, START, StepId, select};
use crate::paths::{Paths, Valuation};
use crate::ratio_inclusion::{RatioArc, find_excess};
use crate::square::Pairs;
use crate::{
    Budget, Combine, Difference, Folded, Letter, Limit, Measure, ModelBuilder, Names, Rational, Reason, Verdict,
    Weight, Word,
};

const MISMATCH: Reason = Reason::Invalid("the two automata have different measures");

/// A transducer's outputs are not worked out on a longer witness.
const LONGEST_TRANSDUCED: usize = 1 << 20;

/// A word on which a comparison fails, with its values on each side.
pub(super) struct Counterexample {
    pub(super) word: Word,
    pub(super) values: [Vec<Weight>; 2],
}

pub(super) type Found = Result<Option<Counterexample>, Reason>;

/// By how much two values of one word may differ: `each` for every letter but `free`, and once more.
#[derive(Default)]
pub(super) struct Tolerance {
    each: Rational,
    free: Option<Letter>,
}

impl Tolerance {
    /// The share of a step that reads `letter`.
    fn of_step(&self, letter: Letter) -> &Rational {
        static NONE: Rational = Rational::ZERO;
        if letter == FINISH || letter == EPSILON || Some(letter) == self.free { &NONE } else { &self.each }
    }

    pub(super) fn of_word(&self, word: &[Letter]) -> Rational {
        word.iter().chain(&[BEGIN]).map(|&letter| self.of_step(letter).clone()).sum()
    }
}

impl Study {
    /// Whether `other` accepts every word that this automaton does, with no smaller value.
    pub fn included_in(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        Verdict::unless(aligned(self, other, budget, |left, right| {
            if !self.model.measure().is_ordered() {
                return Err(NO_ORDER);
            }
            or(missing_word(left, right, budget), || excess(left, right, &Tolerance::default(), budget))
        }))
    }

    /// Whether both accept the same words, with the same values. The answer is the same either way round.
    pub fn equivalent_to(&self, other: &Self, budget: &Budget) -> Verdict<(), Difference> {
        symmetric(self, other, budget, |left, right| difference(left, right, &Tolerance::default(), budget))
    }

    /// Whether both accept the same words with the same outputs, and the two numbers of a word of n letters differ by
    /// at most `tolerance`·(n + 1). The measure must be `sum`, `word` or `(word, sum)`. The answer is the same either
    /// way round.
    pub fn equivalent_within(&self, other: &Self, tolerance: &Rational, budget: &Budget) -> Verdict<(), Difference> {
        symmetric(self, other, budget, |left, right| {
            if !matches!(self.model.measure(), Measure::Sum | Measure::Word | Measure::WordSum) {
                return Err(Reason::Invalid("a tolerance applies only under `sum`, `word` and `(word, sum)`"));
            }
            if tolerance.is_negative() {
                return Err(Reason::Invalid("a tolerance must not be negative"));
            }
            let tolerance = Tolerance { each: tolerance.clone(), free: None };
            if agree_run_by_run(left, right, &tolerance, budget)?
                || agree_with_marked_epsilon(left, right, &tolerance, budget)?
            {
                return Ok(None);
            }
            difference(left, right, &tolerance, budget)
        })
    }
}

/// Searches with the operands in an order of their own, so that both ways round do the very same work.
fn symmetric(
    left: &Study,
    right: &Study,
    budget: &Budget,
    search: impl FnOnce(&Study, &Study) -> Found,
) -> Verdict<(), Difference> {
    if !right.model.precedes(&left.model) {
        return Verdict::unless(aligned(left, right, budget, search));
    }
    let mut found = aligned(right, left, budget, search);
    found.iter_mut().flatten().for_each(|difference| difference.values.reverse());
    Verdict::unless(found)
}

/// Searches with one numbering of letters and outputs. The right side is copied only if its numbers must change.
fn aligned(
    left: &Study,
    right: &Study,
    budget: &Budget,
    search: impl FnOnce(&Study, &Study) -> Found,
) -> Result<Option<Difference>, Reason> {
    if left.model.measure() != right.model.measure() {
        return Err(MISMATCH);
    }
    left.valued(budget)?;
    right.valued(budget)?;
    let mut names = ModelBuilder::like(&left.model);
    let mut is_aligned = true;
    for (all, own) in [(&mut names.letters, right.model.letters()), (&mut names.outputs, right.model.outputs())] {
        (0..).zip(own.iter()).for_each(|(number, name)| is_aligned &= all.intern(name) == number);
    }
    let names = Arc::new(names.finish());
    let copy = (!is_aligned).then(|| Study::new(Arc::new(renumbered(&right.model, &names))));
    let found = search(left, copy.as_ref().unwrap_or(right))?;
    Ok(found.map(|Counterexample { word, values }| Difference { word, values, names }))
}

/// A counter-example from either search. One that was not settled does not keep the other from finding one.
fn or(first: Found, second: impl FnOnce() -> Found) -> Found {
    match first {
        Ok(Some(_)) | Err(Reason::Budget(Limit::Time | Limit::Memory | Limit::Work | Limit::Cancelled)) => first,
        _ => second()?.map_or(first, |found| Ok(Some(found))),
    }
}

fn swapped(mut found: Found) -> Found {
    found.iter_mut().flatten().for_each(|found| found.values.reverse());
    found
}

fn evaluated(left: &Study, right: &Study, word: &[Letter], budget: &Budget) -> Result<Counterexample, Reason> {
    let values = [left.evaluate(word, budget)?.values, right.evaluate(word, budget)?.values];
    Ok(Counterexample { word: word.to_vec().into(), values })
}

fn missing_word(left: &Study, right: &Study, budget: &Budget) -> Found {
    let word = accepted_by_left_only(&left.skeleton(budget)?.graph, &right.skeleton(budget)?.graph, budget)?;
    let found = word.map(|word| evaluated(left, right, &word, budget)).transpose()?;
    assert!(found.as_ref().is_none_or(|it| !it.values[0].is_empty() && it.values[1].is_empty()), "the witness replays");
    Ok(found)
}

/// Whether both have the same graph and outputs, and each run is within the tolerance of its counterpart.
fn agree_run_by_run(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Result<bool, Reason> {
    let (own, other) = (left.valued(budget)?, right.valued(budget)?);
    if left.model.combine() != right.model.combine()
        || own.graph != other.graph
        || own.outputs(&left.model) != other.outputs(&right.model)
    {
        return Ok(false);
    }
    let numbers = own.numbers(&left.model).into_iter().zip(other.numbers(&right.model));
    let gaps = numbers.zip(own.graph.steps()).map(|((a, b), step)| (a - b).abs() - tolerance.of_step(step.letter));
    let paths = Paths::new(&own.graph, gaps.collect(), Valuation::Sum, Combine::Max);
    Ok(paths.beyond(&Rational::ZERO, true, budget)?.is_none())
}

/// Whether they agree even when ε is taken for a letter that earns no tolerance. Then they agree, as a word's value is
/// the best over all ways to put ε into it. OpenFst determinizes in this sense, often where nothing else could.
fn agree_with_marked_epsilon(
    left: &Study,
    right: &Study,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<bool, Reason> {
    if left.model.combine() != right.model.combine()
        || !(left.valued(budget)?.has_epsilon() && right.valued(budget)?.has_epsilon())
    {
        return Ok(false);
    }
    let marker = left.model.letters().len().max(right.model.letters().len()) as Letter;
    let letters = Names::numbered(marker + 1);
    let [left, right] =
        [left, right].map(|side| Study::new(Arc::new(with_marked_epsilon(&side.model, &letters, marker))));
    match difference(&left, &right, &Tolerance { each: tolerance.each.clone(), free: Some(marker) }, budget) {
        Err(reason @ Reason::Budget(_)) => Err(reason),
        found => Ok(matches!(found, Ok(None))),
    }
}

/// A word that only one side accepts, or whose values are too far apart.
fn difference(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    let domains = or(missing_word(left, right, budget), || swapped(missing_word(right, left, budget)));
    or(domains, || disagreement(left, right, tolerance, budget))
}

fn union_of(left: &Study, right: &Study, budget: &Budget) -> Result<Study, Reason> {
    let parts = [(&*left.model, left.skeleton(budget)?), (&*right.model, right.skeleton(budget)?)];
    Ok(Study::new(Arc::new(union(parts, budget)?)))
}

/// A word with different values, given equal domains.
fn disagreement(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    let both_ways = || or(excess(left, right, tolerance, budget), || swapped(excess(right, left, tolerance, budget)));
    let measure = left.model.measure();
    if measure.is_ordered() && tolerance.each.is_positive() {
        return both_ways();
    }
    match union_of(left, right, budget)?.two_values(0, budget)? {
        None if *measure == Measure::WordSum => {
            let numbers = [left, right].map(|side| Study::new(Arc::new(without_outputs(&side.model))));
            let Some(found) = disagreement(&numbers[0], &numbers[1], tolerance, budget)? else { return Ok(None) };
            match found.word.unfold(LONGEST_TRANSDUCED) {
                Some(word) => evaluated(left, right, &word, budget).map(Some),
                None => Ok(Some(found)),
            }
        }
        None => Ok(None),
        Some(witness) => {
            let word = witness.word.unfold(usize::MAX).expect("two runs spell their word out");
            let found = evaluated(left, right, &word, budget)?;
            // Of several outputs only two are known, so only a single one can be told from the other side's.
            let differs = match (&found.values[0][..], &found.values[1][..]) {
                ([own], [other]) => !is_close(own, other, &tolerance.of_word(&word)),
                (own, other) => own.len() != other.len(),
            };
            if differs {
                Ok(Some(found))
            } else if measure.is_ordered() {
                both_ways()
            } else {
                super::relations::different_sets(left, right, tolerance, budget)
            }
        }
    }
}

/// Whether two values have the same output, and numbers that differ by at most `allowed`.
pub(super) fn is_close(left: &Weight, right: &Weight, allowed: &Rational) -> bool {
    left.output() == right.output() && left.number().zip(right.number()).is_none_or(|(a, b)| (a - b).abs() <= *allowed)
}

/// A word that both accept, whose value on the left is greater by more than the tolerance.
fn excess(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    let before = budget.spent();
    let Some(runs) = excess_of_runs(left, right, tolerance, budget)? else { return Ok(None) };
    let product_work = budget.spent() - before;
    if let Some(word) = runs.word.unfold(LONGEST_EVALUATED)
        && let Some(found) = excess_on(left, right, &word, tolerance, budget)?
    {
        return Ok(Some(found));
    }
    let functional =
        [left.functional(budget).settled()?, right.functional(budget).settled()?].map(|it| it == Some(true));
    if functional == [true, true] {
        return Ok(Some(runs));
    }
    if tolerance.each.is_positive()
        && let Some(settled) = excess_by_rounding([left, right], functional, tolerance, product_work, budget)?
    {
        return Ok(settled);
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
        [None, None] => short_excess(left, right, tolerance, budget)?.map(Some).ok_or(failure),
        [first, second] => excess(first.as_ref().unwrap_or(left), second.as_ref().unwrap_or(right), tolerance, budget),
    }
}

/// Tests the runs again, after replacing each side whose worse runs mislead that test by a deterministic bound.
/// `None` if no grid settles it.
fn excess_by_rounding(
    sides: [&Study; 2],
    functional: [bool; 2],
    tolerance: &Tolerance,
    product_work: u64,
    budget: &Budget,
) -> Result<Option<Option<Counterexample>>, Reason> {
    let misleads =
        [0, 1].map(|side| !functional[side] && sides[side].model.combine() == [Combine::Min, Combine::Max][side]);
    if misleads == [false, false] {
        return Ok(None);
    }
    // A power of two, so that a tolerance of 0.001 rounds just as OpenFst does.
    let (two, mut grid) = (Rational::from(2), Rational::ONE);
    while grid > tolerance.each {
        budget.spend_on(&grid)?;
        grid = grid / &two;
    }
    for divisor in [1, 2, 8, 64] {
        let grid = &grid / Rational::from(divisor);
        let mut bounds = Vec::new();
        for (side, misleads) in sides.into_iter().zip(misleads) {
            let skeleton = side.skeleton(budget)?;
            let (graph, numbers) = (&skeleton.graph, skeleton.numbers(&side.model));
            if !misleads {
                bounds.push((graph.clone(), numbers));
                continue;
            }
            let size = graph.steps().len() + product_work as usize;
            let work = if graph.is_acyclic() { u64::MAX } else { budget.patience(size) };
            let construct = || rounded_subsets(graph, &numbers, side.model.combine(), &grid, budget);
            let Some((graph, numbers)) = budget.within(work, construct)? else { return Ok(None) };
            bounds.push((Arc::new(graph), numbers));
        }
        let product = Product::of([&bounds[0].0, &bounds[1].0], budget)?;
        let Some(path) = product.excess([&bounds[0].1, &bounds[1].1], Valuation::Sum, tolerance, budget)? else {
            return Ok(Some(None));
        };
        if let Some(word) = path.flat_map(|&step| product.graph.step(step).reads()).unfold(LONGEST_EVALUATED)
            && let Some(found) = excess_on(sides[0], sides[1], &word, tolerance, budget)?
        {
            return Ok(Some(Some(found)));
        }
    }
    Ok(None)
}

fn excess_on(left: &Study, right: &Study, word: &[Letter], tolerance: &Tolerance, budget: &Budget) -> Found {
    let found = evaluated(left, right, word, budget)?;
    let [own, other] = found.values.each_ref().map(|values| values.first().and_then(Weight::number));
    Ok(own.zip(other).is_some_and(|(own, other)| own - other > tolerance.of_word(word)).then_some(found))
}

fn short_excess(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    left.first_word(budget, |word| excess_on(left, right, word, tolerance, budget))
}

/// The trim product of two graphs, with the step of each that every step stands for.
struct Product {
    graph: Graph,
    sides: [Vec<StepId>; 2],
}

impl Product {
    fn of(graphs: [&Arc<Graph>; 2], budget: &Budget) -> Result<Self, Limit> {
        let mut pairs = Pairs::new(graphs.map(Arc::clone));
        let extent = pairs.explore(u64::MAX, budget)?;
        let pairs = pairs.within(extent);
        let (graph, kept) = pairs.to_graph().trimmed();
        Ok(Self { graph, sides: pairs.split(&kept) })
    }

    /// A path on which the left side's numbers exceed the right side's by more than the tolerance.
    fn excess(
        &self,
        numbers: [&[Rational]; 2],
        valuation: Valuation,
        tolerance: &Tolerance,
        budget: &Budget,
    ) -> Result<Option<Folded<StepId>>, Limit> {
        let gap = |(id, step): (usize, &crate::graph::Step)| {
            let [own, other] = [0, 1].map(|side| &numbers[side][self.sides[side][id] as usize]);
            budget.spend(1 + own.extra_work()).map(|()| own - other - tolerance.of_step(step.letter))
        };
        let gaps = self.graph.steps().iter().enumerate().map(gap).collect::<Result<_, _>>()?;
        Paths::new(&self.graph, gaps, valuation, Combine::Max).beyond(&Rational::ZERO, true, budget)
    }
}

/// Two runs on one word with a greater value on the left; the values are theirs.
fn excess_of_runs(left: &Study, right: &Study, tolerance: &Tolerance, budget: &Budget) -> Found {
    let (studies, skeletons) = ([left, right], [left.skeleton(budget)?, right.skeleton(budget)?]);
    let product = Product::of(skeletons.map(|skeleton| &skeleton.graph), budget)?;
    let (graph, steps) = (&product.graph, &product.sides);
    let numbers = [0, 1].map(|side| skeletons[side].numbers(&studies[side].model));
    let valuation = match left.model.measure() {
        Measure::Dsum(discount) => Valuation::Discounted(discount.clone()),
        _ => Valuation::Sum,
    };
    let costs = || [0, 1].map(|side| select(&skeletons[side].costs(&studies[side].model), &steps[side]));
    let unequal_costs = (*left.model.measure() == Measure::Ratio).then(costs).filter(|[own, other]| own != other);
    let path = match unequal_costs {
        None => product.excess([&numbers[0], &numbers[1]], valuation, tolerance, budget)?,
        Some(_) if ratios_are_apart(left, right, budget)? => None,
        Some(costs) => {
            let short = short_excess(left, right, tolerance, budget)?;
            if short.is_some() {
                return Ok(short);
            }
            let rewards = [0, 1].map(|side| select(&numbers[side], &steps[side]));
            let arc = |(id, step): (usize, &crate::graph::Step)| {
                let totals = [&rewards[0], &costs[0], &rewards[1], &costs[1]].map(|column| column[id].clone());
                RatioArc { source: step.source, target: step.target, totals }
            };
            let arcs = Vec::from_iter(graph.steps().iter().enumerate().map(arc));
            find_excess(graph.node_count(), &arcs, START, END, budget)?
        }
    };
    let Some(path) = path else { return Ok(None) };
    let runs = [0, 1].map(|side| skeletons[side].run(&path.flat_map(|&step| [steps[side][step as usize]])));
    let values = [left.model.replay(&runs[0], budget)?, right.model.replay(&runs[1], budget)?].map(Vec::from_iter);
    assert!(!values[1].is_empty() && values[0] > values[1], "the witness replays");
    Ok(Some(Counterexample { word: left.model.word_of(&runs[0]), values }))
}

/// The cheap proofs that no ratio on the left exceeds the right's: their ranges do not overlap, or all runs agree.
fn ratios_are_apart(left: &Study, right: &Study, budget: &Budget) -> Result<bool, Reason> {
    let (Some(low), Some(high)) = (left.bounds(budget)?, right.bounds(budget)?) else { return Ok(true) };
    Ok(low.sup.value <= high.inf.value || union_of(left, right, budget)?.two_values(0, budget)?.is_none())
}
