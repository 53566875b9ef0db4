//! The simplex method in exact arithmetic, with Bland's rule, which keeps it from cycling.

use crate::budget::{Budget, Limit};
use crate::weight::Rational;

/// Maximizes a linear objective over unknowns that are not negative, and returns their values.
///
/// Each row is an equation: the coefficients of the unknowns, and then a right-hand side that is not negative. The
/// search starts where only the unknown `basic[i]` of each row i is not 0. That unknown has the coefficient 1 in its own
/// row and 0 elsewhere, or else it is artificial: it has a number past the last column, and once 0 it stays 0.
///
/// `objective` has the form of a row. Its last entry is lowered by what the search gains. The gain must be bounded.
pub(crate) fn maximize(
    objective: &mut Vec<Rational>,
    mut rows: Vec<Vec<Rational>>,
    mut basic: Vec<usize>,
    budget: &Budget,
) -> Result<Vec<Rational>, Limit> {
    let width = objective.len() - 1;
    while let Some(column) = objective[..width].iter().position(Rational::is_positive) {
        let limiting = (0..rows.len()).filter(|&row| rows[row][column].is_positive());
        let row = limiting.min_by_key(|&row| (&rows[row][width] / &rows[row][column], basic[row]));
        let row = row.expect("the objective is bounded");
        let solved = Vec::from_iter(rows[row].iter().map(|entry| entry / &rows[row][column]));
        for other in rows.iter_mut().chain([&mut *objective]) {
            let times = other[column].clone();
            for (entry, solved) in other.iter_mut().zip(&solved).filter(|(_, solved)| !solved.is_zero()) {
                *entry -= &(&times * solved);
                budget.spend_on(entry)?;
            }
        }
        (rows[row], basic[row]) = (solved, column);
    }
    let mut values = vec![Rational::ZERO; width];
    for (row, unknown) in rows.iter().zip(basic).filter(|&(_, unknown)| unknown < width) {
        values[unknown] = row[width].clone();
    }
    Ok(values)
}
