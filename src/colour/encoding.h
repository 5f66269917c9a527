// From codes to R′G′B′. The three components are always in the order Y′CbCr, ICtCp or G′B′R′.
#pragma once

#include "colour/linear_algebra.h"
#include "colour/signal.h"

namespace hdrb {

// value = (code - zero_code) / span_codes
struct Quantisation {
  double zero_code;
  double span_codes;
};

Quantisation quantisation(const Signal& signal, int component, int bits);

// Component values to R′G′B′, or to L′M′S′ for ICtCp. Nothing is clamped yet.
Matrix3 decoding_matrix(const Signal& signal);

// Component values to the Y′ (or I) that BT.2163 Annex 1 measures.
Vector3 luma_weights(const Signal& signal);

// Linear LMS to BT.2020 RGB (BT.2100 Table 7).
Matrix3 lms_to_rgb();

// The R′G′B′, or L′M′S′ for ICtCp, that shows this display light in the signal's primaries.
Vector3 signal_for_light(const Signal& signal, Vector3 rgb_nits);

}  // namespace hdrb
