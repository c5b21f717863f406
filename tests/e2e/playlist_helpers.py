"""A watched folder, and what plays from it."""
import os

from harness import write_gif
from waiting import wait_for

HELD = "duration = 1h\n"


def playlist(keys="", item="gifs"):
    return f"[animation]\nfile = fallback.gif\n[playlist main]\nitem = {item}\n{keys}"


def fill(folder, *names, **options):
    for number, name in enumerate(names):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_gif(folder / name, first=10 * number, **options)


def playing(daemon, output=0):
    return os.path.basename(daemon.status()["outputs"][output]["file"])


def after(daemon, *commands):
    """What plays after each command."""
    return [daemon.request(command)["ok"] and playing(daemon) for command in commands]


def wait_playing(daemon, name, output=0):
    wait_for(lambda: playing(daemon, output) == name, f"{name} to play")
