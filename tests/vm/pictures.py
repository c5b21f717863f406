"""GIFs whose frames are known without our decoder, and what a screen should show of them."""
import io

import numpy
from PIL import Image

WIDTH, HEIGHT, FRAMES = 96, 64, 6
BACKGROUND = (0x20, 0x40, 0x60)


class Animation:
    """Noise, of which each frame changes one small patch, so that a stale buffer would show."""

    def __init__(self, seed, delay_ms=100, count=FRAMES):
        random = numpy.random.default_rng(seed)
        palette = random.integers(16, 256, (256, 3), numpy.uint8)
        indices = random.integers(0, 256, (HEIGHT, WIDTH), numpy.uint8)
        images, self.frames = [], []
        for number in range(count):
            x, y = number * 14 % 80, number * 9 % 50
            indices = indices.copy()
            indices[y:y + 10, x:x + 12] = random.integers(0, 256, (10, 12), numpy.uint8)
            images.append(Image.frombytes("P", (WIDTH, HEIGHT), indices.tobytes()))
            images[-1].putpalette(palette.tobytes())
            self.frames.append(palette[indices])
        stream = io.BytesIO()
        images[0].save(stream, "GIF", save_all=True, append_images=images[1:], duration=delay_ms,
                       loop=0, optimize=False)
        self.gif = stream.getvalue()


def lay_out(frame, width, height, rotate=0):
    """The frame at the largest whole factor that fits, centred, on a screen turned clockwise."""
    if rotate % 180:
        width, height = height, width
    factor = min(width // frame.shape[1], height // frame.shape[0])
    scaled = frame.repeat(factor, 0).repeat(factor, 1)
    x, y = (width - scaled.shape[1]) // 2, (height - scaled.shape[0]) // 2
    screen = numpy.full((height, width, 3), BACKGROUND, numpy.uint8)
    screen[y:y + scaled.shape[0], x:x + scaled.shape[1]] = scaled
    return numpy.rot90(screen, -rotate // 90)


def as_rgb565(pixels):
    return pixels & numpy.array([0xf8, 0xfc, 0xf8], numpy.uint8)


def is_black(pixels):
    return not pixels.any()


def is_console(pixels):
    """Some grey text on black. RGB565 has no exact grey."""
    return pixels.any() and numpy.ptp(pixels, axis=2).max() <= 4 and pixels.mean() < 64


def is_modetest(pixels):
    """SMPTE bars begin with grey and yellow."""
    return (tuple(pixels[4, 4]), tuple(pixels[4, pixels.shape[1] * 3 // 14])) == (
        (192, 192, 192), (192, 192, 0))
