#include "capi/named_formats.h"

#include <fmt/format.h>

#include <bit>
#include <limits>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hdrb {
namespace {

// Where a component lies, in words.
struct Slot {
  int plane = 0;
  int offset = 0;
  int step = 1;
  int shift_bits = 0;
};

struct NamedFormat {
  Samples samples{};  // without their size and their places
  std::array<Slot, 3> slots{};
};

struct Subsampling {
  const char* name;
  int shift_x;
  int shift_y;
};

class FormatTable {
 public:
  FormatTable() {
    add_planar();
    add_semi_planar();
    add_packed();
  }

  [[nodiscard]] const NamedFormat& named(std::string_view name) const {
    if (const auto found = formats_.find(name); found != formats_.end()) return found->second;
    constexpr size_t kLongestShown = 40;
    throw std::invalid_argument(fmt::format(
        "the pixel format '{}' is not supported: convert it to one such as yuv420p10le or gbrp12le",
        name.substr(0, kLongestShown)));
  }

 private:
  using enum ColourModel;
  static constexpr Subsampling k420{"420", 1, 1};
  static constexpr Subsampling k422{"422", 1, 0};
  static constexpr Subsampling k444{"444", 0, 0};
  static constexpr std::array<Slot, 3> kPlanes{{{0}, {1}, {2}}};

  // A format of more than 8 bits is added in both byte orders.
  void add(const std::string& name, ColourModel model, Subsampling chroma, int bits,
           const std::array<Slot, 3>& slots, SampleWord wide_word = SampleWord::u16) {
    NamedFormat format{{.model = model,
                        .word = bits == 8 ? SampleWord::u8 : wide_word,
                        .bits = bits,
                        .chroma_shift_x = chroma.shift_x,
                        .chroma_shift_y = chroma.shift_y,
                        .is_full_range = name.starts_with("yuvj")},
                       slots};
    if (bits == 8) {
      formats_[name] = format;
      return;
    }
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      format.samples.is_swapped = order != std::endian::native;
      formats_[name + (order == std::endian::little ? "le" : "be")] = format;
    }
  }

  void add_planar() {
    for (const int bits : {8, 9, 10, 12, 14, 16}) {
      const std::string depth = bits == 8 ? "" : std::to_string(bits);
      for (const Subsampling& chroma : {k420, k422, k444, Subsampling{"440", 0, 1},
                                        Subsampling{"411", 2, 0}, Subsampling{"410", 2, 2}}) {
        for (const char* family : {"yuv", "yuva", "yuvj"})
          add(fmt::format("{}{}p{}", family, chroma.name, depth), yuv, chroma, bits, kPlanes);
      }
      add("gbrp" + depth, rgb, k444, bits, kPlanes);
      add("gbrap" + depth, rgb, k444, bits, kPlanes);
      add("gray" + depth, grey, k444, bits, kPlanes);
    }
  }

  void add_semi_planar() {
    const auto paired = [](int cb_offset, int shift_bits = 0) {
      return std::array<Slot, 3>{{{0, 0, 1, shift_bits},
                                  {1, cb_offset, 2, shift_bits},
                                  {1, 1 - cb_offset, 2, shift_bits}}};
    };
    add("nv12", yuv, k420, 8, paired(0));
    add("nv21", yuv, k420, 8, paired(1));
    add("nv16", yuv, k422, 8, paired(0));
    add("nv24", yuv, k444, 8, paired(0));
    add("nv42", yuv, k444, 8, paired(1));
    add("nv20", yuv, k422, 10, paired(0));
    for (const int bits : {10, 12, 16}) {
      for (const Subsampling& chroma : {k420, k422, k444})
        add(fmt::format("p{}{}", chroma.name[2], bits), yuv, chroma, bits, paired(0, 16 - bits));
    }
  }

  // `order` has a letter for each word of a pixel, or of a pair of pixels if it has two y's.
  void add_words(const std::string& name, std::string_view order, int bits) {
    const bool is_rgb = order.find('g') != std::string_view::npos;
    const bool is_pair = order.find('y') != order.rfind('y');
    std::array<Slot, 3> slots;
    for (int c = 0; c < 3; ++c) {
      slots[c] = {.offset = static_cast<int>(order.find((is_rgb ? "gbr" : "yuv")[c])),
                  .step = is_pair && c == 0 ? 2 : static_cast<int>(order.size()),
                  .shift_bits = bits == 8 ? 0 : 16 - bits};
    }
    add(name, is_rgb ? rgb : yuv, is_pair ? k422 : k444, bits, slots);
  }

  void add_packed() {
    for (const std::string order : {"yuyv", "uyvy", "yvyu"}) add_words(order + "422", order, 8);
    for (const int bits : {10, 12, 16}) add_words(fmt::format("y2{}", bits), "yuyv", bits);
    for (const char* order :
         {"rgba", "bgra", "argb", "abgr", "rgb0", "bgr0", "0rgb", "0bgr", "vuya", "vuyx"})
      add_words(order, order, 8);
    for (const std::string order : {"rgb", "bgr"}) {
      add_words(order + "24", order, 8);
      add_words(order + "48", order, 16);
      add_words(order + "a64", order + "a", 16);
    }
    add_words("ayuv64", "ayuv", 16);
    add_words("xv36", "uyvx", 12);
    const auto shifted = [](int first, int second, int third) {
      return std::array<Slot, 3>{{{0, 0, 1, first}, {0, 0, 1, second}, {0, 0, 1, third}}};
    };
    add("x2rgb10", rgb, k444, 10, shifted(10, 0, 20), SampleWord::u32);
    add("x2bgr10", rgb, k444, 10, shifted(10, 20, 0), SampleWord::u32);
    add("xv30", yuv, k444, 10, shifted(10, 0, 20), SampleWord::u32);
  }

  std::map<std::string, NamedFormat, std::less<>> formats_;
};

void check_plane(const HdrbPicture& picture, int plane, ptrdiff_t row_bytes, int rows) {
  if (picture.planes[plane] == nullptr)
    throw std::invalid_argument(
        fmt::format("{} needs plane {}, which is null", picture.format, plane));
  const ptrdiff_t stride = picture.strides[plane];
  const ptrdiff_t longest = std::min<ptrdiff_t>(std::numeric_limits<int32_t>::max(),
                                                std::numeric_limits<ptrdiff_t>::max() / rows);
  if (stride > longest || stride < -longest) {
    throw std::invalid_argument(
        fmt::format("the stride of plane {} is {} bytes, which is too long", plane, stride));
  }
  if (stride < row_bytes && stride > -row_bytes) {
    throw std::invalid_argument(
        fmt::format("the stride of plane {} is {} bytes, but a row of {} pixels of {} has {}",
                    plane, stride, picture.width, picture.format, row_bytes));
  }
}

}  // namespace

Samples samples_of(const HdrbPicture& picture) {
  static const FormatTable table;
  if (picture.format == nullptr) throw std::invalid_argument("the picture's format is null");
  const NamedFormat& format = table.named(picture.format);
  check_picture_size(picture.width, picture.height);
  Samples samples = format.samples;
  samples.width_px = picture.width;
  samples.height_px = picture.height;
  const ptrdiff_t word_bytes = samples.word == SampleWord::u8    ? 1
                               : samples.word == SampleWord::u16 ? 2
                                                                 : 4;
  for (int c = 0; c < samples.components(); ++c) {
    const Slot& slot = format.slots[c];
    const ptrdiff_t step_bytes = slot.step * word_bytes;
    check_plane(picture, slot.plane, samples.columns(c) * step_bytes, samples.rows(c));
    samples.grids[c] = {
        static_cast<const uint8_t*>(picture.planes[slot.plane]) + slot.offset * word_bytes,
        picture.strides[slot.plane], step_bytes, slot.shift_bits};
  }
  return samples;
}

}  // namespace hdrb
