"""Commands that come while a file, a folder or a font is slow to open: the latest one wins."""
import contextlib

import pytest

import faults
from harness import colour, write_gif
from peer import OK, Peer
from process import is_asleep
from waiting import wait_for

CONF = "[animation]\nfile = conf.gif\n"
COLOURS = {"conf": colour(0), "slow": colour(10), "other": colour(20), "background": (0, 0, 0)}
OUTPUTS = ["virtual-1", "virtual-2"]


@pytest.fixture
def sign(start, tmp_path):
    for number, name in enumerate(["conf", "slow", "other"]):
        write_gif(tmp_path / f"{name}.gif", delay_ms=600000, first=10 * number)
    return lambda conf=CONF: start(conf=conf, display="virtual:8x6,8x6", env=faults.holding())


@contextlib.contextmanager
def waiting_request(daemon, line, path):
    """Send a request that blocks on `path`. Leaving releases the path and expects success."""
    with Peer(daemon.socket) as peer:
        with faults.held(path) as blocked:
            peer.send(f"{line}\n".encode())
            wait_for(blocked, f"{line} to block")
            yield
        assert peer.reply() == OK


def shown(daemon):
    names = {value: name for name, value in COLOURS.items()}
    return [names[daemon.pixel(output)] for output in OUTPUTS]


@pytest.mark.parametrize("first", ["play {}/slow.gif", "set animation.file={}/slow.gif"])
@pytest.mark.parametrize("later, expected", [
    ("stop --output virtual-1", ["background", "slow"]),
    ("stop", ["background", "background"]),
    ("play --output virtual-2 {}/other.gif", ["slow", "other"]),
    ("play --for 1h {}/other.gif", ["other", "other"]),
    ("message", ["slow", "slow"]),
])
def test_a_slow_file_takes_only_the_outputs_that_nothing_later_took(sign, tmp_path, first, later,
                                                                    expected):
    daemon = sign()
    with waiting_request(daemon, first.format(tmp_path), tmp_path / "slow.gif"):
        assert daemon.request(later.format(tmp_path)) == OK
    assert shown(daemon) == expected


@pytest.mark.parametrize("later, expected", [
    ("reload", "conf"), ("play", "conf"), ("set animation.file={}/other.gif", "other")])
def test_a_slow_play_does_not_undo_new_settings(sign, tmp_path, later, expected):
    daemon = sign()
    with waiting_request(daemon, f"play {tmp_path}/slow.gif", tmp_path / "slow.gif"):
        assert daemon.request(later.format(tmp_path)) == OK
    assert shown(daemon) == [expected] * 2


def test_a_later_play_that_fails_leaves_a_slow_one_alone(sign, tmp_path):
    daemon = sign()
    with waiting_request(daemon, f"play {tmp_path}/slow.gif", tmp_path / "slow.gif"):
        assert not daemon.request(f"play {tmp_path}/missing.gif")["ok"]
    assert shown(daemon) == ["slow"] * 2


@pytest.mark.parametrize("first, path", [("play {}/slow.gif", "slow.gif"),
                                         ("set animation.file={}/slow.gif", "slow.gif"),
                                         ("reload", "daemon.conf")])
def test_a_speed_and_a_pause_take_effect_at_once_and_last(sign, tmp_path, first, path):
    def states():
        return [(output["speed"], output["state"]) for output in daemon.status()["outputs"]]

    daemon = sign()
    with waiting_request(daemon, first.format(tmp_path), tmp_path / path):
        assert daemon.request("speed 0.5") == daemon.request("pause --output virtual-2") == OK
        assert states() == [(0.5, "playing"), (0.5, "paused")]
    assert states() == [(0.5, "playing"), (0.5, "paused")]


def test_settings_neither_scan_nor_leave_threads_on_a_dead_mount(sign, tmp_path):
    (tmp_path / "gifs").mkdir()
    write_gif(tmp_path / "gifs/a.gif", delay_ms=600000)
    daemon = sign("[playlist main]\nitem = gifs\n")
    wait_for(lambda: is_asleep(daemon), "the scans to end")
    with faults.held(tmp_path / "gifs") as blocked:
        for number in range(1, 20):
            assert daemon.request(f"speed {number}") == OK
            assert daemon.request(f"set display.margin={number % 2}") == OK
        assert blocked() == 0
        for _ in range(20):
            assert daemon.request("reload")["ok"]
        assert 0 < wait_for(blocked) <= 5


def test_changes_to_a_playlist_on_a_dead_mount_leave_few_threads(sign, tmp_path):
    (tmp_path / "gifs").mkdir()
    write_gif(tmp_path / "gifs/a.gif", delay_ms=600000)
    daemon = sign("[playlist main]\nitem = gifs\n")
    watch = daemon.watch()
    wait_for(lambda: is_asleep(daemon), "the scans to end")
    with contextlib.ExitStack() as stack:
        peers = [stack.enter_context(Peer(daemon.socket)) for _ in range(12)]
        with faults.held(tmp_path / "gifs") as blocked:
            for number, peer in enumerate(peers):
                peer.send(f"set playlist.main.duration={number + 100}\n".encode())
                assert daemon.request("message") == OK
            assert 0 < wait_for(blocked) <= 4
        assert watch.started(1) == ["a.gif"] and all(peer.reply() == OK for peer in peers)


def test_a_set_that_names_a_playlist_waits_for_the_reload_that_defines_it(sign, tmp_path):
    daemon = sign()
    daemon.conf.write_text(CONF + "[playlist new]\nitem = other.gif\n")
    with Peer(daemon.socket) as peer:
        with waiting_request(daemon, "reload", daemon.conf):
            peer.send(b"set output.virtual-2.playlist=new\n")
            assert daemon.request("message") == OK
        assert peer.reply() == OK
    assert shown(daemon) == ["conf", "other"]


def test_a_font_that_hangs_holds_up_neither_the_daemon_nor_the_text(start, tmp_path):
    daemon = start(write_gif(tmp_path / "still.gif", frames=1), display="virtual:320x240",
                   conf="[overlay]\nfont = slow.ttf\n", env=faults.holding())
    (tmp_path / "slow.ttf").touch()
    plain = daemon.screenshot()
    with faults.held(tmp_path / "slow.ttf") as blocked:
        assert daemon.request("progress 50") == daemon.request("progress") == OK
        assert blocked() == 0
        assert daemon.request("message Hello") == OK
        assert wait_for(blocked) == 1 and daemon.screenshot() != plain
        assert daemon.request("set overlay.font=other.ttf") == OK
        wait_for(lambda: "other.ttf" in daemon.log(), "the other font to be tried")
        assert daemon.request("set overlay.font=slow.ttf") == OK
    wait_for(lambda: "slow.ttf" in daemon.log(), "the warning")
