#include "pixels/prefetch.h"

#include "pixels/chroma_taps.h"
#include "pixels/v210.h"

namespace hdrb {
namespace {

uintptr_t address_of(const Component& component, int row, int offset_bytes) {
  return reinterpret_cast<uintptr_t>(component.plane) + row * component.stride_bytes + offset_bytes;
}

PrefetchRuns in_halves(uintptr_t start, int bytes) { return {start, start + bytes / 2, bytes / 2}; }

}  // namespace

std::array<PrefetchRuns, 3> prefetch_runs(const Picture& picture, Strip strip, int y) {
  const Component& luma = picture.components[0];
  if (picture.packing == Packing::v210) {
    const uintptr_t start = address_of(luma, y, (strip.x - 2) / kV210GroupPx * kV210GroupBytes);
    const int third = (strip.width / kV210GroupPx + 3) * kV210GroupBytes / 3;
    return {in_halves(start, third), in_halves(start + third, third),
            in_halves(start + third + third, third)};
  }
  if (picture.packing == Packing::unpacker) return {};  // whole rows, which the processor follows
  std::array<PrefetchRuns, 3> runs{
      in_halves(address_of(luma, y, strip.x * luma.step_bytes), strip.width * luma.step_bytes)};
  if (!picture.has_chroma) return runs;
  const ChromaTaps taps = chroma_rows_for(picture, y);
  for (int c = 1; c < 3; ++c) {
    const Component& chroma = picture.components[c];
    const int offset_bytes = (strip.x >> picture.chroma.shift_x) * chroma.step_bytes;
    const int bytes = (strip.width >> picture.chroma.shift_x) * chroma.step_bytes;
    const uintptr_t near = address_of(chroma, taps.near, offset_bytes);
    runs[c] = taps.far == taps.near
                  ? in_halves(near, bytes)
                  : PrefetchRuns{near, address_of(chroma, taps.far, offset_bytes), bytes};
  }
  return runs;
}

}  // namespace hdrb
