"""The Debian guest, and what its screen shows."""
import itertools
import json
import select
import shlex
import time

import numpy
from PIL import Image

from images import BACKGROUND, PASSPHRASE, SHUTDOWN_COLOR, SIGN_COLOR, SPLASH_COLORS, VOLUME_UUID
from paths import ROOT
from vm.guest import Guest
from vm.machine import Machine, wait_for

BOOT_TIMEOUT = 400
SCREENDUMPS = ROOT / "build/screendumps"

# Words for the kernel command line that hold the boot at a prompt: before the root is mounted,
# in each kind of initramfs, and after switch-root.
EARLY_VOLUME = "cryptopts=target=early,source=/dev/vdb,luks"
DRACUT_VOLUME = f"rd.luks.name={VOLUME_UUID}=early"
LATE_VOLUME = "systemd.wants=late-volume.service"

VGA = ["-device", "VGA,id=gpu"]


class Screen:
    """`picture` is splash, sign, shutdown, black, console or other."""

    def __init__(self, pixels):
        self.pixels = pixels
        height, width, _ = pixels.shape
        self.size = width, height
        self.centre = tuple(pixels[height // 2, width // 2])

        names = {SIGN_COLOR: "sign", SHUTDOWN_COLOR: "shutdown",
                 **dict.fromkeys(SPLASH_COLORS, "splash")}
        on_background = tuple(pixels[0, 0]) == BACKGROUND
        if on_background and self.centre in names:
            self.picture = names[self.centre]
        elif not pixels.any():
            self.picture = "black"
        elif numpy.median(pixels[::8, ::8]) == 0 and self.centre not in names:
            self.picture = "console"
        else:
            self.picture = "other"

        # Prompts are drawn down here, clear of the animations.
        self.foot = pixels[height * 3 // 4:]
        self.has_panel = on_background and (self.foot != BACKGROUND).any()
        self.has_prompt = self.picture == "splash" and self.has_panel


class Debian(Guest):
    """Starts to boot. run() and attempt() wait until systemd has started in the real root."""

    def __init__(self, images, initramfs, cmdline, devices=VGA, **options):
        self._shell_is_up = False
        self._serial, self._serial_seen = None, 0
        drives = [word for disk in (images.disk, images.volume, images.volume)
                  for word in ("-drive", f"file={disk},format=raw,if=virtio,snapshot=on")]
        Machine.__init__(self, [
            "-kernel", images.root.kernel, "-initrd", initramfs, "-no-shutdown", "-no-reboot",
            "-append", "root=/dev/vda rw quiet mitigations=off cryptomgr.notests no_timer_check "
                       f"vt.global_cursor_default=0 {cmdline}",
            "-chardev", "socket,id=serial,path={folder}/serial,server=on,wait=off,"
                        "logfile={folder}/kernel.log", "-serial", "chardev:serial",
            "-serial", "unix:{folder}/shell,server=on,wait=off", "-S", *drives, *devices,
        ], memory=1024, **options)
        self._shell = self.connect("shell")
        self._shell_socket = self._sockets[-1]
        self._shell_socket.settimeout(BOOT_TIMEOUT)
        self.qmp("cont")

    def attempt(self, script):
        if not self._shell_is_up:
            self._read_result()
            self._shell_is_up = True
        return super().attempt(script)

    def wait_until(self, script):
        loop = f"until {script}; do sleep 0.5; done >/dev/null 2>&1"
        self.run(f"timeout {BOOT_TIMEOUT - 10} sh -c {shlex.quote(loop)}")

    def status(self, flags=""):
        return json.loads(self.run(f"flipbook {flags} --json status"))

    def is_in_initramfs(self):
        return not self._shell_is_up and not select.select([self._shell_socket], [], [], 0)[0]

    def serial_log(self):
        # QEMU stops the guest's output while a client of the port does not read.
        while self._serial and select.select([self._serial], [], [], 0)[0]:
            self._serial.recv(4096)
        return (self.folder / "kernel.log").read_text(errors="replace")

    def wait_for_serial(self, text):
        """For `text` after what the last call found."""
        wait_for(lambda: text in self.serial_log()[self._serial_seen:],
                 f"'{text}' on the serial console", BOOT_TIMEOUT)
        self._serial_seen = self.serial_log().index(text, self._serial_seen) + len(text)

    def type_on_serial(self, text):
        if not self._serial:
            self.connect("serial")
            self._serial = self._sockets[-1]
        self._serial.sendall(text.encode())

    def screen(self, head=0):
        return Screen(self.screendump("gpu", head))

    def wait_for_screen(self, name, condition, head=0):
        """The first screen that meets `condition`. It, or the last that did not, is saved."""
        screens = []

        def matches():
            screens[:] = [self.screen(head)]
            return condition(screens[0]) or time.sleep(0.4)

        try:
            wait_for(matches, name, BOOT_TIMEOUT)
        finally:
            SCREENDUMPS.mkdir(exist_ok=True)
            Image.fromarray(screens[0].pixels).save(SCREENDUMPS / f"{name}.png")
        return screens[0]

    def wait_for_picture(self, picture, head=0):
        return self.wait_for_screen(picture, lambda screen: screen.picture == picture, head)

    def wait_for_prompt(self, name):
        return self.wait_for_screen(name, lambda screen: screen.has_prompt)

    def wait_for_movement(self):
        first = self.wait_for_picture("splash")
        self.wait_for_screen("moved", lambda screen: screen.picture == "splash"
                             and screen.centre != first.centre)

    def pictures_while(self, condition):
        """The pictures that follow one another, sampled as fast as they come."""
        seen = []

        def is_over():
            goes_on = condition()
            seen.append(self.screen().picture)
            return not goes_on

        wait_for(is_over, "the end of the pictures", BOOT_TIMEOUT)
        return [picture for picture, _ in itertools.groupby(seen)]

    def pictures_until(self, last):
        return self.pictures_while(lambda: self.screen().picture != last)

    def wait_for_power_off(self, meanwhile=lambda: None):
        wait_for(lambda: self.qmp("query-status")["status"] == "shutdown" or meanwhile(),
                 "the power to go", BOOT_TIMEOUT)

    def unlock(self):
        self.type(PASSPHRASE + "\n")

    def log_in(self):
        """Through the keyboard and the getty on tty1, whose text must be on the screen."""
        self.wait_until("grep -q login: /dev/vcs1")
        self.wait_for_picture("console")
        self.type("root\n")
        self.wait_until("grep -q Password: /dev/vcs1")
        self.type("root\n")
        self.wait_until("grep -q root@guest /dev/vcs1")
        self.type("touch /run/logged-in\n")
        self.wait_until("test -e /run/logged-in")
        self.wait_for_screen("logged in", lambda screen: screen.picture == "console")

    def check_boot_is_clean(self):
        state = self.attempt("systemctl is-system-running --wait")[1].strip()
        assert state == "running", self.run("systemctl --failed; journalctl -b -p warning")
        self.wait_until("! pgrep flipbook")
