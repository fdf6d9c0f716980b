"""`call.py SCRIPT FUNCTION` runs a function of a script in this folder on the JSON of standard input."""

import importlib
import json
import sys

if __name__ == "__main__":
    _, script, function = sys.argv
    answer = getattr(importlib.import_module(script), function)(json.load(sys.stdin))
    print(f"\nanswer: {json.dumps(answer)}")
