"""A few seeded seconds of every fuzzer. `./dev fuzz` runs them at length."""
import pytest

from fuzz import run


@pytest.mark.parametrize("name", run.TARGETS)
def test_finds_nothing(name, tmp_path):
    outcome = run.fuzz(name, 3, tmp_path, seed=1)
    assert outcome.passed, run.log_end(outcome)
    assert outcome.executions > 0
