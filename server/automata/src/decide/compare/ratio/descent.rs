//! An exact linear program: a direction r with Hr ≤ 0.

use crate::budget::{Budget, Limit};
use crate::paths::maximize;
use crate::weight::Rational;

/// Small whole numbers r ≥ 0, not all 0, with Hr ≤ 0. `matrix` is symmetric, and yᵀHy ≤ 0 for all y ≥ 0: so no y has
/// Hy > 0, and by Ville's alternative r exists.
pub(super) fn descent(matrix: &[Vec<Rational>], budget: &Budget) -> Result<Vec<Rational>, Limit> {
    let descends = |direction: &[Rational]| {
        for row in matrix {
            if dot(row, direction, budget)?.is_positive() {
                return Ok(false);
            }
        }
        Ok(true)
    };
    let optimum = minimax(matrix, budget)?;
    let largest = optimum.iter().max().expect("there is a period");
    let shares: Vec<Rational> = optimum.iter().map(|share| share / largest).collect();
    let scaled = |scale: &Rational| shares.iter().map(|share| (share * scale + Rational::new(1, 2)).floor()).collect();
    // The search branches over every count up to r, so r should be small. A coarse rounding of the optimum usually has
    // Hr ≤ 0 as well, so ever finer roundings are tried.
    let exact = shares.iter().fold(Rational::ONE, |scale, share| (share * &scale).denominator() * scale);
    let mut scale = Rational::ONE;
    loop {
        let direction: Vec<Rational> = scaled(&scale);
        if descends(&direction)? {
            return Ok(direction);
        }
        assert!(scale < exact, "the optimum must descend");
        scale = (scale * Rational::new(9, 8)).ceil().min(exact.clone());
    }
}

pub(super) fn dot(left: &[Rational], right: &[Rational], budget: &Budget) -> Result<Rational, Limit> {
    let mut sum = Rational::ZERO;
    for (left, right) in left.iter().zip(right) {
        budget.spend(1 + left.extra_work() + right.extra_work())?;
        sum += &(left * right);
    }
    Ok(sum)
}

/// A multiple of the mix r that makes the greatest entry of Hr least. Let M be H with every entry raised by one amount,
/// so that all are positive. The mix then solves "maximize Σr subject to Mr ≤ 1".
fn minimax(matrix: &[Vec<Rational>], budget: &Budget) -> Result<Vec<Rational>, Limit> {
    let size = matrix.len();
    let raise = Rational::ONE - matrix.iter().flatten().min().expect("there is a period");
    let equation = |(place, row): (usize, &Vec<Rational>)| {
        let slack = (0..size).map(|column| Rational::from(i64::from(column == place)));
        row.iter().map(|entry| entry + &raise).chain(slack).chain([Rational::ONE]).collect()
    };
    let mut objective = Vec::from_iter((0..=2 * size).map(|column| Rational::from(i64::from(column < size))));
    let rows = matrix.iter().enumerate().map(equation).collect();
    let mut mix = maximize(&mut objective, rows, (size..2 * size).collect(), budget)?;
    mix.truncate(size);
    Ok(mix)
}
