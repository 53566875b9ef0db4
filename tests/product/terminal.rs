//! A user's text cannot command the terminal that shows it.

use serde_json::Value;

use crate::command::Folder;

#[test]
#[cfg(unix)]
fn controls_in_names_paths_and_excerpts_are_shown_as_escapes() {
    for (control, escape) in [("\u{1b}[2J", "\\u{1b}[2J"), ("\u{9b}2J", "\\u{9b}2J"), ("\u{202e}b", "\\u{202e}b")] {
        let (file, lexicon) = (format!("{control}.wfa"), format!("0 1 {control} x\n0 1 {control} {control}\n1\n"));
        let text = format!(
            "import \"{control}.txt\"\nautomaton A: sum = pattern \"{control}\"\nshow A(\"{control}\")\nassert A(\"{control}\") == 1 # {control}\n"
        );
        let folder = Folder::with(&[(&file, &text), (&format!("{control}.att"), &lexicon)]);
        let commands = [
            "check ?.wfa",
            "fix ?.wfa",
            "fmt --check ?.wfa ?.att",
            "check ?.att",
            "eval ?.att ? ?x",
            "compose ?.att ?.att",
            "fix ?.att",
            "check ?x",
        ];
        // A machine that is written to a pipe is data, and `.wfa` needs no escape for an override.
        for command in commands.into_iter().filter(|it| !(it.starts_with("compose") && control.starts_with('\u{202e}')))
        {
            let (_, output) = folder.wfa(&command.replace('?', control));
            assert!(
                !output.contains(['\u{1b}', '\u{9b}', '\u{202e}']) && output.contains(escape),
                "{command}: {output}"
            );
        }
        for format in ["json", "sarif"] {
            let (_, output) = folder.wfa(&format!("check {file} --format {format}"));
            assert!(
                !output.contains(['\u{1b}', '\u{9b}', '\u{202e}']) && serde_json::from_str::<Value>(&output).is_ok(),
                "{output}"
            );
        }
    }
}

#[test]
fn a_backslash_cannot_open_a_link_in_sarif() {
    let folder = Folder::with(&[("m.att", "0 1 \\[a](1) x\n0 1 \\[a](1) y\n1\n")]);
    let log: Value = serde_json::from_str(&folder.wfa("check m.att --format sarif").1).unwrap();
    let message = log["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(message.starts_with(r"`\\\[a\](1)` has two outputs"), "{message}");
}
