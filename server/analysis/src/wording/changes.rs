//! The words that have changed between two versions, as text and as JSON.

use serde_json::{Value, json};
use wfa_automata::{Change, ChangeKind, ChangeQuery, Changes, Names, Rational, Weight};
use wfa_syntax::{Notation, Style};

use super::ties::plain_text;
use super::witness::{contrasted, elided, whole_word, word, written};

/// The most lines for one word: of values that have changed, and of values that have not.
const MOST_LINES: (usize, usize) = (8, 2);
/// The most characters of a word or an output in a list.
const LONGEST: usize = 2000;
/// The most characters of a value in a sentence.
const LONGEST_VALUE: usize = 120;
/// The most letters of a word that is spelled out in JSON.
const LONGEST_SPELLED: usize = 1 << 20;

/// A tolerance that hides the listed changes, and whether the two sides are proved equal under it.
pub(crate) struct Rounding {
    pub(crate) within: Rational,
    pub(crate) is_equal: bool,
}

pub(crate) struct Report<'a> {
    pub(crate) found: &'a Changes,
    pub(crate) query: ChangeQuery<'a>,
    pub(crate) rounding: Option<Rounding>,
    /// What the old and the new side are called.
    pub(crate) names: [&'a str; 2],
    pub(crate) style: Style,
    pub(crate) stand_ins: &'a [String],
    /// Whether the old side's tool writes a word's symbols with nothing between them, as foma does.
    pub(crate) joins_symbols: bool,
}

impl Report<'_> {
    fn notation(&self) -> Notation<'_> {
        Notation::new(&self.found.names, self.style)
    }

    /// The labels `names` of one `side` as one string, which `wfa eval` reads back.
    fn plain(&self, side: usize, names: &[&str]) -> String {
        if self.joins_symbols { names.concat() } else { plain_text(self.style, side, names.iter().copied()) }
    }

    pub(crate) fn text(&self) -> String {
        let [old, new] = self.names;
        let mut text = match (&self.found.words[..], self.query.most) {
            ([], _) => {
                let within = self.query.tolerance.map(|it| format!(" within {}", exact(it))).unwrap_or_default();
                let best = if self.query.only_best { ": no word's best output has changed" } else { "" };
                return format!("equal{within}{best}");
            }
            ([change], None) => {
                let sentence = difference(self.notation(), change, self.names);
                match change.values.iter().all(|it| it.len() <= 1) {
                    true => format!("different: {sentence}"),
                    false => format!("different: {sentence}\n--- {old}\n+++ {new}{}", self.lines(change)),
                }
            }
            (all, _) => {
                let listed = String::from_iter(all.iter().map(|change| self.entry(change)));
                format!("different: {}\n--- {old}\n+++ {new}{listed}", self.count())
            }
        };
        text.extend(self.rounding.as_ref().map(|Rounding { within, is_equal }| match is_equal {
            true => format!("\nThis looks like rounding: the two are equal with `--within {}`.", exact(within)),
            false => format!("\nThis looks like rounding. `--within {}` looks for other changes.", exact(within)),
        }));
        text
    }

    fn count(&self) -> String {
        let count = self.found.words.len();
        let (words, have) = if count == 1 { ("1 word".into(), "has") } else { (format!("{count} words"), "have") };
        let changed = if self.query.only_best { "another best output" } else { "changed" };
        match self.found.has_others {
            Some(false) => format!("{words} {have} {changed}, and no other."),
            Some(true) => format!("More than {words} {have} {changed}."),
            None => format!("{words} {have} {changed}, and there may be others."),
        }
    }

    fn entry(&self, change: &Change) -> String {
        let word = match change.word.segments() {
            [] => "the empty word".into(),
            _ => format!("`{}`", elided(&self.notation().word(&change.word), LONGEST)),
        };
        let remark = match change.kind() {
            ChangeKind::Added => " (added)",
            ChangeKind::Removed => " (removed)",
            _ => "",
        };
        format!("\n\n{word}{remark}{}", self.lines(change))
    }

    /// A word's values in the manner of a diff: those that only the old side has, those of the new, and those of both.
    fn lines(&self, change: &Change) -> String {
        let (notation, [old, new]) = (self.notation(), &change.values);
        let is_weighted = old.iter().chain(new).filter_map(Weight::number).any(|it| !it.is_zero());
        let line = |sign: char, value: &Weight| {
            let Some(output) = value.output() else { return format!("\n  {sign} {}", notation.value(value)) };
            let weight = value.number().filter(|_| is_weighted).map(|it| format!(" (weight {})", notation.number(it)));
            let output = if output.is_empty() {
                "the empty output".into()
            } else {
                written(&elided(&notation.output(output), LONGEST))
            };
            format!("\n  {sign} {output}{}", weight.unwrap_or_default())
        };
        let groups = [
            ('-', Vec::from_iter(old.iter().filter(|it| !new.contains(it))), MOST_LINES.0 / 2),
            ('+', Vec::from_iter(new.iter().filter(|it| !old.contains(it))), MOST_LINES.0 / 2),
            (' ', Vec::from_iter(old.iter().filter(|it| new.contains(it))), MOST_LINES.1),
        ];
        let lines = groups.iter().flat_map(|(sign, values, most)| values.iter().take(*most).map(|it| line(*sign, it)));
        let is_cut = change.has_more || groups.iter().any(|(_, values, most)| values.len() > *most);
        lines.chain(is_cut.then(|| "\n    and further outputs".into())).collect()
    }

    pub(crate) fn json(&self, message: &str) -> Value {
        let Changes { words, has_others, method, .. } = self.found;
        let rounding = self.rounding.as_ref().map(|it| json!({"within": exact(&it.within), "equal": it.is_equal}));
        json!({
            "verdict": if words.is_empty() { "equal" } else { "different" },
            "by": method.name(),
            "message": message,
            "complete": *has_others == Some(false),
            "changes": Value::from_iter(words.iter().map(|change| self.change(change))),
            "rounding": rounding,
            "stand_ins": self.stand_ins,
        })
    }

    fn change(&self, change: &Change) -> Value {
        let names = &self.found.names;
        let value = |value: &Weight| {
            let symbols = value.output().map(|it| named(names.outputs(), it.symbols().map(|(symbol, _)| symbol)));
            json!({"output": symbols.map(|it| self.plain(1, &it)), "weight": value.number().map(exact)})
        };
        let [old, new] = change.values.each_ref().map(|values| Value::from_iter(values.iter().map(value)));
        let letters = change.word.unfold(LONGEST_SPELLED).map(|it| named(names.letters(), it.into_iter()));
        let word = letters.as_ref().map_or_else(|| self.notation().word(&change.word), |it| self.plain(0, it));
        let (kind, more) = (change.kind().name(), change.has_more);
        json!({"word": word, "letters": letters, "kind": kind, "old": old, "new": new, "more": more})
    }
}

/// The JSON of a comparison that is undecided, from that of its `verdict`.
pub(crate) fn undecided(mut verdict: Value, message: &str) -> Value {
    (verdict["message"], verdict["complete"]) = (message.into(), false.into());
    (verdict["changes"], verdict["rounding"]) = (json!([]), Value::Null);
    verdict
}

/// One sentence on a changed word. Where it has several outputs, the sentence names one that shows the change.
pub(crate) fn difference(notation: Notation<'_>, change: &Change, names: [&str; 2]) -> String {
    let shown = |value: &Weight| elided(&notation.value(value), LONGEST_VALUE);
    let is_single = change.values.iter().all(|it| it.len() == 1);
    let reweighed = change.values[0].iter().find_map(|old| {
        let new = change.counterpart(1, old).filter(|&new| new != old)?;
        (is_single || old.output().is_some()).then_some([old, new])
    });
    let gives = |[old, new]: [String; 2]| format!("{} gives {old} and {} gives {new}", names[0], names[1]);
    // Of residues every one is named, as only the whole sets show the difference.
    let all = |side: usize| {
        Vec::from_iter(
            change.values[side]
                .iter()
                .take(if change.values[side][0].output().is_some() { 2 } else { usize::MAX })
                .map(shown),
        )
        .join(" or ")
    };
    let clause = match ([0, 1].map(|side| change.only_on(side).next()), reweighed) {
        _ if change.kind() == ChangeKind::Added => format!("{} rejects it and {} gives {}", names[0], names[1], all(1)),
        _ if change.kind() == ChangeKind::Removed => {
            format!("{} gives {} and {} rejects it", names[0], all(0), names[1])
        }
        ([Some(old), Some(new)], _) if is_single => gives(contrasted(notation, [old, new])),
        // An evaluation names only two outputs, so it is the shorter list that is known to be whole.
        (only @ ([Some(_), _] | [_, Some(_)]), _) => {
            let side = usize::from(
                only[0].is_none() || (only[1].is_some() && change.values[1].len() >= change.values[0].len()),
            );
            let only = only[side].expect("that side has an output of its own");
            let other = change.only_on(1 - side).next().unwrap_or(&change.values[1 - side][0]);
            format!("only {} gives {}", names[side], contrasted(notation, [only, other])[0])
        }
        (_, Some(values)) => gives(contrasted(notation, values)),
        (_, None) => gives([0, 1].map(all)),
    };
    format!("On {}, {clause}.{}", word(notation, &change.word), whole_word(notation, &change.word))
}

/// A number as a decimal if it has one, and else as a fraction.
fn exact(number: &Rational) -> String {
    number.to_decimal().unwrap_or_else(|| number.to_string())
}

fn named(names: &Names, labels: impl Iterator<Item = u32>) -> Vec<&str> {
    labels.map(|label| names.name(label)).collect()
}
