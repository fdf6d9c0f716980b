"""Problems that bring their own variables, and stand in place of `fun` and `bounds`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._benchmark import Benchmark
from ._errors import InputError
from ._evaluation import Evaluation
from ._setup import EQUALITY_TOLERANCE
from ._variables import Categories


@dataclass(frozen=True)
class Problem:
    """What `minimize` uses where its caller has given nothing."""

    fun: Callable[..., Any]
    bounds: Any = None
    integrality: Any = None
    equality_tolerance: float = EQUALITY_TOLERANCE
    can_be_vectorized: bool = False


def read_problem(fun: Any) -> Problem:
    if isinstance(fun, Benchmark):
        return Problem(fun, fun.bounds, fun.integrality, fun.equality_tolerance, can_be_vectorized=True)
    if all(hasattr(fun, name) for name in ("n_var", "n_obj", "xl", "xu", "evaluate")):
        return _from_pymoo(fun)
    return Problem(fun)


def _from_pymoo(problem: Any) -> Problem:
    if problem.n_obj != 1:
        raise InputError(f"the pymoo problem has {problem.n_obj} objectives, but only one can be minimised")
    function = _PymooFunction(problem)
    if function.variables:
        bounds, integrality = zip(*map(_pymoo_domain, function.variables.values()), strict=True)
    else:
        kind = np.dtype(problem.vtype or float).kind
        lower, upper = (0, 1) if kind == "b" else (problem.xl, problem.xu)
        count = max(problem.n_var, 0)
        bounds = tuple(zip(np.broadcast_to(lower, count), np.broadcast_to(upper, count), strict=True))
        integrality = (kind in "biu",) * count
    # An elementwise problem gains nothing by a batch, and would lose the batch to an exception.
    return Problem(function, bounds, integrality, can_be_vectorized=not problem.elementwise)


def _pymoo_kind(variable: Any) -> str:
    names = {base.__name__ for base in type(variable).__mro__}
    return next((kind for kind in ("Choice", "Binary", "Integer") if kind in names), "Real")


def _pymoo_domain(variable: Any) -> tuple[Any, bool]:
    """Its bounds, and whether it is an integer."""
    kind = _pymoo_kind(variable)
    if kind == "Choice":
        return Categories(len(variable.options)), False
    return (0, 1) if kind == "Binary" else variable.bounds, kind != "Real"


def _pymoo_value(variable: Any, value: float) -> Any:
    kind = _pymoo_kind(variable)
    if kind == "Choice":
        return variable.options[int(value)]
    return {"Binary": bool, "Integer": int, "Real": float}[kind](value)


class _PymooFunction:
    """It takes one point, or several as columns."""

    def __init__(self, problem: Any) -> None:
        self.problem = problem
        self.variables = getattr(problem, "vars", None) or {}

    def __call__(self, x: Any) -> Evaluation:
        rows = np.atleast_2d(x.T)
        if self.variables:
            points = np.array([self._named(row) for row in rows], dtype=object)
        else:
            points = rows.astype(self.problem.vtype or float)
        # pymoo's own evaluator always asks for all three, and its wrappers of problems rely on that.
        found = self.problem.evaluate(points, return_values_of=["F", "G", "H"], return_as_dictionary=True)
        return Evaluation(*(np.reshape(found.get(name, ()), (len(rows), -1)).T for name in "FGH"))

    def _named(self, row: Any) -> dict[str, Any]:
        pairs = zip(self.variables.items(), row, strict=True)
        return {name: _pymoo_value(variable, value) for (name, variable), value in pairs}
