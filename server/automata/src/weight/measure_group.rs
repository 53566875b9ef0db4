//! The way from a group back to a measure.

use super::{Group, Weight};

/// A group whose elements can be written as a model's weights.
pub(crate) trait MeasureGroup: Group<Element: Send + Sync> + Clone + Send + Sync + 'static {
    fn weight(&self, element: &Self::Element) -> Weight;
}
