//! The synchronous product: a letter moves every operand that has it in its alphabet, and the others wait.
//!
//! Claim: the result has one run on a word for each choice of a run of every operand on its own letters of that word.
//! Each step weighs the sum of the edges that are taken in it.
//!
//! Why: the word says which operands move at each letter, and all take their entries at once. That leaves the
//! ε-transitions, which a waiting operand could take at many places. It must take them straight after its own last move,
//! and operands that have moved together take them in turn. So no choice of runs can be interleaved in two ways.
//!
//! Needs: weights that commute, so no outputs. The paper has no such product.

use smallvec::SmallVec;

use super::useful_part::{Built, Leaving, Naming, UsefulPart, edges_of, reading};
use crate::budget::{Budget, Limit};
use crate::graph::Letter;
use crate::model::{EdgeId, Model, ModelBuilder, State};
use crate::weight::Combine;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    states: SmallVec<[State; 4]>,
    /// The operands that may still take an ε-transition and have one, in order.
    unsettled: SmallVec<[u32; 2]>,
}

/// An operand that takes part in a move, and the edges that it can choose from.
type Options<'a> = (usize, &'a [EdgeId]);

struct Parts<'a> {
    operands: &'a [&'a Model],
    /// For each operand, the result's number for each of its letters.
    letters: Vec<Vec<Letter>>,
    /// For each letter of the result, the operands that have it, each with its own number for the letter.
    owners: Vec<Vec<(usize, Letter)>>,
}

pub(crate) fn sync(operands: &[&Model], combine: Combine, budget: &Budget) -> Result<Built, Limit> {
    let mut builder = ModelBuilder::like(operands[0]);
    builder.combine = combine;
    let mut shared = |model: &&Model| Vec::from_iter(model.letters().iter().map(|name| builder.letters.intern(name)));
    let letters = Vec::from_iter(operands.iter().map(&mut shared));
    let mut owners = vec![Vec::new(); builder.letters.len()];
    for (part, numbers) in letters.iter().enumerate() {
        (0..).zip(numbers).for_each(|(own, &letter)| owners[letter as usize].push((part, own)));
    }
    let parts = Parts { operands, letters, owners };
    let found = UsefulPart::<Configuration>::search(budget, |from, leaving| parts.leave(from, leaving, budget))?;
    builder.states = found.names(Naming::Joined, budget, |configuration, name| {
        for (part, (operand, &state)) in operands.iter().zip(&configuration.states).enumerate() {
            name.extend([if part == 0 { "" } else { "&" }, operand.states().name(state)]);
        }
    })?;
    found.finish(builder, budget, |(part, id)| operands[part].weight(id))
}

impl<'a> Parts<'a> {
    fn leave(
        &self,
        from: Option<&Configuration>,
        leaving: &mut Leaving<'_, Configuration>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let all = 0..self.operands.len();
        let Some(Configuration { states, unsettled }) = from else {
            let entries = Vec::from_iter(all.map(|part| (part, edges_of(self.operands[part], None))));
            return self.add_each_choice(&vec![0; entries.len()], None, &entries, &[], leaving);
        };
        for (place, &part) in unsettled.iter().enumerate() {
            let options = (part as usize, self.unread(part as usize, states[part as usize])[0]);
            self.add_each_choice(states, None, &[options], &unsettled[place + 1..], leaving)?;
        }
        let mut movers = SmallVec::<[Options; 4]>::new();
        for (part, model) in self.operands.iter().enumerate() {
            let letter_of = |id: EdgeId| model.edge(id).letter();
            for alike in model.edges_from(states[part]).chunk_by(|&a, &b| letter_of(a) == letter_of(b)) {
                let Some(letter) = letter_of(alike[0]).map(|own| self.letters[part][own as usize]) else { continue };
                // The first owner of a letter lists its moves.
                let owners = &self.owners[letter as usize];
                budget.spend(1)?;
                if owners[0].0 == part {
                    budget.spend(owners.len() as u64)?;
                    movers.clear();
                    movers.extend(owners.iter().map(|&(owner, own)| {
                        let model = self.operands[owner];
                        (owner, reading(model, model.edges_from(states[owner]), Some(own)))
                    }));
                    self.add_each_choice(states, Some(letter), &movers, &[], leaving)?;
                }
            }
        }
        movers.clear();
        movers.extend(all.map(|part| (part, self.unread(part, states[part])[1])));
        self.add_each_choice(states, None, &movers, &[], leaving)
    }

    /// A state's ε-transitions, and its final entries.
    fn unread(&self, part: usize, state: State) -> [&'a [EdgeId]; 2] {
        let model = self.operands[part];
        let unread = reading(model, model.edges_from(state), None);
        unread.split_at(unread.partition_point(|&id| model.edge(id).is_epsilon())).into()
    }

    /// Adds an edge for each way in which the `movers` can take one edge each. The operands `later` stay unsettled.
    fn add_each_choice(
        &self,
        states: &[State],
        letter: Option<Letter>,
        movers: &[Options],
        later: &[u32],
        leaving: &mut Leaving<'_, Configuration>,
    ) -> Result<(), Limit> {
        if movers.iter().any(|(_, edges)| edges.is_empty()) {
            return Ok(());
        }
        // The choices are counted through like the digits of a number.
        let mut digits = SmallVec::<[usize; 4]>::from_elem(0, movers.len());
        loop {
            let chosen = movers.iter().zip(&digits).map(|(&(part, edges), &digit)| (part, edges[digit]));
            let start = Configuration { states: states.into(), unsettled: SmallVec::new() };
            let mut target = chosen.clone().try_fold(start, |mut next, (part, id)| {
                next.states[part] = self.operands[part].edge(id).target()?;
                next.unsettled.extend((!self.unread(part, next.states[part])[0].is_empty()).then_some(part as u32));
                Some(next)
            });
            target.iter_mut().for_each(|next| next.unsettled.extend_from_slice(later));
            leaving.add(letter, target, chosen)?;
            let Some(place) = (0..movers.len()).rfind(|&place| digits[place] + 1 < movers[place].1.len()) else {
                return Ok(());
            };
            digits[place] += 1;
            digits[place + 1..].fill(0);
        }
    }
}
