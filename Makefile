# SPDX-License-Identifier: GPL-2.0
KDIR ?= /lib/modules/$(shell uname -r)/build
BUILD := build

# Debian's own Python, which sees Debian's packages.
PYTHON ?= /usr/bin/python3
RIG = PYTHONPATH=tools/testing PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m

.PHONY: all modules command demo test stress test-faults test-programs test-boot test-desktop \
	test-built-in readme-pictures in-tree lint bench clean help python

all: modules command ## build the modules (KDIR=, ARCH=, CROSS_COMPILE=) and the command

modules: ## build only the modules
	@test -d "$(KDIR)" || { echo "no kernel headers in $(KDIR): install them, or set KDIR" >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

command: ## build only the command, into build/nhd-oled
	@$(if $(CROSS_COMPILE),:,packaging/need $(command_depends))
	$(MAKE) -C tools/nhd-oled O="$(CURDIR)/$(BUILD)/nhd-oled" $(if $(CROSS_COMPILE),CC=$(CROSS_COMPILE)gcc)

# The guest's shell gets RUN as it was typed.
override RUN := $(value RUN)
demo: export NHD_OLED_RUN = $(RUN)
demo: python ## show the boot log or RUN='a program' on an emulated panel (MODULE=nhd223, BUS=i2c)
	@$(RIG) rig.targets.demo $(if $(MODULE),--module $(MODULE)) $(if $(BUS),--bus $(BUS))

test: python ## run KUnit and the system tests (KERNEL=7.3, FLAVOUR=kasan, ARGS='-k word')
	@$(RIG) rig.targets.test $(if $(KERNEL),--kernel $(KERNEL)) $(if $(FLAVOUR),--flavour $(FLAVOUR)) $(ARGS)

stress: python ## run the long stress under lockdep, KASAN and kmemleak
	@$(RIG) rig.targets.test --kernel 7.3 --flavour kasan -n0 -s tools/testing/tests/slow/test_stress.py

test-faults: python ## break a transfer at every byte, on every bus
	@$(RIG) rig.targets.test -n0 -s tools/testing/tests/slow/test_faults.py -k 'not parallel'
	@$(RIG) rig.targets.test --kernel 7.3 --flavour kasan -n0 -s tools/testing/tests/slow/test_faults.py -k parallel

test-programs: python ## run IGT, mpv, SDL2 and other programs from Debian on the panel
	@$(RIG) rig.targets.test -n0 -s $(patsubst %,tools/testing/tests/slow/test_%.py,programs screens recipes igt)

test-boot: python ## boot systemd with each kind of monitor, with a desktop and with kmscon
	@$(RIG) rig.targets.test --dist=load tools/testing/tests/slow/test_boot.py $(ARGS)

test-desktop: python ## run udev, SDL2, labwc and plymouth with a panel beside a second card
	@$(RIG) rig.targets.test -n0 tools/testing/tests/slow/test_desktop.py

test-built-in: python ## build the driver into a kernel, as the manual says, and boot that (KERNEL=7.3)
	@$(RIG) rig.targets.test $(if $(KERNEL),--kernel $(KERNEL)) -n0 tools/testing/tests/slow/test_built_in.py

readme-pictures: python ## run the README's commands under QEMU, and renew its pictures
	@$(RIG) rig.targets.test -n0 tools/testing/tests/slow/test_readme.py

in-tree: python ## build the driver's folder inside the newest kernel, with W=1 and checkpatch
	@$(RIG) rig.targets.lint in-tree

lint: python ## check style and types, and build for every supported kernel (ARGS=checkpatch)
	@$(RIG) rig.targets.lint $(ARGS)

bench: python ## measure this driver beside others (ARGS=--help, SEED=0, KERNEL=7.3)
	@$(RIG) bench $(if $(KERNEL),--kernel $(KERNEL)) $(if $(SEED),--seed $(SEED)) $(ARGS)

include packaging/rules.mk

clean: ## remove what was built, but not the cache of kernels
	rm -rf $(BUILD)
	if test -d "$(KDIR)"; then $(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean; fi

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

python:
	@test -x $(PYTHON) || { echo "== installing Debian packages: python3"; \
		sudo=$$(test "$$(id -u)" = 0 || echo sudo); \
		$$sudo apt-get update -q && $$sudo apt-get install -qy python3; }
