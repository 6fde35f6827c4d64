# SPDX-License-Identifier: GPL-2.0
"""What `nhd-oled show` makes of a picture, seen through --output."""

import io
import os
import subprocess

import pytest
from PIL import Image, ImageOps, ImageStat, PngImagePlugin

from rig.programs import command
from support.picture_files import (
    CAPS,
    SEEN,
    adam7_rows,
    encoded,
    gif,
    gif_frame,
    light,
    png,
    run,
    show,
    sixteen_greys,
)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "16 bits"])
def test_a_picture_made_for_the_panel_is_not_touched(mode):
    image = sixteen_greys(256, 64)
    if mode == "16 bits":
        rows = (image.crop((0, y, 256, y + 1)).tobytes() for y in range(64))
        data = b"".join(b"\0" + bytes(grey for grey in row for _ in "hl") for row in rows)
        assert show(png(256, 64, data, depth=16)).tobytes() == image.tobytes()
    else:
        image = image.convert(mode)
        assert show(image).tobytes() == image.convert("L").tobytes()


@pytest.mark.parametrize("size", [(1, 1), (3, 2), (37, 19)])
def test_interlaced(size):
    image = sixteen_greys(*size)
    interlaced = png(*size, b"".join(adam7_rows(image)), interlace=1)
    assert show(interlaced).tobytes() == show(image).tobytes()


@pytest.mark.parametrize(
    ("size", "options", "box"),
    [
        ((1000, 1000), [], (96, 0, 160, 64)),
        ((1024, 64), [], (0, 24, 256, 40)),
        ((8, 4), [], (64, 0, 192, 64)),
        ((16384, 1), [], (0, 31, 256, 32)),
        ((65535, 2), [], (0, 31, 256, 32)),
        ((1, 16384), [], (127, 0, 128, 64)),
        ((8, 4), ["--no-scale"], (124, 30, 132, 34)),
        ((300, 10), ["--no-scale"], (0, 27, 256, 37)),
    ],
)
def test_fitted_and_centred(size, options, box):
    wanted = Image.new("L", (256, 64))
    wanted.paste(255, box)
    assert show(Image.new("L", size, 255), *options).tobytes() == wanted.tobytes()


def mean_light(shown):
    return ImageStat.Stat(shown).mean[0] / 255


def test_scaling_takes_the_mean_of_the_light():
    stripes = Image.frombytes("L", (768, 192), b"\xff\0\0" * 256 * 192)
    assert set(show(stripes, "--no-dither").tobytes()) == {255 // 3}
    assert set(show(stripes, "--no-dither", "--invert").tobytes()) == {255 * 2 // 3}


@pytest.mark.parametrize(("module", "step"), [("nhd223", 255), ("nhd312", 17)])
@pytest.mark.parametrize("grey", [40, 102, 128, 192, 246])
def test_a_grey_gives_as_much_light_as_on_a_monitor(module, step, grey):
    flat = Image.new("L", (256, 64), grey)
    shown = show(flat, module=module)
    below = int(light(grey) * 255) // step * step
    assert set(shown.tobytes()) <= {below, below + step}
    assert mean_light(shown) == pytest.approx(light(grey), abs=step / 255 / 50 + 0.004)

    seen = min(SEEN[:: step // 17], key=lambda seen: abs(seen - grey))
    shown = show(flat, "--no-dither", module=module, says="" if seen else "try it with --invert")
    assert set(shown.tobytes()) == {17 * SEEN.index(seen)}


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "WEBP"])
@pytest.mark.parametrize(("colour", "share"), [("red", 0.2126), ("lime", 0.7152), ("blue", 0.0722)])
def test_a_colour_gives_as_much_light_as_on_a_monitor(kind, colour, share):
    shown = show(encoded(Image.new("RGB", (256, 64), colour), kind))
    assert mean_light(shown) == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_a_preview_comes_back_exact(module):
    preview = run(encoded(Image.linear_gradient("L").resize((512, 128))), module=module).stdout
    assert run(preview, module=module).stdout == preview


def test_a_png_with_a_gamma_of_1_holds_the_panels_levels():
    (chunks := PngImagePlugin.PngInfo()).add(b"gAMA", (100000).to_bytes(4, "big"))
    for mode in "L", "RGBA":
        data = encoded(Image.new("L", (256, 64), 136).convert(mode), pnginfo=chunks)
        assert set(show(data).tobytes()) == {136}


def test_the_preview_shows_a_level_as_bright_as_the_glass_does():
    ramp = Image.frombytes("L", (256, 64), bytes(x // 16 * 17 for x in range(256)) * 64)
    preview = Image.open(io.BytesIO(run(encoded(ramp)).stdout))
    shares = [light(grey) for grey in preview.tobytes()[:256:16]]
    assert shares == pytest.approx([level / 15 for level in range(16)], abs=0.005)


def test_transparency_and_inversion():
    colours = [(128, 128, 128, 255), (255, 255, 255, 255), (0, 0, 0, 255), (255, 255, 255, 128)]
    image = Image.new("RGBA", (6, 1))
    image.putdata([*colours, (255, 255, 255, 0)])
    for options, greys in ([], [51, 255, 0, 51, 0, 0]), (["--invert"], [51, 0, 255, 0, 0, 0]):
        shown = show(image, "--no-dither", "--no-scale", *options)
        assert list(shown.crop((125, 31, 131, 32)).tobytes()) == greys


def logo(ink, mode="RGBA"):
    """Return a square on a transparent ground."""
    image = Image.new("RGBA", (128, 32))
    image.paste(ink, (48, 0, 80, 32))
    return image.convert(mode)


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
@pytest.mark.parametrize(
    ("ink", "mode", "kind"),
    [("black", "RGBA", "PNG"), ("black", "LA", "PNG"), ("black", "P", "PNG")]
    + [("black", "RGBA", "GIF"), ("#222", "RGBA", "PNG"), ("navy", "RGBA", "PNG")],
)
def test_a_dark_logo_on_a_transparent_ground_is_inverted(module, ink, mode, kind):
    data = encoded(logo(ink, mode), kind)
    shown = show(data, module=module, says="so it is drawn with --invert")
    assert shown.tobytes() == show(data, "--invert", module=module).tobytes()
    assert shown.getbbox() == tuple(side * shown.width // 128 for side in (48, 0, 80, 32))


def test_other_pictures_that_come_out_dark_get_advice():
    with_a_dot = logo("black")
    with_a_dot.paste("white", (0, 0, 4, 4))
    assert show(with_a_dot, says="try it with --invert").getbbox() == (0, 0, 8, 8)
    assert show(logo("#333"), says="try it with --invert").getextrema() == (0, 17)
    assert not show(logo("white"), "--invert", says="try it without --invert").getbbox()
    assert not show(Image.new("L", (9, 9)), says="try it with --invert").getbbox()
    assert not show(Image.new("LA", (9, 9)), says="transparent all over").getbbox()


def test_no_scale_keeps_the_middle():
    image = sixteen_greys(301, 101)
    assert show(image, "--no-scale").tobytes() == image.crop((22, 18, 278, 82)).tobytes()


@pytest.mark.parametrize(
    "line",
    [
        "show -o same.png same.png",
        "show -o ./same.png $PWD/same.png",
        "show -o symbolic.png same.png",
        "show -o same.png hard.png",
        "show -o same.png - < same.png",
        "show -o - same.png >> same.png",
        "text -o same.png - < same.png",
    ],
)
def test_the_output_may_not_be_the_input(tmp_path, line):
    (same := tmp_path / "same.png").write_bytes(original := encoded(sixteen_greys(9, 9)))
    (tmp_path / "symbolic.png").symlink_to(same)
    os.link(same, tmp_path / "hard.png")
    shell = ["sh", "-c", f'"$0" {line} -m nhd312', command.build()]
    done = subprocess.run(shell, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "itself: write to another file" in done.stderr
    assert same.read_bytes() == original


@pytest.mark.parametrize("name", ["x.jpg", "x.GIF", "x.png.webp"])
def test_a_png_is_not_written_under_another_formats_name(tmp_path, name):
    done = run(encoded(sixteen_greys(9, 9)), "-o", tmp_path / name)
    assert done.returncode == 1 and b"ends in .png" in done.stderr and not any(tmp_path.iterdir())


GOOD = encoded(sixteen_greys(64, 64))
BAD = {
    "empty": (b"", "is empty"),
    "another format": (encoded(Image.new("L", (8, 8)), "TIFF"), 'with "convert FILE picture.png"'),
    "SVG": (b'<?xml version="1.0"?>\n<svg/>', "rsvg-convert -h 256 FILE -o picture.png"),
    "HEIC": (b"\0\0\0\x18ftypheic" + bytes(20), "heif-convert FILE picture.png"),
    "cut in its header": (GOOD[:20], "cut short"),
    "cut in its pixels": (GOOD[:1000], "cut short"),
    "a flipped bit": (GOOD[:500] + bytes([GOOD[500] ^ 1]) + GOOD[501:], "is damaged"),
    "too few rows": (png(8, 8, bytes(9)), "is damaged"),
    "no width": (png(0, 8), "is damaged"),
    # These have no pixels, so a refusal for their size comes before any decoding.
    "too many pixels": (png(12000, 10001), "too large at 12000x10001"),
    "too wide": (png(65536, 1), "too large at 65536x1"),
    "overflowing": (png(2**31 - 1, 2**31 - 1), "too large at 2147483647x"),
}


@pytest.mark.parametrize("name", BAD)
def test_refusal_names_the_cause(name):
    done = run(BAD[name][0])
    assert (done.returncode, done.stdout) == (1, b"")
    assert BAD[name][1] in done.stderr.decode() and done.stderr.count(b"\n") == 1


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (b"", "is not a PNG"),
        (b"\xff\xd8\xff\x00", "too large: the limit is 256 MiB"),
        (b"GIF89a", "too large: the limit is 64 MiB"),
    ],
)
def test_an_endless_file_is_refused_and_the_output_kept(tmp_path, start, cause):
    (output := tmp_path / "out.png").write_bytes(b"old")
    script = f'cat - /dev/zero | {CAPS} "$0" show -m nhd223 -o "$1" -'
    line = ["sh", "-c", script, command.build("plain"), output]
    done = subprocess.run(line, input=start, capture_output=True)
    assert done.returncode == 1 and cause in done.stderr.decode()
    assert output.read_bytes() == b"old"


@pytest.mark.parametrize(("module", "size", "factor"), [("nhd223", 29, 1), ("nhd312", 29, 2)])
def test_a_small_picture_in_two_tones_grows_by_a_whole_factor(module, size, factor):
    code = sixteen_greys(size, size).point(lambda grey: 255 * (grey > 127))
    shown = show(code, module=module)
    wanted = code.resize((size * factor, size * factor), Image.NEAREST)
    assert shown.crop(shown.getbbox()).tobytes() == wanted.tobytes()


@pytest.mark.parametrize("kind", ["PNG", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_turns_every_format_upright(kind, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    stored = encoded(sixteen_greys(64, 40), kind, exif=exif.tobytes(), lossless=True)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(stored))).convert("L")
    upright.info.clear()
    assert show(stored, "--no-scale") == show(upright, "--no-scale")


@pytest.mark.parametrize("gamma", [0.3, 1 / 1.8, 1.0, 1.5])
def test_a_png_is_as_light_as_its_gamma_says(gamma):
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", round(gamma * 100_000).to_bytes(4, "big"))
    shown = show(encoded(Image.new("L", (256, 64), 150), pnginfo=chunks))
    share = sum(shown.tobytes()) / (256 * 64 * 255)
    assert share == pytest.approx((150 / 255) ** (1 / gamma), 0.03)


def test_an_animated_png_is_said_to_be_one():
    first, second = sixteen_greys(256, 64), sixteen_greys(256, 64, seed=2)
    animated = encoded(first, save_all=True, append_images=[second])
    assert show(animated, says="is an animated PNG") == show(first)


def test_one_frame_of_a_long_gif_takes_the_memory_of_one():
    frames = [gif_frame(Image.new("L", (1, 1), 255), (x % 256, x // 256)) for x in range(3000)]
    for number in 1, 3000:
        line = ["prlimit", f"--data={8 << 20}", command.build("plain"), "show", "--frame"]
        line += [str(number), "-m", "nhd312", "-o", "-", "-"]
        done = subprocess.run(line, input=gif(256, 64, *frames), capture_output=True, check=True)
        assert Image.open(io.BytesIO(done.stdout)).tobytes().count(255) == number
