"""`make checked`: the golden and the generated decks, on a FORTRAN that checks itself as it runs."""

import subprocess
import sys

from fanfold.harness.subjects import PROGRAMS

DECKS = 200
# Bounds checking must stop this call, or the build is not the checked one and a pass would mean nothing.
CANARY = """
from fanfold.harness.engines.routines import call_routine
call_routine("calib", "clearv", [0.0] * 25, 25, 1, 26, engine="fortran")
"""


def main() -> None:
    canary = subprocess.run([sys.executable, "-c", CANARY], capture_output=True, text=True, check=False)
    if "above upper bound" not in canary.stderr:
        sys.exit(f"The FORTRAN was not built with -fcheck=all.\n{canary.stderr}")
    for words in (["verify"], *(["check", program, "--decks", str(DECKS)] for program in PROGRAMS)):
        done = subprocess.run(
            [sys.executable, "-m", "fanfold", *words], capture_output=True, text=True, check=False
        )
        # A run-time warning goes to standard error, and leaves the status alone.
        if done.returncode or done.stderr:
            sys.exit(f"fanfold {' '.join(words)} is not clean:\n{done.stdout}{done.stderr}")
        print(f"fanfold {' '.join(words)}: clean under -fcheck=all")


if __name__ == "__main__":
    main()
