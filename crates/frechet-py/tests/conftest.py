import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def workspace():
    return Path(__file__).parents[3]


@pytest.fixture
def command():
    def run(*words, **options):
        flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
        flags = [flag.removesuffix("=True") for flag in flags]
        line = [sys.executable, "-m", "frechet_shortcuts", *map(str, words), *flags, "--json"]
        return json.loads(subprocess.run(line, capture_output=True).stdout)

    return run


@pytest.fixture
def walks():
    rng = np.random.default_rng(1)
    return [rng.normal(size=(20 + k, 2)).cumsum(0) for k in range(23)]
