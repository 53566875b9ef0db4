//! Why a family could not be built: an expression that made no sense in some state, or states without end.

use wfa_automata::{Letter, Limit, ModelBuilder, Rational, State};

use super::rules::Family;
use crate::language::expression::{Expression, Value};

/// A whole number may grow for so many steps before it counts as growing for ever, unless the lines have larger numbers.
const MOST_STEPS: u64 = 100_000;
/// A state's name may have so many bytes. A list that grows by an item a step takes quadratic memory.
const LONGEST_NAME: usize = 10_000;
/// Growth is blamed on an argument by looking so far back along the way to the last state.
const LONGEST_BLAMED_PATH: usize = 10_000;

/// Why [`Family::build`] gave no model.
#[derive(Debug)]
pub enum BuildError {
    /// A line is wrong, and no budget would help.
    Fault(Fault),
    /// The budget ran out. If some argument kept growing until then, the fault names it.
    Budget(Limit, Option<Fault>),
}

/// What went wrong on one line of a family.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The expression to blame, for [`SourceMap::expression`](crate::SourceMap::expression).
    pub place: u32,
    /// One or two sentences on what is wrong.
    pub message: String,
    /// Whether the states seem to have no end.
    pub is_growth: bool,
    /// The state in which the line was applied, and the letters of a shortest word that gets there.
    pub state: Option<(String, Vec<String>)>,
    /// The values of the line's variables, as in `c = [2, 1] and p = 3`.
    pub bindings: Option<String>,
}

/// The states and edges that the search has found.
#[derive(Debug, Default)]
pub(super) struct Explored {
    /// For each state, the number of its head.
    pub(super) heads: Vec<State>,
    /// The arguments of all states in a row, and for each state where its own end.
    values: Vec<Value>,
    ends: Vec<usize>,
    /// For each state, the source, the letter and the rule of the edge that found it.
    arrivals: Vec<(Option<State>, Option<Letter>, u32)>,
    /// For each edge, the number of its rule.
    pub(super) rules: Vec<u32>,
}

impl Explored {
    #[inline]
    pub(super) fn add_state(
        &mut self,
        head: State,
        arguments: &mut Vec<Value>,
        arrival: (Option<State>, Option<Letter>, u32),
    ) {
        self.heads.push(head);
        self.values.append(arguments);
        self.ends.push(self.values.len());
        self.arrivals.push(arrival);
    }

    #[inline]
    pub(super) fn arguments(&self, state: State) -> &[Value] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.values[start..self.ends[state as usize]]
    }

    /// `state`, and the states before it on a shortest path from the start.
    fn way_back(&self, state: State) -> impl Iterator<Item = State> {
        std::iter::successors(Some(state), |&state| self.arrivals[state as usize].0)
    }

    pub(super) fn fault(
        &self,
        builder: &ModelBuilder,
        (place, message): (u32, String),
        source: Option<State>,
        bindings: Option<String>,
    ) -> Fault {
        let word = |state| {
            let letters = self.way_back(state).filter_map(|state| self.arrivals[state as usize].1);
            Vec::from_iter(letters.map(|letter| builder.letters.name(letter).to_owned())).into_iter().rev().collect()
        };
        let state = source.map(|state| (builder.states.name(state).into(), word(state)));
        Fault { place, message, is_growth: false, state, bindings }
    }

    /// Blames the largest argument of the last state, and the line that has raised it most often on the way there.
    pub(super) fn growth(&self, family: &Family) -> Option<Fault> {
        let last = self.heads.len().checked_sub(1)? as State;
        let largest =
            |state: State| self.arguments(state).iter().map(magnitude).enumerate().max_by(|a, b| a.1.cmp(&b.1));
        let mut raises = vec![0_usize; family.rules.len()];
        let mut latest = vec![last; family.rules.len()];
        for state in self.way_back(last).take(LONGEST_BLAMED_PATH) {
            let (source, _, rule) = self.arrivals[state as usize];
            if largest(state).map(|it| it.1) > source.and_then(largest).map(|it| it.1) {
                raises[rule as usize] += 1;
                latest[rule as usize] = if raises[rule as usize] == 1 { state } else { latest[rule as usize] };
            }
        }
        let index = (0..raises.len()).filter(|&rule| raises[rule] > 0).max_by_key(|&rule| raises[rule])?;
        let (rule, (position, _)) = (&family.rules[index], largest(latest[index])?);
        let (target, value) = (rule.target.as_ref()?, &self.arguments(latest[index])[position]);
        // The argument's name is the one that a line which leaves such a state gives it.
        let leaving = [rule]
            .into_iter()
            .chain(&family.rules)
            .filter(|it| it.source.as_ref().is_some_and(|it| it.head == target.head));
        let name = leaving.map(|it| it.variables[position].clone()).find(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("Argument {} of {}", position + 1, target.head));
        let reached = match value {
            Value::Integer(integer) => grouped(*integer),
            Value::List(_) | Value::Set(_) => format!("{} items", grouped(value.size() as i64)),
            _ => format!("a number of {} digits", value.to_string().bytes().filter(u8::is_ascii_digit).count()),
        };
        let message = format!("{name} has reached {reached}; is a guard missing?");
        Some(Fault { place: target.arguments[position].place, message, is_growth: true, state: None, bindings: None })
    }
}

/// How large a value is: the items of a list or a set, or the larger of a number's numerator and denominator.
fn magnitude(value: &Value) -> Rational {
    value
        .number()
        .map_or((value.size() as i64).into(), |number| (number.abs() * number.denominator()).max(number.denominator()))
}

/// A whole number with commas between its thousands.
fn grouped(number: i64) -> String {
    let mut text = number.to_string();
    for at in (1 + usize::from(number < 0)..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(at, ',');
    }
    text
}

/// Tells that a family keeps growing long before the budget would.
///
/// A guard that stops a counter at a million has a large number in it, or a product of two smaller ones. So a counter
/// that has grown step by step beyond the square of every number in the lines has no guard.
pub(super) struct Runaway {
    bound: u64,
    /// The first state of the search's current level, and how many levels came before.
    level: (State, u64),
}

impl Runaway {
    pub(super) fn of(family: &Family) -> Self {
        let values = family
            .rules
            .iter()
            .flat_map(|rule| rule.expressions())
            .flat_map(Expression::parts)
            .filter_map(Expression::value);
        let items = values.flat_map(|value| value.items().unwrap_or_default().iter().chain([value]));
        let largest =
            items.map(|value| magnitude(value).to_i64().map_or(u64::MAX, i64::unsigned_abs)).max().unwrap_or(0);
        Self { bound: largest.saturating_mul(largest).saturating_add(1).max(MOST_STEPS), level: (0, 0) }
    }

    /// Whether the new `state`, whose name has `name_length` bytes, shows that there is no end.
    #[inline]
    pub(super) fn is_shown_by(&mut self, explored: &Explored, state: State, name_length: usize) -> bool {
        if explored.arrivals[state as usize].0.is_some_and(|source| source >= self.level.0) {
            self.level = (state, self.level.1 + 1);
        }
        let is_beyond =
            |value: &Value| matches!(value, Value::Integer(integer) if integer.unsigned_abs() >= self.bound);
        let arguments = explored.arguments(state);
        (self.level.1 >= MOST_STEPS && arguments.iter().any(is_beyond))
            || (name_length > LONGEST_NAME && arguments.iter().any(|it| it.size() > 1))
    }
}
