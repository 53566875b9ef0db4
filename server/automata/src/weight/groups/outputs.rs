//! The free group over output symbols, in which transducers have their delays.

use crate::weight::{Group, GroupKind, MeasureGroup, Phrase, Weight};

#[derive(Clone, Copy)]
pub(crate) struct Outputs;

impl Group for Outputs {
    type Element = Phrase;

    fn identity(&self) -> Phrase {
        Phrase::default()
    }

    #[inline]
    fn multiply(&self, left: &Phrase, right: &Phrase) -> Phrase {
        let mut product = left.clone();
        product.append(right);
        product
    }

    fn inverse(&self, element: &Phrase) -> Phrase {
        element.inverse()
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    /// The longest common prefix, so that no inverse is ever written.
    fn common_part(&self, left: &Phrase, right: &Phrase) -> Phrase {
        left.common_prefix(right)
    }

    /// A loop that fixes d₀ and d₁ commutes with d₀⁻¹d₁, and in a free group commuting is transitive.
    fn is_implied(&self, kept: &[&Phrase], delay: &Phrase) -> bool {
        let [first, second, ..] = kept else { return kept.contains(&delay) };
        let (known, new) = (self.divide(first, second), self.divide(first, delay));
        self.multiply(&known, &new) == self.multiply(&new, &known)
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(3)
    }

    fn extra_work(&self, element: &Phrase) -> u64 {
        element.len() as u64 / 4
    }
}

impl MeasureGroup for Outputs {
    fn weight(&self, element: &Phrase) -> Weight {
        Weight::Word(element.clone())
    }
}
