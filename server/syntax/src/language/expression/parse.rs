//! The grammar of expressions. Operators bind as in Python, and `..` binds between the comparisons and `|`.

use super::scanner::{Scanned, Scanner};
use super::tree::{Binary, Comparison, Expression, Function, Operation};
use super::value::Value;
use crate::text::code::Code;
use crate::text::number;
use crate::text::problem::{Problem, cite, closest};
use crate::text::span::Span;
use crate::text::token::{Role, composed};

/// The binary operators, from those that bind most loosely.
const LEVELS: [&[Binary]; 5] = [
    &[Binary::Range],
    &[Binary::Union],
    &[Binary::Intersection],
    &[Binary::Add, Binary::Subtract],
    &[Binary::Multiply, Binary::FloorDivide, Binary::Divide, Binary::Remainder],
];
const SUM_LEVEL: usize = 3;
const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];
/// A line or a comprehension may have so many clauses, since evaluating them recurses.
const MOST_CLAUSES: usize = 20;

impl Scanner<'_> {
    pub(crate) fn expression(&mut self) -> Scanned<Expression> {
        self.nested(|this| {
            let (start, value) = (this.start(), this.logical(0)?);
            if !this.keyword("if") {
                return Ok(value);
            }
            let condition = this.logical(0)?;
            if !this.keyword("else") {
                return Err(this.expected("`else`"));
            }
            let otherwise = this.expression()?;
            this.node(start, Operation::Conditional, vec![value, condition, otherwise])
        })
    }

    /// An expression for a weight or a bound. It ends at a bar, a comparison or `if`, which belong to the line.
    pub(crate) fn arithmetic(&mut self) -> Scanned<Expression> {
        self.binary(SUM_LEVEL)
    }

    /// Any number of `for x in E` and `if E`.
    pub(crate) fn clauses(&mut self) -> Scanned<Vec<Expression>> {
        let mut clauses = Vec::new();
        loop {
            let start = self.start();
            let (operation, mut operands) = if self.keyword("for") {
                let variable = self.name("a variable's name")?;
                if !self.keyword("in") {
                    return Err(self.expected("`in`"));
                }
                (Operation::For, vec![variable])
            } else if self.keyword("if") {
                (Operation::If, Vec::new())
            } else {
                return Ok(clauses);
            };
            operands.push(self.nested(|this| this.logical(0))?);
            clauses.push(self.node(start, operation, operands)?);
            if clauses.len() > MOST_CLAUSES {
                let message = format!("There can be at most {MOST_CLAUSES} clauses in a row.");
                return Err(Problem::error(Code::Limit, self.last, message).into());
            }
        }
    }

    /// The arguments in the parentheses that directly follow a name. Without such parentheses there are none.
    pub(crate) fn arguments(&mut self) -> Scanned<Vec<Expression>> {
        let mut arguments = Vec::new();
        if self.touches('(') {
            self.glue();
            self.expect("(")?;
            while arguments.is_empty() || self.punctuation(",") {
                arguments.push(self.expression()?);
            }
            self.expect(")")?;
        }
        Ok(arguments)
    }

    /// The name of a constant or a variable.
    pub(crate) fn name(&mut self, what: &str) -> Scanned<Expression> {
        let name = self.identifier().ok_or_else(|| self.expected(what))?;
        let start = self.take_verbatim(name.len(), Role::Number).start;
        self.node(start, Operation::Name(composed(name).into()), Vec::new())
    }

    /// `or` at level 0, and `and` at level 1.
    fn logical(&mut self, level: usize) -> Scanned<Expression> {
        let Some((keyword, operation)) = [("or", Operation::Or), ("and", Operation::And)].into_iter().nth(level) else {
            return self.negation();
        };
        let (start, mut operands) = (self.start(), vec![self.logical(level + 1)?]);
        while self.keyword(keyword) {
            operands.push(self.logical(level + 1)?);
        }
        if operands.len() == 1 { Ok(operands.remove(0)) } else { self.node(start, operation, operands) }
    }

    fn negation(&mut self) -> Scanned<Expression> {
        let start = self.start();
        if self.keyword("not") {
            let operand = self.nested(Self::negation)?;
            return self.node(start, Operation::Not, vec![operand]);
        }
        let (mut operands, mut comparisons) = (vec![self.binary(0)?], Vec::new());
        while let Some(comparison) = self.comparison()? {
            comparisons.push(comparison);
            operands.push(self.binary(0)?);
        }
        if comparisons.is_empty() {
            Ok(operands.remove(0))
        } else {
            self.node(start, Operation::Compare(comparisons), operands)
        }
    }

    fn comparison(&mut self) -> Scanned<Option<Comparison>> {
        if self.keyword("not") {
            return if self.keyword("in") { Ok(Some(Comparison::NotIn)) } else { Err(self.expected("`in`")) };
        }
        let sign = COMPARISONS.into_iter().find(|(sign, _)| self.sign(sign)).map(|(_, comparison)| comparison);
        Ok(sign.or_else(|| self.keyword("in").then_some(Comparison::In)))
    }

    fn binary(&mut self, level: usize) -> Scanned<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let (start, mut left) = (self.start(), self.binary(level + 1)?);
        while let Some(&operator) = operators.iter().find(|operator| self.operator(operator.sign())) {
            let right = self.binary(level + 1)?;
            left = self.node(start, Operation::Binary(operator), vec![left, right])?;
        }
        Ok(left)
    }

    /// Takes a binary operator if it is next. The formatter keeps `1/2` tight, and always writes `1..K` so.
    pub(crate) fn operator(&mut self, sign: &str) -> bool {
        let is_tight = sign == ".." || (sign == "/" && self.touches('/'));
        let is_next = self.at(sign).is_some() && !["&&", "||"].iter().any(|slip| self.rest().starts_with(slip));
        if is_next {
            is_tight.then(|| self.glue());
            self.sign(sign);
            is_tight.then(|| self.glue());
        }
        is_next
    }

    /// A number, a name, a call or something in brackets, with its signs before it and its indices after it.
    pub(crate) fn unary(&mut self) -> Scanned<Expression> {
        let start = self.start();
        if let Some(sign) = ["-", "+"].into_iter().find(|sign| self.sign(sign)) {
            self.glue();
            let operand = self.nested(Self::unary)?;
            return if sign == "+" { Ok(operand) } else { self.node(start, Operation::Negate, vec![operand]) };
        }
        let mut value = self.atom()?;
        while self.at("[").is_some() {
            self.glue();
            self.expect("[")?;
            let (operation, operands) = self.subscript(value)?;
            self.expect("]")?;
            value = self.node(start, operation, operands)?;
        }
        if self.rest().starts_with("**") || self.rest().starts_with('^') {
            let mut problem = self.expected("an operator");
            problem.message = "There are no powers. Multiply instead, or list the values.".into();
            return Err(problem);
        }
        Ok(value)
    }

    fn subscript(&mut self, list: Expression) -> Scanned<(Operation, Vec<Expression>)> {
        let (mut operands, mut is_written) = (vec![list], [false; 3]);
        for part in 0..3 {
            is_written[part] = self.at(":").is_none() && (part == 0 || self.at("]").is_none());
            if is_written[part] {
                operands.push(self.expression()?);
            }
            if part == 2 || !self.punctuation(":") {
                return Ok((if part == 0 { Operation::Index } else { Operation::Slice(is_written) }, operands));
            }
            self.glue();
        }
        unreachable!("the last round returns")
    }

    fn atom(&mut self) -> Scanned<Expression> {
        let start = self.start();
        if self.punctuation("(") {
            let inner = self.expression()?;
            if self.at(",").is_some() {
                let mut problem = self.expected("`)`");
                problem.message = "There are no tuples. Write a list, as in `[0, 1]`.".into();
                return Err(problem);
            }
            return self.expect(")").map(|()| inner);
        }
        if let Some((_, close)) = [("[", "]"), ("{", "}")].into_iter().find(|(open, _)| self.punctuation(open)) {
            let (operation, operands) = self.collection(close)?;
            return self.node(start, operation, operands);
        }
        if let Some(truth) = ["false", "true"].into_iter().position(|keyword| self.keyword(keyword)) {
            return self.node(start, Operation::Value(Value::Truth(truth == 1)), Vec::new());
        }
        if let length @ 1.. = numeral_length(self.rest()) {
            let number = number::read(self.line, self.take_verbatim(length, Role::Number))?;
            return self.node(start, Operation::Value(number.into()), Vec::new());
        }
        let (word, mark) = (self.word(), self.mark());
        let name = self.name("a number, a name or a list")?;
        if self.at("(").is_none() || !(self.touches('(') || Function::named(word).is_some()) {
            return Ok(name);
        }
        let Some(function) = Function::named(word) else {
            let names = Vec::from_iter(Function::ALL.iter().map(|function| function.name()));
            let advice = match word {
                "range" => "Write `a..b`, which includes both ends.".into(),
                "floor" | "int" => "`x // 1` rounds down.".into(),
                "ceil" => "`-(-x // 1)` rounds up.".into(),
                "mod" => "`x % n` is the remainder.".into(),
                "set" => "Write `{}` for the empty set, and `{x for x in c}` for the items of a list.".into(),
                "list" => "`sorted(s)` makes a list of a set.".into(),
                _ => format!("There are `{}`.", names.join("`, `")),
            };
            let problem =
                Problem::error(Code::UnknownName, self.last, format!("{} is not a function. {advice}", cite(word)));
            return Err(problem.suggesting(closest(word, names)).into());
        };
        self.reset(mark);
        self.keyword(function.name());
        self.call(start, function)
    }

    fn call(&mut self, start: u32, function: Function) -> Scanned<Expression> {
        self.glue();
        self.expect("(")?;
        let inside = self.start();
        let arguments = match self.collection(")")? {
            (Operation::List, arguments) => arguments,
            (comprehension, operands) => vec![self.node(inside, comprehension, operands)?],
        };
        let takes_several = matches!(function, Function::Min | Function::Max);
        let is_right = arguments.len() == 1 || (takes_several && !arguments.is_empty());
        let call = self.node(start, Operation::Call(function), arguments)?;
        let takes = if takes_several { "a list, a set or several values" } else { "one argument" };
        let message = || format!("`{}` takes {takes}.", function.name());
        if is_right {
            Ok(call)
        } else {
            Err(Problem::error(Code::WrongArguments, self.places[call.place as usize], message()).into())
        }
    }

    /// The items or the comprehension up to and including `close`.
    fn collection(&mut self, close: &str) -> Scanned<(Operation, Vec<Expression>)> {
        let (open, is_set, mut items) = (self.last.start, close == "}", Vec::new());
        while self.at(close).is_none() {
            let start = self.start();
            items.push(self.expression()?);
            let span = self.places[items[0].place as usize];
            // In PRISM, `[0..2]` is a range. Here it would be a list with one item, and would mislead in silence.
            if close != ")"
                && items[0].operation == Operation::Binary(Binary::Range)
                && span.start == start
                && !self.line[start as usize..].starts_with('(')
                && self.punctuation(close)
            {
                let (range, whole) = (&self.line[span.range()], Span::new(open, self.last.end));
                let problem = Problem::error(
                    Code::Syntax,
                    whole,
                    format!("{} is a list already, and needs no brackets.", cite(range)),
                );
                return Err(problem
                    .suggesting(Some(if is_set { format!("{{x for x in {range}}}") } else { format!("({range})") }))
                    .into());
            }
            if items.len() == 1 && self.at_keyword("for") {
                let operands = [self.clauses()?, items].concat();
                return self.expect(close).map(|()| (Operation::Comprehension { is_set }, operands));
            }
            if !self.punctuation(",") {
                break;
            }
        }
        self.expect(close).map(|()| (if is_set { Operation::Set } else { Operation::List }, items))
    }
}

/// The length of the numeral that `text` starts with. Letters that stick to it count too, so that `3x` is one error.
fn numeral_length(text: &str) -> usize {
    let (bytes, mut length) = (text.as_bytes(), 0);
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    while let Some(&byte) = bytes.get(length) {
        let goes_on = match byte {
            b'.' => is_digit(length + 1) && !bytes[..length].contains(&b'.'),
            b'+' | b'-' => length > 0 && bytes[length - 1] | 0x20 == b'e' && is_digit(length + 1),
            _ => is_digit(length) || (length > 0 && (byte.is_ascii_alphabetic() || byte == b'_')),
        };
        if !goes_on {
            break;
        }
        length += 1;
    }
    length
}
