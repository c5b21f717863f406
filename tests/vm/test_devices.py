"""Devices that come and go: the firmware's framebuffer, late cards, cirrus and plain fbdev."""
import base64
import gzip
import shutil

import numpy
import pytest

from vm import pictures
from vm.rig import ANIMATION, Rig

SIZE = (1024, 768)


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "bochs-display,id=bochs,xres=800,yres=600",
              "-device", "cirrus-vga,id=cirrus,vgamem_mb=16"],
             modules=["bochs", "cirrus", "vgem", "vfb"], programs=[shutil.which("fbset")]) as rig:
        yield rig


@pytest.fixture(autouse=True)
def no_drivers_left(machine):
    yield
    machine.attempt("for console in /sys/class/vtconsole/*; do "
                    "grep -q frame $console/name && echo 0 >$console/bind; done; "
                    "for module in bochs cirrus vgem vfb; do rmmod $module; done")


def screen_of(name):
    return (name, 0)


def only_output(vm):
    return vm.wait(lambda: vm.flipbook("status")["outputs"], "an output")[0]


def test_no_display_is_normal_and_a_late_card_is_found_by_what_it_can_do(vm):
    vm.modprobe("vgem")
    vm.start()
    vm.wait_for_log("no display found")
    assert not vm.flipbook("status")["outputs"]
    vm.expect_sleep()

    vm.modprobe("bochs")
    vm.expect_playing((800, 600), screen_of("bochs"))
    cards = [device for device in vm.flipbook("outputs")["devices"] if device["backend"] == "drm"]
    assert [(card["path"], card["used"]) for card in cards] == [("/dev/dri/card0", False),
                                                                ("/dev/dri/card1", True)]
    assert "only renders" in cards[0]["reason"]


@pytest.mark.parametrize("device", ["auto", "drm:/dev/dri/card0"])
def test_a_card_that_vanishes_and_returns(vm, device):
    driver = "/sys/bus/pci/drivers/bochs-drm"
    vm.start(f"--display {device}")
    vm.modprobe("bochs")
    vm.expect_playing((800, 600), screen_of("bochs"))
    address = vm.run(f"basename {driver}/0000:*").strip()
    vm.run(f"echo {address} >{driver}/unbind")
    vm.wait_for_outputs()
    assert "/dev/dri" not in vm.run(f"ls -l /proc/{vm.pid}/fd; cat /proc/{vm.pid}/maps")
    vm.run(f"echo {address} >{driver}/bind")
    vm.wait_for_outputs(("drm", 800, 600))
    vm.expect_playing((800, 600), screen_of("bochs"))


def test_full_hd_in_a_card_with_room_for_only_two_such_buffers(vm):
    vm.modprobe("bochs")
    console = vm.write_console(screen_of("bochs"))
    vm.start("--set display.mode=1920x1080")
    vm.expect_every_frame((1920, 1080), screen_of("bochs"))
    vm.flipbook("quit")
    vm.expect(console, screen_of("bochs"))


def test_two_cards_at_once(vm):
    vm.modprobe("bochs", "cirrus")
    vm.start("--set display.mode=800x600")
    vm.expect_playing((800, 600), screen_of("bochs"))
    vm.expect_playing((800, 600), screen_of("cirrus"))


@pytest.mark.parametrize("name, size", [("XRGB8888", (800, 600)), ("XRGB8888", SIZE),
                                        ("RGB888", SIZE), ("RGB565", SIZE)])
def test_cirrus(vm, name, size):
    vm.modprobe("cirrus")
    vm.start("--set display.mode=%dx%d" % size, prefix=f"FLIPBOOK_DRM_FORMAT={name}")
    only_output(vm)
    assert vm.flipbook("outputs")["devices"][0]["connectors"][0]["format"] == name
    vm.expect_every_frame(size, screen_of("cirrus"),
                          through=pictures.as_rgb565 if name == "RGB565" else numpy.asarray)


def test_the_framebuffer_of_a_card_when_it_is_asked_for(vm):
    vm.modprobe("bochs")
    console = vm.write_console(screen_of("bochs"))
    vm.start("--display fbdev")
    vm.wait_for_outputs(("fbdev", 800, 600))
    vm.expect_every_frame((800, 600), screen_of("bochs"))
    vm.flipbook("quit")
    vm.expect(console, screen_of("bochs"))


def read_vfb(vm, rows):
    """Both of its screens, or its one. vfb keeps red in the lowest bits at every depth."""
    geometry = vm.run("cd /sys/class/graphics/fb0; cat bits_per_pixel stride")
    depth, stride = map(int, geometry.split())
    packed = vm.run(f"head -c {stride * rows} /dev/fb0 | gzip -1 | base64")
    memory = numpy.frombuffer(gzip.decompress(base64.b64decode(packed)), numpy.uint8)
    lines = memory.reshape(rows, stride)[:, :192 * depth // 8]
    if depth == 16:
        words = lines.copy().view("<u2")
        return numpy.dstack([words << 3, words >> 5 << 2, words >> 11 << 3]).astype(numpy.uint8)
    return lines.reshape(rows, 192, -1)[..., :3]


@pytest.mark.parametrize("depth, screens", [(8, 1), (16, 1), (24, 2), (32, 2)])
def test_plain_fbdev(vm, depth, screens):
    vm.run(f"modprobe vfb vfb_enable=1 && fbset -g 192 80 200 {80 * screens} {depth}")
    vm.start()
    vm.wait_for_outputs(("fbdev", 192, 80))
    assert ("panning" in vm.run("flipbook outputs")) == (screens == 2)
    tops = set()
    for number in 1, 2:
        vm.hold_frame(number)
        top = int(vm.run("cut -d, -f2 /sys/class/graphics/fb0/pan"))
        expected = pictures.lay_out(ANIMATION.frames[number], 192, 80)
        assert numpy.array_equal(read_vfb(vm, 80 * screens)[top:top + 80],
                                 pictures.as_rgb565(expected) if depth == 16 else expected)
        tops.add(top)
    assert len(tops) == screens
    vm.flipbook("quit")
    assert int(vm.run("cat /sys/class/graphics/fb0/bits_per_pixel")) == depth
