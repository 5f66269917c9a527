#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN(hdr_brightness_debug);
#define GST_CAT_DEFAULT hdr_brightness_debug
