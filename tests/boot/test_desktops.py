"""From the splash to the real display managers, and to a compositor that runs as a service."""
import numpy
import pytest

from base_root import STABLE, system_root
from debian import LATE_VOLUME, Debian
from guest_files import DESKTOP_FILES
from packages import current_packages


@pytest.fixture(scope="module")
def desktop(copy_of):
    with copy_of(system_root(STABLE, desktop=True)) as images:
        images.prepare_system()
        images.root.write(DESKTOP_FILES)
        packages = current_packages(STABLE)
        images.root.install(packages.flipbook, packages.plymouth, options="--no-triggers")
        images.set_up_splash()
        yield images


def boot(desktop, words):
    return Debian(desktop, desktop.initramfs_tools, f"splash {words}", memory=2048)


def wait_for_desktop(guest, name):
    """Until it has drawn more than a plain background."""
    guest.wait_for_screen(name, lambda screen: screen.picture == "other" and
                          len(numpy.unique(screen.pixels.sum(axis=2))) > 50)


def check_splash_ended_well(guest):
    guest.wait_until("! pgrep flipbook")
    assert guest.run("journalctl -b -q -p warning -u 'flipbook*' -u 'plymouth*'") == ""
    assert "flipbook:" not in guest.run("journalctl -b -q -u 'flipbook*'")


# gdm runs on Wayland. The X server clears the screen, and a pointer on black passes for a console.
@pytest.mark.parametrize("name, between", [("gdm3", []), ("lightdm", ["black", "console"]),
                                           ("sddm", ["black", "console"])])
def test_a_display_manager_takes_over(desktop, name, between):
    with boot(desktop, f"systemd.unit=graphical.target test.login={name}") as guest:
        guest.unlock_root(f"before {name}")
        pictures = guest.pictures_until("other")
        wait_for_desktop(guest, name)
        assert guest.run("systemctl show -P Id display-manager") == f"{name.rstrip('3')}.service\n"
        assert guest.run("systemctl show -P NRestarts display-manager") == "0\n"
        check_splash_ended_well(guest)

        guest.press("ctrl", "alt", "f3")
        guest.wait_until("grep -q login: /dev/vcs3")
        guest.wait_for_picture("console")
        assert [picture for picture in pictures if picture not in between] == ["splash", "other"]


def test_weston_is_only_ordered_after_plymouths_unit(desktop):
    with boot(desktop, f"{LATE_VOLUME} systemd.wants=weston.service") as guest:
        guest.unlock_root("before weston")
        guest.wait_for_late_prompt("before weston")

        # For a compositor that steers the splash itself: after `deactivate`, the card is free.
        guest.run("plymouth --ping && plymouth --has-active-vt && plymouth deactivate")
        assert guest.screen().picture == "splash"
        guest.run("mount -t debugfs none /mnt")
        assert guest.run("""awk '$4 == "y"' /mnt/dri/0/clients""") == ""
        guest.run("plymouth reactivate")
        guest.wait_for_movement()

        guest.unlock()
        wait_for_desktop(guest, "weston")
        ended = guest.run("systemctl show -P ActiveEnterTimestampMonotonic flipbook-splash-quit")
        began = guest.run("systemctl show -P InactiveExitTimestampMonotonic weston")
        assert 0 < int(ended) < int(began)
        check_splash_ended_well(guest)
        guest.run("systemctl is-active plymouth-quit plymouth-quit-wait && plymouth --wait")
