//! The manual's examples, run as a reader would run them, and its lists, against what they list.
//!
//! A block whose fence names a file is saved under that name, or for `diff` applied to it. In a `console` block, a
//! command's output must be what follows it, in which `…` at the end of a line stands for the rest.

use std::fs;
use std::path::{Path, PathBuf};

#[cfg(unix)]
use crate::command::Folder;
use crate::command::{expect, wfa};
use crate::{ROOT, project_file};

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let docs = fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "editors/vscode/README.md", "editors/vscode/walkthrough/write.md"]
        .map(|page| Path::new(ROOT).join(page));
    docs.chain(others).filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)))
}

#[test]
fn every_assertion_in_the_examples_holds() {
    expect(wfa("check examples", ""), 0, "95 assertions: 0 errors, 0 warnings");
}

#[cfg(unix)]
#[test]
fn the_examples_do_what_the_pages_say() {
    let mut commands = 0;
    for (path, page) in pages() {
        let folder = Folder::with(&[]);
        for (fence, body) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
            match fence.split_once(' ').unwrap_or((fence, "")) {
                ("wfa", "") => expect(wfa("check -", body), 0, " 0 errors"),
                ("console", _) => {
                    commands += format!("\n{body}").split("\n$ ").skip(1).map(|it| run(&folder, it)).count()
                }
                ("diff", name) => folder.save(name, patched(folder.read(name), body)),
                // These lines need files that the page does not have, so they are only parsed.
                ("text", "") => assert_eq!(wfa_syntax::Document::parse(body).problems(), [], "{}", path.display()),
                (language, "") => assert_eq!(language, "sh", "{}", path.display()),
                (_, name) => folder.save(name, body),
            }
        }
    }
    assert!(commands >= 12, "{commands}");
}

#[cfg(unix)]
fn patched(text: String, diff: &str) -> String {
    format!("\n{diff}").split("\n-").skip(1).fold(text, |text, change| {
        let (old, new) = change.trim_end().split_once("\n+").unwrap();
        assert!(text.contains(old), "{old}");
        text.replacen(old, &new.replace("\n+", "\n"), 1)
    })
}

#[cfg(unix)]
fn run(folder: &Folder, exchange: &str) {
    let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
    let (_, output) = folder.shell(command);
    let (mut lines, mut may_skip) = (output.lines(), false);
    for wanted in expected.lines() {
        let fits =
            |line: &&str| *line == wanted || wanted.strip_suffix('…').is_some_and(|start| line.starts_with(start));
        let found =
            wanted == "…" || if may_skip { lines.any(|line| fits(&line)) } else { lines.next().filter(fits).is_some() };
        assert!(found, "$ {command}\n{output}\nlacks: {wanted}");
        may_skip = wanted == "…";
    }
    assert!(may_skip || lines.next().is_none(), "$ {command}\n{output}");
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        for target in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(path.with_file_name(target).exists(), "{}: {target}", path.display());
        }
    }
}

#[test]
fn every_setting_flag_and_code_is_in_the_manual() {
    let manifest: serde_json::Value = serde_json::from_str(&project_file("editors/vscode/package.json")).unwrap();
    for setting in manifest["contributes"]["configuration"]["properties"].as_object().unwrap().keys() {
        assert!(project_file("docs/editors.md").contains(&format!("`{setting}`")), "{setting}");
    }
    let help =
        String::from_iter(["check", "determinize", "compare", "fmt", "lsp"].map(|it| wfa(&format!("{it} -h"), "").1));
    for flag in help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help") {
        assert!(project_file("docs/commands.md").contains(flag), "{flag}");
    }
    let explained = wfa("explain", "").1;
    let explained = Vec::from_iter(explained.lines().filter_map(|line| line.split(' ').next()));
    assert_eq!(explained, Vec::from_iter(wfa_syntax::Code::ALL.iter().map(|code| code.name())));
}
