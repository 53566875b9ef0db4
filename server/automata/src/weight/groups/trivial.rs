//! The group of one element, under which a construction sees only structure.

use crate::weight::{Group, GroupKind};

pub(crate) struct Trivial;

impl Group for Trivial {
    type Element = ();

    fn identity(&self) {}

    fn multiply(&self, (): &(), (): &()) {}

    fn inverse(&self, (): &()) {}

    fn kind(&self) -> GroupKind {
        GroupKind::Finite
    }
}
