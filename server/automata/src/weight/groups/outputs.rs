//! The free group over output symbols, in which transducers have their delays.

use crate::weight::{Group, GroupKind, MeasureGroup, Phrase, Weight};

#[derive(Clone, Copy)]
pub(crate) struct Outputs;

impl Group for Outputs {
    type Element = Phrase;

    #[inline]
    fn identity(&self) -> Phrase {
        Phrase::default()
    }

    #[inline(always)]
    fn multiply(&self, left: &Phrase, right: &Phrase) -> Phrase {
        left.then(right)
    }

    #[inline]
    fn divide(&self, left: &Phrase, right: &Phrase) -> Phrase {
        left.until(right)
    }

    fn inverse(&self, element: &Phrase) -> Phrase {
        element.inverse()
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Infinitary
    }

    /// The longest common prefix, so that no inverse is ever written.
    #[inline]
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

    #[inline]
    fn extra_work(&self, element: &Phrase) -> u64 {
        element.len() as u64 / 4
    }
}

impl MeasureGroup for Outputs {
    #[inline]
    fn weight(&self, element: &Phrase) -> Weight {
        Weight::Word(element.clone())
    }
}
