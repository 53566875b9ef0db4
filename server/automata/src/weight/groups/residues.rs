//! The integers modulo a number: a finite group.

use crate::weight::{Group, GroupKind, MeasureGroup, Rational, Weight};

/// Integers modulo this number.
#[derive(Clone)]
pub(crate) struct Residues(pub(crate) Rational);

impl Group for Residues {
    type Element = Rational;

    fn identity(&self) -> Rational {
        Rational::ZERO
    }

    fn multiply(&self, left: &Rational, right: &Rational) -> Rational {
        (left + right).modulo(&self.0)
    }

    fn inverse(&self, element: &Rational) -> Rational {
        (-element).modulo(&self.0)
    }

    fn kind(&self) -> GroupKind {
        GroupKind::Finite
    }

    fn enough_delays(&self) -> Option<usize> {
        Some(1)
    }

    fn extra_work(&self, element: &Rational) -> u64 {
        element.extra_work()
    }
}

impl MeasureGroup for Residues {
    fn weight(&self, element: &Rational) -> Weight {
        Weight::Number(element.clone())
    }
}
