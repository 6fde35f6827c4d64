# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled show` reads each kind of each format, large photos, and nothing past a limit."""

import io
import random
import struct
import subprocess
from functools import cache

import pytest
from PIL import Image, ImageChops, ImageOps

from rig.programs import command
from support.picture_files import (
    adam7_rows,
    bmp,
    encoded,
    gif,
    gif_frame,
    png,
    run,
    show,
    sixteen_greys,
)

ORIENTATION = 0x112
PLAIN, RLE8, RLE4, BIT_FIELDS = range(4)


def photo(width, height):
    """Return smooth random colours, which no turn or mirror leaves alone."""
    colours = Image.frombytes("RGB", (12, 8), random.Random(2).randbytes(12 * 8 * 3))
    return colours.resize((width, height), Image.Resampling.BILINEAR)


def assert_shows(data, image, *options, **more):
    """Check that a file looks like the image, to within one of the panel's greys."""
    shown = show(data, "--no-dither", *options, **more)
    wanted = show(image, "--no-dither", *options)
    assert shown.getbbox() == wanted.getbbox()
    assert ImageChops.difference(shown, wanted).getextrema()[1] <= 17


# The sizes are decoded at 1/1, 1/4 and 1/8.
@pytest.mark.parametrize("size", [(200, 64), (901, 603), (1603, 1069)], ids=str)
@pytest.mark.parametrize("progressive", [False, True], ids=["baseline", "progressive"])
@pytest.mark.parametrize(("mode", "subsampling"), [("L", 0), ("RGB", 0), ("RGB", 2), ("CMYK", 0)])
def test_jpeg(size, progressive, mode, subsampling):
    image = photo(*size).convert(mode)
    data = encoded(image, "JPEG", quality=90, progressive=progressive, subsampling=subsampling)
    assert_shows(data, encoded(image.convert("RGB"), compress_level=0))


@pytest.mark.parametrize("orientation", range(10))
def test_jpeg_is_upright_by_its_exif(orientation):
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    exif.endian = "<>"[orientation % 2]
    data = encoded(photo(300, 200), "JPEG", quality=95, exif=exif)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert_shows(data, upright)
    assert_shows(data, upright, "--no-scale")


def test_jpeg_with_the_quirks_of_cameras():
    data = encoded(image := photo(300, 200), "JPEG", quality=95)
    thumbnail = encoded(photo(16, 16), "JPEG")
    segment = b"\xff\xff\xe2" + struct.pack(">H", len(thumbnail) + 2) + thumbnail
    for quirky in data[:-2], data + thumbnail, data[:2] + segment + b"stray" + data[2:]:
        assert_shows(quirky, image)


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB", "RGBA"])
def test_bmp_as_pillow_writes_it(mode):
    image = sixteen_greys(61, 64).convert(mode)
    assert show(encoded(image, "BMP")).tobytes() == show(image).tobytes()


def rgb565(grey):
    return struct.pack("<H", (grey >> 3) * 0x801 | grey >> 2 << 5)


@pytest.mark.parametrize(
    ("bits", "pixel", "options"),
    [
        (8, lambda grey: [grey // 17], {"info_size": 12}),
        (8, lambda grey: [grey // 17], {"info_size": 124, "gap": 2000}),
        (24, lambda grey: [grey] * 3, {"info_size": 12}),
        (24, lambda grey: [grey] * 3, {"info_size": 124, "gap": 6}),
        (32, lambda grey: [grey] * 3 + [grey % 2], {}),
        (16, lambda grey: struct.pack("<H", (grey >> 3) * 0x421), {}),
        (16, rgb565, {"masks": (0xF800, 0x7E0, 0x1F)}),
        (16, rgb565, {"masks": (0xF800, 0x7E0, 0x1F, 0), "info_size": 56}),
        (32, lambda a: [a] + [255] * 3, {"masks": (255 << 24, 255 << 16, 255 << 8, 255)}),
    ],
)
@pytest.mark.parametrize("top_down", [False, True])
def test_bmp_of_every_header_and_depth(bits, pixel, options, top_down):
    image = sixteen_greys(61, 64)
    if "masks" in options:
        options = {"compression": BIT_FIELDS, "info_size": 108 if bits == 32 else 40} | options
    top_down &= options.get("info_size") != 12
    rows = [image.crop((0, y, 61, y + 1)).tobytes() for y in range(64)][:: 1 if top_down else -1]
    rows = [bytes(byte for grey in row for byte in pixel(grey)) for row in rows]
    pixels = b"".join(row + bytes(-len(row) % 4) for row in rows)
    data = bmp(61, -64 if top_down else 64, bits, pixels, **options)
    assert_shows(data, image)


@pytest.mark.parametrize(
    ("bits", "compression", "pixels"),
    [
        # A run, three literal pixels, a row's end, a move, a run that is too long, and the end
        (8, RLE8, "030f 0003 01020300 0000 0002 0201 0909 0001"),
        (4, RLE4, "03ff 0003 1230 0000 0002 0201 0999 0001"),
        (4, PLAIN, "fff12300 00000000 00999900 00000000"),
    ],
)
def test_bmp_with_run_lengths(bits, compression, pixels):
    greys = bytes(17 * int(digit, 16) for digit in "000000" "009999" "000000" "fff123")
    wanted = show(Image.frombytes("L", (6, 4), greys))
    assert show(bmp(6, 4, bits, bytes.fromhex(pixels), compression)).tobytes() == wanted.tobytes()


@pytest.mark.parametrize("interlace", [False, True])
def test_gif_as_pillow_writes_it(interlace):
    image = photo(100, 37).quantize()
    data = encoded(image, "GIF", interlace=interlace)
    assert show(data).tobytes() == show(data[:-1]).tobytes() == show(image).tobytes()


@pytest.mark.parametrize("seed", range(4))
def test_gif_frames_are_painted_over_each_other(seed):
    rng = random.Random(seed)
    canvas = sixteen_greys(64, 64)
    frames, wanted = [gif_frame(canvas)], [canvas]
    for number, disposal in enumerate(rng.sample(range(4), 4) + [0]):
        # Some reach beyond the canvas.
        part, at = sixteen_greys(30, 20, number), (rng.randrange(70), rng.randrange(70))
        frames.append(gif_frame(part, at, disposal, clear=34))
        wanted.append(canvas.copy())
        wanted[-1].paste(part, at, part.point(lambda grey: 255 * (grey != 34)))
        canvas = (canvas if disposal == 3 else wanted[-1]).copy()
        if disposal == 2:
            canvas.paste(Image.new("L", part.size), at)
    data = gif(64, 64, *frames)
    assert show(data).tobytes() == show(wanted[0]).tobytes()
    for number, image in enumerate(wanted, 1):
        assert show(data, f"--frame={number}").tobytes() == show(image).tobytes()
    assert b"no frame 7: the last is 6" in run(data, "--frame=7").stderr


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_webp(mode):
    image = photo(301, 203).convert(mode)
    if mode == "RGBA":
        image.paste((255, 255, 255, 0), (20, 30, 150, 100))
    for options in [], ["--no-scale"]:
        exact = encoded(image, "WEBP", lossless=True, method=0)
        assert show(exact, *options).tobytes() == show(image, *options).tobytes()
        assert_shows(encoded(image, "WEBP", quality=95), image, *options)


def animated_webp(*frames):
    options = {"save_all": True, "append_images": frames[1:], "lossless": True, "method": 0}
    return encoded(frames[0], "WEBP", **options)


def test_webp_frames():
    frames = [sixteen_greys(40, 20, seed).convert("RGB") for seed in range(3)]
    data = animated_webp(*frames)
    for number, image in enumerate(frames, 1):
        assert show(data, f"--frame={number}").tobytes() == show(image).tobytes()


@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_pnm_as_pillow_writes_it(mode):
    image = photo(61, 37).convert(mode)
    assert show(encoded(image, "PPM")).tobytes() == show(image).tobytes()


@pytest.mark.parametrize(
    ("data", "greys"),
    [
        (b"P1\n# by hand\n3 2\n0 1 0\n110", [255, 0, 255, 0, 0, 255]),
        (b"P2#a\r\n3 2 # b\r\n15\r\n0 5 15\r\n10 15 8", [0, 85, 255, 170, 255, 136]),
        (b"P3 3 2 1 " + b"1 1 1 0 0 0 " * 3, [255, 0] * 3),
        (b"P5 3 2 255\n\n#\xff \xff\xff", [10, 35, 255, 32, 255, 255]),
        (b"P5 3 2 1000\n" + struct.pack(">6H", 0, 600, 1000, 1000, 0, 0), [0, 153, 255, 255, 0, 0]),
    ],
)
def test_pnm_of_every_kind(data, greys):
    assert show(data).tobytes() == show(Image.frombytes("L", (3, 2), bytes(greys))).tobytes()


SMALL = photo(12, 8).convert("L")
LARGE = 8688, 5792


def large(mode):
    return SMALL.convert(mode).resize(LARGE, Image.Resampling.NEAREST)


FIFTY_MEGAPIXELS = {
    "JPEG": lambda: encoded(large("L"), "JPEG"),
    "progressive JPEG": lambda: encoded(large("RGB"), "JPEG", progressive=True, subsampling=0),
    "interlaced PNG": lambda: png(*LARGE, b"".join(adam7_rows(large("L"))), interlace=1),
    "BMP of 150 MB": lambda: encoded(large("RGB"), "BMP"),
    "GIF": lambda: encoded(large("P"), "GIF", optimize=False),
    "WebP": lambda: encoded(large("RGB"), "WEBP", method=0),
    "PGM": lambda: encoded(large("L"), "PPM"),
}


@pytest.mark.parametrize("kind", FIFTY_MEGAPIXELS)
def test_50_megapixels_fit_a_quarter_of_a_pi_zeros_memory(kind):
    assert_shows(FIFTY_MEGAPIXELS[kind](), SMALL, capped=True)


@cache
def jpeg(progressive=False):
    return encoded(sixteen_greys(64, 64), "JPEG", progressive=progressive)


def jpeg_claiming(width, height, precision=8):
    data = encoded(photo(8, 8), "JPEG", progressive=True, subsampling=0)
    at = data.index(b"\xff\xc2") + 4
    return data[:at] + struct.pack(">B2H", precision, height, width) + data[at + 5 :]


def jpeg_of_many_scans():
    data = encoded(Image.new("L", (8, 8)), "JPEG", progressive=True)
    return data[:-2] + data[data.rindex(b"\xff\xda") : -2] * 100 + data[-2:]


def webp_claiming(width, height):
    data = encoded(Image.new("RGB", (1, 1)), "WEBP", lossless=True)
    return data[:21] + struct.pack("<I", width - 1 | height - 1 << 14) + data[25:]


DOT = gif_frame(Image.new("L", (1, 1), 255))
REFUSED = {
    "JPEG too large": (jpeg_claiming(12000, 10001), "too large at 12000x10001"),
    "JPEG too wide": (jpeg_claiming(65535, 1), "too large"),
    "JPEG without its pixels": (jpeg_claiming(10000, 10000), "is damaged"),
    "JPEG of 12 bits": (jpeg_claiming(8, 8, 12), "12-bit or lossless"),
    "JPEG of many scans": (jpeg_of_many_scans(), "too many scans: the limit is 100"),
    "JPEG cut": (jpeg()[:1000], "cut short"),
    "progressive JPEG cut": (jpeg(True)[: jpeg(True).rindex(b"\xff\xda")], "cut short"),
    "BMP too large": (bmp(12000, 10001, 8, b"\0\1", RLE8), "too large at 12000x10001"),
    "BMP overflowing": (bmp(-1, -(2**31), 24, b""), "too large at 4294967295x2147483648"),
    "BMP cut": (bmp(10000, 10000, 24, bytes(99)), "cut short"),
    "BMP cut in its runs": (bmp(9, 9, 8, b"\3\3", RLE8), "cut short"),
    "BMP around a JPEG": (bmp(64, 64, 0, jpeg(), 4), "rare kind of BMP"),
    "text that starts like a BMP": (b"BMW and other makes of car\n", "not that of a BMP"),
    "GIF too large": (gif(8000, 7501, DOT), "too large at 8000x7501"),
    "GIF overflowing": (gif(65535, 65535, DOT), "too large at 65535x65535"),
    "GIF of many frames": (gif(1, 1, *[DOT] * 3001), "the limits are 3000 frames"),
    "GIF of many pixels": (gif(5000, 5000, *[DOT] * 21), "500 megapixels in all"),
    "GIF cut": (gif(64, 64, gif_frame(sixteen_greys(64, 64)))[:999], "cut short"),
    "GIF without a frame": (gif(8, 8), "holds no picture"),
    "WebP too large": (webp_claiming(16000, 16000), "too large at 16000x16000"),
    "lossless WebP too large": (webp_claiming(4000, 4001), "16 megapixels for a lossless"),
    "WebP cut": (encoded(photo(64, 64), "WEBP")[:200], "cut short"),
    "PNM too large": (b"P6 99999999999999999999999 1 255\n", "too large"),
    "PNM cut": (b"P4 64 64\n" + bytes(99), "cut short"),
    "PNM without white": (b"P5 1 1 0\n\0", "not that of a PBM"),
    "PNM past white": (b"P2 2 1 15 16 0\n", "no number from black to white"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_cause_within_the_caps(name):
    data, cause = REFUSED[name]
    for capped in True, False:
        done = run(data, capped=capped)
        assert (done.returncode, done.stdout) == (1, b"")
        assert cause in done.stderr.decode() and done.stderr.count(b"\n") == 1


def test_a_large_progressive_jpeg_is_refused_at_its_full_size():
    done = run(jpeg_claiming(*LARGE), "--no-scale", capped=True)
    assert done.returncode == 1 and b"leave out --no-scale" in done.stderr


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "large.png").open("wb") as file:
        file.write(encoded(SMALL))
        file.truncate((256 << 20) + 1)
    line = [command.build(), "show", "-m", "nhd312", "-o", "-", path]
    done = subprocess.run(line, capture_output=True)
    assert done.returncode == 1 and b"too large: the limit is 256 MiB" in done.stderr


@pytest.mark.parametrize("kind", ["JPEG", "BMP", "GIF", "WEBP", "PPM"])
def test_a_damaged_file_gives_a_picture_or_one_message(kind):
    mode = "P" if kind in ("BMP", "GIF") else "L"
    good = encoded(photo(20, 12).convert(mode), kind, progressive=True)
    rng = random.Random(0)
    for _ in range(25):
        data = bytearray(good[: rng.choice([None, None, rng.randrange(1, len(good))])])
        for _ in range(2):
            data[rng.randrange(min(len(data), rng.choice([60, 9999])))] = rng.randrange(256)
        done = run(bytes(data))
        outcome = done.returncode, done.stdout[:4], done.stderr.count(b"\n")
        assert outcome in [(0, b"\x89PNG", 0), (0, b"\x89PNG", 1), (1, b"", 1)]
