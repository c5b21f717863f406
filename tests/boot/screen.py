"""What a screendump of the guest shows."""
import numpy

from images import BACKGROUND, SHUTDOWN_COLOR, SIGN_COLOR, SPLASH_COLORS

NAMES = {SIGN_COLOR: "sign", SHUTDOWN_COLOR: "shutdown", **dict.fromkeys(SPLASH_COLORS, "splash")}


def is_near(color, other):
    """As near as 16 bits a pixel allow."""
    return all(abs(int(a) - b) < 8 for a, b in zip(color, other))


class Screen:
    """`picture` is splash, sign, shutdown, black, console or other."""

    def __init__(self, pixels):
        self.pixels = pixels
        height, width, _ = pixels.shape
        self.size = width, height
        self.centre = tuple(pixels[height // 2, width // 2])

        name = next((name for color, name in NAMES.items() if is_near(self.centre, color)), None)
        on_background = is_near(pixels[0, 0], BACKGROUND)
        if on_background and name:
            self.picture = name
        elif not pixels.any():
            self.picture = "black"
        elif numpy.median(pixels[::8, ::8]) == 0 and not name:
            self.picture = "console"
        else:
            self.picture = "other"

        # Prompts are drawn down here, clear of the animations.
        self.foot = pixels[height * 3 // 4:]
        self.has_panel = on_background and (self.foot != pixels[0, 0]).any()
        self.has_prompt = self.picture == "splash" and self.has_panel
