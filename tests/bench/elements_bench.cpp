// The elements beside FFmpeg and beside each other. Arguments choose sections; none runs them all.

#include <gst/check/gstharness.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <map>

#include "bench/trials.h"
#include "pixels/instruction_set.h"
#include "support/heap.h"

namespace hdrb::bench {
namespace {

constexpr int kUhdWidth = 3840;
constexpr int kUhdHeight = 2160;
constexpr const char* kPq = "bt2100-pq";
constexpr const char* kHlg = "bt2100-hlg";
constexpr const char* kMeter = "hdrbrightness";

class SavedFrames {
 public:
  explicit SavedFrames(const Frames& frames)
      : path(std::filesystem::temp_directory_path() /
             (take_string(g_uuid_string_random()) + ".yuv")) {
    frames.save(path);
  }
  SavedFrames(const SavedFrames&) = delete;
  SavedFrames& operator=(const SavedFrames&) = delete;
  ~SavedFrames() { std::remove(path.c_str()); }

  std::string path;
};

std::string to_linear(const std::string& curve, int nominal_nits) {
  return "setparams=range=tv:colorspace=bt2020nc:color_primaries=bt2020:color_trc=" + curve +
         ",zscale=t=linear:npl=" + std::to_string(nominal_nits) + ":f=bilinear,format=gbrpf32le";
}

void against_zscale(const Frames& uhd) {
  const SavedFrames saved(uhd);
  Trials trials;
  trials.add("only reading", reading_trial(uhd));
  trials.add_ffmpeg("PQ zscale", saved.path, uhd, to_linear("smpte2084", 1000));
  trials.add_ffmpeg("HLG zscale", saved.path, uhd, to_linear("arib-std-b67", 1000));
  const std::vector<InstructionSet> sets = available_instruction_sets();
  for (const InstructionSet set : sets) {
    trials.add(std::string("PQ ") + name_of(set), element_trial(kMeter, uhd, kPq, name_of(set)));
    trials.add(std::string("HLG ") + name_of(set), element_trial(kMeter, uhd, kHlg, name_of(set)));
  }
  trials.run();
  for (const std::string signal : {"PQ ", "HLG "}) {
    for (const InstructionSet set : sets) {
      const std::string name = signal + name_of(set);
      print_figure(name + ": speed over zscale's", trials.ms(signal + "zscale") / trials.ms(name),
                   set == sets.front()           ? "at least 3; goal 5"
                   : set == InstructionSet::avx2 ? "at least 1.3"
                                                 : "");
      if (set == InstructionSet::avx2)
        print_figure(name + ": frames a second", 1000 / trials.ms(name), "at least 60");
    }
    print_figure(signal + "time over only reading",
                 trials.ms(signal + name_of(sets.front())) / trials.ms("only reading"), "goal 2");
  }
}

void against_itself(const Frames& uhd) {
  struct Variant {
    std::string name;
    const Frames& frames;
    std::string target;
    std::string properties{};
    std::string colorimetry = kPq;
  };
  const auto as = [&](GstVideoFormat format) {
    return converted(uhd, format, kUhdWidth, kUhdHeight);
  };
  const Frames p010 = as(GST_VIDEO_FORMAT_P010_10LE);
  const Frames i422 = as(GST_VIDEO_FORMAT_I422_10LE);
  const Frames i420 = as(GST_VIDEO_FORMAT_I420);
  const Frames v210 = as(GST_VIDEO_FORMAT_v210);
  const Frames hd = converted(uhd, GST_VIDEO_FORMAT_I420_10LE, kUhdWidth / 2, kUhdHeight / 2);
  const Frames eight_k = converted(uhd, GST_VIDEO_FORMAT_I420_10LE, kUhdWidth * 2, kUhdHeight * 2);
  const Frames black = black_frames(kUhdWidth, kUhdHeight);
  const Frames noise = noise_frames(kUhdWidth, kUhdHeight);
  const std::string all_metrics = "metrics=scaled+spatial+distribution";
  const std::vector<Variant> variants{
      {"P010_10LE", p010, "at most 1.3"},
      {"I422_10LE", i422, "at most 1.3"},
      {"8-bit SDR", i420, "at most 1.3", "", "bt709"},
      {"v210", v210, "at most 1.6"},
      {"method=luma", uhd, "at most 0.5", "method=luma"},
      {"two threads", uhd, "at most 0.59", "n-threads=2"},
      {"1080p", hd, "0.8 to 1.2"},
      {"8K", eight_k, "0.8 to 1.2"},
      {"black", black, "0.8 to 1.2"},
      {"noise", noise, "0.8 to 1.2"},
      {"all metrics", uhd, "at most 4", all_metrics},
      {"all metrics, noise", noise, "at most 4", all_metrics},
      {"ICtCp", uhd, "", "matrix=ictcp"},
  };
  Trials trials;
  trials.add("plain", element_trial(kMeter, uhd, kPq));
  for (const Variant& variant : variants) {
    trials.add(variant.name, element_trial("hdrbrightness " + variant.properties, variant.frames,
                                           variant.colorimetry));
  }
  trials.run();
  for (const Variant& variant : variants) {
    const double pixel_ratio =
        1.0 * variant.frames.info.width * variant.frames.info.height / (kUhdWidth * kUhdHeight);
    print_figure(variant.name + ": time for a pixel over plain",
                 trials.ms(variant.name) / pixel_ratio / trials.ms("plain"), variant.target);
  }
}

void overlay(const Frames& uhd) {
  Trials trials;
  trials.add("meter", element_trial(kMeter, uhd, kPq));
  trials.add("overlay", overlay_trial(uhd, kPq));
  trials.run();
  print_figure("overlay: time over the meter's", trials.ms("overlay") / trials.ms("meter"),
               "at most 1");
}

void display_map(const Frames& uhd) {
  if (!ObjectPtr<GstElementFactory>(gst_element_factory_find("hdrdisplaymap"))) {
    std::puts("skipped: hdrdisplaymap is not built");
    return;
  }
  const Frames hd = converted(uhd, GST_VIDEO_FORMAT_I420_10LE, kUhdWidth / 2, kUhdHeight / 2);
  const SavedFrames saved(hd);
  const std::string to_sdr =
      ",zscale=p=bt709,tonemap=hable:desat=0,zscale=t=bt709:m=bt709:r=tv,format=yuv420p";
  const std::string mapper = "hdrdisplaymap ! capsfilter caps=video/x-raw,format=I420";
  Trials trials;
  trials.add_ffmpeg("PQ tonemap", saved.path, hd, to_linear("smpte2084", 100) + to_sdr);
  trials.add_ffmpeg("HLG tonemap", saved.path, hd, to_linear("arib-std-b67", 100) + to_sdr);
  trials.add("PQ hdrdisplaymap", element_trial(mapper, hd, kPq));
  trials.add("HLG hdrdisplaymap", element_trial(mapper, hd, kHlg));
  trials.run();
  for (const std::string signal : {"PQ ", "HLG "}) {
    print_figure(signal + "hdrdisplaymap: speed over FFmpeg's chain",
                 trials.ms(signal + "tonemap") / trials.ms(signal + "hdrdisplaymap"), "at least 2");
  }
}

void fixed_costs(const Frames& uhd) {
  for (const std::string properties : {"", "metrics=scaled+spatial+distribution n-threads=2"}) {
    element_trial(kMeter, uhd, kPq);  // loads the plugin
    const double before = test::heap_megabytes();
    const Trial trial = element_trial("hdrbrightness " + properties, uhd, kPq);
    trial();
    print_figure(properties.empty() ? "heap held at UHD, MB"
                                    : "the same with all metrics and two threads, MB",
                 test::heap_megabytes() - before, "under 8");
  }

  // On a tiny picture, a change of caps is all that there is to time.
  const Frames tiny = black_frames(16, 16);
  const std::unique_ptr<GstHarness, Releaser<gst_harness_teardown>> harness(
      gst_harness_new(kMeter));
  std::map<std::string, double> best_ms{{kPq, 1e30}, {kHlg, 1e30}, {"bt709", 1e30}};
  for (int round = 0; round < 10; ++round) {
    for (auto& entry : best_ms) {
      entry.second =
          std::min(entry.second, milliseconds_of([&] {
                     gst_harness_set_src_caps_str(harness.get(), tiny.caps(entry.first).c_str());
                     const BufferPtr out(gst_harness_push_and_pull(
                         harness.get(), gst_buffer_copy(tiny.buffers[0].get())));
                   }));
    }
  }
  for (const auto& [colorimetry, ms] : best_ms)
    print_figure("new " + colorimetry + " caps, ms", ms, "under 5");
}

}  // namespace
}  // namespace hdrb::bench

int main(int argc, char** argv) try {
  using namespace hdrb::bench;
  gst_init(&argc, &argv);
  const std::vector<std::string> chosen(argv + 1, argv + argc);
  const std::vector<std::pair<std::string, void (*)(const Frames&)>> sections{
      {"zscale", against_zscale},
      {"variants", against_itself},
      {"fixed-costs", fixed_costs},
      {"overlay", overlay},
      {"displaymap", display_map}};
  const Frames uhd = landscape_frames(kUhdWidth, kUhdHeight);
  for (const auto& [name, section] : sections) {
    if (!chosen.empty() && std::ranges::count(chosen, name) == 0) continue;
    std::printf("\n== %s\n", name.c_str());
    section(uhd);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
