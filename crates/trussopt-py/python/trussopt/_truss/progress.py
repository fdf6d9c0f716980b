"""Shows how a search goes: on a terminal or in a notebook as one line that changes, and elsewhere now and then."""

import sys
import time

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_LINES = 10.0


class ProgressLine:
    def __init__(self, mass_unit: str) -> None:
        self._mass_unit = mass_unit
        self._is_live = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._due = time.monotonic() + (_QUIET_SECONDS if self._is_live else _SECONDS_BETWEEN_LINES)
        self._width = 0

    def __call__(self, evaluations: int, lightest: float | None) -> None:
        if time.monotonic() < self._due:
            return
        found = "nothing feasible yet" if lightest is None else f"lightest so far {lightest:.6g} {self._mass_unit}"
        line = f"{evaluations} evaluations, {found}"
        if self._is_live:
            self._width = max(self._width, len(line))
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
        else:
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
            print(line, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
