// The little 3×3 algebra that colour needs.
#pragma once

#include <array>

namespace hdrb {

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;  // by rows

constexpr double dot(const Vector3& a, const Vector3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

constexpr Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

constexpr Vector3 scaled(const Vector3& v, double factor) {
  return {v[0] * factor, v[1] * factor, v[2] * factor};
}

constexpr Matrix3 scaled(const Matrix3& m, double factor) {
  return {scaled(m[0], factor), scaled(m[1], factor), scaled(m[2], factor)};
}

constexpr Matrix3 transposed(const Matrix3& m) {
  return {{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}};
}

constexpr Vector3 multiply(const Matrix3& m, const Vector3& v) {
  return {dot(m[0], v), dot(m[1], v), dot(m[2], v)};
}

constexpr Matrix3 multiply(const Matrix3& a, const Matrix3& b) {
  const Matrix3 columns = transposed(b);
  return {multiply(columns, a[0]), multiply(columns, a[1]), multiply(columns, a[2])};
}

constexpr Matrix3 inverse(const Matrix3& m) {
  const Matrix3 cofactors{cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
  return scaled(transposed(cofactors), 1.0 / dot(m[0], cofactors[0]));
}

}  // namespace hdrb
