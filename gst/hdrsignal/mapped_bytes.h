// Maps a buffer for reading, for as long as the object exists. The buffer is not changed.
#pragma once

#include <stdexcept>

#include "bitstream/nal_units.h"
#include "common/handles.h"

namespace hdrb {

class MappedBytes {
 public:
  // Mapping a writable buffer would merge its memories. The second reference prevents that.
  explicit MappedBytes(GstBuffer* buffer) : buffer_(gst_buffer_ref(buffer)) {
    if (!gst_buffer_map(buffer, &map_, GST_MAP_READ))
      throw std::runtime_error("the buffer's memory cannot be read");
  }
  MappedBytes(const MappedBytes&) = delete;
  MappedBytes& operator=(const MappedBytes&) = delete;
  ~MappedBytes() { gst_buffer_unmap(buffer_.get(), &map_); }

  [[nodiscard]] Bytes bytes() const { return {map_.data, map_.size}; }

 private:
  BufferPtr buffer_;
  GstMapInfo map_{};
};

}  // namespace hdrb
