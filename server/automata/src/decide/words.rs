//! The shortest words of an automaton, or its best ones. `paths/first_words.rs` has the search.
//!
//! The ε-free graph has a best run on each word, so it ranks the words as the model does.

use super::Subject;
use crate::budget::Budget;
use crate::graph::{Ids, Letter, START, Table};
use crate::model::Oddness;
use crate::paths::{Longest, first_words, longest_path};
use crate::verdict::Reason;
use crate::weight::{Measure, Rational};

const NO_SUM: Reason = Reason::Invalid("words are ranked by their values only under `sum` and `(word, sum)`");
const NO_BEST: Reason = Reason::Invalid("no word is the best, because a loop improves the value with every round");

/// The order in which words are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WordOrder {
    /// The fewest letters first.
    Shortest,
    /// The best value first, in the direction of `combine`, and among equal values the fewest letters.
    Best,
}

/// The first few accepted words in some order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordList {
    /// The words, each listed once.
    pub words: Vec<Vec<Letter>>,
    /// Whether the automaton accepts no other word.
    pub is_complete: bool,
}

pub(crate) fn words(subject: &Subject, order: WordOrder, count: usize, budget: &Budget) -> Result<WordList, Reason> {
    let (normal, model) = (subject.forms.normal(budget)?, subject.model());
    let gains = match (order, model.measure()) {
        (WordOrder::Shortest, _) => Table::filled(Rational::ZERO, normal.graph().steps().len()),
        (WordOrder::Best, Measure::Sum | Measure::WordSum) => {
            let gains = normal.numbers().iter().map(|number| model.combine().orient(number.clone())).collect();
            if let Longest::Cycle(_) = longest_path(normal.graph(), &gains, Ids::only(START), budget)? {
                return Err(NO_BEST);
            }
            gains
        }
        (WordOrder::Best, _) => return Err(NO_SUM),
    };
    let (oddness, names) = (Oddness::of_all(model.letters()), model.letters());
    let (mut letters, mut ranks) = (Vec::from_iter(0..names.len() as Letter), vec![0; names.len()]);
    letters.sort_by_cached_key(|&it| (oddness[it as usize], names.name(it).parse::<u64>().ok(), names.name(it)));
    letters.into_iter().enumerate().for_each(|(rank, letter)| ranks[letter as usize] = rank);
    let (words, is_complete) = first_words(normal.graph(), &gains, (count, &ranks), budget)?;
    Ok(WordList { words, is_complete })
}
