//! The true meaning of a foma or HFST machine that has flags or wildcards.
//!
//! **Flags** read and write nothing. They set and test features along a path, and a path that fails a test does not
//! exist. So the machine means the same as one whose states are pairs of a state and its features. Only the pairs that
//! runs reach are built, and a feature is dropped where no later arc tests it.
//!
//! **Wildcards** stand for the letters outside the machine's alphabet, of which there is no end. The machine treats
//! them all alike, so a few stand-ins serve for all. Three are enough: an arc that writes an unknown letter other than
//! by copying gives a word two outputs among any three, and without such arcs two outputs or delays that differ do so
//! at one position, where two letters tell them apart. To compare two machines, each one's wildcards must first take in
//! the other's letters. An arc that turns an unknown letter into another then still finds a third that differs from
//! both of the two.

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

/// A machine as it is written, whose flags and wildcards are letters of its model like any other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unexpanded {
    written: Arc<Model>,
    rules: FlagRules,
    has_wildcards: bool,
}

/// A plain automaton that means what a machine with flags or wildcards does, with the way back to that machine.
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

    /// The symbols on either side, other than flags and wildcards.
    pub fn alphabet(&self) -> BTreeSet<&str> {
        let symbols = self.written.letters().iter().chain(self.written.outputs().iter());
        symbols.filter(|symbol| !is_wildcard(symbol) && Flag::parse(symbol, self.rules).is_none()).collect()
    }

    /// With wildcards that also stand for those `letters` that are outside the alphabet. Two machines that are given
    /// each other's alphabets get the same stand-ins.
    pub fn expand(&self, letters: &[&str], budget: &Budget) -> Result<Expansion, Limit> {
        self.expand_for(letters, None, budget)
    }

    /// Like [`expand`](Self::expand), but only the runs on `word` are built. That works even where flags blow up.
    pub fn expand_along(&self, word: &[String], budget: &Budget) -> Result<Expansion, Limit> {
        let letters = Vec::from_iter(word.iter().map(String::as_str));
        self.expand_for(&letters, Some(word), budget)
    }

    fn expand_for(&self, letters: &[&str], word: Option<&[String]>, budget: &Budget) -> Result<Expansion, Limit> {
        let (alphabet, letters) = (self.alphabet(), BTreeSet::from_iter(letters.iter().copied()));
        // Single characters, so that a witness can be given to `flookup` as it is.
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

    /// The machine for `tool`, which must have flags. They stay if it takes them as the machine's own tool does.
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

    /// For each of its edges, the written edge that it comes from.
    pub fn edge_origins(&self) -> &[EdgeId] {
        &self.edges
    }

    /// For each of its states, the written state that it is a copy of.
    pub fn state_origins(&self) -> &[State] {
        &self.states
    }

    /// The letters that stand for all those outside the alphabet. There are none without wildcards.
    pub fn stand_ins(&self) -> &[String] {
        &self.stand_ins
    }

    /// An unknown letter that `form`, which was built from the model, writes later than it reads it. If the subset
    /// construction's result has one, no deterministic form exists over an open alphabet.
    pub fn held_letter(&self, form: &Model) -> Option<HeldLetter> {
        wildcards::held_letter(form, &self.stand_ins)
    }

    /// `form`, which was built from the model, with wildcards in place of the stand-ins.
    pub fn with_wildcards(&self, form: &Model) -> Result<Model, HeldLetter> {
        self.held_letter(form).map_or_else(|| Ok(wildcards::with_wildcards(form, &self.stand_ins, &self.alphabet)), Err)
    }
}
