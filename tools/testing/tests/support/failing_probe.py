# SPDX-License-Identifier: GPL-2.0
"""Fail one allocation of the probe after another, and look for what is left behind."""

import re
from collections import Counter, deque
from pathlib import Path

from rig.hardware.picture import Picture
from rig.machine.guest import SPLAT, Guest
from support.memory_faults import PREPARE
from support.stress import KMEMLEAK, holdings, leaks

# DRM's own error paths, which any driver would meet. These leave a kernel that is of no more use.
BROKEN_BY_DRM = {
    "puts an error pointer": r"put_device.*drm_minor_alloc_release",
    "keeps a lock": r"\(drm_connector_list_iter\).* at: drm_client_modeset_probe",
    "keeps fbdev's buffer": r"Failed to setup emulation.*Memory manager not clean",
}
# A drm_dev_register() that fails leaves the device marked as registered, and does no other harm.
STILL_REGISTERED = re.compile(r"WARNING: [^\n]* drm_mode_object_unregister\+.*?end trace", re.S)
ENDLESS = 10**6


class Prober:
    """Unbinds a guest's panel, to bind it again and again."""

    def __init__(self, guest):
        self.guest, self.panel = guest, guest.panels[0]
        self.guest.install(Path(__file__).with_name("fail_nth.c"))
        self.guest.sh(PREPARE)
        self.driver = self.guest.sh(f"readlink -f {self.panel.sysfs}/driver").strip()
        self.panel.unbind()
        self.allocations = ENDLESS - int(self._bind(ENDLESS).stdout.split()[1])
        self.panel.unbind()
        self.holdings = holdings(self.guest)

    def _bind(self, nth):
        return self.guest.run(f"fail_nth {nth} {self.driver}/bind {self.panel.wiring.device}")

    def fail(self, nth):
        """Return what came of it."""
        result = self._bind(nth)
        if result.stdout.startswith("0 "):
            self.panel.unbind()
        complaints = "".join(self.guest.complaints())
        for fault, pattern in BROKEN_BY_DRM.items():
            if re.search(pattern, complaints, re.S):
                return fault
        rest = STILL_REGISTERED.sub("", complaints)
        assert rest == "" or rest != complaints and not SPLAT.search(rest), f"{nth}: {complaints}"
        assert result.status == 0, result
        assert not self.panel.bound and not self.panel.lit, nth
        assert holdings(self.guest) == self.holdings, nth
        error, left = map(int, result.stdout.split())
        return "not reached" if left else "refused" if error else "survived"

    def finish(self):
        assert leaks(self.guest) == ""
        self.panel.bind()
        with self.panel.card() as card:
            card.show(frame := Picture.noise(*self.panel.size))
            assert self.panel.glass() == self.panel.expected(frame)
        assert not self.guest.complaints()


def fail_probes(kernel, wiring, stride):
    """Fail every `stride`th allocation, and return a count of the outcomes."""
    outcomes, waiting = {}, None
    while True:
        with Guest(kernel, wiring) as guest:
            prober, unscanned = Prober(guest), []
            if waiting is None:
                waiting = deque(range(stride, prober.allocations + 1, stride))
            while waiting:
                nth = waiting.popleft()
                outcomes[nth] = prober.fail(nth)
                if outcomes[nth] in BROKEN_BY_DRM:
                    # These are repeated, since this guest's kmemleak can no longer judge them.
                    waiting.extend(unscanned if guest.exists(KMEMLEAK) else [])
                    break
                unscanned.append(nth)
            else:
                prober.finish()
                counts = Counter(outcomes.values())
                print(f"\n{len(outcomes)} of {prober.allocations} allocations: {dict(counts)}")
                return counts
