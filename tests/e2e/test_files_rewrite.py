"""`flipbook rewrite`, read back by ourselves and by Pillow."""
import io
import itertools
import os
import pty
import random
import resource

import numpy as np
import pytest
from PIL import Image, ImageSequence

import gifs
from gif_commands import flipbook, info, rewritten
from gifs import BLUE, GREEN, RED, WHITE, control, gif, image
from paths import RELEASE

# Wasteful in a way that our encoder would not keep.
IMAGES = [image(color, code_size=8) for color in (RED, GREEN, BLUE)]
EXTRAS = [gifs.comment(b"mine"), gifs.extension(0xff, b"OUR NAME1.0", b"x"),
          gifs.extension(0x90, b"y")]
THREE = gif(*EXTRAS, control(100, transparent=WHITE), IMAGES[0], control(0), *IMAGES[1:])


def delays(data, *flags):
    return [frame["delay_ms"] for frame in info(data, *flags)["frames"]]


def raw(data):
    return flipbook("frames", "--raw", "-", input=data).stdout


def timeline_by_pillow(data):
    def frames():
        for frame in ImageSequence.Iterator(Image.open(io.BytesIO(data))):
            pixels = np.array(frame.convert("RGBA"))
            pixels[pixels[..., 3] == 0] = 0
            yield pixels.tobytes(), frame.info["duration"]
    return [(picture, sum(delay for _, delay in run))
            for picture, run in itertools.groupby(frames(), lambda frame: frame[0])]


def sprite(transparent):
    """Whole frames, in which a block moves over noise or over nothing, and now and then rests."""
    chance = random.Random(1)
    scenery = np.frombuffer(chance.randbytes(64 * 48), "uint8").reshape(48, 64) % 200
    blocks = []
    for x in [0, 0, 5, 10, 10, 10, 40]:
        picture = scenery * (not transparent)
        picture[10:20, x:x + 10] = scenery[:10, :10] % 50 + 200
        blocks += [control(50, 2, 0) if transparent else control(50),
                   image(picture.tobytes(), (0, 0, 64, 48))]
    return gif(gifs.loop(), *blocks, size=(64, 48), palette=chance.randbytes(768))


@pytest.mark.parametrize("flags, expected", [
    (["--speed", "2"], [50, 50, 50]),
    (["--speed", "3"], [30, 40, 30]),
    (["--speed", "0.5"], [200, 200, 200]),
    (["--delay", "70"], [70, 70, 70]),
    (["--loop", "3"], [100, 100, 100]),
])
def test_timing_leaves_all_else_as_it_is(flags, expected):
    data = rewritten(THREE, *flags)
    assert delays(data) == expected
    assert all(block in data for block in IMAGES + EXTRAS)
    assert info(data)["frames"][0]["transparent"] == WHITE


def test_delays_stay_within_what_plays():
    for flags, delay, warning in [(["--speed", "10"], 20, "raised"), (["--delay=0"], 20, "raised"),
                                  (["--delay=9000", "--speed=0.01"], 655350, "cut")]:
        done = flipbook("rewrite", "-", "-", *flags, input=THREE)
        assert delays(done.stdout) == [delay] * 3 and warning in done.stderr
    spec = "--rendering=spec"
    assert delays(rewritten(THREE, "--speed", "100", spec), spec) == [10, 0, 0]


@pytest.mark.parametrize("value, plays, count", [("forever", 0, 0), (1, 1, None), (2, 2, 1),
                                                 (65536, 65536, 65535)])
def test_loop_replaces_every_loop_block(value, plays, count):
    data = rewritten(gif(gifs.loop(5), *IMAGES, gifs.loop(7)), "--loop", value)
    assert info(data)["plays"] == plays
    assert Image.open(io.BytesIO(data)).info.get("loop") == count


def test_a_comment_is_added():
    text = "é" * 300
    data = rewritten(THREE, "--comment", text)
    assert info(data)["comments"] == ["mine", text]
    assert text.encode() in Image.open(io.BytesIO(data)).info["comment"]


def test_with_no_option_images_are_encoded_again():
    data = rewritten(gif(*IMAGES))
    assert data.startswith(b"GIF87a") and len(data) < len(gif(*IMAGES))
    assert raw(data) == raw(gif(*IMAGES))


@pytest.mark.parametrize("transparent", [False, True])
@pytest.mark.parametrize("flags", [[], ["--interlace"], ["--optimize"],
                                   ["--optimize", "--interlace"]])
def test_pillow_sees_the_same_animation(flags, transparent):
    original = sprite(transparent)
    data = rewritten(original, *flags)
    assert timeline_by_pillow(data) == timeline_by_pillow(original)
    assert {frame["interlaced"] for frame in info(data)["frames"]} == {"--interlace" in flags}


def test_optimize_merges_and_crops():
    data = rewritten(sprite(False), "--optimize")
    assert [(frame["delay_ms"], frame["width"]) for frame in info(data)["frames"]] == [
        (100, 64), (50, 15), (150, 15), (50, 40)]
    assert len(data) < len(sprite(False)) / 3


def test_optimize_keeps_extensions_and_waits_for_input():
    data = rewritten(gif(*EXTRAS, *[control(user_input=True), IMAGES[0]] * 2), "--optimize")
    assert all(block in data for block in EXTRAS)
    assert [frame["user_input"] for frame in info(data)["frames"]] == [True, True]


def test_out_may_be_in(tmp_path):
    path = tmp_path / "a.gif"
    path.write_bytes(THREE)
    flipbook("rewrite", path, path, "--delay", "30")
    assert delays(path.read_bytes()) == [30] * 3
    assert os.listdir(tmp_path) == ["a.gif"]


def test_a_failure_loses_nothing(tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    path = tmp_path / "a.gif"
    for data, limit, cause in [(THREE, small_disk, "too large"), (THREE[:-9], None, "truncated")]:
        path.write_bytes(data)
        assert cause in flipbook("rewrite", path, path, preexec_fn=limit, status=1).stderr
        assert path.read_bytes() == data
        assert os.listdir(tmp_path) == ["a.gif"]


def test_long_work_shows_progress_only_on_a_terminal():
    # Time runs fast, so that any work is long.
    hurried = {"program": "faketime", "input": gif(*IMAGES * 20)}
    words = ["-f", "+0 x100000", RELEASE / "cli/flipbook", "rewrite", "--optimize", "-", "-"]
    assert flipbook(*words, **hurried).stderr == ""
    screen, terminal = pty.openpty()
    try:
        flipbook(*words, stderr=terminal, **hurried)
        os.write(terminal, b"!")
        shown = b""
        while not shown.endswith(b"!"):
            shown += os.read(screen, 4096)
    finally:
        os.close(screen)
        os.close(terminal)
    assert shown.startswith(b"\rRewriting:") and shown.endswith(b"%\r\x1b[K!")
