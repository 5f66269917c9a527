#include "colour/stated_colour.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hdrb {
namespace {

constexpr int kPqCode = 16;
constexpr int kHlgCode = 18;

// A row of H.273's Tables 2 to 4. Codes that mean the same have the same name.
template <class Tag>
struct CodePoint {
  int code = -1;
  std::string_view name{};
  int gstreamer_code = 0;  // 0 is its "unknown"
  std::optional<Tag> tag{};
  const char* unmeasurable = "";  // its name in a refusal
};

// A camera's curve is not the inverse of the display's, which is BT.1886.
constexpr auto kTransferCodes = std::to_array<CodePoint<Transfer>>({
    {1, "bt709", 5, Transfer::bt1886},
    {4, "gamma22", 4, Transfer::gamma22},
    {5, "gamma28", 8, Transfer::gamma28},
    {6, "bt709", 16, Transfer::bt1886},
    {7, "smpte240m", 6, Transfer::bt1886},
    {8, "linear", 1, Transfer::gamma10},
    {9, "log100", 9, {}, "the log camera curve log100"},
    {10, "log316", 10, {}, "the log camera curve log316"},
    {11, "xvycc", 5, Transfer::bt1886},   // BT.709's curve, within the nominal range
    {12, "bt1361", 5, Transfer::bt1886},  // likewise
    {13, "srgb", 7, Transfer::srgb},
    {14, "bt709", 13, Transfer::bt1886},
    {15, "bt709", 11, Transfer::bt1886},
    {kPqCode, "pq", 14, Transfer::pq},
    {17, "st428", 0, {}, "the cinema curve of SMPTE ST 428"},
    {kHlgCode, "hlg", 15, Transfer::hlg},
});
constexpr auto kPrimariesCodes = std::to_array<CodePoint<Primaries>>({
    {1, "bt709", 1, Primaries::bt709},
    {4, "bt470m", 2, Primaries::bt470m},
    {5, "bt470bg", 3, Primaries::bt470bg},
    {6, "smpte170m", 4, Primaries::smpte170m},
    {7, "smpte170m", 5, Primaries::smpte170m},
    {8, "film", 6, Primaries::film},
    {9, "bt2020", 7, Primaries::bt2020},
    {10, "xyz", 9, Primaries::xyz},
    {11, "dci-p3", 10, Primaries::dci_p3},
    {12, "p3", 11, Primaries::p3},
    {22, "ebu3213", 12, Primaries::ebu3213},
});
constexpr auto kMatrixCodes = std::to_array<CodePoint<Matrix>>({
    {0, "rgb", 1, Matrix::rgb},
    {1, "bt709", 3, Matrix::bt709},
    {4, "fcc", 2, Matrix::fcc},
    {5, "bt601", 4, Matrix::bt601},
    {6, "bt601", 4, Matrix::bt601},
    {7, "smpte240m", 5, Matrix::smpte240m},
    {8, "ycgco", 0, {}, "the matrix ycgco"},
    {9, "bt2020", 6, Matrix::bt2020},
    {10, "bt2020c", 0, {}, "constant luminance"},
    {11, "ydzdx", 0, {}, "the matrix ydzdx"},
    {12, "derived", 0, Matrix::derived},
    {13, "derived-cl", 0, {}, "constant luminance"},
    {14, "ictcp", 0, Matrix::ictcp},
    {15, "ipt-c2", 0, {}, "the matrix ipt-c2"},
    {16, "ycgco-re", 0, {}, "the matrix ycgco"},
    {17, "ycgco-ro", 0, {}, "the matrix ycgco"},
});

template <class Table>
auto code_point(const Table& table, std::optional<int> code) {
  using Row = typename Table::value_type;
  const auto found = std::ranges::find(table, code.value_or(-1), &Row::code);
  return found != table.end() ? *found : Row{};
}

std::string_view code_name(const auto& table, std::optional<int> code) {
  return code_point(table, code).name;
}

std::optional<int> if_named(const auto& table, int code) {
  return code_name(table, code).empty() ? std::nullopt : std::optional(code);
}

bool is_hdr_code(int transfer) { return transfer == kPqCode || transfer == kHlgCode; }

std::string_view range_name(std::optional<Range> range) { return range ? name_of(*range) : ""; }

std::optional<Warning> disagreements(const StatedColour& container, const StatedColour& stream,
                                     const StatedColour& believed) {
  std::vector<std::string> clauses;
  std::vector<std::string> properties;
  const auto compare = [&](const char* property, auto name_in) {
    const std::string_view outer = name_in(container);
    const std::string_view inner = name_in(stream);
    if (outer.empty() || inner.empty() || outer == inner) return;
    clauses.push_back(fmt::format("{} {} in the container and {} in the stream (using {})",
                                  property, outer, inner, name_in(believed)));
    properties.emplace_back(property);
  };
  compare("transfer",
          [](const StatedColour& any) { return code_name(kTransferCodes, any.transfer); });
  compare("primaries",
          [](const StatedColour& any) { return code_name(kPrimariesCodes, any.primaries); });
  compare("matrix", [](const StatedColour& any) { return code_name(kMatrixCodes, any.matrix); });
  compare("range", [](const StatedColour& any) { return range_name(any.range); });
  if (clauses.empty()) return std::nullopt;
  return Warning{fmt::format("The colour tags disagree: {}. Set the meter's properties if that is "
                             "the wrong choice.",
                             fmt::join(clauses, "; ")),
                 properties};
}

}  // namespace

StatedColour stated_codes(int transfer, int primaries, int matrix, std::optional<Range> range) {
  return {if_named(kTransferCodes, transfer), if_named(kPrimariesCodes, primaries),
          if_named(kMatrixCodes, matrix), range};
}

StreamColour colour_of_codes(const StatedColour& codes) {
  const auto transfer = code_point(kTransferCodes, codes.transfer);
  const auto matrix = code_point(kMatrixCodes, codes.matrix);
  const std::optional<Primaries> primaries = code_point(kPrimariesCodes, codes.primaries).tag;
  const bool is_bt2020_curve = transfer.code == 14 || transfer.code == 15;
  const bool is_bt709_curve = transfer.code == 1 || transfer.code == 11 || transfer.code == 12;
  return {.tags = {transfer.tag, matrix.tag, codes.range, primaries},
          .may_be_hlg = is_bt2020_curve || (is_bt709_curve && primaries == Primaries::bt2020),
          .unmeasurable_curve = transfer.unmeasurable,
          .unmeasurable_matrix = matrix.unmeasurable};
}

std::string colorimetry_of_codes(const StatedColour& codes) {
  constexpr auto kShortForms = std::to_array<std::pair<std::string_view, const char*>>({
      {"0:0:0:0", ""},
      {"1:1:7:1", "sRGB"},
      {"2:3:5:1", "bt709"},
      {"2:4:16:4", "bt601"},
      {"2:5:6:5", "smpte240m"},
      {"2:6:11:7", "bt2020"},
      {"2:6:13:7", "bt2020-10"},
      {"2:6:14:7", "bt2100-pq"},
      {"2:6:15:7", "bt2100-hlg"},
  });
  std::string numbers = fmt::format("{}:{}:{}:{}",
                                    !codes.range                 ? 0
                                    : codes.range == Range::full ? 1
                                                                 : 2,
                                    code_point(kMatrixCodes, codes.matrix).gstreamer_code,
                                    code_point(kTransferCodes, codes.transfer).gstreamer_code,
                                    code_point(kPrimariesCodes, codes.primaries).gstreamer_code);
  for (const auto& [long_form, short_form] : kShortForms) {
    if (numbers == long_form) return short_form;
  }
  return numbers;
}

BelievedColour reconcile_colour(const ColourStatements& statements) {
  StatedColour container = statements.container;
  StatedColour stream = statements.stream;
  if (!code_name(kTransferCodes, statements.alternative_transfer).empty()) {
    stream.transfer = statements.alternative_transfer;
    // The usual signalling of HLG, and no disagreement: the container repeats the VUI, for
    // televisions that know only SDR.
    if (stream.transfer == kHlgCode && code_name(kTransferCodes, container.transfer) == "bt709")
      container.transfer = kHlgCode;
  }
  const bool container_is_hdr = is_hdr_code(container.transfer.value_or(0));
  const bool container_wins = stream.transfer ? container_is_hdr && !is_hdr_code(*stream.transfer)
                                              : container.transfer.has_value();
  const StatedColour& first = container_wins ? container : stream;
  const StatedColour& second = container_wins ? stream : container;
  const StatedColour believed{
      first.transfer, first.primaries ? first.primaries : second.primaries,
      first.matrix ? first.matrix : second.matrix,
      first.range && second.range != Range::full ? first.range : second.range};
  return {believed, disagreements(container, stream, believed)};
}

}  // namespace hdrb
