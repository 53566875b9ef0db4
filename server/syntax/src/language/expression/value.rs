//! What an expression computes, and how that is spelt in the name of a state or a letter.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::sync::Arc;

use wfa_automata::Rational;

/// Each value has one representation, so equal values have equal spellings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Integer(i64),
    /// A number that is no `Integer`: a fraction, or a whole number beyond 64 bits.
    Rational(Rational),
    Truth(bool),
    List(Arc<Items>),
    /// The items are sorted and distinct.
    Set(Arc<Items>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Items {
    pub(crate) values: Vec<Value>,
    /// The number of values at all depths, which is the work that comparing or spelling them takes.
    size: usize,
    depth: usize,
}

impl Value {
    pub(crate) fn list(values: Vec<Self>) -> Self {
        Self::List(Items::new(values))
    }

    pub(crate) fn set(mut values: Vec<Self>) -> Self {
        values.sort_unstable();
        values.dedup();
        Self::Set(Items::new(values))
    }

    #[inline]
    pub(crate) fn number(&self) -> Option<Rational> {
        match self {
            Self::Integer(integer) => Some((*integer).into()),
            Self::Rational(number) => Some(number.clone()),
            _ => None,
        }
    }

    pub(crate) fn items(&self) -> Option<&[Self]> {
        if let Self::List(items) | Self::Set(items) = self { Some(&items.values) } else { None }
    }

    /// The number of values that it holds at all depths. A number holds none.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        if let Self::List(items) | Self::Set(items) = self { items.size } else { 0 }
    }

    /// How many lists or sets lie inside one another.
    pub(crate) fn depth(&self) -> usize {
        if let Self::List(items) | Self::Set(items) = self { items.depth } else { 0 }
    }

    /// The value with its kind, for a message, as in "the list `[1, 2]`".
    pub(crate) fn described(&self) -> String {
        let kind = match self {
            Self::Integer(_) | Self::Rational(_) => "the number",
            Self::Truth(_) => "the truth value",
            Self::List(_) => "the list",
            Self::Set(_) => "the set",
        };
        format!("{kind} {}", crate::text::problem::cite(&self.to_string()))
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Integer(_) | Self::Rational(_) => 0,
            Self::Truth(_) => 1,
            Self::List(_) => 2,
            Self::Set(_) => 3,
        }
    }

    #[inline]
    fn write(&self, out: &mut String) {
        match self {
            Self::Integer(integer) => out.push_str(itoa::Buffer::new().format(*integer)),
            Self::Rational(number) => write!(out, "{number}").expect("writing to a string succeeds"),
            Self::Truth(truth) => out.push_str(if *truth { "true" } else { "false" }),
            Self::List(items) => write_between(['[', ']'], &items.values, out),
            Self::Set(items) => write_between(['{', '}'], &items.values, out),
        }
    }
}

impl Items {
    fn new(values: Vec<Value>) -> Arc<Self> {
        let size = values.iter().fold(values.len(), |size, value| size.saturating_add(value.size()));
        let depth = 1 + values.iter().map(Value::depth).max().unwrap_or(0);
        Arc::new(Self { values, size, depth })
    }
}

fn write_between([open, close]: [char; 2], values: &[Value], out: &mut String) {
    out.push(open);
    for (place, value) in values.iter().enumerate() {
        if place > 0 {
            out.push_str(", ");
        }
        value.write(out);
    }
    out.push(close);
}

/// Appends the name of a state, a letter or an output with its arguments, such as `cache([2, 1])`.
#[inline]
pub(crate) fn write_applied(head: &str, arguments: &[Value], out: &mut String) {
    out.push_str(head);
    if !arguments.is_empty() {
        write_between(['(', ')'], arguments, out);
    }
}

impl From<Rational> for Value {
    fn from(number: Rational) -> Self {
        number.to_i64().map_or(Self::Rational(number), Self::Integer)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        out.write_str(&text)
    }
}

/// The order of a set's items: numbers by size, then truth values, then lists and then sets, each as in a dictionary.
impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(left), Self::Integer(right)) => left.cmp(right),
            (Self::Truth(left), Self::Truth(right)) => left.cmp(right),
            (Self::List(left), Self::List(right)) | (Self::Set(left), Self::Set(right)) => {
                left.values.cmp(&right.values)
            }
            _ => self.rank().cmp(&other.rank()).then_with(|| self.number().cmp(&other.number())),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
