//! Automata that are built from parts, on the command line and in an editor.

use serde_json::json;

use crate::blow_up;
use crate::client::{Client, at};
use crate::command::{Folder, expect, first_file};

const FILES: [(&str, &str); 3] = [
    ("graphs/L.att", "0 1 s sea\n1 0 iy <eps>\n0 2 s see\n2 0 iy <eps>\n0\n"),
    ("graphs/G.att", "0 0 sea sea 1.5\n0 0 see see 0.5\n0\n"),
    ("LG.wfa", "import \"graphs/L.att\" as L\nimport \"graphs/G.att\" as G\nautomaton LG = compose(L, G)\n"),
];

#[test]
fn every_command_takes_a_definition_and_every_format_names_its_parts() {
    let folder = Folder::with(&FILES);
    expect(folder.wfa("check LG.wfa"), 0, "3 | 0 2 s see\n  | --------- the run that writes `see` (weight 0.5)");
    expect(folder.wfa("eval LG.wfa s iy"), 0, "see/0.5 by 0&0 → 2&0 → 0&0");
    expect(folder.wfa("determinize LG.wfa"), 1, "LG has no deterministic form");
    expect(folder.wfa("determinize LG.wfa --best -o best.wfa"), 0, "No word has a tie");
    expect(folder.wfa("compose graphs/L.att graphs/G.att -o same.wfa"), 0, "");
    assert_eq!(folder.read("same.wfa"), folder.wfa("convert LG.wfa").1);
    expect(folder.wfa("compose LG.wfa LG.wfa --name G --name L"), 0, "automaton GL: (word, sum) {");
    folder.save("wrong.wfa", "automaton A: avg = pattern a\nautomaton B = determinize(pattern a<1>* b | a* c)");
    expect(folder.wfa("compose LG.wfa wrong.wfa --name L --name A"), 1, "in second place, but A has `avg`");
    expect(folder.wfa("convert wrong.wfa --name B"), 1, "There is no deterministic form of the pattern");

    let part = first_file(folder.wfa("check LG.wfa --format json"))["diagnostics"][0]["parts"][0].take();
    assert!(part["path"].as_str().unwrap().ends_with("L.att") && part["line"] == 1, "{part}");
    expect(folder.wfa("check LG.wfa --format sarif"), 0, "\"uri\": \"graphs/G.att\"");
}

#[test]
fn an_editor_is_led_into_the_parts_and_follows_their_edits() {
    let (folder, mut client) = (Folder::with(&FILES), Client::start(json!({"capabilities": {}}), &[]));
    client.open(&folder.uri("LG.wfa"), FILES[2].1);
    let warning = client.settled().into_iter().find(|it| it["code"] == "non-functional").unwrap();
    let places = warning["relatedInformation"].as_array().unwrap().iter().map(|it| &it["location"]);
    let lines =
        places.filter(|it| it["uri"].as_str().unwrap().ends_with("L.att")).map(|it| &it["range"]["start"]["line"]);
    assert_eq!(Vec::from_iter(lines), [0, 2, 1, 3]);
    let help = json!({"textDocument": {"uri": client.uri}, "position": at((2, 26))});
    let help = client.request("textDocument/signatureHelp", help)["result"].take();
    assert_eq!((&help["signatures"][0]["parameters"][1]["label"], &help["activeParameter"]), (&json!("U"), &json!(1)));
    client.open(&folder.uri("graphs/L.att"), "0 0 s sea\n0 0 z see\n0\n");
    client.await_codes(&folder.uri("LG.wfa"), &[]);
}

#[test]
fn a_slow_definition_holds_up_nothing_and_ends_with_its_budget() {
    let text =
        blow_up("A") + "automaton Slow = determinize(A)\nassert Slow is functional\nautomaton Quick = reverse(A)\n";
    let mut client = Client::with_text(&(text.clone() + "assert Quick is not functional"), json!({}));
    assert_eq!(client.settled_to(2).0.last().unwrap()["code"], "assertion-failed");
    expect(crate::command::wfa("check - --timeout 0.5", text), 3, "Slow was not built. The time ran out");
}
