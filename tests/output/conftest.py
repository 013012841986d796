"""Runs cases, given as dictionaries, with the command under test."""

import json
import os
import subprocess

import pytest

from tests.verification.runs import on_ranks


@pytest.fixture
def heatseam(tmp_path):
    """Returns the folder of results."""
    def run(case, *arguments, command="run", ranks=1, status=0):
        file, folder = tmp_path / "case.yaml", tmp_path / f"results-{ranks}"
        file.write_text(json.dumps({"format": 1, **case}, ensure_ascii=False), encoding="utf-8")
        done = subprocess.run(
            [*on_ranks(ranks), os.environ["HEATSEAM"], command, file, "--output", folder,
             *arguments],
            capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stderr
        return folder
    return run
