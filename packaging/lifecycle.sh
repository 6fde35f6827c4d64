# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What the package's scripts and "make install" both do around DKMS. An argument is the prefix.

# For every kernel: a Pi has one for each generation of board, and the newest may not be its own.
renew_initramfs() {
	if command -v update-initramfs >/dev/null && ! update-initramfs -u -k all; then
		echo "nhd-oled: the initramfs is out of date: run update-initramfs -u -k all" >&2
	fi
}

after_install() {
	"$1/lib/nhd-oled/boot-files" add
	renew_initramfs
	if ! modinfo -n nhd_oled >/dev/null 2>&1; then
		echo "nhd-oled: no module was built for the running kernel, $(uname -r)." >&2
		echo "It must be 6.12 or later, with linux-headers-$(uname -r) installed." >&2
	fi
}

# A console that stayed mapped to the panel would leave the machine with none.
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
