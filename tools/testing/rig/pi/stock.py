# SPDX-License-Identifier: GPL-2.0
"""An arm64 Debian guest with its stock kernel, systemd and DKMS, as a user has it."""

import lzma
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from ..hardware import tree
from ..hardware.wire import Wire
from ..host import debian
from ..host.cache import RigError, cached, say

SUITE = "trixie"
KERNEL = ["linux-image-arm64", "linux-headers-arm64"]
# Stands in for an upgrade: another ABI, with the 16 KiB pages of a Raspberry Pi 5.
NEXT_KERNEL = ["linux-image-arm64-16k", "linux-headers-arm64-16k"]
PACKAGES = [
    *("?essential", "apt", "mawk", "systemd-sysv", "udev", "initramfs-tools", "zstd", "mount"),
    *("busybox-static", "dkms", "ccache", "git", "build-essential", "debhelper"),
    *("device-tree-compiler", "pkgconf", "libpng-dev", "libdrm-dev", "libfribidi-dev"),
    *("libjpeg-dev", "libgif-dev", "libexif-dev", "libharfbuzz-dev", "libwebp-dev", "libfdt-dev"),
    *("libfreetype-dev", "libfontconfig-dev", "libunistring-dev", "fonts-dejavu-core"),
]
# Emulated dpkg takes seconds a package. So only these, whose scripts matter, are installed in
# the guest, in this order. The host unpacks the others and enters them into dpkg's database.
SCRIPTED = [
    *("base-passwd", "base-files", "mawk", "libc-bin", "gcc", "cpp", "kmod", "linux-base"),
    *("systemd", "udev", "initramfs-tools-core", "initramfs-tools", "dkms"),
]
# depmod reads every module, and DKMS runs it often. These are the ones that the guest keeps.
MODULES = [
    *("drivers/gpu/drm/drm*", "drivers/gpu/drm/clients/*", "drivers/video/*", "drivers/virtio/*"),
    *("drivers/block/virtio*", "drivers/char/virtio*", "drivers/spi/spi-bcm*", "net/9p/*"),
    *("drivers/i2c/i2c-*", "drivers/i2c/busses/i2c-bcm*", "crypto/crc*", "lib/*", "fs/9p/*"),
    *("fs/netfs/*", "fs/ext4/*", "fs/jbd2/*", "fs/mbcache*"),
]
BOOT_MODULES = ["virtio_mmio", "virtio_blk", "crc32c_generic", "ext4", "9pnet_virtio", "9p"]
MOUNT_SHARE = "mount -t 9p -o trans=virtio,msize=512000 share /mnt"
FILES = {
    "etc/dpkg/dpkg.cfg.d/lean": "force-unsafe-io\npath-exclude=/usr/lib/linux-image-*/*\n"
    "path-exclude=/usr/lib/modules/*/kernel/*.ko.xz\n"
    + "".join(f"path-include=/usr/lib/modules/*/kernel/{kept}\n" for kept in MODULES),
    "etc/initramfs-tools/conf.d/lean": "MODULES=list\nCOMPRESSLEVEL=1\nRESUME=none\nFSTYPE=ext4\n",
    "usr/share/initramfs-tools/modules.d/guest": "\n".join(BOOT_MODULES) + "\n",
    "etc/systemd/system/script.service": f"""[Unit]
SuccessAction=poweroff-force
FailureAction=poweroff-force
[Service]
Environment=HOME=/root DEBIAN_FRONTEND=noninteractive
ExecStart=/bin/sh -c '{MOUNT_SHARE} && sh /mnt/.run'
StandardOutput=file:/dev/ttyAMA0
""",
}
# The first boot has no initramfs of Debian's making yet.
FIRST_INIT = f"""#!/busybox sh
for module in /*.ko; do /busybox insmod $module; done
/busybox mkdir -p /disk
/busybox mount -t devtmpfs dev /dev
/busybox mount -t ext4 /dev/vda /disk
/busybox mount -t devtmpfs dev /disk/dev
/busybox mount -t proc proc /disk/proc
/busybox mount -t sysfs sys /disk/sys
export PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive
/busybox chroot /disk /bin/sh -c '{MOUNT_SHARE} && sh /mnt/.run'
/busybox mount -o remount,ro /dev/vda /disk
/busybox poweroff -f
"""
SET_UP = f"""cd /mnt/debs
dpkg --force-depends -i {" ".join(f"{name}_*" for name in SCRIPTED[:2])}
dpkg --force-depends -i {" ".join(f"{name}_*" for name in SCRIPTED[2:])}
dpkg -i ./*-arm64_*
systemd-machine-id-setup
for compiler in /usr/bin/*-gcc-[0-9]* /usr/bin/cc; do
    ln -s /usr/bin/ccache /usr/local/bin/${{compiler##*/}}
done
"""
# After a script, the share holds the newest kernel, as a Raspberry Pi's boot partition does.
RUNNER = """look() {
    echo "$1" >/mnt/.ask && mv /mnt/.ask /mnt/.look
    while [ -e /mnt/.look ]; do sleep 1; done
}
(set -eux; . /mnt/.script; touch /mnt/.passed)
cp -L /vmlinuz /initrd.img /mnt
sync
"""
PATIENCE_SECONDS = 2 * 3600


def run(
    folder: Path,
    script: str,
    *,
    cmdline: str = "quiet",
    hardware: tuple[Wire, bytes] | None = None,
    look: Callable[[str], None] = lambda _: None,
) -> None:
    """Boot the guest in `folder`, run a shell script in it and power off.

    /mnt in the guest is `folder`/share. `hardware` is the emulator and a tree that describes it.
    "look WORD" in the script waits while `look` is called with the word.
    """
    share = folder / "share"
    (share / ".script").write_text(script)
    (share / ".run").write_text(RUNNER)
    for flag in ".passed", ".look":
        (share / flag).unlink(missing_ok=True)
    options = [
        "console=ttyAMA0 root=/dev/vda rw panic=-1 fsck.mode=skip systemd.show_status=0",
        "systemd.wants=script.service systemd.default_timeout_start_sec=900",
        # With these, and with one CPU, QEMU compiles several times as fast.
        "mitigations=off nokaslr norandmaps init_on_alloc=0 audit=0 lsm=",
        "systemd.mask=getty.target systemd.mask=timers.target",
    ]
    command = [
        *("setpriv", "--pdeathsig", "KILL", tree.QEMU, "-M", "virt", "-cpu", "cortex-a76"),
        *("-nodefaults", "-display", "none", "-serial", "stdio", "-no-reboot"),
        *("-kernel", "share/vmlinuz", "-initrd", "share/initrd.img"),
        *("-append", " ".join([*options, cmdline])),
        *("-drive", "file=disk,format=raw,if=none,id=disk,cache=unsafe"),
        *("-device", "virtio-blk-device,drive=disk"),
        *("-fsdev", "local,id=share,path=share,security_model=none"),
        *("-device", "virtio-9p-device,fsdev=share,mount_tag=share"),
    ]
    if hardware:
        (folder / "tree.dtb").write_bytes(hardware[1])
    command += [*hardware[0].qemu_arguments, "-dtb", "tree.dtb"] if hardware else ["-m", "2G"]
    inherited = [hardware[0].memory] if hardware else []
    qemu = subprocess.Popen(
        command, cwd=folder, stdin=subprocess.DEVNULL, stdout=sys.stderr, pass_fds=inherited
    )
    deadline = time.monotonic() + PATIENCE_SECONDS
    try:
        while qemu.poll() is None and time.monotonic() < deadline:
            if (share / ".look").exists():
                look((share / ".look").read_text().strip())
                (share / ".look").unlink()
            time.sleep(0.5)
    finally:
        qemu.kill()
        qemu.wait()
    if not (share / ".passed").exists():
        raise RigError("the script failed or hung in the guest: see its last lines above")


def _name(deb: Path) -> str:
    return deb.name.partition("_")[0]


def _unpack(deb: Path, root: Path, register: bool) -> None:
    """Put a package's files into `root` and, if asked, tell dpkg that it is installed."""
    with subprocess.Popen(["dpkg-deb", "--fsys-tarfile", deb], stdout=subprocess.PIPE) as files:
        tar = ["tar", "-xv", "--quoting-style=literal", "--keep-directory-symlink", "-C", str(root)]
        listed = subprocess.check_output(tar, stdin=files.stdout, text=True).splitlines()
    database = root / "var/lib/dpkg"
    (database / "info").mkdir(parents=True, exist_ok=True)
    if not register:
        return
    with tempfile.TemporaryDirectory() as control:
        subprocess.run(["dpkg-deb", "-e", deb, control], check=True)
        fields = Path(control, "control").read_text().strip()
        stem = _name(deb) + (":arm64" if "\nMulti-Arch: same" in fields else "")
        for kind in "shlibs", "symbols":
            if Path(control, kind).exists():
                shutil.copy(Path(control, kind), database / f"info/{stem}.{kind}")
    paths = "".join(f"{path[1:].rstrip('/') or '/.'}\n" for path in listed)
    (database / f"info/{stem}.list").write_text(paths)
    with open(database / "status", "a") as status:
        status.write(f"{fields}\nStatus: install ok installed\n\n")


def _first_boot_files(image: Path, busybox: Path, share: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        files, initramfs = Path(scratch, "files"), Path(scratch, "initramfs")
        subprocess.run(["dpkg-deb", "-x", image, files], check=True)
        (files / "lib").symlink_to("usr/lib")
        release = next((files / "lib/modules").iterdir()).name
        shutil.copy(files / f"boot/vmlinuz-{release}", share / "vmlinuz")
        subprocess.run(["/sbin/depmod", "-b", files, release], check=True)
        modprobe = ["/sbin/modprobe", "-d", str(files), "-S", release, "-aD", *BOOT_MODULES]
        words = subprocess.check_output(modprobe, text=True).split()
        initramfs.mkdir()
        for index, module in enumerate(dict.fromkeys(w for w in words if w.endswith(".xz"))):
            (initramfs / f"{index:02}.ko").write_bytes(lzma.decompress(Path(module).read_bytes()))
        shutil.copy(busybox, initramfs)
        (initramfs / "init").write_text(FIRST_INIT)
        (initramfs / "init").chmod(0o755)
        with open(share / "initrd.img", "wb") as archive:
            names = "\n".join(path.name for path in initramfs.iterdir()).encode()
            cpio = ["cpio", "--quiet", "-oHnewc"]
            subprocess.run(cpio, input=names, stdout=archive, cwd=initramfs, check=True)


def _make(folder: Path) -> None:
    shutil.rmtree(folder)
    root, share = folder / "root", folder / "share"
    say(f"fetching Debian {SUITE} for arm64")
    debian.download(SUITE, "arm64", [*PACKAGES, *KERNEL, *NEXT_KERNEL], share / "debs")
    debs = sorted(share.glob("debs/*.deb"))
    (share / "next-kernel").mkdir()
    for name in "bin", "sbin", "lib":
        (root / "usr" / name).mkdir(parents=True)
        (root / name).symlink_to(f"usr/{name}")
    say(f"unpacking {len(debs)} packages")
    for deb in debs:
        name = _name(deb)
        if name.endswith("-16k"):
            deb.rename(share / "next-kernel" / deb.name)
        elif not (name.startswith("linux-") and name.endswith("-arm64")):
            _unpack(deb, root, register=name not in SCRIPTED)
            if name not in SCRIPTED:
                deb.unlink()
    (root / "var/lib/dpkg/info/format").write_text("1\n")
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    (root / "mnt").mkdir(exist_ok=True)
    _first_boot_files(next(share.glob("debs/linux-image-[0-9]*")), root / "bin/busybox", share)
    mke2fs = ["fakeroot", "/sbin/mke2fs", "-qt", "ext4", "-d", str(root)]
    subprocess.run([*mke2fs, str(folder / "disk"), "4G"], check=True)
    shutil.rmtree(root)
    say("installing the kernel, systemd and DKMS in the guest")
    run(folder, SET_UP)
    shutil.rmtree(share / "debs")


def fresh(folder: Path) -> None:
    """Put a newly installed guest into `folder`."""
    debian.install("qemu-system-arm", "kmod", "cpio", "e2fsprogs", "fakeroot")
    recipe = repr([SUITE, KERNEL, NEXT_KERNEL, PACKAGES, FILES, SET_UP])
    original = cached("stock-guest", recipe, _make)
    shutil.rmtree(folder, ignore_errors=True)
    folder.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cp", "-a", "--sparse=always", original, folder], check=True)
