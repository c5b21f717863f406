"""The conf through the real programs. What each value means is in tests/unit/config."""
import os
import signal
import subprocess

import pytest

from harness import PATIENCE, colour, write_gif
from paths import FLIPBOOKD, ROOT
from waiting import wait_for

RED, BLUE = (255, 0, 0), (0, 0, 255)
FRAMED = "[animation]\nfile = a.gif\n[display]\nmargin = 1\nbackground = #ff0000\n"


@pytest.fixture(autouse=True)
def stills(tmp_path):
    write_gif(tmp_path / "a.gif", frames=1)
    write_gif(tmp_path / "b.gif", frames=1, first=1)


def check(conf, *arguments, status=0, **options):
    result = subprocess.run([FLIPBOOKD, "--check", "--config", conf, *arguments], text=True,
                            capture_output=True, timeout=PATIENCE, **options)
    assert result.returncode == status, result.stderr
    return result


def corner(daemon, output=None):
    return daemon.screenshot(output).getpixel((0, 0))


def test_check_prints_a_conf_that_gives_the_same(tmp_path):
    flat = tmp_path / "flat.conf"
    flat.write_text(check(ROOT / "conf/examples/shop.conf").stdout)
    assert "item = /srv/signs/opening hours.gif for 20s\n" in flat.read_text()
    assert check(flat).stdout == flat.read_text()


def test_check_prints_the_clean_form_of_what_people_type(tmp_path):
    conf = tmp_path / "x.conf"
    conf.write_text("[display]\nrotate = -90 #portrait\nmode = 1080p\n"
                    "[overlay]\ntext-colour = FFEE00\n"
                    "[playlist dinner]\nitem = a.gif for 1h30\norder = random\n"
                    "when = Mon-Fri: 5:30-9:30pm, Sat & Sun noon-11pm\nexcept = 24-26 December\n")
    printed = check(conf).stdout
    for lines in ("rotate = 270", "mode = 1920x1080", "text-color = #ffee00", "order = shuffle",
                  f"item = {tmp_path}/a.gif for 90min", "except = Dec 24..Dec 26",
                  "when = Mon-Fri 17:30-21:30\nwhen = Sat-Sun 12:00-23:00"):
        assert f"\n{lines}\n" in printed


def test_check_gives_both_meanings(tmp_path):
    conf = tmp_path / "x.conf"
    conf.write_text("[playlist p]\nwhen = 03/04/2026\nduration = 1:30\nwhen = 9-5\n")
    errors = check(conf, status=1).stderr
    for both in ("3 April 2026 (2026-04-03) or 4 March 2026", "1min 30s or 1h 30min",
                 "09:00-17:00 or 09:00-05:00"):
        assert f"could mean {both}" in errors


def test_flags_win_over_drop_ins_and_those_over_the_conf(tmp_path):
    (tmp_path / "x.conf").write_text("[animation]\nloop = 1\nspeed = 1\nfile = a.gif")
    (tmp_path / "x.conf.d").mkdir()
    (tmp_path / "x.conf.d/y.conf").write_text("[animation]\nloop = 2\nspeed = 2")
    printed = check("x.conf", "--set", "animation.speed=3", "--display", "virtual:4x4",
                    "--set", "output.HDMI-A-1.rotate=90", cwd=tmp_path).stdout
    for lines in (f"file = {tmp_path}/a.gif", "loop = 2\nspeed = 3", "device = virtual:4x4",
                  "[output HDMI-A-1]\nrotate = 90"):
        assert f"\n{lines}\n" in printed


def test_check_lists_every_fault(tmp_path):
    conf = tmp_path / "x.conf"
    conf.write_text("[display]\nscael = fit\nplaylist = day\n[power]\non = Mon-Fry\n")
    errors = check(conf, "--set", "animation.loop=often", status=1).stderr
    assert f'{conf}:2: unknown key "scael" in [display]: did you mean "scale"?' in errors
    assert f"{conf}:3: there is no [playlist day]" in errors
    assert f'{conf}:5: on cannot be "Mon-Fry"' in errors
    assert "animation.loop=often: " in errors


def test_check_refuses_a_missing_conf(tmp_path):
    assert "gone.conf: No such file" in check(tmp_path / "gone.conf", status=1).stderr


def test_a_conf_from_notepad_plays(start, tmp_path):
    write_gif(tmp_path / "春 #1; é.gif", frames=1, first=2)
    daemon = start()
    daemon.conf.write_text("[Animation]\r\n  File = 春 #1; é.gif ; spring\r\n  Speed = 1,5",
                           encoding="utf-16")
    daemon.run("reload")
    assert daemon.pixel() == colour(2)
    assert daemon.status()["speed"] == 1.5


def test_a_broken_conf_at_start_plays_what_it_can(start):
    daemon = start(conf=FRAMED + "scale = big\n[power]\non = never\non = Mon-Fry\n"
                                 "[playlist party]\nitem = b.gif\nwhen = Fry\n")
    assert (daemon.pixel(), corner(daemon)) == (colour(0), RED)
    assert (daemon.status()["power"], daemon.status()["playlist"]) == ("on", None)
    for line in (6, 9, 12):
        assert f"{daemon.conf}:{line}: " in daemon.log()


def test_set_is_all_or_nothing_and_lasts_until_reload(start):
    daemon = start(conf=FRAMED)
    for wrong in ("display.scale=big", "display.playlist=gone", "animation.file=/gone.gif"):
        refusal = daemon.run("set", "display.background=#0000ff", wrong, status=1)
        assert wrong.split("=")[1] in refusal.stderr
        assert corner(daemon) == RED
    daemon.run("set", "display.background=#0000ff", "animation.file=b.gif", cwd=daemon.folder)
    assert (daemon.pixel(), corner(daemon)) == (colour(1), BLUE)
    daemon.run("reload")
    assert (daemon.pixel(), corner(daemon)) == (colour(0), RED)


def test_an_output_keeps_its_own_keys_through_set(start):
    daemon = start(conf="[output virtual-2]\nbackground = #ffffff\n" + FRAMED,
                   display="virtual:8x6,8x6")
    daemon.run("set", "display.background=#0000ff")
    assert (corner(daemon, "virtual-1"), corner(daemon, "virtual-2")) == (BLUE, (255, 255, 255))


def test_reload_reads_new_drop_ins_and_keeps_the_flags(start, tmp_path):
    daemon = start("--set", "display.background=#0000ff", conf=FRAMED)
    (tmp_path / "daemon.conf.d").mkdir()
    (tmp_path / "daemon.conf.d/b.conf").write_text("[animation]\nfile = ../b.gif")
    daemon.run("reload")
    assert (daemon.pixel(), corner(daemon)) == (colour(1), BLUE)


@pytest.mark.parametrize("ending, cause", [
    ("rotate = 45", "daemon.conf:6: rotate"),
    ("playlist = gone", "daemon.conf:6: there is no [playlist gone]"),
    ("#" * 2**20, "1 MiB"),
], ids=["value", "playlist", "size"])
def test_a_refused_reload_changes_nothing(start, ending, cause):
    daemon = start(conf=FRAMED)
    daemon.conf.write_text(FRAMED.replace("a.gif", "b.gif") + ending)
    assert cause in daemon.run("reload", status=1).stderr
    assert daemon.pixel() == colour(0)


def test_sighup_reloads_or_logs_why_not(start):
    daemon = start(conf=FRAMED)
    daemon.conf.write_text("[animation]\nfile = b.gif\nloop = often")
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "daemon.conf:3: " in daemon.log(), "the fault in the log")
    assert daemon.pixel() == colour(0)
    daemon.conf.write_text("[animation]\nfile = b.gif")
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: daemon.pixel() == colour(1), "the new picture")


def test_installing_again_keeps_an_edited_conf(tmp_path):
    def install():
        subprocess.run([ROOT / "conf/install-conf.sh", "/etc/flip book", ROOT / "conf/splash.conf",
                        ROOT / "conf/flipbook.conf"], env={**os.environ, "DESTDIR": str(tmp_path)},
                       check=True, umask=0o077)

    folder = tmp_path / "etc/flip book"
    install()
    (folder / "flipbook.conf").write_text("mine")
    (folder / "splash.conf").unlink()
    install()
    assert (folder / "flipbook.conf").read_text() == "mine"
    assert (folder / "splash.conf").read_text() == (ROOT / "conf/splash.conf").read_text()
    assert folder.stat().st_mode & 0o777 == 0o755
