// The pictures that fit on the page.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/outputs/outputs.h"

namespace hdrb::page {

class PictureSet {
 public:
  static constexpr size_t kMaxFrames = 2000;

  PictureSet() = default;
  // `places` has an entry for each time that a picture will be shown, the most important first.
  // Those that are kept add at most `max_bytes` to the page.
  PictureSet(const std::vector<Place>& places, const FetchPictures& fetch, size_t max_bytes);

  [[nodiscard]] bool empty() const { return images_.empty(); }
  // An <img>, or nothing.
  [[nodiscard]] std::string image(const Place& place) const;
  // Says how many of `total` rows lack a picture, and why. Nothing on a page without pictures.
  [[nodiscard]] std::string lacking_note(size_t lacking, size_t total) const;
  // Says what the pictures are, or why there are none.
  [[nodiscard]] std::string origin_note() const;

 private:
  std::map<uint64_t, std::string> images_;  // by frame
  bool is_full_ = false;
  bool has_failures_ = false;
};

// A picture with its caption, or nothing.
std::string figure(const PictureSet& pictures, const std::optional<Place>& place,
                   std::string_view caption);
// Two figures side by side. Either may be missing.
std::string figure_pair(std::string_view first_html, std::string_view second_html);

}  // namespace hdrb::page
