"""Evaluates a batch of points: in this process, on a pool of its own, or through the caller's map."""

import os
import pickle
import signal
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from functools import partial
from typing import Any

from ._functions import Functions, Point

Map = Callable[[Callable[[Point], Any], list[Point]], Iterable[Any]]
Record = Callable[[int, list[Any]], None]
# It passes on each point's outputs as soon as it has them, so that an exception loses none.
Evaluate = Callable[[list[Point], Record], None]

# A pool's process is given the functions once, and not with every point.
_functions_of_this_worker: list[Functions] = []


@contextmanager
def evaluator(functions: Functions, workers: int | Map, vectorized: bool) -> Iterator[Evaluate]:
    if callable(workers):
        yield partial(_through_map, workers, partial(_attempt, functions))
    elif workers == 1:
        yield partial(_at_once if vectorized else _one_by_one, functions)
    else:
        with _pool(functions, os.cpu_count() if workers == -1 else workers) as pool:
            yield partial(_on_pool, pool)


def _one_by_one(functions: Functions, points: list[Point], record: Record) -> None:
    for index, x in enumerate(points):
        record(index, functions(x))


def _at_once(functions: Functions, points: list[Point], record: Record) -> None:
    for index, outputs in enumerate(functions.at_all(points)):
        record(index, outputs)


def _through_map(mapper: Map, attempt: Callable[[Point], Any], points: list[Point], record: Record) -> None:
    # Dask's map gives futures.
    answers = (answer.result() if hasattr(answer, "result") else answer for answer in mapper(attempt, points))
    _record_all(enumerate(answers), record)


def _on_pool(pool: ProcessPoolExecutor, points: list[Point], record: Record) -> None:
    indices = {pool.submit(_attempt_in_worker, x): index for index, x in enumerate(points)}
    # As they finish, so that Ctrl-C loses none that waits behind a slow one.
    _record_all(((indices[future], future.result()) for future in as_completed(indices)), record)


def _record_all(answers: Iterable[tuple[int, Any]], record: Record) -> None:
    failures = {}
    for index, outputs in answers:
        if isinstance(outputs, _Failure):
            failures[index] = outputs
        else:
            record(index, outputs)
    if failures:
        failures[min(failures)].raise_again()


class _WorkerError(Exception):
    """The traceback from another process, as text."""


class _Failure:
    """An exception as a result. Raised within a map, it would take the rest of the batch with it."""

    def __init__(self, error: Exception, trace: str) -> None:
        self._error = error
        self._trace = trace

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            pickle.loads(pickle.dumps(self._error))
        except Exception:
            return _Failure, (RuntimeError(f"{type(self._error).__name__}: {self._error}"), self._trace)
        return _Failure, (self._error, self._trace)

    def raise_again(self) -> None:
        if self._error.__traceback__ is None:
            raise self._error from _WorkerError(f"\n{self._trace}")
        raise self._error


def _attempt(functions: Functions, x: Point) -> list[Any] | _Failure:
    try:
        return functions(x)
    except Exception as error:
        return _Failure(error, traceback.format_exc())


def _attempt_in_worker(x: Point) -> list[Any] | _Failure:
    return _attempt(_functions_of_this_worker[-1], x)


def _start_worker(functions: Functions) -> None:
    # Ctrl-C reaches every process of a terminal, and is for the one that owns the pool to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _functions_of_this_worker.append(functions)


@contextmanager
def _pool(functions: Functions, processes: int | None) -> Iterator[ProcessPoolExecutor]:
    # Unlike multiprocessing.Pool, this one notices a process that has crashed.
    pool = ProcessPoolExecutor(processes, initializer=_start_worker, initargs=(functions,))
    try:
        yield pool
    except BaseException:
        # An evaluation may take hours, and before Python 3.14 there is no public way to end one.
        for process in list((getattr(pool, "_processes", None) or {}).values()):
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
