// Why a source cannot be read.
#pragma once

#include <stdexcept>
#include <string>

namespace hdrb {

class ReadError : public std::runtime_error {
 public:
  enum class Kind {
    not_found,
    unreadable,
    unknown_protocol,
    unknown_type,
    no_video,
    no_decoder,
    unsupported,
    malformed,
  };

  // `cause` does not name the source.
  ReadError(Kind of_kind, const std::string& cause) : std::runtime_error(cause), kind(of_kind) {}

  Kind kind;
};

// The field of an error message's details that holds the cause without the source's name.
constexpr const char* kCauseDetail = "cause";

}  // namespace hdrb
