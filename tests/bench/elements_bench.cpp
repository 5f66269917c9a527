// The elements beside FFmpeg, beside the last release and beside each other. Arguments choose the
// figures whose names contain them; with none, all are measured.

#include <fmt/format.h>
#include <gst/check/gstharness.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <map>
#include <optional>

#include "bench/baseline.h"
#include "bench/figures.h"
#include "bench/trials.h"
#include "pixels/instruction_set.h"
#include "support/heap.h"

namespace hdrb::bench {
namespace {

constexpr int kUhdWidth = 3840;
constexpr int kUhdHeight = 2160;
constexpr const char* kAllMetrics = "metrics=scaled+spatial+distribution";

// One thing to time. It is set up only if a wanted figure needs it.
struct Subject {
  std::string name;
  std::function<void(Trials&)> add_to;
};

// A figure: `scale` times one subject's time over another's. Without a first, it is a rate.
struct Ratio {
  std::string name;
  std::optional<Subject> numerator;
  Subject denominator;
  Target target{};
  double scale = 1.0;
};

std::string to_linear(const char* curve, int nominal_nits) {
  return fmt::format(
      "setparams=range=tv:colorspace=bt2020nc:color_primaries=bt2020:color_trc={},"
      "zscale=t=linear:npl={}:f=bilinear,format=gbrpf32le",
      curve, nominal_nits);
}

// With zimg's quicker, approximate curves, which are its default.
std::string to_signal(std::string_view from, std::string_view to) {
  const auto curve = [](std::string_view hdr) { return hdr == kPq ? "smpte2084" : "arib-std-b67"; };
  const bool is_sdr = from != kPq && from != kHlg;
  return fmt::format(
      "setparams=range=tv:colorspace={}:color_primaries={}:color_trc={},"
      "zscale=t={}:p=bt2020:m=bt2020nc:r=tv:npl={}:f=bilinear,format=yuv420p10le",
      is_sdr ? "bt709" : "bt2020nc", is_sdr ? "bt709" : "bt2020", is_sdr ? "bt709" : curve(from),
      curve(to), is_sdr ? 203 : 1000);
}

// The best that this processor has, and AVX2 beside AVX-512.
std::vector<InstructionSet> quick_instruction_sets() {
  std::vector<InstructionSet> sets = available_instruction_sets();
  sets.resize(sets.front() == InstructionSet::avx512 ? 2 : 1);
  return sets;
}

class Benchmark {
 public:
  explicit Benchmark(Figures& figures) : figures_(figures) {}

  void run() {
    compare("zscale", against_zscale());
    compare("footage", on_footage());
    compare("release", against_release());
    compare("variants", against_plain());
    compare("drawing", drawing());
    compare("converting", converting());
    heap_held();
    new_caps();
  }

 private:
  using FrameSource = std::function<const Frames&()>;

  // The subjects of one section are timed in turn, so that its ratios compare like with like.
  void compare(const char* section, const std::vector<Ratio>& ratios) {
    Trials trials;
    std::vector<Ratio> wanted;
    for (Ratio ratio : ratios) {
      ratio.name = fmt::format("{}: {}", section, ratio.name);
      if (!figures_.wants(ratio.name)) continue;
      try {
        for (const auto& subject : {ratio.numerator, std::optional(ratio.denominator)}) {
          if (subject && !trials.has(subject->name)) subject->add_to(trials);
        }
        wanted.push_back(ratio);
      } catch (const Skipped& reason) {
        figures_.skip(ratio.name, reason.what());
      }
    }
    if (wanted.empty()) return;
    trials.run();
    for (const Ratio& ratio : wanted) {
      const double numerator = ratio.numerator ? trials.ms(ratio.numerator->name) : 1.0;
      figures_.print(ratio.name, ratio.scale * numerator / trials.ms(ratio.denominator.name),
                     ratio.target);
    }
    fmt::print("\n");
    other_frames_.clear();
  }

  std::vector<Ratio> against_zscale() {
    std::vector<Ratio> ratios;
    const Subject reading{"only reading", [this](Trials& trials) {
                            trials.add("only reading", reading_trial(uhd()()));
                          }};
    for (const auto& [signal, colorimetry, curve] :
         {std::tuple("PQ", kPq, "smpte2084"), {"HLG", kHlg, "arib-std-b67"}}) {
      const Subject zscale =
          ffmpeg(fmt::format("{} zscale", signal), uhd(), to_linear(curve, 1000));
      for (const InstructionSet set : available_instruction_sets()) {
        const std::string name = fmt::format("{} on {}", signal, name_of(set));
        const Subject ours = element(name, "hdrbrightness", uhd(), colorimetry, name_of(set));
        const bool is_avx2 = set == InstructionSet::avx2;
        ratios.push_back({fmt::format("{}, speed over zscale's", name), zscale, ours,
                          set == InstructionSet::avx512 ? at_least(3)
                          : is_avx2                     ? at_least(1.3)
                                                        : Target{}});
        if (is_avx2)
          ratios.push_back(
              {fmt::format("{}, frames a second", name), {}, ours, at_least(60), 1000});
        if (set == available_instruction_sets().front())
          ratios.push_back({fmt::format("{}, time over only reading", name), ours, reading});
      }
    }
    return ratios;
  }

  // zscale's speed depends on the picture, so the landscape alone could flatter us.
  std::vector<Ratio> on_footage() {
    std::vector<Ratio> ratios;
    for (const auto& [signal, colorimetry, curve, clip, other] :
         {std::tuple("PQ", kPq, "smpte2084", "pq_hevc_cup_cut.mp4", kHlg),
          {"HLG", kHlg, "arib-std-b67", "hlg_dv84_iphone_rot.mp4", kPq}}) {
      const FrameSource frames =
          kept(clip, [name = clip] { return clip_frames(name, kUhdWidth, kUhdHeight); });
      const Subject zscale =
          ffmpeg(fmt::format("{} clip zscale", signal), frames, to_linear(curve, 1000));
      for (const InstructionSet set : quick_instruction_sets()) {
        const std::string name = fmt::format("{} on {}", signal, name_of(set));
        ratios.push_back({fmt::format("{}, speed over zscale's", name), zscale,
                          element(name, "hdrbrightness", frames, colorimetry, name_of(set)),
                          set == quick_instruction_sets().front() ? at_least(5) : Target{}});
      }
      const std::string name = fmt::format("hdrconvert from {}", signal);
      ratios.push_back(
          {fmt::format("{}, speed over zscale's", name),
           ffmpeg(fmt::format("zscale from {}", signal), frames, to_signal(colorimetry, other)),
           element(name, converter(other), frames, colorimetry), at_least(1.5)});
    }
    return ratios;
  }

  std::vector<Ratio> against_release() {
    constexpr double kSameButForNoise = 0.97;
    std::vector<Ratio> ratios;
    const auto add = [&](const std::string& name, const char* properties,
                         const char* colorimetry = kPq, const std::string& set = "") {
      const std::string pipeline = fmt::format("hdrbrightness {}", properties);
      const std::string then = fmt::format("{}, 0.2.0", name);
      const Subject released{then, [=, this](Trials& trials) {
                               if (!baseline_) baseline_.emplace();
                               trials.add(then, baseline_->trial(pipeline, colorimetry, set));
                             }};
      ratios.push_back({fmt::format("{}, speed over 0.2.0's", name), released,
                        element(name, pipeline, uhd(), colorimetry, set),
                        at_least(kSameButForNoise)});
    };
    for (const InstructionSet set : quick_instruction_sets()) {
      add(fmt::format("PQ on {}", name_of(set)), "", kPq, name_of(set));
      add(fmt::format("HLG on {}", name_of(set)), "", kHlg, name_of(set));
    }
    add("SDR", "", "bt709");
    add("ICtCp", "matrix=ictcp");
    add("method=luma", "method=luma");
    add("row-step=8", "row-step=8");
    add("all metrics", kAllMetrics);
    add("st2094-40", "metrics=st2094-40");
    return ratios;
  }

  std::vector<Ratio> against_plain() {
    const Subject plain = element("plain", "hdrbrightness", uhd());
    std::vector<Ratio> ratios;
    const auto add = [&](const char* name, Target target, const FrameSource& frames,
                         const char* properties = "", const char* colorimetry = kPq,
                         double pixels_over_uhd = 1.0) {
      ratios.push_back(
          {fmt::format("{}, time for a pixel over plain", name),
           element(name, fmt::format("hdrbrightness {}", properties), frames, colorimetry), plain,
           target, 1 / pixels_over_uhd});
    };
    const FrameSource black = kept("black", [] { return black_frames(kUhdWidth, kUhdHeight); });
    const FrameSource noise = kept("noise", [] { return noise_frames(kUhdWidth, kUhdHeight); });
    constexpr Target kAlike{0.8, 1.2};
    add("P010_10LE", at_most(1.3), as(GST_VIDEO_FORMAT_P010_10LE));
    add("I422_10LE", at_most(1.3), as(GST_VIDEO_FORMAT_I422_10LE));
    add("8-bit SDR", at_most(1.3), as(GST_VIDEO_FORMAT_I420), "", "bt709");
    add("v210", at_most(1.25), as(GST_VIDEO_FORMAT_v210));
    add("1080p", kAlike, hd(), "", kPq, 0.25);
    add("8K", kAlike, as(GST_VIDEO_FORMAT_I420_10LE, 2 * kUhdHeight), "", kPq, 4);
    add("black", kAlike, black);
    add("noise", kAlike, noise);
    add("ICtCp", {}, uhd(), "matrix=ictcp");
    add("method=luma", at_most(0.5), uhd(), "method=luma");
    add("two threads", at_most(0.59), uhd(), "n-threads=2");
    add("shots", at_most(1.05), uhd(), "shots=true");
    add("all metrics", at_most(2.5), uhd(), kAllMetrics);
    add("all metrics on noise", at_most(4), noise, kAllMetrics);
    add("flashes", at_most(2), uhd(), "metrics=flashes");
    add("signal", at_most(3), uhd(), "metrics=signal");
    add("signal on noise", {}, noise, "metrics=signal");
    add("st2094-40", at_most(2.5), uhd(), "metrics=st2094-40");
    const Subject sampled = element("row-step=8", "hdrbrightness row-step=8", uhd());
    ratios.push_back({"row-step=8, speed over plain", plain, sampled, at_least(5)});
    constexpr double kFramePeriodMs = 20.0;
    ratios.push_back({"plain, UHD 50 Hz channels on one core", {}, plain, {}, kFramePeriodMs});
    ratios.push_back(
        {"row-step=8, UHD 50 Hz channels on one core", {}, sampled, {}, kFramePeriodMs});
    return ratios;
  }

  std::vector<Ratio> drawing() {
    const Subject overlay{
        "overlay", [this](Trials& trials) { trials.add("overlay", overlay_trial(uhd()(), kPq)); }};
    std::vector<Ratio> ratios{{"overlay, time over the meter's", overlay,
                               element("meter", "hdrbrightness", uhd()), at_most(0.35)}};
    const auto to_i420 = [&](const char* signal, const char* factory, const char* colorimetry) {
      return element(fmt::format("{} {}", signal, factory),
                     fmt::format("{} ! capsfilter caps=video/x-raw,format=I420", factory), hd(),
                     colorimetry);
    };
    for (const auto& [signal, colorimetry, curve] :
         {std::tuple("PQ", kPq, "smpte2084"), {"HLG", kHlg, "arib-std-b67"}}) {
      const std::string chain = fmt::format(
          "{},zscale=p=bt709,tonemap=hable:desat=0,zscale=t=bt709:m=bt709:r=tv,format=yuv420p",
          to_linear(curve, 100));
      ratios.push_back({fmt::format("{} hdrdisplaymap, speed over FFmpeg's chain", signal),
                        ffmpeg(fmt::format("{} tonemap", signal), hd(), chain),
                        to_i420(signal, "hdrdisplaymap", colorimetry), at_least(2)});
    }
    ratios.push_back({"hdrfalsecolour, speed over the display mapper's",
                      to_i420("PQ", "hdrdisplaymap", kPq), to_i420("PQ", "hdrfalsecolour", kPq),
                      at_least(1)});
    return ratios;
  }

  static std::string converter(const char* colorimetry, const std::string& properties = "",
                               const char* format = "I420_10LE") {
    return fmt::format("hdrconvert {} ! capsfilter caps=video/x-raw,format={},colorimetry={}",
                       properties, format, colorimetry);
  }

  std::vector<Ratio> converting() {
    std::vector<Ratio> ratios;
    for (const auto& [path, from, to] : {std::tuple("SDR to PQ", "bt709", kPq),
                                         {"HLG to PQ", kHlg, kPq},
                                         {"PQ to HLG", kPq, kHlg}}) {
      const Subject zscale = ffmpeg(fmt::format("{} zscale", path), uhd(), to_signal(from, to));
      for (const InstructionSet set : quick_instruction_sets()) {
        const std::string name = fmt::format("{} on {}", path, name_of(set));
        const bool is_fastest = set == available_instruction_sets().front();
        ratios.push_back({fmt::format("{}, speed over zscale's", name), zscale,
                          element(name, converter(to), uhd(), from, name_of(set)),
                          is_fastest ? at_least(1.5) : Target{}});
      }
    }
    const Subject plain = element("plain PQ to HLG", converter(kHlg), uhd());
    const auto add = [&](const char* name, const char* properties, const char* format,
                         Target target = {}) {
      ratios.push_back({fmt::format("{}, time over plain PQ to HLG", name),
                        element(name, converter(kHlg, properties, format), uhd()), plain, target});
    };
    add("two threads", "n-threads=2", "I420_10LE", at_most(0.59));
    add("source-peak=4000", "source-peak=4000", "I420_10LE");
    add("max-jump at rest", "max-jump=20", "I420_10LE");
    add("P010_10LE", "", "P010_10LE");
    add("v210", "", "v210");
    return ratios;
  }

  void heap_held() {
    const double frame_megabytes = 3e-6 * kUhdWidth * kUhdHeight;
    for (const auto& [name, pipeline, pooled_megabytes] :
         {std::tuple("fixed costs: heap held at UHD, MB", std::string("hdrbrightness"), 0.0),
          {"fixed costs: heap with all metrics and two threads, MB",
           fmt::format("hdrbrightness {} n-threads=2", kAllMetrics), 0.0},
          {"fixed costs: heap of hdrconvert beyond its output frame, MB",
           converter(kHlg, "max-jump=3 n-threads=2"), frame_megabytes}}) {
      if (!figures_.wants(name)) continue;
      element_trial(pipeline, uhd()(), kPq);  // loads the plugin
      const double before = test::heap_megabytes();
      const Trial trial = element_trial(pipeline, uhd()(), kPq);
      trial();
      figures_.print(name, test::heap_megabytes() - before - pooled_megabytes, at_most(8));
    }
  }

  // On a tiny picture, a change of caps is all that there is to time.
  void new_caps() {
    const std::string name = "fixed costs: new caps of PQ, HLG or SDR, the slowest, ms";
    if (!figures_.wants(name)) return;
    const Frames tiny = black_frames(16, 16);
    const std::unique_ptr<GstHarness, Releaser<gst_harness_teardown>> harness(
        gst_harness_new("hdrbrightness"));
    const std::array colorimetries{kPq, kHlg, "bt709"};
    std::array best_ms{1e30, 1e30, 1e30};
    for (int i = 0; i < 30; ++i) {
      const double ms = milliseconds_of([&] {
        gst_harness_set_src_caps_str(harness.get(), tiny.caps(colorimetries[i % 3]).c_str());
        const BufferPtr out(
            gst_harness_push_and_pull(harness.get(), gst_buffer_copy(tiny.buffers[0].get())));
      });
      best_ms[i % 3] = std::min(best_ms[i % 3], ms);
    }
    figures_.print(name, std::ranges::max(best_ms), at_most(5));
  }

  static Subject element(const std::string& name, const std::string& pipeline,
                         const FrameSource& frames, const char* colorimetry = kPq,
                         const std::string& set = "") {
    return {name, [=](Trials& trials) {
              const std::string factory = pipeline.substr(0, pipeline.find(' '));
              if (!has_element(factory)) throw Skipped(fmt::format("{} is not built", factory));
              trials.add(name, element_trial(pipeline, frames(), colorimetry, set));
            }};
  }

  static Subject ffmpeg(const std::string& name, const FrameSource& frames,
                        const std::string& filters) {
    return {name, [=](Trials& trials) { trials.add_ffmpeg(name, frames(), filters); }};
  }

  FrameSource uhd() {
    return [this]() -> const Frames& {
      if (!uhd_) uhd_ = landscape_frames(kUhdWidth, kUhdHeight);
      return *uhd_;
    };
  }

  // Frames that are made when first used, and kept to the end of the section.
  FrameSource kept(const std::string& name, const std::function<Frames()>& make) {
    return [=, this]() -> const Frames& {
      if (!other_frames_.contains(name)) other_frames_.emplace(name, make());
      return other_frames_.at(name);
    };
  }

  FrameSource as(GstVideoFormat format, int height_px = kUhdHeight) {
    return kept(fmt::format("{} {}", gst_video_format_to_string(format), height_px),
                [=, this] { return converted(uhd()(), format, height_px * 16 / 9, height_px); });
  }
  FrameSource hd() { return as(GST_VIDEO_FORMAT_I420_10LE, kUhdHeight / 2); }

  Figures& figures_;
  std::optional<Frames> uhd_;
  std::map<std::string, Frames> other_frames_;
  std::optional<Baseline> baseline_;
};

}  // namespace
}  // namespace hdrb::bench

int main(int argc, char** argv) try {
  using namespace hdrb::bench;
  gst_init(&argc, &argv);
  std::signal(SIGPIPE, SIG_IGN);  // a baseline that has failed is reported when it does not reply
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments == std::vector<std::string>{kServeBaseline}) {
    serve_baseline(landscape_frames(kUhdWidth, kUhdHeight));
    return 0;
  }
  Figures figures(arguments);
  Benchmark(figures).run();
  figures.print_count();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
