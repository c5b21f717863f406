"""
simpledrm, which Fedora and Ubuntu boot on, and the native driver in its place. The firmware's
framebuffer never comes back, so each hand-over has a boot of its own.
"""
import contextlib

import pytest

from vm.rig import FLIPS, Rig, equals

SIZE, NATIVE_SIZE = (1024, 768), (800, 600)
CMDLINE = "vga=0x344 initcall_blacklist=simplefb_driver_init,sysfb_init"


@contextlib.contextmanager
def boot(console=True):
    with Rig(["-device", "VGA,xres=800,yres=600"], kernel="6.12", cmdline=CMDLINE,
             modules=["vga_framebuffer", "simpledrm", "bochs"]) as rig:
        rig.run(f"modprobe drm_kms_helper fbdev_emulation={int(console)}")
        rig.modprobe("vga_framebuffer", "simpledrm")
        yield rig


@pytest.fixture(scope="module")
def machine():
    with boot() as rig:
        yield rig


def start_on_frame(vm, number):
    vm.start()
    vm.hold_frame(number)
    vm.expect_frame(number, SIZE)
    assert vm.flipbook("outputs")["devices"][0]["driver"] == "simpledrm"


def check_the_kernel(vm):
    """bochs goes on without its memory region, where cirrus and others would fail their probe."""
    assert "bochs-drm" in vm.run("cat /proc/iomem")
    assert "WARNING" not in vm.run("dmesg")


@pytest.mark.parametrize("flips", FLIPS)
def test_every_frame_is_exact_and_the_console_comes_back(vm, flips):
    vm.check_a_whole_run(SIZE, flips)


def test_the_native_driver_takes_over_in_the_middle_of_a_prompt(vm):
    """The last with this machine."""
    start_on_frame(vm, 4)
    picture = vm.screendump()
    vm.run("flipbook ask Password >/tmp/secret 2>&1 &")
    vm.wait_for_screen(lambda shown: not equals(picture)(shown), "the prompt")
    vm.type("before")

    vm.modprobe("bochs")
    vm.wait_for_outputs(("drm", *NATIVE_SIZE))
    vm.type("after\n")
    assert vm.wait(lambda: vm.run("cat /tmp/secret"), "the answer").strip() == "beforeafter"
    vm.expect_frame(4, NATIVE_SIZE)
    assert vm.devices_open_in(vm.pid) == ["/dev/dri/card1", "/dev/tty1"]
    vm.flipbook("quit")
    vm.expect_live_console()
    check_the_kernel(vm)


@pytest.mark.parametrize("console", [True, False], ids=["console", "no console"])
def test_the_native_driver_loads_while_the_picture_is_kept(console):
    with boot(console) as vm, vm.for_one_test():
        start_on_frame(vm, 1)
        with vm.showing_only(equals(vm.screendump())):
            vm.quit_and_keep()
        vm.modprobe("bochs")
        vm.wait_for_no_holder()
        if console:
            vm.expect_live_console()
        check_the_kernel(vm)
