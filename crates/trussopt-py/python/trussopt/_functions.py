"""Calls a problem's functions. The outputs at a point are a list: the objective's, and then each constraint's."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._constraints import Constraint
from ._errors import InputError
from ._evaluation import Evaluation
from ._outputs import copied

Point = NDArray[np.float64]


class Functions:
    """It can be pickled if the user's functions can. Each gets a copy of the point, which it is free to change."""

    def __init__(
        self, fun: Callable[..., Any], jac: Any, args: tuple[Any, ...], constraints: Sequence[Constraint]
    ) -> None:
        if jac is True:
            both = _WithGradient(fun)
            fun, jac = both.value, both.gradient
        self._functions = [(fun, args), *((constraint.fun, constraint.args) for constraint in constraints)]
        self._gradients: list[tuple[Any, tuple[Any, ...]]] = [(jac, args)]
        self._gradients += [(constraint.jac, constraint.args) for constraint in constraints]

    def __call__(self, x: Point) -> list[Any]:
        return [copied(function(x.copy(), *args)) for function, args in self._functions]

    def at_all(self, points: list[Point]) -> list[list[Any]]:
        """The outputs at each point, from one call of vectorised functions with the points as columns."""
        names = ["fun", *(f"constraints[{index}]" for index in range(len(self._functions) - 1))]
        outputs = self(np.array(points).T)
        columns = [_by_point(output, len(points), name) for output, name in zip(outputs, names, strict=True)]
        return [list(at_point) for at_point in zip(*columns, strict=True)]

    def gradients(self, x: Point) -> list[Any]:
        return [copied(jac(x.copy(), *args)) for jac, args in self._gradients]


class _WithGradient:
    """Parts a function that returns its value and its gradient together."""

    def __init__(self, fun: Callable[..., Any]) -> None:
        self._fun = fun
        self._last: tuple[bytes, Any] = (b"", None)

    def _call(self, x: Point, args: tuple[Any, ...]) -> tuple[Any, Any]:
        key = x.tobytes()
        output = self._fun(x, *args)
        if not (isinstance(output, tuple | list) and len(output) == 2):
            raise InputError("with jac=True, fun must return a pair: its value and its gradient")
        self._last = (key, copied(output[1]))
        return output[0], output[1]

    def value(self, x: Point, *args: Any) -> Any:
        return self._call(x, args)[0]

    def gradient(self, x: Point, *args: Any) -> Any:
        key, gradient = self._last
        return gradient if key == x.tobytes() else self._call(x, args)[1]


def _by_point(output: Any, count: int, name: str) -> list[Any]:
    """Parts an output whose last axis runs over `count` points."""
    if isinstance(output, Evaluation):
        parts = (_by_point(part, count, name) for part in (output.objective, output.inequalities, output.equalities))
        return [Evaluation(*at_point) for at_point in zip(*parts, strict=True)]
    # A list goes row by row and then as objects, since one array of numbers would turn its bools into numbers.
    if isinstance(output, list) and any(np.ndim(row) > 0 for row in output):
        return list(zip(*(_by_point(row, count, name) for row in output), strict=True))
    values = np.asarray(output, dtype=object if isinstance(output, list) else None)
    if values.size == 0:
        return [()] * count
    if count == 1 and values.ndim < 2:
        return [values]
    if values.ndim not in (1, 2) or values.shape[-1] != count:
        raise InputError(
            f"{name} gave the shape {values.shape} for {count} points, but needs ({count},) or (M, {count})"
        )
    rows: list[Any] = values.T.tolist()
    return rows
