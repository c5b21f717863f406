"""What `meson install` puts in place: the units, the scripts behind them, and install-splash."""
import contextlib
import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from paths import RELEASE, ROOT
from splash_sandbox import TIMEOUT, Sandbox
from vm.machine import wait_for

HELPERS = "/usr/local/libexec/flipbook"
SPLASH = f"{HELPERS}/splash"
UNITS = "/usr/local/lib/systemd/system"
AWKWARD_NAME = "it's \"a\" # $(b) \\n\n\x1b for 3s \udcff.gif"

# The system's own folders, under a layer that holds the installation and takes every write.
LAY_OVER = """
    for top in usr etc; do
        mkdir -p "/run/upper/$top" "/run/work/$top"
        [ ! -d "$1/$top" ] || cp -a "$1/$top" /run/upper
        mount -t overlay -o "lowerdir=/$top,upperdir=/run/upper/$top,workdir=/run/work/$top" \\
            overlay "/$top"
    done
    echo splash >/run/cmdline && mount --bind /run/cmdline /proc/cmdline
"""

needs_systemd = pytest.mark.skipif(not shutil.which("systemd-analyze"),
                                   reason="systemd-analyze is not installed")


def meson(*arguments):
    return subprocess.run(["meson", *arguments], check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def destdir(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dest dir")
    meson("install", "-C", RELEASE, "--no-rebuild", "--destdir", folder)
    return folder


@pytest.fixture(scope="module")
def confdir(destdir):
    return Path("/", next(destdir.glob("**/etc/flipbook")).relative_to(destdir))


@pytest.fixture
def system(tmp_path, destdir, confdir):
    with contextlib.closing(Sandbox(tmp_path)) as sandbox:
        if not sandbox.succeeds("sh", "-ec", LAY_OVER, "sh", destdir):
            pytest.skip("no overlay file system here")
        sandbox.run("rm", "-f", "/usr/sbin/plymouthd")
        sandbox.write(confdir / "splash.conf.d/10-test.conf",
                      "[display]\ndevice = virtual:64x64\n[animation]\nquit-timeout = 100ms\n")
        yield sandbox
        sandbox.run(SPLASH, "stop")


def set_cmdline(system, words):
    system.run("sh", "-c", 'echo "$1" >/run/cmdline', "sh", words)


def start(system):
    system.run("sh", "-c", f"{SPLASH} start 2>/run/log")
    wait_for(lambda: system.succeeds(f"{HELPERS}/plymouth", "--ping"), "the splash", TIMEOUT)
    return system.status()["pid"]


def install_splash(system, *arguments, status=0):
    """With only /run/tools on the PATH, so that no real initramfs is ever rebuilt."""
    return "".join(system.run("env", "PATH=/run/tools", "/usr/local/bin/flipbook",
                              "install-splash", *arguments, status=status))


def test_another_prefix_holds_everything(tmp_path):
    meson("setup", tmp_path, ROOT, "--prefix=/opt/signs", "-Dtests=disabled")
    installed = json.loads(meson("introspect", "--installed", tmp_path)).values()
    assert [path for path in installed if path.startswith("/") and "/opt/signs/" not in path] == []
    assert "/opt/signs/lib/systemd/system/flipbook.service" in installed
    assert "/opt/signs/bin/plymouth" not in installed
    assert "ExecStart=/opt/signs/bin/flipbookd\n" in (
        tmp_path / "systemd/flipbook.service").read_text()


@needs_systemd
def test_the_units_are_valid_and_the_sign_is_confined(system):
    system.run("cp", *ROOT.glob("plymouth/*.service"), UNITS)
    system.run("ln", "-s", f"{HELPERS}/plymouth", "/usr/local/bin")
    verify = f"systemd-analyze verify --man=no {UNITS}/*.service {UNITS}/*.socket 2>&1"
    assert [line for line in system.run("sh", "-c", verify)[0].splitlines()
            if "flipbook" in line or "plymouth" in line] == []
    system.run("systemd-analyze", "security", "--offline=true", "--threshold=20",
               f"{UNITS}/flipbook.service")


def test_the_kernel_command_line_decides(system):
    for words in ("splash", "quiet splash root=/dev/sda1 *", "splash=silent console=tty1"):
        set_cmdline(system, words)
        assert system.succeeds(SPLASH, "wanted"), words
    for words in ("", "quiet", "splashy", "splash=verbose", "nosplash splash", "splash single",
                  "splash 1", "splash rescue", "splash emergency", "splash rd.break",
                  "splash systemd.unit=rescue.target", "splash init=/bin/bash"):
        set_cmdline(system, words)
        assert not system.succeeds(SPLASH, "wanted"), words


def test_it_stands_down_for_plymouth_and_says_so(system):
    system.write("/usr/sbin/plymouthd", "#!/bin/sh\n", "755")
    assert not system.succeeds(SPLASH, "wanted")
    assert "stands down" in install_splash(system, system.still())
    set_cmdline(system, "splash plymouth.enable=0")
    assert system.succeeds(SPLASH, "wanted")
    assert "stands down" not in install_splash(system, system.still())


def test_one_splash_a_boot(system):
    pid = start(system)
    assert start(system) == pid
    system.run(SPLASH, "quit")
    system.run(SPLASH, "quit")
    assert not system.succeeds(f"{HELPERS}/plymouth", "--ping")
    assert not system.succeeds(SPLASH, "wanted")
    assert system.succeeds(SPLASH, "wanted", "--shutdown")


def test_quit_kills_a_hung_splash(system):
    os.kill(start(system), signal.SIGSTOP)
    assert "is killed" in system.run(SPLASH, "quit")[1]
    assert not system.succeeds("test", "-e", "/run/plymouth/pid")


def test_a_failed_ping_in_the_initramfs_cleans_up(system):
    os.kill(start(system), signal.SIGKILL)
    system.run(f"{HELPERS}/initramfs-plymouth", "--ping", status=1)
    assert not system.succeeds("test", "-e", "/run/plymouth/pid")


def test_only_a_splash_in_an_initrd_is_spared_by_the_final_kill(system):
    assert not Path(f"/proc/{start(system)}/cmdline").read_text().startswith("@")
    system.run(SPLASH, "stop")
    system.write("/etc/initrd-release", "")
    assert Path(f"/proc/{start(system)}/cmdline").read_text().startswith("@")


def test_install_splash_takes_any_name_into_the_initramfs(system, confdir):
    system.write("/run/tools/update-initramfs",
                 f"#!/bin/sh\nPATH=/bin {HELPERS}/splash-files copy '{system.folder}/image'", "755")
    install_splash(system, system.still())
    shutil.rmtree(system.folder / "image")
    original = system.still().rename(system.folder / AWKWARD_NAME)
    install_splash(system, original)

    copies = system.folder / "image" / confdir.relative_to("/") / "installed-splash"
    assert (copies / AWKWARD_NAME).read_bytes() == original.read_bytes()
    assert not system.succeeds("test", "-e", confdir / "installed-splash/still.gif")
    original.unlink()
    start(system)
    wait_for(lambda: "it's" in (system.status()["file"] or ""), "the installed GIF", TIMEOUT)


def test_install_splash_says_what_went_wrong(system, confdir):
    whole = system.still().read_bytes()
    for contents in (b"\xff\xd8\xff\xe0 a JPEG", whole[:-6]):
        (system.folder / "bad.gif").write_bytes(contents)
        assert "stays as it was" in install_splash(system, system.folder / "bad.gif", status=1)
    assert not system.succeeds("test", "-e", confdir / "installed-splash")
    install_splash(system, status=2)

    set_cmdline(system, "quiet")
    output = install_splash(system, system.still())
    assert "No initramfs" in output and "add `splash`" in output
    system.write("/run/tools/dracut", "#!/bin/sh\nexit 1", "755")
    assert "dracut failed" in install_splash(system, system.still(), status=1)


def test_the_hooks_copy_what_the_conf_names(system, confdir):
    art = system.folder / "my art"
    (art / "loop").mkdir(parents=True)
    wanted = ["intro.gif", "item.gif", "font.ttf", "loop/a.GIF"]
    for name in [*wanted, "loop/notes.txt", "loop/._a.gif"]:
        (art / name).write_text(name)
    (art / "link.gif").symlink_to("intro.gif")
    assert system.run(f"{HELPERS}/splash-files", "libraries")[0] == ""

    system.write(confdir / "splash.conf.d/20-art.conf", f"""
        [animation]
        file = {art}/loop
        intro = {art}/intro.gif
        outro = {art}/link.gif
        shutdown = {art}/absent.gif
        no-such-key = 1
        [overlay]
        font = {art}/font.ttf
        [playlist a]
        item = {art}/item.gif for 1.5s""")
    image = system.folder / "image"
    assert "absent.gif" in system.run(f"{HELPERS}/splash-files", "copy", image)[1]
    copied = image / art.relative_to("/")
    assert {str(path.relative_to(copied)): path.read_text() for path in copied.rglob("*.*")} == {
        "link.gif": "intro.gif", **{name: name for name in wanted}}
    assert (image / confdir.relative_to("/") / "splash.conf.d/20-art.conf").exists()
    assert "libfreetype" in system.run(f"{HELPERS}/splash-files", "libraries")[0]
