# SPDX-License-Identifier: GPL-2.0
"""What several tests need: helpers, programs for the guest, and files that releases wrote."""

from pathlib import Path

SUPPORT = Path(__file__).parent
RELEASED = SUPPORT / "released"
