//! The values and delays of given runs, straight from the definitions. Every witness passes through here.

use super::{EdgeId, Model, Run, Word};
use crate::budget::{Budget, Limit};
use crate::weight::{Measure, Phrase, Rational, Weight, power};

/// What some edges add up to. Under `dsum`, `discount` is what the weight of the next edge gets multiplied by.
#[derive(Clone)]
struct RunTotals {
    number: Rational,
    cost: Rational,
    letters: Rational,
    discount: Rational,
    output: Phrase,
}

impl RunTotals {
    fn neutral() -> Self {
        let zero = || Rational::ZERO;
        Self { number: zero(), cost: zero(), letters: zero(), discount: Rational::ONE, output: Phrase::default() }
    }

    fn append(&mut self, next: &Self) {
        self.number += &(&self.discount * &next.number);
        self.cost += &next.cost;
        self.letters += &next.letters;
        self.discount = &self.discount * &next.discount;
        self.output.append(&next.output);
    }

    fn work(&self) -> u64 {
        1 + self.number.extra_work() + self.discount.extra_work()
    }

    fn repeated(self, times: &Rational, budget: &Budget) -> Result<Self, Limit> {
        power(self, times, |left, right| {
            budget.spend_on(&right.discount)?;
            budget.spend(left.work() + right.work() + (left.output.len() + right.output.len()) as u64)?;
            budget.ensure_room_for(left.output.len() + right.output.len(), 8)?;
            let mut product = left.clone();
            product.append(right);
            Ok(product)
        })
    }
}

impl Model {
    /// The letters that a run reads.
    pub fn word_of(&self, run: &Run) -> Word {
        run.flat_map(|&id| self.edge(id).letter())
    }

    /// The value that a run would have if it ended after these edges: its true value once the last is a final entry.
    /// `None` under `avg` and `ratio` before the first letter.
    pub fn value_after(&self, edges: &[EdgeId], budget: &Budget) -> Result<Option<Weight>, Limit> {
        Ok(self.value_of(self.totals(edges, budget)?))
    }

    /// The delay V(left)⁻¹·V(right) between two runs that have read the same letters.
    pub fn delay_between(&self, left: &[EdgeId], right: &[EdgeId], budget: &Budget) -> Result<Weight, Limit> {
        let accepted = left.last().is_some_and(|&id| self.edge(id).target().is_none());
        let (left, right) = (self.totals(left, budget)?, self.totals(right, budget)?);
        let number = right.number - left.number;
        let mut output = left.output.inverse();
        output.append(&right.output);
        Ok(match &self.measure {
            Measure::Sum | Measure::Avg => Weight::Number(number),
            // A discounted delay is given in the units of the last weight that was added. A final weight is discounted
            // once more than the last letter's weight.
            Measure::Dsum(_) if accepted => Weight::Number(number / left.discount),
            Measure::Dsum(discount) => Weight::Number(number * discount / left.discount),
            Measure::Mod(modulus) => Weight::Number(number.modulo(modulus)),
            Measure::Ratio => Weight::Ratio(number, right.cost - left.cost),
            Measure::Word => Weight::Word(output),
            Measure::WordSum => Weight::WordSum(output, number),
        })
    }

    /// The value of `run`, or `None` unless it is an accepting run that has one.
    pub fn replay(&self, run: &Run, budget: &Budget) -> Result<Option<Weight>, Limit> {
        let mut totals = RunTotals::neutral();
        let (mut outline, mut rounds_join) = (Vec::new(), true);
        for segment in run.segments() {
            let (first, last) = (segment.items[0], segment.items[segment.items.len() - 1]);
            rounds_join &= segment.times == Rational::ONE || self.is_path(&[last, first]);
            outline.extend_from_slice(&segment.items);
            totals.append(&self.totals(&segment.items, budget)?.repeated(&segment.times, budget)?);
        }
        let accepts = outline.first().is_some_and(|&id| self.edge(id).source().is_none())
            && outline.last().is_some_and(|&id| self.edge(id).target().is_none());
        Ok(self.value_of(totals).filter(|_| accepts && rounds_join && self.is_path(&outline)))
    }

    /// Whether each edge starts in the state where the one before it ends.
    pub(crate) fn is_path(&self, edges: &[EdgeId]) -> bool {
        edges.windows(2).all(|pair| {
            let between = self.edge(pair[0]).target();
            between.is_some() && between == self.edge(pair[1]).source()
        })
    }

    fn totals(&self, edges: &[EdgeId], budget: &Budget) -> Result<RunTotals, Limit> {
        let mut totals = RunTotals::neutral();
        for &id in edges {
            budget.spend(totals.work())?;
            let reads = self.edge(id).letter().is_some();
            totals.append(&RunTotals {
                number: self.weights.numbers.get(id as usize).cloned().unwrap_or_default(),
                cost: self.weights.costs.get(id as usize).cloned().unwrap_or_default(),
                letters: i64::from(reads).into(),
                discount: match &self.measure {
                    Measure::Dsum(discount) if reads => discount.clone(),
                    _ => Rational::ONE,
                },
                output: self.weights.outputs.get(id as usize).cloned().unwrap_or_default(),
            });
        }
        Ok(totals)
    }

    fn value_of(&self, totals: RunTotals) -> Option<Weight> {
        Some(match &self.measure {
            Measure::Avg | Measure::Ratio if totals.letters.is_zero() => return None,
            Measure::Sum | Measure::Dsum(_) => Weight::Number(totals.number),
            Measure::Avg => Weight::Number(totals.number / totals.letters),
            Measure::Ratio => Weight::Number(totals.number / totals.cost),
            Measure::Mod(modulus) => Weight::Number(totals.number.modulo(modulus)),
            Measure::Word => Weight::Word(totals.output),
            Measure::WordSum => Weight::WordSum(totals.output, totals.number),
        })
    }
}
