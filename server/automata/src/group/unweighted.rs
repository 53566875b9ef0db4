//! The group of one element, under which a construction sees only structure.

use super::{Group, GroupKind};

pub(crate) struct Unweighted;

impl Group for Unweighted {
    type Element = ();

    fn identity(&self) {}

    fn multiply(&self, (): &(), (): &()) {}

    fn inverse(&self, (): &()) {}

    fn kind(&self) -> GroupKind {
        GroupKind::Finite
    }
}
