"""vesafb alone, and then the native driver in its place."""
import pytest

from vm import pictures
from vm.rig import Rig, equals

SIZE, NATIVE_SIZE = (1024, 768), (800, 600)


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "VGA,xres=800,yres=600"], modules=["bochs"], cmdline="vga=0x318") as rig:
        yield rig


def test_vesafb_alone(vm):
    console = vm.write_console()
    vm.start()
    vm.wait_for_outputs(("fbdev", *SIZE))
    vm.expect_every_frame(SIZE)

    vm.hold_frame(3)
    vm.run("echo text >/dev/tty2; chvt 2")
    vm.wait_for_screen(pictures.is_console, "the second console")
    vm.run("chvt 1")
    vm.expect_frame(3, SIZE)

    vm.flipbook("power off")
    vm.wait_for_screen(pictures.is_black, "black")
    vm.flipbook("power on")
    vm.expect_frame(3, SIZE)
    vm.flipbook("quit")
    vm.expect(console)


@pytest.mark.parametrize("successor", ["true", "head -c 500000 /dev/urandom >/dev/fb0; sleep 2"],
                         ids=["the console", "another program"])
def test_keep_on_vesafb(vm, successor):
    console = vm.write_console()
    vm.start("--display fbdev")
    vm.hold_frame(1)
    vm.expect_frame(1, SIZE)
    with vm.showing_only(equals(vm.screendump())):
        vm.quit_and_keep()
        vm.run("printf 'noise\\r\\033[K' >/dev/tty1; sleep 0.5")
    vm.run(successor)
    assert not pictures.is_console(vm.screendump())
    vm.run("chvt 2; chvt 1")
    vm.expect(console)
    vm.expect_live_console()
    vm.wait_for_no_holder()


def test_the_native_driver_takes_over_in_the_middle_of_a_prompt(vm):
    """Last, since the firmware's framebuffer never comes back."""
    vm.start()
    vm.hold_frame(4)
    vm.expect_frame(4, SIZE)
    picture = vm.screendump()
    vm.run("flipbook ask Password >/tmp/secret 2>&1 &")
    vm.wait_for_screen(lambda shown: not equals(picture)(shown), "the prompt")
    vm.type("before")

    vm.modprobe("bochs")
    vm.wait_for_outputs(("drm", *NATIVE_SIZE))
    vm.type("after\n")
    vm.wait(lambda: vm.run("cat /tmp/secret").strip() == "beforeafter", "the answer")
    vm.expect_frame(4, NATIVE_SIZE)
    for change in "set display.mode=640x480", "power off", "power on":
        vm.flipbook(change)
    vm.expect_every_frame((640, 480))
    vm.run("flipbook set display.mode=auto && flipbook resume")
    vm.expect_playing(NATIVE_SIZE)
