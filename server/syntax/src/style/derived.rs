//! The style of an automaton that is built from parts.

use wfa_automata::{Measure, Operator};

use super::{Labels, Numbers, Style};

impl Style {
    /// The style for the result of `operator`, given the style and the measure of each operand.
    pub fn derived(operator: &Operator, operands: &[(Self, &Measure)]) -> Self {
        // An acceptor's output is taken to be its input, so its input labels serve for both sides.
        let sides =
            |(style, measure): &(Self, &Measure)| [style.labels[0], style.labels[usize::from(measure.has_outputs())]];
        let (all, styles) = (Vec::from_iter(operands.iter().map(sides)), operands.iter().map(|(style, _)| style));
        // `output(T)` keeps the labels of T's inputs on its unused side, for messages that say what T has read.
        let labels = match (operator, &all[..]) {
            (Operator::Compose, &[[inputs, _], [_, outputs]])
            | (Operator::Invert | Operator::Output, &[[outputs, inputs]]) => [inputs, outputs],
            _ => [0, 1].map(|side| all.iter().map(|it| it[side]).find(|&it| it != Labels::Numbers).unwrap_or_default()),
        };
        let has_decimals = styles.clone().any(|style| style.numbers == Numbers::Decimals);
        Self {
            numbers: if has_decimals { Numbers::Decimals } else { Numbers::Fractions },
            labels,
            types_numerals: styles.clone().any(|style| style.types_numerals),
            is_foreign: styles.clone().all(|style| style.is_foreign),
        }
    }

    /// Returns this style, changed to write numbers as `other` does.
    #[must_use]
    pub fn with_numbers_of(self, other: Self) -> Self {
        Self { numbers: other.numbers, ..self }
    }
}
