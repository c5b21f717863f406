"""Boots from dracut's initramfs, with a passphrase that needs the German keymap."""
import pytest

from debian import INITRAMFS_SHELL, LATE_VOLUME, Debian


@pytest.fixture(scope="module")
def without_systemd(images):
    return images.make_dracut("dracut-shell", "--omit 'systemd systemd-initrd dracut-systemd'")


def test_without_systemd(images, without_systemd):
    with Debian(images, without_systemd, f"splash {INITRAMFS_SHELL} {LATE_VOLUME}") as guest:
        guest.wait_for_prompt("dracut without systemd")
        guest.unlock()
        guest.check_splash_came_from_initramfs()
        guest.wait_for_movement()


def test_a_crash_without_systemd_gives_the_prompt_to_the_console(images, without_systemd):
    with Debian(images, without_systemd, f"splash {INITRAMFS_SHELL}") as guest:
        guest.wait_for_prompt("before the crash in dracut")
        guest.initramfs_shell.run("read pid </run/flipbook-splash/pid && kill -KILL $pid")
        guest.wait_in_initramfs("grep -q Password /dev/vcs1")
        guest.wait_for_console("after the crash in dracut")
        guest.unlock()
        guest.log_in()


def test_with_systemd_and_on_to_the_sign(images):
    with Debian(images, images.make_dracut("dracut"),
                f"splash {INITRAMFS_SHELL} {LATE_VOLUME} systemd.wants=flipbook.service") as guest:
        guest.wait_for_dracuts_keymap()
        guest.wait_for_prompt("dracut")
        guest.wait_for_movement()
        guest.unlock()
        assert guest.pictures_in_initramfs() == ["splash"]
        guest.check_splash_came_from_initramfs()
        assert guest.run(f"head -c 1 /proc/{guest.splash_pid()}/cmdline") == "@"

        guest.wait_for_late_prompt("dracut after switch-root")
        guest.unlock()
        assert guest.pictures_until("sign") == ["splash", "sign"]
        no_getty_yet = "! grep -q login: /dev/vcs1"
        assert guest.pictures_while(lambda _: guest.attempt(no_getty_yet)[0] == 0) == ["sign"]
