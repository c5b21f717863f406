"""Schedules under a faked wall clock, and walls under the real one."""
import datetime
import glob
import os
import subprocess
import time

import pytest
from PIL import Image

from harness import write_gif
from paths import RELEASE
from playlist_helpers import fill
from waiting import wait_for

BERLIN = "CET-1CEST,M3.5.0,M10.5.0/3"
SHOP = """
[animation]
file = fallback.gif
[playlist day]
item = day.gif
when = Mon-Fri 09:00-17:00
[playlist night]
item = night.gif
when = Sat 22:00-03:30
[power]
on = 02:00-23:30
"""


class Clock:
    """The wall clock of a daemon that runs under libfaketime."""

    def __init__(self, path):
        self.path = path

    def set(self, moment):
        offset = datetime.datetime.fromisoformat(moment).timestamp() - time.time()
        self.path.with_suffix(".new").write_text(f"{offset:+.3f}\n")
        self.path.with_suffix(".new").replace(self.path)


@pytest.fixture
def clock(tmp_path):
    return Clock(tmp_path / "clock")


@pytest.fixture
def shop(start, tmp_path, clock):
    """Starts the shop's sign at a given time. ASan and libfaketime cannot share a process."""
    libraries = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    if not libraries or not (RELEASE / "daemon/flipbookd").exists():
        pytest.skip("needs libfaketime and ./dev build")
    for name in ("fallback", "day", "night"):
        write_gif(tmp_path / f"{name}.gif", frames=1)

    def start_at(moment, conf=SHOP):
        clock.set(moment)
        return start(conf=conf, program=RELEASE / "daemon/flipbookd", env={
            "LD_PRELOAD": libraries[0], "FAKETIME_TIMESTAMP_FILE": str(clock.path), "TZ": BERLIN,
            "FAKETIME_NO_CACHE": "1", "FAKETIME_DONT_FAKE_MONOTONIC": "1", "NO_FAKE_STAT": "1"})
    return start_at


def watch_from(daemon, clock, moment):
    """Set the clock; after that, only the daemon's own timer can bring an event."""
    watch = daemon.watch()
    clock.set(moment)
    daemon.status()
    return watch


def test_a_playlist_starts_on_the_minute(shop, clock):
    daemon = shop("2026-12-21T08:00:00+01:00")
    status = daemon.status()
    assert status["playlist"] is None and "no playlist is scheduled" in status["reason"]
    event = watch_from(daemon, clock, "2026-12-21T08:59:59+01:00").next("item-started")
    assert event["playlist"] == "day" and event["time"].startswith("2026-12-21T09:00:")


def test_a_night_ends_by_the_local_clock_across_daylight_saving(shop, clock):
    daemon = shop("2026-03-29T03:10:00+02:00")
    assert daemon.status()["playlist"] == "night"
    event = watch_from(daemon, clock, "2026-03-29T03:29:59+02:00").next("item-started")
    assert event["playlist"] is None and event["time"].startswith("2026-03-29T03:30:")


def test_power_comes_on_when_its_hour_is_skipped(shop, clock):
    daemon = shop("2026-03-29T01:00:00+01:00")
    assert daemon.status()["power"] == "off"
    event = watch_from(daemon, clock, "2026-03-29T01:59:59+01:00").next("power")
    assert event["power"] == "on" and event["time"].startswith("2026-03-29T03:00:")


def test_a_status_after_a_jump_of_the_clock_follows_it(shop, clock):
    """The kernel cannot report a faked jump. tests/vm/test_set_clock.py makes a real one."""
    daemon = shop("1970-01-03T12:00:00+01:00")
    assert (daemon.status()["playlist"], daemon.status()["time"][:10]) == (None, "1970-01-03")
    watch = daemon.watch()
    clock.set("2026-12-21T12:00:00+01:00")
    assert daemon.status()["time"][:10] == "2026-12-21"
    assert watch.next("item-started")["playlist"] == "day"
    assert daemon.status()["playlist"] == "day"


def test_a_power_command_lasts_until_the_next_scheduled_change(shop, clock):
    daemon = shop("2026-12-21T12:00:00+01:00")
    daemon.run("power", "off")
    for moment, power in [("21T18:00", "off"), ("21T23:45", "off"), ("22T05:00", "on")]:
        clock.set(f"2026-12-{moment}:00+01:00")
        assert daemon.status()["power"] == power


def test_schedule_tells_the_week(shop):
    daemon = shop("2026-10-23T16:00:00+02:00")
    [output] = daemon.request("schedule")["outputs"]
    spans = [(span["to"], span["power"], span["playlist"]) for span in output["spans"]]
    assert spans[:7] == [
        ("2026-10-23T17:00:00+02:00", "on", "day"),
        ("2026-10-23T23:30:00+02:00", "on", None),
        ("2026-10-24T02:00:00+02:00", "off", None),
        ("2026-10-24T22:00:00+02:00", "on", None),
        ("2026-10-24T23:30:00+02:00", "on", "night"),
        ("2026-10-25T02:00:00+02:00", "off", None),
        ("2026-10-25T03:30:00+01:00", "on", "night"),
    ]
    assert spans[-1][0].startswith("2026-10-30T15:00")


def spans_of(daemon, count):
    spans = daemon.request("schedule")["outputs"][0]["spans"][:count]
    return [(span["to"][8:16], span["power"], span["playlist"], span["override"]) for span in spans]


def test_status_and_schedule_tell_of_commands(shop, tmp_path):
    daemon = shop("2026-12-21T12:00:10+01:00")
    status = daemon.status()
    assert status["why"] == "[playlist day] holds by `when = Mon-Fri 09:00-17:00`"
    assert (status["override"], status["timezone"]) == (None, "CET")
    assert "time      Mon 2026-12-21 12:00, CET\n" in daemon.run("status").stdout

    daemon.run("play", "--for", "6h", tmp_path / "night.gif")
    command = f"play --for 6h {tmp_path}/night.gif"
    assert daemon.status()["override"] == command and command in daemon.status()["why"]
    assert spans_of(daemon, 2) == [("21T18:00", "on", None, command),
                                   ("21T23:30", "on", None, None)]

    daemon.run("stop")
    daemon.run("power", "off")
    assert "override  stop; power off\n" in daemon.run("status").stdout
    assert spans_of(daemon, 2) == [("22T02:00", "off", None, "stop; power off"),
                                   ("22T23:30", "on", None, "stop")]
    assert "stopped  (by the command `stop`)" in daemon.run("schedule").stdout


def test_holidays_come_every_year(shop, clock):
    daemon = shop("2026-12-21T12:00:00+01:00", conf=(
        "[playlist day]\nitem = day.gif\n[playlist night]\nitem = night.gif\n"
        "when = Dec 24..Jan 2\nexcept = Dec 31\n[power]\nexcept = Dec 25\n"))
    for day, playlist, power, words in [
        ("2026-12-23", "day", "on", "[playlist day] has no hours"),
        ("2026-12-24", "night", "on", "wins over [playlist day] by coming later"),
        ("2027-12-25", "night", "off", "off by [power] `except = Dec 25`"),
        ("2028-12-31", "day", "on", "[playlist night] is closed by `except = Dec 31`"),
        ("2031-01-02", "night", "on", "`when = Dec 24..Jan 2`"),
        ("2031-01-03", "day", "on", "[playlist day]"),
    ]:
        clock.set(f"{day}T12:00:00+01:00")
        status = daemon.wait_status(playlist=playlist, power=power)
        assert words in status["why"]


def test_with_no_clock_the_screens_are_lit_and_hours_do_not_count(shop, clock):
    daemon = shop("1970-01-01T01:00:30+01:00", conf=(
        "[playlist day]\nitem = day.gif\n[playlist night]\nitem = night.gif\nwhen = 22:00-02:00\n"
        "[power]\non = 08:00-23:00\n"))
    status = daemon.status()
    assert (status["power"], status["playlist"]) == ("on", "day")
    assert "clock is not set" in status["why"] and "NTP" in status["warnings"][0]
    assert spans_of(daemon, 2) == [("08T01:00", "on", "day", None)]
    clock.set("2026-12-21T01:00:00+01:00")
    daemon.wait_status(power="off", playlist="night", warnings=[])


def test_a_change_of_time_zone_is_followed(start, tmp_path):
    if subprocess.run(["unshare", "--mount", "true"]).returncode or "TZ" in os.environ:
        pytest.skip("needs the right to make a mount namespace, and no TZ")
    write_gif(tmp_path / "a.gif", frames=1)
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/localtime").symlink_to("/usr/share/zoneinfo/Etc/UTC")
    hour = time.gmtime().tm_hour
    own_etc = ["unshare", "--mount", "sh", "-c", 'mount --bind "$0" /etc && exec "$@"',
               tmp_path / "etc"]
    daemon = start(wrapper=own_etc, conf="[playlist far]\nitem = a.gif\n"
                   f"when = {(hour + 9) % 24:02}:00-{(hour + 15) % 24:02}:00\n")
    assert daemon.status()["playlist"] is None
    watch = daemon.watch()
    (tmp_path / "etc/new").symlink_to("/usr/share/zoneinfo/Etc/GMT-12")
    (tmp_path / "etc/new").replace(tmp_path / "etc/localtime")
    assert watch.next("item-started")["playlist"] == "far"
    assert daemon.status()["timezone"] == "Etc/GMT-12"


WALL = "[playlist wall]\nitem = gifs\nsync = clock\n"
FRAME = 0.1
ROUND = [("a.gif", frame) for frame in range(70)] + [("b.gif", frame) for frame in range(90)]


@pytest.fixture
def wall_files(tmp_path):
    (tmp_path / "gifs").mkdir()
    write_gif(tmp_path / "gifs/a.gif", frames=70, delay_ms=100)
    write_gif(tmp_path / "gifs/b.gif", frames=90, delay_ms=100, first=70)
    (tmp_path / "gifs/bad.gif").write_text("not a picture")


def assert_in_step(daemon, since, frames=ROUND):
    """It must show a frame that the wall clock has named since then. Returns that frame's time.

    How soon a frame follows its time is a matter of load. tests/unit/player has the exact times.
    """
    status = daemon.status()
    shown = os.path.basename(status["file"]), status["frame"]
    named = {frames[tick % len(frames)]: tick
             for tick in range(int(since / FRAME), int(time.time() / FRAME) + 1)}
    assert shown in named
    return (named[shown] + 0.5) * FRAME


def test_daemons_started_at_different_times_show_the_same_frame(start, wall_files):
    since = {}
    for number in range(3):
        started = time.time()
        daemon = start(conf=WALL, name=f"wall-{number}")
        since[daemon] = assert_in_step(daemon, started)
        time.sleep(0.37)
    first = dict(since)
    for _ in range(10):
        time.sleep(0.17)
        since = {daemon: assert_in_step(daemon, since[daemon]) for daemon in since}
    assert all(since[daemon] > first[daemon] for daemon in since)
    # Load may delay a frame, but a wall at the wrong speed falls ever further behind.
    for daemon in since:
        wait_for(lambda: time.time() - assert_in_step(daemon, since[daemon]) < 2 * FRAME)


@pytest.mark.parametrize("leave, come_back", [("pause", "resume"), ("power off", "power on")])
def test_a_wall_falls_back_in_step(start, tmp_path, leave, come_back):
    """The items are so short that it must open another one before it answers."""
    names = [f"{number}.gif" for number in range(40)]
    fill(tmp_path / "gifs", *names, frames=2, delay_ms=100)
    daemon = start(conf=WALL)
    assert daemon.request(leave)["ok"]
    time.sleep(0.65)
    since = time.time()
    assert daemon.request(come_back)["ok"]
    assert_in_step(daemon, since, [(name, frame) for name in names for frame in (0, 1)])
    assert "follows the clock" in daemon.request("next")["error"]


def test_crop_makes_a_wall_of_one_picture(start, tmp_path):
    (tmp_path / "gifs").mkdir()
    picture = Image.effect_noise((16, 6), 60).convert("RGB")
    picture.save(tmp_path / "gifs/a.gif")
    for left in (0, 8):
        daemon = start(conf=WALL + f"[display]\ncrop = {left},0,8,6\n", name=f"tile-{left}")
        whole = Image.open(tmp_path / "gifs/a.gif").convert("RGB")
        assert daemon.screenshot().tobytes() == whole.crop((left, 0, left + 8, 6)).tobytes()


def test_a_wall_is_in_step_after_a_change_of_speed(start, tmp_path):
    (tmp_path / "gifs").mkdir()
    write_gif(tmp_path / "gifs/a.gif", frames=100, delay_ms=100)
    daemon = start(conf=WALL + "duration = 1000s\n[animation]\nspeed = 1.37\n")
    since = time.time()
    assert daemon.request("speed 1")["ok"]
    assert_in_step(daemon, since, [("a.gif", frame) for frame in range(100)])
