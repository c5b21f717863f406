"""Work in a Debian root from the host, where nothing is emulated."""
import shutil
import subprocess


def run_in(root, script, shared=None):
    """Returns the status and the output. `shared` is a folder of the host's, to be /mnt."""
    # The initramfs hooks would look at the host's devices and command line, so it shows none.
    inside = """
        mount -t proc proc "$0/proc"
        mount -t devpts devpts "$0/dev/pts"
        echo >"$0/run/cmdline" && mount --bind "$0/run/cmdline" "$0/proc/cmdline"
        [ -z "$2" ] || mount --bind "$2" "$0/mnt"
        exec chroot "$0" sh -ec "$1" """
    result = subprocess.run(
        ["unshare", "--mount", "--net", "--pid", "--fork", "sh", "-ec", inside, root, script,
         shared or ""], env={"PATH": "/usr/sbin:/usr/bin", "DEBIAN_FRONTEND": "noninteractive"},
        text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return result.returncode, result.stdout


class Root:
    """A copy of a root, to change at will."""

    def __init__(self, original, path):
        self.path = path
        subprocess.run(["cp", "-a", "--reflink=auto", original, path], check=True)
        self.kernel = next(path.glob("boot/vmlinuz-*"))
        self.release = self.kernel.name.removeprefix("vmlinuz-")
        self.initramfs = path / f"boot/initrd.img-{self.release}"

    def attempt(self, script):
        return run_in(self.path, script)

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"`{script}` gave status {status}:\n{output}"
        return output

    def write(self, files):
        """A text that starts with #! becomes a program."""
        for name, text in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_text(text)
            (self.path / name).chmod(0o755 if text.startswith("#!") else 0o644)

    def install(self, *packages, options=""):
        for package in packages:
            shutil.copy(package, self.path / "tmp")
        return self.run(f"dpkg {options} -i /tmp/*.deb; rm /tmp/*.deb")

    def initramfs_listing(self):
        return set(self.run(f"lsinitramfs /boot/{self.initramfs.name}").splitlines())
