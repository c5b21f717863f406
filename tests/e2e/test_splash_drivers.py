"""Which drivers the initramfs hooks add, on a mock sysfs and module list."""
import os
import shutil

import pytest

from splash_system import HELPERS, installed_system

KERNEL = "0.0-mock"
DRIVERS = f"{HELPERS}/splash-drivers"

IN_TREE = """
    gpu/drm/vc4/vc4 gpu/drm/nouveau/nouveau gpu/drm/tiny/cirrus-qemu gpu/drm/virtio/virtio-gpu
    gpu/drm/panel/panel-simple gpu/drm/panel/panel-unused gpu/drm/bridge/tc358762
    video/backlight/pwm_bl i2c/busses/i2c-brcmstb i2c/busses/i2c-bcm2835 pwm/pwm-bcm2835
    clk/bcm/clk-raspberrypi mailbox/bcm2835-mailbox regulator/rpi-panel-attiny net/genet
    virtio/virtio_pci
""".split()

ALIASES = {"pci:v000010DE*": ["nvidia", "nouveau"], "pci:v00001013*": ["cirrus_qemu"]}

needs_modprobe = pytest.mark.skipif(not shutil.which("modprobe"), reason="kmod is not installed")


class Sysfs:
    """Devices are named by their paths below /sys/devices."""

    def __init__(self, root):
        self.root = root
        root.mkdir()

    def link(self, name, target):
        link, target = self.root / name, self.root / target
        target.mkdir(parents=True, exist_ok=True)
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(os.path.relpath(target, link.parent))

    def bind(self, device, module, alias="none", taint=""):
        driver = f"bus/platform/drivers/{module}"
        if not (self.root / driver).exists():
            self.link(f"{driver}/module", f"module/{module}")
            self.link(f"module/{module}/drivers/platform:{module}", driver)
            (self.root / f"module/{module}/initstate").write_text("live\n")
            (self.root / f"module/{module}/taint").write_text(taint + "\n")
        self.link(f"{driver}/{os.path.basename(device)}", f"devices/{device}")
        self.link(f"devices/{device}/driver", driver)
        (self.root / f"devices/{device}/modalias").write_text(alias + "\n")

    def supply(self, consumer, supplier):
        name = os.path.basename(supplier)
        devlink = f"devices/virtual/devlink/{name}--{os.path.basename(consumer)}"
        self.link(f"devices/{consumer}/supplier:platform:{name}", devlink)
        self.link(f"{devlink}/supplier", f"devices/{supplier}")

    def add_card(self, device):
        self.link("class/drm/card0", f"devices/{device}/drm/card0")
        self.link(f"devices/{device}/drm/card0/device", f"devices/{device}")


@pytest.fixture
def system(tmp_path):
    with installed_system(tmp_path) as system:
        yield system


@pytest.fixture
def sysfs(system):
    sysfs = Sysfs(system.folder / "sys")
    system.run("mount", "--bind", sysfs.root, "/sys")
    paths = [f"kernel/drivers/{name}.ko.xz" for name in IN_TREE] + ["updates/dkms/nvidia.ko"]
    system.write(f"/lib/modules/{KERNEL}/modules.dep", "".join(f"{path}:\n" for path in paths))
    system.write("/etc/modprobe.d/mock.conf", "".join(
        f"alias {alias} {name}\n" for alias, names in ALIASES.items() for name in names))
    return sysfs


def own_drivers(system):
    output, errors = system.run(DRIVERS, "own", KERNEL)
    assert errors == ""
    return set(output.split())


@needs_modprobe
def test_a_raspberry_pi_gets_all_that_its_displays_wait_for(system, sysfs):
    for device, module in {
            "gpu": "vc4", "soc/hdmi": "vc4", "soc/ddc": "i2c_brcmstb", "soc/i2c": "i2c_bcm2835",
            "soc/clocks": "clk_raspberrypi", "soc/mail box": "bcm2835_mailbox",
            "soc/i2c/i2c-1/1-0045": "rpi_panel_attiny", "soc/dsi/bridge": "tc358762",
            "panel": "panel_simple", "light": "pwm_bl", "soc/pwm": "pwm_bcm2835",
            "soc/ethernet": "genet"}.items():
        sysfs.bind(device, module)
    sysfs.add_card("gpu")
    sysfs.link("class/drm/card0-HDMI-A-1", "devices/gpu/drm/card0/card0-HDMI-A-1")
    sysfs.link("devices/gpu/drm/card0/card0-HDMI-A-1/ddc", "devices/soc/ddc/i2c-20")
    for consumer, supplier in (("soc/hdmi", "soc/clocks"), ("soc/clocks", "soc/mail box"),
                               ("soc/mail box", "soc/clocks"), ("light", "soc/pwm"),
                               ("panel", "soc/i2c/i2c-1/1-0045"), ("soc/ethernet", "soc/clocks")):
        sysfs.supply(consumer, supplier)

    assert own_drivers(system) == {
        "vc4", "i2c_brcmstb", "i2c_bcm2835", "clk_raspberrypi", "bcm2835_mailbox",
        "rpi_panel_attiny", "tc358762", "panel_simple", "pwm_bl", "pwm_bcm2835"}


@needs_modprobe
@pytest.mark.parametrize("module, alias, taint, wanted", [
    ("nvidia", "pci:v000010DEd00002484", "POE", set()),
    ("nouveau", "pci:v000010DEd00002484", "", {"nouveau"}),
    ("cirrus", "pci:v00001013d000000B8", "", {"cirrus_qemu"}),
])
def test_only_the_new_kernels_own_modules_are_added(system, sysfs, module, alias, taint, wanted):
    sysfs.bind("pci0000:00/0000:00:02.0", module, alias, taint)
    sysfs.add_card("pci0000:00/0000:00:02.0")
    assert own_drivers(system) == wanted


@needs_modprobe
def test_a_machine_with_no_display_gets_none(system, sysfs):
    sysfs.bind("soc/ethernet", "genet")
    assert own_drivers(system) == set()


def choice(system):
    return system.run(DRIVERS, "choice", "all")[0].strip()


def test_drivers_come_with_a_splash_that_is_set_up(system):
    assert choice(system) == "all"
    system.write("/usr/sbin/plymouthd", "#!/bin/sh\n", "755")
    assert choice(system) == "none"
    system.run("rm", "/usr/sbin/plymouthd")
    system.set_cmdline("quiet")
    assert choice(system) == "none"

    for conf in ("[animation]\nfile = /a.gif\n", "[playlist a]\nitem = /a.gif\n"):
        system.write(system.confdir / "splash.conf.d/20-art.conf", conf)
        assert choice(system) == "all"


def test_the_switch_overrides_that(system):
    conf = system.confdir / "initramfs.conf"
    system.write(conf, "#drivers = all\n drivers=none # a small /boot\n")
    assert choice(system) == "none"
    system.set_cmdline("quiet")
    system.write(conf, "drivers = own\n")
    assert choice(system) == "own"

    system.write(conf, "Driver: all\n")
    assert "ignoring a line" in system.run(DRIVERS, "choice", "all")[1]

    system.write(conf, "drivers = $(many)\n")
    output, errors = system.run(DRIVERS, "choice", "all")
    assert output == "none\n" and "takes auto, none, own or all" in errors
