//! Detects the format of a text from its content.

use super::ARROWS;
use crate::dialect::reading::Format;
use crate::text::span::{is_blank, lines};
use crate::text::token::Statement;

/// How many lines with content are sampled. A sampled line that is longer than `SAMPLE_BYTES` is ignored.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1000;

impl Format {
    /// The format that `text` is evidently in, if any. A few faulty lines do not change the answer.
    pub fn of(text: &str) -> Option<Self> {
        if super::daut::is_efsm(text) {
            return Some(Self::Daut);
        }
        let all = lines(text).map(|line| text[line.range()].trim_matches(is_blank));
        let sample = all.filter(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//"));
        let (mut votes, mut has_daut_mark) = ([0; 3], false);
        for line in sample.take(SAMPLE_LINES).filter(|line| line.len() <= SAMPLE_BYTES) {
            let words: Vec<&str> = line.split(is_blank).filter(|word| !word.is_empty()).collect();
            let is_numeral = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
            let arrow = ARROWS.iter().find_map(|arrow| line.find(arrow));
            let (statement, faulty) = crate::language::parse::parse_line(line, &mut Vec::new());
            match (statement, faulty) {
                (Statement::Header, _) if words[0].eq_ignore_ascii_case("automaton") && arrow.is_none() => {
                    return Some(Self::Wfa);
                }
                (Statement::Header | Statement::Assert | Statement::Import, false) => return Some(Self::Wfa),
                _ if words.len() >= 3 && words[..2].iter().all(is_numeral) => votes[1] += 1,
                _ if words.len() <= 2 && is_numeral(&words[0]) && arrow.is_none() => votes[1] += 1,
                _ if arrow.zip(line.find(':')).is_some_and(|(arrow, colon)| colon < arrow) => votes[2] += 1,
                (Statement::Header, _) | (_, false) => votes[0] += 1,
                _ => {}
            }
            has_daut_mark |= faulty && is_daut_mark(line);
        }
        let ranked = [Self::Wfa, Self::Att, Self::Quak].into_iter().zip(votes).filter(|&(_, votes)| votes > 0);
        has_daut_mark.then_some(Self::Daut).or(ranked.rev().max_by_key(|&(_, votes)| votes).map(|(format, _)| format))
    }
}

/// Whether `line` has something that only daut has: a context, or the `$` that marks an initial or final state.
fn is_daut_mark(line: &str) -> bool {
    let before_weight = line.split(['<', '#']).next().and_then(|it| it.split("//").next()).unwrap_or_default();
    let spaced = ARROWS.iter().fold(before_weight.to_owned(), |line, arrow| line.replace(arrow, " "));
    let states = Vec::from_iter(spaced.split(is_blank).filter(|word| !word.is_empty()).take(2));
    super::daut::context_of(line).is_some() || (!spaced.contains(':') && states.len() == 2 && states.contains(&"$"))
}
