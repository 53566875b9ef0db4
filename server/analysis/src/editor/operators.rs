//! What each operator takes and means, for hovers, completion and signature help.

use std::ops::Range;

use wfa_automata::Operator;
use wfa_syntax::{Callee, Function, Role, Token};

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
        Self::new(operator.keyword(), names, meaning, operands_before)
    }

    pub(super) fn of_function(function: Function, arguments_before: usize) -> Self {
        let (names, meaning): (&[&str], _) = match function {
            Function::Len => (&["items"], "How many items a list or a set has."),
            Function::Min => (&["x", "y", "…"], "The least of several values, or of one list or set."),
            Function::Max => (&["x", "y", "…"], "The greatest of several values, or of one list or set."),
            Function::Abs => (&["x"], "The number without its sign."),
            Function::Sum => (&["items"], "The total of a list or a set. `true` counts as 1."),
            Function::Sorted => (&["items"], "The items of a list or a set, as a list in ascending order."),
            Function::Any => (&["conditions"], "Whether some condition in a list is true."),
            _ => (&["conditions"], "Whether every condition in a list is true."),
        };
        Self::new(function.name(), names, meaning, arguments_before)
    }

    fn new(head: &str, names: &[&str], meaning: &'static str, operands_before: usize) -> Self {
        let (mut start, mut parameters) = (head.encode_utf16().count() as u32 + 1, Vec::new());
        for length in names.iter().map(|name| name.encode_utf16().count() as u32) {
            parameters.push(start..start + length);
            start += length + ", ".len() as u32;
        }
        let label = format!("{head}({})", names.join(", "));
        Self { label, meaning, parameters, active: operands_before.min(names.len() - 1) }
    }
}

impl Analysis {
    /// The signature of the innermost operator, function, state or letter whose parentheses hold `offset`.
    pub fn signature(&self, offset: u32) -> Option<Signature> {
        match self.document().callee_at(offset)? {
            (Callee::Operator(operator), before) => Some(Signature::of(&operator, before)),
            (Callee::Function(function), before) => Some(Signature::of_function(function, before)),
            (Callee::Name(token), before) => self.signature_of_name(token, before),
            _ => None,
        }
    }

    /// A state or a letter has no declaration, so its arguments are called as on the line that has most plain names there.
    fn signature_of_name(&self, typed: Token, before: usize) -> Option<Signature> {
        let (document, name) = (self.document(), self.document().name(typed));
        let own = document.automata().iter().filter(|it| it.block.meets(typed.span) || typed.role == Role::Letter);
        let uses = own.filter(|it| it.model.is_none()).flat_map(|it| document.members(it, typed.role));
        let lists = uses
            .filter(|&it| it != typed && document.name(it) == name)
            .filter_map(|it| arguments(&document.text()[it.span.end as usize..]));
        let names =
            lists.min_by_key(|names| names.iter().filter(|name| !super::constants::is_identifier(name)).count())?;
        let meaning = if typed.role == Role::State { "A state with arguments." } else { "A letter with arguments." };
        Some(Signature::new(&name, &names, meaning, before))
    }
}

/// The arguments in the parentheses that `text` starts with, if those close on their line.
fn arguments(text: &str) -> Option<Vec<&str>> {
    let (text, mut arguments, mut start, mut depth) = (text.strip_prefix('(')?.lines().next()?, Vec::new(), 0, 0);
    for (at, sign) in text.char_indices() {
        depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
        if depth < 0 || (depth == 0 && sign == ',') {
            arguments.push(text[std::mem::replace(&mut start, at + 1)..at].trim());
        }
        if depth < 0 {
            return Some(arguments);
        }
    }
    None
}

fn described(operator: &Operator) -> (&'static [&'static str], &'static str) {
    const SEVERAL: &[&str] = &["A", "B", "…"];
    match operator {
        Operator::Union => (SEVERAL, "The runs of all."),
        Operator::Max => (SEVERAL, "The greatest value, on the words that any of them accepts."),
        Operator::Min => (SEVERAL, "The least value, on the words that any of them accepts."),
        Operator::Add => (SEVERAL, "The sum of the values, on the words that all accept."),
        Operator::Sync => (SEVERAL, "A letter moves every part that has it, and the others wait. The weights add."),
        Operator::Strategy { .. } => (&["G"], "The game with only the controller's best moves for the long run."),
        Operator::Scale(_) => (&["A", "k"], "The value times k, which may be negative."),
        Operator::Concat => (SEVERAL, "A run of each, one after another."),
        Operator::Star => (&["A"], "Any number of its runs, one after another."),
        Operator::Reverse => (&["A"], "Its runs backwards."),
        Operator::Restrict => (&["A", "B"], "A, on the words that B accepts, whatever B's measure."),
        Operator::Except => (&["A", "B"], "A, on the words that B rejects, whatever B's measure."),
        Operator::Input => (&["T"], "The words that T accepts, each with the value 0."),
        Operator::Output => (&["T"], "The words that the transducer T writes, each with the value 0."),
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
