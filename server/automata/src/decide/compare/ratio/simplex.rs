//! An exact linear program: a direction r with Hr ≤ 0.

use crate::budget::{Budget, Limit};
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
    // The search branches over the size of r, and a rough copy of the optimum usually descends as well.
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

/// A multiple of the mix r that makes the greatest entry of Hr least. With every entry raised until M > 0, this is
/// "maximize Σr subject to Mr ≤ 1", which the simplex method starts at r = 0. Bland's rule keeps it from cycling.
fn minimax(matrix: &[Vec<Rational>], budget: &Budget) -> Result<Vec<Rational>, Limit> {
    let size = matrix.len();
    let raise = Rational::ONE - matrix.iter().flatten().min().expect("there is a period");
    // Row i says: basic[i] = row[size] − Σⱼ row[j]·free[j]. The last row is the objective, in the same form.
    let constraint = |row: &Vec<Rational>| row.iter().map(|entry| entry + &raise).chain([Rational::ONE]).collect();
    let mut rows: Vec<Vec<Rational>> = matrix.iter().map(constraint).collect();
    rows.push((0..=size).map(|column| -Rational::from(i64::from(column < size))).collect());
    let (mut free, mut basic): (Vec<usize>, Vec<usize>) = ((0..size).collect(), (size..2 * size).collect());
    while let Some(column) = (0..size).filter(|&j| rows[size][j].is_negative()).min_by_key(|&j| free[j]) {
        let limiting = (0..size).filter(|&i| rows[i][column].is_positive());
        let row = limiting.min_by_key(|&i| (&rows[i][size] / &rows[i][column], basic[i])).expect("M > 0 bounds r");
        pivot(&mut rows, row, column, budget)?;
        std::mem::swap(&mut free[column], &mut basic[row]);
    }
    let mut mix = vec![Rational::ZERO; size];
    for (row, &variable) in rows.iter().zip(&basic).filter(|&(_, &variable)| variable < size) {
        mix[variable] = row[size].clone();
    }
    Ok(mix)
}

fn pivot(rows: &mut [Vec<Rational>], row: usize, column: usize, budget: &Budget) -> Result<(), Limit> {
    let mut solved = std::mem::take(&mut rows[row]);
    let divisor = std::mem::replace(&mut solved[column], Rational::ONE);
    for entry in &mut solved {
        budget.spend_on(entry)?;
        *entry = &*entry / &divisor;
    }
    for other in rows.iter_mut().filter(|other| !other.is_empty()) {
        let factor = std::mem::take(&mut other[column]);
        for (entry, solved) in other.iter_mut().zip(&solved) {
            *entry -= &(&factor * solved);
            budget.spend_on(entry)?;
        }
    }
    rows[row] = solved;
    Ok(())
}
