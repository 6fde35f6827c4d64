# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled show`, `text`, `screenshot` and `test` against the emulator."""

import io
import re
from dataclasses import replace

import pytest
from PIL import Image

from rig.hardware import wiring
from rig.hardware.picture import Picture
from rig.hardware.wiring import MODULES, Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.console_fonts import written
from support.installed_fonts import dejavu
from support.picture_files import encoded, on_glass, put_gif


@pytest.fixture(autouse=True)
def installed(guest):
    command.install(guest)


def put_png(guest, picture):
    Image.frombytes("L", picture.size, picture.pixels).save(data := io.BytesIO(), "PNG")
    guest.write("/tmp/in.png", data.getvalue())


def get_png(guest, line):
    guest.sh(f"nhd-oled {line} /tmp/out.png")
    image = Image.open(io.BytesIO(guest.read_bytes("/tmp/out.png")))
    image = on_glass(image) if line.endswith("--output") else image
    return Picture(*image.size, image.tobytes())


@pytest.mark.parametrize(
    "wired",
    [Wiring("nhd312"), Wiring("nhd223", "i2c"), Wiring("nhd27", "spi3", node={"rotation": 90})],
    ids=lambda wired: wired.module,
)
def test_show_is_on_the_glass_when_it_ends_and_screenshot_gives_it_back(guest, wired):
    panel = guest.attach(wired)
    frame = Picture.noise(*panel.mode).quantised(wired.glass.levels)
    put_png(guest, frame)
    guest.sh("nhd-oled show /tmp/in.png")
    assert panel.glass() == panel.expected(frame)
    assert get_png(guest, "screenshot") == frame
    assert panel.glass() == panel.expected(frame)


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_text_needs_no_rom(guest, module):
    panel = guest.attach(Wiring(module, node={"rotation": 270}))
    done = guest.run("printf 'up 3 days\\n47°C' | nhd-oled text --font 4x6 --size 2 --no-wrap")
    lines = written("up 3 days"[: panel.mode[0] // 8], "47°C", font="4x6", size=2)
    assert (done.status, done.stderr) == (0, "")
    assert panel.glass() == panel.expected(Picture.filled(*panel.mode).pasted(lines, 0, 0))


def test_a_screenshot_of_any_picture_comes_back_exact(guest):
    panel = guest.attach(Wiring("nhd312"))
    # With no black in it, only the file's gamma tells that these greys are the panel's.
    put_png(guest, Picture.filled(256, 64, 128))
    guest.sh("nhd-oled show /tmp/in.png")
    glass = panel.glass()
    assert sum(glass.pixels) / len(glass.pixels) / 255 == pytest.approx(0.216, abs=0.005)
    guest.sh("nhd-oled screenshot /tmp/shot.png && nhd-oled text other")
    guest.sh("nhd-oled show /tmp/shot.png")
    assert panel.glass() == glass


def test_smooth_text_is_on_the_glass_as_in_its_preview(guest):
    panel = guest.attach(Wiring("nhd312"))
    guest.write("/tmp/font.ttf", dejavu("SansMono").read_bytes())
    guest.sh("nhd-oled " + (line := "text --font /tmp/font.ttf --size fit Łódź"))
    assert panel.glass() == get_png(guest, f"{line} --output")
    assert len(set(panel.glass().pixels)) == 16


def test_scroll_moves_a_title_along_the_glass(guest):
    panel = guest.attach(Wiring("nhd223"))
    title = "A title that is wider than the glass"
    guest.sh(f"nhd-oled text --scroll {title} > /dev/null 2>&1 & echo $! > /tmp/pid")
    row = written(f"{title}   {title}")
    frames = [Picture.filled(128, 32).pasted(row.cropped(x, 0, 128, 8), 0, 0) for x in range(200)]
    assert wait_until(lambda: panel.glass() in frames[20:], 60)
    guest.sh("kill $(cat /tmp/pid)")


def test_follow_lives_on_while_a_program_holds_the_panel(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh("echo one > /tmp/log")
    guest.sh("tail -f /tmp/log | nhd-oled text --follow 2> /tmp/follow-said & echo $! > /tmp/pid")
    panel.expect(Picture.filled(128, 32).pasted(written("one"), 0, 0), timeout=60)
    with panel.take_card() as card:
        card.show(frame := Picture.marked(128, 32))
        guest.sh("echo two >> /tmp/log")
        assert wait_until(lambda: "a program holds" in guest.read("/tmp/follow-said"), 60)
        assert panel.glass() == frame
    panel.expect(Picture.filled(128, 32).pasted(written("one", "two"), 0, 0), timeout=60)
    guest.sh("kill $(cat /tmp/pid)")


@pytest.mark.parametrize("kind", ["JPEG", "BMP", "GIF"])
def test_each_format_reaches_the_glass(guest, kind):
    panel = guest.attach(Wiring("nhd312"))
    frame = Picture.marked(256, 64)
    image = Image.frombytes("L", frame.size, frame.pixels).resize((4096, 1024), 0)
    guest.write("/tmp/picture", encoded(image, kind, progressive=True, quality=100))
    guest.sh("nhd-oled show /tmp/picture", timeout=120)
    assert panel.glass() == frame


def test_a_gif_plays_for_ever_if_it_says_so(guest):
    panel = guest.attach(Wiring("nhd223"))
    frames = put_gif(guest, [20, 20, 20], repeats=0)
    guest.sh("(nhd-oled show /tmp/in.gif; echo $? > /tmp/status) 2> /tmp/said &")
    for frame in frames + frames[:1]:
        panel.expect(frame, timeout=60)
    assert not guest.exists("/tmp/status")
    # It ends when another program takes the panel.
    with panel.take_card():
        assert wait_until(lambda: guest.exists("/tmp/status"), 60)
    assert "a program holds spi0.0" in guest.read("/tmp/said")


@pytest.mark.parametrize(
    ("repeats", "option", "plays"), [(None, "", 1), (1, "", 2), (0, "--loops 3", 3)]
)
def test_a_gif_keeps_its_delays_and_leaves_its_last_frame(guest, repeats, option, plays):
    panel = guest.attach(Wiring("nhd223"))
    # A delay of 0 counts as 100 ms.
    frames = put_gif(guest, [30, 0, 20], repeats)
    start = guest.clock()
    guest.sh(f"nhd-oled show {option} /tmp/in.gif")
    assert guest.clock() - start >= 0.6 * plays - 0.2
    assert panel.glass() == frames[-1]


def test_a_slow_bus_drops_frames_of_a_gif(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", hz=1000))
    frames = put_gif(guest, [2] * 100)
    panel.bus.paced = True
    before = panel.counters()["frames"]
    guest.sh("nhd-oled show /tmp/in.gif", timeout=120)
    assert panel.glass() == frames[-1]
    assert 2 <= panel.counters()["frames"] - before < 70


def test_show_at_16_bits(boot):
    guest = boot(Wiring("nhd312"), cmdline="fbcon=map:9 video=SPI-1:256x64-16", kmemleak=False)
    command.install(guest)
    put_png(guest, frame := Picture.noise(256, 64).quantised(16))
    guest.sh("nhd-oled show /tmp/in.png")
    assert guest.panels[0].fbdev().bits_per_pixel == 16
    assert guest.panels[0].glass() == frame == get_png(guest, "screenshot")


@pytest.mark.parametrize("pixel_format", ["XRGB8888", "RGB565", "R8"])
def test_screenshot_of_a_drm_program(guest, pixel_format):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        buffer = card.buffer(Picture.noise(280, 70), pixel_format, padding=12, offset=64)
        card.set_crtc(buffer, 5, 3)
        assert get_png(guest, "screenshot") == panel.glass() != Picture.filled(256, 64)


def test_screenshot_leaves_a_blanked_panel_dark(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh("nhd-oled test pattern")
    panel.fbdev().blank()
    assert wait_until(lambda: not panel.lit)
    assert get_png(guest, "screenshot") == Picture.filled(128, 32)
    assert not panel.lit


def test_show_is_refused_while_a_program_holds_the_panel(guest):
    panel = guest.attach(Wiring("nhd223"))
    put_png(guest, Picture.filled(128, 32, 255))
    with panel.card() as card:
        card.show(frame := Picture.marked(128, 32))
        done = guest.run("nhd-oled show /tmp/in.png")
        assert done.status == 1 and "a program holds spi0.0" in done.stderr
        assert panel.glass() == frame
    assert get_png(guest, "screenshot") == Picture.filled(128, 32)


def test_choice_of_panel(guest):
    assert "no panel found" in guest.run("nhd-oled test").stderr
    large, small = guest.attach_all(Wiring("nhd312"), Wiring("nhd223", "i2c", reset=26))
    assert "--panel from 0-003c, spi0.0" in guest.run("nhd-oled test").stderr
    assert 'no panel is called "fb7"' in guest.run("nhd-oled test -p fb7").stderr
    guest.sh(f"ln -sf /dev/fb{small.fb_number} /tmp/link")
    for name, panel in ("spi0.0", large), (f"card{large.card_number}", large), ("/tmp/link", small):
        assert get_png(guest, f"screenshot -p {name}").size == panel.size


def rewired(guest, panel, parameters):
    """Do as `nhd-oled test` says, draw the pattern again, and return the glass."""
    given = dict(word.partition("=")[::2] for word in parameters.split(","))
    node = {f"newhaven,mirror-{axis}": f"mirror_{axis}" in given for axis in "xy"}
    for parameter, name in ("rotate", "rotation"), ("offset", "solomon,col-offset"):
        node[name] = int(given[parameter]) if parameter in given else None
    node["newhaven,registers"] = bytes.fromhex(given.get("registers", "").replace(":", "")) or None
    guest.remove()
    guest.apply(wiring.source([replace(panel.wiring, node=node)]))
    guest.sh("nhd-oled test pattern")
    return panel.glass()


def middle(picture):
    return picture.cropped(picture.width // 2 - 12, picture.height // 2 - 12, 24, 24)


def test_pattern_names_the_parameters_for_every_way_of_mounting(guest):
    panel = guest.attach(Wiring("nhd223", node={"rotation": 90, "newhaven,mirror-x": True}))
    advice = guest.sh("nhd-oled test pattern")
    first = panel.glass()
    upright = middle(get_png(guest, "test --module nhd223 --output"))
    looks = {
        upright.mirrored(x=mirrored).turned(90 * turns): (arrow, "" if mirrored else "not ")
        for turns, arrow in enumerate(["up", "left", "down", "right"])
        for mirrored in (False, True)
    }
    assert len(looks) == 8
    for degrees in 0, 90, 180, 270:
        for behind_mirror in False, True:
            seen = middle(first.turned(degrees).mirrored(y=behind_mirror))
            if seen != upright:
                mend = re.search("arrow {} +{}mirrored +(.*)".format(*looks[seen]), advice)[1]
                glass = rewired(guest, panel, mend)
                assert middle(glass.turned(degrees).mirrored(y=behind_mirror)) == upright


@pytest.mark.parametrize(
    ("module", "real", "used", "degrees"),
    [("nhd223", 0, None, 0), ("nhd223", 4, 1, 180), ("nhd312", 24, None, 0), ("nhd27", 29, 27, 0)],
)
def test_pattern_names_the_offset(guest, module, real, used, degrees):
    node = {"solomon,col-offset": used, "rotation": degrees}
    panel = guest.connect(Wiring(replace(MODULES[module], first_column=real), node=node))
    guest.apply(wiring.source([panel.wiring]))
    advice = guest.sh("nhd-oled test pattern")
    glass = panel.glass()
    right = get_png(guest, f"test --module {module} --output")

    # Which of the lines describes the ends of the glass?
    step = {"nhd223": 1, "nhd312": 4, "nhd27": 2}[module]
    top = glass.height // 2 - 8
    offers = re.findall(r"(\d) of 4 lost beside the (.) +(offset=\d+)", advice)
    matching = []
    for lost, sign, parameter in offers:
        seen, whole = (picture.mirrored(x=sign == "o") for picture in (glass, right))
        if seen.cropped(0, top, 12, 16) == whole.cropped(int(lost) * step, top, 12, 16):
            matching.append(parameter)
    assert matching == [f"offset={real}"]
    assert rewired(guest, panel, matching[0]) == right
    # With the wrong offset, the glass showed columns that nobody had written.
    assert all("unwritten:" in complaint for complaint in panel.violations())


def test_pattern_names_the_register_for_interlaced_rows(guest):
    panel = guest.attach(Wiring(replace(MODULES["adafruit128x64"], com_layout=0x02)))
    advice = guest.sh("nhd-oled test pattern")
    right = get_png(guest, "test --module ssd1305-128x64 --output")
    assert panel.glass() != right
    assert rewired(guest, panel, re.search("rows interlaced +(.*)", advice)[1]) == right


def test_pattern_has_every_grey_and_a_frame(guest):
    panel = guest.attach(Wiring("nhd312"))
    guest.sh("nhd-oled test pattern")
    assert set(panel.glass().pixels) == set(range(0, 256, 17))
    assert set(panel.glass().rows()[0] + panel.glass().rows()[-1]) == {255}


def test_a_user_needs_the_group_video_and_no_more(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh("echo pi:x:1000:44::/tmp:/bin/sh > /etc/passwd; chmod 1777 /tmp")

    def as_user(line):
        return guest.run(f"su pi -c '/usr/local/bin/nhd-oled {line}'")

    for line in "test", "screenshot /tmp/mine.png", "light off":
        assert "join the group video" in as_user(line).stderr
    assert "skipped  what draws on it" in as_user("doctor").stdout

    nodes = f"/dev/fb{panel.fb_number} /dev/dri/card{panel.card_number}"
    guest.sh(f"chgrp 44 {nodes} && chmod 660 {nodes}")
    assert as_user("test pattern").status == as_user("screenshot /tmp/mine.png").status == 0
    saved = Image.open(io.BytesIO(guest.read_bytes("/tmp/mine.png")))
    assert saved.tobytes() == panel.glass().pixels != bytes(128 * 32)
    assert "(run it with sudo)" in as_user("console on").stderr
    with panel.card() as card:
        card.show(Picture.marked(128, 32))
        assert "(run it with sudo)" in as_user("screenshot /tmp/mine.png").stderr
