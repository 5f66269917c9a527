#include "colour/resolve.h"

#include <fmt/format.h>

#include <stdexcept>

namespace hdrb {
namespace {

constexpr int kMaxSdRows = 576;

class Resolver {
 public:
  Resolver(const StreamColour& stream, const SignalTags& overrides)
      : stream_(stream), overrides_(overrides) {}

  ResolvedSignal resolve(const ReferenceDisplay& display) {
    if (stream_.dolby_vision_5 && !overrides_.transfer && !overrides_.matrix) {
      throw std::invalid_argument(
          "the stream is Dolby Vision profile 5, 10.0 or 20, whose pictures mean nothing without "
          "its RPU: "
          "convert it to HDR10 first, or set 'transfer' if the tag is wrong");
    }
    signal_.display = display;
    signal_.transfer = transfer();
    signal_.primaries = primaries();
    signal_.matrix = matrix();
    signal_.range = range();
    if (signal_.matrix == Matrix::ictcp && !is_hdr(signal_.transfer)) {
      throw std::invalid_argument(
          "matrix=ictcp needs a PQ or HLG signal: set transfer=pq or transfer=hlg");
    }
    if (warning_.message.empty()) return {signal_, std::nullopt};
    return {signal_, warning_};
  }

 private:
  void warn(const char* property, const std::string& text) {
    warning_.message += (warning_.message.empty() ? "" : " ") + text;
    warning_.properties.emplace_back(property);
  }

  // Untagged 8-bit video is so common, and so reliably plain SDR, that warning would be noise.
  [[nodiscard]] bool is_ordinary_sdr() const {
    const SignalTags& tags = stream_.tags;
    return stream_.bits <= 8 && !tags.transfer && !is_hdr(signal_.transfer) &&
           tags.primaries != Primaries::bt2020 && tags.matrix != Matrix::bt2020;
  }

  template <class Enum>
  Enum guess(const char* property, Enum value, const char* advice = "") {
    if (!is_ordinary_sdr()) {
      warn(property, fmt::format("The stream does not state its {0}: assuming {1}. Set the '{0}' "
                                 "property if that is wrong{2}.",
                                 property, name_of(value), advice));
    }
    return value;
  }

  // Whoever has to correct the transfer of an HDR file probably has its other SDR tags wrong too.
  template <class Enum>
  Enum warn_if_forced_to_hdr(const char* property, Enum tag, bool is_sdr_tag) {
    const bool tagged_hdr = stream_.tags.transfer && is_hdr(*stream_.tags.transfer);
    if (is_sdr_tag && is_hdr(signal_.transfer) && !tagged_hdr) {
      warn(property, fmt::format("The transfer is set to {0}, but the stream's tag for its {1} is "
                                 "{2}, which is doubtful for HDR. Set {1}=bt2020 if the tag is "
                                 "wrong, or {1}={2} to confirm it.",
                                 name_of(signal_.transfer), property, name_of(tag)));
    }
    return tag;
  }

  Transfer transfer() {
    if (overrides_.transfer) return *overrides_.transfer;
    if (!stream_.unmeasurable_curve.empty()) {
      throw std::invalid_argument(
          fmt::format("the stream uses {}, which cannot be measured: convert it to PQ, HLG or SDR "
                      "first, or set 'transfer' if the tag is wrong",
                      stream_.unmeasurable_curve));
    }
    if (stream_.may_be_hlg) {
      warn("transfer",
           "The stream is tagged as BT.2020 SDR and is measured as such, but broadcast HLG "
           "signalled in the alternative-transfer SEI has the same tag. Set transfer=hlg if it is "
           "HLG, or transfer=bt1886 to confirm SDR.");
    }
    if (stream_.tags.transfer) return *stream_.tags.transfer;
    signal_.transfer = Transfer::bt1886;
    if (is_ordinary_sdr())
      return stream_.model == ColourModel::rgb ? Transfer::srgb : Transfer::bt1886;
    warn("transfer",
         "The stream does not state its transfer: measuring it as SDR (bt1886). Set transfer=pq or "
         "transfer=hlg if it is HDR. Dolby Vision profile 5 also arrives like this, and cannot be "
         "measured without its RPU.");
    return Transfer::bt1886;
  }

  Primaries primaries() {
    if (overrides_.primaries) return *overrides_.primaries;
    if (const std::optional<Primaries> tag = stream_.tags.primaries) {
      return warn_if_forced_to_hdr("primaries", *tag,
                                   stream_.model != ColourModel::grey &&
                                       (tag == Primaries::bt709 || tag == Primaries::smpte170m ||
                                        tag == Primaries::bt470bg));
    }
    if (stream_.model == ColourModel::grey) return Primaries::bt709;  // any would do
    const std::optional<Matrix> known = overrides_.matrix ? overrides_.matrix : stream_.tags.matrix;
    if (known == Matrix::bt709) return guess("primaries", Primaries::bt709);
    if (is_hdr(signal_.transfer) || known == Matrix::bt2020)
      return guess("primaries", Primaries::bt2020);
    const bool sd = stream_.model == ColourModel::yuv && stream_.height_px <= kMaxSdRows &&
                    known != Matrix::rgb;
    return guess("primaries", sd ? Primaries::smpte170m : Primaries::bt709);
  }

  Matrix matrix() {
    if (stream_.model == ColourModel::grey) return Matrix::bt709;  // any Y′CbCr matrix would do
    if (stream_.model == ColourModel::rgb) {
      if (overrides_.matrix.value_or(Matrix::rgb) != Matrix::rgb) {
        warn("matrix", "The video is RGB, so the 'matrix' property does not apply to it.");
      }
      return Matrix::rgb;
    }
    if (overrides_.matrix) return *overrides_.matrix;
    if (!stream_.unmeasurable_matrix.empty()) {
      throw std::invalid_argument(
          fmt::format("the stream is coded with {}, which cannot be measured: convert it first, or "
                      "set 'matrix' if the tag is wrong",
                      stream_.unmeasurable_matrix));
    }
    // Subsampled planes cannot be G, B and R: that tag is left over from an RGB source.
    const std::optional<Matrix> tag = stream_.tags.matrix;
    const bool stale = tag == Matrix::rgb && stream_.subsampled;
    if (tag && !stale)
      return warn_if_forced_to_hdr("matrix", *tag, tag == Matrix::bt709 || tag == Matrix::bt601);
    return guess(
        "matrix", matrix_of_primaries(),
        is_hdr(signal_.transfer) ? "; ICtCp arrives like this and needs matrix=ictcp" : "");
  }

  [[nodiscard]] Matrix matrix_of_primaries() const {
    switch (signal_.primaries) {
      case Primaries::bt2020: return Matrix::bt2020;
      case Primaries::bt709: return Matrix::bt709;
      case Primaries::bt470m:
      case Primaries::bt470bg:
      case Primaries::smpte170m: return Matrix::bt601;
      default: return Matrix::derived;
    }
  }

  Range range() {
    if (overrides_.range) return *overrides_.range;
    if (stream_.tags.range) return *stream_.tags.range;
    const bool ycbcr = stream_.model == ColourModel::yuv && signal_.matrix != Matrix::rgb;
    return guess("range", ycbcr ? Range::narrow : Range::full);
  }

  const StreamColour& stream_;
  const SignalTags& overrides_;
  Signal signal_;
  Warning warning_{};
};

}  // namespace

ResolvedSignal resolve_signal(const StreamColour& stream, const SignalTags& overrides,
                              const ReferenceDisplay& display) {
  return Resolver(stream, overrides).resolve(display);
}

}  // namespace hdrb
