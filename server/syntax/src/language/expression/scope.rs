//! What the names in an expression stand for.

use super::evaluate::Evaluator;
use super::scanner::Scanned;
use super::tree::{Expression, Operation};
use super::value::Value;
use crate::text::code::Code;
use crate::text::problem::{Problem, cite, closest};
use crate::text::span::Span;
use rustc_hash::FxHashMap;
use wfa_automata::Budget;

/// What is known about a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    Value(Value),
    /// Its own line has an error.
    Faulty,
    /// Two imports give it different values.
    Ambiguous,
}

/// A name in an expression, or after `const` or `for`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// Where the name is written.
    pub span: Span,
    /// What the name stands for.
    pub kind: MentionKind,
}

/// What a [`Mention`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MentionKind {
    /// The constant of that name, be it the file's own, an imported one, or one that does not exist.
    Constant,
    /// The variable that a source state or a `for` binds at this place.
    Variable(Span),
}

impl Mention {
    pub(crate) fn shifted(self, offset: u32) -> Self {
        let kind = if let MentionKind::Variable(span) = self.kind {
            MentionKind::Variable(span.shifted(offset))
        } else {
            self.kind
        };
        Self { span: self.span.shifted(offset), kind }
    }
}

/// The names that one line can use. A variable hides a constant of its name.
pub(crate) struct Scope<'a> {
    constants: &'a FxHashMap<String, Known>,
    /// The spans of the line's expressions.
    places: &'a [Span],
    /// Computing the parts of an expression that have no variables spends from this.
    budget: &'a Budget,
    /// Each variable's name and the place that binds it. Its index is the one in [`Operation::Variable`].
    pub(crate) variables: Vec<(String, Span)>,
    pub(crate) mentions: &'a mut Vec<Mention>,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(
        constants: &'a FxHashMap<String, Known>,
        places: &'a [Span],
        budget: &'a Budget,
        mentions: &'a mut Vec<Mention>,
    ) -> Self {
        Self { constants, places, budget, variables: Vec::new(), mentions }
    }

    pub(crate) fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().rposition(|(known, _)| known == name)
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.variable(name).is_some() || self.constants.contains_key(name)
    }

    /// Makes `name` a new variable.
    pub(crate) fn bind(&mut self, name: &mut Expression) {
        let span = self.places[name.place as usize];
        self.mentions.push(Mention { span, kind: MentionKind::Variable(span) });
        self.variables.push((name.name().unwrap_or_default().into(), span));
        name.operation = Operation::Variable(self.variables.len() - 1);
    }

    /// Replaces the names in `expression`, and computes the parts that have no variables. A `for` clause leaves its
    /// variable in scope. All names are looked at even after an error, so that the editor knows them all.
    pub(crate) fn resolve(&mut self, expression: &mut Expression) -> Scanned<()> {
        let outer = self.variables.len();
        match (&expression.operation, &mut expression.operands[..]) {
            (Operation::Name(name), _) => {
                expression.operation = self.look_up(name, self.places[expression.place as usize])?;
                return Ok(());
            }
            (Operation::For, [variable, items]) => {
                let resolved = self.resolve(items);
                self.bind(variable);
                return resolved;
            }
            (_, operands) => self.resolve_all(operands)?,
        }
        self.variables.truncate(outer);
        let is_constant = expression.operands.iter().all(|operand| operand.value().is_some());
        // A failure is left for later, since a guard may keep the expression from ever being computed.
        if is_constant
            && expression.operation != Operation::If
            && let Ok(value) = Evaluator::new(self.budget).value(expression)
        {
            *expression = Expression::new(Operation::Value(value), Vec::new(), expression.place);
        }
        Ok(())
    }

    /// Resolves each of `expressions`, and gives the first error.
    pub(crate) fn resolve_all<'e>(&mut self, expressions: impl IntoIterator<Item = &'e mut Expression>) -> Scanned<()> {
        let results = Vec::from_iter(expressions.into_iter().map(|expression| self.resolve(expression)));
        results.into_iter().collect()
    }

    fn look_up(&mut self, name: &str, span: Span) -> Scanned<Operation> {
        if let Some(index) = self.variable(name) {
            self.mentions.push(Mention { span, kind: MentionKind::Variable(self.variables[index].1) });
            return Ok(Operation::Variable(index));
        }
        self.mentions.push(Mention { span, kind: MentionKind::Constant });
        let (message, mut similar) = (|text: &str| format!("{} {text}", cite(name)), None);
        let message = match self.constants.get(name) {
            Some(Known::Value(value)) => return Ok(Operation::Value(value.clone())),
            Some(Known::Faulty) => message("has no value, because its `const` line has an error."),
            Some(Known::Ambiguous) => {
                message("has different values in two imports. Give this file a constant of its own.")
            }
            None if name == "_" => {
                message("takes any argument, so it can only stand alone in a source or after `final`.")
            }
            None => {
                let mut names = Vec::from_iter(self.constants.keys().take(1000).map(String::as_str));
                names.sort_unstable();
                similar = closest(name, self.variables.iter().map(|(name, _)| name.as_str()).chain(names));
                message("is not a constant, nor a name that this line binds in its source or after `for`.")
            }
        };
        Err(Problem::error(Code::UnknownName, span, message).suggesting(similar).into())
    }
}
