//! Turns the tokens after `pattern` into the pieces of a `Pattern`, and refuses a pattern that no automaton could
//! represent.

use wfa_automata::{Edge, Measure, ModelBuilder, ModelError, Names, Phrase, Rational, Weight};

use crate::language::definition::{Pattern, Piece};
use crate::language::formulas::Formulas;
use crate::language::weight;
use crate::text::code::Code;
use crate::text::number::Exponents;
use crate::text::problem::Problem;
use crate::text::span::Span;
use crate::text::token::{Packed, Role, extent, name_of};

type Read<T> = Result<T, Box<Problem>>;

/// The reader's state within one pair of parentheses, or outside all parentheses.
#[derive(Default)]
struct Group {
    /// How many items of the current alternative are not yet joined by a `Piece::Sequence`. There are at most two.
    items: usize,
    has_choice: bool,
}

struct Reader<'a, 'b> {
    line: &'a str,
    formulas: &'a mut Formulas<'b>,
    pattern: Pattern,
    /// The span of each piece of `pattern`, at the same index.
    places: Vec<Span>,
    exponents: Exponents,
}

/// Reads `tokens` as a pattern, and returns the pattern and the span of each piece. If `measure` is `None`, the measure
/// is `sum` for a pattern without outputs, `word` for one with outputs, and `(word, sum)` for one with both outputs and
/// weights.
pub(super) fn lower(
    line: &str,
    tokens: &[Packed],
    measure: Option<&Measure>,
    formulas: &mut Formulas<'_>,
) -> Read<(Pattern, Vec<Span>)> {
    let has = |sign: &str| tokens.iter().any(|it| it.role == Role::Operator && it.text(line) == sign);
    let measure = measure.cloned().unwrap_or(match (has(":"), has("<")) {
        (false, _) => Measure::Sum,
        (true, false) => Measure::Word,
        (true, true) => Measure::WordSum,
    });
    let pattern = Pattern { measure, letters: Names::new(), outputs: Names::new(), pieces: Vec::new() };
    let mut reader = Reader { line, formulas, pattern, places: Vec::new(), exponents: Exponents::default() };
    reader.read(tokens)?;
    reader.check()?;
    Ok((reader.pattern, reader.places))
}

impl Reader<'_, '_> {
    fn read(&mut self, mut rest: &[Packed]) -> Read<()> {
        let (mut group, mut outer, mut follows_step) = (Group::default(), Vec::new(), false);
        let end = extent(rest);
        while let Some(&token) = rest.split_off_first() {
            let (span, is_name) = (token.span(), matches!(token.role, Role::Letter | Role::Epsilon));
            let sign = if is_name { "" } else { token.text(self.line) };
            match sign {
                "" => {
                    self.begin_item(&mut group, span);
                    let has_output = rest.first().is_some_and(|next| next.text(self.line) == ":");
                    self.step(token, has_output.then(|| rest.split_off(..2)).flatten().map(|both| both[1]))?;
                }
                "<" => {
                    let length = rest.iter().take_while(|it| it.role != Role::Operator).count();
                    let inside = rest.split_off(..=length).expect("the parser has seen the `>`");
                    if group.items == 0 {
                        self.begin_item(&mut group, span);
                        self.push(Piece::Nothing, span);
                    }
                    self.weigh(&inside[..length], span.cover(inside[length].span()), follows_step)?;
                }
                "(" => {
                    self.begin_item(&mut group, span);
                    outer.push(std::mem::take(&mut group));
                }
                "|" => self.end_choice(&mut group, span),
                ")" => {
                    self.end_choice(&mut group, span);
                    group = outer.pop().expect("the parser has matched the parentheses");
                }
                "+" => self.push(Piece::Repeated, span),
                "?" => self.push(Piece::Optional, span),
                _ => [Piece::Repeated, Piece::Optional].into_iter().for_each(|piece| self.push(piece, span)),
            }
            follows_step = is_name || (follows_step && sign == "<");
        }
        self.end_choice(&mut group, end);
        Ok(())
    }

    fn push(&mut self, piece: Piece, span: Span) {
        self.pattern.pieces.push(piece);
        self.places.push(span);
    }

    /// Counts a new item in `group`, after joining the two previous items into a sequence. The join waits until now,
    /// because only now is it certain that no `*` or weight follows the previous item.
    fn begin_item(&mut self, group: &mut Group, span: Span) {
        if group.items == 2 {
            self.push(Piece::Sequence, span);
        }
        group.items = 2.min(group.items + 1);
    }

    fn end_choice(&mut self, group: &mut Group, span: Span) {
        self.begin_item(group, span);
        if group.has_choice {
            self.push(Piece::Choice, span);
        }
        *group = Group { items: 0, has_choice: true };
    }

    fn step(&mut self, input: Packed, output: Option<Packed>) -> Read<()> {
        let (Pattern { measure, letters, outputs, .. }, text) = (&mut self.pattern, self.line);
        let (neutral, span) = (measure.neutral(), input.span().cover(output.unwrap_or(input).span()));
        let weight = match output {
            Some(_) if neutral.output().is_none() => {
                let message = format!("Under `{measure}` nothing is written. An output needs `word` or `(word, sum)`.");
                return Err(Problem::error(Code::InvalidWeight, span, message).into());
            }
            Some(output) => neutral.clone().followed_by(&weight::read(&Measure::Word, text, &[output], outputs)?),
            None => neutral.clone(),
        };
        let letter = (input.role == Role::Letter).then(|| letters.intern(&name_of(input.text(text))));
        self.push(
            if letter.is_none() && weight == neutral { Piece::Nothing } else { Piece::Step(letter, weight) },
            span,
        );
        Ok(())
    }

    fn weigh(&mut self, tokens: &[Packed], span: Span, follows_step: bool) -> Read<()> {
        let (Pattern { measure, outputs, pieces, .. }, text) = (&mut self.pattern, self.line);
        // Under `(word, sum)`, a number alone is a weight that writes nothing.
        let is_number = *measure == Measure::WordSum
            && ((tokens.len() == 1 && !tokens[0].text(text).starts_with('('))
                || self.formulas.weight((text, extent(tokens)), &Measure::Sum, outputs).is_some());
        let written_as = if is_number { &Measure::Sum } else { &*measure };
        let computed = self.formulas.weight((text, extent(tokens)), written_as, outputs);
        let weight = match computed.unwrap_or_else(|| weight::read(written_as, text, tokens, outputs))? {
            Weight::Number(number) if is_number => Weight::WordSum(Phrase::default(), number),
            weight => weight,
        };
        let numbers = if weight.output().is_some() { tokens.len().saturating_sub(2) } else { 0 };
        if weight.number().is_some() {
            tokens[numbers..].iter().try_for_each(|token| self.exponents.count(text, token.span()))?;
        }
        let mut trial = ModelBuilder::new(measure.clone()).expect("the measure is checked");
        let state = trial.states.push_new("");
        if let (Err(error), None) = (trial.add(Edge::initial(state), weight.clone()), weight.output()) {
            let message = match error {
                ModelError::Cost => "A cost cannot be negative.".into(),
                _ => format!("A weight under `{measure}` must be an integer."),
            };
            return Err(Problem::error(Code::InvalidWeight, span, message).into());
        }
        match pieces.last_mut().zip(self.places.last_mut()) {
            Some((Piece::Step(_, own), place)) if follows_step => {
                (*own, *place) = (own.clone().followed_by(&weight), place.cover(span));
            }
            _ => self.push(Piece::Weighted(weight), span),
        }
        Ok(())
    }

    /// Refuses a repetition whose body can match the empty word with a weight that is not neutral, as in `(eps<1>)*`.
    /// Under `ratio`, also refuses a letter that has no cost.
    fn check(&self) -> Read<()> {
        let (neutral, mut stack) = (self.pattern.measure.neutral(), Vec::<Outline>::new());
        let pays = |weight: &Weight| !matches!(weight, Weight::Ratio(_, cost) if *cost == Rational::ZERO);
        for (piece, &span) in self.pattern.pieces.iter().zip(&self.places) {
            let mut operand = || stack.pop().expect("a piece comes after its operands");
            let outline = match piece {
                Piece::Step(_, weight) => Outline { empty: None, unpaid: (!pays(weight)).then_some(span) },
                Piece::Nothing => Outline { empty: Some(false), unpaid: None },
                Piece::Weighted(weight) => {
                    let Outline { empty, unpaid } = operand();
                    Outline {
                        empty: empty.map(|it| it || *weight != neutral),
                        unpaid: unpaid.filter(|_| !pays(weight)),
                    }
                }
                Piece::Sequence => {
                    let (second, first) = (operand().paid()?, operand());
                    Outline { empty: first.empty.zip(second.empty).map(|(first, second)| first || second), ..first }
                }
                Piece::Choice => {
                    let (second, first) = (operand(), operand());
                    Outline { empty: first.empty.max(second.empty), unpaid: first.unpaid.or(second.unpaid) }
                }
                Piece::Repeated => match operand().paid()? {
                    Outline { empty: Some(true), .. } => {
                        let message = "This repeats something that can match no letter and still has a weight, so a \
                                       word would have endlessly many values. Put the weight on a letter.";
                        return Err(Problem::error(Code::InvalidWeight, span, message).into());
                    }
                    outline => outline,
                },
                Piece::Optional => {
                    let outline = operand();
                    Outline { empty: outline.empty.or(Some(false)), ..outline }
                }
            };
            stack.push(outline);
        }
        stack.pop().expect("a pattern has a piece").paid().map(drop)
    }
}

/// What [`Reader::check`] knows about a part of a pattern.
struct Outline {
    /// `None` if the part cannot match the empty word. Otherwise, whether such a match can have a non-neutral weight.
    empty: Option<bool>,
    /// Under `ratio`, the span of a letter that can start the part and has no cost yet. A weight after an enclosing
    /// group may still give the letter its cost.
    unpaid: Option<Span>,
}

impl Outline {
    fn paid(self) -> Read<Self> {
        let message = "Under `ratio` every letter needs a positive cost, as in `a<(3, 1)>`.";
        self.unpaid.map_or(Ok(self), |span| Err(Problem::error(Code::MissingWeight, span, message).into()))
    }
}
