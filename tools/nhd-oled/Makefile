# SPDX-License-Identifier: GPL-2.0
# make [O=DIR] [CC=...] [PKG_CONFIG=...] [install|uninstall] [DESTDIR=...] [PREFIX=...]

O ?= ../../build/nhd-oled
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

libraries := libdrm libpng libjpeg libexif libgif libwebp libwebpdemux zlib \
	fribidi harfbuzz freetype2 fontconfig
# These have no file for pkg-config in Debian 12.
LDLIBS += -lfdt -lunistring -lm
flags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I. -I$(O) -MMD -MP \
	-Wall -Wextra -Wno-sign-compare -Wshadow -Wmissing-prototypes
objects := $(patsubst %.c,$(O)/%.o,$(wildcard *.c */*.c))

program := $(DESTDIR)$(PREFIX)/bin/nhd-oled
manual := $(DESTDIR)$(PREFIX)/share/man/man1/nhd-oled.1
completion := $(DESTDIR)$(PREFIX)/share/bash-completion/completions/nhd-oled
units := $(DESTDIR)$(PREFIX)/lib/systemd/system

$(O)/nhd-oled: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@.new $^ $$($(PKG_CONFIG) --libs $(libraries)) $(LDLIBS)
	mv $@.new $@

$(O)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(flags) $$($(PKG_CONFIG) --cflags $(libraries)) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(O)/main.o $(O)/doctor/facts.o: ../../dkms.conf
$(O)/main.o $(O)/doctor/facts.o: \
	flags += -DVERSION=\"$(shell sed -n 's/^PACKAGE_VERSION=//p' ../../dkms.conf)\"
$(O)/font/builtin.o: $(O)/font/6x8.inc $(O)/font/4x6.inc

$(O)/%.inc: %.txt
	@mkdir -p $(@D)
	sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' $< > $@

install: $(O)/nhd-oled
	install -D -m 755 $< "$(program)"
	install -D -m 644 nhd-oled.1 "$(manual)"
	install -D -m 644 completion.bash "$(completion)"
	install -D -m 644 -t "$(units)" console/*.service
	install -D -m 644 console/rescue.conf "$(units)"/emergency.service.d/nhd-oled.conf
	install -m 644 console/emergency.conf "$(units)"/emergency.service.d/nhd-oled-failure.conf
	install -D -m 644 console/rescue.conf "$(units)"/rescue.service.d/nhd-oled.conf

uninstall:
	rm -f "$(program)" "$(manual)" "$(completion)" "$(units)"/nhd-oled-*.service \
		"$(units)"/*.service.d/nhd-oled*.conf

.PHONY: install uninstall
-include $(objects:.o=.d)
