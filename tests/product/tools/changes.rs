//! The words that `wfa compare` lists, against `hfst-lookup` on both versions.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Lookups, acyclic, assert_balanced, flag, hfst, words};
use crate::command::Folder;

#[test]
fn exactly_the_words_are_listed_that_hfst_looks_up_differently() {
    let mut have_changed = [0; 2];
    for seed in 0..30 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let arcs = acyclic(random, 11, |random, source| match random.u8(..4) {
            // Every path ends with a letter, as the tool cannot look up the empty word.
            0 if source < 3 => format!("{0}\t{0}\t0", flag(random)),
            _ => format!(
                "{}\t{}\t{}",
                random.choice(["a", "b"]).unwrap(),
                random.choice(["x", "y", "@0@"]).unwrap(),
                random.u8(..3)
            ),
        });
        let mut lines = Vec::from_iter(arcs.lines());
        if seed % 4 > 0 {
            lines.remove(random.usize(5..lines.len()));
        }
        let last = "5\t7\tb\tz\t0\n7\t0\n";
        let folder = Folder::with(&[
            ("old.att", &format!("{arcs}{last}")),
            ("made.att", &format!("{}\n{last}", lines.join("\n"))),
        ]);
        super::output_of(&folder, "hfst-txt2fst made.att | hfst-minimize | hfst-fst2txt >new.att");
        let [old, new] = ["old.att", "new.att"].map(|file| hfst::lookups(&folder, file, &words("ab", 6)));
        let changed =
            |side: &Lookups| Lookups::from_iter(side.clone().into_iter().filter(|(word, _)| old[word] != new[word]));

        let (_, output) = folder.wfa("compare old.att new.att --from hfst --witnesses 200 --format json");
        let answer: Value = serde_json::from_str(&output).expect(&output);
        let joined = |text: &Value| text.as_str().unwrap().replace(' ', "");
        let listed = |side: &str| {
            let value = |it: &Value| (joined(&it["output"]), it["weight"].as_str().unwrap_or("0").parse().unwrap());
            let outputs = |change: &Value| BTreeMap::from_iter(change[side].as_array().unwrap().iter().map(value));
            Lookups::from_iter(
                answer["changes"].as_array().unwrap().iter().map(|it| (joined(&it["word"]), outputs(it))),
            )
        };
        assert_eq!([listed("old"), listed("new")], [changed(&old), changed(&new)], "{seed}");
        assert_eq!(answer["complete"], true, "{seed}");
        have_changed[usize::from(old != new)] += 1;
    }
    assert_balanced(have_changed);
}
