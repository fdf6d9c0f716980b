"""A truss with its loads, its limits and the sizes that its groups may take, and a design of it."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, Self

from .. import _native
from .._errors import InputError, keep_with
from .._setup import whole_number
from .model_text import model_text
from .progress import ProgressLine
from .results import Results

_Path = str | os.PathLike[str]
_MOST_SIZES = 2**16 - 1


class Design(Results):
    """What `Model.analyze` and `Model.optimize` return, in the model's units and order. Tension is positive.

    Removed members, and the nodes that go with them, are in no array. `print` shows the program's summary, and a
    notebook a drawing.
    """

    __module__ = "trussopt"

    def to_model(self) -> "Model":
        """The model in its final shape and layout, with every group fixed at its size."""
        return Model._of(self._native.sized_model())


class Model:
    """A checked model, which never changes. To vary one, edit its `to_dict()` and make another.

    Whatever is allowed but doubtful in it is shown as a warning. Bad input raises `InputError` with every fault.
    """

    __module__ = "trussopt"

    def __init__(self, fields: Mapping[str, Any]) -> None:
        """From a dictionary with the fields of a model file. NumPy's arrays and numbers may stand in it."""
        if not isinstance(fields, Mapping):
            raise InputError("Model takes a dictionary with a model file's fields; for a file, use Model.read(path)")
        self._native = _native.Model.parse(*model_text(fields))
        _warn_of(self.warnings)

    @classmethod
    def _of(cls, native: _native.Model) -> Self:
        model = cls.__new__(cls)
        model._native = native
        return model

    @classmethod
    def read(cls, path: _Path) -> Self:
        """From a RON or JSON file. Catalogue files are looked for beside it."""
        model = cls._of(_native.Model.read(path))
        _warn_of(model.warnings)
        return model

    @classmethod
    def new(
        cls,
        form: str,
        *,
        span: float,
        loads: Mapping[str, float],
        depth: float | tuple[float, float] | None = None,
        bays: int | None = None,
        pitch: float | None = None,
        width: float | None = None,
    ) -> Self:
        """From a span and its loads, in m and kN, as `trussopt new` makes it. Read its `assumptions`.

        Args:
            form: "pratt", "howe", "warren", "fink", "grid" or "tower".
            span: The distance between the supports, or a tower's height.
            loads: Unfactored and downward, by name. One whose name begins with "dead" is permanent.
            depth: A number, or the least and the greatest to have it chosen.
            bays: Their number along the span.
            pitch: The slope of the top chord, in degrees.
            width: The other side of a grid, or the width of a tower's top.
        """
        if not isinstance(loads, Mapping) or not loads:
            raise InputError("loads must be a dictionary with at least one load, such as {'dead': 3, 'snow': 4.8}")
        faults: list[str] = []

        def number(value: Any, name: str) -> float:
            try:
                return float(value)
            except (TypeError, ValueError, OverflowError):
                faults.append(f"{name} is {value!r}, but must be a number")
                return 0.0

        depths = list(depth) if isinstance(depth, Iterable) and not isinstance(depth, str) else [depth, depth]
        if len(depths) != 2:
            faults.append("depth must be a number, or the least and the greatest")
        settings = {
            "form": str(form),
            "span": number(span, "span"),
            "loads": [(str(name), number(value, f"the load {name!r}")) for name, value in loads.items()],
            "depth": None if depth is None else [number(end, "depth") for end in depths],
            "bays": None if bays is None else whole_number(bays, "bays", 0, faults, 2**32 - 1),
            "pitch": None if pitch is None else number(pitch, "pitch"),
            "width": None if width is None else number(width, "width"),
        }
        if faults:
            raise InputError(*dict.fromkeys(faults))
        model = cls._of(_native.Model.new(settings))
        _warn_of(model.warnings)
        return model

    @property
    def name(self) -> str:
        """Its name, or "Truss" if it has none."""
        return self._native.name()

    @property
    def open_groups(self) -> list[str]:
        """The names of the groups whose size is to be chosen."""
        return self._native.open_groups()

    @property
    def warnings(self) -> list[str]:
        """What is allowed but doubtful in it."""
        return self._native.warnings()

    @property
    def assumptions(self) -> list[str]:
        """What its results will rest on, as sentences."""
        return self._native.assumptions()

    def to_dict(self) -> dict[str, Any]:
        """The fields of its file, with any catalogue files written into them."""
        fields: dict[str, Any] = json.loads(self._native.to_json())
        return fields

    def write(self, path: _Path) -> None:
        """Replaces the file in one step: with JSON if its name ends in .json, and otherwise with RON."""
        self._native.write(path)

    def analyze(self, sizes: Iterable[float | str] | Mapping[str, float | str] = ()) -> Design:
        """Analyses and checks one design, with the nodes as they are drawn.

        Args:
            sizes: An area, a section's name or "removed" for each of `open_groups`, in their order or by their names.
                A list may also have one for every group.
        """
        if isinstance(sizes, Mapping):
            names = self.open_groups
            faults = [f"group {name!r} needs a size" for name in names if name not in sizes]
            faults += [f"{name!r} is not a group whose size is open" for name in sizes if name not in names]
            if faults:
                raise InputError(*faults)
            sizes = [sizes[name] for name in names]
        elif isinstance(sizes, str) or not isinstance(sizes, Iterable):
            raise InputError("sizes must be a list, or a dictionary by the groups' names")
        native = _native.Design(self._native, [str(size) for size in sizes])
        _warn_of(native.new_warnings())
        return Design._of(native)

    def optimize(
        self,
        *,
        solver: str | None = None,
        seed: int | None = None,
        max_evaluations: int | None = None,
        runs: int | None = None,
        threads: int | None = None,
        time_limit: float | None = None,
        checkpoint: _Path | None = None,
        start: "Design | Model | _Path | None" = None,
        max_distinct_sizes: int | None = None,
        size_curve: bool = False,
        progress: bool | Callable[[int, float | None], object] = True,
    ) -> Design:
        """Finds the lightest design that meets every limit or, with `feasible` False, the nearest to that.

        The result is that of `trussopt optimize` with the same options. Other Python threads run meanwhile.

        Args:
            solver: By default "memetic".
            seed: That of the first run, by default 1. Each further run takes the next.
            max_evaluations: The most in each run, by default 100,000.
            runs: Independent runs, of which the best is kept.
            threads: Shared among the runs, by default one for each processor. It changes no result.
            time_limit: In seconds.
            checkpoint: A file in which the search is saved, and from which it resumes with its own settings.
            start: An earlier design, a sized model or its file, for every run to start from.
            max_distinct_sizes: A cap on the number of different sizes among the open groups.
            size_curve: Whether to find the mass for each such cap too, as `to_dict()["size_curve"]`.
            progress: Whether to show the progress on standard error; or a function that is given the evaluations so
                far and the lightest feasible mass, if there is one.

        Raises:
            KeyboardInterrupt: On Ctrl-C. Its attribute `trussopt_result` is the best design so far, as is that of an
                exception from `progress`.
        """
        faults: list[str] = []

        def whole(value: int | None, name: str, least: int, most: int = 2**64 - 1) -> int | None:
            return None if value is None else whole_number(value, name, least, faults, most)

        if not (solver is None or isinstance(solver, str)):
            faults.append(f"solver is {solver!r}, but must be a name such as 'memetic'")
        if not (time_limit is None or (isinstance(time_limit, Real) and float(time_limit) >= 0)):
            faults.append(f"time_limit is {time_limit!r}, but must be 0 or more seconds")
        if not isinstance(checkpoint, str | os.PathLike | None):
            faults.append("checkpoint must be a path")
        settings = {
            "solver": solver,
            "seed": whole(seed, "seed", 0),
            "max_evaluations": whole(max_evaluations, "max_evaluations", 1),
            "runs": whole(runs, "runs", 1),
            "threads": whole(threads, "threads", 1),
            "time_limit": time_limit,
            "checkpoint": checkpoint,
            "start": _read_start(start, faults),
            "max_distinct_sizes": whole(max_distinct_sizes, "max_distinct_sizes", 1, _MOST_SIZES),
            "size_curve": bool(size_curve),
        }
        if faults:
            raise InputError(*faults)

        line = ProgressLine(self._native.mass_unit())
        observer = progress if callable(progress) else line if progress else None
        try:
            native, error = _native.optimize(self._native, settings, observer)
        finally:
            line.clear()
        design = Design._of(native)
        if error is not None:
            keep_with(error, design, repr(design))
            raise error
        _warn_of(native.new_warnings())
        return design

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, text: str) -> None:
        self._native = _native.Model.parse(text, [])

    def __repr__(self) -> str:
        return f"<Model {self.name!r} with {len(self.open_groups)} groups to size>"


def _read_start(start: object, faults: list[str]) -> _native.Model | None:
    if isinstance(start, Design):
        return start._native.sized_model()
    if isinstance(start, Model):
        return start._native
    if isinstance(start, str | os.PathLike):
        return _native.Model.read(start)
    if start is not None:
        faults.append("start must be a Design, a sized Model or the path of one")
    return None


def _warn_of(doubts: list[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
