"""The exceptions, one for each kind of error, and the warning."""

import json
import sys
import warnings
from types import FrameType
from typing import ClassVar, NamedTuple


class Position(NamedTuple):
    """A place in a text. Lines and columns count from 1, and arguments from 0."""

    line: int
    column: int
    argument: int | None = None


class Error(Exception):
    """Why a job has no answer.

    `kind` is the name that the command gives to its class, `message` the cause, and `position` the
    place at fault if a text was being read.
    """

    kind: ClassVar[str] = "internal"

    def __init__(self, message: str, position: Position | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.position = position


class ParseError(Error, ValueError):
    """The text is no expression, or has two readings."""

    kind = "syntax"


class UndefinedError(Error, ArithmeticError):
    """Mathematics has no answer, as for a division by zero."""

    kind = "undefined"


class LimitError(Error):
    """The job is past its budget, its timeout or a fixed limit."""

    kind = "limit"


class RuleError(Error, ValueError):
    """A rule is malformed or false, or rules contradict each other."""

    kind = "rule"


class UsageError(Error, ValueError, TypeError):
    """An argument or an option does not fit the job."""

    kind = "usage"


class SystemFailure(Error):
    """A rule file cannot be read, or a thread cannot start."""

    kind = "io"


class RingfoldWarning(UserWarning):
    """The input may not mean what ringfold took it to."""


_CLASSES: dict[str, type[Error]] = {each.kind: each for each in Error.__subclasses__()}

# Tracebacks and pickles name each class by its public path.
for _class in [Error, *_CLASSES.values(), Position, RingfoldWarning]:
    _class.__module__ = "ringfold"


def from_json(text: str, picture: str) -> Error:
    """The exception for the `error` of a reply. `picture` shows the faulty line."""
    fields = json.loads(text)
    position = Position(**fields["position"]) if "position" in fields else None
    error = _CLASSES.get(fields["kind"], Error)(fields["message"], position)
    if picture:
        error.add_note(picture.lstrip("\n"))
    return error


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RingfoldWarning, stacklevel=level)
