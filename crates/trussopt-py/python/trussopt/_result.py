"""The result of a search for a function's minimum."""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import Search

_ENDINGS = {
    "converged": "The solver expects no gain from more search.",
    "unconfirmed": "The solver gave up before its independent starts agreed, so a longer search may find better.",
    "budget": "The evaluations are spent.",
    "callback": "The callback stopped the search.",
    "interrupted": "The search was interrupted.",
    "error": "An exception stopped the search.",
    None: "The search is under way.",
}


@dataclass(kw_only=True, eq=False)
class Result:
    """The best feasible point ever evaluated or, if there was none, the one that violates its constraints least.

    As in SciPy, a field can also be read as `result["x"]`.

    Attributes:
        x: The point.
        fun: The objective there, without any penalty.
        success: Whether the point is feasible. It says nothing of why the search ended.
        stop_reason: "converged", "unconfirmed", "budget", "callback", "interrupted" or "error"; None until the end.
        message: Both facts in words.
        nfev: The points at which the functions were evaluated.
        njev: The points at which their gradients were.
        maxcv: How far the worst constraint is beyond its tolerance: 0 at a feasible point.
        inequalities: The value of each inequality, which is met when at most 0.
        equalities: The value of each equality.
    """

    __module__ = "trussopt"

    x: NDArray[np.float64]
    fun: float
    success: bool
    stop_reason: str | None
    message: str
    nfev: int
    njev: int
    maxcv: float
    inequalities: NDArray[np.float64]
    equalities: NDArray[np.float64]

    def keys(self) -> list[str]:
        """The names of the fields, so that `dict(result)` works."""
        return [field.name for field in fields(self)]

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


def result_so_far(search: Search, stop_reason: str | None) -> Result | None:
    """None until a point has been evaluated."""
    best = search.best()
    if best is None:
        return None
    x, objective, inequalities, equalities, violation = best
    evaluations, gradient_evaluations = search.evaluations()
    message = _ENDINGS.get(stop_reason, "The search has ended.")
    if violation == math.inf:
        message = f"No point gave finite values. {message}"
    elif violation > 0:
        message = f"No feasible point was found. {message}"
    return Result(
        x=x,
        fun=objective,
        success=violation == 0,
        stop_reason=stop_reason,
        message=message,
        nfev=evaluations,
        njev=gradient_evaluations,
        maxcv=violation,
        inequalities=inequalities,
        equalities=equalities,
    )
