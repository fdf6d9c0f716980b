"""Ctrl-C, as a terminal sends it to every process of a search that would never end by itself."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from problems import EXAMPLES

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it sends signals to a group of processes")

SCRIPT = """
import pathlib, time
import trussopt

def hangs_except_at_five(x):
    if x[0] != 5:
        pathlib.Path("begun").touch()
        time.sleep(1e6)
    return x[0]

if __name__ == "__main__":
    try:
        {call}
    except KeyboardInterrupt as error:
        result = error.trussopt_result
        print({answer})
"""


def interrupted(*arguments):
    """The exit status and the output of Python, interrupted once the file `begun` exists."""
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A process that a shell has put in the background ignores Ctrl-C, and so would its children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not Path("begun").exists():
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.01)
            os.killpg(process.pid, signal.SIGINT)
            # The pipes close only when every worker has ended too.
            output, errors = process.communicate(timeout=120)
        except BaseException:
            process.kill()
            raise
    assert errors == ""
    return process.returncode, output


@pytest.mark.parametrize("workers", [1, 2])
def test_minimize_stops_within_an_evaluation_and_keeps_its_best(workers):
    call = f"trussopt.minimize(hangs_except_at_five, [(0, 9)], integrality=True, x0=[5], workers={workers})"
    Path("script.py").write_text(SCRIPT.format(call=call, answer="result.stop_reason, result.fun"))
    assert interrupted("script.py") == (0, "interrupted 5.0\n")


def test_a_truss_search_stops_and_keeps_its_design():
    model = f"trussopt.Model.read({str(EXAMPLES / 'roof.ron')!r})"
    call = f"{model}.optimize(solver='apm', max_evaluations=10**12, checkpoint='begun', progress=False)"
    Path("script.py").write_text(SCRIPT.format(call=call, answer="result.to_dict()['stop_reason'], result.mass > 0"))
    assert interrupted("script.py") == (0, "interrupted True\n")


def test_the_program_shows_its_best_design_and_ends_with_130():
    options = ["--solver", "apm", "--evaluations", str(10**12), "--checkpoint", "begun", "--json"]
    status, output = interrupted("-m", "trussopt", "optimize", EXAMPLES / "roof.ron", *options)
    assert (status, json.loads(output)["stop_reason"]) == (130, "interrupted")
