//! Whether a sum of given whole vectors, each taken any number of times, is nowhere below a target.
//!
//! Claim: the search ends, and finds such a sum if there is one.
//!
//! Why: add the negative unit vectors to the given ones, so that the sum must equal the target. A vector that takes
//! part in some sum that is zero can in effect be subtracted as well as added, so these vectors span a lattice. Each of
//! the other vectors can be taken only boundedly often, even in fractions, since otherwise it would take part in such a
//! sum too. Their counts fix the coordinates in a basis of the lattice. So all unknowns lie in a bounded polytope, on
//! which branch and bound ends.
//!
//! Method: the first phase of the simplex method, with Bland's rule, and Euclid's algorithm for the basis.

use std::collections::BTreeMap;

use crate::budget::{Budget, Limit};
use crate::paths::maximize;
use crate::weight::Rational;

type Vector = Vec<Rational>;

/// The bounds of a branch. For an unknown x and a sign s, the entry b says that s·x ≥ b.
type Bounds = BTreeMap<(usize, i64), Rational>;

pub(super) struct Monoid {
    /// The places of the given vectors that are worth taking: each has a positive entry, and no other vector is at
    /// least as great everywhere. They and the negative unit vectors are the *generators*, in this order.
    kept: Vec<usize>,
    /// A count for each generator, such that their sum is the zero vector. Every generator that can take part in such a
    /// sum has a positive count.
    zero: Vector,
    unknowns: Vec<Unknown>,
}

/// A generator outside the lattice, or a vector of the lattice's basis, which may also be subtracted.
struct Unknown {
    vector: Vector,
    /// The vector as a sum of generators: a count for each.
    recipe: Vector,
    is_signed: bool,
}

impl Monoid {
    /// The `vectors` must differ from each other.
    pub(super) fn new(vectors: &[&[Rational]], dimension: usize, budget: &Budget) -> Result<Self, Limit> {
        let mut kept = Vec::new();
        for (place, &own) in vectors.iter().enumerate() {
            budget.spend(vectors.len() as u64)?;
            let outdoes = |&other: &&[Rational]| other != own && other.iter().zip(own).all(|(more, less)| more >= less);
            kept.extend((own.iter().any(Rational::is_positive) && !vectors.iter().any(outdoes)).then_some(place));
        }
        let mut generators = Vec::from_iter(kept.iter().map(|&place| vectors[place].to_vec()));
        for axis in 0..dimension {
            budget.spend(dimension as u64)?;
            generators.push(negated(&unit(axis, dimension)));
        }
        let zero = widest_zero(&generators, budget)?;
        let unknown = |(place, vector): (usize, Vector)| Unknown {
            vector,
            recipe: unit(place, zero.len()),
            is_signed: zero[place].is_positive(),
        };
        let (lattice, mut unknowns): (Vec<_>, Vec<_>) =
            generators.into_iter().enumerate().map(unknown).partition(|it| it.is_signed);
        unknowns.extend(basis(lattice, dimension, budget)?);
        Ok(Self { kept, zero, unknowns })
    }

    /// The places of some of the given vectors, each with how often to take it.
    pub(super) fn reach(&self, target: &[Rational], budget: &Budget) -> Result<Option<Vec<(usize, Rational)>>, Limit> {
        let mut pending = vec![Bounds::new()];
        while let Some(bounds) = pending.pop() {
            let Some(values) = self.in_fractions(target, &bounds, budget)? else { continue };
            let Some(place) = values.iter().position(|value| !value.is_integer()) else {
                return Ok(Some(self.kept.iter().copied().zip(self.counts(&values)).collect()));
            };
            for sign in [-1, 1] {
                let mut narrower = bounds.clone();
                narrower.insert((place, sign), (&values[place] * Rational::from(sign)).ceil());
                pending.push(narrower);
            }
        }
        Ok(None)
    }

    /// Values of the unknowns that need not be whole.
    fn in_fractions(&self, target: &[Rational], bounds: &Bounds, budget: &Budget) -> Result<Option<Vector>, Limit> {
        // Each bound is one more equation, with a surplus of its own. A signed unknown is a difference of two.
        let (mut columns, mut owners) = (Vec::new(), Vec::new());
        for (place, unknown) in self.unknowns.iter().enumerate() {
            let in_bounds = bounds.keys().map(|&(bounded, sign)| Rational::from(sign * i64::from(bounded == place)));
            let column = Vec::from_iter(unknown.vector.iter().cloned().chain(in_bounds));
            if unknown.is_signed {
                columns.push(negated(&column));
                owners.push((place, -Rational::ONE));
            }
            columns.push(column);
            owners.push((place, Rational::ONE));
        }
        let target = Vec::from_iter(target.iter().chain(bounds.values()).cloned());
        columns.extend((target.len() - bounds.len()..target.len()).map(|row| negated(&unit(row, target.len()))));
        let Some(shares) = mix(&columns, &target, budget)? else { return Ok(None) };
        let mut values = vec![Rational::ZERO; self.unknowns.len()];
        owners.into_iter().zip(shares).for_each(|((place, sign), share)| values[place] += &(sign * share));
        Ok(Some(values))
    }

    /// How often to take each generator, given the values of the unknowns. `zero` is added as often as it takes to
    /// leave no count negative.
    fn counts(&self, values: &[Rational]) -> Vector {
        let mut counts = vec![Rational::ZERO; self.zero.len()];
        self.unknowns.iter().zip(values).for_each(|(unknown, value)| add(&mut counts, value, &unknown.recipe));
        let needed = counts.iter().zip(&self.zero).filter(|(_, zero)| zero.is_positive());
        let zeros = needed.map(|(count, zero)| (-count / zero).ceil()).max().unwrap_or_default();
        add(&mut counts, &zeros, &self.zero);
        counts
    }
}

/// Whole counts with the sum zero, of which as many as possible are positive.
fn widest_zero(generators: &[Vector], budget: &Budget) -> Result<Vector, Limit> {
    let mut zero = vec![Rational::ZERO; generators.len()];
    for (place, generator) in generators.iter().enumerate() {
        if zero[place].is_zero()
            && let Some(mut shares) = mix(generators, &negated(generator), budget)?
        {
            shares[place] += &Rational::ONE;
            let scale = shares.iter().fold(Rational::ONE, |scale, share| (share * &scale).denominator() * scale);
            add(&mut zero, &scale, &shares);
        }
    }
    Ok(zero)
}

/// Independent vectors that span the same lattice.
fn basis(mut rest: Vec<Unknown>, dimension: usize, budget: &Budget) -> Result<Vec<Unknown>, Limit> {
    let mut basis = Vec::new();
    for axis in 0..dimension {
        let size = |unknown: &Unknown| unknown.vector[axis].abs();
        while let Some(least) =
            (0..rest.len()).filter(|&it| size(&rest[it]).is_positive()).min_by_key(|&it| size(&rest[it]))
        {
            let pivot = rest.swap_remove(least);
            for other in &mut rest {
                let times = -(&other.vector[axis] / &pivot.vector[axis]).floor();
                budget.spend((dimension + pivot.recipe.len()) as u64 * (1 + times.extra_work()))?;
                add(&mut other.vector, &times, &pivot.vector);
                add(&mut other.recipe, &times, &pivot.recipe);
            }
            if rest.iter().all(|other| size(other).is_zero()) { basis.push(pivot) } else { rest.push(pivot) }
        }
    }
    Ok(basis)
}

/// Shares of the `columns`, none negative, whose sum is `target`.
fn mix(columns: &[Vector], target: &[Rational], budget: &Budget) -> Result<Option<Vector>, Limit> {
    // Each row begins with an artificial unknown of its own, which makes up for what the columns do not yet give.
    // `missing` is the sum of those unknowns, and the search brings it down to 0 if it can.
    let (width, mut rows, mut missing) = (columns.len(), Vec::new(), vec![Rational::ZERO; columns.len() + 1]);
    for (axis, wanted) in target.iter().enumerate() {
        budget.spend(1 + width as u64)?;
        let row = Vec::from_iter(columns.iter().map(|column| &column[axis]).chain([wanted]).cloned());
        rows.push(if wanted.is_negative() { negated(&row) } else { row });
        add(&mut missing, &Rational::ONE, &rows[axis]);
    }
    let artificial = Vec::from_iter(width..width + rows.len());
    let shares = maximize(&mut missing, rows, artificial, budget)?;
    Ok(missing[width].is_zero().then_some(shares))
}

fn unit(axis: usize, dimension: usize) -> Vector {
    (0..dimension).map(|other| Rational::from(i64::from(other == axis))).collect()
}

fn negated(vector: &[Rational]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

fn add(sum: &mut [Rational], times: &Rational, vector: &[Rational]) {
    sum.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += &(times * entry));
}

#[cfg(test)]
mod tests {
    use super::{Budget, Monoid, Rational};

    #[test]
    fn agrees_with_trying_small_counts() {
        let (budget, mut reached) = (&Budget::unlimited(), 0);
        for seed in 0..1500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut vectors = Vec::from_iter((0..3).map(|_| [(); 3].map(|()| random.i64(-4..=4))));
            // Opposite vectors make a lattice, whose gaps fractions do not see.
            if seed % 2 == 0 {
                vectors[1] = vectors[0].map(|entry| -entry);
            }
            vectors.sort_unstable();
            vectors.dedup();
            let target = [(); 3].map(|()| random.i64(-5..=4));
            let suffice = |counts: &[i64]| {
                (0..3).all(|axis| vectors.iter().zip(counts).map(|(it, n)| it[axis] * n).sum::<i64>() >= target[axis])
            };
            let exact = Vec::from_iter(vectors.iter().map(|vector| vector.map(Rational::from)));
            let monoid = Monoid::new(&Vec::from_iter(exact.iter().map(|it| &it[..])), 3, budget).unwrap();
            match monoid.reach(&target.map(Rational::from), budget).unwrap() {
                Some(found) => {
                    let mut counts = [0; 3];
                    found.iter().for_each(|(place, count)| counts[*place] = count.to_i64().unwrap());
                    assert!(counts.iter().all(|&count| count >= 0) && suffice(&counts), "seed {seed}");
                    reached += 1;
                }
                None => assert!(!(0..1000).any(|n| suffice(&[n % 10, n / 10 % 10, n / 100])), "seed {seed}"),
            }
        }
        assert!((300..1200).contains(&reached), "{reached}");
    }
}
