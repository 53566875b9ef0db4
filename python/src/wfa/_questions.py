"""The questions, and the assertions that are built on them."""

import os
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from ._arguments import common_flags, comparison_flags, name_flags
from ._command import FINE, UNDECIDED, WfaError, run
from ._grammar import Grammar, Labels, quoted, require_one_machine, save, union_name
from ._results import Comparison, Report, read_comparison, read_report

_PICK_ONE = "To take just one, pass its key as name=."


class Undecided(AssertionError):
    """An assertion was neither proved nor refuted. The message says why, and how far the search came."""


def _no_such_name(name: str, names: str) -> ValueError:
    return ValueError(f"name must be one of {names}, and not {name!r}")


def check(
    grammar: Grammar, *, witnesses: int = 1, labels: Labels | None = None, timeout: float | None = None
) -> Report:
    """Runs `wfa check`, and lists up to `witnesses` faults and ties.

    `labels` says what labels without a symbol table stand for. For pynini's objects it is "bytes" unless it is given,
    and for files it is guessed. `timeout` is the number of seconds for each question. A file with several machines
    is refused, unless it is a .wfa file, which says itself how they are joined.
    """
    flags = common_flags([grammar], witnesses, labels, timeout)
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if isinstance(grammar, str | os.PathLike) and Path(grammar).suffix != ".wfa":
            require_one_machine(grammar, folder, "To check each on its own, run the command `wfa check`.")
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
    flags = common_flags([old, new], witnesses, labels, timeout) + comparison_flags(best, within) + name_flags(name)
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        outcome = run(["compare", save(old, "old", folder), save(new, "new", folder), "--format=json", *flags], folder)
        if names := outcome.choices():
            if name is not None:
                raise _no_such_name(name, names)
            for grammar in (old, new):
                if isinstance(grammar, str | os.PathLike):
                    require_one_machine(grammar, folder, _PICK_ONE)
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
    flags, picked = common_flags([grammar], witnesses, labels, timeout), name_flags(name)
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        path = save(grammar, "grammar", folder)
        # An imported automaton is asked only the assertion's question, and none of those that `check` adds.
        line = f"import {quoted(path)}"
        if name is not None:
            subject = name
        elif isinstance(grammar, Mapping):
            subject = union_name(grammar, "grammar")
        else:
            if isinstance(grammar, str | os.PathLike):
                require_one_machine(grammar, folder, _PICK_ONE)
            subject, line = "grammar", f"{line} as grammar"
        (folder / "ties.wfa").write_text(f"{line}\nassert {quoted(subject)} has no ties\n", encoding="utf-8")
        # The JSON has the messages without the marked arcs, which are lines of files that the caller never sees.
        outcome = run(["check", "ties.wfa", "--format=json", *flags], folder)
        if outcome.status == FINE:
            return
        found = read_report(outcome.json()["files"][0], ok=False).diagnostics
        if ties := [it.message for it in found if it.code == "assertion-failed"]:
            raise AssertionError("\n".join(ties))
        message = "\n".join(it.message for it in found if it.severity != "hint") or outcome.errors.strip()
        if outcome.status == UNDECIDED:
            raise Undecided(message)
        if name is not None and (names := run(["eval", path, *picked], folder).choices()):
            raise _no_such_name(name, names)
        raise WfaError(message)
