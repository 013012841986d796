"""Running OpenFOAM's programs, and what they cost."""

import os
import subprocess
import sys
import time
from pathlib import Path

from .dictionary import Entries


def run(root: Path, *command: str) -> Entries:
    """Run one OpenFOAM program in `root` and return what it cost."""
    env = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(root)}
    log = root / f"log.{command[0]}"
    start = time.perf_counter()
    with log.open("w") as out:
        child = subprocess.Popen(command, cwd=root, env=env, stdout=out, stderr=out)
        _, status, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    text = log.read_text()
    if child.returncode:
        sys.exit(f"{command[0]} failed with status {child.returncode}:\n{text[-2000:]}")
    return {
        "solver": command[0],
        "cpu_seconds": round(usage.ru_utime + usage.ru_stime, 3),
        "wall_seconds": round(wall, 3),
        "peak_rss_mib": round(usage.ru_maxrss / 1024, 1),
        "steps": text.count("\nTime = "),
    }


def converged(root: Path) -> bool:
    return "solution converged" in (root / "log.simpleFoam").read_text()


def snapshots(root: Path) -> list[Path]:
    return sorted(root.glob("[0-9]*"), key=lambda path: float(path.name))
