#include "colour/tag_names.h"

#include <algorithm>
#include <array>

#include "base/text.h"

namespace hdrb {
namespace {

struct TagSynonyms {
  std::string_view tag;
  std::string_view value;
  std::string_view other_names;  // with commas between
};

constexpr auto kTagSynonyms = std::to_array<TagSynonyms>({
    {"transfer", "pq", "smpte2084,smpte-st-2084,st2084"},
    {"transfer", "hlg", "arib-std-b67"},
    {"transfer", "bt1886",
     "sdr,bt709,bt601,smpte170m,smpte240m,bt2020-10,bt2020-12,bt2020-10bit,bt2020-12bit"},
    {"transfer", "srgb", "iec61966-2-1"},
    {"transfer", "gamma10", "linear"},
    {"transfer", "gamma22", "bt470m"},
    {"transfer", "gamma28", "bt470bg"},
    {"matrix", "bt2020", "bt2020nc,bt2020-ncl"},
    {"matrix", "bt601", "smpte170m,bt470bg"},
    {"matrix", "derived", "chroma-derived-nc"},
    {"matrix", "rgb", "gbr"},
    {"range", "narrow", "tv,mpeg,limited"},
    {"range", "full", "pc,jpeg"},
    {"primaries", "p3", "smpte432,display-p3,p3-d65"},
    {"primaries", "dci-p3", "smpte431"},
    {"primaries", "smpte170m", "smpte240m"},
    {"primaries", "xyz", "smpte428,smpte428-1"},
    {"primaries", "ebu3213", "jedec-p22"},
});

}  // namespace

std::string usual_tag_name(std::string_view tag, std::string_view typed) {
  std::string name = lower_case(typed);
  std::ranges::replace(name, '_', '-');
  std::erase(name, '.');  // as in BT.709
  for (const TagSynonyms& synonyms : kTagSynonyms) {
    if (synonyms.tag == tag && std::ranges::count(split(synonyms.other_names, ','), name) > 0)
      return std::string(synonyms.value);
  }
  return name;
}

std::vector<std::string> other_tag_names(std::string_view tag) {
  std::vector<std::string> names;
  for (const TagSynonyms& synonyms : kTagSynonyms) {
    if (synonyms.tag != tag) continue;
    const std::vector<std::string> more = split(synonyms.other_names, ',');
    names.insert(names.end(), more.begin(), more.end());
  }
  return names;
}

}  // namespace hdrb
