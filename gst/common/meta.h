// Writes and reads GstHdrBrightnessMeta.
#pragma once

#include <optional>

#include "common/handles.h"
#include "programme/reading.h"

namespace hdrb {

void register_meta();

StructurePtr signal_structure(const Conditions& conditions);
// Replaces the buffer's meta.
void attach_meta(GstBuffer* buffer, const Reading& reading, const GstStructure* signal);

// Tells later elements that the meta's signal is no longer the picture's.
void note_signal_was_mapped(GstBuffer* buffer);

// These return nothing without a meta. Of a frame's times, the meta holds only timecode and UTC.
std::optional<Reading> reading_from_meta(GstBuffer* buffer);
std::optional<Conditions> conditions_from_meta(GstBuffer* buffer);

// Its UTC is that of the buffer's meta, if it has been measured.
FrameTime frame_time(GstBuffer* buffer, const GstSegment& segment);

}  // namespace hdrb
