# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What the package's scripts and "make install" both do around DKMS.

# build_for VERSION KERNEL. $build_seconds is how long that is likely to take, and then what it took.
build_for() {
	if dkms status "nhd-oled/$1" -k "$2" | grep -q ': installed'; then
		return
	fi
	echo "== building the modules for Linux $2${build_seconds:+, in about $((build_seconds / 60 + 1)) min}"
	started=$(date +%s)
	# 77 is a kernel that dkms.conf rules out.
	dkms install "nhd-oled/$1" -k "$2" || { [ $? = 77 ]; return; }
	build_seconds=$(($(date +%s) - started))
}

# A Pi has a kernel for each generation of board, so that its card also boots in the others.
build_for_other_kernels() {
	for headers in /lib/modules/*/build; do
		kernel=$(basename "${headers%/*}")
		if [ -d "$headers" ] && [ "$kernel" != "$(uname -r)" ] && ! build_for "$1" "$kernel"; then
			echo "nhd-oled: the modules did not build for Linux $kernel, so it has no panel" >&2
		fi
	done
}

# For every kernel, since the newest may be that of another board.
renew_initramfs() {
	if command -v update-initramfs >/dev/null && ! update-initramfs -u -k all; then
		echo "nhd-oled: the initramfs is out of date: run update-initramfs -u -k all" >&2
	fi
}

# after_install PREFIX
after_install() {
	"$1/lib/nhd-oled/boot-files" add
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
	"$1/lib/nhd-oled/boot-files" remove
	# Python leaves these behind when root has imported the module.
	rm -rf /usr/lib/python3/dist-packages/nhd_oled/__pycache__ \
		/usr/lib/python3/dist-packages/nhd_oled/*/__pycache__
}

forget_settings() {
	rm -rf /etc/nhd-oled
}
