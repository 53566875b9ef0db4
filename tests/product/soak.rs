//! Seeded edits, cancels, closes and requests, over documents that import one another.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::Client;
use crate::command::{Folder, first_file};
use crate::project_file;

const METHODS: [&str; 14] = [
    "hover",
    "codeAction",
    "completion",
    "definition",
    "references",
    "documentHighlight",
    "rename",
    "documentSymbol",
    "foldingRange",
    "semanticTokens/full",
    "formatting",
    "codeLens",
    "inlayHint",
    "noSuchMethod",
];

#[test]
fn each_request_gets_one_reply_and_the_diagnostics_equal_a_fresh_check() {
    let saved = [
        ("a.wfa", project_file("examples/shipping.wfa")),
        (
            "b.wfa",
            format!(
                "import \"a.wfa\"\nimport \"c.att\" as C\nassert C <= Shipping\n{}",
                project_file("examples/discounted.wfa")
            ),
        ),
        ("c.att", "0 1 pack 1.0\n0 2 pack 2\n1 1 hop 1\n1 3 fly\n2 3 drive\n3\n".into()),
    ];
    for seed in 0..6 {
        soak(&saved, fastrand::Rng::with_seed(seed));
    }
}

fn soak(saved: &[(&str, String)], mut random: fastrand::Rng) {
    let folder = Folder::with(&Vec::from_iter(saved.iter().map(|(name, text)| (*name, text.as_str()))));
    let mut client = Client::start(json!({"rootUri": folder.uri("")}), &[]);
    let (mut open, mut asked) = (BTreeMap::<&str, Vec<String>>::new(), Vec::new());
    for _ in 0..400 {
        let (name, text) = random.choice(saved).unwrap();
        client.uri = folder.uri(name);
        let Some(lines) = open.get_mut(name) else {
            client.open(&folder.uri(name), text);
            open.insert(name, text.lines().map(String::from).collect());
            continue;
        };
        let line = random.usize(..lines.len());
        match random.u8(..40) {
            0 => {
                client.close();
                open.remove(name);
            }
            1..5 => client.notify("$/cancelRequest", json!({"id": asked.last()})),
            5..25 => {
                let place = client.about((line, random.usize(..40)));
                asked.push(client.ask(&format!("textDocument/{}", random.choice(METHODS).unwrap()), place));
            }
            kind => {
                let original = text.lines().nth(line).unwrap();
                lines[line] = match kind {
                    25 => text.lines().nth(random.usize(..lines.len())).unwrap().into(),
                    26 => original.chars().take(random.usize(..20)).collect(),
                    27..33 => original.replace('1', "2").replace("-> q", "-> p").replace("fly", "drive"),
                    _ => original.into(),
                };
                client.edit([(line, 0), (line, 999)], &lines[line]);
            }
        }
    }
    for &id in &asked {
        assert_ne!(client.reply(id)["error"]["code"], -32603, "a worker panicked");
    }
    open.iter().for_each(|(name, lines)| folder.save(name, lines.join("\n") + "\n"));
    for name in open.keys() {
        // An edit that changes nothing, so that there is a version to wait for.
        client.uri = folder.uri(name);
        client.edit([(0, 0), (0, 0)], "");
        let mut shown = Value::Null;
        loop {
            let message = client.receive();
            assert_eq!(message["id"], Value::Null, "a second reply");
            match &message["params"] {
                params if params["version"] != client.version => {}
                params if params["pending"] == 0 => break,
                params => shown = params.get("diagnostics").unwrap_or(&shown).clone(),
            }
        }
        let start = |it: &Value, part| it["range"]["start"][part].as_u64().unwrap() + 1;
        let shown = shown
            .as_array()
            .unwrap()
            .iter()
            .map(|it| json!([start(it, "line"), start(it, "character"), it["message"]]));
        let fresh = first_file(folder.wfa(&format!("check {name} --format json --timeout 600")));
        let fresh =
            fresh["diagnostics"].as_array().unwrap().iter().map(|it| json!([it["line"], it["column"], it["message"]]));
        assert_eq!(Vec::from_iter(shown), Vec::from_iter(fresh));
    }
}
