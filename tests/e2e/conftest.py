import contextlib

import pytest

from harness import Daemon


@pytest.fixture
def start(tmp_path):
    """Starts daemons, with the arguments of Daemon, and afterwards checks that each ends well."""
    with contextlib.ExitStack() as daemons:
        def start_daemon(*arguments, **options):
            daemon = Daemon(tmp_path, *arguments, **options)
            daemons.callback(daemon.stop)
            return daemon
        yield start_daemon
