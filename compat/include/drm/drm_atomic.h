/* SPDX-License-Identifier: GPL-2.0 */

#include_next <drm/drm_atomic.h>

/* The function of this name has been declared by now, and the driver does not call it. */
#if COMPAT_BEFORE(7, 2)
#define drm_atomic_commit drm_atomic_state
#endif
