# SPDX-License-Identifier: GPL-2.0
# Overlays, the Debian package and installation. The top Makefile includes this file.

BUILD ?= build
PREFIX ?= /usr/local

version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
build_depends = $(shell sed -n '/^Build-Depends:/,/^[^ ]/s/^ \([^ ,]*\).*/\1/p' debian/control)
command_depends = gcc libc6-dev $(filter-out debhelper-% device-tree-compiler,$(build_depends))
overlay_files := $(patsubst %,$(BUILD)/overlays/nhd-oled-%.dtbo,spi i2c parallel)
module_sources = Kbuild dkms.conf packaging/jobs \
	$(shell find $(wildcard compat) drivers -name tests -prune -o \
	\( -name '*.[ch]' ! -name '*.mod.c' -o -name Makefile \) -print)
# The manual's links may lead anywhere in the source.
package_sources := Kbuild Kconfig LICENSE Makefile README.md dkms.conf pyproject.toml \
	Documentation $(wildcard compat) debian drivers dt-bindings overlays packaging tools

.PHONY: overlays wiring-pictures deb install uninstall test-install

overlays: $(overlay_files) ## compile the Raspberry Pi overlays into build/overlays
	@:

# dtc does not know dormant fragments, and would ask each of them for a "reg".
$(BUILD)/overlays/%.dtbo: overlays/%-overlay.dts $(wildcard overlays/*.dtsi) \
		overlays/modules.def | overlay-tools
	@mkdir -p $(@D)
	cpp -nostdinc -undef -x assembler-with-cpp -o $(@:.dtbo=.dts) $<
	dtc -@ -Wno-unit_address_vs_reg -O dtb -o $@ $(@:.dtbo=.dts)

.PHONY: overlay-tools
overlay-tools:
	@{ command -v cpp && command -v dtc; } >/dev/null || packaging/need cpp device-tree-compiler

wiring-pictures: python ## draw the pictures of wiring.md from the command's table of wires
	@$(RIG) rig.targets.wiring_pictures

# From a copy, since dpkg-buildpackage writes into the source and into the folder above it.
deb: ## build the DKMS package for this machine's architecture into build/
	@packaging/need build-essential $(build_depends:debhelper-compat=debhelper)
	rm -rf $(BUILD)/deb $(BUILD)/nhd-oled-dkms_*.deb
	mkdir -p $(BUILD)/deb/nhd-oled
	cp -a --parents $(package_sources) $(BUILD)/deb/nhd-oled
	cd $(BUILD)/deb/nhd-oled && env -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage -b --no-sign -nc
	cp $(BUILD)/deb/*.deb $(BUILD)

install: ## install the modules through DKMS, the overlays and the command (DESTDIR= only copies)
ifeq ($(DESTDIR),)
	@packaging/local-install install dkms device-tree-compiler fonts-dejavu-core $(command_depends)
else
	$(MAKE) -C tools/nhd-oled O="$(abspath $(BUILD))/nhd-oled" PREFIX="$(PREFIX)" \
		DESTDIR="$(abspath $(DESTDIR))" install
	for file in $(module_sources); do \
		install -D -m 644 $$file "$(DESTDIR)/usr/src/nhd-oled-$(version)/$$file" || exit; \
	done
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/lib/nhd-oled" $(overlay_files)
	install -m 755 -t "$(DESTDIR)$(PREFIX)/lib/nhd-oled" packaging/boot-files
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/lib/udev/rules.d" packaging/*.rules
	install -D packaging/initramfs-hook "$(DESTDIR)/usr/share/initramfs-tools/hooks/nhd-oled"
	install -D packaging/initramfs-panic \
		"$(DESTDIR)/usr/share/initramfs-tools/scripts/panic/nhd-oled"
	install -m 644 -t "$(DESTDIR)$(PREFIX)/lib/nhd-oled" packaging/lifecycle.sh
	echo $(version) >"$(DESTDIR)$(PREFIX)/lib/nhd-oled/version"
	for hooks in postinst.d header_postinst.d; do \
		install -D packaging/build-hook "$(DESTDIR)/etc/kernel/$$hooks/dkms-nhd-oled" || exit; \
	done
	install -D packaging/kernel-hook "$(DESTDIR)/etc/kernel/postinst.d/zz-nhd-oled"
	for file in $$(cd tools/python && find nhd_oled -name '*.py' -o -name py.typed); do \
		install -D -m 644 tools/python/$$file \
			"$(DESTDIR)/usr/lib/python3/dist-packages/$$file" || exit; \
	done
	packaging/install-manual "$(DESTDIR)$(PREFIX)/share/doc/nhd-oled-dkms"

install: $(overlay_files)
endif

uninstall: ## remove all that "make install" put on this machine
	@test -z "$(DESTDIR)" || { echo "DESTDIR only held a copy: delete that folder" >&2; exit 1; }
	@packaging/local-install uninstall

test-install: python ## install, upgrade the kernel and remove, in a Debian guest (slow)
	@packaging/need python3-pytest git
	@$(RIG) pytest -p no:cacheprovider -xvs tools/testing/tests/slow/test_install.py
