//! What each keyword, measure and property means.

const LONG_RUN: &str = "In the long run, only the values that ever longer words come close to count, and a controller never \
    stops. The greatest `A / B` is then the competitive ratio.";

/// Each word in lower case, with its meaning in Markdown.
const MEANINGS: &[(&str, &str)] = &[
    (
        "automaton",
        "Opens an automaton: its name, and the measure that gives each run a value. After `=` it is built from parts instead.",
    ),
    ("initial", "The states where runs start. `initial p | 2` gives a run a first weight."),
    ("final", "The states where runs may end. `final q | 2` gives a run a last weight."),
    ("alphabet", "The only letters allowed. Any other is an error, which catches slips."),
    (
        "combine",
        "Which run gives a word its value when it has several: the greatest (`max`, the default) or the least (`min`).",
    ),
    (
        "max",
        "After `combine`, a word with several runs is worth the greatest of them. After `show`, it is the greatest value of any word.",
    ),
    (
        "min",
        "After `combine`, a word with several runs is worth the least of them. After `show`, it is the least value of any word.",
    ),
    ("inputs", "The letters that the environment plays in a game. See `realizable`."),
    ("outputs", "The letters that the controller answers with in a game. See `realizable`."),
    ("import", "Lets assertions and definitions name the automata of another file, which may be another tool's."),
    ("as", "Gives the imported automaton another name in this file."),
    ("with", "Says how to read this import's file, as the flags of the same names do for all files."),
    ("isymbols", "The symbol table for the imported file's inputs."),
    ("osymbols", "The symbol table for the imported file's outputs."),
    ("const", "Gives a value a name, which importers see too. `--const K=4` overrides it on the command line."),
    ("for", "`for x in E` repeats the line, or the item, for each value of a list or a set."),
    ("if", "`if E` keeps only the cases in which the condition is true."),
    ("assert", "A claim that is checked as you type. If it fails, you get a word that shows it."),
    (
        "show",
        "Puts a value beside the line: `show A(a b)` for a word's, `show max A`, `min` or `range` for all, and `show value G` for a game's.",
    ),
    ("range", "The least and the greatest value of a word. A round bracket means that no word has exactly that value."),
    ("value", "The greatest bound that the controller can force, or come as close to as it likes."),
    ("long", LONG_RUN),
    ("run", LONG_RUN),
    ("not", "The rest of the claim is false."),
    ("exists", "Some accepted word has such a value."),
    ("forall", "Every accepted word has such a value."),
    (
        "realizable",
        "The controller can force such a value: it answers each input with an output, and chooses when to stop.",
    ),
    (
        "within",
        "The two accept the same words with the same outputs, and the values of a word of n letters differ by at most this tolerance times n + 1.",
    ),
    ("in", "Between two automata, `A in B` says that B accepts every word that A accepts, whatever their values."),
    ("ties", "A word has a tie if two different outputs share its best weight."),
    ("sum", "A run is worth the total of its weights, with the initial and the final one."),
    ("avg", "A run is worth the total of its weights, divided by the number of letters. The empty word has no value."),
    (
        "dsum",
        "The discounted sum: each weight is multiplied by the factor once for every letter before it, so later letters count less.",
    ),
    ("ratio", "Each weight is a pair `(reward, cost)`. A run is worth its total reward divided by its total cost."),
    ("word", "Each weight is some output symbols, and a run writes them one after another. This is a transducer."),
    ("mod", "A run is worth the remainder of its total."),
    ("functional", "No word has two values. Several runs on one word are fine if they agree."),
    ("deterministic", "There is one way to start, and from each state at most one transition on each letter."),
    ("unambiguous", "No word has two accepting runs."),
    (
        "twinned",
        "Two runs on one word never drift apart without bound: where both loop on the same letters, a round leaves their delay as it was.",
    ),
    ("determinizable", "A deterministic automaton gives the same values. A functional one is so if it is twinned."),
];

pub(super) fn meaning(word: &str) -> Option<String> {
    let (word, meaning) = MEANINGS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word))?;
    Some(format!("**{word}**: {meaning}"))
}
