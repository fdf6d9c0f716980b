"""For the same seed, the package gives what the Rust programs give."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from problems import EXAMPLES
from trussopt import Benchmark, Model, minimize


def test_minimize_repeats_the_runs_of_a_study(rust):
    problems, solvers = "g07,g11,pressure-vessel,speed-reducer", "memetic,apm,al"
    options = ["--problems", problems, "--solvers", solvers, "--runs", 2, "--evaluations", 3000, "--out", "study"]
    finished = rust("xtask", "experiment", "cec2006", *options)
    assert finished.returncode == 0, finished.stderr
    runs = list(csv.DictReader(Path("study/runs.csv").read_text().splitlines()))
    assert len(runs) == 24
    for run in runs:
        benchmark = Benchmark(run["problem"])
        settings = {"solver": run["solver"], "seed": int(run["seed"]), "population": benchmark.population}
        result = minimize(benchmark, max_evaluations=3000, **settings)
        assert result.x.tolist() == [float(value) for value in run["x"].split()], run
        assert result.nfev == int(run["evaluations"])


@pytest.mark.parametrize("solver", ["memetic", "apm"])
def test_a_design_is_what_the_program_prints_and_writes(rust, solver):
    roof = EXAMPLES / "roof.ron"
    options = ["--solver", solver, "--seed", 7, "--evaluations", 2000, "--runs", 2]
    printed = rust("trussopt", "optimize", roof, *options, "--json", "--out", "rust.ron", "--report", "rust.html")
    design = Model.read(roof).optimize(solver=solver, seed=7, max_evaluations=2000, runs=2, threads=1)
    assert design.to_dict() == json.loads(printed.stdout)
    design.write("python.ron")
    design.write_report(Path("python.html"))
    for extension in ["ron", "html"]:
        assert Path(f"python.{extension}").read_bytes() == Path(f"rust.{extension}").read_bytes()


def test_a_new_model_is_what_the_program_writes(rust):
    options = "--span 18 --depth 0.9..1.8 --bays 6 --pitch 5 --load dead=3 --load wind=-2 --out rust.json"
    rust("trussopt", "new", "pratt", *options.split())
    model = Model.new("pratt", span=18, depth=(0.9, 1.8), bays=6, pitch=5, loads={"dead": 3, "wind": -2})
    assert model.to_dict() == Model.read("rust.json").to_dict()


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["--version"], 0),
        (["optimize", "--help"], 0),
        ([], 2),
        (["optimize", "missing.ron"], 2),
        (["optimize", EXAMPLES / "king-post.ron", "--json"], 0),
        (["analyze", EXAMPLES / "king-post.ron", "--areas", "CHS 48.3x3.2,1,2"], 3),
    ],
)
def test_the_installed_program_is_the_same_program(rust, arguments, status):
    ours = subprocess.run([Path(sys.executable).parent / "trussopt", *arguments], capture_output=True, text=True)
    theirs = rust("trussopt", *arguments)
    assert (ours.returncode, ours.stdout, ours.stderr) == (status, theirs.stdout, theirs.stderr)
    assert theirs.returncode == status
