"""usage: seeds.py plymouth FOLDER. The steps are those of fuzz-plymouth.c."""
import sys
from pathlib import Path

FIRST_ROOT, SECOND_ROOT, OTHER_USER, KEYS, HANG_UP, DISPLAY = range(6)


def step(kind, data=b""):
    return bytes([kind, len(data)]) + data


def seeds():
    for kind in b"PUCuSDrQ*cWMmKLAa$HRV!l":
        for text in (b"", b"42", b"shutdown", b"fsckd:1:4.2:a", b"fsckd-cancel-msg:a"):
            request = bytes([kind, 2, len(text) + 1]) + text + b"\0"
            yield (step(FIRST_ROOT, request) + step(SECOND_ROOT, bytes([kind, 0]))
                   + step(OTHER_USER, request) + step(KEYS, "4é\x7f\x1b[A\x1b".encode())
                   + step(DISPLAY) + step(KEYS, b"x\r\n") + step(HANG_UP))


if __name__ == "__main__":
    for number, seed in enumerate(seeds()):
        (Path(sys.argv[2]) / f"requests-{number}").write_bytes(seed)
