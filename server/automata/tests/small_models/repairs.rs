//! Changes of one weight that make an automaton functional.

use fastrand::Rng;
use wfa_automata::*;

use crate::support::*;

#[test]
fn each_reweighing_leaves_one_value_for_every_word() {
    for measure in [Measure::Sum, Measure::Word] {
        let is_repaired = |&seed: &u64| {
            let lines = random_lines(&mut Rng::with_seed(seed));
            let faulty = study(&measure, Combine::Max, &lines);
            let found = faulty.reweighings(&budget()).unwrap();
            assert!(found.is_empty() || faulty.functional(&budget()).holds() == Some(false));
            for (id, weight) in found {
                let mut lines = lines.clone();
                let (_, output, number) = &mut lines[*id as usize];
                *output = weight.output().into_iter().flat_map(|it| it.symbols()).map(|it| it.0).collect();
                *number = weight.number().cloned().unwrap_or_default();
                let [most, least] = [Combine::Max, Combine::Min].map(|combine| study(&measure, combine, &lines));
                for word in words(4) {
                    let all = values(most.model(), &word);
                    assert!(all.len() <= 1 && all == values(least.model(), &word), "{measure}, seed {seed}");
                }
            }
            !found.is_empty()
        };
        assert!((0..300).filter(is_repaired).count() > 20, "{measure}");
    }
}

/// A lexicon as Kaldi makes it: after each word, state 2 may read the silence, which is letter 0.
fn with_optional_silence(words: &[(Letter, u32)]) -> Study {
    let mut lines =
        [Edge::initial(0), silent(0, 1), silent(0, 2), on(2, 0, 1), Edge::accepting(1)].map(|it| line(it, 0)).to_vec();
    for &(letter, word) in words {
        lines.extend([1, 2].map(|target| (on(1, letter, target), vec![word], Rational::ZERO)));
    }
    study(&Measure::Word, Combine::Min, &lines)
}

#[test]
fn a_word_that_sounds_like_the_silence_gets_the_silence_a_symbol() {
    let repair = |words| {
        let marked = with_optional_silence(words).marked_lexicon(&|it| format!("#{it}"), &budget()).unwrap().unwrap();
        assert_eq!(Study::new(marked.model).functional(&budget()).holds(), Some(true));
        (marked.entries, marked.silence, marked.marks)
    };
    assert_eq!(repair(&[(1, 0), (1, 1)]), (2, None, vec![(5, 1), (6, 1), (7, 2), (8, 2)]));
    assert_eq!(repair(&[(0, 0), (1, 1)]), (0, Some(1), vec![(3, 1)]));
    assert_eq!(repair(&[(1, 0), (1, 1), (0, 2)]), (2, Some(3), vec![(3, 3), (5, 1), (6, 1), (7, 2), (8, 2)]));
}
