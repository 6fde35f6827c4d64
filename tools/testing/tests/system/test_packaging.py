# SPDX-License-Identifier: GPL-2.0
"""The package and its scripts, as far as they can be tried without installing them."""

import io
import os
import re
import subprocess
import tarfile
from pathlib import Path

import pytest

from rig.hardware.wiring import Wiring
from rig.host import debian
from rig.host.cache import PROJECT
from rig.programs import command
from support import RELEASED

OVERLAYS = ["nhd-oled-i2c.dtbo", "nhd-oled-parallel.dtbo", "nhd-oled-spi.dtbo"]


def dkms_conf(expression):
    script = f'. ./dkms.conf; printf "%s\\n" {expression}'
    return subprocess.check_output(["bash", "-c", script], cwd=PROJECT, text=True).splitlines()


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    build = tmp_path_factory.mktemp("build")
    make = ["env", "-u", "MAKEFLAGS", "make", "deb", f"BUILD={build}"]
    subprocess.run(make, cwd=PROJECT, check=True)
    (built,) = build.glob("*.deb")
    return built


@pytest.fixture(scope="module")
def files(deb, tmp_path_factory):
    root = tmp_path_factory.mktemp("files")
    subprocess.run(["dpkg-deb", "-x", deb, root], check=True)
    return root


def boot_files(files, verb, root):
    line = [files / "usr/lib/nhd-oled/boot-files", verb, root]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def test_lintian_finds_nothing(deb):
    debian.install("lintian")
    lintian = ["lintian", "--allow-root", "--fail-on", "error,warning", deb]
    done = subprocess.run(lintian, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


def test_the_package_holds_every_part(files):
    for part in [
        *(f"usr/lib/nhd-oled/{overlay}" for overlay in OVERLAYS),
        "usr/lib/udev/rules.d/61-nhd-oled.rules",
        "usr/lib/udev/rules.d/72-nhd-oled-seat.rules",
        "usr/lib/python3/dist-packages/nhd_oled/__main__.py",
        "usr/lib/python3/dist-packages/nhd_oled/py.typed",
        "usr/share/man/man1/nhd-oled.1.gz",
        "usr/share/bash-completion/completions/nhd-oled",
    ]:
        assert (files / part).is_file(), part
    for unit in "console", "log":
        assert list(files.rglob(f"lib/systemd/system/nhd-oled-{unit}.service"))
    for program in [
        "usr/bin/nhd-oled",
        "usr/share/initramfs-tools/hooks/nhd-oled",
        "usr/share/initramfs-tools/scripts/panic/nhd-oled",
        "etc/kernel/postinst.d/zz-nhd-oled",
        "etc/kernel/postinst.d/dkms-nhd-oled",
        "etc/kernel/header_postinst.d/dkms-nhd-oled",
    ]:
        assert os.access(files / program, os.X_OK), program


def anchors(page):
    text = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    titles = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_every_link_of_the_installed_manual_resolves(files):
    pages = list((files / "usr/share/doc/nhd-oled-dkms").rglob("*.md"))
    assert {page.name for page in PROJECT.glob("Documentation/*.md")} <= {p.name for p in pages}
    dead, count = [], 0
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            count += 1
            if not target.exists() or (anchor and anchor not in anchors(target)):
                dead.append(f"{page.name}: {name}#{anchor}")
    assert dead == [] and count > len(pages)


def test_the_packages_scripts_are_whole(deb):
    control = subprocess.check_output(["dpkg-deb", "--ctrl-tarfile", deb])
    with tarfile.open(fileobj=io.BytesIO(control)) as archive:
        for name in "postinst", "prerm", "postrm":
            script = archive.extractfile(f"./{name}").read()
            assert b"\nrenew_initramfs() {" in script
            subprocess.run(["sh", "-n"], input=script, check=True)


def test_dkms_installs_every_module_that_the_packaged_source_builds(deb, files, kernel):
    (version,) = dkms_conf("$PACKAGE_VERSION")
    assert deb.name.startswith(f"nhd-oled-dkms_{version}_")
    source = files / f"usr/src/nhd-oled-{version}"
    # DKMS reads the file from any folder, and expands what it finds there once more.
    script = 'parallel_jobs=1; . "$0"; echo "${MAKE[0]}"'
    line = ["bash", "-c", script, source / "dkms.conf"]
    done = subprocess.run(line, cwd="/", capture_output=True, text=True, check=True)
    assert done.stdout.endswith(" -j1\n") and "$" not in done.stdout and done.stderr == ""
    kernel.make(f"M={source}", "KCFLAGS=-g0", "modules")
    folders, names = dkms_conf("${BUILT_MODULE_LOCATION[@]}"), dkms_conf("${BUILT_MODULE_NAME[@]}")
    listed = {source / folder / f"{name}.ko" for folder, name in zip(folders, names, strict=True)}
    assert set(source.rglob("*.ko")) == listed


@pytest.mark.parametrize(
    ("release", "built"),
    [
        ("5.15.0-1-arm64", False),
        ("6.1.21-v8+", False),
        ("6.6.51+rpt-rpi-v8", False),
        ("6.11.9-arm64", False),
        ("6.12.25+rpt-rpi-2712", True),
        ("6.18.15+rpt-rpi-v6", True),
        ("7.3+deb13-arm64", True),
        ("10.0.1", True),
    ],
)
def test_dkms_skips_kernels_that_are_too_old(release, built):
    assert bool(re.search(dkms_conf('"$BUILD_EXCLUSIVE_KERNEL"')[0], release)) == built


@pytest.mark.parametrize("place", ["boot/firmware/overlays", "boot/overlays"])
def test_overlays_come_and_go_and_leave_the_others_alone(files, tmp_path, place):
    root = tmp_path / "a root"
    folder = root / place
    folder.mkdir(parents=True)
    (folder / "other.dtbo").write_text("theirs")
    (folder / OVERLAYS[0]).write_text("an old one")
    for _ in range(2):
        assert boot_files(files, "add", root).returncode == 0
        assert sorted(os.listdir(folder)) == [*OVERLAYS, "other.dtbo"]
    for name in OVERLAYS:
        assert (folder / name).read_bytes() == (files / "usr/lib/nhd-oled" / name).read_bytes()
    for _ in range(2):
        assert boot_files(files, "remove", root).returncode == 0
        assert os.listdir(folder) == ["other.dtbo"]


@pytest.mark.parametrize(
    ("config", "folders", "places"),
    [
        (
            "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n",
            "current/overlays old/overlays",
            "current/overlays/",
        ),
        (
            "os_prefix=current/\n[tryboot]\nos_prefix=new/\n",
            "current/overlays new/overlays",
            "current/overlays/ new/overlays/",
        ),
        ("\ufeffoverlay_prefix = ovl/ # mine\r\n#os_prefix=b/", "ovl b/ovl", "ovl/"),
        ("overlay_prefix=ovl/", "", "ovl/"),
        ("include more.txt\n", "a/ovl", "a/ovl/"),
        ("include config.txt\n", "overlays", "overlays/"),
        ("os_prefix=test-\n", "overlays test-overlays", "overlays/ test-overlays/"),
        ("overlay_prefix=$(false)*-\n", "", "$(false)*-"),
    ],
)
def test_overlays_go_where_the_firmware_looks(files, tmp_path, config, folders, places):
    boot = tmp_path / "boot/firmware"
    for folder in ".", *folders.split():
        (boot / folder).mkdir(parents=True, exist_ok=True)
    (boot / "config.txt").write_text(config)
    (boot / "more.txt").write_text("os_prefix=a/\noverlay_prefix=ovl/\n")
    (boot / "cmdline.txt").write_text("rootwait\n")
    assert boot_files(files, "add", tmp_path).returncode == 0
    found = {str(path.relative_to(boot)) for path in tmp_path.rglob("*.dtbo")}
    assert found == {place + name for place in places.split() for name in OVERLAYS}
    if "include" not in config:
        line = [files / "usr/bin/nhd-oled", "setup", "-nb", boot, "nhd312", "spi"]
        assert subprocess.run(line, capture_output=True, text=True, check=True).stderr == ""
    assert boot_files(files, "remove", tmp_path).returncode == 0
    assert not list(tmp_path.rglob("*.dtbo"))


def test_flash_kernel_gets_the_overlays_for_later_kernels(files, tmp_path):
    kept = tmp_path / "etc/flash-kernel/dtbs"
    for folder in kept, tmp_path / "boot/firmware/overlays":
        folder.mkdir(parents=True)
    assert boot_files(files, "add", tmp_path).returncode == 0
    assert sorted(os.listdir(kept / "overlays")) == OVERLAYS
    assert boot_files(files, "remove", tmp_path).returncode == 0
    assert not list(kept.iterdir())


@pytest.mark.parametrize("sample", ["manifest", "format2/manifest", "format3/manifest"])
def test_uninstall_removes_what_a_release_installed(boot, sample):
    guest = boot(kmemleak=False)
    manifest = (RELEASED / sample).read_text()
    paths = manifest.splitlines()
    folders = {str(Path(path).parent) for path in paths}
    command.install(guest)
    guest.sh(f"mkdir -p /src/packaging {' '.join(folders)}")
    guest.sh(f"touch {' '.join(paths)} /usr/local/share/man/man1/other.1")
    guest.write("/usr/local/lib/nhd-oled/manifest", manifest)
    for name in "local-install", "lifecycle.sh", "boot-files":
        guest.write(f"/src/packaging/{name}", (PROJECT / "packaging" / name).read_bytes(), 0o755)
    guest.sh("cp -p /src/packaging/boot-files /usr/local/lib/nhd-oled/")
    guest.sh("chmod +x /usr/local/lib/nhd-oled/boot-files")
    guest.sh("mkdir /etc/nhd-oled && cd /etc/nhd-oled && touch mine.psf && echo vt=2 >console.conf")
    assert "  vt=2\n" in guest.sh("cd /src && packaging/local-install uninstall")
    assert guest.listdir("/etc/nhd-oled") == ["mine.psf"]
    assert [path for path in paths if guest.exists(path)] == ["/usr/local/share/man/man1"]


# What "make install" calls, and the least that it copies
STAND_INS = {
    "/src/packaging/need": "",
    "/usr/local/bin/make": "for w; do case $w in DESTDIR=*) cp -a /staged ${w#*=};; esac; done",
    "/usr/local/bin/install": "mkdir -p ${5%/*} && cp $4 $5 && chmod $3 $5",
    "/usr/local/bin/dkms": "[ $1 != install ] || echo $4 >>/tmp/done\n"
    "case $1$4 in install1-*) exit 10;; install2-*) exit 77;; esac",
    "/staged/usr/src/nhd-oled-9/dkms.conf": "",
    "/staged/usr/local/lib/nhd-oled/boot-files": "echo overlays >>/tmp/done",
}


def test_the_build_fits_the_memory_and_serves_the_running_kernel_first(boot):
    guest = boot(kmemleak=False)
    guest.sh("mkdir -p /src/packaging /usr/local/bin")
    for name in "local-install", "lifecycle.sh", "jobs":
        guest.write(f"/src/packaging/{name}", (PROJECT / "packaging" / name).read_bytes(), 0o755)

    assert guest.sh("/src/packaging/jobs") == "1\n"
    guest.sh("touch /tmp/meminfo && mount --bind /tmp/meminfo /proc/meminfo")
    # A Pi Zero 2 with a desktop, one without, and a Pi 4
    for megabytes, jobs in (90, "1\n"), (310, "2\n"), (3500, "4\n"):
        guest.write("/tmp/meminfo", f"MemFree: 1 kB\nMemAvailable: {1024 * megabytes} kB\n")
        assert guest.sh("/src/packaging/jobs 4") == jobs

    running = guest.sh("uname -r").strip()
    kernels = ["1-fails", "2-ruled-out", running, "9-later"]
    guest.sh(f"for k in {' '.join(kernels)}; do mkdir -p /lib/modules/$k/build; done")
    for name, script in STAND_INS.items():
        guest.sh(f"mkdir -p {Path(name).parent}")
        guest.write(name, f"#!/bin/sh\n{script}\n", 0o755)
    done = guest.run("cd /src && packaging/local-install install")
    assert done.status == 0, done.stderr
    assert guest.read("/tmp/done").split() == [running, *kernels[:2], kernels[3], "overlays"]
    assert f"== building the modules for Linux {running}, in about 1 min" in done.stdout
    assert re.findall(r"did not build for Linux (\S+),", done.stderr) == ["1-fails"]


def test_a_kernel_that_gets_no_modules_still_installs(boot):
    guest = boot(kmemleak=False)
    guest.sh("mkdir -p /usr/lib/nhd-oled /lib/modules/1-fails/build /lib/modules/1-fails/kernel")
    guest.write("/usr/lib/nhd-oled/lifecycle.sh", (PROJECT / "packaging/lifecycle.sh").read_bytes())
    guest.write("/usr/lib/nhd-oled/version", "9\n")
    guest.write("/hook", (PROJECT / "packaging/build-hook").read_bytes(), 0o755)
    guest.write("/usr/local/bin/dkms", f"#!/bin/sh\n{STAND_INS['/usr/local/bin/dkms']}\n", 0o755)
    for release in "1-fails", "3-no-headers":
        done = guest.run(f"/hook {release}")
        assert done.status == 0 and re.search(f"Linux {release}.* has no panel", done.stderr)
    assert guest.read("/tmp/done") == "1-fails"
    # With this, DKMS's own hook would build again, and fail.
    assert dkms_conf('"${AUTOINSTALL-unset}"') == ["unset"]


@pytest.mark.parametrize("word", ["overlayroot=tmpfs", "boot=overlay", ""])
def test_nothing_is_installed_or_kept_where_a_reboot_forgets_it(boot, word):
    """Without the word, the root is an overlay that lasts, as on Volumio."""
    guest = boot(Wiring(), cmdline=word, kmemleak=False)
    command.install(guest)
    guest.sh("mkdir -p /lower/packaging /lower/proc /lower/sys /lower/dev /lower/etc /lower/run")
    for name in "local-install", "lifecycle.sh":
        guest.write(f"/lower/packaging/{name}", (PROJECT / "packaging" / name).read_bytes(), 0o755)
    guest.sh(
        "cp -a /bin /usr /lower && mkdir /lower/lib /up /work /top && cp /lib/*.so* /lower/lib && "
        "echo >/lower/config.txt && echo rootwait >/lower/cmdline.txt && "
        "mount -t overlay -o lowerdir=/lower,upperdir=/up,workdir=/work overlay /top && "
        "for folder in proc sys dev; do mount --bind /$folder /top/$folder; done"
    )
    for line in (
        "/packaging/local-install uninstall",
        "nhd-oled console off --persist",
        "nhd-oled setup --boot / nhd312 spi",
    ):
        done = guest.run(f"chroot /top {line}")
        assert (done.status, "disable_overlayfs" in done.stderr) == (bool(word),) * 2, done.stderr
    assert bool(set(guest.listdir("/up")) - {"run"}) != bool(word)


def test_a_full_boot_partition_keeps_the_old_overlay(files, tmp_path):
    folder = tmp_path / "boot/overlays"
    folder.mkdir(parents=True)
    (folder / OVERLAYS[0]).write_text("an old one")
    script = 'trap "" XFSZ; ulimit -f 1; exec "$0" add "$1"'
    line = ["sh", "-c", script, files / "usr/lib/nhd-oled/boot-files", tmp_path]
    done = subprocess.run(line, capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "make room" in done.stderr
    assert {path.name: path.read_text() for path in folder.iterdir()} == {OVERLAYS[0]: "an old one"}


def test_another_board_is_told_where_the_overlays_are(files, tmp_path):
    done = boot_files(files, "add", tmp_path)
    assert done.returncode == 0 and "usr/lib/nhd-oled" in done.stdout
    assert not list(tmp_path.iterdir())
