"""What a card holds besides our picture, what its driver refuses, and what we report of both."""
import errno
import re

import pytest

from vm import pictures
from vm.rig import FLIPS, STILLS, Rig

SIZE = (1024, 768)
VIRTIO, BOCHS, CIRRUS = ("virtio", 0), ("bochs", 0), ("cirrus", 0)
ON_VIRTIO, ON_BOCHS, ON_CIRRUS = (f"--display drm:/dev/dri/card{number}" for number in range(3))
DEBUGFS = "/sys/kernel/debug/dri"
CIRRUS_STATUS = "/sys/class/drm/card2-VGA-1/status"


def make_edid():
    """EDID 1.3 with only established timings: 1024x768 at 60 and 75 Hz, 800x600 at 56 to 75."""
    edid = bytearray(128)
    edid[:8] = bytes.fromhex("00ffffffffffff00")
    edid[18:21] = 1, 3, 0x80
    edid[35:37] = 0b00000011, 0b11001010
    edid[38:54] = [1] * 16
    edid[127] = -sum(edid) % 256
    return bytes(edid)


EDID = make_edid()


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "virtio-gpu-pci,id=virtio,xres=1024,yres=768",
              "-device", "bochs-display,id=bochs", "-device", "cirrus-vga,id=cirrus,vgamem_mb=16"],
             kernel="6.12", load=["virtio_pci", "virtio_gpu", "bochs", "cirrus"],
             helpers=["litter"], files={"lib/firmware/edid.bin": EDID},
             cmdline="drm.edid_firmware=Virtual-2:edid.bin video=VGA-1:1440x600") as rig:
        rig.run("mount -t debugfs debug /sys/kernel/debug")
        # It has no EDID, so a daemon that saw it connected would keep probing for half a minute.
        rig.run(f"echo off >{CIRRUS_STATUS}")
        yield rig


@pytest.fixture
def cirrus_connected(vm):
    vm.run(f"echo detect >{CIRRUS_STATUS}")
    yield
    vm.run(f"echo off >{CIRRUS_STATUS}")


def start_still(vm, arguments, prefix=""):
    vm.start(f"{arguments} /still-0.gif", prefix=prefix)
    vm.expect(pictures.lay_out(STILLS[0].frames[0], *SIZE), VIRTIO)


def planes_in_use(vm):
    return len(re.findall(r"^plane.*\n\tcrtc=crtc", vm.run(f"cat {DEBUGFS}/0/state"), re.M))


def open_cards(vm):
    return set(re.findall(r"card\d", vm.run(f"ls -l /proc/{vm.pid}/fd")))


@pytest.mark.parametrize("flips", FLIPS)
def test_a_cursor_that_was_left_behind_is_removed(vm, flips):
    start_still(vm, ON_VIRTIO, FLIPS[flips])
    vm.run("flipbook release && litter /dev/dri/card0")
    assert planes_in_use(vm) == 2
    vm.flipbook("acquire")
    vm.wait(lambda: planes_in_use(vm) == 1, "the cursor to go")


def test_the_holder_keeps_only_the_buffer_that_is_shown(vm):
    def our_buffers():
        return vm.run(f"cat {DEBUGFS}/0/framebuffer").count("allocated by = flipbookd")

    start_still(vm, ON_VIRTIO)
    assert our_buffers() == 2
    vm.flipbook("quit --keep")
    vm.wait_for_exit()
    assert vm.processes("flipbook-keep") and our_buffers() == 1
    vm.expect(pictures.lay_out(STILLS[0].frames[0], *SIZE), VIRTIO)


def test_a_size_without_a_rate_gets_60_hz_though_75_is_listed_first(vm):
    vm.start(f"{ON_BOCHS} --set display.mode=800x600")
    vm.expect_playing((800, 600), BOCHS)
    connector = vm.flipbook("outputs")["devices"][0]["connectors"][0]
    assert [mode for mode in connector["modes"] if mode.startswith("800x600")][0] == "800x600@75"
    assert connector["mode"] == "800x600@60"


def test_the_verbose_report_agrees_with_the_kernel(vm):
    start_still(vm, "--set display.mode=1024x768")
    vm.wait_for_outputs(("drm", *SIZE), ("drm", *SIZE))
    vm.expect_sleep()
    report = vm.flipbook("outputs --verbose")
    devices = {device["path"]: device for device in report["devices"]}
    assert report["versions"]["kernel"] == vm.kernel.release

    virtio = devices["/dev/dri/card0"]
    crtc, = virtio["details"]["crtcs"]
    primary, = (plane for plane in virtio["details"]["planes"]
                if plane["properties"]["type"] == "Primary")
    state = vm.run(f"cat {DEBUGFS}/0/state")
    assert re.search(rf"plane\[{primary['id']}\].*\n.*\n\tfb={primary['properties']['FB_ID']}\n",
                     state)
    assert f"crtc[{crtc['id']}]" in state and primary["possible_crtcs"] == [crtc["id"]]
    assert primary["formats"] == ["XR24"] and virtio["refused"] == []

    connector, = devices["/dev/dri/card1"]["details"]["connectors"]
    assert bytes.fromhex(connector["properties"]["EDID"]) == EDID
    framebuffer = devices["/dev/fb0"]["details"]
    assert framebuffer["description"] == vm.run("cat /sys/class/graphics/fb0/name").strip()
    assert framebuffer["properties"]["virtual_size"] == "1024,768"

    text = vm.run("flipbook outputs --verbose")
    for line in [f"  plane {primary['id']}", "    formats: XR24", "    type: Primary",
                 "  refused: nothing", "  virtual_size: 1024,768"]:
        assert line in text.splitlines()
    assert vm.kernel.release in text.splitlines()[0]
    assert "plane" not in vm.run("flipbook outputs")


def test_a_choice_that_the_driver_refuses_is_found_by_a_test_commit(vm, cirrus_connected):
    """cirrus offers the mode and RGB888, but a line can have no more than 4088 bytes."""
    vm.start(f"{ON_CIRRUS} /still-0.gif", prefix="FLIPBOOK_DRM_FORMAT=RGB888")
    vm.expect(pictures.lay_out(STILLS[0].frames[0], 1440, 600), CIRRUS, pictures.as_rgb565)
    assert "setting the mode failed" not in vm.log()
    card, = vm.flipbook("outputs --verbose")["devices"]
    text = vm.run("flipbook outputs --verbose")
    assert [(refusal["request"], refusal["format"], refusal["errno"])
            for refusal in card["refused"]] == [("test", "RGB888", errno.EINVAL)]
    assert card["reason"] == "atomic flips"
    assert re.search(r"VGA-1, test, CRTC \d+, plane \d+, 1440x600@\S+, RGB888: Invalid arg", text)
    assert re.search(r"fallback: the driver refuses 1440x600@\S+ in RGB888", text)


def test_a_card_with_no_monitor_is_closed_until_a_uevent(vm):
    """This comes last, since bochs forgets its EDID once it has been disconnected."""
    def force(status):
        vm.run(f"echo {status} >/sys/class/drm/card1-Virtual-2/status; "
               "echo change >/sys/class/drm/card1/uevent")

    force("off")
    try:
        start_still(vm, "--set display.mode=1024x768")
        vm.wait(lambda: open_cards(vm) == {"card0"}, "the card with no monitor to be closed")
        vm.run("flipbook release && flipbook acquire && chvt 2 && chvt 1")
        vm.expect(pictures.lay_out(STILLS[0].frames[0], *SIZE), VIRTIO)
        assert "bochs" in vm.run("flipbook outputs --verbose")
        assert open_cards(vm) == {"card0"}
    finally:
        force("detect")
    vm.expect(pictures.lay_out(STILLS[0].frames[0], *SIZE), BOCHS)
