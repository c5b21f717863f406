"""A GIF of each kind that is met in the wild, the same on every run."""
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import gifs


def scene(size, time):
    """Smooth shades with grain, as from a camera."""
    y, x = np.mgrid[:size[1], :size[0]] / 60
    waves = [np.sin(x * a + time + np.cos(y * b - time)) + np.cos(y * a / 2 + x * b / 3)
             for a, b in ((1.0, 0.7), (0.6, 1.3), (1.4, 0.4))]
    grain = np.random.default_rng(round(time * 100)).normal(0, 4, (size[1], size[0], 3))
    return Image.fromarray((np.dstack(waves) * 55 + 128 + grain).clip(0, 255).astype("uint8"))


def shapes(size, time):
    """Discs of flat colour on index 0."""
    picture = Image.new("L", size)
    for disc in range(12):
        angle, radius = time + disc * np.pi / 6, size[1] / (10 + disc)
        x, y = size[0] * (0.5 + 0.35 * np.cos(angle)), size[1] * (0.5 + 0.35 * np.sin(angle))
        ImageDraw.Draw(picture).ellipse((x - radius, y - radius, x + radius, y + radius), disc + 1)
    return picture


def desktop(size, time):
    """A terminal that is typed into, a clock in the far corner and a pointer."""
    picture = Image.new("L", size, 1)
    draw = ImageDraw.Draw(picture)
    letters = np.random.default_rng(1).choice(list("etaoin shrdlu /-."), 600 + 9 * time)
    for row, start in enumerate(range(0, len(letters), 110)):
        draw.text((20, 20 + 14 * row), "".join(letters[start:start + 110]), 2 + row % 3)
    draw.text((size[0] - 60, size[1] - 20), f"12:{time // 10:02}", 5)
    draw.regular_polygon((300 + 3 * time, 400 - time, 8), 3, fill=6)
    return picture


def animation(size, *blocks, palette=None):
    palette = palette or np.random.default_rng(2).bytes(3 * 16)
    return gifs.gif(gifs.loop(), *blocks, size=size, palette=palette)


def whole(picture, **options):
    return gifs.image(picture.tobytes(), (0, 0, *picture.size), **options)


def palette_of(picture):
    return bytes(picture.getpalette()).ljust(3 * 256, b"\0")


def photographic(size=(480, 270), count=10):
    pictures = (scene(size, frame / 10).quantize(256) for frame in range(count))
    return animation(size, *(gifs.control(40) + whole(picture, palette=palette_of(picture))
                             for picture in pictures))


def dithered(size=(480, 270), count=10, interlaced=False):
    colors = scene(size, 0).quantize(64)
    pictures = (scene(size, frame / 10).quantize(palette=colors) for frame in range(count))
    return animation(size, *(gifs.control(40) + whole(picture, interlaced=interlaced)
                             for picture in pictures), palette=palette_of(colors))


def interlaced():
    return dithered(interlaced=True)


def flat_colour(size=(640, 360), count=20):
    return animation(size, *(gifs.control(40) + whole(shapes(size, frame / 20))
                             for frame in range(count)))


def mostly_transparent(size=(512, 512), count=20):
    return animation(size, *(gifs.control(40, disposal=2, transparent=0)
                             + whole(shapes(size, frame / 20)) for frame in range(count)))


def screen_recording(size=(1024, 576), count=60):
    blocks, last = [], np.zeros(size[::-1], "uint8")
    for frame in range(count):
        now = np.asarray(desktop(size, frame))
        change = Image.fromarray(np.where(now == last, 0, now).astype("uint8"))
        left, top, right, bottom = box = change.getbbox()
        blocks += [gifs.control(40, transparent=0),
                   gifs.image(change.crop(box).tobytes(), (left, top, right - left, bottom - top))]
        last = now
    return animation(size, *blocks)


def tiny_frames(size=(24, 24), count=2000):
    return animation(size, *(gifs.control(20) + whole(shapes(size, frame / 20))
                             for frame in range(count)))


KINDS = [photographic, dithered, interlaced, flat_colour, mostly_transparent, screen_recording,
         tiny_frames]


def make_all(folder):
    paths = [Path(folder, kind.__name__.replace("_", "-") + ".gif") for kind in KINDS]
    for kind, path in zip(KINDS, paths):
        path.write_bytes(kind())
    return paths
