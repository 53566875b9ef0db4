//! Powers by repeated squaring.

use super::Rational;

/// `base` multiplied by itself `times` times, which is at least once.
pub(crate) fn power<T: Clone, Error>(
    mut base: T,
    times: &Rational,
    mut multiply: impl FnMut(&T, &T) -> Result<T, Error>,
) -> Result<T, Error> {
    let two = Rational::from(2);
    let mut result = base.clone();
    let mut left = times - Rational::ONE;
    while left.is_positive() {
        if !left.modulo(&two).is_zero() {
            result = multiply(&result, &base)?;
        }
        left = (left / &two).floor();
        if left.is_positive() {
            base = multiply(&base, &base)?;
        }
    }
    Ok(result)
}
