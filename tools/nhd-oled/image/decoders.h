/* SPDX-License-Identifier: GPL-2.0 */
/* One decoder for each format. Each returns 0, or FAILED after a message. */
#ifndef IMAGE_DECODERS_H
#define IMAGE_DECODERS_H

#include "animation.h"
#include "source.h"

/* These start the scaler and give it every row. */
int decode_png(struct source *source, struct scaler *scaler);
int decode_jpeg(struct source *source, struct scaler *scaler);
int decode_bmp(struct source *source, struct scaler *scaler);
int decode_pnm(struct source *source, struct scaler *scaler);

/* These also take each frame from the scaler, and add it to @animation. */
int decode_gif(struct source *source, struct scaler *scaler, struct animation *animation);
int decode_webp(struct source *source, struct scaler *scaler, struct animation *animation);

#endif
