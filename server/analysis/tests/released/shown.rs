//! A program that reads `show` lines, with nothing newer than the release that brought them.

use std::sync::Arc;
use std::time::Duration;

use wfa_analysis::{Analysis, Limits};
use wfa_syntax::Predicate;

#[test]
fn a_range_and_a_words_value_are_shown_as_they_were() {
    let text = "automaton A: sum {\ninitial p\nfinal p\np -> p : a | 2\n}\nshow range A\nshow A(a a)\n";
    let analysis = Analysis::new(text, Limits { timeout: Duration::from_secs(60), max_memory_mib: 64 });
    analysis.jobs(&(Arc::new(|| {}) as _)).into_iter().for_each(|job| job());
    let (shown, report) = (analysis.shown(), analysis.report("a.wfa"));
    assert!(shown[0].0.predicate == Predicate::ShowRange && matches!(shown[1].0.predicate, Predicate::ShowValue(_)));
    for (place, (text, value)) in [("range A", "[0, ∞)"), ("A(a a)", "4")].into_iter().enumerate() {
        let entry = &report["shown"][place];
        assert!(
            shown[place].1 == value && entry["value"] == value && entry["text"] == text && entry["line"] == 6 + place
        );
    }
}
