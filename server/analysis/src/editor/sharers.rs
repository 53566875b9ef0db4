//! Finds the automata in which a letter or an output must be renamed together, so that no meaning changes.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::Operator;
use wfa_syntax::{Role, TermKind};

use crate::analysis::Analysis;
use crate::source::Binding;

/// Two automata that must spell their letters and outputs alike. `crosses` is set where `compose` or `invert` joins
/// them, since a letter of either automaton may then be an output of the other.
struct Bond {
    ends: [Binding; 2],
    crosses: bool,
}

impl Analysis {
    /// `owner`, and every automaton that is linked to it through comparisons in assertions or through definitions. Each
    /// comes with a role that the name can have there, and so comes twice if the name can be a letter or an output.
    pub(super) fn sharers(&self, owner: &Binding, role: Role, others: &[Arc<Self>]) -> Vec<(Binding, Role)> {
        let bonds = Vec::from_iter(self.files(others).filter(|_| role != Role::State).flat_map(Self::bonds));
        let key = |binding: &Binding| (binding.file.path.clone(), binding.index);
        let mut neighbours = FxHashMap::<_, Vec<_>>::default();
        for (Bond { ends, crosses }, side) in bonds.iter().flat_map(|bond| [(bond, 0), (bond, 1)]) {
            neighbours.entry(key(&ends[side])).or_default().push((&ends[1 - side], *crosses));
        }
        let (mut sharers, mut seen, mut next, mut crosses) =
            (vec![owner], FxHashSet::from_iter([key(owner)]), 0, false);
        while let Some(known) = sharers.get(next).copied() {
            for &(other, is_crossing) in neighbours.get(&key(known)).into_iter().flatten() {
                sharers.extend(seen.insert(key(other)).then_some(other));
                crosses |= is_crossing;
            }
            next += 1;
        }
        let roles = if crosses { vec![Role::Letter, Role::Weight] } else { vec![role] };
        sharers.into_iter().flat_map(|it| roles.iter().map(|&role| (it.clone(), role))).collect()
    }

    fn bonds(&self) -> Vec<Bond> {
        let compared = self.document().asserts().iter().filter_map(|assertion| {
            let names = [&assertion.subject, assertion.predicate.other()?];
            let [left, right] = names.map(|name| self.scope.operand(name).cloned());
            Some(Bond { ends: [left?, right?], crosses: false })
        });
        let mut bonds = Vec::from_iter(compared);
        let (mut pending, mut seen) =
            ([&self.scope.automata[..], &self.scope.expressions].concat(), FxHashSet::default());
        while let Some(whole) = pending.pop() {
            let Some(definition) = whole.automaton().definition() else { continue };
            if !seen.insert((whole.file.path.clone(), whole.index)) {
                continue;
            }
            let turns = |kind: &TermKind| {
                matches!(kind, TermKind::Operation(Operator::Compose | Operator::Invert | Operator::Output, _))
            };
            let crosses = definition.terms.iter().any(|term| turns(&term.kind));
            let parts: Vec<Binding> = match whole.file.links.resolved.get(&whole.index) {
                Some(resolved) => {
                    let referents = resolved.terms.iter().filter_map(|term| term.referent.as_ref());
                    referents.map(|it| Binding::own(it.file.as_ref().unwrap_or(&whole.file), it.index)).collect()
                }
                None => definition.names().filter_map(|name| self.scope.find(&name.text).cloned()).collect(),
            };
            // `whole` is also bound to itself, because `compose` may join two of its own patterns with no named part.
            let ends = parts.iter().chain([&whole]).map(|part| [whole.clone(), part.clone()]);
            bonds.extend(ends.map(|ends| Bond { ends, crosses }));
            pending.extend(parts);
        }
        bonds
    }
}
