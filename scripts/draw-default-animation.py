#!/usr/bin/python3
"""Draws the default animation: a book whose pages are riffled, over the name.

usage: scripts/draw-default-animation.py conf/default.gif

The first frame is the book at rest, and stays. Each later frame holds only the pages in the air,
and is disposed of by restoring what was under it.
"""
import math
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import GifImagePlugin, Image, ImageDraw

Point = tuple[float, float]
Color = tuple[float, ...]

# As high as a 1080p screen, so that `fit` and `shrink` both show it there pixel for pixel.
WIDTH, HEIGHT = 720, 1080
OVERSAMPLING = 4
FRAMES, DELAY_MS = 72, 30
COLORS = 127  # and one index for transparency
KEEP, RESTORE_PREVIOUS = 1, 3

PAPER = (246, 240, 230)
COVER = (92, 76, 214)
INKS = [(255, 200, 74), (255, 150, 70), (255, 98, 104), (232, 84, 172),
        (160, 98, 246), (84, 132, 255), (56, 196, 232)]

# The book lies on a table with its spine along z. A page is 1 wide.
PAGE_DEPTH = 1.25
STRIPS = 40
TURN_TIME = 0.6  # of the loop, for one page
SPINE_AT, PAGE_PIXELS = (366, 530), 220
PITCH, YAW, DISTANCE = math.radians(27), math.radians(-20), 5.5

BASELINE, X_HEIGHT, ASCENT, PEN = 764, 40, 62, 8


@dataclass
class Strip:
    """A sliver of a sheet, parallel to the spine."""
    start: Point
    end: Point
    color: Color
    depth: float


def mix(a: Color, b: Color, share: float) -> Color:
    return tuple(x + (y - x) * share for x, y in zip(a, b))


def ease(t: float) -> float:
    return (1 - math.cos(math.pi * min(max(t, 0), 1))) / 2


def project(point: Point, z: float) -> Point:
    x, y = point
    x, z = x * math.cos(YAW) + z * math.sin(YAW), z * math.cos(YAW) - x * math.sin(YAW)
    y, z = y * math.cos(PITCH) - z * math.sin(PITCH), z * math.cos(PITCH) + y * math.sin(PITCH)
    size = PAGE_PIXELS * DISTANCE / (DISTANCE - z)
    return (SPINE_AT[0] + x * size) * OVERSAMPLING, (SPINE_AT[1] - y * size) * OVERSAMPLING


def distance_from_eye(strip: Strip) -> float:
    eye = -DISTANCE * math.cos(PITCH) * math.sin(YAW), DISTANCE * math.sin(PITCH)
    return math.dist(strip.end, eye)


def sheet(turn: float, color: Color, arch: float = 1, drop: float = 0,
          size: float = 1) -> Iterator[Strip]:
    """A sheet `turn` of the way from right to left. Its free edge trails behind."""
    point = 0.0, -drop
    for index in range(STRIPS):
        along = (index + 0.5) / STRIPS
        at_rest = arch * (1.15 * math.exp(-5 * along) - 0.12)
        angle = at_rest + (math.pi - 2 * at_rest) * ease(1.25 * turn - 0.25 * along)
        end = (point[0] + math.cos(angle) * size / STRIPS,
               point[1] + math.sin(angle) * size / STRIPS)
        shadow = 0.42 * max(1 - along / 0.4, 0) ** 2 * arch
        yield Strip(point, end, mix(color, (52, 36, 110), shadow), PAGE_DEPTH + 2 * (size - 1))
        point = end


def draw_strips(image: Image.Image, strips: list[Strip]) -> None:
    draw = ImageDraw.Draw(image)
    for strip in sorted(strips, key=distance_from_eye, reverse=True):
        near, far = strip.depth / 2, -strip.depth / 2
        corners = [project(strip.start, near), project(strip.end, near),
                   project(strip.end, far), project(strip.start, far)]
        color = tuple(round(level) for level in strip.color)
        # The outline gives a sheet some thickness when it is seen edge on.
        draw.polygon(corners, fill=color)
        draw.line(corners + corners[:1], fill=color, width=OVERSAMPLING)


def draw_book(image: Image.Image) -> None:
    for side in 0, 1:
        for drop, shade in (0.075, 0.45), (0.065, 0.45), (0.055, 0.45), (0.045, 0):
            color = mix(COVER, (0, 0, 0), shade)
            draw_strips(image, list(sheet(side, color, arch=0, drop=drop, size=1.04)))
    for layer in range(12, -1, -1):
        color = mix(PAPER, (120, 108, 160), (0.25 + 0.2 * (layer % 2)) if layer else 0)
        for side in 0, 1:
            strips = sheet(side, color, arch=1 - layer / 12, drop=0.04 * layer / 12)
            draw_strips(image, list(strips))


def draw_turning_pages(image: Image.Image, time: float) -> None:
    strips: list[Strip] = []
    for index, ink in enumerate(INKS):
        turn = (time - (1 - TURN_TIME) * index / (len(INKS) - 1)) / TURN_TIME
        if 0 < turn < 1:
            strips += sheet(turn, mix(PAPER, ink, ease(3.4 * min(turn, 1 - turn))))
    draw_strips(image, strips)


def line(start: Point, end: Point) -> list[Point]:
    return [(start[0] + (end[0] - start[0]) * step / 200,
             start[1] + (end[1] - start[1]) * step / 200) for step in range(201)]


def arc(x: float, y: float, radius: float, start: int = 0, end: int = 360) -> list[Point]:
    return [(x + radius * math.cos(math.radians(angle)), y + radius * math.sin(math.radians(angle)))
            for angle in range(start, end + 1)]


def draw_name(image: Image.Image) -> None:
    """Letters are paths of a round pen, with y up from the baseline."""
    radius = X_HEIGHT / 2
    bowl = arc(radius, radius, radius)
    stem = line((0, 0), (0, ASCENT))
    letters = {
        "f": line((8, 0), (8, ASCENT - 14)) + arc(22, ASCENT - 14, 14, 85, 180)
        + line((0, X_HEIGHT - 2), (22, X_HEIGHT - 2)),
        "l": stem,
        "i": line((0, 0), (0, X_HEIGHT)) + arc(0, ASCENT - 4, 1),
        "p": line((0, X_HEIGHT), (0, X_HEIGHT - ASCENT)) + bowl,
        "b": stem + bowl,
        "o": bowl,
        "k": stem + line((0, 13), (26, X_HEIGHT)) + line((10, 23), (29, 0)),
    }
    dots: list[Point] = []
    for letter in "flipbook":
        gap = PEN + (9 if letter == "o" else 12)
        left = max((x + gap for x, _ in dots), default=0)
        dots += [(left + x, y) for x, y in letters[letter]]

    draw = ImageDraw.Draw(image)
    left = (WIDTH - max(x for x, _ in dots)) / 2
    for x, y in dots:
        box = [(left + x + reach, BASELINE - y + reach) for reach in (-PEN / 2, PEN / 2)]
        draw.ellipse([edge * OVERSAMPLING for corner in box for edge in corner], fill=PAPER)


def flatten(image: Image.Image) -> Image.Image:
    """GIF has no partial transparency, so edges are smoothed against the default background."""
    pixels = np.array(image.reduce(OVERSAMPLING))
    pixels[..., 3] = np.where(pixels[..., 3] > 24, 255, 0)
    return Image.fromarray(pixels, "RGBA")


def encode_frame(frame: Image.Image, under: Image.Image, disposal: int) -> bytes:
    """The pixels in which `frame` differs from `under`."""
    pixels = np.array(frame)
    changed = np.abs(pixels.astype(int) - np.array(under)).max(axis=2) > 1
    changed &= pixels[..., 3] > 0
    changed[SPINE_AT[1], SPINE_AT[0]] = True  # a frame cannot be empty
    reduced = Image.fromarray(pixels[changed][None, :, :3]).quantize(COLORS, kmeans=1)
    indices = np.full(changed.shape, COLORS, np.uint8)
    indices[changed] = np.array(reduced)[0]

    box = Image.fromarray(changed).getbbox()
    image = Image.fromarray(indices, "P").crop(box)
    image.putpalette((reduced.getpalette() + [0] * 3 * COLORS)[:3 * COLORS] + [0, 0, 0])
    return b"".join(GifImagePlugin.getdata(image, box[:2], duration=DELAY_MS, disposal=disposal,
                                           transparency=COLORS, include_color_table=True))


def animation() -> Iterator[bytes]:
    yield b"GIF89a" + struct.pack("<HHBBB", WIDTH, HEIGHT, 0x70, 0, 0)
    yield b"\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0\0"  # loop for ever

    # Premultiplied alpha, which makes the colours those over black.
    still = Image.new("RGBa", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING))
    draw_book(still)
    draw_name(still)
    first = flatten(still)
    yield encode_frame(first, Image.new("RGBA", first.size), KEEP)
    for index in range(1, FRAMES):
        image = still.copy()
        draw_turning_pages(image, index / FRAMES)
        yield encode_frame(flatten(image), first, RESTORE_PREVIOUS)
    yield b";"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).write_bytes(b"".join(animation()))
