"""The answers of `check` and `compare`. Words and outputs are strings, and weights are exact."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal


def _weight(written: str | None) -> Fraction | None:
    return None if written is None else Fraction(written)


@dataclass(frozen=True)
class Diagnostic:
    """One finding. `wfa explain CODE` says what its code means."""

    severity: Literal["error", "warning", "information", "hint"]
    code: str
    message: str

    def __str__(self) -> str:
        return f"{self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class Tie:
    """A word on which two outputs share the best weight. `rules` names the rules behind each output."""

    word: str
    outputs: tuple[str, str]
    weight: Fraction | None
    rules: tuple[tuple[str, ...], tuple[str, ...]]


@dataclass(frozen=True)
class Report:
    """What `check` has found. `ok` says that there is no error, and that no assertion has failed or is undecided."""

    ok: bool
    diagnostics: tuple[Diagnostic, ...]
    ties: tuple[Tie, ...]

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


@dataclass(frozen=True)
class Output:
    """One output of a word with its weight. An acceptor has no `text`."""

    text: str | None
    weight: Fraction | None


@dataclass(frozen=True)
class Change:
    """A word whose outputs or weights differ. Each side lists the best first, and is empty if it rejects the word."""

    word: str
    kind: Literal["added", "removed", "outputs", "weights"]
    old: tuple[Output, ...]
    new: tuple[Output, ...]
    has_more_outputs: bool


@dataclass(frozen=True)
class Comparison:
    """What `compare` has found. `is_complete` says that no word has changed but those in `changes`."""

    verdict: Literal["equal", "different", "unknown"]
    changes: tuple[Change, ...]
    is_complete: bool
    message: str

    def __bool__(self) -> bool:
        raise TypeError("a comparison has three verdicts: test `.verdict`, or use `wfa.assert_same`")

    def __str__(self) -> str:
        return self.message


def read_report(file: Any, ok: bool) -> Report:
    """Converts one file's entry in the JSON of `wfa check`."""
    # The JSON repeats a finding for each line that it marks.
    diagnostics = dict.fromkeys(Diagnostic(it["severity"], it["code"], it["message"]) for it in file["diagnostics"])
    return Report(ok, tuple(diagnostics), tuple(map(_tie, file["ties"])))


def _tie(tie: Any) -> Tie:
    (first, second), (own, other) = tie["outputs"], tie["parts"]
    return Tie(tie["word"], (first, second), _weight(tie["weight"]), (tuple(own), tuple(other)))


def read_comparison(answer: Any) -> Comparison:
    """Converts the JSON of `wfa compare`."""
    changes = tuple(map(_change, answer["changes"]))
    return Comparison(answer["verdict"], changes, answer["complete"], answer["message"].rstrip())


def _change(change: Any) -> Change:
    old, new = (tuple(Output(it["output"], _weight(it["weight"])) for it in change[side]) for side in ("old", "new"))
    return Change(change["word"], change["kind"], old, new, change["more"])
