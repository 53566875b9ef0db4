//! The follow graph: an acyclic graph of linear size that says which positions of a pattern can follow which.
//!
//! Each part has a node for its end and a node for its beginning. Links lead up from a part's end to the ends of the
//! enclosing parts, then across a sequence or a repetition to a beginning, and from there down to the positions that
//! can come first. So each path from the end of a position to another position is one transition of Glushkov's
//! automaton.

use wfa_automata::{Budget, Letter, Limit, Weight};

use super::Pattern;
use super::expression::{Part, Shape, parts};

/// The approximate memory that a piece takes in the tree of parts and in the follow graph together.
const BYTES_PER_PIECE: usize = 600;

/// The node before the whole pattern. The ends of the parts are numbered next, and then their beginnings in reverse
/// order, so that every link leads to a node with a higher number.
pub(super) const START: usize = 0;

#[derive(Clone, Copy)]
pub(super) enum Target {
    Node(usize),
    Position(usize),
    /// The end of the match.
    Accept,
}

/// One occurrence of a letter in the pattern, or of an output that has no letter.
pub(super) struct Position {
    pub(super) piece: usize,
    pub(super) letter: Option<Letter>,
    /// The node for the end of the position.
    pub(super) after: usize,
}

pub(super) struct Follow {
    /// The positions, in the order of the text.
    pub(super) positions: Vec<Position>,
    /// For each node, the links that leave it, with their weights. No link leads to a node that has fewer than two
    /// links itself, because `skip_nodes_without_choice` bypasses those nodes.
    pub(super) links: Vec<Vec<(Target, Weight)>>,
}

impl Follow {
    pub(super) fn of(pattern: &Pattern, budget: &Budget) -> Result<Self, Limit> {
        budget.ensure_room(pattern.pieces.len().saturating_mul(BYTES_PER_PIECE))?;
        let (parts, neutral) = (parts(pattern, budget)?, [pattern.measure.neutral()]);
        let (end, beginning) = (|part: usize| 1 + part, |part: usize| 2 * parts.len() - part);
        let (mut positions, mut links) = (Vec::new(), vec![Vec::new(); 1 + 2 * parts.len()]);
        let mut link = |source: usize, target: Target, weights: &[Weight]| {
            links[source].reserve_exact(weights.len());
            links[source].extend(weights.iter().map(|weight| (target, weight.clone())));
            budget.spend(1 + weights.len() as u64)
        };
        for (part, Part { shape, is_joined_outside, .. }) in parts.iter().enumerate() {
            let joining = if *is_joined_outside { &[][..] } else { &neutral };
            // Each entry is `(operand, before, after)`. `before` holds the weights from the part's beginning to the
            // operand's beginning, and `after` holds the weights from the operand's end to the part's end.
            let operands = match *shape {
                Shape::Position { piece, letter, weight } => {
                    link(beginning(part), Target::Position(positions.len()), std::slice::from_ref(weight))?;
                    positions.push(Position { piece, letter, after: end(part) });
                    Vec::new()
                }
                Shape::Empty => Vec::new(),
                Shape::Sequence([first, second]) => {
                    link(end(first), Target::Node(beginning(second)), joining)?;
                    vec![(first, &neutral[..], &parts[second].empty[..]), (second, &parts[first].empty, &neutral)]
                }
                Shape::Choice(options) => options.map(|option| (option, &neutral[..], &neutral[..])).into(),
                Shape::Repeated(inner) => {
                    link(end(inner), Target::Node(beginning(inner)), joining)?;
                    vec![(inner, &neutral[..], &neutral[..])]
                }
            };
            for (operand, before, after) in operands {
                link(beginning(part), Target::Node(beginning(operand)), before)?;
                link(end(operand), Target::Node(end(part)), after)?;
            }
        }
        let whole = parts.len() - 1;
        link(START, Target::Node(beginning(whole)), &neutral)?;
        link(START, Target::Accept, &parts[whole].empty)?;
        link(end(whole), Target::Accept, &neutral)?;
        let mut follow = Self { positions, links };
        follow.skip_nodes_without_choice(pattern, budget)?;
        Ok(follow)
    }

    /// Whether `node` is the beginning of a part, rather than the end of a part or `START`.
    pub(super) fn is_beginning(&self, node: usize) -> bool {
        node > self.links.len() / 2
    }

    /// Removes the links to nodes that have no links, and bypasses the nodes that have only one link. Afterwards,
    /// listing the paths from a node takes time in proportion to the number of paths.
    fn skip_nodes_without_choice(&mut self, pattern: &Pattern, budget: &Budget) -> Result<(), Limit> {
        for node in (0..self.links.len()).rev() {
            let mut links = std::mem::take(&mut self.links[node]);
            links.retain(|(target, _)| !matches!(target, Target::Node(next) if self.links[*next].is_empty()));
            for (target, weight) in &mut links {
                if let Target::Node(next) = *target
                    && let [(onward, added)] = &self.links[next][..]
                {
                    (*target, *weight) = (*onward, pattern.product(weight, added, budget)?);
                }
            }
            self.links[node] = links;
        }
        Ok(())
    }
}
