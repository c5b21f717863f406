"""The size that `flipbook rewrite --optimize` reaches, beside `gifsicle -O2`."""
import hashlib
import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import report
from decode import kinds
from paths import RELEASE

FLIPBOOK = RELEASE / "cli/flipbook"


def timeline(path):
    """Each picture in turn, with how long it stays."""
    info = json.loads(subprocess.check_output([FLIPBOOK, "info", "--json", path]))
    with subprocess.Popen([FLIPBOOK, "frames", "--raw", path], stdout=subprocess.PIPE) as process:
        frames = [(hashlib.sha1(process.stdout.read(4 * info["width"] * info["height"])).digest(),
                   frame["delay_ms"]) for frame in info["frames"]]
    return [(picture, sum(delay for _, delay in run))
            for picture, run in itertools.groupby(frames, lambda frame: frame[0])]


def sizes(path, out):
    subprocess.run([FLIPBOOK, "rewrite", "--optimize", path, out], check=True)
    if timeline(out) != timeline(path):
        sys.exit(f"{path}: the pictures differ after optimising")
    theirs = subprocess.check_output(["gifsicle", "--no-warnings", "-O2", path])
    return path.stat().st_size, out.stat().st_size, len(theirs)


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(word) for word in sys.argv[1:]] or kinds.make_all(folder)
        rows = [(path.name, *sizes(path, Path(folder, "out"))) for path in paths]
    total = ("total", *map(sum, list(zip(*rows))[1:]))
    report.table("Optimised size in bytes", ["File", "Original", "flipbook", "gifsicle", "Ratio"],
                 [(*row, report.ratio(row[2] / row[3])) for row in [*rows, total]])
    report.note(f"The total's ratio, {report.verdict(total[2] / total[3], at_most=1.05)}")


if __name__ == "__main__":
    main()
