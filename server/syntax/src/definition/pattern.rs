//! A regular expression with weights, and its position automaton.
//!
//! Claim: the automaton has a run for each way in which the expression matches a word, with that way's weights.
//!
//! Why: it has a state for each letter that is written, and one to start in. For each subexpression we keep the letters
//! that can come first and last, each with the weight between it and that end, and the weights of matching nothing. A
//! sequence or a repetition joins last letters to first ones. This is Glushkov's construction.
//!
//! A weight after a group counts where the group begins, as one after a letter does. Only `dsum` can tell. An output
//! after a group is written where the group ends.
//!
//! Needs: that nothing is repeated which can match no letter and still weigh something. The reader sees to that.

use rustc_hash::FxHashMap;
use wfa_automata::{Budget, Edge, Letter, Limit, Measure, Model, ModelBuilder, Names, State, Weight};

/// What follows the keyword `pattern`, apart from where it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(crate) measure: Measure,
    pub(crate) letters: Names,
    pub(crate) outputs: Names,
    /// Each comes after its operands.
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    /// Without a letter, it only writes.
    Step(Option<Letter>, Weight),
    Nothing,
    Weighted(Weight),
    Sequence,
    Choice,
    /// Once or more.
    Repeated,
    Optional,
}

/// What the rest of an expression needs to know about a part of it.
struct Ends {
    /// Each with the weight up to and including its letter.
    first: Vec<(State, Weight)>,
    /// Each with the weight after its letter.
    last: Vec<(State, Weight)>,
    empty: Vec<Weight>,
}

struct Positions<'a> {
    builder: ModelBuilder,
    /// For each state, the letter that leads to it, and its piece.
    states: Vec<(Option<Letter>, usize)>,
    /// For each edge.
    pieces: Vec<usize>,
    /// How many states are named after each letter.
    copies: FxHashMap<Option<Letter>, usize>,
    budget: &'a Budget,
}

impl Pattern {
    /// The measure of its weights.
    pub fn measure(&self) -> &Measure {
        &self.measure
    }

    /// The automaton, and for each edge the piece that it stands for. The piece after the last is the whole pattern.
    pub fn build(&self, budget: &Budget) -> Result<(Model, Vec<usize>), Limit> {
        let mut builder = ModelBuilder::new(self.measure.clone()).expect("the measure is checked");
        (builder.letters, builder.outputs) = (self.letters.clone(), self.outputs.clone());
        let (start, neutral) = (builder.states.push_new("start"), self.measure.neutral());
        let states = vec![(None, self.pieces.len())];
        let mut positions = Positions { builder, states, pieces: Vec::new(), copies: FxHashMap::default(), budget };
        positions.add(Edge::initial(start), neutral.clone(), start)?;
        let mut stack = Vec::<Ends>::new();
        for (number, piece) in self.pieces.iter().enumerate() {
            let mut operand = || stack.pop().expect("a piece comes after its operands");
            let mut ends = match piece {
                Piece::Step(letter, weight) => {
                    let state = positions.state(*letter, number);
                    Ends {
                        first: vec![(state, weight.clone())],
                        last: vec![(state, neutral.clone())],
                        empty: Vec::new(),
                    }
                }
                Piece::Nothing => Ends::weighing(neutral.clone()),
                Piece::Weighted(weight) if weight.output().is_some() => {
                    positions.sequence(operand(), Ends::weighing(weight.clone()))?
                }
                Piece::Weighted(weight) => positions.sequence(Ends::weighing(weight.clone()), operand())?,
                Piece::Sequence => {
                    let second = operand();
                    positions.sequence(operand(), second)?
                }
                Piece::Choice => {
                    let second = operand();
                    operand().or(second, budget)?
                }
                Piece::Repeated => {
                    let ends = operand();
                    positions.join(&ends.last, &ends.first)?;
                    ends
                }
                Piece::Optional => operand().or(Ends::weighing(neutral.clone()), budget)?,
            };
            budget.spend(1 + ends.empty.len() as u64)?;
            ends.empty.sort_unstable();
            ends.empty.dedup();
            stack.push(ends);
        }
        let Ends { first, last, empty } = stack.pop().expect("a pattern has a piece");
        positions.join(&[(start, neutral)], &first)?;
        for (state, weight) in empty.into_iter().map(|weight| (start, weight)).chain(last) {
            positions.add(Edge::accepting(state), weight, state)?;
        }
        Ok((positions.builder.finish(), positions.pieces))
    }
}

impl Ends {
    fn weighing(weight: Weight) -> Self {
        Self { first: Vec::new(), last: Vec::new(), empty: vec![weight] }
    }

    fn or(mut self, other: Self, budget: &Budget) -> Result<Self, Limit> {
        budget.spend((other.first.len() + other.last.len()) as u64)?;
        self.first.extend(other.first);
        self.last.extend(other.last);
        self.empty.extend(other.empty);
        Ok(self)
    }
}

impl Positions<'_> {
    /// The states after the letter `a` are `a`, `a_2`, `a_3` and so on.
    fn state(&mut self, letter: Option<Letter>, piece: usize) -> State {
        let (after, copies) = (letter.map_or("wrote", |it| self.builder.letters.name(it)), self.copies.entry(letter));
        let (mut name, copies) = (after.to_owned(), copies.or_insert(1));
        while self.builder.states.find(&name).is_some() {
            *copies += 1;
            name = format!("{after}_{copies}");
        }
        self.states.push((letter, piece));
        self.builder.states.push_new(&name)
    }

    /// The edge stands for the piece of `state`.
    fn add(&mut self, edge: Edge, weight: Weight, state: State) -> Result<(), Limit> {
        self.builder.add(edge, weight).expect("the reader allowed these weights");
        self.pieces.push(self.states[state as usize].1);
        self.budget.spend(1)
    }

    fn join(&mut self, last: &[(State, Weight)], first: &[(State, Weight)]) -> Result<(), Limit> {
        for ((source, before), (target, after)) in last.iter().flat_map(|last| first.iter().map(move |it| (last, it))) {
            let edge = Edge::transition(*source, self.states[*target as usize].0, *target);
            self.add(edge, before.clone().followed_by(after), *target)?;
        }
        Ok(())
    }

    fn sequence(&mut self, mut left: Ends, mut right: Ends) -> Result<Ends, Limit> {
        self.join(&left.last, &right.first)?;
        let (budget, mut empty) = (self.budget, Vec::new());
        let joined = |before: &Weight, after: &Weight| budget.spend(1).map(|()| before.clone().followed_by(after));
        for before in &left.empty {
            for (state, after) in &right.first {
                left.first.push((*state, joined(before, after)?));
            }
            for after in &right.empty {
                empty.push(joined(before, after)?);
            }
        }
        for after in &right.empty {
            for (state, before) in &left.last {
                right.last.push((*state, joined(before, after)?));
            }
        }
        Ok(Ends { first: left.first, last: right.last, empty })
    }
}
