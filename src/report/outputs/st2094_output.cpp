// Scene statistics in the JSON that x265's --dhdr10-info reads, as profile A.

#include <algorithm>
#include <cmath>

#include "record/json.h"
#include "report/outputs/json_stream.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

Fields luminance_parameters(const Shot& shot) {
  const auto value = [&](std::string_view field) {
    return shot.scene_statistics.at(
        std::ranges::find(kSceneStatistics, field, &SceneStatistic::field) -
        kSceneStatistics.begin());
  };
  const auto tenths = [&](std::string_view field) {
    return static_cast<int>(std::lround(std::clamp(10.0 * value(field), 0.0, 100000.0)));
  };
  const auto list = [](std::initializer_list<int> numbers) {
    return list_of(numbers, std::identity());
  };
  // In HDR10+, three indices are not the percentiles that they name: 5 holds the 99.99th
  // percentile, 10 the percentage of pixels up to 100 cd/m², and 99 the 99.98th percentile.
  const Fields distributions{
      {"DistributionIndex", list({1, 5, 10, 25, 50, 75, 90, 95, 99})},
      {"DistributionValues",
       list({tenths("st2094-p1"), tenths("st2094-p99.99"),
             static_cast<int>(std::lround(std::clamp(value("st2094-percent-to-100"), 0.0, 100.0))),
             tenths("st2094-p25"), tenths("st2094-p50"), tenths("st2094-p75"), tenths("st2094-p90"),
             tenths("st2094-p95"), tenths("st2094-p99.98")})}};
  return {
      {"AverageRGB", tenths("st2094-mean")},
      {"LuminanceDistributions", distributions},
      {"MaxScl", list({tenths("st2094-max-r"), tenths("st2094-max-g"), tenths("st2094-max-b")})}};
}

class St2094Output : public Output {
 public:
  explicit St2094Output(const std::string& path) : file_(path) {}

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    const FrameLight& light = frame.reading.light;
    if (frame.reading.transfer != Transfer::pq)
      file_.fail("ST 2094-40 statistics are for PQ, and this video is not PQ");
    if (!light.picture_change || std::ranges::count(light.metrics, kSceneStatistics[0].field,
                                                    &MetricValues::value_type::first) == 0)
      file_.fail(kNoStatistics);
    return std::nullopt;
  }

  void on_event(const Event& event) override {
    const auto* shot = std::get_if<Shot>(&event);
    if (shot == nullptr) return;
    if (shot->scene_statistics.empty()) file_.fail(kNoStatistics);
    const Fields luminance = luminance_parameters(*shot);
    first_frames_.add(json_text(frame_count_));
    lengths_.add(json_text(shot->frames));
    for (uint64_t frame = 0; frame < shot->frames; ++frame) {
      frames_.add(json_text(Fields{{"LuminanceParameters", luminance},
                                   {"NumberOfWindows", 1},
                                   {"TargetedSystemDisplayMaximumLuminance", 0},
                                   {"SceneFrameIndex", frame},
                                   {"SceneId", scene_count_},
                                   {"SequenceFrameIndex", frame_count_++}}));
    }
    ++scene_count_;
  }

  void finish(const Findings& /*findings*/) override {
    json_.add("JSONInfo", Fields{{"HDR10plusProfile", "A"}, {"Version", "1.0"}});
    json_.add("SceneInfo", frames_);
    JsonStream summary = json_.add_object("SceneInfoSummary");
    summary.add("SceneFirstFrameIndex", first_frames_);
    summary.add("SceneFrameNumbers", lengths_);
    summary.close();
    json_.add("ToolInfo", Fields{{"Tool", "hdrbrightness"}, {"Version", HDRB_VERSION}});
    json_.close();
    file_.commit();
  }

 private:
  static constexpr const char* kNoStatistics =
      "the log has no ST 2094-40 statistics; scan the source with --metrics st2094-40";

  OutputFile file_;
  JsonStream json_{file_};
  SpooledList frames_{file_};
  SpooledList first_frames_{file_};
  SpooledList lengths_{file_};
  uint64_t frame_count_ = 0;
  uint64_t scene_count_ = 0;
};

}  // namespace

std::unique_ptr<Output> st2094_output(const OutputRequest& request) {
  return std::make_unique<St2094Output>(request.path);
}

}  // namespace hdrb
