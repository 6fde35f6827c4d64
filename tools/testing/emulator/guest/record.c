// SPDX-License-Identifier: GPL-2.0
/* What the virtual controllers share: the record of the wire, injected faults and pacing. */

#include <linux/delay.h>
#include <linux/property.h>
#include <linux/timekeeping.h>

#include "guest.h"

struct wire_shared *wire;

/* Guards the ring's head. */
static DEFINE_RAW_SPINLOCK(wire_lock);

/* Waits until the ring has room for @size bytes at @head. */
static struct wire_event *wire_claim(u64 head, u32 size)
{
	/* Pairs with the host's release of the events that it has played. */
	while (head + size - smp_load_acquire(&wire->tail) > WIRE_RING_SIZE)
		cpu_relax();

	return (struct wire_event *)&wire->ring[head % WIRE_RING_SIZE];
}

void wire_record(struct wire_event *event, const void *data)
{
	u32 size = wire_event_size(event->length);
	struct wire_event *slot;
	unsigned long flags;
	u32 room;
	u64 head;

	raw_spin_lock_irqsave(&wire_lock, flags);
	event->ns = ktime_get_mono_fast_ns();
	head = wire->head;
	room = WIRE_RING_SIZE - head % WIRE_RING_SIZE;
	if (room < size) {
		wire_claim(head, room)->kind = WIRE_WRAP;
		head += room;
	}

	slot = wire_claim(head, size);
	*slot = *event;
	if (data)
		memcpy(slot->data, data, event->length);
	else
		memset(slot->data, 0, event->length);

	/* The host must not see the head before the event. */
	smp_store_release(&wire->head, head + size);
	raw_spin_unlock_irqrestore(&wire_lock, flags);
}

/* Returns whether a transfer fails, and shortens @length to what arrives. */
bool wire_strike(struct wire_bus *bus, u32 *length)
{
	/* Pairs with the host, which writes fault_at before fault. */
	u32 fault = smp_load_acquire(&bus->fault);
	u64 before = bus->bytes;

	bus->bytes += *length;
	if (READ_ONCE(bus->dead)) {
		*length = 0;
	} else if (fault && bus->fault_at < bus->bytes) {
		if (fault == WIRE_CUT)
			*length = bus->fault_at > before ? bus->fault_at - before : 0;
		else if (fault == WIRE_FAIL)
			*length = 0;
		WRITE_ONCE(bus->dead, bus->fault_kills);
		WRITE_ONCE(bus->fault, WIRE_HEALTHY);
	} else {
		return false;
	}

	bus->errors++;
	return true;
}

/* Takes as long as the transfer would, if the test has asked for pacing or for stalls. */
void wire_spend(struct wire_bus *bus, u64 bits, u32 hz, bool failed)
{
	unsigned long us = div_u64(bits * USEC_PER_SEC, hz);
	ktime_t start = ktime_get();

	/* A test can end a stall by shortening it. */
	while (failed && ktime_ms_delta(ktime_get(), start) < READ_ONCE(bus->stall_ms))
		msleep(20);

	if (READ_ONCE(bus->paced) && us < 20)
		udelay(us);
	else if (READ_ONCE(bus->paced))
		usleep_range(us, us);
}

int wire_bus_number(struct device *dev)
{
	u32 number;

	if (device_property_read_u32(dev, "bus-number", &number) || number >= WIRE_PER_KIND)
		return dev_err_probe(dev, -EINVAL, "set bus-number, below %d\n", WIRE_PER_KIND);

	return number;
}
