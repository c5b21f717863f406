"""Decoding and compositing every frame, beside other decoders in the same process."""
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import kinds
import report
from paths import ROOT

PROGRAM = ROOT / "build/bench/tests/bench/decode/bench-decode"
PEERS = ["libavcodec", "giflib", "stb_image"]


def measure(path, *decoders):
    """For each decoder that reads the file: its time in ms and a hash of its pictures."""
    lines = subprocess.check_output([PROGRAM, path, *decoders], text=True).splitlines()
    return {name: (float(time), pictures) for name, time, pictures in map(str.split, lines)}


def compare(paths):
    rows, ratios = [], {peer: [] for peer in PEERS}
    for path in paths:
        results = measure(path)
        if "flipbook" not in results:
            sys.exit(f"{path} does not decode: see `flipbook check`")
        our_time, our_pictures = results.pop("flipbook")
        if all(pictures != our_pictures for _, pictures in results.values()):
            sys.exit(f"{path}: no other decoder gives the same pictures")
        cells = dict.fromkeys(PEERS, "fails")
        for peer, (time, pictures) in results.items():
            ratios[peer].append(time / our_time)
            cells[peer] = report.ratio(time / our_time) + (" *" if pictures != our_pictures else "")
        rows.append([path.name, our_time, *cells.values()])

    means = {peer: statistics.geometric_mean(ratios[peer]) for peer in PEERS if ratios[peer]}
    rows.append(["geometric mean", "",
                 *(report.ratio(means[peer]) if peer in means else "" for peer in PEERS)])
    report.table("Decode and composite: how many times as long the others take",
                 ["File", "flipbook, ms", *PEERS], rows)
    if any(str(cell).endswith("*") for row in rows for cell in row):
        report.note("`*`: that decoder's pictures differ from ours, which another one confirms.")
    if "libavcodec" in means:
        report.note(f"Beside libavcodec, the mean {report.verdict(means['libavcodec'], 5)}; "
                    f"every file {report.verdict(min(ratios['libavcodec']), 2)}.")


def scaling(folder):
    def time_of(size, count):
        path = Path(folder, "scaling.gif")
        path.write_bytes(kinds.dithered(size, count))
        return measure(path, "flipbook")["flipbook"][0]

    usual = time_of((320, 180), 10)
    larger = {"frames": time_of((320, 180), 100), "pixels": time_of((1012, 569), 10)}
    report.table("Decoding 10 dithered frames of 320x180, and ten times as much",
                 ["Ten times the", "Usual, ms", "Larger, ms", "Ratio", "Linear"],
                 [[what, usual, time, report.ratio(time / usual),
                   report.verdict(time / usual, at_most=12)] for what, time in larger.items()])


def main():
    with tempfile.TemporaryDirectory() as folder:
        compare([Path(word) for word in sys.argv[1:]] or kinds.make_all(folder))
        scaling(folder)


if __name__ == "__main__":
    main()
