//! How labels are spelt in the AT&T text that we write, and the symbol tables that go with it.

use wfa_automata::Names;

use crate::foreign::att::{ESCAPES, Tape, epsilon_family, numeral};
use crate::notation;

/// One side's labels, by their numbers in the model.
pub(super) struct Spelling {
    pub(super) labels: Names,
    pub(super) epsilon: String,
    /// `None` where the labels are numbers.
    pub(super) table: Option<String>,
}

impl Spelling {
    /// As the text that the model came from has them.
    pub(super) fn of(tape: &Tape) -> Self {
        Self { labels: tape.spellings.clone(), epsilon: tape.epsilon.clone(), table: None }
    }

    /// Whether `fstcompile` can take these names as they are.
    pub(super) fn are_numbers(names: &Names) -> bool {
        names.iter().all(|name| !name.starts_with('0') && numeral(name).is_some_and(|it| it <= i32::MAX as u64))
    }

    /// As `fstcompile` takes them. Labels that came as numbers, or with a table, keep their numbers.
    pub(super) fn for_openfst(names: &Names, source: Option<&Tape>, as_numbers: bool) -> Result<Self, String> {
        match source.map(|tape| (tape, &tape.table)) {
            Some((tape, _)) if tape.is_numeric => return Ok(Self::of(tape)),
            Some((tape, Some(table))) => {
                let unnamed = table.symbol(0).is_none().then_some((tape.epsilon.as_str(), 0));
                return Ok(Self {
                    table: Some(table_text(unnamed.into_iter().chain(table.entries()))),
                    ..Self::of(tape)
                });
            }
            _ if as_numbers => return Ok(Self { labels: names.clone(), epsilon: "0".into(), table: None }),
            _ => {}
        }
        let mut labels = Names::new();
        for name in names.iter() {
            let label = ESCAPES[..2].iter().fold(name.to_owned(), |label, (escape, it)| label.replace(it, escape));
            let is_mangled = label.chars().nth(1).is_some() && label.trim() != label;
            let has_escape = ESCAPES.iter().any(|(escape, _)| name.contains(escape));
            if label.is_empty() || label.contains(char::is_control) || is_mangled || has_escape {
                return Err(format!("AT&T text has no way to spell the symbol {}", notation::quoted(name)));
            }
            labels.push_new(&label);
        }
        let mut epsilon = String::from("<eps>");
        while labels.find(&epsilon).is_some() {
            epsilon = format!("<{epsilon}>");
        }
        let table = Some(table_text([epsilon.as_str()].into_iter().chain(labels.iter()).zip(0..)));
        Ok(Self { labels, epsilon, table })
    }

    #[inline]
    pub(super) fn label(&self, number: Option<u32>) -> &str {
        number.map_or(&self.epsilon, |number| self.labels.name(number))
    }

    /// Whether a reader without the table would mistake a label for ε, or ε for a label.
    pub(super) fn needs_table(&self) -> bool {
        let all_numerals = self.labels.iter().all(|label| numeral(label).is_some());
        let is_epsilon = |label| epsilon_family(label).is_some() || (all_numerals && numeral(label) == Some(0));
        self.table.is_some() && (self.labels.iter().any(is_epsilon) || epsilon_family(&self.epsilon).is_none())
    }
}

fn table_text<'a>(entries: impl Iterator<Item = (&'a str, u64)>) -> String {
    entries.map(|(symbol, number)| format!("{symbol}\t{number}\n")).collect()
}
