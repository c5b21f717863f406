"""The guest's disks and initramfs files, made in a chroot, where nothing is emulated."""
import shutil
import subprocess
import uuid

from PIL import Image

from base_root import base_root
from paths import ROOT, SHARED_GIFS
from vm.guest import SHELL

BACKGROUND = (0x20, 0x40, 0x60)
SPLASH_COLORS = [(40 + 8 * frame, 200, 90) for frame in range(23)]
SIGN_COLOR = (230, 120, 20)
SHUTDOWN_COLOR = (200, 30, 160)
GIF_SIDE = 64

SPLASH_GIF = "etc/flipbook/installed-splash/my splash.gif"
CORPUS_GIF = "corpus/plymouth-chain/demo.gif"
PASSPHRASE = "lazy Key 7"
VOLUME_UUID = uuid.UUID(int=0xf11b)

FILES = {
    "usr/local/bin/test-shell": SHELL.decode(),
    # From early in the boot until the very end.
    "etc/systemd/system/test-shell.service": """
        [Unit]
        DefaultDependencies=no
        IgnoreOnIsolate=yes
        [Service]
        ExecStart=/bin/bash /usr/local/bin/test-shell
        [Install]
        WantedBy=sysinit.target emergency.target""",
    # With gdm's dependencies. modetest fails unless it becomes the master at once.
    "etc/systemd/system/display-manager.service": """
        [Unit]
        Conflicts=getty@tty1.service plymouth-quit.service
        After=getty@tty1.service plymouth-quit.service systemd-user-sessions.service
        [Service]
        ExecStart=sh -c 'sleep infinity | modetest -M bochs-drm -r'""",
    "etc/systemd/system/late-volume.service": """
        [Unit]
        DefaultDependencies=no
        After=systemd-udevd.service flipbook-splash.service
        Before=sysinit.target
        [Service]
        Type=oneshot
        RemainAfterExit=yes
        ExecStart=udevadm wait /dev/vdc
        ExecStart=/lib/systemd/systemd-cryptsetup attach late /dev/vdc - luks,timeout=0""",
    "etc/systemd/system/slow-shutdown.service": """
        [Service]
        RemainAfterExit=yes
        ExecStop=sh -c 'until test -e /run/shut-down; do sleep 0.5; done'
        TimeoutStopSec=infinity""",
    "etc/fstab": "/dev/vda / ext4 defaults 0 0\n",
    "etc/hostname": "guest\n",
}

SPLASH_CONF = f"""
    [animation]
    shutdown = /srv/shutdown.gif
    quit-timeout = 5s
    [display]
    background = #{bytes(BACKGROUND).hex()}
"""

SIGN_CONF = f"""
    [animation]
    file = /srv/sign.gif
    [display]
    scale = none
    background = #{bytes(BACKGROUND).hex()}
"""


def package(name):
    return next((ROOT / "build").glob(f"{name}_*.deb"))


def save_gif(path, colors):
    first, *rest = (Image.new("RGB", (GIF_SIDE, GIF_SIDE), color) for color in colors)
    first.save(path, save_all=True, append_images=rest, duration=200, loop=0)


class Root:
    """A copy of a root, to change at will."""

    def __init__(self, original, path):
        self.path = path
        subprocess.run(["cp", "-a", "--reflink=auto", original, path], check=True)
        self.kernel = next(path.glob("boot/vmlinuz-*"))
        self.release = self.kernel.name.removeprefix("vmlinuz-")
        self.initramfs = path / f"boot/initrd.img-{self.release}"

    def attempt(self, script):
        inside = 'mount -t proc proc "$0/proc" && mount -rt sysfs sys "$0/sys" && chroot "$0" "$@"'
        result = subprocess.run(
            ["unshare", "--mount", "--net", "--pid", "--fork", "sh", "-c", inside, self.path,
             "sh", "-ec", script], env={"PATH": "/usr/sbin:/usr/bin"}, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return result.returncode, result.stdout

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"`{script}` gave status {status}:\n{output}"
        return output

    def write(self, files):
        for name, text in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_text(text)

    def initramfs_listing(self):
        return set(self.run(f"lsinitramfs /boot/{self.initramfs.name}").splitlines())


class Images:
    """
    `disk` has the flipbook package and a splash, and `volume` is encrypted. The initramfs files
    are `plain`, from before the package, and `initramfs_tools`.
    """

    def __init__(self, folder):
        self.folder = folder
        self.root = root = Root(base_root(), folder / "root")
        self._prepare_system()
        self.plain = shutil.copy(root.initramfs, folder / "plain")
        self.plain_listing = root.initramfs_listing()

        self._install_flipbook()
        self.initramfs_tools = shutil.copy(root.initramfs, folder / "initramfs-tools")

        self.volume = shutil.move(root.path / "volume", folder)
        self.disk = folder / "disk"
        subprocess.run(["/sbin/mke2fs", "-q", "-t", "ext4", "-d", root.path, self.disk, "1G"],
                       check=True)

    def _prepare_system(self):
        self.root.write(FILES)
        self.root.run(f"""
            systemctl enable test-shell.service
            systemctl set-default multi-user.target
            systemctl mask e2scrub_reap.service getty-static.service
            systemd-machine-id-setup
            echo root:root | chpasswd
            truncate -s 8M /volume
            printf '{PASSPHRASE}' | cryptsetup luksFormat -q --type luks1 --uuid {VOLUME_UUID} \\
                --pbkdf-force-iterations 1000 /volume -""")

    def _install_flipbook(self):
        srv = self.root.path / "srv"
        for name in ("flipbook", "flipbook-plymouth"):
            shutil.copy(package(name), srv / f"{name}.deb")
        save_gif(srv / "my splash.gif", SPLASH_COLORS)
        save_gif(srv / "sign.gif", [SIGN_COLOR])
        save_gif(srv / "shutdown.gif", [SHUTDOWN_COLOR])
        if SHARED_GIFS.is_dir():
            shutil.copyfile(SHARED_GIFS / CORPUS_GIF, srv / "corpus.gif")
        self.root.run("dpkg -i /srv/flipbook.deb")
        self.listing_after_install = self.root.initramfs_listing()
        self.root.write({"etc/flipbook/splash.conf.d/test.conf": SPLASH_CONF,
                         "etc/flipbook/flipbook.conf.d/test.conf": SIGN_CONF})
        self.root.run("flipbook install-splash '/srv/my splash.gif'")

    def make_dracut(self, name, options=""):
        self.root.run(f"dracut --no-hostonly --no-early-microcode --compress 'zstd -1' {options} "
                      f"/image {self.root.release}")
        return shutil.move(self.root.path / "image", self.folder / name)
