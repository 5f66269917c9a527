// The strip reader of one target.
#if defined(HDRB_STRIP_READER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_STRIP_READER_INL_H
#undef HDRB_STRIP_READER_INL_H
#else
#define HDRB_STRIP_READER_INL_H
#endif

#include "pixels/sample_kernels-inl.h"
#include "pixels/strip_reader.h"

namespace hdrb::HWY_NAMESPACE {

struct StripReader : BasicStripReader {
  StripReader() : BasicStripReader(kSampleKernels) {}
};

}  // namespace hdrb::HWY_NAMESPACE

#endif
