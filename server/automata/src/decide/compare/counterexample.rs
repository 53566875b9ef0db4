//! A word on which a comparison fails, and its values on both sides.

use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::decide::Subject;
use crate::decide::evaluation::{LONGEST_EVALUATED, evaluate};
use crate::decide::long_words::value_of;
use crate::graph::Letter;
use crate::method::Settled;
use crate::model::Word;
use crate::verdict::{Reason, Unsettled};
use crate::weight::Weight;

/// Two automata with one measure, which number their letters and outputs alike.
pub(crate) type Sides<'a> = [&'a Subject; 2];

/// A word, with its values on each side.
pub(crate) struct Counterexample {
    pub(crate) word: Word,
    pub(crate) values: [Vec<Weight>; 2],
}

/// A counter-example or the knowledge that there is none, or else why the comparison was not settled.
pub(crate) type Compared = Result<Settled<Option<Counterexample>>, Unsettled>;

/// A word with its values on both sides.
pub(crate) fn evaluated([left, right]: Sides, word: &[Letter], budget: &Budget) -> Result<Counterexample, Reason> {
    let values = |side: &Subject| Ok::<_, Reason>(evaluate(side.forms.valued(budget)?, word, budget)?.values);
    Ok(Counterexample { word: word.to_vec().into(), values: [values(left)?, values(right)?] })
}

/// `word` as a counter-example, if its value on the left exceeds its value on the right by more than the tolerance.
pub(crate) fn excess_on(
    sides: Sides,
    word: &Word,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Counterexample>, Reason> {
    let found = match word.unfold(LONGEST_EVALUATED) {
        Some(letters) => evaluated(sides, &letters, budget)?,
        None => {
            let value = |side: &Subject| Ok::<_, Reason>(value_of(side.forms.normal(budget)?, word, budget)?);
            let values = [value(sides[0])?, value(sides[1])?].map(|value| Vec::from_iter(value.map(Weight::Number)));
            Counterexample { word: word.clone(), values }
        }
    };
    let [left, right] = found.values.each_ref().map(|values| values.first().and_then(Weight::number));
    Ok(left.zip(right).is_some_and(|(left, right)| left - right > tolerance.of_folded(word)).then_some(found))
}

/// Like [`excess_on`], but a word that is too long to spell out gives `None`.
pub(crate) fn excess_if_short(
    sides: Sides,
    word: &Word,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Counterexample>, Reason> {
    if word.length() > (LONGEST_EVALUATED as i64).into() { Ok(None) } else { excess_on(sides, word, tolerance, budget) }
}
