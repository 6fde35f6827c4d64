/* SPDX-License-Identifier: GPL-2.0 */
/* Between the core and a bus, which carries commands and data and knows nothing of pixels. */

#ifndef NHD_OLED_BUS_H
#define NHD_OLED_BUS_H

#include <linux/math.h>
#include <linux/time64.h>

#include "nhd_oled_panels.h"

/* The time that an SPI message or an I2C transfer costs a host, beyond its bits. */
#define NHD_OLED_MESSAGE_US	20

/**
 * struct nhd_oled_packet - bytes to send with D/C low, and then bytes to send with D/C high
 * @command: the first part, safe for DMA
 * @command_len: its length, which may be 0
 * @data: the second part, safe for DMA
 * @data_len: its length, which may be 0
 * @more: another packet follows at once, so the bus may hold this one back
 */
struct nhd_oled_packet {
	const u8 *command;
	size_t command_len;
	const u8 *data;
	size_t data_len;
	bool more;
};

/**
 * struct nhd_oled_bus - the way to one controller
 * @write: sends a packet. After an error, any part of it may have arrived.
 * @message_cost: how many bytes it could carry in the time that a new message takes
 * @joins_packets: D/C travels with each byte, so a message ends only where
 *	&nhd_oled_packet.more is false. Otherwise each part of a packet is a message.
 * @connector_type: a DRM_MODE_CONNECTOR value
 * @bytes: bytes handed to the host so far, counted by @write
 * @messages: the messages that they went in
 */
struct nhd_oled_bus {
	int (*write)(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet);
	u32 message_cost;
	bool joins_packets;
	int connector_type;
	u64 bytes;
	u64 messages;
};

/**
 * nhd_oled_message_cost() - work out &nhd_oled_bus.message_cost for a serial bus
 * @clock_hz: its clock
 * @byte_bits: the clock cycles of a byte
 * @extra_bits: the clock cycles that each message adds
 * @max_len: the most bytes in a message, among which its time is shared
 *
 * Return: the cost.
 */
static inline u32 nhd_oled_message_cost(u32 clock_hz, u32 byte_bits, u32 extra_bits, u32 max_len)
{
	u32 cycles = clock_hz / (USEC_PER_SEC / NHD_OLED_MESSAGE_US) + extra_bits;

	return DIV_ROUND_CLOSEST(cycles, byte_bits + cycles / max_len);
}

int nhd_oled_probe(struct device *dev, const struct nhd_oled_panel *panel,
		   struct nhd_oled_bus *bus);
void nhd_oled_shutdown(struct device *dev);
extern const struct dev_pm_ops nhd_oled_pm_ops;

#endif
