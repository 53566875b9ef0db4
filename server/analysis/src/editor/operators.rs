//! What each operator takes and means, for hovers, completion and signature help.

use std::ops::Range;

use wfa_automata::Operator;

use crate::analysis::Analysis;

pub(super) const PATTERN: &str = "A regular expression with weights, as in `enter<2> (stop<1> | wait)* pay`. It has `*`, \
                                  `+` and `?`, `eps` for no letter, and `a:x` for an output.";

/// The operands and the meaning of an operator, for signature help.
#[non_exhaustive]
pub struct Signature {
    /// The operator with names for its operands, such as `scale(A, k)`.
    pub label: String,
    pub meaning: &'static str,
    /// The range of each parameter within `label`, in UTF-16 code units.
    pub parameters: Vec<Range<u32>>,
    /// The index in `parameters` of the parameter that the cursor is on.
    pub active: usize,
}

impl Signature {
    pub(super) fn of(operator: &Operator, operands_before: usize) -> Self {
        let (names, meaning) = described(operator);
        let (mut start, mut parameters) = (operator.keyword().len() as u32 + 1, Vec::new());
        for length in names.iter().map(|name| name.encode_utf16().count() as u32) {
            parameters.push(start..start + length);
            start += length + ", ".len() as u32;
        }
        let label = format!("{}({})", operator.keyword(), names.join(", "));
        Self { label, meaning, parameters, active: operands_before.min(names.len() - 1) }
    }
}

impl Analysis {
    /// The signature of the innermost operator whose parentheses hold `offset`.
    pub fn signature(&self, offset: u32) -> Option<Signature> {
        self.document().call_at(offset).map(|(operator, before)| Signature::of(&operator, before))
    }
}

fn described(operator: &Operator) -> (&'static [&'static str], &'static str) {
    const SEVERAL: &[&str] = &["A", "B", "…"];
    match operator {
        Operator::Union => (SEVERAL, "The runs of all."),
        Operator::Max => (SEVERAL, "The greatest value, on the words that any of them accepts."),
        Operator::Min => (SEVERAL, "The least value, on the words that any of them accepts."),
        Operator::Add => (SEVERAL, "The sum of the values, on the words that all accept."),
        Operator::Scale(_) => (&["A", "k"], "The value times k, which may be negative."),
        Operator::Concat => (SEVERAL, "A run of each, one after another."),
        Operator::Star => (&["A"], "Any number of its runs, one after another."),
        Operator::Reverse => (&["A"], "Its runs backwards."),
        Operator::Restrict => (&["A", "B"], "A, on the words that B accepts, whatever B's measure."),
        Operator::Compose => {
            (&["T", "U"], "U reads what the transducer T writes. U is a transducer or a sum acceptor.")
        }
        Operator::Invert => (&["T"], "The transducer that reads what T writes, and writes what T reads."),
        Operator::Determinize => (&["A"], "A deterministic automaton with the same values."),
        Operator::Minimize => (&["A"], "The deterministic form, with equivalent states merged."),
        Operator::Disambiguate => (&["A"], "The same values, with one run for each word."),
        _ => (&["T"], "One run for each word, with its best output. Of tied outputs, one is kept."),
    }
}
