/* hdrbrightness: the brightness of HDR video, by ITU-R BT.2163.
 *
 * Make a meter, feed it each picture in the order of display, and ask for the results:
 *
 *   HdrbMeter *meter = hdrb_meter_new ();
 *   hdrb_meter_set (meter, "transfer", "pq");
 *   for each picture:
 *     if (hdrb_meter_feed (meter, &picture) < 0) puts (hdrb_meter_error (meter));
 *     hdrb_meter_get (meter, "il", &il);
 *   hdrb_meter_finish (meter);
 *   hdrb_meter_summary (meter, &summary);
 *   hdrb_record_get (summary, "max-cll", &max_cll);
 *   hdrb_meter_free (meter);
 *
 * Build with `pkg-config --cflags --libs hdrbrightness`. The properties, fields and events are
 * those of the hdrbrightness element, and reference.md in the manual describes them all.
 *
 * Errors: a function that returns int gives 0, or -1 if it failed, and hdrb_meter_error() then says
 * why. The meter stays usable. A null argument is an error, unless it is said to be allowed. The
 * library prints nothing.
 *
 * Threads: a meter and its records are for one thread at a time. Meters share nothing.
 *
 * Memory: the library keeps no pointer that it is given. What it returns belongs to the meter.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */
#ifndef HDRBRIGHTNESS_H
#define HDRBRIGHTNESS_H

/* NOLINTBEGIN(modernize-*) */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct HdrbMeter HdrbMeter;

/* Named fields: those of an event or of a summary. */
typedef struct HdrbRecord HdrbRecord;

/* One whole frame. The formats are these, with "le" or "be" after those of more than 8 bits:
 *
 *   planar       yuv420p, yuv422p, yuv444p, yuv440p, yuv411p, yuv410p, gbrp and gray; the same with
 *                9, 10, 12, 14 or 16 bits, as in yuv420p10le; yuvj… (full range); yuva… and gbrap…
 *   semi-planar  nv12, nv21, nv16, nv24, nv42, nv20, p010, p012, p016, p210, p212, p216, p410,
 * p412, p416 packed       yuyv422, uyvy422, yvyu422, y210, y212, y216, ayuv64, vuya, vuyx, xv30,
 * xv36, rgb24, bgr24, rgba, bgra, argb, abgr, rgb0, bgr0, 0rgb, 0bgr, rgb48, bgr48, rgba64, bgra64,
 * x2rgb10, x2bgr10
 *
 * Alpha is ignored, and a plane that holds only alpha may be null. No alignment or padding is
 * needed. */
typedef struct {
  const char* format; /* FFmpeg's name, as av_get_pix_fmt_name() gives it */
  int width, height;  /* in pixels, from 1 to 16384 */
  /* Each plane's top row, in FFmpeg's order. */
  const void* planes[4];
  /* Bytes from one row to the next below it; negative if the bottom row is stored first. */
  ptrdiff_t strides[4];
  /* In nanoseconds, or -1 where unknown; any negative value counts as -1. The eye's adaptation
   * needs times, a duration or a frame rate. A hole of over a second in the times is a gap. */
  int64_t time, duration;
} HdrbPicture;

/* What a stream says of its pictures. Zero is "not stated" in every member. The first five take the
 * numbers that an AVFrame has. A property such as "transfer" overrides its tag. */
typedef struct {
  int transfer;        /* ITU-T H.273: 16 is PQ, 18 HLG, 1 BT.709 */
  int primaries;       /* H.273: 9 is BT.2020, 1 BT.709 */
  int matrix;          /* H.273: 9 is BT.2020, 1 BT.709, 14 ICtCp. For RGB, name an RGB format */
  int range;           /* 1 is narrow, 2 full */
  int chroma_location; /* 1 is left, which is also assumed; 2 centre, 3 top left, 4 top */
  int interlaced;      /* a picture holds two fields: 1 if the top one is first, 2 the bottom one */
  double frame_rate;   /* pictures a second */
  double pixel_aspect; /* a pixel's width over its height; 1 is assumed */
  /* In cd/m². They are reported, and serve limits such as "max-rgb=declared". */
  double max_cll, max_fall, mastering_peak;
} HdrbTags;

/* The library's version, such as "0.3.0". */
const char* hdrb_version(void);

/* Null if there is no memory. */
HdrbMeter* hdrb_meter_new(void);

/* Null is allowed. A log is complete only if hdrb_meter_finish() came first. */
void hdrb_meter_free(HdrbMeter* meter);

/* Why the last call that failed did so, in UTF-8; "" if none has. It lasts until the next failure.
 * Null is allowed, and the result is never null. */
const char* hdrb_meter_error(const HdrbMeter* meter);

/* Sets a property, spelled as for the command: ("transfer", "pq"), ("frame-rate", "29.97"),
 * ("limits", "jump=4,il=8"), ("n-threads", "0"). It fails for a wrong name or value.
 *
 * Properties are checked against each other and against the video at the next picture. If they do
 * not go together, the first picture fails; a later one gives a warning, and the earlier values
 * stay in use. "location", which writes a log, can be set only before the first picture. */
int hdrb_meter_set(HdrbMeter* meter, const char* property, const char* value);

/* For the pictures that follow. What neither a tag nor a property states is guessed, with a warning
 * unless the video is plain 8-bit SDR. */
int hdrb_meter_set_tags(HdrbMeter* meter, const HdrbTags* tags);

/* Measures a picture. Its format and size may differ from the last one's. A picture that fails is
 * not counted. */
int hdrb_meter_feed(HdrbMeter* meter, const HdrbPicture* picture);

/* Says that the next picture begins an item, such as an advert. Once its first seconds are
 * measured, a "junction" event gives the jump into it, with `name` as its "cue-id". */
int hdrb_meter_junction(HdrbMeter* meter, const char* name);

/* A field of the last picture, as hdrb_record_get() gives it. The chief ones are:
 *
 *   "mean-luminance"  the mean over the picture, in cd/m²
 *   "il"              image level: log2 of that mean, so in stops above 1 cd/m²
 *   "til"             temporal image level: the IL that the eye has adapted to, over about 1 s when
 *                     it rises and 30 s when it falls
 *   "ilr"             image level response, from 0 to 1: 0.5 when adapted, more when IL is above
 * TIL "max-rgb"         the brightest of R, G and B in any pixel, in cd/m²; its maximum is MaxCLL
 *   "mean-max-rgb"    the mean of each pixel's brightest, in cd/m²; its maximum is MaxFALL */
int hdrb_meter_get(const HdrbMeter* meter, const char* field, double* value);

/* The oldest event not yet taken, or null. It lasts until the next call of this function.
 * hdrb_record_name() gives its kind, such as "jump", "jump-end", "limit", "gap" or "shot"; later
 * releases may add kinds. Only the newest 4096 wait, and a warning says if any were lost. */
const HdrbRecord* hdrb_meter_next_event(HdrbMeter* meter);

/* The oldest warning not yet taken, in UTF-8, or null. It lasts until the next call of this
 * function. Show warnings to the user: they tell of guesses that can make every figure wrong. */
const char* hdrb_meter_next_warning(HdrbMeter* meter);

/* The summary of the programme so far, with fields such as "frames", "il", "max-cll" and
 * "max-fall". It lasts until the next call of this function or of hdrb_meter_end_programme(). */
int hdrb_meter_summary(HdrbMeter* meter, const HdrbRecord** summary);

/* Ends one programme of a channel: gives its summary, as above, and begins another. The eye's
 * adaptation carries on. `summary` may be null. */
int hdrb_meter_end_programme(HdrbMeter* meter, const HdrbRecord** summary);

/* At the end of the video. It ends the jump, breach or shot that is in progress, so there may be
 * new events, and completes the log. No picture is taken after it, until a reset. */
int hdrb_meter_finish(HdrbMeter* meter);

/* For another video: the adaptation, the summary and the frames' numbers start afresh. Properties
 * and tags stay. */
int hdrb_meter_reset(HdrbMeter* meter);

/* An event's kind, or "summary". Null for null. */
const char* hdrb_record_name(const HdrbRecord* record);

/* A field that is a number. One inside another is named as in "summary/max-cll". Times are in
 * nanoseconds, or -1 where unknown; true is 1 and false 0. It fails for text, and for a field that
 * the record lacks, such as "max-cll" before any picture.
 */
int hdrb_record_get(const HdrbRecord* record, const char* field, double* value);

/* A field that is text, such as a jump's "direction". It lasts as long as the record. */
int hdrb_record_get_text(const HdrbRecord* record, const char* field, const char** text);

/* All the fields, as a JSON object on one line. It lasts as long as the record. */
int hdrb_record_json(const HdrbRecord* record, const char** json);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
