#include "colour/stated_colour.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hdrb {
namespace {

constexpr int kPqCode = 16;
constexpr int kHlgCode = 18;

// By code, from H.273 Tables 2 to 4. Codes that mean the same have the same name.
using CodeNames = std::span<const std::string_view>;
constexpr std::array<std::string_view, 19> kTransferNames{
    "",          "bt709",  "",       "",       "gamma22", "gamma28", "bt709",
    "smpte240m", "linear", "log100", "log316", "xvycc",   "bt1361",  "srgb",
    "bt709",     "bt709",  "pq",     "st428",  "hlg"};
constexpr std::array<std::string_view, 23> kPrimariesNames{
    "",     "bt709",  "",    "",       "bt470m", "bt470bg", "smpte170m", "smpte170m",
    "film", "bt2020", "xyz", "dci-p3", "p3",     "",        "",          "",
    "",     "",       "",    "",       "",       "",        "ebu3213"};
constexpr std::array<std::string_view, 18> kMatrixNames{
    "rgb",     "bt709",      "",      "",       "fcc",      "bt601",
    "bt601",   "smpte240m",  "ycgco", "bt2020", "bt2020c",  "ydzdx",
    "derived", "derived-cl", "ictcp", "ipt-c2", "ycgco-re", "ycgco-ro"};

std::string_view code_name(CodeNames names, std::optional<int> code) {
  return code && *code >= 0 && static_cast<size_t>(*code) < names.size() ? names[*code] : "";
}

std::optional<int> if_named(CodeNames names, int code) {
  return code_name(names, code).empty() ? std::nullopt : std::optional(code);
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
          [](const StatedColour& any) { return code_name(kTransferNames, any.transfer); });
  compare("primaries",
          [](const StatedColour& any) { return code_name(kPrimariesNames, any.primaries); });
  compare("matrix", [](const StatedColour& any) { return code_name(kMatrixNames, any.matrix); });
  compare("range", [](const StatedColour& any) { return range_name(any.range); });
  if (clauses.empty()) return std::nullopt;
  return Warning{fmt::format("The colour tags disagree: {}. Set the meter's properties if that is "
                             "the wrong choice.",
                             fmt::join(clauses, "; ")),
                 properties};
}

}  // namespace

StatedColour stated_codes(int transfer, int primaries, int matrix, std::optional<Range> range) {
  return {if_named(kTransferNames, transfer), if_named(kPrimariesNames, primaries),
          if_named(kMatrixNames, matrix), range};
}

BelievedColour reconcile_colour(const ColourStatements& statements) {
  StatedColour container = statements.container;
  StatedColour stream = statements.stream;
  if (!code_name(kTransferNames, statements.alternative_transfer).empty()) {
    stream.transfer = statements.alternative_transfer;
    // The usual signalling of HLG, and no disagreement: the container repeats the VUI, for
    // televisions that know only SDR.
    if (stream.transfer == kHlgCode && code_name(kTransferNames, container.transfer) == "bt709")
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
