#include "report/outputs/page/picture_set.h"

#include <fmt/format.h>

#include <algorithm>

#include "report/outputs/page/markup.h"
#include "report/phrases.h"

namespace hdrb::page {
namespace {

// RFC 4648, section 4.
std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    uint32_t bits = 0;
    for (size_t i = 0; i < group.size(); ++i)
      bits |= uint32_t{static_cast<uint8_t>(group[i])} << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? kDigits[(bits >> (18 - 6 * i)) & 63] : '=';
  }
  return text;
}

// The largest size at which that many typical pictures fit on the page.
int long_side_px_for(size_t count) { return count <= 250 ? 320 : count <= 750 ? 192 : 128; }

}  // namespace

PictureSet::PictureSet(const std::vector<Place>& places, const FetchPictures& fetch,
                       size_t max_bytes) {
  constexpr size_t kCaptionBytes = 128;  // what a section may put around a picture
  std::map<uint64_t, size_t> uses;
  std::vector<Place> frames;
  for (const Place& place : places) {
    if (uses[place.frame]++ == 0) frames.push_back(place);
  }
  is_full_ = frames.size() > kMaxFrames;
  if (is_full_) frames.resize(kMaxFrames);
  if (frames.empty()) return;

  const std::vector<std::string> jpegs = fetch(frames, long_side_px_for(places.size()));
  for (size_t i = 0; i < frames.size(); ++i) {
    if (i >= jpegs.size() || jpegs[i].empty()) {
      has_failures_ = true;
      continue;
    }
    std::string html =
        fmt::format(R"(<img data-at="{:.3f}" alt="{}" src="data:image/jpeg;base64,{}">)",
                    frames[i].position_s, escaped(place_text(frames[i])), base64(jpegs[i]));
    const size_t bytes = uses[frames[i].frame] * (html.size() + kCaptionBytes);
    if (bytes > max_bytes) {
      is_full_ = true;
      return;
    }
    max_bytes -= bytes;
    images_.emplace(frames[i].frame, std::move(html));
  }
}

std::string PictureSet::image(const Place& place) const {
  const auto found = images_.find(place.frame);
  return found != images_.end() ? found->second : "";
}

std::string figure(const PictureSet& pictures, const std::optional<Place>& place,
                   std::string_view caption) {
  const std::string image = place ? pictures.image(*place) : "";
  if (!place || image.empty()) return "";
  return fmt::format("<figure>{}<figcaption>{}, frame {}</figcaption></figure>", image, caption,
                     place->frame);
}

std::string figure_pair(std::string_view first_html, std::string_view second_html) {
  if (first_html.empty() && second_html.empty()) return "";
  return fmt::format(R"(<div class="pair">{}{}</div>)", first_html, second_html);
}

std::string PictureSet::lacking_note(size_t lacking, size_t total) const {
  if (lacking == 0 || empty()) return "";
  const char* reason = !has_failures_ ? "the page has no room for more"
                       : is_full_     ? "some could not be read, and the page has no room for more"
                                      : "they could not be read from the source";
  return note(fmt::format("Pictures are left out for {} of these {}: {}.", lacking, total, reason));
}

std::string PictureSet::origin_note() const {
  if (!empty()) {
    return note(
        "The pictures are for an SDR screen. They show what is there, but not how bright it is.");
  }
  return note(has_failures_ ? "There are no pictures: they could not be read from the source."
                            : "There are no pictures. They need a video that can be read again: "
                              "scan a file, or give it to 'report --source'.");
}

}  // namespace hdrb::page
