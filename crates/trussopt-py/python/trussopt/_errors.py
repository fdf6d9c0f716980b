"""The exception for bad input, and what other exceptions carry."""


class InputError(ValueError):
    """Bad input. Its text lists every fault that was found, one on each line."""

    __module__ = "trussopt"

    @property
    def faults(self) -> list[str]:
        """Each fault, with its place and its cause."""
        return [str(fault) for fault in self.args]

    def __str__(self) -> str:
        return "\n".join(self.faults)


def keep_with(error: BaseException, result: object, summary: str) -> None:
    """Lets an exception that ends a search carry the best that was found, and show it under its traceback."""
    # Not by setattr, which a frozen exception refuses.
    vars(error)["trussopt_result"] = result
    if result is not None:
        note = f"The best so far is this exception's trussopt_result: {summary}"
        vars(error).setdefault("__notes__", []).append(note)
