//! No crate's files import each other in a circle. In the engine, a module also uses only those declared before it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::ROOT;
use crate::command::Folder;

/// A path from the crate's root.
type Name = Vec<String>;

/// Each module's text, without its comments and its unit tests.
fn read_modules(file: &Path, name: Name, all: &mut BTreeMap<Name, String>) {
    let code = without_comments_and_tests(&std::fs::read_to_string(file).unwrap());
    for child in children(&code) {
        let (folder, leaf) = (file.with_file_name(child).join("mod.rs"), file.with_file_name(format!("{child}.rs")));
        read_modules(if folder.exists() { &folder } else { &leaf }, [&name[..], &[child.into()]].concat(), all);
    }
    all.insert(name, code);
}

/// An item under `#[cfg(test)]` ends, as rustfmt writes it, on the first line with its indentation that closes something.
fn without_comments_and_tests(text: &str) -> String {
    let (mut kept, mut test_item) = (Vec::new(), None);
    for line in text.lines().map(|line| line.split("//").next().unwrap().trim_end()) {
        let indentation = line.len() - line.trim_start().len();
        match test_item {
            Some(own) if indentation == own && line.ends_with([';', '}', ',']) => test_item = None,
            Some(_) => {}
            None if line.trim_start() == "#[cfg(test)]" => test_item = Some(indentation),
            None => kept.push(line),
        }
    }
    kept.join("\n")
}

fn children(code: &str) -> Vec<&str> {
    fn child(line: &str) -> Option<&str> {
        let (visibility, rest) = line.split_once("mod ")?;
        rest.strip_suffix(';').filter(|_| visibility.is_empty() || visibility.starts_with("pub"))
    }
    code.lines().filter_map(child).collect()
}

/// What the `use` statements of a module name within the crate, each with whether it is exported again.
fn imports(module: &Name, code: &str) -> Vec<(Name, bool)> {
    let mut found = Vec::new();
    for statement in code.split(';').map(str::trim) {
        let Some((before, tree)) = statement.split_once("use ") else { continue };
        let (prefix, items) = tree.split_once('{').unwrap_or(("", tree));
        for item in items.trim_end_matches('}').split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let (written, mut name) = (format!("{prefix}{item}"), module.clone());
            let first = written.split("::").next().unwrap();
            if first != "crate" && first != "super" && !children(code).contains(&first) {
                continue;
            }
            for segment in written.split("::") {
                match segment {
                    "crate" => name.clear(),
                    "super" => _ = name.pop(),
                    "self" => {}
                    _ => name.push(segment.into()),
                }
            }
            found.push((name, before.contains("pub")));
        }
    }
    // A path in the middle of a line is an import too.
    for line in code.lines().filter(|line| !line.contains("use ") && !line.contains("$crate")) {
        for path in line.split("crate::").skip(1) {
            let path = path.split(|it: char| !(it.is_alphanumeric() || "_:".contains(it))).next().unwrap();
            found.push((path.split("::").map(String::from).collect(), false));
        }
    }
    found
}

/// The module that defines an item, behind any re-exports.
fn home(name: &Name, all: &BTreeMap<Name, String>) -> Name {
    if all.contains_key(name) {
        return name.clone();
    }
    let module = name[..name.len() - 1].to_vec();
    if !all.contains_key(&module) {
        return home(&module, all);
    }
    let source =
        imports(&module, &all[&module]).into_iter().find(|(it, exported)| *exported && it.last() == name.last());
    source.map_or(module, |(source, _)| home(&source, all))
}

/// For each file of a crate, the files that define what it uses; and the crate's modules, in their order.
fn uses(root: &Path) -> (BTreeMap<Name, BTreeSet<Name>>, Vec<String>) {
    let mut all = BTreeMap::new();
    read_modules(root, Name::new(), &mut all);
    let of_module = |(module, code): (&Name, &String)| {
        let imported = imports(module, code).into_iter().filter(|(_, exported)| !exported);
        (module.clone(), imported.map(|(name, _)| home(&name, &all)).filter(|used| used != module).collect())
    };
    let uses = BTreeMap::from_iter(all.iter().filter(|(module, _)| !module.is_empty()).map(of_module));
    (uses, children(&all[&Name::new()]).into_iter().map(String::from).collect())
}

fn uses_in_crate(root: &str) -> (BTreeMap<Name, BTreeSet<Name>>, Vec<String>) {
    let (uses, order) = uses(&Path::new(ROOT).join("server").join(root));
    assert!(uses.values().flatten().count() > 50, "the imports were not read");
    (uses, order)
}

/// The modules that are in a circle, or use one: what is left after dropping, again and again, those that use nothing left.
fn in_circles(mut uses: BTreeMap<Name, BTreeSet<Name>>) -> Vec<String> {
    while let Some(free) = uses.keys().find(|&it| uses[it].iter().all(|used| !uses.contains_key(used))).cloned() {
        uses.remove(&free);
    }
    uses.keys().map(|name| name.join("::")).collect()
}

#[track_caller]
fn assert_no_circle(uses: BTreeMap<Name, BTreeSet<Name>>) {
    let modules = in_circles(uses);
    assert!(modules.is_empty(), "there is a circle among {modules:?}");
}

#[test]
fn a_circle_is_seen_past_test_modules_and_not_within_them() {
    let circles = |second: &str| {
        let folder = Folder::with(&[
            ("lib.rs", "mod room;\n"),
            (
                "room/mod.rs",
                "mod first;\n#[cfg(test)]\npub(crate) mod tests;\nmod second;\n\npub(crate) use second::Two;\n",
            ),
            ("room/first.rs", "#[cfg(test)]\nmod tests {\n    fn check() {}\n}\n\nuse super::Two;\n"),
            ("room/second.rs", second),
        ]);
        in_circles(uses(&folder.path("lib.rs")).0)
    };
    assert_eq!(circles("use super::first::One;\n"), ["room::first", "room::second"]);
    assert_eq!(circles("#[cfg(test)]\nmod tests {\n    use crate::room::first::One;\n}\n"), [""; 0]);
}

#[test]
fn the_imports_of_the_engine_and_of_syntax_lead_only_upwards() {
    for root in ["automata/src/lib.rs", "syntax/src/lib.rs"] {
        let (uses, order) = uses_in_crate(root);
        let rank = |name: &Name| order.iter().position(|top| *top == name[0]).unwrap();
        for (module, used) in uses.iter().flat_map(|(module, all)| all.iter().map(move |used| (module, used))) {
            assert!(rank(used) <= rank(module), "{module:?} uses {used:?}, which comes later");
        }
    }
    assert_no_circle(uses_in_crate("automata/src/lib.rs").0);
}

#[test]
fn the_other_crates_have_no_circles() {
    for root in ["syntax/src/lib.rs", "analysis/src/lib.rs", "wfa/src/main.rs"] {
        let (mut files, _) = uses_in_crate(root);
        let mut folders = BTreeMap::<Name, BTreeSet<Name>>::new();
        for (module, used) in &mut files {
            let others = used.iter().filter(|it| it.first() != module.first());
            folders
                .entry(module[..1].into())
                .or_default()
                .extend(others.map(|it| it.iter().take(1).cloned().collect()));
            // A folder's files may add to the type that its `mod.rs` declares.
            used.retain(|it| !module.starts_with(it));
        }
        assert_no_circle(files);
        assert_no_circle(folders);
    }
}
