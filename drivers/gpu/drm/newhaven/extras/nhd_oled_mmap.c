// SPDX-License-Identifier: GPL-2.0
/*
 * Notice when a program draws into its mapping of the fbdev framebuffer. The pages
 * are unmapped before each frame is read, so the next access to one is a page fault.
 *
 * fbdev's deferred I/O does this job for other drivers. It counts its delay in
 * jiffies, which at HZ=100 allows 50 frames a second, and it follows only one of
 * a framebuffer's device nodes.
 */

#include <linux/cleanup.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/vmalloc.h>

#include "nhd_oled_mmap.h"

static void nhd_oled_unmap(struct nhd_oled_mmap *map)
{
	size_t offset;

	if (!map->mapping)
		return;

	/* A fault keeps its page locked until it is mapped. */
	for (offset = 0; offset < map->size; offset += PAGE_SIZE)
		folio_wait_locked(page_folio(vmalloc_to_page(map->memory + offset)));

	unmap_mapping_range(map->mapping, 0, map->size, false);
	map->mapping = NULL;
}

/**
 * nhd_oled_mmap_rearm() - have every later write reported again
 * @map: the memory, which the caller is about to read
 */
void nhd_oled_mmap_rearm(struct nhd_oled_mmap *map)
{
	guard(mutex)(&map->lock);

	nhd_oled_unmap(map);
}

static vm_fault_t nhd_oled_mmap_fault(struct vm_fault *vmf)
{
	struct address_space *mapping = vmf->vma->vm_file->f_mapping;
	struct nhd_oled_mmap *map = vmf->vma->vm_private_data;

	if (vmf->pgoff >= map->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	guard(mutex)(&map->lock);

	/* No other kind of mapping can ever write. */
	if (vmf->vma->vm_flags & VM_SHARED) {
		if (map->mapping != mapping)
			nhd_oled_unmap(map);
		map->mapping = mapping;
		map->touched(map, vmf->pgoff << PAGE_SHIFT);
	}

	vmf->page = vmalloc_to_page(map->memory + (vmf->pgoff << PAGE_SHIFT));
	get_page(vmf->page);
	lock_page(vmf->page);

	return VM_FAULT_LOCKED;
}

/* The device node may be freed after this, so forget it. */
static void nhd_oled_mmap_close(struct vm_area_struct *vma)
{
	nhd_oled_mmap_rearm(vma->vm_private_data);
}

static const struct vm_operations_struct nhd_oled_vm_ops = {
	.fault = nhd_oled_mmap_fault,
	.close = nhd_oled_mmap_close,
};

/**
 * nhd_oled_mmap() - map the memory
 * @map: the memory, which must last as long as the file of @vma is open
 * @vma: the new mapping
 *
 * Return: 0.
 */
int nhd_oled_mmap(struct nhd_oled_mmap *map, struct vm_area_struct *vma)
{
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_ops = &nhd_oled_vm_ops;
	vma->vm_private_data = map;

	return 0;
}
