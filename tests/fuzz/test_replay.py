"""Replays the fuzzers' seeds, and the inputs with which they have found a fault."""

from pathlib import Path

import pytest
from command import BUILD, run
from seeds import SEEDS, write_seeds

REPLAY = BUILD / "tests/fuzz/fuzz-replay"
FOUND = Path(__file__).parent / "found"


@pytest.mark.parametrize("target", SEEDS)
def test_a_target_reads_each_seed_and_survives_the_rest(target):
    seeds = [str(path) for path in write_seeds(target, Path("seeds"))]
    assert seeds and run(REPLAY, target, *seeds).stdout.splitlines() == seeds
    run(REPLAY, target, *FOUND.glob(f"{target}-*"))
