"""Writes the seeds of the control socket's fuzzer: seeds.py NAME FOLDER."""
import io
import sys
from pathlib import Path

from PIL import Image

LINES = [
    b"status\npause\r\nresume\nstop\nnext\nprevious\ncontinue\nreload\nrelease\nacquire",
    b"play --for 30s --output=HDMI-A-1 -- '/srv/a b.gif' fd:name\n",
    b"seek 3\nstep -1\nspeed 1,5\nprogress 50\npower off\nscreenshot\noutputs\nschedule\n",
    b'set display.scale=fill "animation.file=a\\"b.gif"\n',
    b"message $'two\\nlines \\x41\\101\\e'\nask Pass\\ word\nquit --keep --now\n",
    b"puase\n\n\0\nwatch\nstatus\n",
]


def animation():
    first, second = (Image.new("RGB", (4, 3), color) for color in ("red", "blue"))
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=[second], loop=0, comment=b"\nquit\n")
    return gif.getvalue()


def main():
    gif = animation()
    sequences = [b"\x1b[>0g\r\nstatus\n", b"\x1b[>1g" + gif + b"status\n", b"\x1b[>2g" + gif]
    for number, seed in enumerate(LINES + sequences):
        Path(sys.argv[2], f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main()
