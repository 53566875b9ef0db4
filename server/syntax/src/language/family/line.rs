//! The grammar of a line in a block, with arguments, expressions and clauses.
//!
//! The parser in `parse` reads a line whatever stands around it, and knows none of these. But whether `| x if y` is
//! three outputs or a weight with a guard depends on the measure. So a line that the first parser's tokens give no
//! meaning is parsed again here, once its block's measure is known.

use wfa_automata::Measure;

use crate::language::expression::{Expression, Operation, Scanned, Scanner};
use crate::text::code::Code;
use crate::text::lexer::Lex;
use crate::text::number;
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Role, Statement, is_epsilon, name_of};

/// A state, a letter or an output, with the expressions for its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Applied {
    pub(crate) head: String,
    pub(crate) arguments: Vec<Expression>,
    /// The index of its span among the scanner's places.
    pub(crate) place: u32,
}

/// What follows a bar. Under `ratio` there are two numbers, and under `word` none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct WrittenWeight {
    pub(crate) outputs: Vec<Applied>,
    pub(crate) numbers: Vec<Expression>,
    pub(crate) place: u32,
}

/// One letter or state in a line's list.
pub(crate) struct Item {
    /// `None` for `eps`.
    pub(crate) name: Option<Applied>,
    /// The first weight that follows on the line.
    pub(crate) weight: Option<WrittenWeight>,
    /// The name, with the weight if that directly follows.
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct WrittenLine {
    /// The source and the target of a transition.
    pub(crate) ends: Option<[Applied; 2]>,
    pub(crate) items: Vec<Item>,
    pub(crate) clauses: Vec<Expression>,
}

pub(crate) struct LineParser<'a> {
    pub(crate) scanner: Scanner<'a>,
    /// `None` if the block's header has an error. A weight then counts as a number.
    measure: Option<&'a Measure>,
    /// Whether `for` and `if` start clauses, and are not outputs.
    takes_clauses: bool,
    /// Whether the line has had an argument or a clause so far.
    pub(crate) has_parameters: bool,
    /// Whether the line has had a weight that is more than a numeral.
    pub(crate) has_formula: bool,
    /// Where a transition's arrow, colon and first bar start in the formatter's text.
    pub(crate) cuts: Vec<usize>,
    /// Where the clauses start in the formatter's text.
    pub(crate) clauses_cut: Option<usize>,
}

impl<'a> LineParser<'a> {
    pub(crate) fn new(scanner: Scanner<'a>, measure: Option<&'a Measure>, takes_clauses: bool) -> Self {
        Self {
            scanner,
            measure,
            takes_clauses,
            has_parameters: false,
            has_formula: false,
            cuts: Vec::new(),
            clauses_cut: None,
        }
    }

    /// A parser for a whole line of a block. Where weights have outputs, `for` and `if` stay outputs unless the line
    /// `is_faulty` as a plain one.
    pub(crate) fn of_line(line: &'a str, is_faulty: bool, measure: Option<&'a Measure>) -> Self {
        Self::new(Scanner::new(line, 0), measure, is_faulty || !measure.is_some_and(Measure::has_outputs))
    }

    /// Whether what has been parsed so far has more than a plain line can.
    pub(crate) fn is_extended(&self) -> bool {
        self.has_parameters || self.has_formula
    }

    pub(crate) fn line(&mut self, statement: Statement) -> Scanned<WrittenLine> {
        let mut line = WrittenLine::default();
        if statement == Statement::Transition {
            let source = self.applied(Role::State, "the state that the transition leaves")?;
            self.separator(Lex::Arrow, "->")?;
            line.ends = Some([source, self.applied(Role::State, "the state that the transition enters")?]);
            self.separator(Lex::Colon, ":")?;
        } else if !["initial", "final", "alphabet", "inputs", "outputs"].iter().any(|it| self.scanner.keyword(it)) {
            return Err(self.scanner.expected("a keyword"));
        }
        line.items = self.items(statement)?;
        if self.at_clause() {
            (self.has_parameters, self.clauses_cut) = (true, Some(self.scanner.spaced.len()));
            line.clauses = self.scanner.clauses()?;
        }
        self.scanner.expect_end().map(|()| line)
    }

    fn at_clause(&self) -> bool {
        let word = &self.scanner.line[self.scanner.lexeme().span.range()];
        self.takes_clauses && ["for", "if"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
    }

    fn separator(&mut self, kind: Lex, shown: &str) -> Scanned<()> {
        let lexeme = self.scanner.lexeme();
        if lexeme.kind != kind {
            return Err(self.scanner.expected(&format!("`{shown}`")));
        }
        self.cuts.push(self.scanner.spaced.len());
        self.scanner.take(lexeme.span.len() as usize, None, shown);
        Ok(())
    }

    fn items(&mut self, statement: Statement) -> Scanned<Vec<Item>> {
        let is_entry = matches!(statement, Statement::Initial | Statement::Final);
        let (role, what) = if is_entry { (Role::State, "a state") } else { (Role::Letter, "a letter") };
        let (mut items, mut weighted) = (Vec::<Item>::new(), 0);
        while items.is_empty() || self.scanner.punctuation(",") {
            let start = self.scanner.start();
            let name = if !is_entry && self.epsilon() { None } else { Some(self.applied(role, what)?) };
            let has_weight = statement.has_edges() && self.separator(Lex::Bar, "|").is_ok();
            let weight = has_weight.then(|| self.weight()).transpose()?;
            items.push(Item { name, weight: None, span: Span::new(start, self.scanner.last.end) });
            if has_weight {
                items[weighted..].iter_mut().for_each(|item| item.weight.clone_from(&weight));
                weighted = items.len();
            }
        }
        Ok(items)
    }

    /// Takes `eps` if it is next.
    pub(crate) fn epsilon(&mut self) -> bool {
        let span = self.scanner.lexeme().span;
        let is_next =
            is_epsilon(&self.scanner.line[span.range()]) && !self.scanner.line[span.end as usize..].starts_with('(');
        is_next.then(|| self.scanner.take_verbatim(span.len() as usize, Role::Epsilon)).is_some()
    }

    pub(crate) fn applied(&mut self, role: Role, what: &str) -> Scanned<Applied> {
        let lexeme = self.scanner.lexeme();
        match lexeme.kind {
            Lex::Word | Lex::Quoted => self.scanner.take_verbatim(lexeme.span.len() as usize, role),
            Lex::Unclosed => {
                return Err(Problem::error(Code::Syntax, lexeme.span, "This name has no closing `\"`.").into());
            }
            _ => return Err(self.scanner.expected(what)),
        };
        self.has_parameters |= self.scanner.touches('(');
        let (head, arguments) =
            (name_of(&self.scanner.line[lexeme.span.range()]).into_owned(), self.scanner.arguments()?);
        Ok(Applied { head, arguments, place: self.scanner.place_since(lexeme.span.start) })
    }

    pub(crate) fn weight(&mut self) -> Scanned<WrittenWeight> {
        let (start, mut weight) = (self.scanner.start(), WrittenWeight::default());
        match self.measure {
            Some(Measure::Word) => weight.outputs = self.outputs()?,
            Some(measure @ (Measure::Ratio | Measure::WordSum)) => {
                if !self.scanner.punctuation("(") {
                    let pair = if *measure == Measure::Ratio {
                        "a pair `(reward, cost)`"
                    } else {
                        "a pair such as `(x y, 3)`"
                    };
                    return Err(Problem { code: Code::InvalidWeight.name(), ..*self.scanner.expected(pair) }.into());
                }
                match measure {
                    Measure::Ratio => weight.numbers.push(self.number(Scanner::expression)?),
                    _ => weight.outputs = self.outputs()?,
                }
                self.scanner.expect(",")?;
                weight.numbers.push(self.number(Scanner::expression)?);
                self.scanner.expect(")")?;
            }
            _ => weight.numbers.push(self.number(Scanner::arithmetic)?),
        }
        Ok(WrittenWeight { place: self.scanner.place_since(start), ..weight })
    }

    fn outputs(&mut self) -> Scanned<Vec<Applied>> {
        let mut outputs = Vec::new();
        loop {
            if !self.epsilon() {
                outputs.push(self.applied(Role::Weight, "an output")?);
            }
            if !self.scanner.lexeme().is_name() || self.at_clause() {
                return Ok(outputs);
            }
        }
    }

    /// An expression. A plain numeral such as `-1/3` becomes a value at once, and so is known to be one.
    fn number(&mut self, parse: fn(&mut Scanner<'a>) -> Scanned<Expression>) -> Scanned<Expression> {
        let (start, expression) = (self.scanner.start(), parse(&mut self.scanner)?);
        match number::parse(&self.scanner.line[start as usize..self.scanner.last.end as usize]) {
            Ok(number) => Ok(Expression::new(Operation::Value(number.into()), Vec::new(), expression.place)),
            Err(error) => {
                // `1/0` is a faulty numeral and no formula, so that it keeps the error that numerals get.
                self.has_formula |= error == wfa_automata::NumberError::Malformed;
                Ok(expression)
            }
        }
    }
}
