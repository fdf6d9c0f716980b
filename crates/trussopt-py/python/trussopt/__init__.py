"""Constrained and mixed-integer optimisation in the habits of `scipy.optimize`, and the sizing of trusses."""

from ._benchmark import Benchmark
from ._errors import InputError
from ._evaluation import Evaluation
from ._minimize import minimize
from ._native import VERSION as _VERSION
from ._optimizer import Optimizer
from ._result import Result
from ._truss.model import Design, Model
from ._variables import Catalog, Categories

__version__: str = _VERSION

__all__ = [
    "Benchmark",
    "Catalog",
    "Categories",
    "Design",
    "Evaluation",
    "InputError",
    "Model",
    "Optimizer",
    "Result",
    "minimize",
]
