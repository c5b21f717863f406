"""Monitors that are plugged, resized and unplugged on virtio_gpu's two heads, with no udevd."""
import pytest

from vm.rig import FLIPS, Rig

FIRST, SECOND = ("gpu", 0), ("gpu", 1)
LARGE, SMALL = (1024, 768), (640, 480)


def two_headed_rig():
    return Rig(["-device", "virtio-vga,id=gpu,max_outputs=2,xres=1024,yres=768"],
               load=["virtio_pci", "virtio_gpu"], monitors=[FIRST, SECOND])


@pytest.fixture(scope="module")
def machine():
    with two_headed_rig() as rig:
        yield rig


def plug(vm, screen, size):
    """Returns once the kernel has noticed. A size of None unplugs."""
    status = f"/sys/class/drm/card0-Virtual-{screen[1] + 1}/status"
    vm.resize(*screen, *(size or (0, 0)))
    vm.wait(lambda: vm.run(f"echo detect >{status}; cat {status}").strip()
            == ("connected" if size else "disconnected"), "the kernel to notice")


@pytest.mark.parametrize("flips", FLIPS)
def test_plug_resize_and_unplug(vm, flips):
    plug(vm, FIRST, LARGE)
    plug(vm, SECOND, None)
    vm.start("--set output.Virtual-2.rotate=180 --set output.HDMI-A-9.rotate=90",
             prefix=FLIPS[flips])
    vm.hold_frame(3)
    vm.expect_frame(3, LARGE, FIRST)

    for size in SMALL, (800, 600), None, SMALL:
        vm.resize(*SECOND, *(size or (0, 0)))
        vm.wait_for_outputs(("drm", *LARGE), *([("drm", *size)] if size else []))
        if size:
            vm.expect_frame(3, size, SECOND, rotate=180)
        vm.expect_frame(3, LARGE, FIRST)
    vm.expect_sleep()


def test_two_heads_of_different_sizes_play_and_one_can_be_disabled(vm):
    plug(vm, FIRST, LARGE)
    plug(vm, SECOND, SMALL)
    vm.start()
    vm.expect_playing(LARGE, FIRST)
    vm.expect_every_frame(SMALL, SECOND)
    vm.run("flipbook resume && flipbook set output.Virtual-1.enabled=no")
    vm.wait_for_outputs(("drm", *SMALL))
    assert vm.run("cat /sys/class/drm/card0-Virtual-1/enabled") == "disabled\n"
    vm.expect_playing(SMALL, SECOND)


def test_a_screen_that_is_switched_on_after_the_start(vm):
    plug(vm, FIRST, None)
    plug(vm, SECOND, None)
    vm.start()
    vm.wait_for_log("no display found")
    assert "no monitor" in vm.run("flipbook outputs")
    vm.expect_sleep()
    vm.resize(*SECOND, *SMALL)
    vm.expect_playing(SMALL, SECOND)


def test_the_console_does_not_show_on_the_only_monitor_when_it_returns(vm):
    plug(vm, FIRST, LARGE)
    plug(vm, SECOND, None)
    vm.write_console(FIRST)
    vm.start()
    vm.expect_playing(LARGE, FIRST)
    plug(vm, FIRST, None)
    vm.wait_for_outputs()
    vm.run(f"kill -STOP {vm.pid}")
    plug(vm, FIRST, LARGE)
    assert vm.run("sleep 0.5; cat /sys/class/drm/card0-Virtual-1/enabled") == "disabled\n"
    vm.run(f"kill -CONT {vm.pid}")
    vm.expect_playing(LARGE, FIRST)


def test_a_monitor_that_changed_while_we_were_away(vm):
    plug(vm, FIRST, LARGE)
    plug(vm, SECOND, None)
    vm.start()
    vm.expect_playing(LARGE, FIRST)
    vm.run("chvt 2")
    plug(vm, FIRST, (800, 600))
    plug(vm, SECOND, SMALL)
    vm.run("chvt 1")
    vm.expect_playing((800, 600), FIRST)
    vm.expect_playing(SMALL, SECOND)


def test_a_connector_that_is_forced_off_and_back(vm):
    plug(vm, FIRST, LARGE)
    plug(vm, SECOND, None)
    vm.start()
    for force, outputs in ("off", []), ("detect", [("drm", *LARGE)]):
        vm.run(f"echo {force} >/sys/class/drm/card0-Virtual-1/status; "
               "echo change >/sys/class/drm/card0/uevent")
        vm.wait_for_outputs(*outputs)
    vm.expect_playing(LARGE, FIRST)
