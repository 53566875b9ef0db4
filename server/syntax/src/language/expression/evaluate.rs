//! Computes the value of an expression whose names have been resolved.

use wfa_automata::{Budget, Limit, Rational};

use super::operations::{self, MOST_ITEMS};
use super::tree::{Binary, Expression, Function, Operation};
use super::value::Value;

/// Why an expression has no value.
pub(crate) enum Stop {
    /// The expression at this place makes no sense, for the reason in this sentence.
    Fault(u32, String),
    Budget(Limit),
}

impl From<Limit> for Box<Stop> {
    fn from(limit: Limit) -> Self {
        Self::new(Stop::Budget(limit))
    }
}

type Evaluated<T> = Result<T, Box<Stop>>;

pub(crate) struct Evaluator<'a> {
    pub(crate) budget: &'a Budget,
    /// The values of the variables that are in scope, by their indices.
    pub(crate) variables: Vec<Value>,
}

#[cold]
fn fault(expression: &Expression, message: String) -> Box<Stop> {
    Box::new(Stop::Fault(expression.place, message))
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, variables: Vec::new() }
    }

    #[inline]
    pub(crate) fn value(&mut self, expression: &Expression) -> Evaluated<Value> {
        match &expression.operation {
            Operation::Value(value) => Ok(value.clone()),
            Operation::Variable(index) if *index < self.variables.len() => Ok(self.variables[*index].clone()),
            _ => self.compound(expression),
        }
    }

    pub(crate) fn number(&mut self, expression: &Expression) -> Evaluated<Rational> {
        let value = self.value(expression)?;
        value
            .number()
            .ok_or_else(|| fault(expression, format!("A number is needed here, but this is {}.", value.described())))
    }

    /// Unlike in Python, only `true` and `false` are conditions, so that a forgotten comparison is an error.
    #[inline]
    pub(crate) fn truth(&mut self, expression: &Expression) -> Evaluated<bool> {
        match self.value(expression)? {
            Value::Truth(truth) => Ok(truth),
            value => {
                Err(fault(expression, format!("A condition must be true or false, but this is {}.", value.described())))
            }
        }
    }

    /// Calls `visit` for each way to satisfy `clauses`, with their variables in scope. After an error they stay there.
    pub(crate) fn for_each<E: From<Box<Stop>>>(
        &mut self,
        clauses: &[Expression],
        visit: &mut impl FnMut(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((clause, rest)) = clauses.split_first() else { return visit(self) };
        let [_, source] = &clause.operands[..] else {
            return if self.truth(&clause.operands[0])? { self.for_each(rest, visit) } else { Ok(()) };
        };
        let collection = self.value(source)?;
        let message =
            || format!("`for` needs a list or a set, such as `1..3`, but this is {}.", collection.described());
        for item in collection.items().ok_or_else(|| fault(source, message()))? {
            self.budget.spend(1).map_err(Box::from)?;
            self.variables.push(item.clone());
            self.for_each(rest, visit)?;
            self.variables.pop();
        }
        Ok(())
    }

    fn compound(&mut self, expression: &Expression) -> Evaluated<Value> {
        self.budget.spend(1)?;
        let operands = &expression.operands[..];
        let result = match &expression.operation {
            Operation::Binary(operator) => {
                let (left, right) = (self.operand(&operands[0])?, self.operand(&operands[1])?);
                operations::binary(*operator, &left, &right)
            }
            Operation::Compare(comparisons) => {
                let mut left = self.operand(&operands[0])?;
                for (comparison, right) in comparisons.iter().zip(&operands[1..]) {
                    let right = self.operand(right)?;
                    if !operations::compare(*comparison, &left, &right).map_err(|it| fault(expression, it))? {
                        return Ok(Value::Truth(false));
                    }
                    left = right;
                }
                Ok(Value::Truth(true))
            }
            Operation::And | Operation::Or => {
                let decisive = expression.operation == Operation::Or;
                for operand in operands {
                    if self.truth(operand)? == decisive {
                        return Ok(Value::Truth(decisive));
                    }
                }
                Ok(Value::Truth(!decisive))
            }
            Operation::Not => Ok(Value::Truth(!self.truth(&operands[0])?)),
            Operation::Negate => {
                operations::binary(Binary::Subtract, &Value::Integer(0), &self.number(&operands[0])?.into())
            }
            Operation::Conditional => {
                let chosen = if self.truth(&operands[1])? { 0 } else { 2 };
                return self.value(&operands[chosen]);
            }
            Operation::List => operations::limited(Value::list(self.operands(operands)?)),
            Operation::Set => operations::limited(Value::set(self.operands(operands)?)),
            Operation::Index => operations::index(&self.value(&operands[0])?, &self.value(&operands[1])?),
            Operation::Slice(is_written) => {
                let mut values = self.operands(operands)?.into_iter();
                let list = values.next().expect("a slice has its list");
                operations::slice(&list, is_written.map(|is_written| is_written.then(|| values.next()).flatten()))
            }
            Operation::Call(function @ (Function::Min | Function::Max)) if operands.len() > 1 => {
                let mut best = self.operand(&operands[0])?;
                for operand in &operands[1..] {
                    best = operations::extreme(*function, best, self.operand(operand)?)
                        .map_err(|it| fault(expression, it))?;
                }
                Ok(best)
            }
            Operation::Call(function) => operations::call(*function, &self.operand(&operands[0])?),
            Operation::Comprehension { is_set } => {
                let (item, clauses) = operands.split_last().expect("a comprehension has its item");
                let (mut items, mut size) = (Vec::new(), 0);
                self.for_each(clauses, &mut |this| {
                    items.push(this.operand(item)?);
                    size += 1 + items[items.len() - 1].size();
                    if size > MOST_ITEMS { Err(fault(expression, operations::too_many_items())) } else { Ok(()) }
                })?;
                operations::limited(if *is_set { Value::set(items) } else { Value::list(items) })
            }
            _ => Err("This has no value yet.".into()),
        };
        let value = result.map_err(|message| fault(expression, message))?;
        self.spend_on(&value).map(|()| value)
    }

    /// The value of an operand, which the operation may have to read whole.
    #[inline]
    fn operand(&mut self, expression: &Expression) -> Evaluated<Value> {
        let value = self.value(expression)?;
        self.spend_on(&value).map(|()| value)
    }

    fn operands(&mut self, expressions: &[Expression]) -> Evaluated<Vec<Value>> {
        expressions.iter().map(|expression| self.operand(expression)).collect()
    }

    #[inline]
    fn spend_on(&self, value: &Value) -> Evaluated<()> {
        match value {
            Value::Integer(_) | Value::Truth(_) => Ok(()),
            _ => Ok(self.budget.spend(operations::work(value))?),
        }
    }
}
