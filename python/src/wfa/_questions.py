"""The questions, and the assertions that are built on them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from ._command import FAILED, FINE, UNDECIDED, WfaError, run
from ._grammar import Grammar, Labels, has_objects, quoted, save, union_name
from ._results import Comparison, Report, read_comparison, read_report


class Undecided(AssertionError):
    """An assertion was neither proved nor refuted. The message says why, and how far the search came."""


def _flags(grammars: Sequence[Grammar], witnesses: int, labels: Labels | None, timeout: float | None) -> list[str]:
    flags = [f"--witnesses={witnesses}"]
    if any(map(has_objects, grammars)):
        # pynini's default labels are bytes, and its acceptors are transducers that copy their input.
        flags += ["--transducer", f"--labels={labels or 'bytes'}"]
    elif labels:
        flags.append(f"--labels={labels}")
    return flags if timeout is None else [*flags, f"--timeout={timeout}"]


def check(
    grammar: Grammar, *, witnesses: int = 1, labels: Labels | None = None, timeout: float | None = None
) -> Report:
    """Runs `wfa check`, and lists up to `witnesses` faults and ties.

    `labels` says what labels without a symbol table stand for. For pynini's objects it is "bytes" unless it is given,
    and for files it is guessed. `timeout` is the number of seconds for each question.
    """
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        flags = _flags([grammar], witnesses, labels, timeout)
        outcome = run(["check", save(grammar, "grammar", folder), "--format=json", *flags], folder)
    return read_report(outcome.json()["files"][0], outcome.status == FINE)


def compare(
    old: Grammar,
    new: Grammar,
    *,
    best: bool = False,
    within: float | Fraction | str | None = None,
    witnesses: int = 10,
    name: str | None = None,
    labels: Labels | None = None,
    timeout: float | None = None,
) -> Comparison:
    """Runs `wfa compare`, and lists up to `witnesses` words that have changed.

    With `best`, only a change of a word's best output counts. `within` lets the weights of a word of n letters differ
    by that much times n + 1. `name` picks the same machine from both, if they are archives or dictionaries. For the
    other arguments, see `check`.
    """
    flags = _flags([old, new], witnesses, labels, timeout)
    flags += ["--best"] if best else []
    flags += [f"--{flag}={value}" for flag, value in [("within", within), ("name", name)] if value is not None]
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        outcome = run(["compare", save(old, "old", folder), save(new, "new", folder), "--format=json", *flags], folder)
    return read_comparison(outcome.json())


def assert_same(
    old: Grammar,
    new: Grammar,
    *,
    best: bool = False,
    within: float | Fraction | str | None = None,
    witnesses: int = 10,
    name: str | None = None,
    labels: Labels | None = None,
    timeout: float | None = None,
) -> None:
    """Raises `AssertionError` unless the two are proved to treat every word alike. The arguments are `compare`'s."""
    __tracebackhide__ = True
    found = compare(old, new, best=best, within=within, witnesses=witnesses, name=name, labels=labels, timeout=timeout)
    if found.verdict != "equal":
        raise (AssertionError if found.verdict == "different" else Undecided)(found.message)


def assert_no_ties(
    grammar: Grammar,
    *,
    witnesses: int = 1,
    name: str | None = None,
    labels: Labels | None = None,
    timeout: float | None = None,
) -> None:
    """Raises `AssertionError` unless every word is proved to have just one best output.

    `name` picks one machine from an archive or a dictionary. For the other arguments, see `check`.
    """
    __tracebackhide__ = True
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        path = save(grammar, "grammar", folder)
        # An imported automaton is asked only the assertion's question, and none of those that `check` adds.
        line = f"import {quoted(path)}"
        if name is None and isinstance(grammar, Mapping):
            name = union_name(grammar, "grammar")
        elif name is None:
            # Given one name, an archive would stand for its first machine. `eval` refuses it, and lists the names.
            if not has_objects(grammar) and "use --name" in (probe := run(["eval", path], folder)).errors:
                raise WfaError(f"{path} has several machines; pass one of their names as `name`.\n{probe.errors}")
            name, line = "grammar", f"{line} as grammar"
        (folder / "ties.wfa").write_text(f"{line}\nassert {quoted(name)} has no ties\n", encoding="utf-8")
        outcome = run(["check", "ties.wfa", *_flags([grammar], witnesses, labels, timeout)], folder)
    if outcome.status == FAILED and "error[assertion-failed]" in outcome.output:
        raise AssertionError(outcome.output.strip())
    if outcome.status == UNDECIDED:
        raise Undecided(outcome.output.strip())
    if outcome.status != FINE:
        raise outcome.error()
