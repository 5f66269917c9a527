#include "measure/dark_edges.h"

#include <algorithm>

#include "colour/transfer.h"

namespace hdrb {
namespace {

template <class Iterator>
int dark_line_count(Iterator begin, Iterator end, double limit_nits) {
  const Iterator lit = std::find_if(begin, end, [&](float nits) { return nits > limit_nits; });
  // Ringing and chroma bleed light a few lines of a bar, but faintly beside the picture itself.
  constexpr int kBleedLines = 8;
  constexpr float kBleedShare = 0.05F;
  if (lit == begin || end - lit <= kBleedLines) return static_cast<int>(lit - begin);
  const float faint_nits = lit[kBleedLines] * kBleedShare;
  return static_cast<int>(std::find_if(lit, end, [&](float nits) { return nits > faint_nits; }) -
                          begin);
}

}  // namespace

double dark_limit_nits(const Signal& signal) {
  return TransferCurve(signal).grey_nits(kDarkSignal);
}

std::optional<Margins> find_dark_edges(std::span<const float> column_nits,
                                       std::span<const float> row_nits, double limit_nits) {
  const Margins edges{dark_line_count(column_nits.begin(), column_nits.end(), limit_nits),
                      dark_line_count(column_nits.rbegin(), column_nits.rend(), limit_nits),
                      dark_line_count(row_nits.begin(), row_nits.end(), limit_nits),
                      dark_line_count(row_nits.rbegin(), row_nits.rend(), limit_nits)};
  if (edges.left + edges.right >= std::ssize(column_nits) ||
      edges.top + edges.bottom >= std::ssize(row_nits)) {
    return std::nullopt;
  }
  return edges;
}

}  // namespace hdrb
