//! The supremum or the infimum of A(w) / B(w), for two `sum` automata.
//!
//! Claim: no word lies beyond the bound of the pairs of runs. For a supremum above 0 the words reach that bound if A is
//! functional or has `combine max`, and B is functional or has `combine min`.
//!
//! Why: a word's two values are those of a pair of its runs. Under these conditions no pair with a positive number has a
//! greater quotient than its word. In the long run, A ≤ c·B + d holds on all pairs with some d exactly when no cycle of
//! the product has a positive total of A − c·B, and the least d is the total of a longest path.
//!
//! Method: `paths/quotients.rs` on the product, with A's weights as numbers and B's as costs. What the witness shows of
//! the words is then worked out from the witness alone, as in `extremes.rs`, so the conditions are never tested.
//!
//! Needs: automata that have values and number their letters alike, and no negative weight in B. It is not in the paper.

use super::compare::counterexample::Sides;
use super::extremes::{extreme_rate, replayed, round_of, value_of_word};
use crate::budget::{Budget, Limit};
use crate::construct::Product;
use crate::evidence::Example;
use crate::extremum::{Bracket, Extreme, Extremum, Horizon, Lasso};
use crate::graph::{Digraph, END, Graph, Id, Interner, Node, START, Step, StepId, Table};
use crate::method::Method;
use crate::model::{EdgeId, Run, Word};
use crate::normal::Normal;
use crate::paths::{Approach, Paths, Valuation, lasso, total};
use crate::verdict::Reason;
use crate::weight::{Combine, Extended, Rational};

/// A trim graph of pairs of runs.
struct RunPairs<'a> {
    sides: Sides<'a>,
    normals: [&'a Normal; 2],
    graph: Graph,
    /// The step of each side that a step stands for.
    steps: Table<StepId, [StepId; 2]>,
    direction: Combine,
}

/// `None` if the two have no word in common, or under [`Horizon::Finite`] none on which B is above 0.
pub(crate) fn by_pairs_of_runs(
    sides: Sides,
    direction: Combine,
    horizon: Horizon,
    budget: &Budget,
) -> Result<Option<Extremum>, Reason> {
    let normals = [sides[0].forms.normal(budget)?, sides[1].forms.normal(budget)?];
    let product = Product::of(normals.map(Normal::graph), budget)?;
    let steps = product.graph.steps().ids().map(|step| product.sides(step)).collect();
    let pairs = RunPairs { sides, normals, graph: product.graph, steps, direction };
    match horizon {
        Horizon::Finite => pairs.with_positive_divisor(budget)?.on_words(budget),
        Horizon::LongRun => pairs.in_the_long_run(budget),
    }
}

impl RunPairs<'_> {
    fn weights(&self) -> [Table<StepId, Rational>; 2] {
        [0, 1].map(|side| self.steps.iter().map(|steps| self.normals[side].number(steps[side])).collect())
    }

    fn paths(&self) -> Paths<'_> {
        let [numbers, costs] = self.weights();
        Paths::new(&self.graph, numbers, Valuation::Quotient(costs), self.direction)
    }

    /// Only the pairs in which B's run is above 0, on the words where B is. A node remembers whether that run has had a
    /// weight yet. Under `combine min` it also remembers the nodes of all runs that have had none.
    fn with_positive_divisor(self, budget: &Budget) -> Result<Self, Limit> {
        let (divisor, mut found) = (self.normals[1], Interner::<Node, (Node, bool), Node>::new());
        let needs_subsets = divisor.model.combine() == Combine::Min && !divisor.graph().is_deterministic();
        found.intern((START, false), if needs_subsets { &[START] } else { &[] });
        found.intern((END, true), &[]);
        let (mut steps, mut origins, mut source) = (Table::default(), Table::default(), START);
        while source < found.next_id() {
            let ((node, has_weight), weightless) = (*found.head(source), found.list(source).to_vec());
            for id in self.graph.leaving(node) {
                let Step { letter, target, .. } = self.graph.step(id);
                let onward = weightless.iter().flat_map(|&node| divisor.graph().reading(node, letter));
                let free = onward.filter(|&step| divisor.number(step).is_zero());
                let mut next = Vec::from_iter(free.map(|step| divisor.graph().target(step)));
                budget.spend((1 + weightless.len() + next.len()) as u64)?;
                next.sort_unstable();
                next.dedup();
                let has_weight = has_weight || divisor.number(self.steps[id][1]).is_positive();
                steps.push(Step { source, letter, target: found.intern((target, has_weight), &next) });
                origins.push(self.steps[id]);
            }
            source = source.next();
        }
        Graph::ensure_room_to_copy(found.len(), 2 * steps.len(), budget)?;
        let (graph, kept) = Graph::new(found.len(), steps).trimmed();
        Ok(Self { graph, steps: origins.select(&kept), ..self })
    }

    fn on_words(&self, budget: &Budget) -> Result<Option<Extremum>, Reason> {
        let Some(supremum) = self.paths().supremum(budget)? else { return Ok(None) };
        let mut found =
            self.unwitnessed(Extended::or_best(supremum.value.clone(), self.direction), supremum.is_attained());
        let path = match supremum.approach {
            Approach::Path(path) => path,
            round => {
                let steps = lasso(&self.graph, round, budget)?;
                self.show_lasso(&steps, &mut found, budget)?;
                steps.concat()
            }
        };
        if found.value.exact().is_none() {
            self.show_word(&path, &mut found, budget)?;
        }
        Ok(Some(found))
    }

    fn in_the_long_run(&self, budget: &Budget) -> Result<Option<Extremum>, Reason> {
        let Some(best) = self.paths().best_cycle(budget)? else {
            // B is bounded and A is bounded in this direction, so every factor will do.
            return Ok((!self.steps.is_empty()).then(|| self.unwitnessed(Extended::worst(self.direction), false)));
        };
        let mut found = self.unwitnessed(Extended::or_best(best.value.clone(), self.direction), best.value.is_some());
        if let Some((factor, path)) = best.value.zip(best.path) {
            let [dividend, divisor] = self.weights().map(|weights| total(&weights, &path));
            found.offset = Some(dividend - factor * divisor);
        }
        self.show_lasso(&lasso(&self.graph, Approach::Cycle(best.cycle), budget)?, &mut found, budget)?;
        Ok(Some(found))
    }

    fn unwitnessed(&self, bound: Extended, attained: bool) -> Extremum {
        let value = Bracket { direction: self.direction, reached: Extended::worst(self.direction), bound, attained };
        Extremum::new(value, None, self.sides[0].model(), Method::Product)
    }

    fn run(&self, side: usize, path: &[StepId]) -> Vec<EdgeId> {
        self.normals[side].edges_along(&Vec::from_iter(path.iter().map(|&step| self.steps[step][side])))
    }

    /// Makes the word of `path` the witness, if it goes further than the present one.
    fn show_word(&self, path: &[StepId], found: &mut Extremum, budget: &Budget) -> Result<(), Reason> {
        let (word, runs) = (Word::from(self.graph.letters(path)), [0, 1].map(|side| Run::from(self.run(side, path))));
        let own =
            [replayed(self.sides[0].model(), &runs[0], budget)?, replayed(self.sides[1].model(), &runs[1], budget)?];
        assert!(
            !found.value.attained || found.value.bound == (&own[0] / &own[1]).into(),
            "the witness does not replay"
        );
        let term = |side: usize| match self.normals[side].graph().is_deterministic() {
            true => Ok(own[side].clone()),
            false => value_of_word(self.sides[side], &word, budget),
        };
        let terms = [term(0)?, term(1)?];
        let value = &terms[0] / &terms[1];
        if found.value.is_improved_by(&value.clone().into()) {
            let run = Some(runs[0].clone()).filter(|_| own[0] == terms[0]);
            (found.value.reached, found.terms) = (value.clone().into(), Some(terms));
            found.witness = Some(Extreme::Word(Example { word, value, exact: true, run }));
        }
        Ok(())
    }

    /// Makes a lasso the witness, with the quotient that its words are sure to come to, if there is one.
    fn show_lasso(&self, steps: &[Vec<StepId>; 3], found: &mut Extremum, budget: &Budget) -> Result<(), Reason> {
        let runs = [0, 1].map(|side| steps.each_ref().map(|part| self.run(side, part)));
        let own =
            [round_of(self.sides[0].model(), &runs[0], budget)?, round_of(self.sides[1].model(), &runs[1], budget)?];
        assert_eq!(self.limit(&own), found.value.bound, "the witness does not replay");
        let lasso = Lasso::of(steps.each_ref().map(|part| self.graph.letters(part)), runs.into());
        // The greatest or least that a round can add to a side's value. Where `combine` leans the other way, no word is
        // beyond any one of its runs.
        let extreme = |side: usize, towards: Combine| {
            let normal = self.normals[side];
            match normal.model.combine() != towards || normal.graph().is_deterministic() {
                true => Ok(own[side].clone()),
                false => extreme_rate(normal, &lasso, towards, budget).map(|rate| rate * lasso.cycle.length()),
            }
        };
        let dividend = extreme(0, self.direction.opposite())?;
        let gains = self.direction.orient(dividend.clone()).is_positive();
        let terms = [dividend, extreme(1, if gains { Combine::Max } else { Combine::Min })?];
        if found.value.is_improved_by(&self.limit(&terms)) {
            found.value.reached = self.limit(&terms);
            (found.terms, found.witness) = (Some(terms), Some(Extreme::Lasso(lasso)));
        }
        Ok(())
    }

    /// What a loop shows that adds so much to A and to B.
    fn limit(&self, [dividend, divisor]: &[Rational; 2]) -> Extended {
        match divisor.is_zero() {
            false => (dividend / divisor).into(),
            true if self.direction.orient(dividend.clone()).is_positive() => Extended::or_best(None, self.direction),
            true => Extended::worst(self.direction),
        }
    }
}
