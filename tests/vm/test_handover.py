"""Passing the display to and from another KMS program, with and without the kernel's CLOSEFB."""
import pytest

from vm import pictures
from vm.rig import FLIPS, STILLS, Rig, equals

SIZE = (1024, 768)
PICTURE = pictures.lay_out(STILLS[0].frames[0], *SIZE)


@pytest.fixture(scope="module", params=[None, "6.12"], ids=["default kernel", "6.12"])
def machine(request):
    with Rig(["-device", "virtio-vga,xres=1024,yres=768"], kernel=request.param,
             load=["virtio_pci", "virtio_gpu"]) as rig:
        yield rig


def start_still(vm):
    vm.start("/still-0.gif")
    vm.expect(PICTURE)


def show_modetest(vm):
    pid = vm.start_modetest("virtio_gpu", "1024x768")
    vm.wait_for_screen(pictures.is_modetest, "modetest's bars")
    return pid


def end_modetest_and_switch(vm, pid):
    """modetest does not handle VTs, so it leaves ours in graphics mode."""
    vm.run(f"kill {pid}")
    vm.wait(lambda: not vm.processes("modetest"), "modetest to end")
    vm.run("chvt 2")
    vm.expect_live_console()
    vm.wait_for_no_holder()


@pytest.mark.parametrize("flips", FLIPS)
def test_every_frame_is_exact_and_the_console_comes_back(vm, flips):
    vm.check_a_whole_run(SIZE, flips)


def test_release_and_acquire(vm):
    start_still(vm)
    with vm.showing_only(equals(PICTURE), pictures.is_modetest):
        vm.flipbook("release")
        vm.run("echo change >/sys/class/drm/card0/uevent")
        vm.expect_sleep()
        modetest = show_modetest(vm)
        vm.attempt("flipbook acquire")
        vm.wait_for_log("modetest")
    vm.run(f"kill {modetest}")
    vm.expect(PICTURE)


def test_quit_after_release_leaves_the_successor_on_the_screen(vm):
    start_still(vm)
    vm.flipbook("release")
    modetest = show_modetest(vm)
    with vm.showing_only(pictures.is_modetest):
        vm.flipbook("quit")
        vm.wait_for_exit()
    end_modetest_and_switch(vm, modetest)


def test_keep_lasts_until_the_next_program_has_shown_its_picture(vm):
    start_still(vm)
    with vm.showing_only(equals(PICTURE), pictures.is_modetest):
        vm.quit_and_keep()
        vm.run("flipbookd --rescue-console; echo noise >/dev/tty1; sleep 1")
        assert vm.devices_open_in(holder := vm.holder()) == ["/dev/dri/card0", "/dev/tty1"]
        assert "socket:" not in vm.run(f"ls -l /proc/{holder}/fd")
        modetest = show_modetest(vm)
        vm.wait(lambda: "/dev/dri/card0" not in vm.devices_open_in(holder), "the card's release")
    end_modetest_and_switch(vm, modetest)


@pytest.mark.parametrize("vt", ["auto", "7"])
def test_keep_hands_over_to_the_next_daemon(vm, vt):
    console = vm.write_console()
    following = pictures.lay_out(STILLS[1].frames[0], *SIZE)
    start_still(vm)
    with vm.showing_only(equals(PICTURE), equals(following)):
        vm.quit_and_keep()
        vm.start(f"--set display.vt={vt} /still-1.gif")
        vm.expect(following)
        vm.wait_for_no_holder()
    vm.flipbook("quit")
    vm.expect(console)


@pytest.mark.parametrize("wish", ["chvt 2; chvt 1", "reset-vt /dev/tty1", "kill {pid}"],
                         ids=["switch", "getty", "SIGTERM"])
def test_keep_ends_when_the_console_is_wanted(vm, wish):
    console = vm.write_console()
    start_still(vm)
    vm.quit_and_keep()
    vm.run(wish.format(pid=vm.holder()))
    vm.expect(console)
    vm.wait_for_no_holder()
    vm.run("echo more >/dev/tty1")
    vm.wait_for_screen(lambda shown: not equals(console)(shown), "the console to draw")


def test_a_busy_display_is_named_and_taken_only_while_our_vt_is_active(vm):
    vm.write_console()
    modetest = show_modetest(vm)
    vm.start("/still-0.gif")
    vm.wait_for_log(f"held by another program (modetest, pid {modetest})")
    vm.wait(lambda: "Virtual-1" in vm.run("flipbook outputs"), "the busy card's connectors")
    vm.run(f"chvt 2; kill {modetest}; sleep 2.5")
    assert not vm.flipbook("status")["outputs"]
    vm.run("chvt 1")
    vm.expect(PICTURE)
    assert vm.log().count("held by another program") == 1
