"""The examples in the docs run, and print what their comments say."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from problems import REPOSITORY


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/trussopt-py/README.md"])
def test_the_examples_of_a_page_run_as_one_script(page):
    blocks = re.findall(r"^```python\n(.*?)^```", (REPOSITORY / page).read_text(encoding="utf-8"), re.M | re.S)
    script = "\n".join(blocks)
    Path("page.py").write_text(script, encoding="utf-8")
    finished = subprocess.run([sys.executable, "page.py"], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    promised = re.findall(r"^print\(.*\)  # (.*)$", script, re.M)
    assert promised
    printed = iter(finished.stdout.splitlines())
    for line in promised:
        assert line in printed, finished.stdout
