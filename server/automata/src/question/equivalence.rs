//! Whether both sides accept the same words with the same values, exactly or within a tolerance.
//!
//! With a tolerance D, words and outputs must agree, and on n letters the numbers may differ by D·(n + 1). That is
//! equivalence with D taken off the difference of each step.
//!
//! Theorem 4.4 decides equivalence for functional automata: see `decide/compare/equivalence.rs`. For other automata
//! it is inclusion both ways, or a comparison of sets of values under a measure without an order.

use super::domains::only_on_the_left;
use super::inclusion::excess;
use crate::attempt::bisimulation::are_copies;
use crate::attempt::changes::{Collection, Precision, ROUNDS};
use crate::attempt::same_graph::agree_run_by_run;
use crate::attempt::short_words::{ShortWords, short_difference};
use crate::budget::{Budget, Limit};
use crate::change::ChangeQuery;
use crate::construct::{with_marked_epsilon, without_outputs};
use crate::decide::Subject;
use crate::decide::compare::alignment::symmetric;
use crate::decide::compare::counterexample::{Compared, Counterexample, Sides, evaluated};
use crate::decide::compare::equivalence::by_union;
use crate::decide::compare::residue_sets::different_residues;
use crate::decide::compare::tolerance::Tolerance;
use crate::evidence::Difference;
use crate::graph::Letter;
use crate::method::{Conclusion, Listed, Method, Selection, Settled};
use crate::verdict::{Reason, Unsettled};
use crate::weight::{Measure, Rational};

pub(super) const UNDECIDABLE: Reason = Reason::Undecidable(
    "equality of transducers with several outputs is undecidable in general, and the attempts settled nothing here",
);

/// A transducer's outputs are not worked out on a witness with more letters than this.
const LONGEST_TRANSDUCED: usize = 1 << 20;

/// From this many edges on, comparing the accepted words may take long, and the first rounds of a search go before it.
const LARGE: usize = 2000;
const EARLY_ROUNDS: usize = 4;

type Concluded = Result<Conclusion<Counterexample>, Unsettled>;

struct Question<'a> {
    sides: Sides<'a>,
    tolerance: &'a Tolerance,
    /// Whether to try the methods that compare a graph with a rounded or determinized copy of it.
    expects_rounding: bool,
    budget: &'a Budget,
}

impl Question<'_> {
    /// The methods from `Union` on take for granted that both sides accept the same words.
    const METHODS: [Listed<Self, Counterexample, Unsettled>; 10] = [
        (Method::SameGraph, Self::run_by_run),
        (Method::EpsilonAsLetter, Self::with_epsilon_as_letter),
        (Method::Bisimulation, |it| Ok(Conclusion::proved_if(are_copies(it.sides, it.budget)?))),
        (Method::LaggingRuns, |it| it.by_lagging_runs(&ROUNDS[..it.early_rounds()])),
        (Method::Domains, Self::by_domains),
        (Method::Union, Self::by_union),
        // This stands for all methods of inclusion, of which the product is the first.
        (Method::Product, Self::by_inclusion_both_ways),
        (Method::ResidueSets, Self::by_residue_sets),
        (Method::LaggingRuns, |it| it.by_lagging_runs(&ROUNDS[it.early_rounds()..])),
        (Method::ShortWords, Self::by_short_words),
    ];

    /// What is left to do for two `sum` automata that are known to accept the same words.
    const NUMBERS: Selection<'static> = Selection::only(&[Method::Union, Method::Product]);
}

/// A word that only one side accepts, or whose values differ by more than the tolerance, if there is one.
pub(crate) fn difference(
    [left, right]: [&Subject; 2],
    tolerance: Option<&Rational>,
    selection: Selection,
    budget: &Budget,
) -> Result<Settled<Option<Difference>>, Unsettled> {
    symmetric(left, right, budget, |sides| {
        let expects_rounding = tolerance.is_some() && left.model().combine() == right.model().combine();
        let tolerance = &Tolerance::checked(tolerance, left.model().measure())?;
        Question { sides, tolerance, expects_rounding, budget }.settle(selection)
    })
}

impl Question<'_> {
    fn settle(mut self, selection: Selection) -> Compared {
        selection.first_to_settle(&Self::METHODS, &mut self)?.ok_or(UNDECIDABLE.into())
    }

    fn measure(&self) -> &Measure {
        self.sides[0].model().measure()
    }

    fn run_by_run(&mut self) -> Concluded {
        Ok(Conclusion::proved_if(self.expects_rounding && agree_run_by_run(self.sides, self.tolerance, self.budget)?))
    }

    /// A word's value is the best over all ways to put ε into it. So two automata with one `combine` agree if they do
    /// when ε is a letter that earns no tolerance. That is the sense in which OpenFst determinizes.
    fn with_epsilon_as_letter(&mut self) -> Concluded {
        let Self { sides: [left, right], tolerance, budget, .. } = *self;
        let (left, right) = (left.forms.valued(budget)?, right.forms.valued(budget)?);
        if !(self.expects_rounding && left.has_epsilon() && right.has_epsilon()) {
            return Ok(Conclusion::Inconclusive);
        }
        let marker = left.model.letters().len().max(right.model.letters().len()) as Letter;
        let marked =
            [with_marked_epsilon(left, marker, budget)?, with_marked_epsilon(right, marker, budget)?].map(Subject::new);
        let tolerance = &Tolerance { each: tolerance.each.clone(), free: Some(marker) };
        match (Question { sides: marked.each_ref(), tolerance, expects_rounding: false, budget }).settle(Selection::ALL)
        {
            Err(Unsettled { reason: reason @ Reason::Budget(_), .. }) => Err(reason.into()),
            compared => Ok(Conclusion::proved_if(compared.is_ok_and(|it| it.answer.is_none()))),
        }
    }

    fn early_rounds(&self) -> usize {
        if self.sides.iter().any(|side| side.model().edges().len() >= LARGE) { EARLY_ROUNDS } else { 0 }
    }

    fn by_lagging_runs(&self, rounds: &[Precision]) -> Concluded {
        if !self.measure().has_outputs() || rounds.is_empty() {
            return Ok(Conclusion::Inconclusive);
        }
        let mut found = Collection::new(self.sides, ChangeQuery::default(), self.tolerance, self.budget);
        let is_complete = found.search(self.sides, true, rounds)?;
        Ok(match found.finish().0.pop() {
            Some(change) => Conclusion::Witness(Counterexample { values: change.changed_first(), word: change.word }),
            None => Conclusion::proved_if(is_complete),
        })
    }

    fn by_domains(&mut self) -> Concluded {
        let [left, right] = self.sides;
        Ok(Conclusion::if_found(match only_on_the_left([left, right], self.budget)? {
            None => only_on_the_left([right, left], self.budget)?.map(swapped),
            found => found,
        }))
    }

    fn by_union(&mut self) -> Concluded {
        // The union tells only whether numbers are equal, and not whether they are close.
        if self.measure().is_ordered() && self.tolerance.each.is_positive() {
            return Ok(Conclusion::Inconclusive);
        }
        match by_union(self.sides, self.tolerance, self.budget)? {
            Conclusion::Proved if *self.measure() == Measure::WordSum => self.by_numbers(),
            other => Ok(other),
        }
    }

    /// Compares the numbers of weighted transducers that give each word one output, the same on both sides.
    fn by_numbers(&self) -> Concluded {
        let numbers = self.sides.map(|side| Subject::new(without_outputs(side.model())));
        let mut settled = Question { sides: numbers.each_ref(), ..*self }.settle(Self::NUMBERS)?;
        if let Some(word) = settled.answer.as_ref().and_then(|found| found.word.unfold(LONGEST_TRANSDUCED)) {
            settled.answer = Some(evaluated(self.sides, &word, self.budget)?);
        }
        Ok(Conclusion::HandedOn(settled))
    }

    /// A direction that is left unknown does not keep the other direction from finding a counter-example.
    fn by_inclusion_both_ways(&mut self) -> Concluded {
        let Self { sides: [left, right], tolerance, budget, .. } = *self;
        if !self.measure().is_ordered() {
            return Ok(Conclusion::Inconclusive);
        }
        let first = match excess([left, right], tolerance, Selection::ALL, budget) {
            Ok(found @ Settled { answer: Some(_), .. }) => return Ok(Conclusion::HandedOn(found)),
            Err(Unsettled { reason: Reason::Budget(limit), .. }) if limit != Limit::Digits => return Err(limit.into()),
            other => other,
        };
        match (first, excess([right, left], tolerance, Selection::ALL, budget)) {
            (_, Ok(found @ Settled { answer: Some(_), .. })) => {
                Ok(Conclusion::HandedOn(found.map(|it| it.map(swapped))))
            }
            (Ok(first), Ok(second)) => Ok(Conclusion::HandedOn(Settled::by(first.method.harder(second.method), None))),
            (Err(first), Err(second)) => Err(Unsettled { checked: first.checked.min(second.checked), ..second }),
            (Err(unsettled), Ok(_)) | (Ok(_), Err(unsettled)) => Err(unsettled),
        }
    }

    fn by_residue_sets(&mut self) -> Concluded {
        let Measure::Mod(modulus) = self.measure() else { return Ok(Conclusion::Inconclusive) };
        Ok(Conclusion::decided(different_residues(self.sides, modulus, self.budget)?))
    }

    /// The last method. It is reached only by transducers that are not functional.
    fn by_short_words(&mut self) -> Concluded {
        match short_difference(self.sides, self.tolerance, self.budget)? {
            ShortWords::Found(found) => Ok(Conclusion::Witness(found)),
            ShortWords::Checked(checked) => Err(Unsettled { reason: UNDECIDABLE, checked }),
        }
    }
}

/// A counter-example to a comparison with the sides exchanged, as one to the comparison itself.
fn swapped(mut found: Counterexample) -> Counterexample {
    found.values.reverse();
    found
}
