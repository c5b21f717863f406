"""Confs that are valid, but can hardly be meant: --check, reload and status each say so."""
import os
import pathlib
import subprocess
import tempfile

import pytest

import faults
from harness import write_gif
from paths import FLIPBOOKD
from playlist_helpers import fill, playing

A = "[playlist a]\nitem = a.gif\n"
B = "[playlist b]\nitem = a.gif\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    fill(tmp_path, "a.gif", "tree/sub/a.gif")
    (tmp_path / "empty").mkdir()


def check(conf, wrapper=()):
    result = subprocess.run([*wrapper, FLIPBOOKD, "--check", "--config", conf, "--display",
                             "virtual:8x6"], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stderr.splitlines()


@pytest.mark.parametrize("conf, line, words", [
    (A + "when = 11:00-14:00\n" + B, 1, "[playlist a] never plays|move [playlist a] below"),
    (A + "when = Dec 1..Dec 24\n" + B + "when = Nov 1..Jan 6\n", 1, "such as [playlist b]"),
    (A + "when = Mon\n" + B + "when = Mon 00:00-12:00\nwhen = 12:00-24:00\n", 1, "never plays"),
    (A + B + "when = Mon\n[display]\nplaylist = a b\n", 3, "put b before it"),
    (A + B + "[display]\nplaylist = a\n", 3, "no output has it"),
    (B + A + "when = 20:00-22:00\n[power]\non = 08:00-18:00\n", 3, "the screens are off"),
    (A + "when = 9:00-5:00\n", 3, "night of 20 hours|17:00"),
    (A + "when = 11:30-2:30\n", 3, "14:30"),
    ("[power]\non = Mon 09:00-05:00\n", 2, "17:00"),
    (A + "when = Mon 9:00-5:00, Tue 5am-9am\n", 3, "Mon 09:00-05:00 is a night"),
    (A + "when = 5:30-9:30\n", 3, "is in the morning; write 17:30-21:30"),
    (A + "when = 11am-2pm, 6-10\n", 3, "write 18:00-22:00"),
    (A + "when = 6pm-12pm\n", 3, "12pm is noon"),
    (A + "when = 12am-3pm\n", 3, "12am is midnight"),
    ("[power]\nexcept = 01.08-15.08\n", 2, "is read as hours|1.8.-15.8."),
    ("[power]\nexcept = 25 Dec 2025\n", 2, "2025-12-25 is over"),
    (A + "when = 2037-12-25 Sun\n", 3, "never holds"),
    ("[power]\non = 7-22\non = Dec 24 7-14\n", 3, "adds nothing|`except`"),
    (A + "when = Mon\nexcept = Mon\n", 1, "`except` covers all"),
    (A + "when = 7-11\n" + A, 4, "adds to the [playlist a] of line 1"),
    ("[playlist a]\nwhen = Mon\n", 1, "no `item`"),
    (A + "when = 7-11\n[power]\non = 7-22\n", 4, "11:00 the screen is on|[animation] file"),
    (A + "when = never\n[power]\non = always\n", 4, "no playlist holds"),
    ("[power]\nexcept = ..1970-01-01\n", 2, "is over"),
    (A + "when = Mon-Fri 9-17 ; Sat 10-2 market\n", 3, "is a comment"),
    ("[animation]\nfile = *.gif\n", 2, "wildcards work only in"),
    (A + "when = Mon-Fri 9:00-17:00 ; Sat 10:00-14:00\n", 3, '"; Sat 10:00-14:00" is a comment'),
    (A + "item = a.gif ; b.gif\n", 3, "`item = ...`"),
    (A + "item = b.gif\n", 3, "b.gif does not exist"),
    ("[animation]\nfile = b.gif\n", 2, "b.gif does not exist"),
    (A + "item = https://example.org/a.gif\n", 3, ": https://example.org/a.gif is a URL"),
    (A + "item = C:\\Users\\Ann\\a.gif\n", 3, "a.gif is a Windows path"),
    (A + "item = ~/signs\n", 3, ": ~/signs is not expanded"),
    (A + "item = a.gif 10s\n", 3, '"a.gif for 10s"'),
    (A + "item = tree for 2 hrs\n", 3, "put quotes around the path"),
    (A + "item = tree\n", 3, "`subfolders = yes`"),
    (A + "item = *.jpg\n", 3, "no file matches"),
    ("\n[output HDMI-1]\nrotate = 90\n", 2, "[output HDMI-1] matches no screen|virtual-1"),
])
def test_a_likely_mistake_is_named_with_its_line_and_cure(start, conf, line, words):
    daemon = start(conf=conf)
    reply = daemon.run("reload")
    [warning] = daemon.status()["warnings"]
    assert warning.startswith(f"{daemon.conf}:{line}: ")
    assert all(word in warning for word in words.split("|")), warning
    assert warning in reply.stderr and warning in daemon.run("status").stdout
    [checked] = check(daemon.conf)
    assert warning in checked


@pytest.mark.parametrize("conf", [
    B + A + "when = 11:00-14:00\n",
    A + B + "except = Dec 25\n",
    A + "when = never\n" + B,
    A + B + "[output virtual-1]\nplaylist = a\n",
    *[f"{A}when = {hours}\n" for hours in (
        "22:00-02:00", "10:00-02:00", "9am-5am", "9:00-5:00am", "05:30-09:30", "5:30-9:30am",
        "6-10", "9-12, 14-18", "9am-12pm", "6pm-12am", "12am-6am", "9.30-17.00",
        "Mon 9-17 ; 1 day", "12am-11:59pm", "Sat 10-14 ; Sunday closed since 2025",
        "Sat ; 2026-11-03 changed by Ann", "Sat ; May be changed in 2027")],
    "[power]\nexcept = Sun\nexcept = 2037-12-27 Sun\n",
    A + "[playlist special]\nitem = empty\n",
    A + "when = Mon-Fri 9:00-17:00 ; Mon-Fri\nwhen = Sat ; market day\nwhen = Sun # Mon\n",
    A + "item = empty\nitem = *.gif\nitem = tree\nsubfolders = yes\n",
])
def test_what_can_be_meant_draws_no_warning(start, conf):
    daemon = start(conf=conf)
    assert daemon.status()["warnings"] == [] and check(daemon.conf) == []


def test_a_warning_comes_and_goes_with_its_cause(start, tmp_path):
    daemon = start(conf=A + "[playlist later]\nitem = b.gif\nwhen = never\n")
    assert playing(daemon) == "a.gif" and len(daemon.status()["warnings"]) == 1
    assert "flipbook_warnings 1\n" in daemon.run("status", "--prometheus").stdout
    assert daemon.log().count("b.gif does not exist") == 1
    write_gif(tmp_path / "b.gif")
    assert daemon.status()["warnings"] == []
    (tmp_path / "b.gif").unlink()
    daemon.run("set", "animation.speed=2")
    assert daemon.status()["warnings"][0].startswith(f"{daemon.conf}:4: ")


def test_check_opens_files_until_one_plays(tmp_path):
    (tmp_path / "tree/readme.txt").write_text("Put the menus here.")
    (tmp_path / "sign.conf").write_text("[playlist a]\nitem = tree\n")
    [warning] = check(tmp_path / "sign.conf")
    assert "sign.conf:2: " in warning and "readme.txt" in warning and "subfolders = yes" in warning
    write_gif(tmp_path / "tree/a.gif")
    assert check(tmp_path / "sign.conf") == []


def test_a_check_that_hangs_says_so(start, tmp_path):
    daemon = start(conf=A + "[playlist later]\nitem = empty\nwhen = never\n", env=faults.holding())
    with faults.held(tmp_path / "empty"):
        assert "slow to answer" in daemon.status()["warnings"][0]
    daemon.wait_status(warnings=[])


def test_status_shows_the_faults_of_the_start_until_a_reload(start):
    daemon = start(conf=A + "duration = soon\n")
    daemon.run("reload", status=1)
    [warning] = daemon.status()["warnings"]
    assert warning.startswith(f'{daemon.conf}:3: duration cannot be "soon"')
    daemon.conf.write_text(A)
    assert daemon.request("reload") == {"ok": True} and daemon.status()["warnings"] == []


def test_check_by_root_reads_as_the_user_of_the_sign(tmp_path):
    if os.geteuid() or subprocess.run(["unshare", "--mount", "true"]).returncode:
        pytest.skip("needs root, and a mount namespace in which to make up the user flipbook")
    (tmp_path / "passwd").write_text("root:x:0:0::/:\nflipbook:x:64999:64999::/:\n")
    with_user = ["unshare", "--mount", "sh", "-c", 'mount --bind "$0" /etc/passwd && exec "$@"',
                 tmp_path / "passwd"]
    with tempfile.TemporaryDirectory() as name:
        top = pathlib.Path(name)
        fill(top, "gifs/a.gif", "gifs/b.gif")
        conf = top / "sign.conf"
        conf.write_text("[playlist a]\nitem = gifs\n")
        for path in (top, *top.rglob("*")):
            path.chmod(0o755)
        assert check(conf, with_user) == []
        cannot = f"{conf}:2: the user flipbook cannot read {top}"
        for closed, words in [("gifs/b.gif", f"{cannot}/gifs/b.gif;"), ("gifs", f"{cannot}/gifs;"),
                              ("sign.conf", "cannot read this conf")]:
            (top / closed).chmod(0o700)
            [warning] = check(conf, with_user)
            assert words in warning
            (top / closed).chmod(0o755)


@pytest.mark.parametrize("holidays, words", [
    ("Sun, Dec 24..Jan 2", "a line of its own"), ("Sundays, 2026-12-25", "is a Friday"),
    ("Dec 25, Dec 26, Dec 31 from 4pm", '"from 4pm" could mean on each')])
def test_a_list_of_holidays_is_not_read_as_one_rule(start, holidays, words):
    assert words in start().run("set", f"power.except={holidays}", status=1).stderr
