//! The tree of an expression.

use super::value::Value;

/// An operation with its operands. It holds no span, so that an edit which only moves it leaves it equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expression {
    pub(crate) operation: Operation,
    pub(crate) operands: Vec<Expression>,
    /// The index of its span in the list that the scanner keeps.
    pub(crate) place: u32,
    /// The number of operations on the longest path down from this one.
    pub(super) height: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Value(Value),
    /// A name that no [`Scope`](super::Scope) has resolved yet.
    Name(String),
    /// The variable at this index.
    Variable(usize),
    Negate,
    Not,
    And,
    Or,
    Binary(Binary),
    /// A chain such as `0 < n <= K`, with one more operand than comparisons.
    Compare(Vec<Comparison>),
    /// `x if c else y`, with its operands in that order.
    Conditional,
    List,
    Set,
    Index,
    /// `c[a:b:step]`. Each flag says whether that part is written, and so is among the operands after `c`.
    Slice([bool; 3]),
    Call(Function),
    /// The operands are the clauses, and then the item that they collect into a list or a set.
    Comprehension {
        is_set: bool,
    },
    /// The clause `for x in E`, whose operands are `x` and `E`.
    For,
    /// The clause `if E`.
    If,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Range,
    Union,
    Intersection,
    Add,
    Subtract,
    Multiply,
    FloorDivide,
    Divide,
    Remainder,
}

impl Binary {
    pub(super) fn sign(self) -> &'static str {
        ["..", "|", "&", "+", "-", "*", "//", "/", "%"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    In,
    NotIn,
}

/// A function that expressions can call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Function {
    Len,
    Min,
    Max,
    Abs,
    Sum,
    Sorted,
    Any,
    All,
}

impl Function {
    /// Every function.
    pub const ALL: &[Self] =
        &[Self::Len, Self::Min, Self::Max, Self::Abs, Self::Sum, Self::Sorted, Self::Any, Self::All];

    /// The function that is written `name`, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| name.eq_ignore_ascii_case(function.name()))
    }

    /// How the function is written.
    pub fn name(self) -> &'static str {
        ["len", "min", "max", "abs", "sum", "sorted", "any", "all"][self as usize]
    }
}

impl Expression {
    pub(crate) fn new(operation: Operation, operands: Vec<Self>, place: u32) -> Self {
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        Self { operation, operands, place, height }
    }

    pub(crate) fn value(&self) -> Option<&Value> {
        if let Operation::Value(value) = &self.operation { Some(value) } else { None }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Operation::Name(name) = &self.operation { Some(name) } else { None }
    }

    /// Turns the clause `for x in E` into `if x in E`, which is what it means where the source has bound `x` already.
    pub(crate) fn into_membership_test(self) -> Self {
        let test = Self::new(Operation::Compare(vec![Comparison::In]), self.operands, self.place);
        Self::new(Operation::If, vec![test], self.place)
    }

    /// The names in the expression that none of its own `for` clauses binds.
    pub(crate) fn free_names(&self) -> impl Iterator<Item = &str> {
        let bound = Vec::from_iter(
            self.parts().filter(|it| it.operation == Operation::For).filter_map(|it| it.operands[0].name()),
        );
        self.parts().filter_map(Self::name).filter(move |name| !bound.contains(name))
    }

    /// The expression and all that it is made of.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(&next.operands)))
    }
}
