import contextlib

import pytest

from harness import Daemon, write_gif


@pytest.fixture
def start(tmp_path):
    """Starts daemons, with the arguments of Daemon, and afterwards checks that each ends well."""
    with contextlib.ExitStack() as daemons:
        def start_daemon(*arguments, **options):
            daemon = Daemon(tmp_path, *arguments, **options)
            daemons.callback(daemon.stop)
            return daemon
        yield start_daemon


@pytest.fixture
def folder(tmp_path):
    """The empty folder of playlist_helpers.playlist(), beside its fallback."""
    (tmp_path / "gifs").mkdir()
    write_gif(tmp_path / "fallback.gif", frames=1, first=99)
    return tmp_path / "gifs"
