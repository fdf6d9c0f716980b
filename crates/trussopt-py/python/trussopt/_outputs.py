"""Copies what a function has returned, since its next call may fill the same array again."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._evaluation import Evaluation

# It ends the descent into a list that holds itself, which the native search then refuses.
_MOST_LEVELS = 8


def copied(output: Any, levels: int = _MOST_LEVELS) -> Any:
    """The same values in memory of their own, with NaN for each that is masked. Bools stay bools."""
    if isinstance(output, float | int | np.generic) or levels == 0:
        return output
    if type(output) is np.ndarray:
        return output.copy()
    if isinstance(output, list | tuple):
        return [copied(part, levels - 1) for part in output]
    if isinstance(output, Evaluation):
        return Evaluation(*(copied(part, levels - 1) for part in _parts(output)))
    if isinstance(output, np.ma.MaskedArray):
        values = output.data.astype(object) if output.dtype == bool else output.data
        return np.where(np.ma.getmaskarray(output), np.nan, values)
    if hasattr(output, "toarray"):
        return output.toarray()
    if hasattr(output, "tolist"):
        # A matrix keeps its shape, by which a transposed one is known.
        return np.array(output.tolist()) if getattr(output, "ndim", 1) > 1 else output.tolist()
    return np.array(output) if hasattr(output, "__array__") else output


def refuse_shared_arrays(outputs: Sequence[Any], name: str) -> None:
    """In a list of outputs, an array that was filled again for each point has only the last point's values."""
    owners: dict[int, int] = {}
    for index, output in enumerate(outputs):
        for address in _addresses([output]):
            first = owners.setdefault(address, index)
            # One Evaluation may well stand for several points, as that of a failure or one from a cache does.
            if first != index and not (isinstance(output, Evaluation) and output is outputs[first]):
                raise InputError(
                    f"{name}[{first}] and {name}[{index}] hold the same array or list, so the later values may have "
                    "replaced the earlier; copy it for each point"
                )


def _parts(evaluation: Evaluation) -> tuple[Any, Any, Any]:
    return evaluation.objective, evaluation.inequalities, evaluation.equalities


def _addresses(outputs: Iterable[Any], levels: int = _MOST_LEVELS) -> Iterator[int]:
    for output in outputs:
        if isinstance(output, np.ndarray) and output.size > 0 and output is not np.ma.masked:
            yield output.ctypes.data
        elif isinstance(output, list) and output:
            yield id(output)
        if levels > 0 and isinstance(output, list | tuple | Evaluation):
            yield from _addresses(_parts(output) if isinstance(output, Evaluation) else output, levels - 1)
