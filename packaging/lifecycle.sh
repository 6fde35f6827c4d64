# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What the package's scripts and "make install" both do around DKMS.

# has_modules VERSION KERNEL
has_modules() {
	dkms status "nhd-oled/$1" -k "$2" | grep -q ': installed'
}

# build_for VERSION KERNEL. $build_seconds is how long that is likely to take, and then what it took.
build_for() {
	! has_modules "$1" "$2" || return 0
	echo "== building the modules for Linux $2${build_seconds:+, in about $((build_seconds / 60 + 1)) min}"
	started=$(date +%s)
	# 77 is a kernel that dkms.conf rules out.
	dkms install "nhd-oled/$1" -k "$2" || { [ $? = 77 ]; return; }
	build_seconds=$(($(date +%s) - started))
}

# try_to_build_for VERSION KERNEL. A kernel without the panel is no reason to stop anything.
try_to_build_for() {
	build_for "$1" "$2" ||
		echo "nhd-oled: the modules did not build for Linux $2, so that kernel has no panel" >&2
}

# A Pi has a kernel for each generation of board, so that its card also boots in the others.
build_for_other_kernels() {
	for headers in /lib/modules/*/build; do
		kernel=$(basename "${headers%/*}")
		if [ -d "$headers" ] && [ "$kernel" != "$(uname -r)" ]; then
			try_to_build_for "$1" "$kernel"
		fi
	done
}

# build_for_new_kernel VERSION KERNEL. The kernel and its headers come in either order.
build_for_new_kernel() {
	if [ ! -d "/lib/modules/$2/build" ]; then
		echo "nhd-oled: Linux $2 has no panel until its headers are installed" >&2
	elif [ -d "/lib/modules/$2/kernel" ] && ! has_modules "$1" "$2"; then
		try_to_build_for "$1" "$2"
		if [ -e "/boot/initrd.img-$2" ] && has_modules "$1" "$2"; then
			update-initramfs -u -k "$2"
		fi
	fi
}

# remove_modules VERSION
remove_modules() {
	[ ! -d "/var/lib/dkms/nhd-oled/$1" ] || dkms remove "nhd-oled/$1" --all
}

# raspi-config's overlay file system keeps all changes in memory.
refuse_volatile_root() {
	if [ "$(awk '$2 == "/" { type = $3 } END { print type }' /proc/mounts)" = overlay ] &&
		grep -qE 'overlayroot=tmpfs|boot=overlay' /proc/cmdline; then
		echo "nhd-oled: the overlay file system forgets all changes at the reboot:" \
			'run "sudo raspi-config nonint disable_overlayfs", and reboot first' >&2
		return 1
	fi
}

# For every kernel, since the newest may be that of another board.
renew_initramfs() {
	if command -v update-initramfs >/dev/null && ! update-initramfs -u -k all; then
		echo "nhd-oled: the initramfs is out of date: run update-initramfs -u -k all" >&2
	fi
}

after_install() {
	renew_initramfs
	if ! modinfo -n nhd_oled >/dev/null 2>&1; then
		echo "nhd-oled: no module was built for the running kernel, $(uname -r)." >&2
		echo "It must be 6.12 or later, with linux-headers-$(uname -r) installed." >&2
	fi
}

# before_removal PREFIX. A console that stayed mapped to the panel would leave the machine with none.
before_removal() {
	"$1/bin/nhd-oled" setup --undo ||
		echo "nhd-oled: take the panel's lines out of config.txt and cmdline.txt by hand" >&2
	"$1/lib/nhd-oled/boot-files" remove ||
		echo "nhd-oled: the overlays are still on the boot partition" >&2
	# Python leaves these behind when root has imported the module.
	rm -rf /usr/lib/python3/dist-packages/nhd_oled/__pycache__ \
		/usr/lib/python3/dist-packages/nhd_oled/*/__pycache__
}

forget_settings() {
	if [ -f /etc/nhd-oled/console.conf ]; then
		echo 'nhd-oled: "console --persist" had kept this:'
		sed '/^#/d; s/^/  /' /etc/nhd-oled/console.conf
		rm /etc/nhd-oled/console.conf
	fi
	# The user may keep a font there.
	rmdir /etc/nhd-oled 2>/dev/null || :
}
