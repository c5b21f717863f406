"""GIFs built byte by byte, with no help from our own encoder."""
import random
import struct

RED, GREEN, BLUE, WHITE = range(4)
PALETTE = bytes.fromhex("ff0000 00ff00 0000ff ffffff")


def sub_blocks(data):
    pieces = (data[start:start + 255] for start in range(0, len(data), 255))
    return b"".join(bytes([len(piece)]) + piece for piece in pieces) + b"\0"


def compress(indices, code_size):
    """LZW, with a clear code first and whenever the table is full."""
    clear = 1 << code_size
    strings, width, string = {}, code_size + 1, None
    codes = [f"{clear:0{width}b}"]
    for index in indices:
        longer = index if string is None else strings.get((string, index))
        if longer is None:
            codes.append(f"{string:0{width}b}")
            code = strings[string, index] = clear + 2 + len(strings)
            if code == 4096:
                codes.append(f"{clear:012b}")
                strings, width = {}, code_size + 1
            elif code == 1 << width:
                width += 1
        string = index if longer is None else longer
    if string is not None:
        codes.append(f"{string:0{width}b}")
        width = min(12, max(width, (clear + 2 + len(strings)).bit_length()))
    codes.append(f"{clear + 1:0{width}b}")
    bits = "".join(reversed(codes))
    return int(bits, 2).to_bytes((len(bits) + 7) // 8, "little")


def table_flags(palette):
    """A palette is R, G and B bytes for a power of two of colours, or nothing."""
    return 0x80 | (len(palette) // 3).bit_length() - 2 if palette else 0


def extension(label, fields=b"", data=b""):
    return bytes([0x21, label]) + sub_blocks(fields)[:-1] + sub_blocks(data)


def control(delay_ms=100, disposal=1, transparent=None, user_input=False):
    flags = disposal << 2 | user_input << 1 | (transparent is not None)
    return extension(0xf9, struct.pack("<BHB", flags, delay_ms // 10, transparent or 0))


def loop(count=0):
    return extension(0xff, b"NETSCAPE2.0", struct.pack("<BH", 1, count))


def comment(text):
    return extension(0xfe, data=text)


def plain_text(text, rect, cell=(8, 16), foreground=WHITE, background=BLUE):
    return extension(0x01, struct.pack("<4H4B", *rect, *cell, foreground, background), text)


def image(indices, rect=(0, 0, 4, 4), palette=b"", interlaced=False, code_size=None):
    """`indices` is one to fill the rectangle (x, y, width, height) with, or all of them."""
    width, height = rect[2:]
    indices = bytes([indices]) * (width * height) if isinstance(indices, int) else bytes(indices)
    if interlaced:
        passes = ((0, 8), (4, 8), (2, 4), (1, 2))
        indices = b"".join(indices[y * width:(y + 1) * width]
                           for first, step in passes for y in range(first, height, step))
    code_size = code_size or max(2, max(indices, default=0).bit_length())
    return (struct.pack("<B4HB", 0x2c, *rect, table_flags(palette) | interlaced << 6) + palette
            + bytes([code_size]) + sub_blocks(compress(indices, code_size)))


def gif(*blocks, size=(4, 4), palette=PALETTE, background=0, aspect=0, version=b"89a"):
    screen = struct.pack("<2H3B", *size, table_flags(palette) | 0x70, background, aspect)
    return b"GIF" + version + screen + palette + b"".join(blocks) + b";"


def random_image(chance, size, colors):
    """Runs of any length in any rectangle, which may reach past the screen."""
    rect = (0, 0, *size)
    if chance.random() < 0.6:
        rect = (*(chance.randrange(side) for side in size),
                *(chance.randint(0, side) for side in size))
    indices, longest_run = bytearray(), chance.choice([1, 5, 300])
    while len(indices) < rect[2] * rect[3]:
        indices += bytes([chance.randrange(colors)]) * chance.randint(1, longest_run)
    return image(indices[:rect[2] * rect[3]], rect, chance.choice([b"", b"", chance.randbytes(24)]),
                 interlaced=chance.random() < 0.3, code_size=chance.choice([None, None, 8, 11]))


def assortment(count):
    """Small GIFs, the same on every run, that among them have every block and every disposal."""
    chance = random.Random(1)
    yield gif(image(chance.randbytes(80 * 80), (0, 0, 80, 80)), size=(80, 80))  # fills the table
    for _ in range(count - 1):
        size = chance.choice([3, 9, 20, 33, 70, 150]), chance.randint(1, 9)
        colors = chance.choice([2, 4, 16, 256])
        blocks = [chance.choice([b"", loop(2), comment(b"text"), extension(0x42, b"?")])]
        for _ in range(chance.randint(1, 6)):
            blocks.append(control(chance.choice([0, 20, 500]), chance.randrange(5),
                                  chance.choice([None, 0, 1]), chance.random() < 0.1))
            blocks.append(random_image(chance, size, colors) if chance.random() < 0.95
                          else plain_text(b"Ab\x01\xf0", (1, 0, 40, 20), (5, 7)))
        yield gif(*blocks, size=size, palette=chance.randbytes(3 * colors), background=1)
