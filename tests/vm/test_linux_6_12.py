"""What only the newer kernel has: CLOSEFB, and a driver that copies just the damage."""
import pytest

from vm import pictures
from vm.rig import Rig, equals

SIZE = (800, 600)


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "cirrus-vga,vgamem_mb=16"], kernel="6.12", modules=["cirrus"]) as rig:
        rig.run("modprobe drm_kms_helper fbdev_emulation=0 && modprobe cirrus")
        yield rig


def test_the_damage_is_enough_for_a_driver_that_copies_no_more(vm):
    assert "FB_DAMAGE_CLIPS" in vm.run("modetest -M cirrus -a -p")
    vm.start("--set display.mode=800x600")
    vm.expect_every_frame(SIZE)
    vm.flipbook("resume")
    vm.expect_playing(SIZE)


def test_closefb_alone_keeps_the_picture_where_the_card_has_no_console(vm):
    vm.start("--set display.mode=800x600")
    vm.hold_frame(1)
    vm.expect_frame(1, SIZE)
    with vm.showing_only(equals(vm.screendump())):
        vm.flipbook("quit --keep")
        vm.wait_for_exit()
        assert not vm.processes("flipbook-keep")
        vm.run("sleep 0.5")
    vm.start_modetest("cirrus", "800x600", connector="VGA-1")
    vm.wait_for_screen(pictures.is_modetest, "modetest's bars")
