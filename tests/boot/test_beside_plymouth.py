"""With Debian's Plymouth installed too, whose scripts and units then talk to our splash."""
import shutil

import pytest

from base_root import STABLE
from debian import INITRAMFS_SHELL, LATE_VOLUME, Debian
from packages import current_packages

OURS = "splash plymouth.enable=0"


@pytest.fixture(scope="module")
def both(copy_of, images):
    with copy_of(images.root.path) as both:
        both.root.run("dpkg --no-triggers -i /srv/plymouth/*.deb")
        assert "stands down" in both.set_up_splash()
        yield both


def test_plymouths_own_files_stay(both):
    shutil.copy(current_packages(STABLE).plymouth, both.root.path / "srv/ours.deb")
    assert "conflict" in both.root.attempt("dpkg -i /srv/ours.deb")[1]
    both.root.run(f"""
        unmkinitramfs /boot/{both.root.initramfs.name} /image
        cmp /bin/plymouth $(find /image -path '*/usr/bin/plymouth')
        test -x "$(find /image -name plymouthd)"
        rm -r /image""")


@pytest.mark.parametrize("maker", ["initramfs-tools", "dracut"])
def test_systemds_prompt_shows_after_switch_root(both, maker):
    initramfs = both.initramfs_tools
    if maker == "dracut":
        initramfs = both.make_dracut("dracut", "--add plymouth")
    with Debian(both, initramfs,
                f"{OURS} {INITRAMFS_SHELL} {LATE_VOLUME} systemd.mask=getty.target") as guest:
        if maker == "dracut":
            guest.wait_for_dracuts_keymap()
        guest.unlock_root(f"beside Plymouth, {maker}")
        guest.check_splash_came_from_initramfs()
        guest.unlock_late_volume(f"beside Plymouth, {maker}, after switch-root")

        # Plymouth's own quit would not have kept the picture.
        guest.wait_until("systemctl is-active -q plymouth-quit-wait")
        assert "flipbook" not in guest.run("systemctl cat plymouth-quit-wait")
        assert guest.screen().picture == "splash"
        guest.run("systemctl start getty@tty1")
        guest.log_in()
        guest.check_boot_is_clean()


def test_a_hang_in_the_initramfs_gives_the_prompt_to_the_console(both):
    with Debian(both, both.initramfs_tools, f"{OURS} {INITRAMFS_SHELL}") as guest:
        guest.wait_for_prompt("before the hang in the initramfs")
        guest.initramfs_shell.run("kill -STOP $(cat /run/flipbook-splash/pid)")
        guest.wait_for_console("after the hang in the initramfs")
        guest.wait_in_initramfs("grep -q 'Please unlock' /dev/vcs1")
        guest.unlock()
        guest.log_in()
