//! A pattern as a tree of parts, with the weights with which each part matches the empty word.
//!
//! A long sequence becomes a balanced tree, so that in `a? b? c? …` each letter reaches all later letters through
//! logarithmically many subtrees.

use std::collections::{BTreeSet, VecDeque};

use wfa_automata::{Budget, Letter, Limit, Weight};

use super::{Pattern, Piece};

/// A subexpression. Its `shape` refers to its operands by their indices in the list of parts, where operands come
/// first.
pub(super) struct Part<'a> {
    pub(super) shape: Shape<'a>,
    /// The distinct weights with which the part matches the empty word.
    pub(super) empty: Vec<Weight>,
    /// For a sequence or a repetition, whether an enclosing repetition already makes the same links: from the same last
    /// positions to the same first positions, with the same weights. This holds for both inner stars of `(a* b*)*`. The
    /// part then adds no links of its own between those positions, so that such matches count as one.
    pub(super) is_joined_outside: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Position { piece: usize, letter: Option<Letter>, weight: &'a Weight },
    Empty,
    Sequence([usize; 2]),
    Choice([usize; 2]),
    Repeated(usize),
}

/// Builds the list of the parts of `pattern`. The last part is the whole pattern.
pub(super) fn parts<'a>(pattern: &'a Pattern, budget: &'a Budget) -> Result<Vec<Part<'a>>, Limit> {
    let (mut tree, neutral) = (Tree { pattern, parts: Vec::new(), budget }, pattern.measure.neutral());
    // Each operand on this stack is a sequence of parts, which is made into a tree only once the sequence is complete.
    let mut operands = Vec::<VecDeque<usize>>::new();
    for (piece, kind) in pattern.pieces.iter().enumerate() {
        let mut operand = || operands.pop().expect("a piece comes after its operands");
        let sequence = match kind {
            Piece::Step(letter, weight) => [tree.add(Shape::Position { piece, letter: *letter, weight })?].into(),
            Piece::Nothing => [tree.empty(&neutral)?].into(),
            Piece::Weighted(weight) if weight.output().is_some() => joined(operand(), [tree.empty(weight)?].into()),
            Piece::Weighted(weight) => joined([tree.empty(weight)?].into(), operand()),
            Piece::Sequence => {
                let second = operand();
                joined(operand(), second)
            }
            Piece::Choice => {
                let (second, first) = (tree.balanced(operand())?, tree.balanced(operand())?);
                [tree.add(Shape::Choice([first, second]))?].into()
            }
            Piece::Repeated => {
                let inner = tree.balanced(operand())?;
                [tree.add(Shape::Repeated(inner))?].into()
            }
            Piece::Optional => {
                let options = [tree.balanced(operand())?, tree.empty(&neutral)?];
                [tree.add(Shape::Choice(options))?].into()
            }
        };
        operands.push(sequence);
    }
    tree.balanced(operands.pop().expect("a pattern has a piece"))?;
    tree.mark_joins_made_outside()?;
    Ok(tree.parts)
}

/// Concatenates two lists by moving the shorter list, so that deeply nested sequences do not take quadratic time.
fn joined(mut first: VecDeque<usize>, mut second: VecDeque<usize>) -> VecDeque<usize> {
    if first.len() >= second.len() {
        first.append(&mut second);
        return first;
    }
    first.into_iter().rev().for_each(|part| second.push_front(part));
    second
}

struct Tree<'a> {
    pattern: &'a Pattern,
    parts: Vec<Part<'a>>,
    budget: &'a Budget,
}

impl<'a> Tree<'a> {
    fn add(&mut self, shape: Shape<'a>) -> Result<usize, Limit> {
        let empty_of = |part: usize| &self.parts[part].empty[..];
        let mut empty = match shape {
            Shape::Position { .. } | Shape::Empty => Vec::new(),
            Shape::Sequence([first, second]) => self.products(empty_of(first), empty_of(second))?,
            Shape::Choice([first, second]) => [empty_of(first), empty_of(second)].concat(),
            Shape::Repeated(inner) => empty_of(inner).to_vec(),
        };
        self.budget.spend(1 + empty.len() as u64)?;
        empty.sort_unstable();
        empty.dedup();
        self.parts.push(Part { shape, empty, is_joined_outside: false });
        Ok(self.parts.len() - 1)
    }

    fn empty(&mut self, weight: &Weight) -> Result<usize, Limit> {
        let part = self.add(Shape::Empty)?;
        self.parts[part].empty = vec![self.pattern.product(&self.pattern.measure.neutral(), weight, self.budget)?];
        Ok(part)
    }

    /// Builds a balanced tree for `sequence` by joining neighbours until one part is left, and returns that part's
    /// index.
    fn balanced(&mut self, sequence: VecDeque<usize>) -> Result<usize, Limit> {
        let mut level = Vec::from(sequence);
        while level.len() > 1 {
            let join = |pair: &[usize]| pair.try_into().map_or(Ok(pair[0]), |pair| self.add(Shape::Sequence(pair)));
            level = level.chunks(2).map(join).collect::<Result<_, _>>()?;
        }
        Ok(level[0])
    }

    /// The distinct products of a weight from `first` and a weight from `second`.
    fn products(&self, first: &[Weight], second: &[Weight]) -> Result<Vec<Weight>, Limit> {
        let mut products = BTreeSet::new();
        for (before, after) in first.iter().flat_map(|before| second.iter().map(move |after| (before, after))) {
            products.insert(self.pattern.product(before, after, self.budget)?);
        }
        self.budget.ensure_room(products.len() * size_of::<Weight>())?;
        Ok(products.into_iter().collect())
    }

    fn mark_joins_made_outside(&mut self) -> Result<(), Limit> {
        // For each part, `ways_back` holds the weights of the paths that lead from the part's end, through an enclosing
        // repetition and without a letter, back to the part's beginning.
        let (mut ways_back, neutral) = (vec![Vec::new(); self.parts.len()], self.pattern.measure.neutral());
        for part in (0..self.parts.len()).rev() {
            let mut own = std::mem::take(&mut ways_back[part]);
            self.budget.spend(1 + own.len() as u64)?;
            match self.parts[part].shape {
                Shape::Position { .. } | Shape::Empty => {}
                Shape::Choice([first, second]) => (ways_back[first], ways_back[second]) = (own.clone(), own),
                Shape::Sequence([first, second]) => {
                    ways_back[first] = self.products(&own, &self.parts[second].empty)?;
                    ways_back[second] = self.products(&own, &self.parts[first].empty)?;
                    let past_both = self.products(&ways_back[first], &self.parts[first].empty)?;
                    self.parts[part].is_joined_outside = past_both.contains(&neutral);
                }
                Shape::Repeated(inner) => {
                    self.parts[part].is_joined_outside = own.contains(&neutral);
                    own.extend((!own.contains(&neutral)).then(|| neutral.clone()));
                    ways_back[inner] = own;
                }
            }
        }
        Ok(())
    }
}
