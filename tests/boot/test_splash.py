"""Whole boots with a splash. Each is slow, so each checks all that it can on its way."""
import subprocess

from debian import DRACUT_VOLUME, EARLY_VOLUME, LATE_VOLUME, Debian
from images import PASSPHRASE, SPLASH_GIF, VOLUME_UUID

VESAFB = "vga=0x318"
NO_GETTY_YET = "systemd.mask=getty.target"


def splash_pid(guest):
    return int(guest.run("cat /run/flipbook-splash/pid"))


def check_came_from_initramfs(guest):
    """The process is older than the real root's first unit, and has been adopted by its own."""
    guest.wait_until("systemctl is-active -q flipbook-splash")
    pid = guest.status("--splash")["pid"]
    assert "(deleted)" in guest.run(f"readlink /proc/{pid}/exe")
    assert guest.attempt(f"test /proc/{pid}/root -ef /")[0] == 0
    assert int(guest.run("systemctl show -P MainPID flipbook-splash")) == pid


def test_from_the_initramfs_to_the_login_and_down_again(images):
    with Debian(images, images.initramfs_tools,
                f"splash {VESAFB} {EARLY_VOLUME} {LATE_VOLUME} {NO_GETTY_YET}") as guest:
        # The root is not mounted yet. The hook's driver has replaced the firmware's framebuffer.
        empty = guest.wait_for_screen(
            "before the root is mounted",
            lambda screen: screen.has_prompt and screen.size != (1024, 768))
        guest.wait_for_movement()
        guest.type("wrong")
        guest.wait_for_screen("bullets", lambda screen: screen.has_prompt
                              and (screen.foot != empty.foot).any())
        guest.type("\x1b")
        guest.wait_for_screen("after Esc", lambda screen: screen.picture == "console")
        guest.type("\x1b")
        guest.wait_for_prompt("after Esc again")
        guest.type("\b" * 5)
        guest.unlock()

        assert guest.pictures_while(guest.is_in_initramfs) == ["splash"]
        guest.run("test -e /dev/mapper/early")
        check_came_from_initramfs(guest)
        guest.wait_for_movement()
        assert guest.status("--splash")["outputs"][0]["backend"] == "drm"

        # systemd's own request, in another keymap, with its console agent kept away.
        guest.wait_until("ls /run/systemd/ask-password/ask.*")
        guest.wait_for_prompt("after switch-root")
        assert guest.attempt("pgrep -f ask-password-agent.*--consol[e]")[0] == 1
        guest.run("loadkeys -C /dev/tty1 de")
        guest.type(PASSPHRASE.translate(str.maketrans("yz", "zy")) + "\n")
        guest.wait_until("test -e /dev/mapper/late")
        guest.run("loadkeys -C /dev/tty1 us")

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


def test_a_corrupt_gif_hides_neither_the_prompt_nor_the_login(images, tmp_path):
    gif = tmp_path / SPLASH_GIF
    gif.parent.mkdir(parents=True)
    gif.write_bytes((images.root.path / SPLASH_GIF).read_bytes()[:20] + b"\xff" * 100)
    archive = subprocess.run(["cpio", "-o", "-H", "newc", "--quiet"], input=SPLASH_GIF.encode(),
                             cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout
    first = images.initramfs_tools.read_bytes()
    (tmp_path / "initramfs").write_bytes(first + bytes(-len(first) % 4) + archive)

    with Debian(images, tmp_path / "initramfs", f"splash {EARLY_VOLUME}") as guest:
        guest.wait_for_screen("corrupt GIF", lambda screen: screen.has_panel)
        guest.unlock()
        guest.log_in()
        guest.check_boot_is_clean()
        assert "my splash.gif" in guest.run("dmesg | grep flipbookd")


def test_no_display_then_a_late_one(images):
    with Debian(images, images.initramfs_tools,
                f"splash console=ttyS0 {EARLY_VOLUME} {LATE_VOLUME}", devices=[]) as guest:
        guest.wait_for_serial("Please unlock disk early")
        guest.type_on_serial("wrong\r")
        guest.wait_for_serial("bad password")
        guest.wait_for_serial("Please unlock disk early")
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


def test_no_display_at_all(images):
    with Debian(images, images.initramfs_tools, f"splash console=ttyS0 {EARLY_VOLUME}",
                devices=[]) as guest:
        guest.wait_for_serial("Please unlock disk early")
        guest.type_on_serial(PASSPHRASE + "\r")
        guest.wait_for_serial("guest login:")
        guest.check_boot_is_clean()


def test_no_initramfs_hook_and_a_hang(images):
    """The unit starts the splash, on the firmware's framebuffer. Then the daemon stops dead."""
    with Debian(images, images.plain,
                f"splash {VESAFB} modprobe.blacklist=bochs {LATE_VOLUME}") as guest:
        guest.wait_for_prompt("started by the unit")
        guest.wait_for_movement()
        assert guest.status("--splash")["outputs"][0]["backend"] == "fbdev"
        guest.run(f"kill -STOP {splash_pid(guest)}")
        guest.run(f"printf '{PASSPHRASE}' | /lib/systemd/systemd-reply-password 1 "
                  "/run/systemd/ask-password/sck.*")
        guest.log_in()
        assert "is killed" in guest.run("journalctl -b -u flipbook-splash-quit")
        assert guest.attempt("pgrep flipbook")[0] == 1


def test_a_crash_gives_the_prompt_to_the_console(images):
    with Debian(images, images.initramfs_tools, f"splash {LATE_VOLUME}") as guest:
        guest.wait_for_prompt("before the crash")
        guest.run(f"kill -KILL {splash_pid(guest)}")
        guest.wait_until("grep -q 'Please enter passphrase' /dev/vcs1")
        guest.wait_for_screen("after the crash", lambda screen: screen.picture == "console")
        guest.unlock()
        guest.log_in()


def test_a_display_manager_takes_over_with_no_black(images):
    with Debian(images, images.initramfs_tools,
                f"splash {LATE_VOLUME} systemd.wants=display-manager.service") as guest:
        guest.wait_for_prompt("before the display manager")
        guest.run("dpkg -i /srv/flipbook-plymouth.deb && systemctl daemon-reload")
        guest.run("plymouth --ping && plymouth --has-active-vt")

        # As gdm does: once `deactivate` has returned, the card must be free.
        guest.run("plymouth deactivate")
        assert guest.screen().picture == "splash"
        guest.run("systemctl start sys-kernel-debug.mount")
        assert guest.run("""awk '$4 == "y"' /sys/kernel/debug/dri/0/clients""") == ""
        guest.run("plymouth reactivate")
        guest.wait_for_movement()

        guest.unlock()
        assert guest.pictures_until("other") == ["splash", "other"]
        guest.check_boot_is_clean()
        guest.run("systemctl start plymouth-quit-wait && plymouth quit && plymouth --wait")


def test_emergency_mode_in_the_middle_of_a_boot(images):
    with Debian(images, images.initramfs_tools, f"splash {LATE_VOLUME}") as guest:
        guest.wait_for_prompt("before the emergency")
        guest.run("systemctl --no-block emergency")
        guest.wait_until("grep -q 'root password' /dev/vcs1")
        guest.wait_for_screen("emergency", lambda screen: screen.picture == "console")
        guest.type("root\n")
        guest.wait_until("grep -q root@guest /dev/vcs1")


def test_a_missing_root_gets_the_initramfs_shell(images):
    with Debian(images, images.initramfs_tools,
                f"splash {EARLY_VOLUME} rootfstype=absent") as guest:
        guest.wait_for_prompt("before the panic")
        guest.unlock()
        guest.wait_for_screen("initramfs shell", lambda screen: screen.picture == "console")
        guest.wait_for_power_off(lambda: guest.type("poweroff -f\n"))


def test_dracut_without_systemd(images):
    initramfs = images.make_dracut("dracut-shell", "--omit 'systemd systemd-initrd dracut-systemd'")
    with Debian(images, initramfs, f"splash rd.luks.uuid={VOLUME_UUID} {LATE_VOLUME}") as guest:
        guest.wait_for_prompt("dracut without systemd")
        guest.unlock()
        check_came_from_initramfs(guest)
        guest.wait_for_movement()


def test_dracut(images):
    with Debian(images, images.make_dracut("dracut"), f"splash {DRACUT_VOLUME} {LATE_VOLUME} "
                "systemd.wants=flipbook.service") as guest:
        guest.wait_for_prompt("dracut")
        guest.wait_for_movement()
        guest.unlock()
        assert guest.pictures_while(guest.is_in_initramfs) == ["splash"]
        check_came_from_initramfs(guest)
        assert guest.run(f"head -c 1 /proc/{splash_pid(guest)}/cmdline") == "@"

        guest.wait_until("ls /run/systemd/ask-password/ask.*")
        guest.wait_for_prompt("dracut after switch-root")
        guest.unlock()
        assert guest.pictures_until("sign") == ["splash", "sign"]
        no_getty_yet = "! grep -q login: /dev/vcs1"
        assert guest.pictures_while(lambda: guest.attempt(no_getty_yet)[0] == 0) == ["sign"]
