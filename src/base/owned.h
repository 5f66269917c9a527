// An owning pointer for a C library's objects.
#pragma once

#include <memory>

namespace hdrb {

template <auto Release>
struct Releaser {
  template <class T>
  void operator()(T* pointer) const {
    Release(pointer);
  }
};

template <class T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release>>;

}  // namespace hdrb
