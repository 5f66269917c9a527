// What a picture's codes mean. Light is in cd/m², written "nits" in names.
#pragma once

#include <array>

#include "base/enum_names.h"

namespace hdrb {

// The display's curve, never the camera's.
enum class Transfer {
  pq,
  hlg,
  bt1886,
  crt,
  srgb,
  gamma10,
  gamma18,
  gamma20,
  gamma22,
  gamma28,
  adobergb
};
enum class Matrix { bt2020, bt709, bt601, derived, rgb, ictcp, fcc, smpte240m };
enum class Range { narrow, full, sdi };
enum class Primaries {
  bt2020,
  bt709,
  p3,
  dci_p3,
  bt470m,
  bt470bg,
  smpte170m,
  film,
  adobergb,
  xyz,
  ebu3213
};

template <>
struct EnumNames<Transfer> {
  static constexpr std::array kNames{"pq",      "hlg",     "bt1886",  "crt",
                                     "srgb",    "gamma10", "gamma18", "gamma20",
                                     "gamma22", "gamma28", "adobergb"};
};
template <>
struct EnumNames<Matrix> {
  static constexpr std::array kNames{"bt2020", "bt709", "bt601", "derived",
                                     "rgb",    "ictcp", "fcc",   "smpte240m"};
};
template <>
struct EnumNames<Range> {
  static constexpr std::array kNames{"narrow", "full", "sdi"};
};
template <>
struct EnumNames<Primaries> {
  static constexpr std::array kNames{"bt2020",   "bt709",   "p3",        "dci-p3",
                                     "bt470m",   "bt470bg", "smpte170m", "film",
                                     "adobergb", "xyz",     "ebu3213"};
};

// The display that relative signals are shown on. PQ is absolute and ignores it.
struct ReferenceDisplay {
  double hlg_peak_nits = 1000.0;
  double sdr_white_nits = 100.0;
  double sdr_black_nits = 0.0;

  bool operator==(const ReferenceDisplay&) const = default;
};

struct Signal {
  Transfer transfer = Transfer::pq;
  Matrix matrix = Matrix::bt2020;
  Range range = Range::narrow;
  Primaries primaries = Primaries::bt2020;
  ReferenceDisplay display{};

  bool operator==(const Signal&) const = default;
};

constexpr bool is_hdr(Transfer transfer) {
  return transfer == Transfer::pq || transfer == Transfer::hlg;
}

}  // namespace hdrb
