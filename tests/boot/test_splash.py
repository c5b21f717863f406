"""Whole boots with a splash. Each is slow, so each checks all that it can on its way."""
import pytest

from base_root import OLDSTABLE, system_root
from debian import EARLY_VOLUME, INITRAMFS_SHELL, LATE_VOLUME, UEFI, Debian
from images import PASSPHRASE
from packages import current_packages

NO_GETTY_YET = "systemd.mask=getty.target"
VESAFB, VESAFB_SIZE = "vga=0x318", (1024, 768)


@pytest.fixture
def debian_12(copy_of):
    with copy_of(system_root(OLDSTABLE)) as images:
        images.prepare_system()
        images.root.install(current_packages(OLDSTABLE).flipbook)
        images.set_up_splash()
        yield images


@pytest.mark.parametrize("system, firmware", [("images", UEFI), ("debian_12", [])],
                         ids=["debian-13-uefi", "debian-12-bios"])
def test_from_the_initramfs_to_the_login_and_down_again(request, system, firmware):
    images = request.getfixturevalue(system)
    with Debian(images, images.initramfs_tools, f"splash {VESAFB} {LATE_VOLUME} {NO_GETTY_YET}",
                firmware=firmware) as guest:
        empty = guest.wait_for_screen(
            f"{system} before the root is mounted",
            lambda screen: screen.has_prompt and screen.size != VESAFB_SIZE)
        guest.wait_for_movement()
        guest.type("wrong")
        guest.wait_for_screen("bullets", lambda screen: screen.has_prompt
                              and (screen.foot != empty.foot).any())
        guest.type("\x1b")
        guest.wait_for_console("after Esc")
        guest.type("\x1b")
        guest.wait_for_prompt("after Esc again")
        guest.type("\b" * 5)
        guest.unlock()

        assert guest.pictures_in_initramfs() == ["splash"]
        assert guest.run("findmnt -no SOURCE /") == "/dev/mapper/root\n"
        assert (guest.attempt("test -d /sys/firmware/efi")[0] == 0) == (firmware == UEFI)
        guest.check_splash_came_from_initramfs()
        guest.wait_for_movement()
        assert guest.status("--splash")["outputs"][0]["backend"] == "drm"

        # systemd's own request, with its console agent kept away.
        guest.wait_for_late_prompt("after switch-root")
        assert guest.attempt("pgrep -f ask-password-agent.*--consol[e]")[0] == 1
        guest.unlock()
        guest.wait_until("test -e /dev/mapper/late")

        # The picture outlasts the daemon, until the getty comes.
        guest.wait_until("systemctl is-active -q flipbook-splash-quit")
        assert guest.attempt("flipbook --splash status")[0] == 3
        assert guest.screen().picture == "splash"
        guest.run("systemctl start getty@tty1")
        guest.log_in()
        guest.check_boot_is_clean()
        assert PASSPHRASE not in guest.run("journalctl -b; dmesg; cat /dev/vcs1")

        # A late quit succeeds, and a late start takes no screen.
        guest.run("flipbook --splash quit && /usr/libexec/flipbook/splash quit")
        guest.run("rm /run/flipbook-splash/over && systemctl restart flipbook-splash")
        assert guest.attempt("pgrep flipbook")[0] == 1

        guest.run("systemctl start slow-shutdown && systemctl --no-block reboot")
        guest.wait_for_picture("shutdown")
        guest.run("touch /run/shut-down")
        guest.wait_for_power_off()


def test_no_display_then_a_late_one(images):
    with Debian(images, images.initramfs_tools,
                f"splash console=ttyS0 {LATE_VOLUME}", devices=[]) as guest:
        guest.wait_for_serial("Please unlock disk root")
        guest.type_on_serial("wrong\r")
        guest.wait_for_serial("bad password")
        guest.wait_for_serial("Please unlock disk root")
        guest.type_on_serial(PASSPHRASE + "\r")

        # Half of the passphrase on the serial console, and the rest under the picture.
        guest.wait_for_serial("Please enter passphrase")
        assert guest.status("--splash")["outputs"] == []
        guest.type_on_serial(PASSPHRASE[:4])
        guest.wait_for_serial("****")
        guest.qmp("device_add", driver="bochs-display", id="gpu")
        guest.wait_for_prompt("late card")
        guest.type(PASSPHRASE[4:] + "\n")
        guest.wait_for_serial("guest login:")
        assert "lazy" not in guest.serial_log()


def test_keys_through_the_passfifo(images):
    """As dropbear's user and clevis give them. A prompt so answered must not take the next key."""
    second_volume = "cryptopts=target=second,source=/dev/vdc,luks"
    with Debian(images, images.initramfs_tools,
                f"splash {INITRAMFS_SHELL} {EARLY_VOLUME} {second_volume}") as guest:
        shell = guest.initramfs_shell

        def wait_for_question(disk):
            guest.wait_in_initramfs(f"ps | grep -q 'ask-for-passwor[d].*{disk}'")
            guest.wait_for_prompt(f"passfifo, disk {disk}")

        wait_for_question("early")
        shell.run(f"printf '{PASSPHRASE}' | cryptroot-unlock")
        wait_for_question("second")
        assert shell.run("ps | grep -c 'ask-for-passwor[d]'") == "1\n"
        guest.unlock()

        wait_for_question("root")
        shell.run(f"printf '{PASSPHRASE}' >/lib/cryptsetup/passfifo")
        guest.log_in()
        guest.run("cd /dev/mapper && ls early second root")
        guest.check_boot_is_clean()
