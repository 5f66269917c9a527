#include "input/playlists/dash_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <pugixml.hpp>
#include <utility>

#include "base/text.h"
#include "input/playlists/address.h"
#include "input/playlists/drm.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/playlist_text.h"
#include "input/playlists/renditions.h"

namespace hdrb {
namespace {

using XmlNode = pugi::xml_node;
// A representation inherits from its adaptation set, and that from its period.
using XmlLevels = std::array<XmlNode, 3>;
using NumberParser = std::optional<int64_t> (*)(std::string_view);

bool is_named(XmlNode node, std::string_view name) {
  const std::string_view whole = node.name();
  return whole.substr(whole.find(':') + 1) == name;  // whatever its namespace's prefix
}

std::vector<XmlNode> children_named(XmlNode parent, std::string_view name) {
  std::vector<XmlNode> found;
  for (const XmlNode child : parent.children()) {
    if (is_named(child, name)) found.push_back(child);
  }
  return found;
}

XmlNode child_named(XmlNode parent, std::string_view name) {
  return parent.find_child([name](XmlNode child) { return is_named(child, name); });
}

XmlLevels children_at(const XmlLevels& levels, std::string_view name) {
  return {child_named(levels[0], name), child_named(levels[1], name), child_named(levels[2], name)};
}

XmlNode innermost(const XmlLevels& levels) {
  return levels[0] ? levels[0] : levels[1] ? levels[1] : levels[2];
}

pugi::xml_attribute inherited(const XmlLevels& levels, const char* name) {
  for (const XmlNode level : levels) {
    if (const pugi::xml_attribute attribute = level.attribute(name)) return attribute;
  }
  return {};
}

std::optional<int64_t> number_in(pugi::xml_attribute attribute, NumberParser parse = parse_count) {
  if (!attribute) return std::nullopt;
  const std::optional<int64_t> number = parse(attribute.value());
  if (!number) {
    throw PlaylistError(fmt::format("the MPD's {}=\"{}\" is not valid", attribute.name(),
                                    std::string_view(attribute.value()).substr(0, 40)));
  }
  return number;
}

std::string base_address_in(XmlNode node, const std::string& outer) {
  return resolve_address(outer, trimmed(child_named(node, "BaseURL").text().get()));
}

Resource resource_in(XmlNode node, const char* address_attribute, const char* range_attribute) {
  Resource resource{node.attribute(address_attribute).value()};
  const std::string_view range = node.attribute(range_attribute).value();
  if (range.empty()) return resource;
  const size_t dash = range.find('-');
  const std::optional<int64_t> first = parse_count(range.substr(0, dash));
  const std::optional<int64_t> last = parse_count(range.substr(dash + 1));
  if (dash == std::string_view::npos || !first || !last || *last < *first)
    throw PlaylistError(
        fmt::format("the MPD's {}=\"{}\" is not valid", range_attribute, range.substr(0, 40)));
  resource.range = {*first, *last - *first + 1};
  return resource;
}

bool is_video_representation(const XmlLevels& levels) {
  std::string_view type = inherited(levels, "contentType").value();
  if (type.empty()) type = inherited(levels, "mimeType").value();
  if (is_only_sound(inherited(levels, "codecs").value())) return false;
  return type.empty() ? !inherited(levels, "width").empty() : type.starts_with("video");
}

bool is_trick_play_set(XmlNode set) {
  return std::ranges::any_of(children_named(set, "EssentialProperty"), [](XmlNode property) {
    return std::string_view(property.attribute("schemeIdUri").value()).ends_with("trickmode");
  });
}

std::optional<XmlLevels> choose_representation(XmlNode period, const RenditionChooser& choose) {
  std::vector<XmlLevels> videos;
  std::vector<Rendition> renditions;
  size_t seen = 0;
  for (const XmlNode set : children_named(period, "AdaptationSet")) {
    const bool is_trick_play = is_trick_play_set(set);
    for (const XmlNode representation : children_named(set, "Representation")) {
      if (++seen > kMaxRenditions)
        throw PlaylistError(
            fmt::format("a period has more than the limit of {} renditions", kMaxRenditions));
      const XmlLevels levels{representation, set, period};
      if (!is_video_representation(levels)) continue;
      videos.push_back(levels);
      renditions.push_back(
          {std::string(std::string_view(inherited(levels, "codecs").value()).substr(0, 100)),
           number_in(inherited(levels, "width")).value_or(0),
           number_in(inherited(levels, "height")).value_or(0),
           number_in(inherited(levels, "bandwidth")).value_or(0), is_trick_play});
    }
  }
  return videos.empty() ? std::nullopt : std::optional(videos.at(choose(renditions)));
}

void refuse_protected(const XmlLevels& levels) {
  std::vector<std::string> systems;
  for (const XmlNode level : levels) {
    for (const XmlNode protection : children_named(level, "ContentProtection"))
      systems.emplace_back(protection.attribute("schemeIdUri").value());
  }
  if (!systems.empty()) throw PlaylistError(drm_refusal(systems));
}

// 5.3.9.6. A negative repeat count lasts until the next entry.
std::vector<DashRun> read_timeline(XmlNode timeline) {
  constexpr int64_t kLatestTime = INT64_MAX / 2;
  std::vector<DashRun> runs;
  for (const XmlNode entry : children_named(timeline, "S")) {
    const std::optional<int64_t> stated_time = number_in(entry.attribute("t"));
    DashRun run{.time = stated_time.value_or(0),
                .duration = number_in(entry.attribute("d")).value_or(0)};
    if (run.duration == 0) throw PlaylistError("an entry of the MPD's timeline has no duration");
    if (entry.attribute("r").value()[0] != '-')
      run.count = number_in(entry.attribute("r")).value_or(0) + 1;
    if (!runs.empty()) {
      DashRun& last = runs.back();
      const int64_t count = last.count.value_or(
          std::max<int64_t>((run.time - last.time + last.duration - 1) / last.duration, 1));
      last.count = count;
      run.time = stated_time.value_or(last.time + count * last.duration);
      run.first_index = last.first_index + count;
      if (run.time < last.time) throw PlaylistError("the MPD's timeline goes back");
    }
    if (run.count.value_or(1) > (kLatestTime - std::max(run.time, run.first_index)) / run.duration)
      throw PlaylistError("the MPD's timeline is too long");
    runs.push_back(run);
  }
  return runs;
}

// The innermost level that describes segments decides in which form.
std::string_view segment_form(const XmlLevels& levels) {
  for (const XmlNode level : levels) {
    for (const std::string_view form : {"SegmentTemplate", "SegmentList", "SegmentBase"}) {
      if (child_named(level, form)) return form;
    }
  }
  return "SegmentBase";
}

// One segment that holds all of the period.
void make_single_segment(DashPeriod& period) {
  period.time_offset = -period.start_of_ns(0);
  period.timescale = kSecondNs;
  period.runs = {{0, std::max<int64_t>(period.time_offset + period.duration_ns.value_or(0), 1), 1}};
}

void read_segments(const XmlLevels& levels, DashPeriod& period) {
  const std::string_view form = segment_form(levels);
  const XmlLevels info = children_at(levels, form);
  period.representation_id = levels[0].attribute("id").value();
  period.bandwidth = number_in(inherited(levels, "bandwidth")).value_or(0);
  period.timescale = std::max<int64_t>(number_in(inherited(info, "timescale")).value_or(1), 1);
  period.time_offset = number_in(inherited(info, "presentationTimeOffset")).value_or(0);
  period.first_number = number_in(inherited(info, "startNumber")).value_or(1);
  period.media_template = inherited(info, "media").value();
  if (form == "SegmentTemplate" && period.media_template.empty())
    throw PlaylistError("a segment template has no media attribute");
  for (const XmlNode entry :
       children_named(innermost(children_at(info, "SegmentURL")).parent(), "SegmentURL"))
    period.listed.push_back(resource_in(entry, "media", "mediaRange"));

  Resource init = resource_in(innermost(children_at(info, "Initialization")), "sourceURL", "range");
  if (const pugi::xml_attribute pattern = inherited(info, "initialization"))
    init = {fill_template(pattern.value(), period, 0, 0)};
  // A single file begins with its own.
  if (!init.address.empty() || (init.range && form != "SegmentBase")) {
    init.address = resolve_address(period.base_address, init.address);
    period.init = std::make_shared<Resource>(std::move(init));
  }

  const XmlNode timeline = innermost(children_at(info, "SegmentTimeline"));
  const int64_t duration = number_in(inherited(info, "duration")).value_or(0);
  period.has_timeline = !timeline.empty();
  if (form == "SegmentList" && period.listed.empty()) return;
  if (period.has_timeline) {
    period.runs = read_timeline(timeline);
  } else if (duration > 0 && form != "SegmentBase") {
    period.runs = {{period.time_offset, duration}};
    if (!period.listed.empty()) period.runs[0].count = std::ssize(period.listed);
    if (const std::optional<int64_t> last = number_in(inherited(info, "endNumber")))
      period.runs[0].count = std::max<int64_t>(*last - period.first_number + 1, 0);
  } else if (period.listed.size() > 1) {
    throw PlaylistError("a segment list has neither a duration nor a timeline");
  } else {
    period.runs = {{}};
    make_single_segment(period);
  }
}

// 5.3.2.1. In a live MPD, a period whose start is not known yet is left out.
std::vector<DashPeriod> place_periods(XmlNode root, const std::vector<XmlNode>& nodes,
                                      bool is_live) {
  std::vector<DashPeriod> periods;
  std::optional<int64_t> next_start_ns = 0;
  for (const XmlNode node : nodes) {
    std::optional<int64_t> start_ns = number_in(node.attribute("start"), parse_iso_duration_ns);
    if (!start_ns) start_ns = next_start_ns;
    if (!start_ns && is_live) break;
    if (!start_ns || *start_ns > kLongestPlaylistTimeNs)
      throw PlaylistError(fmt::format("the start of period {} is not known", periods.size() + 1));
    if (!periods.empty()) {
      DashPeriod& last = periods.back();
      last.is_followed = true;
      last.duration_ns =
          std::clamp<int64_t>(*start_ns - last.start_ns, 0, last.duration_ns.value_or(INT64_MAX));
    }
    DashPeriod& period = periods.emplace_back();
    period.id = node.attribute("id").value();
    period.start_ns = *start_ns;
    period.duration_ns = number_in(node.attribute("duration"), parse_iso_duration_ns);
    next_start_ns =
        period.duration_ns ? std::optional(*start_ns + *period.duration_ns) : std::nullopt;
  }
  const std::optional<int64_t> end_ns =
      number_in(root.attribute("mediaPresentationDuration"), parse_iso_duration_ns);
  if (end_ns && !periods.empty() && !periods.back().duration_ns)
    periods.back().duration_ns = std::max<int64_t>(*end_ns - periods.back().start_ns, 0);
  return periods;
}

void read_period(XmlNode node, const std::string& base_address, const RenditionChooser& choose,
                 DashPeriod& period) {
  const std::optional<XmlLevels> levels = choose_representation(node, choose);
  period.has_video = levels.has_value();
  if (levels) {
    refuse_protected(*levels);
    period.base_address = base_address_in(
        (*levels)[0], base_address_in((*levels)[1], base_address_in(node, base_address)));
    read_segments(*levels, period);
    return;
  }
  const std::string_view link = node.attribute("xlink:href").value();
  if (!link.empty() && !link.ends_with("resolve-to-zero:2013"))
    throw PlaylistError("it has a remote period (xlink:href), which is not supported");
  if (period.duration_ns > 0) make_single_segment(period);
}

}  // namespace

Mpd parse_mpd(std::string_view text, const std::string& address, const RenditionChooser& choose) {
  // Before parsing, since each element and attribute takes far more memory than its text.
  if (std::cmp_greater(std::ranges::count(text, '<'), kMaxPlaylistEntries) ||
      std::cmp_greater(std::ranges::count(text, '='), 4 * kMaxPlaylistEntries))
    throw PlaylistError(
        fmt::format("the MPD has more than the limit of {} entries", kMaxPlaylistEntries));
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_buffer(text.data(), text.size());
      !parsed) {
    const auto line = 1 + std::ranges::count(text.substr(0, parsed.offset), '\n');
    throw MalformedPlaylist(fmt::format("line {} of the MPD is not valid XML: {}", line,
                                        lower_case(parsed.description())));
  }
  const XmlNode root = child_named(document.root(), "MPD");
  if (!root) throw MalformedPlaylist("it is not an MPD");
  const std::vector<XmlNode> nodes = children_named(root, "Period");
  if (nodes.size() > kMaxPeriods)
    throw PlaylistError(fmt::format("the MPD has more than the limit of {} periods", kMaxPeriods));

  Mpd mpd;
  mpd.is_live = std::string_view(root.attribute("type").value()) == "dynamic";
  if (mpd.is_live) {
    mpd.available_from_ns =
        number_in(root.attribute("availabilityStartTime"), parse_iso_date_ns).value_or(0);
    mpd.update_period_ns = number_in(root.attribute("minimumUpdatePeriod"), parse_iso_duration_ns);
  }
  if (const XmlNode location = child_named(root, "Location"))
    mpd.update_address = resolve_address(address, trimmed(location.text().get()));
  mpd.periods = place_periods(root, nodes, mpd.is_live);
  const std::string base_address = base_address_in(root, address);
  for (size_t index = 0; index < mpd.periods.size(); ++index) {
    read_period(nodes[index], base_address, choose, mpd.periods[index]);
    if (!mpd.is_live && !mpd.periods[index].count())
      throw PlaylistError("the MPD does not say how long its last period is");
  }
  return mpd;
}

}  // namespace hdrb
