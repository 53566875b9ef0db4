//! What the operators share: a search from the initial entries, of which only the accepting paths are kept.

use std::hash::Hash;
use std::ops::Range;

use crate::budget::{Budget, Limit};
use crate::construct::derivation::{Derivation, Origin, Origins, inner_nodes};
use crate::graph::{
    BEGIN, CACHED, END, EPSILON, FINISH, FIRST_INNER, Gradual, HashIndex, Id, Letter, Node, START, Step, StepId,
};
use crate::model::{EdgeId, Model, ModelBuilder, Names, State};
use crate::weight::{Combine, Weight};

/// An operand's place among the operands, and one of its edges.
pub(super) type Source = (usize, EdgeId);

/// An operator's result.
pub(crate) struct Built {
    pub(crate) model: Model,
    pub(crate) sources: Sources,
}

/// For each edge of a result, the edges that it came from.
pub(crate) struct Sources(Origins);

impl Sources {
    /// For a result that was built from one `earlier` result: the sources in the operands of that earlier result.
    pub(super) fn through(&self, earlier: &Self, budget: &Budget) -> Result<Self, Limit> {
        self.0.through(&earlier.0, budget).map(Self)
    }

    pub(crate) fn of(&self, edge: EdgeId) -> impl Iterator<Item = Source> {
        self.0.of(StepId::new(edge as usize)).iter().map(source)
    }
}

fn source(origin: &Origin) -> Source {
    (origin.part as usize, origin.step.index() as EdgeId)
}

/// The edges that leave one state of the result, or its initial entries.
pub(super) struct Leaving<'a, Key> {
    edges: Vec<(Option<Letter>, Option<Key>, Range<usize>)>,
    origins: Vec<Origin>,
    budget: &'a Budget,
}

impl<Key> Leaving<'_, Key> {
    /// Adds an edge that stands for the operands' edges `sources`. Without a target it is a final entry.
    #[inline]
    pub(super) fn add(
        &mut self,
        letter: Option<Letter>,
        target: Option<Key>,
        sources: impl IntoIterator<Item = Source>,
    ) -> Result<(), Limit> {
        let start = self.origins.len();
        let origin = |(part, edge): Source| Origin { part: part as u32, step: StepId::new(edge as usize) };
        sources.into_iter().for_each(|source| self.origins.push_gradually(origin(source)));
        self.edges.push_gradually((letter, target, start..self.origins.len()));
        self.budget.spend((1 + self.origins.len() - start) as u64)
    }
}

/// What is known of the names that an operator proposes for its states.
#[derive(Clone, Copy)]
pub(super) enum Naming {
    /// No two are equal.
    Distinct,
    /// Two may be equal, and the later one then gets a prime.
    MayClash,
    /// Like `MayClash`, but each joins several names with `&`, and gives way to the state's number if it is too long.
    Joined,
    /// Like `Joined`, but no two are equal.
    JoinedDistinct,
}

/// A trim automaton that has no names or weights yet.
pub(super) struct UsefulPart<Key> {
    derivation: Derivation,
    /// What each state stands for.
    pub(super) states: Vec<Key>,
}

impl<Key: Clone + Eq + Hash> UsefulPart<Key> {
    /// `leave` lists the edges of a state, and for `None` the initial entries.
    pub(super) fn search(
        budget: &Budget,
        mut leave: impl FnMut(Option<&Key>, &mut Leaving<'_, Key>) -> Result<(), Limit>,
    ) -> Result<Self, Limit> {
        let (mut keys, mut index) = (Vec::<Key>::new(), HashIndex::default());
        let (mut derivation, mut leaving) =
            (Derivation::default(), Leaving { edges: Vec::new(), origins: Vec::new(), budget });
        let (node, mut next) = (|key: usize| Node::new(FIRST_INNER.index() + key), None::<usize>);
        while next.is_none_or(|key| key < keys.len()) {
            budget.spend(1)?;
            leave(next.map(|key| &keys[key]), &mut leaving)?;
            if leaving.edges.len() > CACHED {
                // Sorting copies the list, and so does adding its edges to the result.
                budget.ensure_room_for(size_of_val(&*leaving.edges), 2)?;
            }
            leaving.edges.sort_by_key(|(letter, target, _)| (letter.is_none(), *letter, target.is_none()));
            for (letter, target, origins) in leaving.edges.drain(..) {
                let marker = next.map_or(BEGIN, |_| if target.is_some() { EPSILON } else { FINISH });
                let target = target.map_or(END, |key| {
                    let known = index.intern(&key, keys.len() as u32, |known| keys[known as usize] == key) as usize;
                    if known == keys.len() {
                        keys.push_gradually(key);
                    }
                    node(known)
                });
                let step = Step { source: next.map_or(START, node), letter: letter.unwrap_or(marker), target };
                derivation.add(step, leaving.origins[origins].iter().copied())?;
            }
            leaving.origins.clear();
            next = Some(next.map_or(0, |key| key + 1));
        }
        drop(index);
        let count = node(keys.len()).index();
        let mut derivation = derivation.trimmed(count, budget)?;
        budget.ensure_room_for(count, 16 + size_of::<Key>())?;
        let useful = inner_nodes(derivation.steps().iter().copied(), count);
        derivation.renumber(count, &useful);
        let states = useful.iter().map(|node| keys[node.index() - FIRST_INNER.index()].clone()).collect();
        Ok(Self { derivation, states })
    }

    /// A name for each state, which `write` puts into an empty string.
    pub(super) fn names(
        &self,
        naming: Naming,
        budget: &Budget,
        mut write: impl FnMut(&Key, &mut String),
    ) -> Result<Names, Limit> {
        let (mut names, mut name) = (Names::new(), String::new());
        for key in &self.states {
            name.clear();
            write(key, &mut name);
            names.ensure_room_for(&name, budget)?;
            if matches!(naming, Naming::Joined | Naming::JoinedDistinct) && name.len() > Names::LONGEST_JOINED {
                name = names.len().to_string();
            }
            match naming {
                Naming::Distinct | Naming::JoinedDistinct => names.push_new(&name),
                Naming::MayClash | Naming::Joined => names.push_distinct(&name),
            };
        }
        Ok(names)
    }

    /// Each edge weighs the product of what `weigh` gives its sources.
    pub(super) fn finish(
        self,
        builder: ModelBuilder,
        budget: &Budget,
        weigh: impl Fn(Source) -> Weight,
    ) -> Result<Built, Limit> {
        let neutral = builder.measure().neutral();
        let weight = |_, origins: &[Origin]| {
            let weight = origins.iter().map(source).map(&weigh).reduce(|total, next| total.followed_by(&next));
            let weight = weight.unwrap_or_else(|| neutral.clone());
            weight.number().map_or(Ok(()), |number| budget.spend_on(number)).map(|()| weight)
        };
        let (model, origins) = self.derivation.into_model(builder, weight, budget)?;
        Ok(Built { model, sources: Sources(origins) })
    }
}

/// The letters and outputs of several operands under one numbering.
pub(super) struct SharedNames<'a> {
    operands: &'a [&'a Model],
    letters: Vec<Vec<Letter>>,
    outputs: Vec<Vec<u32>>,
}

impl<'a> SharedNames<'a> {
    /// The shared numbering, and a builder that has all the letters and outputs.
    pub(super) fn of(operands: &'a [&'a Model], combine: Combine) -> (Self, ModelBuilder) {
        let mut builder = ModelBuilder::like(operands[0]);
        let numbers = |own: &Names, all: &mut Names| Vec::from_iter(own.iter().map(|name| all.intern(name)));
        let letters = operands.iter().map(|it| numbers(it.letters(), &mut builder.letters)).collect();
        let outputs = operands.iter().map(|it| numbers(it.outputs(), &mut builder.outputs)).collect();
        builder.combine = combine;
        (Self { operands, letters, outputs }, builder)
    }

    pub(super) fn letter(&self, (part, id): Source) -> Option<Letter> {
        self.operands[part].edge(id).letter().map(|letter| self.letters[part][letter as usize])
    }

    /// Names and weighs a result whose states are those of the operands. The key of a state is its operand's place, and
    /// its number there.
    pub(super) fn finish(
        &self,
        found: UsefulPart<(usize, State)>,
        mut builder: ModelBuilder,
        labels: &[&str],
        budget: &Budget,
    ) -> Result<Built, Limit> {
        let prefixes = self.prefixes(labels);
        builder.states = found.names(Naming::MayClash, budget, |&(part, state), name| {
            name.extend([&prefixes[part], self.operands[part].states().name(state)]);
        })?;
        found.finish(builder, budget, |(part, id)| self.operands[part].weight(id).renumbered(&self.outputs[part]))
    }

    /// What goes before the names of each operand's states: nothing, or its label if two operands share a name.
    fn prefixes(&self, labels: &[&str]) -> Vec<String> {
        let mut seen = Names::new();
        let mut all = self.operands.iter().flat_map(|operand| operand.states().iter());
        let has_clash = all.any(|name| seen.len() > seen.intern(name) as usize);
        let mut distinct = Names::new();
        let prefix = |(place, label): (usize, &&str)| match distinct.len() > distinct.intern(label) as usize {
            true => format!("{label}{}.", place + 1),
            false => format!("{label}."),
        };
        if has_clash { labels.iter().enumerate().map(prefix).collect() } else { vec![String::new(); labels.len()] }
    }
}

/// A state's edges, or the initial entries.
#[inline]
pub(super) fn edges_of(model: &Model, state: Option<State>) -> &[EdgeId] {
    state.map_or(model.initial_edges(), |state| model.edges_from(state))
}

/// Those of a state's edges that read `letter`; for `None`, its ε-transitions and final entries.
#[inline]
pub(super) fn reading<'a>(model: &Model, edges: &'a [EdgeId], letter: Option<Letter>) -> &'a [EdgeId] {
    let key = |id: &EdgeId| model.edge(*id).letter().unwrap_or(Letter::MAX);
    let letter = letter.unwrap_or(Letter::MAX);
    let rest = &edges[edges.partition_point(|id| key(id) < letter)..];
    &rest[..rest.iter().take_while(|id| key(id) == letter).count()]
}
