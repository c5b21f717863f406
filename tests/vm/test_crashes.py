"""The console after a daemon or a holder that has died."""
import shutil

import pytest

from vm import pictures
from vm.rig import STILLS, Rig, as_the_sign, equals

PICTURE = pictures.lay_out(STILLS[0].frames[0], 800, 600)
ON_VT_7 = "--set display.vt=7"
RESCUE = "flipbookd --rescue-console"
SIGN = as_the_sign("+sys_tty_config")


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "bochs-display,xres=800,yres=600"], load=["bochs"],
             programs=[shutil.which("setpriv")]) as rig:
        yield rig


def start_still(vm, arguments="", prefix=""):
    vm.start(f"{arguments} /still-0.gif", prefix)
    vm.expect(PICTURE)


def kill(vm, signal):
    vm.run(f"kill -{signal} {vm.pid}")
    vm.wait_for_exit()


def expect_vt(vm, number):
    vm.wait(lambda: vm.run("cat /sys/class/tty/tty0/active") == f"tty{number}\n", f"VT {number}")


@pytest.mark.parametrize("by, user", [("chvt", ""), ("keys", SIGN)], ids=["root", "the sign"])
def test_rescue_thaws_a_console_that_was_switched_after_sigkill(vm, by, user):
    vm.run("chown 0:5 /dev/tty1 /dev/tty2; chmod 620 /dev/tty1 /dev/tty2")
    start_still(vm)
    kill(vm, "KILL")
    if by == "keys":
        vm.press("alt", "f2")
    else:
        vm.run("chvt 2")
    expect_vt(vm, 2)
    vm.run(f"EXIT_CODE=killed {user} {RESCUE}")
    vm.expect_live_console()


def test_rescue_after_a_clean_exit_does_not_draw_over_the_next_program(vm):
    start_still(vm)
    vm.flipbook("quit")
    vm.start_modetest("bochs-drm", "800x600")
    vm.wait_for_screen(pictures.is_modetest, "modetest's bars")
    with vm.showing_only(pictures.is_modetest):
        vm.run(f"EXIT_CODE=exited {RESCUE}; sleep 0.5")


@pytest.mark.parametrize("signal, cure", [("SEGV", "true"), ("KILL", f"{RESCUE} {ON_VT_7}")])
def test_a_crash_on_another_vt_returns_to_the_first(vm, signal, cure):
    console = vm.write_console()
    start_still(vm, ON_VT_7)
    kill(vm, signal)
    vm.run(cure)
    expect_vt(vm, 1)
    vm.expect(console)


@pytest.mark.parametrize("end", ["kill -KILL {pid}", "flipbook quit --keep"],
                         ids=["killed", "kept"])
def test_the_next_daemon_returns_to_the_vt_that_the_first_came_from(vm, end):
    console = vm.write_console()
    start_still(vm, ON_VT_7)
    vm.run(end.format(pid=vm.pid))
    vm.wait_for_exit()
    vm.start(ON_VT_7)
    vm.expect_playing((800, 600))
    vm.flipbook("quit")
    expect_vt(vm, 1)
    vm.expect(console)


@pytest.mark.parametrize("signal, cure", [("TERM", "true"), ("KILL", f"{RESCUE} {ON_VT_7}")])
def test_a_holder_that_is_ended_on_another_vt(vm, signal, cure):
    console = vm.write_console()
    start_still(vm, ON_VT_7)
    vm.quit_and_keep()
    with vm.showing_only(equals(PICTURE)):
        vm.run(f"{RESCUE} {ON_VT_7}; sleep 0.3")
    vm.run(f"kill -{signal} {vm.holder()}")
    vm.wait_for_no_holder()
    vm.run(cure)
    expect_vt(vm, 1)
    vm.expect(console)
    vm.expect_live_console()


@pytest.mark.parametrize("vt", ["</dev/tty7", ON_VT_7], ids=["read-only", "write-only"])
def test_the_rescue_of_a_user_tells_a_living_holder_from_a_dead_one(vm, vt):
    """flipbook.service gives its VT as a read-only stdin, and the group tty may only write."""
    console = vm.write_console()
    vm.run("chown 0:44 /dev/dri/card0; chown 0:5 /dev/tty7; chmod 660 /dev/dri/card0; "
           "chmod 620 /dev/tty7")
    start_still(vm, vt, SIGN)
    with vm.showing_only(equals(PICTURE)):
        vm.quit_and_keep()
        vm.run(f"EXIT_CODE=exited {SIGN} {RESCUE} {vt}; sleep 0.5")
    vm.run(f"kill -KILL {vm.holder()}")
    vm.wait_for_no_holder()
    vm.run(f"{SIGN} {RESCUE} {vt}")
    expect_vt(vm, 1)
    vm.expect(console)
