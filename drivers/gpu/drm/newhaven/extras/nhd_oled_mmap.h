/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_MMAP_H
#define NHD_OLED_MMAP_H

#include <linux/mutex.h>
#include <linux/types.h>

struct address_space;
struct vm_area_struct;

/**
 * struct nhd_oled_mmap - memory that tells when a program uses it through a mapping
 * @memory: from vmalloc()
 * @size: its size, in whole pages
 * @touched: called when a page may be written, for the first time since nhd_oled_mmap_rearm()
 * @lock: guards @mapping
 * @mapping: the one device node through which pages are mapped, or NULL
 */
struct nhd_oled_mmap {
	void *memory;
	size_t size;
	void (*touched)(struct nhd_oled_mmap *map, size_t offset);
	struct mutex lock; /* see above */
	struct address_space *mapping;
};

int nhd_oled_mmap(struct nhd_oled_mmap *map, struct vm_area_struct *vma);
void nhd_oled_mmap_rearm(struct nhd_oled_mmap *map);

#endif
