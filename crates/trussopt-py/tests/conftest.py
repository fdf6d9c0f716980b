import os
import subprocess

import pytest

from problems import REPOSITORY


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def rust():
    """Runs one of the workspace's own programs, as `cargo test --workspace` has built it."""

    def run(program, *arguments):
        path = REPOSITORY / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / program
        assert path.exists(), "run `cargo build --workspace` first"
        return subprocess.run([path, *map(str, arguments)], capture_output=True, text=True, check=False)

    return run
