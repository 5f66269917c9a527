// A harness for elements that write a new picture: pictures go in and come out as plain codes.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <stdexcept>
#include <string>

#include "base/text.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {

class ConverterHarness : public Harness {
 public:
  ConverterHarness(const std::string& launch, const std::string& caps,
                   const std::string& output_format)
      : Harness(fmt::format("{} ! capsfilter caps=video/x-raw,format={}", launch, output_format),
                caps),
        caps_(caps) {}

  CodedPicture convert(const CodedPicture& picture) {
    const BufferPtr output = push(to_buffer(picture, caps_), frames_++ * GST_SECOND / 25);
    if (!output) throw std::runtime_error(fmt::format("no output: {}", joined(errors(), "; ")));
    return from_buffer(output.get(), output_caps());
  }
  // For a flat picture.
  CodedPicture convert(const Codes& codes) { return convert(picture_for(caps_).fill(codes)); }

 private:
  std::string caps_;
  uint64_t frames_ = 0;
};

}  // namespace hdrb::test
