//! The readers, the writers and the formatter.

mod att;
mod definitions;
mod formatter;
mod shortcuts;
mod vcsn_quak;

use wfa_syntax::{Document, Format, Reading, notation};

/// In the format that its content shows.
fn read_with(text: &str, reading: Reading) -> Document {
    Document::default().update_as(text, Reading { format: Format::of(text).unwrap(), ..reading })
}

/// Each automaton's measure and edges, and then each problem's code and the text that it marks.
fn outline(document: &Document) -> String {
    let mut parts = Vec::new();
    for model in document.automata().iter().filter_map(|automaton| automaton.model.as_ref()) {
        let edges = (0..).zip(model.edges()).map(|(id, edge)| {
            let [source, target] = [edge.source(), edge.target()].map(|it| it.map_or("", |it| model.states().name(it)));
            let letter = edge.letter().map_or("".into(), |it| notation::name(model.letters().name(it)));
            let weight = Some(model.weight(id)).filter(|it| *it != model.measure().neutral());
            format!(
                "{source}-{letter}>{target}{}",
                weight.map_or("".into(), |it| format!("={}", notation::weight(model, &it)))
            )
        });
        parts.push(format!("{}: {}", model.measure(), Vec::from_iter(edges).join(" ")));
    }
    parts.extend(document.problems().iter().map(|it| format!("{} `{}`", it.code, &document.text()[it.span.range()])));
    parts.join("; ")
}

#[test]
fn a_half_typed_text_keeps_its_format() {
    let cases = [
        ("automaton A: su\nfinal $\n0 -> $\n1\n2\n", Some(Format::Wfa)),
        ("initial p\nfinal $\n", Some(Format::Wfa)),
        ("A title\n0 1 $ ->\n0 1 : ->\n1\n", Some(Format::Att)),
        ("0 1 a\n1 $\n", Some(Format::Daut)),
        ("0 -- 1\nautomaton : 1, 0 -> 1\n0 : 1, 0 ->\n", Some(Format::Quak)),
        ("# nothing yet\n", None),
    ];
    for (text, format) in cases {
        assert_eq!(Format::of(text), format, "{text}");
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(outline(&read_with(text, Reading::default())), expected);
}

#[track_caller]
fn check_message(text: &str, part: &str) {
    let document = read_with(text, Reading::default());
    assert!(document.problems().iter().any(|it| it.message.contains(part)), "{:?}", document.problems());
}
