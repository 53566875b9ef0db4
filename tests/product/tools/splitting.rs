//! Text is split into symbols as foma's and HFST's own lookups split it.

use super::{acyclic, assert_balanced, output_of, parse_lookups, words};
use crate::command::Folder;

#[test]
fn words_are_split_as_the_tools_split_them() {
    let tools = [
        ("foma", "foma -e 'read att m.att' -e 'save stack m.bin' -s >/dev/null; flookup -i m.bin"),
        ("hfst", "hfst-txt2fst m.att -o m.hfst; hfst-lookup -q m.hfst"),
    ];
    let mut counts = [0; 2];
    for (seed, (tool, lookup)) in (0..16).zip(tools.into_iter().cycle()) {
        let arc = |random: &mut fastrand::Rng, _| {
            let [input, output] = [["a", "b", "a", "b", "ab", "aab"], ["x", "y", "z", "a", "ba", "bb"]];
            format!("{}\t{}", random.choice(input).unwrap(), random.choice(output).unwrap())
        };
        let machine = acyclic(&mut fastrand::Rng::with_seed(seed), 11, arc) + "1\n2\n3\n4\n5\n";
        let folder = Folder::with(&[("m.att", &machine), ("words", &(words("ab", 3).join("\n") + "\n"))]);
        let theirs = parse_lookups(&output_of(&folder, &format!("{lookup} <words")));
        let ours = output_of(&folder, &format!("wfa eval m.att - --from {tool} <words 2>/dev/null"));
        assert_eq!(parse_lookups(&ours.replace("undefined", "+?")), theirs, "{tool}\n{machine}");
        theirs.values().for_each(|outputs| counts[usize::from(outputs.is_empty())] += 1);
    }
    assert_balanced(counts);
}
