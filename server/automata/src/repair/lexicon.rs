//! Disambiguation symbols for a lexicon's homophones and prefixes.
//!
//! Claim: if a result is given, it is functional and twinned, and erasing its new letters gives the lexicon back.
//!
//! Method: call a state inner if it is not final and has exactly one way in, and a junction otherwise. An entry is a path
//! from a junction through inner states to a junction. Among the entries of one junction, each that reads the same
//! letters as one with another output, or a proper prefix of another's, gets a letter of its own at its end. The entries
//! then form a prefix code, so a word tells which it is made of. Several ways out of the last state, as for optional
//! silence, write the same output, and get the same letter. Since a machine of any shape may be given, both properties
//! are decided on the result.
//!
//! A word that is pronounced like the optional silence collides with an entry of another junction. If the symbols above
//! do not suffice, the silence therefore gets one more symbol, as with Kaldi's `--sil-disambig`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Limit};
use crate::construct::with_letters_after;
use crate::decide::Subject;
use crate::decide::properties::{functional, twinned};
use crate::graph::Letter;
use crate::model::{EdgeId, Model, State};
use crate::weight::Phrase;

/// The check of the marked lexicon gets the first amount of work, and the second amount more for each edge.
const CHECK_WORK: (u64, u64) = (1_000_000, 100);

/// A lexicon with a disambiguation symbol after each entry that needs one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MarkedLexicon {
    /// The new automaton.
    pub model: Arc<Model>,
    /// The original's transitions that are now followed by a symbol, in order, each with that symbol's number from 1.
    pub marks: Vec<(EdgeId, u32)>,
    /// How many entries collide. An entry with several ways out, as for optional silence, has several marks but counts
    /// once. The optional silence itself is not counted.
    pub entries: usize,
    /// The number of the symbol that follows the optional silence, if the silence needed one. It is the last symbol.
    pub silence: Option<u32>,
}

pub(crate) fn marked_lexicon(
    model: &Model,
    name: &dyn Fn(u32) -> String,
    budget: &Budget,
) -> Result<Option<MarkedLexicon>, Limit> {
    if !can_have_homophones(model) {
        return Ok(None);
    }
    let (entries, inputs) = entries(model, budget)?;
    let (mut marks, colliding) = collisions(&entries, &inputs);
    if let Some(model) = mended(model, &marks, name, budget)? {
        return Ok(Some(MarkedLexicon { model, marks, entries: colliding, silence: None }));
    }
    let symbol = marks.iter().map(|&(_, mark)| mark).max().unwrap_or(0) + 1;
    let is_unmarked = |id: &EdgeId| marks.binary_search_by_key(id, |&(marked, _)| marked).is_err();
    let silences = Vec::from_iter(silences(&entries).filter(is_unmarked).map(|id| (id, symbol)));
    if silences.is_empty() {
        return Ok(None);
    }
    marks.extend(silences);
    marks.sort_unstable();
    let model = mended(model, &marks, name, budget)?;
    Ok(model.map(|model| MarkedLexicon { model, marks, entries: colliding, silence: Some(symbol) }))
}

/// The model with these marks, if there are any and they make it functional and twinned.
fn mended(
    model: &Model,
    marks: &[(EdgeId, u32)],
    name: &dyn Fn(u32) -> String,
    budget: &Budget,
) -> Result<Option<Arc<Model>>, Limit> {
    if marks.is_empty() {
        return Ok(None);
    }
    let marked = Subject::new(with_letters_after(model, marks, name));
    let is_mended = || {
        Ok(functional(&marked, budget).settled()? == Some(true) && twinned(&marked, budget).settled()? == Some(true))
    };
    let works = budget.within(CHECK_WORK.0 + CHECK_WORK.1 * model.edges().len() as u64, is_mended)? == Some(true);
    Ok(works.then(|| marked.model().clone()))
}

/// False if the model has no outputs, or if each output follows from its letter, as in a grammar. Checking marks on a
/// back-off model would take longer than all its verdicts did.
fn can_have_homophones(model: &Model) -> bool {
    let (silence, mut by_letter) = (Phrase::default(), vec![None; model.letters().len()]);
    model.edges().iter().zip(&model.columns().outputs).any(|(edge, output)| {
        output != edge.letter().map_or(&silence, |letter| by_letter[letter as usize].get_or_insert(output))
    })
}

/// Numbers sequences, so that equal ones have equal numbers.
#[derive(Default)]
struct Trie {
    children: FxHashMap<(u32, u32), u32>,
    has_child: Vec<bool>,
}

impl Trie {
    /// A new empty sequence, which is no prefix of any earlier one.
    fn root(&mut self) -> u32 {
        self.has_child.push(false);
        self.has_child.len() as u32 - 1
    }

    fn extend(&mut self, sequence: u32, symbol: u32) -> u32 {
        self.has_child[sequence as usize] = true;
        let known = self.children.get(&(sequence, symbol)).copied();
        known.unwrap_or_else(|| {
            let child = self.root();
            self.children.insert((sequence, symbol), child);
            child
        })
    }
}

/// An entry's last transition, and its input and output in their tries.
struct Entry {
    last: EdgeId,
    input: u32,
    output: u32,
    first_letter: Option<Letter>,
    writes: bool,
}

/// The marks of the entries that collide with another entry of their junction, and how many such entries there are.
fn collisions(entries: &[Entry], inputs: &Trie) -> (Vec<(EdgeId, u32)>, usize) {
    // For each input, its outputs in the order of the text.
    let (mut counts, mut ranks) = (vec![0; inputs.has_child.len()], FxHashMap::default());
    for entry in entries {
        ranks.entry((entry.input, entry.output)).or_insert_with(|| {
            counts[entry.input as usize] += 1;
            counts[entry.input as usize]
        });
    }
    let collides = |input: u32| counts[input as usize] > 1 || inputs.has_child[input as usize];
    let colliding = entries.iter().filter(|entry| collides(entry.input));
    let marks = colliding.map(|entry| (entry.last, ranks[&(entry.input, entry.output)])).collect();
    (marks, ranks.keys().filter(|&&(input, _)| collides(input)).count())
}

/// The last transition of each entry that writes nothing, and begins with the same letter as an entry that does write.
fn silences(entries: &[Entry]) -> impl Iterator<Item = EdgeId> {
    let of_words = FxHashSet::from_iter(entries.iter().filter(|it| it.writes).filter_map(|it| it.first_letter));
    let is_silence = move |entry: &&Entry| !entry.writes && entry.first_letter.is_some_and(|it| of_words.contains(&it));
    entries.iter().filter(is_silence).map(|entry| entry.last)
}

/// The entries in the order of their last transitions, and the trie of their inputs.
fn entries(model: &Model, budget: &Budget) -> Result<(Vec<Entry>, Trie), Limit> {
    let mut is_junction = Vec::from_iter(ways_in(model).into_iter().map(|count| count != 1));
    for edge in model.edges().iter().filter(|edge| !edge.is_transition()) {
        edge.source().or(edge.target()).into_iter().for_each(|state| is_junction[state as usize] = true);
    }
    let (mut entries, mut inputs, mut outputs) = (Vec::new(), Trie::default(), Trie::default());
    for junction in (0..model.states().len() as State).filter(|&state| is_junction[state as usize]) {
        let roots = (inputs.root(), outputs.root());
        let mut pending = vec![(junction, roots, None)];
        while let Some((state, (input, output), first_letter)) = pending.pop() {
            for &id in model.edges_from(state) {
                budget.spend(1)?;
                let edge = model.edge(id);
                let Some(target) = edge.target() else { continue };
                let input = edge.letter().map_or(input, |letter| inputs.extend(input, letter));
                let symbols = model.output(id).into_iter().flat_map(|phrase| phrase.symbols());
                let output = symbols.fold(output, |output, (symbol, _)| outputs.extend(output, symbol));
                let first_letter = first_letter.or(edge.letter());
                match is_junction[target as usize] {
                    false => pending.push((target, (input, output), first_letter)),
                    // A path that neither reads nor writes only joins two junctions.
                    true if (input, output) == roots => {}
                    true => entries.push(Entry { last: id, input, output, first_letter, writes: output != roots.1 }),
                }
            }
        }
    }
    entries.sort_unstable_by_key(|entry| entry.last);
    Ok((entries, inputs))
}

fn ways_in(model: &Model) -> Vec<u32> {
    let mut counts = vec![0; model.states().len()];
    let edges = (0..model.states().len() as State).flat_map(|state| model.edges_from(state));
    edges.filter_map(|&id| model.edge(id).target()).for_each(|target| counts[target as usize] += 1);
    counts
}
