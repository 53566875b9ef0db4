"""The installed wheel, on machines that pynini builds. pynini's own lookups confirm each answer."""

import random
import re
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from importlib.metadata import requires, version
from inspect import signature
from pathlib import Path
from typing import Any

import pynini
import pytest
from pynini.lib import pynutil

import wfa


def rule(*entries: tuple[str, str, float], token_type: str = "byte") -> Any:
    rows = [(word, output, str(weight)) for word, output, weight in entries]
    return pynini.string_map(rows, input_token_type=token_type, output_token_type=token_type)


def look_up(grammar: Any, word: str) -> dict[str, Fraction]:
    """Each output of `word` with its least weight, as pynini finds them."""
    found: dict[str, Fraction] = {}
    for _, output, weight in (pynini.escape(word) @ grammar).paths().items():
        found[output] = min(Fraction(str(weight)), found.get(output, Fraction(str(weight))))
    return found


ROMAN = rule(("MD", "fifteen hundred", 1), ("DC", "six hundred", 1), ("X", "ten", 1))
ABBR = rule(("MD", "doctor", 1), ("DC", "district", 1), ("X", "times", 2))


def test_the_wheel_has_the_command_and_no_dependencies() -> None:
    printed = subprocess.run([sys.executable, "-m", "wfa", "--version"], capture_output=True, text=True, check=True)
    assert printed.stdout == f"wfa {version('wfa')}\n"
    assert Path(sys.prefix) in wfa.find_command().parents
    assert (Path(wfa.__file__).parent / "py.typed").exists()
    assert not requires("wfa")


def test_ties_name_their_rules() -> None:
    rules = {"ROMAN": ROMAN, "ABBR": ABBR}
    ties = wfa.check(rules, witnesses=5).ties
    assert sorted(tie.word for tie in ties) == ["DC", "MD"]
    for tie in ties:
        for output, (name,) in zip(tie.outputs, tie.rules, strict=True):
            assert look_up(rules[name], tie.word) == {output: tie.weight}


def test_a_failed_assertion_says_which_rules_tie_on_which_word() -> None:
    with pytest.raises(AssertionError) as raised:
        wfa.assert_no_ties({"ROMAN": ROMAN, "OTHER": rule(("X", "x", 1))})
    assert str(raised.value) == (
        "`X` has two outputs at its best weight, 1: `ten` and `x`.\n"
        "The first comes from ROMAN, and the second from OTHER."
    )
    with pytest.raises(AssertionError, match=r"^`..` has two outputs at its best") as raised:
        wfa.assert_no_ties({"ROMAN": ROMAN, "ABBR": ABBR}, witnesses=2)
    assert not re.search(r"\.wfa|\.fst|arc \d", str(raised.value))
    assert len(re.findall("comes from (ROMAN|ABBR), and the second from", str(raised.value))) == 2
    wfa.assert_no_ties({"ROMAN": ROMAN, "ABBR": pynutil.add_weight(ABBR, 0.5)})
    wfa.assert_no_ties({"ROMAN": ROMAN, "ABBR": ABBR}, name="ROMAN")


@pytest.mark.parametrize("name", ["grammar", "union", 'a "b"/\\c', "żaba"])
def test_a_rule_may_have_any_name(name: str) -> None:
    wfa.assert_no_ties({name: ROMAN})
    (tie,) = wfa.check({name: ROMAN, "other": rule(("X", "x", 1))}).ties
    assert set(tie.rules) == {(name,), ("other",)}


@pytest.mark.parametrize(("token_type", "labels"), [("byte", None), ("utf8", "utf8")])
def test_words_are_strings(token_type: str, labels: wfa.Labels | None) -> None:
    (tie,) = wfa.check(rule(("żaba\t", "frog", 1), ("żaba\t", "蛙", 1), token_type=token_type), labels=labels).ties
    assert (tie.word, set(tie.outputs)) == ("żaba\t", {"frog", "蛙"})


def test_paths_and_archives(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    ROMAN.write("roman.fst")
    with pynini.Far("rules.far", "w") as archive:
        archive["BOTH"], archive["ROMAN"] = ROMAN | ABBR, ROMAN
    wfa.assert_no_ties("roman.fst")
    wfa.assert_no_ties("rules.far", name="ROMAN")
    with pytest.raises(AssertionError, match="has two outputs"):
        wfa.assert_no_ties(tmp_path / "rules.far", name="BOTH")
    assert wfa.check({"file": "roman.fst", "object": ABBR}).ties


def test_an_archive_hides_no_tie_between_its_rules(tmp_path: Path) -> None:
    path = str(tmp_path / "rules.far")
    with pynini.Far(path, "w") as archive:
        archive["ABBR"], archive["ROMAN"] = ABBR, ROMAN
    questions: list[Callable[[Any], object]] = [
        wfa.check,
        wfa.assert_no_ties,
        lambda it: wfa.assert_no_ties({"ALL": it}),
        lambda it: wfa.assert_same(it, ROMAN),
        lambda it: wfa.compare(ROMAN, it),
    ]
    for question in questions:
        with pytest.raises(ValueError, match=r"several machines: ABBR, ROMAN\..*dict\(pynini\.Far\(") as raised:
            question(path)
        assert "--" not in str(raised.value).replace(path, "")
    ties = wfa.check(dict(pynini.Far(path)), witnesses=5).ties
    assert sorted(tie.word for tie in ties) == ["DC", "MD"]
    with pytest.raises(ValueError, match="name must be one of ABBR, ROMAN, and not 'GREEK'"):
        wfa.assert_no_ties(path, name="GREEK")
    with pytest.raises(ValueError, match="name must be one of ABBR, ROMAN, and not 'GREEK'"):
        wfa.compare(path, path, name="GREEK")
    (tmp_path / "all.wfa").write_text('import "rules.far"\nautomaton A = union(ROMAN, ABBR)\nautomaton B = ROMAN\n')
    assert wfa.check(tmp_path / "all.wfa").ties


def test_an_archive_with_one_key_is_a_grammar(tmp_path: Path) -> None:
    with pynini.Far(str(tmp_path / "one.far"), "w") as archive:
        archive["BOTH"] = ROMAN | ABBR
    assert wfa.check(tmp_path / "one.far").ties
    with pytest.raises(AssertionError, match="has two outputs"):
        wfa.assert_no_ties(tmp_path / "one.far")


WRONG: dict[str, list[Any]] = {
    "labels": ["utf-8", "byte", ""],
    "witnesses": [0, 1.5, "3", True, 2**32],
    "timeout": [-1, float("inf"), float("nan"), "60"],
    "within": [-1, "a bit", "1/0", float("nan")],
    "best": ["no"],
    "name": ["", 3, "GREEK"],
}


@pytest.mark.parametrize(("argument", "value"), [(name, it) for name, values in WRONG.items() for it in values])
def test_a_wrong_argument_is_a_value_error(argument: str, value: Any) -> None:
    rules = {"ROMAN": ROMAN}
    questions: list[Callable[..., object]] = [partial(it, rules, rules) for it in (wfa.compare, wfa.assert_same)]
    questions += [partial(it, rules) for it in (wfa.check, wfa.assert_no_ties) if argument in signature(it).parameters]
    for question in questions:
        with pytest.raises(ValueError, match=f"^{argument} must be .*, and not {re.escape(repr(value))}$"):
            question(**{argument: value})


@pytest.mark.parametrize("within", [0.5, 1, "1/2", " 5e-1 ", Fraction(1, 2)])
def test_numbers_may_have_any_form(within: Any) -> None:
    wfa.assert_same(ROMAN, pynutil.add_weight(ROMAN, 1), within=within, timeout=1e300)
    assert wfa.compare(ROMAN, pynutil.add_weight(ROMAN, 3), within=within).verdict == "different"


def test_labels_show_as_the_manual_says(tmp_path: Path) -> None:
    old, new = tmp_path / "old.fst", tmp_path / "new.fst"
    pynini.cross("a", "b").write(str(old))
    pynini.cross("a", "c").write(str(new))
    assert wfa.compare(old, new).changes[0].word == "97"
    assert wfa.compare(old, new, labels="bytes").changes[0].word == "a"
    assert wfa.compare(old, pynini.cross("a", "c")).changes[0].word == "a"
    first, second = (rule(("é", it, 0), token_type="utf8") for it in "жя")
    assert "`\\xE9`\n  - `[1078]`" in wfa.compare(first, second).message
    (change,) = wfa.compare(first, second, labels="utf8").changes
    assert (change.word, change.old[0].text) == ("é", "ж")
    message = wfa.compare(pynini.cross("a", "[NOUN]"), pynini.cross("a", "[VERB]")).message
    assert f"- `[{pynini.generated_symbols().find('NOUN')}]`" in message


def test_unweighted_rules_that_disagree() -> None:
    rules = {"A": pynini.cross("a", "b"), "B": pynini.cross("a", "c")}
    assert "non-functional" in {it.code for it in wfa.check(rules).diagnostics}
    with pytest.raises(AssertionError, match=r"^`a` has two outputs.*\nThe first comes from A, and the second from B"):
        wfa.assert_no_ties(rules)


def test_bad_input_is_an_error_and_no_failed_assertion() -> None:
    for question in (wfa.check, wfa.assert_no_ties):
        with pytest.raises(wfa.WfaError, match="there is no such file"):
            question("missing.fst")
        with pytest.raises(ValueError, match="at least one rule"):
            question({})


def test_an_undecided_assertion_fails() -> None:
    letters = pynini.union("a", "b")
    late = letters.star + "a" + letters**25
    with pytest.raises(wfa.Undecided, match="time"):
        wfa.assert_no_ties((late + pynini.cross("c", "x")) | pynutil.add_weight(late + "c", 1), timeout=0.2)


def test_changes_are_those_that_pynini_sees() -> None:
    words, verdicts = ["a", "b", "ab", "ż", "b a"], set()
    for seed in range(30):
        chance = random.Random(seed)
        entries = [(chance.choice(words), chance.choice(["x", "y", "xy"]), chance.choice([0, 0.5])) for _ in range(8)]
        old, new = rule(*entries[:7]), rule(*entries[seed % 3 :][:7]).optimize()
        found = wfa.compare(old, new)
        verdicts.add(found.verdict)
        assert found.is_complete
        assert {it.word for it in found.changes} == {it for it in words if look_up(old, it) != look_up(new, it)}
        for change in found.changes:
            assert {it.text: it.weight for it in change.old} == look_up(old, change.word)
            assert {it.text: it.weight for it in change.new} == look_up(new, change.word)
    assert verdicts == {"equal", "different"}


def test_assert_same(tmp_path: Path) -> None:
    (ROMAN | ABBR).optimize().write(str(tmp_path / "released.fst"))
    wfa.assert_same(tmp_path / "released.fst", {"ROMAN": ROMAN, "ABBR": ABBR})
    wfa.assert_same(pynini.accep("ab"), pynini.cross("a", "") + pynini.cross("b", "ab"))
    worse = ROMAN | rule(("X", "ex", 5))
    wfa.assert_same(ROMAN, worse, best=True)
    with pytest.raises(AssertionError, match=r"(?s)different.*`X`.*ex"):
        wfa.assert_same(ROMAN, worse)
    wfa.assert_same(ROMAN, pynutil.add_weight(ROMAN, 0.00001), within=1e-4)
    with pytest.raises(wfa.WfaError, match="there is no such file"):
        wfa.assert_same("missing.fst", ROMAN)
    with pytest.raises(TypeError, match="three verdicts"):
        bool(wfa.compare(ROMAN, ROMAN))
