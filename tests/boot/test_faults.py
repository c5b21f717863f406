"""Whatever is wrong, the passphrase prompt is visible, the boot ends, and the console works."""
from debian import INITRAMFS_SHELL, LATE_VOLUME, Debian
from images import PASSPHRASE, SPLASH_GIF

BAD_CONF = b"""
    \xff\x00 no setting
    [overlay]
    font = /etc/flipbook/splash.conf
    text-color = #00000000
    panel-color = #00000000
    margin = 100%
    [power]
    on = never
"""


def test_a_corrupt_gif_and_a_bad_conf(images):
    initramfs = images.initramfs_with({
        SPLASH_GIF: (images.root.path / SPLASH_GIF).read_bytes()[:20] + b"\xff" * 100,
        "etc/flipbook/splash.conf.d/z.conf": BAD_CONF})
    with Debian(images, initramfs, "splash") as guest:
        guest.wait_for_screen("corrupt GIF", lambda screen: screen.has_panel)
        guest.unlock()
        guest.log_in()
        guest.check_boot_is_clean()
        log = guest.run("dmesg | grep flipbookd")
        assert "my splash.gif" in log and "z.conf:2" in log


def test_a_conf_that_names_an_absent_card(images):
    with Debian(images, images.initramfs_tools,
                f"splash flipbook.display.device=drm:/dev/dri/card9 {INITRAMFS_SHELL} {LATE_VOLUME}"
                ) as guest:
        guest.wait_in_initramfs("grep -q 'Please unlock' /dev/vcs1")
        guest.wait_for_console("absent card")
        guest.unlock()
        guest.wait_until("grep -q 'Please enter passphrase' /dev/vcs1")
        guest.wait_for_console("absent card, after switch-root")
        guest.unlock()
        guest.log_in()


def test_no_display_at_all(images):
    with Debian(images, images.initramfs_tools, "splash console=ttyS0", devices=[]) as guest:
        guest.wait_for_serial("Please unlock disk root")
        guest.type_on_serial(PASSPHRASE + "\r")
        guest.wait_for_serial("guest login:")
        guest.check_boot_is_clean()


def test_no_initramfs_hook_and_a_hang(bare, images):
    """The unit starts the splash, on the firmware's framebuffer. Then the daemon stops dead."""
    with Debian(images, bare.initramfs_tools, f"splash modprobe.blacklist=bochs {LATE_VOLUME}",
                encrypted=False) as guest:
        guest.wait_for_late_prompt("started by the unit")
        guest.wait_for_movement()
        assert guest.status("--splash")["outputs"][0]["backend"] == "fbdev"
        guest.run(f"kill -STOP {guest.splash_pid()}")
        guest.wait_until("grep -q 'Please enter passphrase' /dev/vcs1")
        guest.wait_for_console("after the hang")
        guest.unlock()
        guest.log_in()
        assert "crashed or hung" in guest.run("journalctl -b")
        assert guest.attempt("pgrep flipbook")[0] == 1


def test_a_crash_on_a_card_that_replaced_the_firmwares_framebuffer(images):
    """cirrus asks for the memory that efifb frees only when nobody has it open."""
    with Debian(images, images.initramfs_tools, f"splash {LATE_VOLUME}",
                devices=["-device", "cirrus-vga,id=gpu"]) as guest:
        guest.unlock_root("cirrus")
        guest.wait_for_late_prompt("before the crash")
        assert "cirrus" in guest.run("readlink /sys/class/drm/card0/device/driver")
        assert guest.status("--splash")["outputs"][0]["backend"] == "drm"

        guest.run(f"kill -KILL {guest.splash_pid()}")
        guest.wait_until("grep -q 'Please enter passphrase' /dev/vcs1")
        guest.wait_for_console("after the crash")
        guest.unlock()
        guest.log_in()


def test_emergency_mode_in_the_middle_of_a_boot(images):
    with Debian(images, images.initramfs_tools, f"splash {LATE_VOLUME}") as guest:
        guest.unlock_root("before the emergency")
        guest.wait_for_late_prompt("before the emergency")
        guest.run("systemctl --no-block emergency")
        guest.wait_until("grep -q 'root password' /dev/vcs1")
        guest.wait_for_console("emergency")
        guest.type("root\n")
        guest.wait_until("grep -q root@guest /dev/vcs1")


def test_a_missing_root_gets_the_initramfs_shell(images):
    with Debian(images, images.initramfs_tools, "splash rootfstype=absent") as guest:
        guest.unlock_root("before the panic")
        guest.wait_for_console("initramfs shell")
        guest.wait_for_power_off(lambda: guest.type("poweroff -f\n"))
