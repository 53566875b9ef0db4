"""Finds and runs the `wfa` command."""

import json
import os
import re
import subprocess
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FINE, FAILED, UNDECIDED = 0, 1, 3


class WfaError(Exception):
    """A grammar could not be read, or the question does not apply to it."""


def find_command() -> Path:
    """Returns the `wfa` command that was installed with this package, or the one that `WFA_COMMAND` names.

    The PATH is not searched, because another version's JSON might not fit this package.
    """
    if chosen := os.environ.get("WFA_COMMAND"):
        return Path(chosen).absolute()
    packages = Path(__file__).parent.parent
    schemes = [sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")]
    own = [it for it in schemes if Path(sysconfig.get_path("platlib", it)).resolve() == packages.resolve()]
    folders = [Path(sysconfig.get_path("scripts", scheme)) for scheme in own]
    # These are the places that pip uses with `--target`, and with `--prefix` on Unix and on Windows.
    folders += [packages / "bin", packages.parent.parent.parent / "bin", packages.parent.parent / "Scripts"]
    for folder in folders:
        if (command := folder / ("wfa.exe" if os.name == "nt" else "wfa")).is_file():
            return command
    raise WfaError("The wfa command is not beside this package. Reinstall the wheel, or set WFA_COMMAND.")


@dataclass(frozen=True)
class Outcome:
    """The exit status of one command, and what it has printed."""

    status: int
    output: str
    errors: str

    def choices(self) -> str | None:
        """The names of a file's machines, if the command has stopped because none of them was picked."""
        found = re.search("use --name to pick one of (.*)", self.errors)
        return found[1] if found else None

    def json(self) -> Any:
        """Parses the output, or raises `WfaError` if the command gave no answer."""
        if self.status not in (FINE, FAILED, UNDECIDED) or not self.output:
            raise WfaError(self.errors.strip() or f"wfa ended with status {self.status}")
        return json.loads(self.output)


def run(arguments: Sequence[str], folder: Path) -> Outcome:
    """Runs the command in `folder`, so that messages name the files there briefly."""
    done = subprocess.run(
        [find_command(), *arguments],
        cwd=folder,
        env={**os.environ, "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)
