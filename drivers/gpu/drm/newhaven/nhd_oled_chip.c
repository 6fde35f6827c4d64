// SPDX-License-Identifier: GPL-2.0
/*
 * The driver's view of one controller: its registers, the mirror of its RAM, and
 * the commands that keep the real ones equal to these. What differs between
 * controllers is in nhd_oled_ssd1305.c and nhd_oled_ssd1322.c.
 */

#include <kunit/visibility.h>
#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "nhd_oled_bus.h"
#include "nhd_oled_commands.h"
#include "nhd_oled_convert.h"
#include "nhd_oled_panels.h"

/*
 * One stray byte on the wire moves the controller's pointer, and shifts every
 * later frame until a window is set. So set one at least this often.
 */
#define NHD_OLED_PLANS_PER_WINDOW	32

/* A window that has to be laid out, and is larger than this, goes in several packets. */
#define NHD_OLED_MAX_CELL_BYTES		SZ_2K

/**
 * struct nhd_oled_chip - the controller of one panel
 * @type: its kind
 * @bus: the way to it
 * @col_offset: the first visible column address
 * @mirror: its sizes, and what its RAM holds. After a bus error the mirror is ahead of it.
 * @cells: room to lay a window out, so that sending allocates nothing
 * @registers: the values that it should hold
 * @unsent: a bit for each of @registers that it may not hold yet
 * @was_reset: it has had a hardware reset, and no bus error since
 * @start: the start line that was sent last
 * @plans: plans since the last window that was sent in full
 * @in_ram_write: the last bytes were pixels, so more can follow without a command
 * @held_back: the bus has been told that another packet follows
 * @error: the first bus error of this call. Nothing is sent after it.
 * @queued: the bytes in @queue
 * @queue: commands that will be sent together
 */
struct nhd_oled_chip {
	const struct nhd_oled_chip_type *type;
	struct nhd_oled_bus *bus;
	unsigned int col_offset;
	struct nhd_oled_mirror mirror;
	u8 *cells;
	struct nhd_oled_register registers[NHD_OLED_MAX_REGISTERS];
	unsigned long unsent;
	bool was_reset;
	u8 start;
	unsigned int plans;
	bool in_ram_write;
	bool held_back;
	int error;
	unsigned int queued;
	u8 queue[64];
};

/* Sends the queued commands, and then @data. */
static void nhd_oled_flush(struct nhd_oled_chip *chip, const u8 *data, size_t len, bool more)
{
	const struct nhd_oled_packet packet = { chip->queue, chip->queued, data, len, more };

	if (!chip->error)
		chip->error = chip->bus->write(chip->bus, &packet);
	chip->queued = 0;
	chip->held_back = more;
}

/* Ends each call that sends: nothing stays queued, and the error is reported once. */
static int nhd_oled_finish(struct nhd_oled_chip *chip)
{
	int ret;

	if (chip->queued || chip->held_back)
		nhd_oled_flush(chip, NULL, 0, false);
	ret = chip->error;
	chip->error = 0;
	if (ret)
		chip->was_reset = false;

	return ret;
}

/**
 * nhd_oled_chip_queue() - send a command, together with the next ones if the chip allows it
 * @chip: the controller
 * @command: its code
 * @params: its parameters
 * @len: their number
 */
void nhd_oled_chip_queue(struct nhd_oled_chip *chip, u8 command, const u8 *params, size_t len)
{
	u8 *to = chip->queue + chip->queued + 1;

	if (WARN_ON_ONCE(chip->queued + 1 + len > sizeof(chip->queue)))
		return;

	chip->in_ram_write = false;
	chip->queue[chip->queued++] = command;
	if (!len)
		return;

	memcpy(to, params, len);
	if (chip->type->is_dbi)
		nhd_oled_flush(chip, to, len, true);
	else
		chip->queued += len;
}

static void nhd_oled_queue_registers(struct nhd_oled_chip *chip)
{
	unsigned int i;

	for_each_set_bit(i, &chip->unsent, chip->type->num_registers)
		nhd_oled_chip_queue(chip, chip->registers[i].command, chip->registers[i].params,
				    chip->registers[i].len);
	chip->unsent = 0;
}

/* Leaves out the commands that would change nothing. */
static void nhd_oled_queue_window(struct nhd_oled_chip *chip, struct nhd_oled_window window)
{
	const u8 columns[] = { chip->col_offset + window.x1, chip->col_offset + window.x2 - 1 };
	const u8 pages[] = { window.y1, window.y2 - 1 };
	struct nhd_oled_window old = chip->mirror.window;
	bool new_columns = window.x1 != old.x1 || window.x2 != old.x2;
	bool new_pages = window.y1 != old.y1 || window.y2 != old.y2;

	if (new_columns)
		nhd_oled_chip_queue(chip, chip->type->set_columns, columns, sizeof(columns));
	if (new_pages)
		nhd_oled_chip_queue(chip, chip->type->set_pages, pages, sizeof(pages));
	if (chip->type->is_dbi && !chip->in_ram_write)
		nhd_oled_chip_queue(chip, chip->type->write_ram, NULL, 0);

	if (new_columns && new_pages)
		chip->plans = 0;
	chip->mirror.window = window;
	chip->in_ram_write = true;
}

static void nhd_oled_send_window(struct nhd_oled_chip *chip, struct nhd_oled_window window)
{
	const struct nhd_oled_geometry *geo = chip->mirror.geo;
	unsigned int page_len = (window.x2 - window.x1) * nhd_oled_cell_bytes(geo);
	struct nhd_oled_window part = window;

	nhd_oled_queue_window(chip, window);

	/* Whole rows of a grey panel are laid out in the mirror already. */
	if (geo->bpp != 1 && page_len == nhd_oled_pitch(geo)) {
		nhd_oled_flush(chip, chip->mirror.ram + window.y1 * page_len,
			       (window.y2 - window.y1) * page_len, false);
		return;
	}

	for (; part.y1 < window.y2; part.y1 = part.y2) {
		part.y2 = umin(part.y1 + NHD_OLED_MAX_CELL_BYTES / page_len, window.y2);
		nhd_oled_to_cells(geo, chip->cells, chip->mirror.ram, part);
		nhd_oled_flush(chip, chip->cells, (part.y2 - part.y1) * page_len,
			       part.y2 < window.y2);
	}
}

static void nhd_oled_queue_start_line(struct nhd_oled_chip *chip)
{
	chip->start = chip->mirror.start;
	if (chip->type->is_dbi)
		nhd_oled_chip_queue(chip, chip->type->start_line, &chip->start, 1);
	else
		nhd_oled_chip_queue(chip, chip->type->start_line + chip->start, NULL, 0);
}

/**
 * nhd_oled_chip_send() - send the registers that have changed, and a new picture
 * @chip: the controller
 * @plan: how to send the picture, which is in the mirror already; or NULL if there is none
 *
 * Return: 0, or an error after which everything has to be resent.
 */
int nhd_oled_chip_send(struct nhd_oled_chip *chip, const struct nhd_oled_plan *plan)
{
	unsigned int i;

	nhd_oled_queue_registers(chip);
	for (i = 0; plan && i < plan->count; i++)
		nhd_oled_send_window(chip, plan->windows[i]);

	/* Last, so that new rows are written while they are off the glass. */
	if (chip->start != chip->mirror.start)
		nhd_oled_queue_start_line(chip);

	if (plan && ++chip->plans >= NHD_OLED_PLANS_PER_WINDOW)
		nhd_oled_chip_forget_window(chip);

	return nhd_oled_finish(chip);
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_chip_send);

/**
 * nhd_oled_chip_resend() - send everything again, or one slice of it
 * @chip: the controller, of whose real state nothing is assumed
 * @first: the first row of the RAM, a multiple of 8. Row 0 brings the registers.
 * @end: the row after the last, likewise. The end of the RAM lights the glass.
 *
 * A glass that is right already does not change.
 *
 * Return: as nhd_oled_chip_send().
 */
int nhd_oled_chip_resend(struct nhd_oled_chip *chip, unsigned int first, unsigned int end)
{
	const struct nhd_oled_geometry *geo = chip->mirror.geo;
	unsigned int i;

	if (!first) {
		chip->type->resync(chip);
		for (i = 0; i < chip->type->num_registers; i++)
			if (!chip->was_reset || !chip->registers[i].set_by_reset)
				__set_bit(i, &chip->unsent);
		nhd_oled_queue_registers(chip);
	}

	nhd_oled_chip_forget_window(chip);
	nhd_oled_send_window(chip, (struct nhd_oled_window){
		0, nhd_oled_pages(geo, first), nhd_oled_columns(geo), nhd_oled_pages(geo, end)
	});

	if (end == geo->ram_rows) {
		nhd_oled_queue_start_line(chip);
		nhd_oled_chip_queue(chip, NHD_OLED_DISPLAY_ON, NULL, 0);
	}

	return nhd_oled_finish(chip);
}

/**
 * nhd_oled_chip_stop() - darken the glass
 * @chip: the controller, of whose real state nothing is assumed
 *
 * Return: 0 or an error.
 */
int nhd_oled_chip_stop(struct nhd_oled_chip *chip)
{
	chip->type->resync(chip);
	nhd_oled_chip_queue(chip, NHD_OLED_DISPLAY_OFF, NULL, 0);

	return nhd_oled_finish(chip);
}

/**
 * nhd_oled_chip_start() - set the controller up with the glass dark, and then show the mirror
 * @chip: the controller
 * @was_reset: it has just had a hardware reset. Otherwise nothing is assumed of its state.
 *
 * Return: 0 or an error.
 */
int nhd_oled_chip_start(struct nhd_oled_chip *chip, bool was_reset)
{
	int ret;

	chip->was_reset = was_reset;

	ret = nhd_oled_chip_stop(chip);
	if (ret)
		return ret;

	return nhd_oled_chip_resend(chip, 0, chip->mirror.geo->ram_rows);
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_chip_start);

/* Makes the next window be sent in full. */
void nhd_oled_chip_forget_window(struct nhd_oled_chip *chip)
{
	chip->mirror.window = (struct nhd_oled_window){};
}

/**
 * nhd_oled_chip_get() - look a register up
 * @chip: the controller
 * @command: the register's code
 *
 * Return: the register, or NULL if the start-up sequence has no such command.
 */
const struct nhd_oled_register *nhd_oled_chip_get(const struct nhd_oled_chip *chip, u8 command)
{
	unsigned int i;

	for (i = 0; i < chip->type->num_registers; i++)
		if (chip->registers[i].command == command)
			return &chip->registers[i];

	return NULL;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_chip_get);

/**
 * nhd_oled_chip_set() - give a register a value, for nhd_oled_chip_send() to send
 * @chip: the controller
 * @command: a command of the start-up sequence
 * @params: its parameters, or NULL to have it repeated as it is
 *
 * Return: whether there is something new to send.
 */
bool nhd_oled_chip_set(struct nhd_oled_chip *chip, u8 command, const u8 *params)
{
	unsigned int i = nhd_oled_chip_get(chip, command) - chip->registers;
	struct nhd_oled_register *reg = &chip->registers[i];

	if (params) {
		if (!memcmp(reg->params, params, reg->len))
			return false;
		memcpy(reg->params, params, reg->len);
	}
	__set_bit(i, &chip->unsent);

	return true;
}

struct nhd_oled_mirror *nhd_oled_chip_mirror(struct nhd_oled_chip *chip)
{
	return &chip->mirror;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_chip_mirror);

/*
 * Follows what nhd_oled_queue_window() sends: two ranges of three bytes, the command to write
 * if the chip has one, and a message for each change of D/C, the one to the cells included.
 */
static unsigned int nhd_oled_window_cost(const struct nhd_oled_chip *chip)
{
	const struct nhd_oled_bus *bus = chip->bus;
	unsigned int bytes = chip->type->is_dbi ? 7 : 6, messages = chip->type->is_dbi ? 6 : 2;

	if (bus->joins_packets)
		messages = 1;

	return (bytes + messages * bus->message_cost) / nhd_oled_cell_bytes(chip->mirror.geo);
}

static void nhd_oled_free(void *memory)
{
	kfree(memory);
}

/* As devm_kzalloc(), whose header would double a size that is a power of two. */
static u8 *nhd_oled_alloc_bytes(struct device *dev, size_t size)
{
	u8 *memory = kzalloc(size, GFP_KERNEL);

	if (!memory || devm_add_action_or_reset(dev, nhd_oled_free, memory))
		return NULL;

	return memory;
}

/**
 * nhd_oled_chip_create() - start from a panel's default registers. Nothing is sent.
 * @dev: the device, which frees the result when it is unbound
 * @panel: the kind of module
 * @col_offset: the first visible column address
 * @bus: the way to the controller
 *
 * Return: the controller, or an error pointer.
 */
struct nhd_oled_chip *nhd_oled_chip_create(struct device *dev, const struct nhd_oled_panel *panel,
					   unsigned int col_offset, struct nhd_oled_bus *bus)
{
	struct nhd_oled_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	const struct nhd_oled_chip_type *type = panel->chip;
	size_t ram_size = panel->geo.ram_rows * nhd_oled_pitch(&panel->geo);
	const struct nhd_oled_register *reg;

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->mirror.ram = nhd_oled_alloc_bytes(dev, ram_size);
	chip->cells = nhd_oled_alloc_bytes(dev, umin(ram_size, NHD_OLED_MAX_CELL_BYTES));
	if (!chip->mirror.ram || !chip->cells)
		return ERR_PTR(-ENOMEM);

	chip->type = type;
	chip->mirror.geo = &panel->geo;
	chip->bus = bus;
	chip->col_offset = col_offset;
	chip->mirror.window_cost = nhd_oled_window_cost(chip);

	memcpy(chip->registers, type->registers, type->num_registers * sizeof(*type->registers));
	for (reg = panel->registers; reg && reg->len; reg++) {
		const struct nhd_oled_register *own = nhd_oled_chip_get(chip, reg->command);

		if (!own || own->len != reg->len)
			return dev_err_ptr_probe(dev, -EINVAL,
						 "%s has no register %02X of %u bytes: mend the panel's row\n",
						 type->name, reg->command, reg->len);
		nhd_oled_chip_set(chip, reg->command, reg->params);
	}
	if (type->set_gamma)
		type->set_gamma(chip, NULL);

	return chip;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_chip_create);
