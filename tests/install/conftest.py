import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def build():
    return Path(os.environ["HEATSEAM"]).resolve().parents[1]


@pytest.fixture(scope="session")
def prefix(build, tmp_path_factory):
    """An installation that has since been moved, to a path with a space in it."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(["cmake", "--install", build, "--prefix", folder / "first"], check=True,
                   stdout=subprocess.DEVNULL)
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture
def shell(prefix, tmp_path):
    """Runs a script in an empty folder, with the installed command on the path."""
    def run(script, succeeds=True):
        environment = {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"}
        done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert (done.returncode == 0) == succeeds, f"{script}\n{done.stdout}"
        return done.stdout

    return run
