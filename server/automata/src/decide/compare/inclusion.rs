//! Inclusion: the right side accepts every word of the left, with no smaller value.
//!
//! Claim: given the domains, inclusion holds if no left run exceeds a right run on the same word. If one does and both
//! sides are *plain*, it fails. A side is plain if it is functional, or is the left under `max` or the right under `min`.
//!
//! Why: a word's value is that of one of its runs. On a plain side, no run makes inclusion look worse than it is.
//!
//! Method: compare the runs (`runs.rs`), and evaluate the word that this finds if it is short. If other runs decide
//! that word, hold a contest (`roles.rs`). Between its quick and its thorough attempts, a side that is not plain gives
//! way to its deterministic form, if it has one. With a tolerance, `rounding.rs` comes first. Under `ratio` the contest
//! does, since comparing the runs can take exponential time.
//!
//! Needs: automata that have values, under one measure with an order.
//!
//! Paper: Theorem 4.3. For automata that are not functional it is undecidable, or open under `dsum`.

use super::copies::are_copies;
use super::counterexample::{Found, Sides, excess_if_short, excess_on, missing_word, or, short_excess};
use super::operands::aligned;
use super::roles::contest;
use super::rounding::excess_by_rounding;
use super::runs::excess_of_runs;
use super::tolerance::Tolerance;
use crate::budget::Budget;
use crate::decide::Automaton;
use crate::decide::constructions::determinize;
use crate::decide::contest::Attempts;
use crate::decide::properties::functional;
use crate::decide::short_words::unsettled;
use crate::decide::thresholds::NO_ORDER;
use crate::evidence::Difference;
use crate::model::Word;
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::{Combine, Measure};

/// A word of `left` that `right` rejects, or gives a smaller value.
pub(crate) fn not_included(
    left: &Automaton,
    right: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Unsettled> {
    aligned(left, right, budget, |sides| {
        if !left.model().measure().is_ordered() {
            return Err(NO_ORDER.into());
        }
        if are_copies(sides, budget)? {
            return Ok(None);
        }
        or(missing_word(sides, budget), || excess(sides, &Tolerance::default(), budget))
    })
}

/// A word that both accept, whose value on the left is greater by more than the tolerance.
pub(super) fn excess(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    let is_ratio = *sides[0].model().measure() == Measure::Ratio;
    let confirm = |word: &Word| {
        excess_on(sides, word, tolerance, budget).map_err(|reason| match reason {
            Reason::Budget(limit) => limit,
            _ => unreachable!("both sides have values"),
        })
    };
    let attempts =
        |is_plain| Ok::<_, Reason>(Attempts::new(contest(sides, is_plain, tolerance, budget)?, &confirm, budget));
    let mut checked = None;
    if is_ratio
        && let is_plain = plain_sides(sides, functional_sides(sides, budget)?)
        && is_plain != [true, true]
    {
        let (mut attempts, size) =
            (attempts(is_plain)?, sides[0].model().edges().len() + sides[1].model().edges().len());
        for attempt in [Attempts::quick, Attempts::thorough] {
            if let Some(settled) = attempt(&mut attempts, 8 * size)? {
                return Ok(settled);
            }
        }
        checked = attempts.checked();
    }
    let before = budget.spent();
    let Some(runs) = excess_of_runs(sides, tolerance, budget)? else { return Ok(None) };
    let product_work = budget.spent() - before;
    if let found @ Some(_) = excess_if_short(sides, &runs.word, tolerance, budget)? {
        return Ok(found);
    }
    let is_functional = functional_sides(sides, budget)?;
    let is_plain = plain_sides(sides, is_functional);
    if is_functional == [true, true] {
        return Ok(Some(runs));
    }
    if is_plain == [true, true] {
        return Ok(Some(confirm(&runs.word)?.expect("the witness replays")));
    }
    if tolerance.each.is_positive()
        && let Some(settled) = excess_by_rounding(sides, is_functional, tolerance, product_work, budget)?
    {
        return Ok(settled);
    }
    if is_ratio {
        let last = |failure| short_excess(sides, failure, budget).map(Some);
        let found = with_forms(sides, is_plain, tolerance, budget, last);
        return found.map_err(|unsettled| Unsettled { checked: checked.max(unsettled.checked), ..unsettled });
    }
    let (mut attempts, pairs) = (attempts(is_plain)?, product_work as usize);
    match attempts.quick(pairs)? {
        Some(settled) => Ok(settled),
        None => with_forms(sides, is_plain, tolerance, budget, |failure| {
            attempts.thorough(pairs)?.ok_or(attempts.unsettled(failure))
        }),
    }
}

/// Starts again with the deterministic forms of the sides that are not plain. If there are none, `otherwise` is told why.
fn with_forms(
    sides: Sides,
    is_plain: [bool; 2],
    tolerance: &Tolerance,
    budget: &Budget,
    otherwise: impl FnOnce(Reason) -> Found,
) -> Found {
    let mut failure = unsettled(sides[0].model().measure());
    let forms = [0, 1].map(|side| match (!is_plain[side]).then(|| determinize(sides[side], budget))? {
        Verdict::Yes(form) => Some(Automaton::new(form.model.clone())),
        Verdict::Unknown(reason @ Reason::Budget(_)) => {
            failure = reason;
            None
        }
        _ => None,
    });
    if forms.iter().all(Option::is_none) {
        return otherwise(failure);
    }
    excess([0, 1].map(|side| forms[side].as_ref().unwrap_or(sides[side])), tolerance, budget)
}

fn functional_sides(sides: Sides, budget: &Budget) -> Result<[bool; 2], Reason> {
    Ok([functional(sides[0], budget).settled()?, functional(sides[1], budget).settled()?].map(|it| it == Some(true)))
}

fn plain_sides(sides: Sides, is_functional: [bool; 2]) -> [bool; 2] {
    [(0, Combine::Max), (1, Combine::Min)]
        .map(|(side, plain)| is_functional[side] || sides[side].model().combine() == plain)
}
