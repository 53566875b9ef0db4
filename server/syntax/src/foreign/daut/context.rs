//! What a daut file's context says of its labels and weights.

use super::entry::expand;
use crate::parse::cite;

pub(super) struct Context {
    pub(super) has_outputs: bool,
    /// True where weights add, false where there are none, and `None` where nothing says.
    pub(super) adds: Option<bool>,
    /// Whether a letter may have several characters.
    pub(super) long_letters: bool,
    /// The letters of an acceptor, if they are listed.
    pub(super) alphabet: Vec<char>,
}

/// What follows `context =`.
pub(crate) fn context_of(line: &str) -> Option<&str> {
    let (keyword, value) = line.split_once('=')?;
    let is_context = ["context", "vcsn_context"].iter().any(|it| keyword.trim().eq_ignore_ascii_case(it));
    is_context.then(|| value.trim().trim_matches('"'))
}

impl Context {
    /// Reads `lal_char(ab), zmin`, or the newer `[ab] -> Zmin`.
    pub(super) fn parse(written: &str) -> Result<Self, String> {
        let parts = ["->", "→", ","].iter().find_map(|sign| written.rsplit_once(sign));
        let (labels, weights) = parts.ok_or("A context names labels and weights, as in `lal_char(ab), zmin`.")?;
        let adds = match weights.trim().to_lowercase().as_str() {
            "zmin" | "nmin" | "rmin" | "ℤmin" | "ℕmin" | "ℝmin" => true,
            "b" | "𝔹" => false,
            "z" | "q" | "qmp" | "r" | "ℤ" | "ℚ" | "ℝ" => {
                return Err(format!(
                    "In {} the weights of a run multiply, and runs add up. Only weights that add along a run are \
                     read: `zmin`, `nmin`, `rmin` and `b`.",
                    cite(weights.trim())
                ));
            }
            _ => return Err(format!("{} is not `zmin`, `nmin`, `rmin` or `b`.", cite(weights.trim()))),
        };
        let has_outputs = labels.trim_start().starts_with("lat") || labels.contains(" x ") || labels.contains('×');
        let listed = labels.find(['(', '[']).zip(labels.rfind([')', ']'])).and_then(|(a, b)| labels.get(a + 1..b));
        let alphabet = listed.filter(|_| !has_outputs).and_then(expand).unwrap_or_default();
        Ok(Self { has_outputs, adds: Some(adds), long_letters: labels.contains("string"), alphabet })
    }

    pub(super) fn guess(text: &str, adds: bool) -> Self {
        let has_outputs = text.lines().any(|line| line.split("//").next().is_some_and(|it| it.contains('|')));
        Self { has_outputs, adds: adds.then_some(true), long_letters: false, alphabet: Vec::new() }
    }
}
