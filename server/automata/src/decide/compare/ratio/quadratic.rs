//! Whether some point of base + ℕ·p₁ + … + ℕ·pₖ has a positive excess.
//!
//! With xᵢ rounds of each period, the excess is f(x) = ½·xᵀHx + c·x + d. H holds the cross terms of the periods with
//! each other, c those with the base, and d is the base's own excess.
//!
//! Claim: the search below ends, and finds an x with f(x) > 0 if there is one.
//!
//! Why:
//!
//! 1. If a mix of periods has a positive excess of its own, enough rounds of it outgrow any base.
//! 2. Otherwise there is a whole r ≥ 0, not 0, with Hr ≤ 0 (`descent.rs`). One more round of r changes f at x by
//!    g + x·Hr, where g = ½·rᵀHr + c·r.
//! 3. Take a least witness x. Either xᵢ < rᵢ for some i. Or x − r ≥ 0 is no witness, so the last round of r gained
//!    something: g + (x − r)·Hr > 0. Then g > 0, and xⱼ < rⱼ + g / −(Hr)ⱼ for every j with (Hr)ⱼ < 0.
//! 4. If g > 0 and no j with rⱼ > 0 has (Hr)ⱼ < 0, every round of r from the base gains g, which gives a witness.
//! 5. So a least witness has one of finitely many values in one of a few coordinates. Each such value is a branch with
//!    one period less.
//!
//! A branch is dropped early if not even fractions of its periods give a positive excess.

use rustc_hash::FxHashSet;

use super::descent::{descent, dot};
use super::totals::{Totals, mixing_pair};
use crate::budget::{Budget, Limit};
use crate::graph::Table;
use crate::paths::{Counters, PeriodId, Rounds};
use crate::weight::Rational;

/// A witness with up to this many rounds of each period is short enough to read. For a longer one, we look for another.
const READABLE: i64 = 128;

/// Some periods, with what can be said of them whatever the base is.
pub(super) struct Cone<'a> {
    periods: &'a Table<PeriodId, Totals>,
    members: Vec<PeriodId>,
    /// A sum of members that has a positive excess itself, and so outgrows any base.
    growth: Option<Rounds>,
}

/// A part of the search: the `point` that is the base with `counts` added, and any further rounds of the periods in
/// `open`.
#[derive(Clone)]
struct Branch {
    point: Totals,
    counts: Rounds,
    open: Vec<PeriodId>,
}

/// The branches that take `period` fewer than `limit` more times, and then no more.
struct Split {
    branch: Branch,
    period: PeriodId,
    limit: Rational,
}

impl<'a> Cone<'a> {
    pub(super) fn new(
        periods: &'a Table<PeriodId, Totals>,
        members: &[PeriodId],
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let mut cone = Self { periods, members: members.to_vec(), growth: None };
        cone.growth = cone.find_growth(budget)?;
        if cone.growth.is_none() {
            cone.drop_sums(budget)?;
        }
        Ok(cone)
    }

    /// Counts that give `base` a positive excess.
    pub(super) fn exceed(&self, base: &Totals, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let root = Branch { point: base.clone(), counts: Rounds::new(), open: self.members.clone() };
        let found = match &self.growth {
            Some(growth) => self.pump(&root, growth, budget)?,
            None => self.search(root, budget)?,
        };
        match found {
            Some(counts) if counts.iter().any(|(_, count)| *count > READABLE.into()) => {
                Ok(self.shorter(base, &counts, budget)?.or(Some(counts)))
            }
            found => Ok(found),
        }
    }

    fn period(&self, id: PeriodId) -> &'a Totals {
        &self.periods[id]
    }

    fn find_growth(&self, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let totals: Vec<&Totals> = self.members.iter().map(|&member| self.period(member)).collect();
        let Some([first, second]) = mixing_pair(&totals, budget)? else { return Ok(None) };
        // The proportions that give a positive excess form an open interval, so ever finer fractions come to lie in it.
        let mut count = Rational::ONE;
        loop {
            if let Some(rounds) = totals[first].times(&count).rounds_to_exceed(totals[second], budget)? {
                return Ok(Some(vec![(self.members[first], count), (self.members[second], rounds)]));
            }
            count = count * Rational::from(2);
        }
    }

    /// Drops each period that is the sum of two others, since it adds no point to the set. Costs are positive, so both
    /// parts are smaller than their sum, and the smallest periods stay.
    fn drop_sums(&mut self, budget: &Budget) -> Result<(), Limit> {
        let all: FxHashSet<&Totals> = self.members.iter().map(|&member| self.period(member)).collect();
        let mut kept = Vec::new();
        for &member in &self.members {
            let whole = self.period(member);
            budget.spend(whole.work() * self.members.len() as u64)?;
            if !self.members.iter().any(|&part| all.contains(&whole.minus(self.period(part)))) {
                kept.push(member);
            }
        }
        self.members = kept;
        Ok(())
    }

    /// Adds `round` to a branch as often as it takes, if that gives a positive excess.
    fn pump(&self, branch: &Branch, round: &[(PeriodId, Rational)], budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let step =
            round.iter().fold(Totals::default(), |sum, (period, count)| sum.plus(&self.period(*period).times(count)));
        Ok(branch.point.rounds_to_exceed(&step, budget)?.map(|rounds| {
            let pumped = round.iter().map(|(period, count)| (*period, count * &rounds));
            branch.counts.iter().cloned().chain(pumped).collect()
        }))
    }

    /// The complete search, where no mix of periods alone has a positive excess. Every split closes one period.
    fn search(&self, mut branch: Branch, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let (mut splits, mut seen) = (Vec::new(), FxHashSet::default());
        loop {
            if branch.point.excess().is_positive() {
                return Ok(Some(branch.counts));
            }
            budget.ensure_room_to_insert::<(Totals, Vec<PeriodId>)>(seen.len(), seen.capacity())?;
            if self.is_promising(&branch.point, &branch.open, budget)?
                && seen.insert((branch.point.clone(), branch.open.clone()))
                && let Some(counts) = self.expand(branch, &mut splits, budget)?
            {
                return Ok(Some(counts));
            }
            let Some(split) = splits.pop() else { return Ok(None) };
            branch = split.branch.clone();
            branch.open.retain(|&period| period != split.period);
            splits.extend(self.advance(split, budget)?);
        }
    }

    /// Whether fractions of periods could give `point` a positive excess. If not, whole ones cannot.
    fn is_promising(&self, point: &Totals, open: &[PeriodId], budget: &Budget) -> Result<bool, Limit> {
        for &period in open {
            if point.can_mix_with(self.period(period), budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The split without its first branch, if any promising branch is left.
    fn advance(&self, mut split: Split, budget: &Budget) -> Result<Option<Split>, Limit> {
        let Split { branch, period, limit } = &mut split;
        *limit -= &Rational::ONE;
        branch.point = branch.point.plus(self.period(*period));
        match branch.counts.last_mut() {
            Some((last, count)) if last == period => *count += &Rational::ONE,
            _ => branch.counts.push((*period, Rational::ONE)),
        }
        Ok((limit.is_positive() && self.is_promising(&branch.point, &branch.open, budget)?).then_some(split))
    }

    /// Finds a witness by pumping, or adds splits among which a least witness of `branch` must be.
    fn expand(&self, mut branch: Branch, splits: &mut Vec<Split>, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let mut useful = Vec::new();
        for &period in &branch.open {
            if let Some(counts) = self.pump(&branch, &[(period, Rational::ONE)], budget)? {
                return Ok(Some(counts));
            }
            if self.is_promising(&branch.point.plus(self.period(period)), &branch.open, budget)? {
                useful.push(period);
            }
        }
        branch.open = useful;
        if branch.open.len() < 2 || !self.is_promising(&branch.point, &branch.open, budget)? {
            return Ok(None);
        }
        let mut matrix = Vec::new();
        for row in branch.open.iter().map(|&period| self.period(period)) {
            budget.spend(row.work() * branch.open.len() as u64)?;
            matrix.push(branch.open.iter().map(|&column| row.cross_term(self.period(column))).collect::<Vec<_>>());
        }
        let direction = descent(&matrix, budget)?;
        let mut limits: Rounds = branch.open.iter().copied().zip(direction.iter().cloned()).collect();
        if let Some(counts) = self.pump(&branch, &limits, budget)? {
            return Ok(Some(counts));
        }
        // Step 3 of the argument: `direction` is r, `slopes` is Hr, and `gain` is g.
        let slopes = matrix.iter().map(|row| dot(row, &direction, budget)).collect::<Result<Vec<_>, _>>()?;
        let linear: Vec<Rational> =
            branch.open.iter().map(|&period| branch.point.cross_term(self.period(period))).collect();
        let gain = dot(&slopes, &direction, budget)? / Rational::from(2) + dot(&linear, &direction, budget)?;
        if gain.is_positive() {
            let falling = (0..slopes.len()).filter(|&j| direction[j].is_positive() && slopes[j].is_negative());
            let steepest = falling.min_by_key(|&j| &slopes[j]).expect("a gain that never falls would have been pumped");
            limits[steepest].1 += &(gain / -&slopes[steepest]).ceil();
        }
        limits.retain(|(_, limit)| limit.is_positive());
        splits.extend(limits.into_iter().map(|(period, limit)| Split { branch: branch.clone(), period, limit }));
        Ok(None)
    }

    /// Looks for a witness with few rounds, which uses only the first and the last period of a long witness.
    fn shorter(&self, base: &Totals, counts: &Rounds, budget: &Budget) -> Result<Option<Rounds>, Limit> {
        let taken: Vec<PeriodId> =
            counts.iter().filter(|(_, count)| count.is_positive()).map(|&(period, _)| period).collect();
        let (first, last) = (taken[0], taken[taken.len() - 1]);
        for count in (0..=READABLE).map(Rational::from) {
            let rounds = base.plus(&self.period(first).times(&count)).rounds_to_exceed(self.period(last), budget)?;
            if let Some(rounds) = rounds.filter(|rounds| *rounds <= READABLE.into()) {
                return Ok(Some(vec![(first, count), (last, rounds)]));
            }
        }
        Ok(None)
    }
}
