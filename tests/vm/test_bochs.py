"""One screen on bochs: modes, rotation, the VT, power, suspend and a sign's user."""
import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from vm import pictures
from vm.rig import ANIMATION, FLIPS, STILLS, Rig, as_the_sign, equals

SIZE = (1024, 768)


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "bochs-display,xres=1024,yres=768,vgamem=32M"], load=["bochs"],
             programs=[shutil.which("setpriv")]) as rig:
        yield rig


def start_on_frame(vm, arguments="", **options):
    vm.start(arguments, **options)
    vm.hold_frame(2)
    vm.expect_frame(2, SIZE)
    return vm.screendump()


def expect_working_console(vm):
    """Typed keys are echoed, and reach a reader a line at a time."""
    vm.run("head -n 1 </dev/tty1 >/tmp/line 2>&1 &")
    before = vm.screendump()
    vm.type("ox\bk\n")
    vm.wait(lambda: vm.run("cat /tmp/line") == "ok\n", "the typed line")
    vm.wait_for_screen(lambda shown: pictures.is_console(shown) and not equals(before)(shown),
                       "the echo")


def hold_tty_open(vm):
    """As a shell would: a VT forgets its settings when its last user closes it."""
    vm.run("sleep 1000 </dev/tty1 >/dev/null 2>&1 &")


@pytest.mark.parametrize("flips", FLIPS)
def test_every_frame_is_exact_and_the_console_comes_back(vm, flips):
    vm.check_a_whole_run(SIZE, flips)


def test_there_is_no_black_frame_at_start_or_at_exit(vm):
    console = vm.write_console()
    picture = pictures.lay_out(STILLS[0].frames[0], *SIZE)
    with vm.showing_only(lambda shown: not pictures.is_black(shown)):
        vm.start("/still-0.gif")
        vm.expect(picture)
        vm.flipbook("quit")
        vm.expect(console)


def test_rotation_and_crop(vm):
    start_on_frame(vm)
    for rotate in 90, 180, 270, 0:
        vm.flipbook(f"set output.Virtual-1.rotate={rotate}")
        vm.expect_frame(2, SIZE, rotate=rotate)
    vm.flipbook("set display.crop=8,4,32,16")
    vm.expect(pictures.lay_out(ANIMATION.frames[2][4:20, 8:40], *SIZE))


def test_modes(vm):
    console = vm.write_console()
    vm.start("--set display.mode=800x600@60")
    vm.expect_playing((800, 600))
    vm.flipbook("set display.mode=1234x567")
    vm.expect_playing(SIZE)
    warning, = [line for line in vm.log().splitlines() if "no mode 1234x567" in line]
    assert "800x600@60" in warning and "640x480@60" in warning
    vm.flipbook("set display.mode=1920x1080")
    vm.expect_playing((1920, 1080))
    vm.flipbook("quit")
    vm.expect(console)


def test_outputs_says_what_is_used_and_why(vm):
    start_on_frame(vm)
    card, framebuffer = vm.flipbook("outputs")["devices"]
    assert (card["path"], card["driver"], card["used"]) == ("/dev/dri/card0", "bochs-drm", True)
    connector, = card["connectors"]
    assert (connector["name"], connector["format"]) == ("Virtual-1", "XRGB8888")
    assert connector["mode"].startswith("1024x768@") and connector["mode"] in connector["modes"]
    assert not framebuffer["used"] and "KMS" in framebuffer["reason"]
    vm.flipbook("set display.enabled=no")
    assert "enabled = no" in vm.run("flipbook outputs")
    vm.flipbook("set display.enabled=yes")
    vm.expect_frame(2, SIZE)


def test_no_text_cursor_or_key_shows_over_the_picture(vm):
    vm.write_console()
    hold_tty_open(vm)
    picture = start_on_frame(vm)
    with vm.showing_only(equals(picture)):
        vm.run(r"printf '\033[?25hnoise\n' >/dev/tty1; echo '<0>kernel noise' >/dev/kmsg")
        vm.type("junk\n")
        vm.expect_sleep()
    vm.run(f"kill {vm.pid}")
    vm.wait_for_exit()
    vm.run(r"printf '\033c' >/dev/tty1")
    expect_working_console(vm)


def answer_prompt(vm, keys):
    picture = vm.screendump()
    vm.run("flipbook ask Password >/tmp/secret 2>&1 &")
    vm.wait_for_screen(lambda shown: not equals(picture)(shown), "the prompt")
    vm.type(keys)
    return vm.wait(lambda: vm.run("cat /tmp/secret").strip(), "the answer")


def test_a_secret_is_read_from_the_vt_and_never_echoed(vm):
    console = vm.write_console()
    start_on_frame(vm)
    assert answer_prompt(vm, "Open sesamx\be\n") == "Open sesame"
    vm.flipbook("quit")
    vm.expect(console)


def test_keys_follow_the_keymap(vm):
    plain_z = len("bkeymap") + 256 + 2 * 44
    vm.run(f"dumpkmap >/tmp/us; cp /tmp/us /tmp/de; printf y | dd of=/tmp/de bs=1 seek={plain_z} "
           "conv=notrunc; loadkmap </tmp/de")
    try:
        start_on_frame(vm)
        assert answer_prompt(vm, "zes\n") == "yes"
    finally:
        vm.run("loadkmap </tmp/us")


def test_escape_shows_the_splash_s_console_and_hides_it_again(vm):
    console = vm.write_console()
    picture = start_on_frame(vm, "--splash")
    for shown in console, picture, console:
        vm.press("esc")
        vm.expect(shown)
    vm.flipbook("quit --keep")
    vm.wait_for_exit()
    assert not vm.processes("flipbook-keep")
    expect_working_console(vm)


def test_switching_away_frees_the_display_and_back_repaints(vm):
    start_on_frame(vm)
    vm.run("echo the second console >/dev/tty2")
    vm.press("alt", "f2")
    vm.wait_for_screen(pictures.is_console, "the second console")
    vm.flipbook("seek 4")
    vm.expect_sleep()
    modetest = vm.start_modetest("bochs-drm", "800x600")
    vm.wait_for_screen(pictures.is_modetest, "modetest's bars")
    vm.run(f"kill {modetest}; chvt 1")
    vm.expect_frame(4, SIZE)


def test_a_chosen_vt_is_switched_to_and_from(vm):
    console = vm.write_console()
    start_on_frame(vm, "--set display.vt=5")
    assert vm.run("cat /sys/class/tty/tty0/active") == "tty5\n"
    vm.flipbook("quit")
    assert vm.run("cat /sys/class/tty/tty0/active") == "tty1\n"
    vm.expect(console)


@pytest.mark.parametrize("signal, cure", [
    ("SEGV", "true"),
    ("KILL", "flipbookd --rescue-console"),
    ("KILL", "flipbookd /still-0.gif 2>/dev/null & "
             "until flipbook seek 0; do usleep 100000; done; flipbook quit"),
], ids=["by itself", "rescue", "next daemon"])
def test_the_console_is_usable_after_a_crash(vm, signal, cure):
    console = vm.write_console()
    hold_tty_open(vm)
    start_on_frame(vm)
    vm.run(f"kill -{signal} {vm.pid}")
    vm.wait_for_exit()
    vm.run(cure)
    vm.expect(console)
    expect_working_console(vm)


def test_rescue_leaves_a_living_daemon_alone(vm):
    with vm.showing_only(equals(start_on_frame(vm))):
        vm.run("flipbookd --rescue-console; echo noise >/dev/tty1; sleep 0.3")


def test_a_getty_that_hangs_the_vt_up_is_survived(vm):
    start_on_frame(vm)
    vm.run("reset-vt /dev/tty1")
    vm.wait_for_log("hung up")
    vm.expect_sleep()
    vm.expect_frame(2, SIZE)
    vm.run("echo text >/dev/tty2; chvt 2")
    vm.wait_for_screen(pictures.is_console, "the second console")
    vm.run("chvt 1")
    vm.expect_frame(2, SIZE)


@pytest.mark.parametrize("flips", FLIPS)
def test_power(vm, flips):
    def state():
        return vm.run("cat /sys/class/drm/card0-Virtual-1/enabled").strip()

    vm.start(prefix=FLIPS[flips])
    vm.expect_playing(SIZE)
    vm.flipbook("power off")
    assert state() == "disabled"
    vm.expect_sleep()
    vm.run("chvt 2; chvt 1")
    vm.wait(lambda: state() == "disabled", "the screen to go off again")
    vm.flipbook("power on")
    vm.expect_playing(SIZE)


def test_a_playlist_fades(vm):
    vm.check_a_fade(SIZE)


def test_an_unprivileged_user_waits_for_its_rights_and_for_a_busy_card(vm):
    console = vm.write_console()
    vm.run("chown 0:0 /dev/dri/card0; chmod 660 /dev/dri/card0; chown 0:5 /dev/tty1; "
           "chmod 620 /dev/tty1")
    modetest = vm.start_modetest("bochs-drm", "800x600")
    vm.wait_for_screen(pictures.is_modetest, "modetest's bars")
    vm.start(prefix=as_the_sign("+sys_tty_config"))
    vm.wait_for_log("group video")
    vm.run("chgrp 44 /dev/dri/card0; echo change >/sys/class/drm/card0/uevent")
    vm.wait_for_log("held by another program")
    vm.run(f"kill {modetest}")
    vm.expect_playing(SIZE)
    vm.run("chvt 2; chvt 1")
    vm.expect_playing(SIZE)
    vm.flipbook("quit")
    vm.expect(console)
    assert "cannot take the VT" not in vm.log()


def test_a_service_shows_on_the_vt_that_is_its_stdin(vm):
    console = vm.write_console()
    vm.run("chown 0:44 /dev/dri/card0; chmod 660 /dev/dri/card0")
    start_on_frame(vm, "0<>/dev/tty7", prefix=f"setsid -c {as_the_sign('+sys_tty_config')}")
    assert vm.run("cat /sys/class/tty/tty0/active") == "tty7\n"
    vm.press("ctrl", "c")
    vm.expect_sleep()
    assert answer_prompt(vm, "still here\n") == "still here"
    vm.flipbook("quit")
    vm.expect(console)


def test_a_vt_that_cannot_be_had_is_only_a_warning(vm):
    console = vm.write_console()
    vm.run("chown 0:44 /dev/dri/card0; chmod 660 /dev/dri/card0")
    vm.start(prefix=as_the_sign("-all"))
    vm.expect_playing(SIZE)
    assert "cannot take the VT" in vm.log()
    vm.flipbook("quit")
    vm.expect(console)


def test_resume_repaints_and_does_not_race_to_catch_up(vm):
    def wake():
        vm.wait(lambda: vm.qmp("query-status")["status"] == "suspended", "the guest to sleep")
        time.sleep(3)
        vm.qmp("system_wakeup")

    def suspend():
        with ThreadPoolExecutor() as pool:
            pool.submit(wake)
            vm.run("echo mem >/sys/power/state")

    def shown_buffer():
        return vm.run("grep fb= /sys/kernel/debug/dri/0/state")

    vm.run("mount -t debugfs debug /sys/kernel/debug")
    start_on_frame(vm)
    vm.expect_sleep()
    before = shown_buffer()
    suspend()
    vm.wait(lambda: shown_buffer() != before, "a repaint")
    vm.expect_frame(2, SIZE)

    def frames():
        status = vm.flipbook("status")
        return status["shown"] + status["dropped"]

    vm.flipbook("resume")
    started, before = time.monotonic(), frames()
    suspend()
    vm.expect_playing(SIZE)
    played = (frames() - before) / 10
    assert played < time.monotonic() - started - 2
