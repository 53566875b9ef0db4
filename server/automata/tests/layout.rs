//! The crate's modules use only those declared before them in `lib.rs`, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path from the crate's root.
type Name = Vec<String>;

/// Each module's text, without its comments and its unit tests.
fn read_modules(file: &Path, name: Name, all: &mut BTreeMap<Name, String>) {
    let text = std::fs::read_to_string(file).unwrap().replace("\r\n", "\n").replace("#[cfg(test)]\nmod tests;", "");
    let text = text.split("#[cfg(test)]").next().unwrap();
    let code = Vec::from_iter(text.lines().map(|line| line.split("//").next().unwrap())).join("\n");
    for child in children(&code) {
        let (folder, leaf) = (file.with_file_name(child).join("mod.rs"), file.with_file_name(format!("{child}.rs")));
        read_modules(if folder.exists() { &folder } else { &leaf }, [&name[..], &[child.into()]].concat(), all);
    }
    all.insert(name, code);
}

fn children(code: &str) -> Vec<&str> {
    code.lines()
        .filter_map(|line| line.trim_start_matches("pub(crate) ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect()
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
    found
}

/// The module that defines an item, behind any re-exports.
fn home(name: &Name, all: &BTreeMap<Name, String>) -> Name {
    if all.contains_key(name) {
        return name.clone();
    }
    let module = name[..name.len() - 1].to_vec();
    let source =
        imports(&module, &all[&module]).into_iter().find(|(it, exported)| *exported && it.last() == name.last());
    source.map_or(module, |(source, _)| home(&source, all))
}

#[test]
fn imports_lead_only_upwards() {
    let mut all = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lib.rs"), Name::new(), &mut all);
    let order = children(&all[&Name::new()]);
    let rank = |name: &Name| order.iter().position(|top| *top == name[0]).unwrap();
    let mut uses = BTreeMap::<&Name, BTreeSet<Name>>::new();
    for (module, code) in all.iter().filter(|(module, _)| !module.is_empty()) {
        for line in code.lines().filter(|line| !line.starts_with("use ") && !line.contains("$crate")) {
            assert!(!line.contains("crate::") && !line.contains("super::"), "{module:?} hides an import: {line}");
        }
        let imported = imports(module, code).into_iter().filter(|(_, exported)| !exported);
        for used in imported.map(|(name, _)| home(&name, &all)) {
            assert!(rank(&used) <= rank(module), "{module:?} uses {used:?}, which comes later");
            uses.entry(module).or_default().insert(used);
        }
    }
    assert!(uses.len() > 50, "the imports were not read");
    // What is left after dropping, again and again, the modules that use nothing left, is in or behind a circle.
    while let Some(&module) = uses.keys().find(|&module| uses[module].iter().all(|used| !uses.contains_key(used))) {
        uses.remove(module);
    }
    assert!(uses.is_empty(), "there is a circle among {:?}", uses.keys());
}
