"""The test of restarts after SIGKILL, at full length."""

import os
import subprocess
import sys

from .runs import ROOT, RunFailed
from .trials import Figure, Figures, Trial


def killed(times: int) -> Figures:
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider",
               f"{ROOT}/tests/simulation/test_restart.py::test_killed_at_random_moments"]
    test = subprocess.run(command, env={**os.environ, "HEATSEAM_KILLS": str(times)},
                          capture_output=True, text=True)
    if test.returncode:
        raise RunFailed(command, test.returncode, test.stdout + test.stderr)
    yield Figure("Kills survived with the same answer", times, times, at_least=True)


RESTART = [Trial("SIGKILL at random moments", killed, (50,))]
