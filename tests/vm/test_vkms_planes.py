"""What another program leaves on a CRTC, as seen in the CRC of all that vkms scans out."""
import re

import pytest

from vm import pictures
from vm.rig import FLIPS, STILLS
from vm.vkms import DEBUGFS, Vkms, crc_of

PICTURE = pictures.lay_out(STILLS[0].frames[0], 640, 480)
ROTATE_180 = 4


@pytest.fixture(scope="module")
def machine():
    with Vkms("enable_overlay=1", helpers=["litter"]) as rig:
        yield rig


@pytest.mark.parametrize("flips", FLIPS)
def test_planes_gamma_and_rotation_are_reset(vm, flips):
    vm.start("--set display.mode=640x480@60 /still-0.gif", prefix=FLIPS[flips])
    vm.expect_scanout(PICTURE)
    primary = re.search(r"plane\[(\d+)\].*\n\tcrtc=crtc", vm.run(f"cat {DEBUGFS}/state"))[1]

    vm.run(f"flipbook release && modetest -M vkms -w {primary}:rotation:{ROTATE_180}")
    vm.expect_scanout(PICTURE[::-1, ::-1])
    assert vm.run("litter /dev/dri/card0").split() == ["cursor", "overlay", "gamma"]
    assert vm.crc() != crc_of(PICTURE[::-1, ::-1])

    vm.flipbook("acquire")
    vm.expect_scanout(PICTURE)
    assert "    rotation: rotate-0" in vm.run("flipbook outputs --verbose")
    assert "warning" not in vm.log()
