"""Ask and tell, for problems that are evaluated elsewhere."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._native import Search
from ._outputs import copied, refuse_shared_arrays
from ._result import Result, result_so_far
from ._setup import EQUALITY_TOLERANCE, read_setup

_PICKLE_VERSION = 1


class Optimizer:
    """A search that asks for points and is told their values. Its arguments and result are those of `minimize`.

    It can be pickled at any moment, and within one release the copy goes on exactly as it would have. A later release
    opens the pickle too, but may go on from the best point with a fresh solver.
    """

    __module__ = "trussopt"

    def __init__(
        self,
        bounds: Any = None,
        *,
        integrality: ArrayLike | None = None,
        x0: ArrayLike | None = None,
        seed: int = 1,
        max_evaluations: int = 100_000,
        solver: str = "memetic",
        population: int | None = None,
        evaluated: Iterable[tuple[ArrayLike, Any]] = (),
        inequality_tolerance: ArrayLike = 0.0,
        equality_tolerance: ArrayLike = EQUALITY_TOLERANCE,
    ) -> None:
        setup = read_setup(
            bounds=bounds,
            integrality=integrality,
            x0=x0,
            evaluated=evaluated,
            solver=solver,
            population=population,
            seed=seed,
            max_evaluations=max_evaluations,
            inequality_tolerance=inequality_tolerance,
            equality_tolerance=equality_tolerance,
        )
        self._search = Search(setup, [])

    def ask(self) -> NDArray[np.float64]:
        """The next points, one in each row: the same until they are told, and none once the search has finished."""
        points, _ = self._search.ask()
        return np.array(points).reshape(len(points), self._search.variables())

    def tell(self, values: Iterable[Any]) -> None:
        """Takes the objective or the `Evaluation` of each point that was asked for, in order. NaN marks a failure.

        Raises:
            InputError: If they do not fit. Nothing has then changed, and the right values are still taken.
        """
        if not isinstance(values, Iterable):
            raise InputError("tell takes a list, with an objective or a trussopt.Evaluation for each point")
        if isinstance(values, Sequence):
            refuse_shared_arrays(values, "values")
        self._search.tell([copied(output) for output in values])

    @property
    def finished(self) -> bool:
        """Whether there is nothing more to ask."""
        return self._search.stop_reason() is not None

    @property
    def result(self) -> Result | None:
        """The best point so far, once any has been told."""
        return result_so_far(self._search, self._search.stop_reason())

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _PICKLE_VERSION, "search": self._search.to_bytes()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise InputError(
                f"the pickled Optimizer has format version {state['version']}, "
                f"but this release reads versions up to {_PICKLE_VERSION}"
            )
        self._search = Search.from_bytes(state["search"])
