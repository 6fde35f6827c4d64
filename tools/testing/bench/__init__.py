# SPDX-License-Identifier: GPL-2.0
"""The benchmark. Documentation/reference/performance.md has its method and its figures."""
