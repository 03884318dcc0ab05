import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def rng():
    """The command that the wheel installs."""

    def run(*words, data=b"", status=0):
        command = [Path(sys.executable).with_name("rng"), *map(str, words)]
        done = subprocess.run(command, input=data, capture_output=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
