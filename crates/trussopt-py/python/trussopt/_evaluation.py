"""The values of a problem at one point."""

from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Evaluation:
    """An objective with its constraints, for a function that finds them all at once.

    An inequality is met when it is at most 0, and an equality when it is 0. Each is a number, or any list or array of
    them. A bool in place of a number passes if it is True. A NaN, masked or infinite value is infeasible.
    """

    __module__ = "trussopt"

    objective: Any
    inequalities: Any = ()
    equalities: Any = ()
