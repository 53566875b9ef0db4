//! A number that was asked for, and its evidence, in words.

use wfa_automata::{
    Bound, Bounds, Bracket, Combine, Comparison, Extended, Extreme, Extremum, GameValue, Horizon, Lasso, Measure,
    Player, Rational, Strategy,
};
use wfa_syntax::{Assert, Name, Notation, Predicate, Style, notation};

use super::strategy;
use super::witness::{bounded_range, sentence, whole_word, word};
use crate::verdicts::{Evidence, Outcome};

/// An operand of `assertion` as messages cite it.
pub(super) fn label(assertion: &Assert, operand: &Name) -> String {
    if assertion.is_expression(operand) { format!("`{}`", operand.text) } else { notation::name(&operand.text).into() }
}

/// One player's strategy in a game whose value is known, and a sentence on what it achieves.
pub(crate) struct Achievement<'a> {
    pub(crate) player: Player,
    pub(crate) strategy: &'a Strategy,
    pub(crate) claim: String,
}

/// The words for the outcome of one line. Every method gives nothing if that outcome has no number.
pub(crate) struct Numbers<'a> {
    assertion: &'a Assert,
    outcome: &'a Outcome,
    notation: Notation<'a>,
}

impl<'a> Numbers<'a> {
    pub(crate) fn new(assertion: &'a Assert, outcome: &'a Outcome, style: Style) -> Self {
        Self { assertion, outcome, notation: Notation::new(&outcome.model, style) }
    }

    fn is_long_run(&self) -> bool {
        matches!(&self.assertion.predicate, Predicate::Optimum(optimum) if optimum.horizon == Horizon::LongRun)
    }

    fn extended(&self, value: &Extended) -> String {
        let is_quotient = self.assertion.predicate.other().is_some();
        match value {
            // A quotient is not in the unit of the weights, so a short fraction is kept even where they are decimals.
            Extended::Finite(number) if is_quotient && number.denominator() < 1000.into() => number.to_string(),
            Extended::Finite(number) => self.notation.number(number),
            Extended::Infinity => "∞".into(),
            Extended::NegativeInfinity => "-∞".into(),
        }
    }

    fn bracket(&self, value: &Bracket) -> String {
        let [least, greatest] = value.ends().map(|end| self.extended(end));
        match value.exact() {
            None => format!("between {least} and {greatest}"),
            Some(Extended::Finite(_)) if !value.attained => format!("{least}, never quite reached"),
            Some(_) => least,
        }
    }

    /// The number, such as `3`, `between 1 and 6/5` or `[0, ∞)`.
    pub(crate) fn value(&self) -> Option<String> {
        let bound = |it: &Extremum| Bound { value: it.value.bound.finite().cloned(), attained: it.value.attained };
        Some(match &self.outcome.evidence {
            Evidence::Extrema(ends) => match &ends[..] {
                [] => "no values".into(),
                [only] => self.bracket(&only.value),
                // With a bounded divisor, the long run has no quotients to span a range.
                [inf, .., sup]
                    if inf.value.bound == Extended::Infinity && sup.value.bound == Extended::NegativeInfinity =>
                {
                    "no values".into()
                }
                [inf, .., sup] if inf.value.bound == sup.value.bound && inf.value.bound.finite().is_none() => {
                    self.extended(&inf.value.bound)
                }
                [inf, .., sup] => bounded_range(
                    self.notation.style(),
                    &Bounds { inf: bound(inf), sup: bound(sup) },
                    [inf, sup].map(|end| end.value.exact().is_some()),
                ),
            },
            Evidence::Game(game) => {
                let each_letter = game.value.exact().and_then(Extended::finite);
                let each_letter = each_letter.filter(|_| *self.outcome.model.measure() == Measure::Avg);
                let each_round =
                    each_letter.map(|it| format!(" ({} a round)", self.notation.number(&(it * Rational::from(2)))));
                self.bracket(&game.value) + &each_round.unwrap_or_default()
            }
            _ => return None,
        })
    }

    /// What the number is and its value, such as "the least value is 3".
    pub(crate) fn clause(&self) -> Option<String> {
        let noun = if self.assertion.predicate.other().is_some() { "quotient" } else { "value" };
        let subject = match &self.outcome.evidence {
            Evidence::Extrema(ends) => match ends.first().map(|it| it.value.direction) {
                None if self.is_long_run() => {
                    return Some("there is no value, as only finitely many words are accepted".into());
                }
                None => return Some(format!("no word has a {noun}")),
                Some(Combine::Max) => format!("the greatest {noun}"),
                Some(Combine::Min) => format!("the least {noun}"),
            },
            _ => "the game's value".into(),
        };
        Some(format!("{subject} is {}", self.value()?))
    }

    /// The explanation of a claim: the number in a sentence, and then its evidence.
    pub(crate) fn claim(&self) -> Option<String> {
        let horizon = if self.is_long_run() { "in the long run, " } else { "" };
        Some(
            Vec::from_iter([sentence(&format!("{horizon}{}", self.clause()?))].into_iter().chain(self.evidence()))
                .join("\n"),
        )
    }

    /// The warning for a claim about a quotient or the long run that would hold whatever its bound were, because there is
    /// no value to meet it.
    pub(crate) fn vacuity(&self) -> Option<String> {
        let Evidence::Extrema(ends) = &self.outcome.evidence else { return None };
        self.assertion.predicate.optimum()?.sought.threshold()?;
        let is_vacuous = ends.iter().all(|end| end.witness.is_none() && end.value.exact().is_some());
        self.claim().filter(|_| is_vacuous).map(|why| format!("This would hold with any bound. {why}"))
    }

    /// The evidence, in lines.
    pub(crate) fn evidence(&self) -> Vec<String> {
        let Evidence::Extrema(ends) = &self.outcome.evidence else {
            let described =
                |it: Achievement| it.claim + &strategy::moves(self.notation, it.strategy, it.player, self.as_good());
            return self.achievements().into_iter().map(described).collect();
        };
        if let (Some([_, divisor]), []) = (self.labels(), &ends[..]) {
            let none = format!("{divisor} is above 0 on no word that both accept.");
            return vec![if self.is_long_run() { "No word is accepted by both.".into() } else { none }];
        }
        ends.iter().flat_map(|end| [self.witness(end), self.offset(end), self.gap(&end.value)]).flatten().collect()
    }

    /// What [`Outcome::extreme`] shows.
    pub(crate) fn witness_of_last(&self) -> Option<String> {
        if let Evidence::Extrema(ends) = &self.outcome.evidence { self.witness(ends.last()?) } else { None }
    }

    /// The comparison with which the controller meets a bound.
    pub(crate) fn as_good(&self) -> Comparison {
        match &self.outcome.evidence {
            Evidence::Game(game) if game.value.direction == Combine::Min => Comparison::AtMost,
            _ => Comparison::AtLeast,
        }
    }

    /// Both players' strategies for a `show` line, and the winner's for a claim.
    pub(crate) fn achievements(&self) -> Vec<Achievement<'a>> {
        let Evidence::Game(game) = &self.outcome.evidence else { return Vec::new() };
        let GameValue { value, controller, environment, .. } = &**game;
        let (as_good, horizon) = (self.as_good(), if self.is_long_run() { "in the long run" } else { "when it stops" });
        let controller = controller.as_ref().map(|it| {
            let claim =
                format!("The controller can force a value {as_good} {} {horizon}", self.notation.number(&it.bound));
            let others = match &value.reached {
                Extended::Finite(reached) if *reached == it.bound => String::new(),
                reached => format!(", and likewise any other bound short of {}", self.extended(reached)),
            };
            Achievement { player: Player::Controller, strategy: &it.strategy, claim: format!("{claim}{others}.") }
        });
        let environment = environment.as_ref().map(|it| {
            let claim = match value.bound.finite() {
                Some(bound) => format!("The environment allows nothing better than {}.", self.notation.number(bound)),
                None if self.is_long_run() => {
                    "The environment can force a play that no accepted word goes on from.".into()
                }
                None => "The environment never lets the controller stop on an accepted word.".into(),
            };
            Achievement {
                player: Player::Environment,
                strategy: &it.strategy,
                claim: claim + &strategy::dead_end(self.notation, it),
            }
        });
        let winner =
            if self.outcome.holds == self.assertion.negated { Player::Environment } else { Player::Controller };
        let is_wanted = |it: &Achievement| self.assertion.predicate.is_shown() || it.player == winner;
        controller.into_iter().chain(environment).filter(is_wanted).collect()
    }

    fn labels(&self) -> Option<[String; 2]> {
        Some([&self.assertion.subject, self.assertion.predicate.other()?].map(|it| label(self.assertion, it)))
    }

    fn witness(&self, Extremum { value, witness, terms, .. }: &Extremum) -> Option<String> {
        let notation = self.notation;
        let terms = terms.as_ref().map(|terms| terms.each_ref().map(|it| notation.number(it)));
        Some(match (witness, self.labels().zip(terms)) {
            (Some(Extreme::Word(example)), quotient) => {
                let shown = word(notation, &example.word);
                let text = match quotient {
                    Some(([first, second], [a, b])) => format!("on {shown}, {first} gives {a} and {second} gives {b}"),
                    None => format!("{shown} has the value {}", notation.number(&example.value)),
                };
                sentence(&text) + &whole_word(notation, &example.word)
            }
            (Some(Extreme::Lasso(lasso)), quotient) => {
                let cycle = word(notation, &lasso.cycle);
                let text = match (quotient, value.exact()) {
                    (Some(([first, second], [a, b])), _) => {
                        format!("each round of {cycle} adds {a} to {first} and {b} to {second}")
                    }
                    (None, Some(Extended::Finite(limit))) => {
                        format!(
                            "ever more rounds of {cycle} bring the value as close as you like to {}",
                            notation.number(limit)
                        )
                    }
                    (None, Some(_)) => format!("ever more rounds of {cycle} take the value past every bound"),
                    (None, None) => format!(
                        "ever more rounds of {cycle} take the value as far as {}",
                        self.extended(&value.reached)
                    ),
                };
                self.around(lasso, &text)
            }
            _ => {
                let [first, second] = self.labels().filter(|_| value.exact().is_some())?;
                let side = if value.direction == Combine::Max { "above" } else { "below" };
                format!("{second} is bounded, and {first} is bounded {side}, so any factor will do.")
            }
        })
    }

    /// A sentence that says `text` of a loop, with the words before and after it.
    fn around(&self, Lasso { prefix, cycle, suffix, .. }: &Lasso, text: &str) -> String {
        let [before, after] = [prefix, suffix].map(|it| (!it.segments().is_empty()).then(|| word(self.notation, it)));
        let before = before.map(|it| format!("after {it}, ")).unwrap_or_default();
        let after = after.map(|it| format!(" The words end with {it}.")).unwrap_or_default();
        sentence(&format!("{before}{text}"))
            + &after
            + &whole_word(self.notation, cycle).replace("The word is", "The loop is")
    }

    /// The inequality that a quotient's bound in the long run stands for.
    fn offset(&self, Extremum { value, offset, .. }: &Extremum) -> Option<String> {
        let ([first, second], offset) = (self.labels()?, offset.as_ref()?);
        let (factor, sign) = (self.extended(&value.bound), if value.direction == Combine::Max { "<=" } else { ">=" });
        let added = format!("{} {}", if offset.is_negative() { "-" } else { "+" }, self.notation.number(&offset.abs()));
        Some(format!("{first} {sign} {factor} * {second} {added} on every word that both accept."))
    }

    fn gap(&self, value: &Bracket) -> Option<String> {
        value.exact().is_none().then(|| {
            let bound = self.extended(&value.bound);
            format!("Some runs get to {bound}, but `combine` may pass over them. The exact number is undecidable in general.")
        })
    }
}
