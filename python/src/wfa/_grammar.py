"""Turns what the caller gives as a grammar into files."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, Protocol, TypeAlias, runtime_checkable

from ._command import run


@runtime_checkable
class Fst(Protocol):
    """A machine of pynini or pywrapfst."""

    def write_to_string(self) -> bytes:
        """Returns the bytes of a binary OpenFst file."""


Rule: TypeAlias = str | os.PathLike[str] | Fst
Grammar: TypeAlias = Rule | Mapping[str, Rule]
Labels: TypeAlias = Literal["bytes", "utf8", "numbers"]


def has_objects(grammar: Grammar) -> bool:
    """Whether `grammar` is a machine in memory, or has one among its rules."""
    return any(isinstance(it, Fst) for it in (grammar.values() if isinstance(grammar, Mapping) else [grammar]))


def quoted(name: str) -> str:
    """Writes a name or a path as a string of the .wfa language."""
    return '"' + re.sub(r'["\\\x00-\x1f\x7f]', lambda it: f"\\u{{{ord(it[0]):x}}}", name) + '"'


def save(grammar: Grammar, stem: str, folder: Path) -> str:
    """Returns the path of a file that holds `grammar`. What is not a file yet is saved in `folder`, after `stem`."""
    if isinstance(grammar, Mapping):
        return _save_rules(grammar, stem, folder)
    if isinstance(grammar, Fst):
        (folder / f"{stem}.fst").write_bytes(grammar.write_to_string())
        return f"{stem}.fst"
    if isinstance(grammar, str | os.PathLike):
        return str(Path(grammar).absolute())
    raise TypeError(f"expected a path, an Fst or a dictionary of rules, and not {type(grammar).__name__}")


def require_one_machine(path: str | os.PathLike[str], folder: Path, advice: str) -> None:
    """Refuses a file with several machines. Imported under one name, it would stand for its first machine alone.

    Their union is no safe default, because an archive's keys are as often stages as they are alternatives.
    """
    if names := run(["eval", str(Path(path).absolute())], folder).choices():
        shown = repr(os.fspath(path))
        example = f", such as dict(pynini.Far({shown}))" if Path(path).suffix == ".far" else ""
        raise ValueError(
            f"{shown} has several machines: {names}. If they are rules of one grammar, pass a dictionary of them"
            f"{example}, which stands for their union. {advice}"
        )


def _save_rules(rules: Mapping[str, Rule], stem: str, folder: Path) -> str:
    if not rules or not all(isinstance(name, str) and name for name in rules):
        raise ValueError("a dictionary needs at least one rule, and each rule needs a name")
    lines = []
    for number, (name, rule) in enumerate(rules.items(), 1):
        if isinstance(rule, str | os.PathLike):
            require_one_machine(rule, folder, f"The rule {name!r} must be a single machine.")
        elif not isinstance(rule, Fst):
            raise TypeError(f"expected a path or an Fst as the rule {name!r}, and not {type(rule).__name__}")
        # The number keeps apart the names that differ only in case, or in what a file's name cannot have.
        path = save(rule, f"{stem}-{number}-{re.sub('[^A-Za-z0-9]+', '_', name)[:40]}", folder)
        lines.append(f"import {quoted(path)} as {quoted(name)}\n")
    names = ", ".join(map(quoted, rules))
    lines.append(f"automaton {union_name(rules, stem)} = {f'union({names})' if len(rules) > 1 else names}\n")
    (folder / f"{stem}.wfa").write_text("".join(lines), encoding="utf-8")
    return f"{stem}.wfa"


def union_name(rules: Mapping[str, Rule], stem: str) -> str:
    """The name that `save` gives to the union of `rules`."""
    while stem in rules:
        stem += "_"
    return stem
