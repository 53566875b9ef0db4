//! Words, values and witnesses as text, with a model's names in place of its numbers.

use std::fmt::{self, Display, Formatter};

use crate::evidence::{Difference, Drift, Evaluation, Example, Obstacle, TwoRuns};
use crate::graph::Letter;
use crate::model::{EdgeId, Model, Names, Word};
use crate::weight::{Phrase, Rational, Weight};

/// What [`Model::display`] can print.
pub trait Printable {
    /// Writes this with the names of `model`.
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result;
}

impl Model {
    /// A word, a value or a witness of this model, for people to read.
    ///
    /// A word looks like `a (b c)^9 d`, and the empty word is `ε`. A name is quoted if it could be misread, and control
    /// characters in it are escaped. A number that the model has no name for is shown as `?7`.
    pub fn display<'a>(&'a self, item: &'a (impl Printable + ?Sized)) -> impl Display + 'a {
        Printed(move |out: &mut Formatter<'_>| item.print(self, out))
    }

    /// The states that a run passes, such as `p → q → p`.
    pub fn display_run<'a>(&'a self, edges: &'a [EdgeId]) -> impl Display + 'a {
        Printed(move |out: &mut Formatter<'_>| {
            let edges = edges.iter().filter_map(|&id| self.edges().get(id as usize));
            let states = edges.clone().take(1).map(|edge| edge.source()).chain(edges.map(|edge| edge.target()));
            list(states.flatten().map(|state| name(self.states(), state)), " → ", "ε", out)
        })
    }
}

struct Printed<Print>(Print);

impl<Print: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Printed<Print> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        (self.0)(out)
    }
}

fn name(names: &Names, id: u32) -> impl Display {
    let is_plain = |it: char| !(it.is_whitespace() || it.is_control() || "\"(),^?".contains(it));
    Printed(move |out: &mut Formatter<'_>| match ((id as usize) < names.len()).then(|| names.name(id)) {
        None => write!(out, "?{id}"),
        Some(name) if !matches!(name, "" | "ε") && name.chars().all(is_plain) => out.write_str(name),
        Some(name) => write!(out, "{name:?}"),
    })
}

fn list(items: impl Iterator<Item = impl Display>, between: &str, empty: &str, out: &mut Formatter<'_>) -> fmt::Result {
    let mut items = items.peekable();
    if items.peek().is_none() {
        return out.write_str(empty);
    }
    items.enumerate().try_for_each(|(place, item)| write!(out, "{}{item}", if place == 0 { "" } else { between }))
}

/// The values of one word.
fn values<'a>(model: &'a Model, values: &'a [Weight]) -> impl Display {
    Printed(move |out: &mut Formatter<'_>| list(values.iter().map(|it| model.display(it)), " or ", "undefined", out))
}

impl Printable for [Letter] {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        list(self.iter().map(|&letter| name(model.letters(), letter)), " ", "ε", out)
    }
}

impl Printable for Word {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        let segments = self.segments().iter().map(|segment| {
            let (round, times) = (model.display(&segment.items[..]), &segment.times);
            match segment.items.len() {
                _ if *times == Rational::ONE => round.to_string(),
                1 => format!("{round}^{times}"),
                _ => format!("({round})^{times}"),
            }
        });
        list(segments, " ", "ε", out)
    }
}

impl Printable for Phrase {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        let symbol = |(id, is_inverse)| format!("{}{}", name(model.outputs(), id), if is_inverse { "⁻¹" } else { "" });
        list(self.symbols().map(symbol), " ", "ε", out)
    }
}

impl Printable for Weight {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Ratio(reward, cost) => write!(out, "({reward}, {cost})"),
            Self::Word(output) => output.print(model, out),
            Self::WordSum(output, number) => write!(out, "({}, {number})", model.display(output)),
        }
    }
}

impl Printable for Evaluation {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        values(model, &self.values).fmt(out)
    }
}

impl Printable for TwoRuns {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        let [first, second] = self.values.each_ref().map(|value| model.display(value));
        let [one, other] = self.runs.each_ref().map(|run| model.display_run(run));
        write!(out, "`{}` is worth {first} by {one}, and {second} by {other}", model.display(&self.word))
    }
}

impl Printable for Drift {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        let [prefix, cycle] = [&self.prefix, &self.cycle].map(|word| model.display(word));
        let [one, other] = self.states.map(|state| name(model.states(), state));
        let [before, once, twice] = self.delays.each_ref().map(|delay| model.display(delay));
        write!(out, "`{prefix}` reaches {one} and {other}, where each round of `{cycle}` changes the delay: ")?;
        write!(out, "{before}, then {once}, then {twice}")
    }
}

impl Printable for Obstacle {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFunctional(runs) => runs.print(model, out),
            Self::NotTwinned(drift) => drift.print(model, out),
        }
    }
}

impl Printable for Example {
    fn print(&self, model: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        let verb = if self.exact { "is worth" } else { "has a run worth" };
        write!(out, "`{}` {verb} {}", model.display(&self.word), self.value)
    }
}

/// A difference brings the names of both sides, so it needs no model.
impl Display for Difference {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [left, right] = self.values.each_ref().map(|own| values(&self.names, own));
        write!(out, "`{}` is {left} on the left, and {right} on the right", self.names.display(&self.word))
    }
}

impl Printable for Difference {
    fn print(&self, _: &Model, out: &mut Formatter<'_>) -> fmt::Result {
        self.fmt(out)
    }
}
