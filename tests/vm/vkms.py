"""A guest with vkms, which paces its flips by vblank. QEMU cannot see its screen."""
import threading
import zlib

import numpy

from vm.rig import Rig

DEBUGFS = "/sys/kernel/debug/dri/0"
SHARED_MEMORY = ["-object", "memory-backend-file,id=copy,size=16M,share=on,mem-path={folder}/copy",
                 "-device", "ivshmem-plain,memdev=copy,addr=9"]
SHARED_MEMORY_IN_GUEST = "/sys/bus/pci/devices/0000:00:09.0/resource2"


class Vkms(Rig):
    """`parameters` are the module's, such as enable_overlay=1. The rest is as for Rig."""

    def __init__(self, parameters="", helpers=(), modules=(), **options):
        self._shell_lock = threading.RLock()
        super().__init__(SHARED_MEMORY, kernel="6.12",
                         modules=["vkms", *modules], helpers=["read-screen", *helpers], **options)
        try:
            self.run(f"mount -t debugfs debug /sys/kernel/debug && modprobe vkms {parameters}")
        except BaseException:
            self.close()
            raise

    def attempt(self, script):
        """showing_only() takes screendumps from another thread, and here they use the shell."""
        with self._shell_lock:
            return super().attempt(script)

    def screendump(self):
        """The primary plane's buffer, in XRGB8888 or RGB565. One black pixel if there is none."""
        with self._shell_lock:
            if self.attempt(f"read-screen /dev/dri/card0 {SHARED_MEMORY_IN_GUEST}")[0]:
                return numpy.zeros((1, 1, 3), numpy.uint8)
            width, height, pitch, depth = numpy.fromfile(self.folder / "copy", "<u4", 4).tolist()
            rows = numpy.fromfile(self.folder / "copy", numpy.uint8, pitch * height, offset=16)
        rows = rows.reshape(height, pitch)[:, :width * depth // 8]
        if depth == 16:
            words = rows.copy().view("<u2")
            return numpy.dstack([words >> 11 << 3, words >> 5 << 2, words << 3]).astype(numpy.uint8)
        return rows.reshape(height, width, 4)[..., 2::-1]

    def crc(self):
        """Of what is scanned out at the next vblank: every plane, blended, after the gamma ramp."""
        return int(self.run(f"head -n 1 {DEBUGFS}/crtc-0/crc/data").split()[1], 16)

    def expect_scanout(self, pixels):
        expected = crc_of(pixels)
        self.wait(lambda: self.crc() == expected, "the CRC of the expected pixels")


def crc_of(pixels):
    """vkms sums opaque pixels of 16 bits a channel, and inverts neither the seed nor the result."""
    argb = numpy.dstack([numpy.full(pixels.shape[:2], 255, numpy.uint8), pixels])
    return zlib.crc32((argb.astype("<u2") * 257).tobytes(), 0xffffffff) ^ 0xffffffff
