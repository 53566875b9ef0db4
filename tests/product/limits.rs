//! Input past a limit, and work past a budget, each under a cap on processor time and memory that kills the command.
#![cfg(target_os = "linux")]

use crate::command::{Folder, Outcome, expect};
use crate::{blow_up, endless};

fn capped(folder: &Folder, mebibytes: u32, script: &str) -> Outcome {
    folder.shell(&format!("ulimit -t 60 -d {}; {script}", mebibytes << 10))
}

fn check(text: &str, flags: &str) -> Outcome {
    capped(&Folder::with(&[("m", text)]), 400, &format!("wfa check m {flags}"))
}

#[test]
fn sizes() {
    let folder = Folder::with(&[]);
    expect(capped(&folder, 100, "truncate -s 2G m.wfa; wfa check m.wfa"), 2, "larger than the limit of 1024 MiB");
    expect(capped(&folder, 100, "wfa check /dev/zero"), 2, "binary data");
    expect(capped(&folder, 100, "echo 'import \"/dev/zero\"' | wfa check -"), 1, "not an ordinary file");
    let bomb =
        "head -c 64M /dev/zero | tr '\\0' ' ' | gzip >part; for _ in {1..17}; do cat part; done >m.gz; wfa check m.gz";
    expect(capped(&folder, 2500, bomb), 2, "unpacked, it is larger than the limit");
    for start in ["automaton A: sum {\ninitial ", "0 1 a\n0 1 ", "$ 0\n0 1 ", "a : 1, p -> q\nb : 1, p -> "] {
        let (status, output) = check(&format!("{start}{}", "x".repeat(5 << 20)), "");
        assert!(status == 1 && output.contains("longer than the limit of 4 MiB") && output.len() < 10_000);
    }
    expect(check(&"nonsense\n".repeat(200_000), "--from att"), 1, "Only the first 100 are listed");
}

#[test]
fn numbers() {
    for (head, line, tail) in [("automaton A: sum {\n", "p -> p : a | #\n", "}"), ("0 1 b\n", "0 1 a #\n", "")] {
        let with = |number: &str, times| check(&format!("{head}{}{tail}", line.replace('#', number).repeat(times)), "");
        expect(with(&"9".repeat(100_001), 1), 1, "more than 100000 digits");
        expect(with("1e99999999999999999999", 1), 1, "its exponent is beyond ±10000");
        expect(with("1/1e9999", 100_000), 1, "add up to more than 100000000");
    }
}

#[test]
fn budgets() {
    let slow = blow_up("A");
    // Every word is short, or has `a` or `b` as its 40th letter from the end. Only the subsets can tell.
    let chain = |letter: &str| -> String {
        (1..40).map(|at| format!("initial {letter}{at}\n{letter}{at} -> {letter}{} : a, b\n", at + 1)).collect()
    };
    let every_word = format!(
        "automaton A: sum {{\ninitial p\nfinal p\np -> p : a, b\n}}\nautomaton B: sum {{\ninitial 0, a40\n\
         final a40, b40\n0 -> 0 : a, b\n0 -> a1 : a\n0 -> b1 : b\n{}{}}}\nassert A <= B",
        chain("a"),
        chain("b")
    );
    // The delays are multiplied by 10⁹⁹⁹ at each step.
    let growing = "automaton A: dsum(1e-999) {\ninitial p, q\nfinal p, q\np -> p : a | 1, b | 0\nq -> q : a | 0, b | 1\n}\nassert A is determinizable";
    let folder = Folder::with(&[
        ("m", &slow),
        (
            "any",
            &slow
                .replace("0 -> 0 : a, b\n", "")
                .replace("}", "0 -> 41 : a, b\n41 -> 41 : a, b\n41 -> 1 : a\n40 -> 40 : a, b\n}")
                .replace("initial 0", "initial 0\nfinal 41"),
        ),
    ]);
    for (flags, cause) in
        [("--timeout 0.4", "The time ran out"), ("--timeout 600 --max-memory 30", "The memory ran out")]
    {
        expect(check(&endless(), flags), 3, cause);
        expect(check(&every_word, flags), 3, cause);
        expect(check(growing, flags), 0, "1 assertion: 0 errors");
        for command in ["determinize m", "minimize m", "disambiguate any"] {
            expect(capped(&folder, 400, &format!("wfa {command} {flags}")), 3, cause);
        }
    }
}

#[test]
fn a_chain_of_a_million_states_overflows_no_stack() {
    let chain: String = (0..1_000_000).map(|state| format!("{state} {} {}\n", state + 1, state % 2)).collect();
    let folder = Folder::with(&[("chain.txt", &format!("{chain}1000000 0 1\n1000000 2.5\n0 1 1\n"))]);
    folder.save(
        "m.wfa",
        "import \"chain.txt\" as A\nassert A is functional\nassert A is not unambiguous\nassert forall A > 2",
    );
    expect(
        capped(&folder, 2000, "ulimit -s 256; RUST_MIN_STACK=262144 wfa check m.wfa"),
        0,
        "3 assertions: 0 errors, 0 warnings",
    );
}

#[test]
fn many_automata_and_assertions_take_linear_time() {
    let block = |it| format!("automaton A{it}: sum {{\ninitial p\nfinal p\n}}\nassert A{it} is twinned\n");
    expect(check(&String::from_iter((0..30_000).map(block)), ""), 0, "30000 assertions: 0 errors");
}

/// The square of this automaton has 36 million steps. Under a cap that is only a little above the budget, a list of them
/// that doubled would abort the command.
#[test]
fn no_list_outgrows_the_memory_budget_in_one_step() {
    let fan = String::from_iter((0..6000).map(|at| format!("{} {} a {}\n", at % 77, at / 77, at % 5)));
    let folder = Folder::with(&[("fan.txt", &format!("{fan}0 77 b 0\n77 0\n"))]);
    folder.save("m.wfa", "import \"fan.txt\" as A\nautomaton B = add(A, A)\nassert B is functional");
    expect(capped(&folder, 340, "wfa check m.wfa --max-memory 300"), 3, "The memory ran out");
}

fn doubling(operator: &str) -> String {
    let level = |it: u32| format!("automaton A{} = {operator}(A{it}, A{it})\n", it + 1);
    format!("automaton A0: sum = pattern a<1>\n{}", String::from_iter((0..40).map(level)))
}

#[test]
fn parts_that_double() {
    expect(check(&format!("{}assert A40(a) == {}", doubling("add"), 1_u64 << 40), ""), 0, "1 assertion: 0 errors");
    let concatenated = check(&doubling("concat"), "--max-memory 20");
    expect(concatenated.clone(), 1, "copies of its parts");
    expect(concatenated, 1, "A16 was not built. The memory ran out");
}

#[test]
fn long_patterns_are_built_in_linear_size_or_refused() {
    let letters = |suffix: &str, between: &str| {
        Vec::from_iter((0..10_000).map(|it| format!("w{it}<{}>{suffix}", it % 7))).join(between)
    };
    let claims = "assert A(w1 w9 w9999) == 6\nassert A is functional";
    let starred = format!("pattern ({})*", letters("", " | "));
    expect(
        check(&format!("automaton A: sum = {starred}\n{claims}\nassert A is deterministic"), ""),
        0,
        "3 assertions: 0 errors",
    );
    expect(check(&format!("automaton A: avg = {starred}\nassert A(w1 w3) == 2"), ""), 0, "1 assertion: 0 errors");
    let optional = format!("pattern {}", letters("?", " "));
    expect(check(&format!("automaton A: sum = {optional}\n{claims}"), ""), 0, "2 assertions: 0 errors");
    expect(check(&format!("automaton A: avg = {optional}\nassert A is functional"), ""), 3, "The memory ran out");
}

#[test]
fn operators_keep_values_in_any_order_and_runs_apart() {
    let text = "automaton X = determinize(scale(pattern a<1> | a<2>, -1))\nautomaton B: sum = pattern a<5>\n\
        automaton XB = union(X, B)\nautomaton BX = union(B, X)\nassert XB == BX\n\
        automaton Low = min(pattern a<1>*, pattern b)\nautomaton High = max(pattern a+<1>, pattern c)\n\
        automaton P = star(add(Low, High))\nautomaton Q = star(add(High, Low))\nassert P == Q\n\
        automaton C = compose(pattern a:x | a:y, minimize(pattern x:z | y:z))\nassert C is not unambiguous\n\
        automaton V: avg = star(pattern a+)\nassert V is not unambiguous";
    expect(check(text, ""), 0, "4 assertions: 0 errors");
}
