"""
cirrus replaces the firmware's framebuffer. Its probe fails if that is open, as do those of vmwgfx,
mgag200 and vboxvideo. The framebuffer never comes back, so each test has a boot of its own.
"""
import contextlib
import shutil

import pytest

from vm import pictures
from vm.boards import Pc
from vm.packages import output_of
from vm.rig import Rig

NATIVE_SIZE = (640, 480)
FIRMWARES = {"vesafb": ([], {"cmdline": "vga=0x318 console=tty1"}),
             "efifb": (["-bios", "/usr/share/ovmf/OVMF.fd"], {"kernel": "6.12"})}

# udevd is busy with the display until /tmp/go exists, and then loads no driver.
SLOW_RULE = b'''ACTION=="add", SUBSYSTEM=="pci", ATTR{class}=="0x03*", RUN+="/bin/wait-for-go"\n'''
WAIT_FOR_GO = b"#!/bin/sh\nuntil [ -e /tmp/go ]; do /bin/usleep 100000; done\n"

START_UDEVD = """
ln -s udevadm /bin/systemd-udevd
systemd-udevd --daemon --resolve-names=never >/dev/null 2>&1
udevadm trigger --action=add --subsystem-match=pci --subsystem-match=graphics
"""

# In the guest, so that the host's delays do not count against the daemon's time limit.
ASK_AND_STOP = """
flipbookd --config /etc/flipbook.conf --set display.mode=640x480 >/tmp/log 2>&1 &
pid=$!
until flipbook outputs >/tmp/outputs 2>&1; do usleep 20000; done
flipbook ask Passphrase: >/tmp/secret 2>&1 &
for try in $(seq 200); do grep -q Passphrase: /dev/vcs1 && break; usleep 20000; done
kill -STOP $pid
echo $pid
"""

STOP_WHILE_DRAWING = """
for try in $(seq 2000); do
    kill -STOP {pid}
    until grep -q stopped /proc/{pid}/status; do :; done
    grep -q /dev/fb0 /proc/{pid}/maps && exit
    kill -CONT {pid}
    usleep $((try % 20 * 1000))
done
exit 1
"""


@contextlib.contextmanager
def boot(firmware="vesafb"):
    arguments, options = FIRMWARES[firmware]
    files = {"etc/udev/rules.d/slow.rules": SLOW_RULE, "bin/wait-for-go": WAIT_FOR_GO,
             "fast.gif": pictures.Animation(seed=1, delay_ms=20).gif}
    with Rig(["-device", "cirrus-vga,vgamem_mb=16", *arguments], modules=["cirrus"], files=files,
             programs=[shutil.which("udevadm")], **options) as rig, rig.for_one_test():
        yield rig


def has_card(vm):
    return vm.attempt("ls /sys/class/drm/card0")[0] == 0


def start_on_firmware(vm, arguments=""):
    vm.start(f"--set display.mode=640x480 {arguments}")
    vm.wait(lambda: vm.flipbook("status")["outputs"], "an output")
    assert vm.flipbook("status")["outputs"][0]["backend"] == "fbdev"
    vm.expect_playing(vm.screendump().shape[1::-1])


def test_a_prompt_is_on_the_console_while_udevd_may_yet_load_the_driver():
    with boot() as vm:
        vm.run(START_UDEVD)
        pid = int(vm.run(ASK_AND_STOP))
        assert "Passphrase:" in vm.run("cat /dev/vcs1")
        vm.wait_for_screen(pictures.is_console, "the prompt as text")
        assert "own driver may yet load" in vm.run("cat /tmp/outputs")

        vm.modprobe("cirrus")
        assert has_card(vm)
        vm.type("before")
        vm.run(f"kill -CONT {pid}")
        vm.wait_for_outputs(("drm", *NATIVE_SIZE))
        vm.type("after\n")
        assert vm.wait(lambda: vm.run("cat /tmp/secret"), "the answer").strip() == "beforeafter"
        vm.expect_playing(NATIVE_SIZE)


def test_the_wait_has_a_limit_and_ends_with_udevd_s_queue_and_the_holder_is_not_in_the_way():
    with boot() as vm:
        vm.run(START_UDEVD)
        start_on_firmware(vm)
        assert "no display driver after 8 s" in vm.log()
        vm.flipbook("quit")
        vm.wait_for_exit()

        vm.run("touch /tmp/go; udevadm settle")
        start_on_firmware(vm)
        assert "no display driver after" not in vm.log()

        vm.quit_and_keep()
        vm.modprobe("cirrus")
        assert has_card(vm)
        vm.expect_live_console()
        vm.wait_for_no_holder()


@pytest.mark.parametrize("firmware", FIRMWARES)
def test_the_driver_loads_between_two_frames(firmware):
    with boot(firmware) as vm:
        start_on_firmware(vm)
        vm.hold_frame(1)
        vm.expect_frame(1, vm.screendump().shape[1::-1])
        vm.run(f"kill -STOP {vm.pid}")
        vm.modprobe("cirrus")
        assert has_card(vm)
        vm.run(f"kill -CONT {vm.pid}")
        vm.expect_frame(1, NATIVE_SIZE)


def test_a_probe_that_fails_in_the_middle_of_a_frame_is_repeated():
    with boot() as vm:
        start_on_firmware(vm, "/fast.gif")
        vm.run(STOP_WHILE_DRAWING.format(pid=vm.pid))
        vm.modprobe("cirrus")
        assert not has_card(vm)
        vm.run(f"kill -CONT {vm.pid}")
        vm.expect_playing(NATIVE_SIZE)
        vm.wait_for_log("second probe")


def test_a_failed_probe_is_repeated_by_a_daemon_that_quits_at_once():
    with boot() as vm:
        start_on_firmware(vm, "--display fbdev /fast.gif")
        vm.run(STOP_WHILE_DRAWING.format(pid=vm.pid))
        vm.modprobe("cirrus")
        assert not has_card(vm)
        vm.run(f"kill -TERM {vm.pid}; kill -CONT {vm.pid}")
        vm.wait_for_exit()
        assert has_card(vm)
        vm.expect_live_console()


def test_the_wait_for_udevd_needs_no_call_that_libudev_zero_lacks():
    imported = output_of("nm", "--dynamic", "--undefined-only", Pc().build() / "daemon/flipbookd")
    assert "udev_new" in imported and "udev_queue_" not in imported


def test_a_prompt_moves_to_the_console_when_the_new_driver_gives_us_no_screen():
    with boot() as vm:
        start_on_firmware(vm, "--set output.VGA-1.enabled=no --set output.Virtual-1.enabled=no")
        vm.hold_frame(1)
        vm.run("flipbook ask Passphrase: >/tmp/secret 2>&1 &")
        vm.modprobe("cirrus")
        vm.wait(lambda: "Passphrase:" in vm.run("cat /dev/vcs1"), "the prompt")
        vm.wait_for_screen(pictures.is_console, "the prompt as text")
        vm.type("secret\n")
        assert vm.wait(lambda: vm.run("cat /tmp/secret"), "the answer").strip() == "secret"
