"""
A small guest: one of Debian's kernels, BusyBox and our programs, with a shell on a serial port.

    with Guest(["-device", "bochs-display"], load=["bochs"], programs=[flipbookd]) as guest:
        guest.run("flipbookd /a.gif >/log 2>&1 &")
        pixels = guest.screendump()
"""
import shlex
import tempfile

from vm.boards import Pc
from vm.initramfs import build_initramfs
from vm.kernel import Kernel
from vm.machine import Machine, send

END = b"\n--- exit status "

SHELL = rb"""exec 3<>/dev/ttyS1
stty raw -echo 115200 <&3
printf '\n--- exit status 0\n' >&3
# Not in init itself, whose `read` loses input when an orphan exits.
while read -r line <&3; do
    (eval "$(printf %b "$line")") </dev/null >&3 2>&3 3>&-
    printf '\n--- exit status %d\n' $? >&3
done &
wait
"""

INIT = rb"""#!/bin/busybox sh
/bin/busybox mkdir -p /dev /proc /sys /run /tmp /etc
/bin/busybox --install -s /bin
export PATH=/bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
chmod 1777 /tmp
""" + SHELL


class Guest(Machine):
    """
    `load` names the modules to load at boot, and `modules` those only to have at hand. See
    build_initramfs() for `programs` and `files`, and Machine for the rest.
    """

    def __init__(self, arguments, *, board=Pc(), kernel=None, load=(), modules=(), programs=(),
                 files=None, cmdline="", **options):
        self.kernel = kernel = Kernel(kernel, board.architecture)
        init = INIT.replace(b"ttyS", board.serial.encode())
        with tempfile.NamedTemporaryFile() as initramfs:
            build_initramfs(initramfs.name, board, kernel, [*load, *modules] or ["bochs"],
                            programs, {"init": init, **(files or {})})
            super().__init__([
                "-kernel", kernel.image, "-initrd", initramfs.name, "-no-reboot",
                "-append", f"console={board.serial}0 quiet panic=-1 mitigations=off "
                           f"cryptomgr.notests no_timer_check {cmdline}",
                "-serial", "file:{folder}/kernel.log",
                "-serial", "unix:{folder}/shell,server=on,wait=off", "-S",
                *board.arguments(kernel), *arguments], emulator=board.emulator, **options)
        try:
            self._shell = self.connect("shell")
            self.qmp("cont")
            self._read_result()
            self.modprobe(*load)
        except BaseException:
            self.close()
            raise

    def _read_result(self):
        text = b""
        while END not in text:
            line = self._shell.readline()
            assert line, "the guest has died:\n" + (self.folder / "kernel.log").read_text()
            text += line
        output, _, status = text.rpartition(END)
        return int(status), output.decode(errors="replace")

    def attempt(self, script):
        """Runs a shell script as root. Returns its exit status, and stdout and stderr as one."""
        send(self._shell, script.replace("\\", "\\\\").replace("\n", "\\n").encode() + b"\n")
        return self._read_result()

    def run(self, script):
        """The output of a script that must succeed. Background jobs must redirect theirs."""
        status, output = self.attempt(script)
        assert status == 0, f"`{script}` gave status {status}:\n{output}"
        return output

    def modprobe(self, *names):
        """Passes over modules that this kernel has built in."""
        loadable = [name for name in names if self.kernel.module_files([name])]
        if loadable:
            self.run(f"modprobe -a {shlex.join(loadable)}")
