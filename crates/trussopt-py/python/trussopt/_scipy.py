"""SciPy's conventions for calling a callback, and for calling a custom method."""

import functools
import inspect
import warnings
from collections.abc import Callable
from typing import Any, ParamSpec, cast

import numpy as np

from ._result import Result

_Parameters = ParamSpec("_Parameters")
# The status that SciPy gives a search that its callback has stopped.
_STOPPED_BY_CALLBACK = 99


def stop_test(callback: Callable[..., Any], budget: int) -> Callable[[Result], bool]:
    """A function that calls `callback` in the form that its parameters ask for, and says whether to stop."""
    try:
        parameters = dict(inspect.signature(callback).parameters)
    except (TypeError, ValueError):
        parameters = {}
    required = [name for name, own in parameters.items() if own.default is own.empty and own.kind < own.VAR_POSITIONAL]

    def call(result: Result) -> Any:
        if list(parameters) == ["intermediate_result"]:
            return callback(intermediate_result=result)
        # The older forms of trust-constr and of differential_evolution, whose measure reaches 1 at the end.
        if required[1:] == ["state"]:
            return callback(result.x, result)
        if len(required) == 2:
            return callback(result.x, (result.nfev + result.njev) / budget)
        return callback(result.x)

    def wants_to_stop(result: Result) -> bool:
        try:
            answer = call(result)
        except StopIteration:
            return True
        # A callback that only logs or plots may return anything, such as the count from a file's write.
        return answer is True or answer is np.True_

    return wants_to_stop


def also_as_method(minimize: Callable[_Parameters, Result]) -> Callable[_Parameters, Result]:
    """Lets `scipy.optimize.minimize` call `minimize`. It passes `x0` second, and always a keyword `hessp`."""
    own_keywords = set(inspect.signature(minimize).parameters)
    untyped = cast(Callable[..., Result], minimize)

    @functools.wraps(minimize)
    def either(*positional: _Parameters.args, **keywords: _Parameters.kwargs) -> Result:
        if "hessp" not in keywords or len(positional) != 2:
            return minimize(*positional, **keywords)
        from scipy.optimize import OptimizeResult, OptimizeWarning

        unused = [name for name, value in keywords.items() if name not in own_keywords and value is not None]
        if unused:
            warnings.warn(f"trussopt.minimize does not use {', '.join(unused)}", OptimizeWarning, stacklevel=3)
        fun, x0 = positional
        result = untyped(fun, x0=x0, **{name: value for name, value in keywords.items() if name in own_keywords})
        status = _STOPPED_BY_CALLBACK if result.stop_reason == "callback" else 0 if result.success else 1
        return cast(Result, OptimizeResult(dict(result), success=status == 0, status=status))

    return either
