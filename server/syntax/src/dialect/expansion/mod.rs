//! Expands a foma or HFST machine that has flags or wildcards into a plain automaton with the same meaning.
//!
//! **Flags** read and write nothing. They set and test features along a path, and a path that fails a test does not
//! count. So the machine is equivalent to an automaton whose states are pairs of a written state and the settings of
//! the features. Only the pairs that runs reach are built, and a feature is dropped where no later arc tests it.
//!
//! **Wildcards** stand for the infinitely many "unknown" letters outside the machine's alphabet. The machine treats all
//! unknown letters alike, so a few fresh letters, the stand-ins, can represent them all.
//!
//! Three stand-ins are enough. If an arc writes an unknown letter other than by copying it, then among any three
//! stand-ins that arc already gives some word two outputs. If no arc does so, two outputs or delays that differ do so
//! at some position, and two stand-ins suffice to tell them apart there.
//!
//! To compare two machines, the wildcards of each must first be expanded to the other machine's letters too. An arc
//! that turns an unknown letter into a different letter can then still write the third stand-in, which differs from
//! both of the two that show the difference.

mod explore;
mod features;
mod wildcards;

use std::collections::BTreeSet;
use std::sync::Arc;

use explore::Request;
use wfa_automata::{Budget, EdgeId, Limit, Model, State};
pub use wildcards::HeldLetter;

use super::flag::{Flag, Operator, is_wildcard};
use super::tool::FlagRules;
use super::{Dialect, Tool};

const STAND_INS: usize = 3;

/// A machine as it is written. Its model holds flags and wildcards as if they were ordinary letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unexpanded {
    written: Arc<Model>,
    rules: FlagRules,
    has_wildcards: bool,
}

/// A plain automaton with the same meaning as a machine with flags or wildcards. It records which written edge or state
/// each of its own edges and states comes from.
#[derive(Clone, Debug)]
pub struct Expansion {
    model: Arc<Model>,
    edges: Vec<EdgeId>,
    states: Vec<State>,
    stand_ins: Vec<String>,
    alphabet: Vec<String>,
}

impl Unexpanded {
    pub(crate) fn of(written: &Arc<Model>, dialect: &Dialect) -> Option<Self> {
        let rules = dialect.tool.rules().flags.filter(|_| dialect.has_flags || dialect.has_wildcards)?;
        Some(Self { written: written.clone(), rules, has_wildcards: dialect.has_wildcards })
    }

    /// The machine's input and output symbols, other than flags and wildcards.
    pub fn alphabet(&self) -> BTreeSet<&str> {
        let symbols = self.written.letters().iter().chain(self.written.outputs().iter());
        symbols.filter(|symbol| !is_wildcard(symbol) && Flag::parse(symbol, self.rules).is_none()).collect()
    }

    /// Expands the flags and wildcards. Each wildcard is replaced by the stand-ins, and by those of `letters` that are
    /// outside the alphabet.
    ///
    /// To compare two machines, pass each the other's alphabet as `letters`. Both then get the same stand-ins.
    pub fn expand(&self, letters: &[&str], budget: &Budget) -> Result<Expansion, Limit> {
        self.expand_for(letters, None, budget)
    }

    /// Like [`expand`](Self::expand), but builds only the runs on `word`. This works even where the flags make the full
    /// expansion too large.
    pub fn expand_along(&self, word: &[String], budget: &Budget) -> Result<Expansion, Limit> {
        let letters = Vec::from_iter(word.iter().map(String::as_str));
        self.expand_for(&letters, Some(word), budget)
    }

    fn expand_for(&self, letters: &[&str], word: Option<&[String]>, budget: &Budget) -> Result<Expansion, Limit> {
        let (alphabet, letters) = (self.alphabet(), BTreeSet::from_iter(letters.iter().copied()));
        // Stand-ins are single characters, so that a witness can be given to `flookup` unchanged.
        let candidates =
            ('x'..='z').chain('a'..'x').chain('A'..='Z').chain('α'..='δ').chain('\u{4E00}'..).map(String::from);
        let is_free = |name: &String| !alphabet.contains(name.as_str()) && !letters.contains(name.as_str());
        let count = if self.has_wildcards { STAND_INS } else { 0 };
        let stand_ins = Vec::from_iter(candidates.filter(is_free).take(count));
        let foreign = letters.difference(&alphabet).filter(|_| self.has_wildcards).map(|&letter| letter.to_owned());
        let outside = Vec::from_iter(stand_ins.iter().cloned().chain(foreign));
        let request = Request { written: &self.written, rules: self.rules, outside: Some(&outside), word };
        let explore::Explored { model, edges, states } = explore::explore(&request, budget)?;
        let alphabet = alphabet.into_iter().map(String::from).collect();
        Ok(Expansion { model: Arc::new(model), edges, states, stand_ins, alphabet })
    }

    /// The model to write for `tool`, which must be a tool that has flags. The flags are kept if `tool` interprets them
    /// as the machine's own tool does, and are expanded otherwise. Wildcards are always kept.
    pub fn for_tool(&self, tool: Tool, budget: &Budget) -> Result<Arc<Model>, Limit> {
        let theirs = tool.rules().flags.unwrap_or(self.rules);
        let is_read_alike = |symbol| match [self.rules, theirs].map(|rules| Flag::parse(symbol, rules)) {
            [Some(flag), Some(_)] => flag.operator != Operator::Negative,
            [ours, theirs] => ours.is_none() && theirs.is_none(),
        };
        if theirs == self.rules || self.written.letters().iter().chain(self.written.outputs().iter()).all(is_read_alike)
        {
            return Ok(self.written.clone());
        }
        let request = Request { written: &self.written, rules: self.rules, outside: None, word: None };
        let alphabet = Vec::from_iter(self.alphabet().into_iter().map(String::from));
        Ok(Arc::new(wildcards::with_wildcards(&explore::explore(&request, budget)?.model, &[], &alphabet)))
    }
}

impl Expansion {
    /// The plain automaton.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// For each edge of [`model`](Self::model), the written edge that it comes from.
    pub fn edge_origins(&self) -> &[EdgeId] {
        &self.edges
    }

    /// For each state of [`model`](Self::model), the written state that it is a copy of.
    pub fn state_origins(&self) -> &[State] {
        &self.states
    }

    /// The fresh letters that represent all letters outside the alphabet. Empty if the machine has no wildcards.
    pub fn stand_ins(&self) -> &[String] {
        &self.stand_ins
    }

    /// Finds an unknown letter that `form` writes at a later step than it reads the letter. `form` is an automaton that
    /// was built from [`model`](Self::model), such as its deterministic form.
    ///
    /// If the result of the subset construction holds a letter back in this way, no deterministic form exists over an
    /// open alphabet.
    pub fn held_letter(&self, form: &Model) -> Option<HeldLetter> {
        wildcards::held_letter(form, &self.stand_ins)
    }

    /// Puts wildcards back in place of the stand-ins in `form`, an automaton that was built from
    /// [`model`](Self::model). Fails if `form` has a [`held_letter`](Self::held_letter), which wildcards cannot
    /// express.
    pub fn with_wildcards(&self, form: &Model) -> Result<Model, HeldLetter> {
        self.held_letter(form).map_or_else(|| Ok(wildcards::with_wildcards(form, &self.stand_ins, &self.alphabet)), Err)
    }
}
