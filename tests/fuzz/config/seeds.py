"""usage: seeds.py conf|schedule FOLDER"""
import re
import sys
from pathlib import Path

CONF = Path(__file__).resolve().parents[3] / "conf"

PERIODS = [
    "always", "never", "Mon-Fri 07:30-21:00", "Sat 22:00-02:30\nSun 02:45-04:00", "Fri-Mon,Wed",
    "2026-10-24..2026-10-25 02:10-02:50", "..2027-03-27 23:30-00:30", "2026-04-04.. 9am to 5:30pm",
    "5:30-9:30pm", "9a.m.-noon & 1400-1730", "Mon-Fri: 9h30-17h, Sat/Sun from 10 to 14", "24/7",
    "weekdays until 11am; Dec 24 all day", "between 6pm and midnight on Fridays", "Dec 24..Jan 2",
    "Feb 29", "Dec 1-24, 27 & 31, 2026", "1st-24th December 9-17", "24.12.-2.1.2027", "Nov-Feb",
    "12/24/2026 - 01/02/27", "from 2026/10/24", "24-Dec-2026",
]
EXCEPTS = ["!Dec 31", "18-2\n!Jan 1", "daily 22-6\n!Feb 29\n!Sat 23:00-02:30"]
ASSIGNMENTS = [
    'animation.file="/a # \\"b\\" \\xe9"', "animation.speed=1,5x", "animation.minimum_time=1h 2.5s",
    "display.device=virtual:64x48,8x8", "display.device='drm:/a ; b'", "display.offset=1,5%,-20px",
    "output.DP-1.mode=640x480@59.94", "display.align=top left", "playlist.p.item=“a b” for 2min",
    "playlist.p.item=a for 1s for 2s", "control.group='#'", "overlay.bar-color=#fa0",
    "playlist.p.duration=00:01:30", "playlist.p.item=a.gif for 1h30", "display.mode=1080p60",
    "animation.quit-timeout=half an hour and 2 secs.", "display.rotate=-90° #portrait",
    "display.device=/dev/fb0", "display.background=0x102030", "overlay.text-colour=navy",
    "overlay.panel-color=rgba(0,0,0,0.5)", "animation.loop=3 times", "power.except=25 December",
] + [f"power.on={period}" for period in PERIODS]


def conf_seeds():
    for path in sorted(CONF.rglob("*.conf")):
        text = re.sub(r"(?m)^#( .*|)\n|^#", "", path.read_text())
        yield text.encode()
        yield text.replace("\n", "\r\n").encode("utf-16")
    for assignment in ASSIGNMENTS:
        section, line = re.match(r"([^=]*)\.(.*)", assignment).groups()
        yield f"{assignment}\n[{section}]\n{line} ; 😀\n".encode()


def schedule_seeds():
    for zone in range(8):
        for period in PERIODS + EXCEPTS:
            yield bytes([zone, 1, 1]) + period.encode()


if __name__ == "__main__":
    name, folder = sys.argv[1:]
    for number, seed in enumerate({"conf": conf_seeds, "schedule": schedule_seeds}[name]()):
        Path(folder, f"{name}-{number}").write_bytes(seed)
