/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_CHIP_H
#define NHD_OLED_CHIP_H

#include "nhd_oled_plan.h"

struct device;
struct nhd_oled_bus;
struct nhd_oled_chip;
struct nhd_oled_panel;

#define NHD_OLED_MAX_PARAMS	15
#define NHD_OLED_MAX_REGISTERS	20
#define NHD_OLED_GREYS		16

/**
 * struct nhd_oled_register - a command of the start-up sequence
 * @command: its code
 * @len: the number of @params
 * @params: its parameters
 * @set_by_reset: a hardware reset gives this value, so it is left out after one
 */
struct nhd_oled_register {
	u8 command;
	u8 len;
	u8 params[NHD_OLED_MAX_PARAMS];
	bool set_by_reset;
};

/**
 * struct nhd_oled_chip_type - one kind of controller
 * @name: for messages
 * @has_i2c: whether it has an I2C interface
 * @has_3wire: whether the driver can use it on SPI without a D/C pin
 * @is_dbi: whether it works as in MIPI DBI: D/C is high for parameters as well as
 *	for pixels, so pixels have to follow @write_ram
 * @max_spi_hz: its fastest SPI clock
 * @power_up_ms: the time from power to the first command
 * @ram_columns: its column addresses
 * @set_columns: the command that takes a window's first and last column
 * @set_pages: the command that takes its first and last page
 * @write_ram: the command after which data is pixels, if @is_dbi
 * @start_line: the command that puts a row of the RAM at the top of the glass.
 *	The row is its parameter if @is_dbi, and is otherwise added to its code.
 * @contrast: the command that sets the segment current
 * @precharge: the command that sets the pre-charge voltage, or 0
 * @registers: the start-up sequence
 * @num_registers: its length
 * @resync: queues what makes the chip listen, whatever it received before
 * @set_gamma: optional; takes NHD_OLED_GREYS brightnesses that never fall, or NULL for even steps
 */
struct nhd_oled_chip_type {
	const char *name;
	bool has_i2c;
	bool has_3wire;
	bool is_dbi;
	u32 max_spi_hz;
	unsigned int power_up_ms;
	unsigned int ram_columns;
	u8 set_columns;
	u8 set_pages;
	u8 write_ram;
	u8 start_line;
	u8 contrast;
	u8 precharge;
	const struct nhd_oled_register *registers;
	unsigned int num_registers;
	void (*resync)(struct nhd_oled_chip *chip);
	void (*set_gamma)(struct nhd_oled_chip *chip, const u16 *light);
};

extern const struct nhd_oled_chip_type nhd_oled_ssd1305;
extern const struct nhd_oled_chip_type nhd_oled_ssd1309;
extern const struct nhd_oled_chip_type nhd_oled_ssd1322;

/* The caller keeps two calls for one chip from running at once. */
struct nhd_oled_chip *nhd_oled_chip_create(struct device *dev, const struct nhd_oled_panel *panel,
					   unsigned int col_offset, struct nhd_oled_bus *bus);
struct nhd_oled_mirror *nhd_oled_chip_mirror(struct nhd_oled_chip *chip);

const struct nhd_oled_register *nhd_oled_chip_get(const struct nhd_oled_chip *chip, u8 command);
bool nhd_oled_chip_set(struct nhd_oled_chip *chip, u8 command, const u8 *params);
void nhd_oled_chip_queue(struct nhd_oled_chip *chip, u8 command, const u8 *params, size_t len);
void nhd_oled_chip_forget_window(struct nhd_oled_chip *chip);

int nhd_oled_chip_start(struct nhd_oled_chip *chip, bool was_reset);
int nhd_oled_chip_resend(struct nhd_oled_chip *chip, unsigned int first, unsigned int end);
int nhd_oled_chip_send(struct nhd_oled_chip *chip, const struct nhd_oled_plan *plan);
int nhd_oled_chip_stop(struct nhd_oled_chip *chip);

#endif
