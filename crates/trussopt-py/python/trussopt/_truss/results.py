"""The results of a design of a truss."""

import html
import json
import os
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._native import Design as NativeDesign

_Array = NDArray[np.float64]
# A spreadsheet has only one kind of number, and so have the tables that are made for it.
_COLUMNS_OF_INTEGERS = ("member", "node", "from", "to", "count")


class Results:
    """All of a `Design` that needs no `Model`."""

    _native: NativeDesign

    @classmethod
    def _of(cls, native: NativeDesign) -> Self:
        design = cls.__new__(cls)
        design._native = native
        return design

    @property
    def mass(self) -> float:
        """The mass of the members, without added masses."""
        return self._native.mass()

    @property
    def feasible(self) -> bool:
        """Whether it passes: every limit holds, and nothing that may decide safety is left out of the checks."""
        return self._native.feasible()

    @property
    def verdict(self) -> str:
        """One sentence that says whether it passes, and counts what has had no check. `to_dict()` lists that."""
        return self._native.verdict()

    @property
    def max_utilization(self) -> float:
        """The largest ratio of demand to capacity among all limits."""
        return self._native.max_utilization()

    @property
    def cases(self) -> list[str]:
        """The names of the combinations or, if there are none, of the load cases."""
        return self._native.cases()

    @property
    def nodes(self) -> list[int | str]:
        """The nodes' labels."""
        return self._native.nodes()

    @property
    def members(self) -> list[int | str]:
        """The members' labels."""
        return self._native.members()

    @cached_property
    def coordinates(self) -> _Array:
        """By node and axis."""
        return _read_only(np.array(self._native.coordinates()))

    @cached_property
    def forces(self) -> _Array:
        """The axial forces, by case and member."""
        return self._by_member(self._native.forces())

    @cached_property
    def stresses(self) -> _Array:
        """The axial stresses, by case and member."""
        return self._by_member(self._native.stresses())

    @cached_property
    def moments(self) -> _Array:
        """The magnitude of the largest bending moment, by case and member; NaN in a model that checks no bending."""
        return self._by_member(self._native.moments())

    @cached_property
    def shears(self) -> _Array:
        """The magnitude of the largest shear force, by case and member; NaN likewise."""
        return self._by_member(self._native.shears())

    @cached_property
    def utilizations(self) -> _Array:
        """Demand over resistance, by case and member; 0 in service, and NaN where a member has no check."""
        return self._by_member(self._native.utilizations())

    @cached_property
    def displacements(self) -> _Array:
        """By case, node and axis."""
        return self._by_node(self._native.displacements())

    @cached_property
    def reactions(self) -> _Array:
        """The forces that the supports exert, by case, node and axis."""
        return self._by_node(self._native.reactions())

    def _by_member(self, values: _Array) -> _Array:
        return _read_only(values.reshape(len(self.cases), len(self.members)))

    def _by_node(self, values: _Array) -> _Array:
        return _read_only(values.reshape(len(self.cases), *self.coordinates.shape))

    def tables(self) -> dict[str, dict[str, list[Any]]]:
        """The tables of results that `trussopt export` writes, by name. Each is what `pandas.DataFrame` takes."""
        return {
            name: {heading: _column(heading, cells) for heading, cells in columns}
            for name, columns in self._native.tables()
        }

    def to_dict(self) -> dict[str, Any]:
        """Every result, as `trussopt optimize --json` prints it."""
        results: dict[str, Any] = json.loads(self._native.to_json())
        return results

    def to_svg(self, *, case: str | None = None) -> str:
        """A drawing of each member's worst utilisation, or of the loads and the forces in one of `cases`."""
        return self._native.to_svg(case)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the sized model in one step: as JSON if the name ends in .json, and otherwise as RON."""
        self._native.write(path)

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Writes one printable HTML page, with drawings and worked checks, that needs no network."""
        self._native.write_report(path)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Design cannot be pickled; its to_dict() and its to_model() can")

    def __str__(self) -> str:
        return self._native.to_text()

    def __repr__(self) -> str:
        verdict = "feasible" if self.feasible else "NOT FEASIBLE"
        return f"<Design of {self._native.name()!r}: {self.mass:.6g} {self._native.mass_unit()}, {verdict}>"

    def _repr_html_(self) -> str:
        # A drawing alone would not show a limit on a displacement or a frequency that fails.
        return f"<p>{html.escape(repr(self)[1:-1])}</p><p>{html.escape(self.verdict)}</p>{self.to_svg()}"

    def _repr_svg_(self) -> str:
        return self.to_svg()


def _read_only(values: _Array) -> _Array:
    values.flags.writeable = False
    return values


def _column(heading: str, cells: list[Any]) -> list[Any]:
    if heading in _COLUMNS_OF_INTEGERS:
        return [int(cell) if isinstance(cell, float) else cell for cell in cells]
    return cells
