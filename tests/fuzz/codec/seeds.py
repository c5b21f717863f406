"""seeds.py NAME FOLDER: writes the seeds of the fuzzer `gif` or `rewrite`."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))
import gifs  # noqa: E402

EDITS = [0x01, 0x81, 0x03, 0x04, 0x28, 0xf1]

name, folder = sys.argv[1:]
for number, data in enumerate(gifs.assortment(60)):
    if name == "rewrite":
        data += bytes([EDITS[number % len(EDITS)], number])
    Path(folder, f"seed-{number}").write_bytes(data)
