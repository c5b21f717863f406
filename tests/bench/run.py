"""Runs each tests/bench/PART/bench.py, with the GIFs as its arguments.

A part can import report.py and the modules of tests/. It fails if it could not measure, or if the
pictures disagree. A missed target is printed, and is no failure: the machine may be busy.
"""
import argparse
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PARTS = sorted(path.parent.name for path in HERE.glob("*/bench.py"))


def hardware():
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
            f"Linux {platform.release()}, load average {os.getloadavg()[0]:.1f}")


def main():
    parser = argparse.ArgumentParser(
        prog="./dev bench", usage="%(prog)s [PART] [GIF...]",
        description="Speed and memory, as ratios to peers. With no GIF, each part makes its own.")
    parser.add_argument("words", nargs="*", metavar="PART", help=f"one of {', '.join(PARTS)}")
    words = parser.parse_args().words
    parts = [words.pop(0)] if words and words[0] in PARTS else PARTS
    for word in words:
        if not os.path.isfile(word):
            parser.error(f"{word} is neither a file nor one of {', '.join(PARTS)}")

    print(hardware(), flush=True)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(HERE), str(HERE.parent)])}
    gifs = [os.path.abspath(word) for word in words]
    failed = [part for part in parts
              if subprocess.call([sys.executable, HERE / part / "bench.py", *gifs],
                                 env=environment)]
    if failed:
        sys.exit(f"bench: failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
