//! An automaton together with the parts that it is built from, apart from the files that define them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use wfa_automata::Budget;
use wfa_syntax::Style;

use super::file::{Resolved, SourceFile};
use super::scope::Binding;
use crate::verdicts::{Machine, NoValue};
use crate::wording;

/// A machine, and the style of each of its parts.
pub(crate) struct Pedigree {
    pub(crate) machine: Arc<Machine>,
    style: Style,
    /// The parts' styles by their machines' addresses, which stay valid because `machine` holds its parts.
    styles: FxHashMap<usize, Style>,
}

impl Pedigree {
    /// The pedigree of a machine whose parts, if it has any, are all shown in its own `style`.
    pub(crate) fn plain(machine: Arc<Machine>, style: Style) -> Self {
        Self { machine, style, styles: FxHashMap::default() }
    }

    /// Returns `None` if the automaton has errors.
    pub(crate) fn of(binding: &Binding, style: Style) -> Option<Self> {
        let terms = definitions(binding).into_iter().flat_map(|resolved| &resolved.terms);
        let styles = terms.map(|term| (Arc::as_ptr(&term.machine).addr(), term.style)).collect();
        Some(Self { machine: binding.machine()?.clone(), style, styles })
    }

    /// Says why `word` has no value, where `name` is what to call the whole automaton. Returns `None` if some run
    /// accepts the word, or if `budget` runs out.
    pub(crate) fn why_no_value(&self, name: &str, word: &[String], budget: &Budget) -> Option<String> {
        let why = NoValue::of(&self.machine, word, budget).ok()??;
        let style_of = |it: &Machine| self.styles.get(&std::ptr::from_ref(it).addr()).copied().unwrap_or(self.style);
        Some(wording::no_value(&why, name, &style_of))
    }
}

/// The definitions among the automata that are [`reached`] from `root`.
pub(crate) fn definitions(root: &Binding) -> Vec<&Resolved> {
    reached(root).into_iter().filter_map(|(file, index)| file.links.resolved.get(&index)).collect()
}

/// The automaton `root` and all that it names, directly or indirectly, each as its file and its index there.
pub(crate) fn reached(root: &Binding) -> Vec<(&SourceFile, usize)> {
    let (mut all, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(&*root.file, root.index)]);
    while let Some((file, index)) = pending.pop() {
        if seen.insert((&file.path, index)) {
            all.push((file, index));
            let terms = file.links.resolved.get(&index).into_iter().flat_map(|resolved| &resolved.terms);
            let referents = terms.filter_map(|term| term.referent.as_ref());
            pending.extend(referents.map(|it| (it.file.as_deref().unwrap_or(file), it.index)));
        }
    }
    all
}
