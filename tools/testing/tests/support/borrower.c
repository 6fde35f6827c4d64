// SPDX-License-Identifier: GPL-2.0
/*
 * Drives a panel as programs do without the driver, and leaves a mess.
 *
 *   borrower spi|i2c|8080 NODE [stay|daemon]
 *
 * Standard input has words in hex, with 100 added for D/C high. The pins are the rig's usual ones.
 * Only on SPI does it drive reset.
 */

#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WR = 5, RD = 6, CS = 8, D0 = 16, DC = 24, RESET = 25 };

#define CHIP	"/dev/gpiochip0"
#define DATA	0x100

static int need(int result, const char *what)
{
	if (result < 0) {
		perror(what);
		exit(EXIT_FAILURE);
	}
	return result;
}

/* A line is claimed at its first use, and never freed. */
static void drive(int line, int level)
{
	static int lines[RESET + 1];
	struct gpio_v2_line_values values = { .bits = !!level, .mask = 1 };
	struct gpio_v2_line_request request = { .offsets = { line }, .num_lines = 1 };

	if (!lines[line]) {
		request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
		request.config.num_attrs = 1;
		request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		request.config.attrs[0].attr.values = values.bits;
		request.config.attrs[0].mask = 1;
		need(ioctl(open(CHIP, O_RDWR), GPIO_V2_GET_LINE_IOCTL, &request), "gpio");
		lines[line] = request.fd;
	}
	need(ioctl(lines[line], GPIO_V2_LINE_SET_VALUES_IOCTL, &values), "gpio");
}

static void send_spi(int fd, unsigned int word)
{
	uint8_t byte = word;
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)&byte, .len = 1 };

	drive(DC, word & DATA);
	need(ioctl(fd, SPI_IOC_MESSAGE(1), &transfer), "spi");
}

static void send_i2c(int fd, unsigned int word)
{
	uint8_t message[] = { word & DATA ? 0x40 : 0x00, word };

	need(ioctl(fd, I2C_SLAVE, 0x3c), "address");
	need(write(fd, message, sizeof(message)), "i2c");
}

static void send_8080(unsigned int word)
{
	drive(RD, 1);
	drive(WR, 1);
	drive(DC, word & DATA);
	drive(CS, 0);
	drive(WR, 0);
	for (int bit = 0; bit < 8; bit++)
		drive(D0 + bit, word >> bit & 1);
	drive(WR, 1);
}

int main(int argc, char **argv)
{
	int fd = need(open(argv[2], O_RDWR), argv[2]);
	uint8_t wrong_mode = SPI_MODE_1;
	unsigned int word;

	if (!strcmp(argv[1], "spi"))
		drive(RESET, 1);
	while (scanf("%x", &word) == 1) {
		if (!strcmp(argv[1], "spi"))
			send_spi(fd, word);
		else if (!strcmp(argv[1], "i2c"))
			send_i2c(fd, word);
		else
			send_8080(word);
	}
	if (!strcmp(argv[1], "spi"))
		need(ioctl(fd, SPI_IOC_WR_MODE, &wrong_mode), "mode");
	if (argc > 3 && (strcmp(argv[3], "daemon") || !fork()))
		pause();
	return 7;
}
