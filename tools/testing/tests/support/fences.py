# SPDX-License-Identifier: GPL-2.0
"""Another driver's buffer, with fences that are signalled when the test says so."""

import os
import struct

DMA_HEAP_IOCTL_ALLOC, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, DMA_BUF_SYNC_WRITE = 0xC0184800, 0x40086203, 2
SW_SYNC_IOC_CREATE_FENCE = 0xC0285700


def heap_buffer(guest, card):
    """Return a dma-buf from the system heap, and a mapped framebuffer in it."""
    size = 4 * card.size[0] * card.size[1]
    with guest.opened("/dev/dma_heap/system") as heap:
        request = struct.pack("<Q2IQ", size, 0, os.O_RDWR | os.O_CLOEXEC, 0)
        (fd,) = struct.unpack_from("<I", guest.ioctl(heap, DMA_HEAP_IOCTL_ALLOC, request), 8)
    guest.descriptors.add(fd)
    return fd, card.import_buffer(fd, guest.map(fd, size))


class Fence:
    """A pending fence, whose sync_file is `fd`."""

    def __init__(self, guest):
        self.guest, self.timeline = guest, guest.open("/sys/kernel/debug/sync/sw_sync")
        answer = guest.ioctl(self.timeline, SW_SYNC_IOC_CREATE_FENCE, struct.pack("<I36x", 1))
        (self.fd,) = struct.unpack_from("<i", answer, 36)
        guest.descriptors.add(self.fd)

    def guard(self, dma_buf):
        """Say that a buffer is being written until this fence is signalled."""
        request = struct.pack("<Ii", DMA_BUF_SYNC_WRITE, self.fd)
        self.guest.ioctl(dma_buf, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, request)

    def signal(self):
        """Closing a timeline signals its fences."""
        self.guest.close(self.timeline)
        self.guest.close(self.fd)
