//! What a file's lines can name beyond their own section: constants, and the names of automata.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::constants::Constants;

/// What reaches a `.wfa` file from outside: from the files that it imports, and from the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Surroundings {
    pub(crate) overrides: Constants,
    pub(crate) imported: Constants,
    /// The names of the imported automata, or `None` if the imports have not been followed.
    pub(crate) automata: Option<BTreeSet<String>>,
}

impl Surroundings {
    /// The surroundings of a file whose `const` lines give way to `overrides` of the same names.
    pub fn new(overrides: Constants) -> Self {
        Self { overrides, ..Self::default() }
    }

    /// Adds all that the file's imports bring: each imported file's constants, and the names of the automata.
    #[must_use]
    pub fn with_imports<'a>(
        mut self,
        constants: impl IntoIterator<Item = &'a Constants>,
        automata: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        constants.into_iter().for_each(|constants| self.imported.import(constants));
        self.automata.get_or_insert_default().extend(automata.into_iter().map(String::from));
        self
    }
}

/// The names that a file's lines can use, its own and those from its [`Surroundings`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Environment {
    pub(crate) constants: Constants,
    pub(crate) automata: Arc<BTreeSet<String>>,
    /// Whether an import that was not followed might bring an automaton of any name.
    pub(crate) is_open: bool,
}

impl Environment {
    /// Whether `name` may be an automaton's. Such a name keeps its meaning in an assertion even if it looks like an
    /// expression, as `2*B` does, or like an operator, as in `star(a) == x`.
    pub(crate) fn may_have_automaton(&self, name: &str) -> bool {
        self.is_open || self.automata.contains(name)
    }
}
