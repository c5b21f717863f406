import pytest


@pytest.fixture
def vm(machine):
    """The module's `machine`, with no daemon before the test and none left after it."""
    with machine.for_one_test():
        yield machine
