//! Families on the command line, and against an oracle in Python.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;
use wfa_automata::{Budget, Model};
use wfa_syntax::{Document, Edit};

use crate::command::{Folder, expect, report, wfa};
use crate::{ROOT, project_file};

fn edges(model: &Model) -> BTreeSet<String> {
    let describe = |(id, edge): (u32, &wfa_automata::Edge)| {
        let [source, target] = [edge.source(), edge.target()].map(|end| end.map_or("", |it| model.states().name(it)));
        let letter = edge.letter().map_or("", |it| model.letters().name(it));
        format!("{source};{letter};{target};{}", model.weight(id).number().unwrap())
    };
    (0..).zip(model.edges()).map(describe).collect()
}

fn built(text: &str) -> Option<BTreeSet<String>> {
    let document = Document::parse(text);
    assert_eq!(document.problems().iter().find(|it| it.is_error()), None, "{text}");
    let automaton = &document.automata()[0];
    match automaton.family() {
        Some(family) => family.build(&Budget::unlimited()).ok().map(|it| edges(it.model())),
        None => automaton.model.as_deref().map(edges),
    }
}

#[cfg(unix)]
#[test]
fn random_families_agree_with_their_expansion_by_python() {
    let script = format!("{ROOT}/tests/product/random_families.py");
    let output = Command::new("python3").args([&script, "1000"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (cases, mut faulty, mut large): (Vec<Value>, _, _) = (serde_json::from_slice(&output.stdout).unwrap(), 0, 0);
    for case in &cases {
        let (text, expected) = (
            case["text"].as_str().unwrap(),
            serde_json::from_value::<Option<BTreeSet<String>>>(case["edges"].clone()).unwrap(),
        );
        assert_eq!(built(text), expected, "{text}");
        let formatted = Edit::apply(&Document::parse(text).format(), text);
        assert_eq!(built(&formatted), expected, "{formatted}");
        assert_eq!(Document::parse(&*formatted).format(), [], "{formatted}");
        faulty += usize::from(expected.is_none());
        large += usize::from(expected.is_some_and(|it| it.len() >= 10));
    }
    assert!(faulty >= 20 && large >= 70, "{faulty} faulty and {large} large of {}", cases.len());
}

#[test]
fn a_family_is_written_out_and_read_back() {
    let folder = Folder::with(&[("paging.wfa", &project_file("examples/paging.wfa"))]);
    expect(folder.wfa("convert paging.wfa --name LRU -o out.wfa"), 0, "");
    expect(folder.wfa("eval paging.wfa --name LRU ask(1)^3 ask(2)"), 0, "2\n");
    folder.save("one.wfa", "automaton A: sum {\ninitial p(0)\nfinal p(_)\n}\n");
    expect(folder.wfa("determinize one.wfa -o one.wfa"), 2, "it has constants or arguments, which would be lost");
    assert!(folder.read("out.wfa").contains("\"cache([2, 1])\""));
    folder.save(
        "same.wfa",
        "import \"paging.wfa\"\nimport \"out.wfa\" as Out\nassert Out == LRU\nassert Out(ask(K) ask(K)) == 1\n",
    );
    expect(folder.wfa("check same.wfa"), 0, "2 assertions: 0 errors");
}

#[test]
fn a_bare_declaration_covers_all_arguments_in_a_game_and_in_an_export() {
    let game = "automaton G: sum {\ninputs ask\noutputs say\ninitial p\nfinal p\np -> q(n) : ask(n) for n in 1..3\n\
                q(n) -> p : say(m) | -abs(n - m) for m in 1..2\n}\n";
    expect(wfa("check -", format!("{game}assert realizable G >= -1\nassert not realizable G > -1\n")), 0, " 0 errors");
    expect(wfa("convert -", game), 0, "inputs \"ask(1)\", \"ask(2)\", \"ask(3)\"\n");
}

#[test]
fn a_family_without_end_is_stopped_and_its_argument_named() {
    let cases = [
        ("p(n + 1)", "0", "n has reached 100,000; is a guard missing?"),
        ("p(n + [1])", "[]", "items; is a guard missing?"),
        ("p(n * n)", "2", "more than 1000 digits. Is a guard missing?"),
        ("p([n])", "0", "nested more than 32 deep"),
    ];
    for (target, start, message) in cases {
        expect(
            wfa("check -", format!("automaton A: sum {{\ninitial p({start})\np(n) -> {target} : a\n}}\n")),
            1,
            message,
        );
    }
    let wide =
        "automaton A: sum {\ninitial p(0, 0)\np(x, y) -> p(x + 1, y) : a\np(x, y) -> p(x, y + 1) : b if y < x\n}\n";
    expect(wfa("check - --max-memory 20", wide), 0, "A was not built: x has reached ");
    let slow = "automaton A: sum {\ninitial p\np -> p : a for x in 1..99999 for y in 1..99999 if x + y < 0\n}\n";
    expect(wfa("check - --timeout 0.2", slow), 0, "A was not built. The time ran out");
}

#[test]
fn answers_name_their_method_and_witnesses_their_values() {
    let file = report(
        "automaton A: sum {\ninitial p(0)\nfinal p(_)\np(n) -> p(n + 1) : a | n if n < 3\n}\nassert forall A < 3\n",
    );
    assert_eq!(file["automata"][0]["functional"]["by"], "determinism");
    assert!(file["assertions"][0]["by"].is_string() && file["automata"][0]["deterministic"].get("by").is_none());
    let values = Vec::from_iter(file["diagnostics"][0]["parts"].as_array().unwrap().iter().map(|it| &it["with"]));
    assert_eq!(values, ["n = 0", "n = 1", "n = 2"]);
}
