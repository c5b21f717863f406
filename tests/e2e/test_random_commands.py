"""Seeded runs of commands in any order. Each is answered, and status tells what can be seen."""
import os
import random

import pytest

from harness import colour, write_gif

# The name of a file gives the index of its first colour.
FILES = {"gifs/0.gif": (5, 20), "gifs/10.gif": (1, 100), "gifs/20.gif": (3, 600000),
         "gifs/30.gif": (8, 20), "40.gif": (4, 30), "50.gif": (6, 20)}
OUTPUTS = ["virtual-1", "virtual-2"]
PLAYLIST = "[playlist main]\nitem = gifs\n"
CONFS = {
    "alone": "",
    "fade": PLAYLIST + "transition = fade 60ms\norder = shuffle\nduration = 100ms\n",
    "wall": PLAYLIST + "transition = fade 60ms\nsync = clock\nduration = 150ms\n",
    "fallback": "[playlist main]\nitem = missing\n",
}
FOR_ANY_OUTPUT = ["pause", "pause", "resume", "resume", "next", "previous", "seek 0", "seek 2",
                  "step", "step -1", "speed 3", "speed 1", "continue", "stop", "play",
                  "play {}/50.gif", "play {}/gifs", "play {0}/40.gif {0}/50.gif", "play {}/missing",
                  "play --for 50ms {}/50.gif", "power off", "power on", "power on"]
FOR_ALL_OUTPUTS = ["reload", "release", "acquire", "acquire", "set animation.loop=1",
                   "set animation.rendering=spec", "set display.rotate=180",
                   "set output.virtual-2.enabled=no", "set display.enabled=no"]


def any_command(chance, folder):
    if chance.random() < 0.2:
        return chance.choice(FOR_ALL_OUTPUTS)
    option = f" --output {chance.choice(OUTPUTS)}" if chance.random() < 0.3 else ""
    return chance.choice(FOR_ANY_OUTPUT).format(folder) + option


def expected_colour(output):
    if output["state"] == "stopped":
        return 0, 0, 0
    return colour(int(os.path.basename(output["file"]).removesuffix(".gif")) + output["frame"])


def check_pictures_at_rest(daemon):
    for number, output in enumerate(daemon.status()["outputs"]):
        if output["lit"] and output["state"] in ("paused", "stopped"):
            pixel = daemon.pixel(output["name"])
            # An interruption may have ended in between.
            if daemon.status()["outputs"][number] == output:
                assert pixel == expected_colour(output), output


@pytest.mark.parametrize("seed", range(int(os.environ.get("FLIPBOOK_SEEDS", 1))))
@pytest.mark.parametrize("conf", CONFS)
def test_commands_in_any_order(start, tmp_path, conf, seed):
    (tmp_path / "gifs").mkdir()
    for name, (frames, delay_ms) in FILES.items():
        write_gif(tmp_path / name, frames, delay_ms, first=int((tmp_path / name).stem))
    daemon = start(conf="[animation]\nfile = 40.gif\n" + CONFS[conf], display="virtual:8x6,16x12")
    chance = random.Random(f"{conf} {seed}")
    for _ in range(200):
        command = any_command(chance, tmp_path)
        print(command, daemon.request(command))
        check_pictures_at_rest(daemon)
