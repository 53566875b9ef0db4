//! The fuzzers' properties on their seeds, and on seeded changes to those.

use std::fs;

type Property = fn(&[u8]);

const PIECES: [&str; 16] = [" ", "\t", "\n", "\r", "0", "-", ",", "\"", "#", "ε", "\u{a0}", "|", "->", "}", "$", "e9"];

fn survives_changes(property: Property, folder: &str, prefix: &str) {
    let files = fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let paths = Vec::from_iter(files.map(|file| file.unwrap().path()).filter(|path| path.is_file()));
    // A folder of many seeds gets fewer changes of each.
    let rounds = (400 / paths.len()).min(60);
    for path in paths {
        let (seed, mut random) = ([prefix.as_bytes(), &fs::read(&path).unwrap()].concat(), fastrand::Rng::with_seed(7));
        for changes in (0..rounds).map(|round| round % 5) {
            let mut input = seed.clone();
            for _ in 0..changes {
                let start = random.usize(..=input.len());
                let end = (start + random.usize(..4)).min(input.len());
                input.splice(start..end, random.choice(PIECES).unwrap().bytes());
            }
            assert!(std::panic::catch_unwind(|| property(&input)).is_ok(), "{}", input.escape_ascii());
        }
    }
}

#[test]
fn our_language() {
    survives_changes(wfa_fuzz::wfa, "../examples", "");
    survives_changes(wfa_fuzz::wfa, "seeds/wfa", "");
    survives_changes(wfa_fuzz::decode, "../examples", "\u{feff}");
}

#[test]
fn other_tools_formats() {
    survives_changes(wfa_fuzz::att, "seeds/att", "");
    survives_changes(wfa_fuzz::att, "../tests/readings", "\0");
    survives_changes(wfa_fuzz::fst, "seeds/fst", "");
    survives_changes(wfa_fuzz::daut, "seeds/daut", "");
    survives_changes(wfa_fuzz::quak, "seeds/quak", "");
}

#[test]
fn frames() {
    survives_changes(wfa_fuzz::frames, "seeds/frames", "");
}

#[test]
fn editor_features() {
    survives_changes(wfa_fuzz::editor, "seeds/att", "");
    survives_changes(wfa_fuzz::editor, "../tests/readings", "x");
    survives_changes(wfa_fuzz::editor, "seeds/wfa", "x");
    survives_changes(wfa_fuzz::editor, "../examples", "x");
}

/// Each edit is made on the last version, so reuse is tested too. `WFA_SEEDS` gives more rounds.
#[test]
fn families_as_they_are_typed() {
    const SIGNS: [&str; 18] =
        ["(", ")", "[", "]", "{", "}", "\n", "#", ",", " ", "K", "é", "\"", " if ", " for ", "*", "-", "^"];
    let seed = include_str!("../seeds/wfa/families");
    let boundary = |text: &str, at: usize| (0..=at).rfind(|&it| text.is_char_boundary(it)).unwrap();
    let (mut random, original) = (fastrand::Rng::with_seed(7), wfa_syntax::Document::parse(seed));
    assert_eq!(original.problems(), []);
    for _ in 0..std::env::var("WFA_SEEDS").map_or(100, |it| it.parse().unwrap()) {
        let mut document = original.clone();
        for _ in 0..3 {
            let mut text = document.text().to_string();
            let start = boundary(&text, random.usize(..=text.len()));
            let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let end = if random.bool() { line_end } else { boundary(&text, start + random.usize(..3)) };
            text.replace_range(start..end, if random.bool() { "" } else { random.choice(SIGNS).unwrap() });
            document = document.update(&*text);
            let fresh = wfa_syntax::Document::parse(&*text);
            assert_eq!(
                (fresh.automata(), fresh.asserts(), fresh.problems()),
                (document.automata(), document.asserts(), document.problems()),
                "{text}"
            );
            let typed = || {
                wfa_fuzz::wfa(text.as_bytes());
                wfa_fuzz::editor_at(&text, start as u32);
            };
            assert!(std::panic::catch_unwind(typed).is_ok(), "at {start}:\n{text}");
        }
    }
}
