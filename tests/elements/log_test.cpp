// The log at `location`, on disks good and bad.

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <future>
#include <map>
#include <nlohmann/json.hpp>
#include <thread>

#include "elements/grey_meter.h"
#include "support/temporary_file.h"

namespace hdrb::test {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<json> parsed(const std::vector<std::string>& lines) {
  std::vector<json> objects;
  objects.reserve(lines.size());
  for (const std::string& line : lines) objects.push_back(json::parse(line));
  return objects;
}

int64_t count_with(const std::vector<json>& log, const char* key) {
  return std::ranges::count_if(log, [&](const json& line) { return line.contains(key); });
}

TEST(Log, HoldsEveryFrameExactlyWithSignalsAndWarnings) {
  const TemporaryFile file;
  GreyMeter meter("sdr-white=203 location=" + file.path);
  meter.play(64, 2);
  meter.set_caps(video_caps("I420_10LE", 8, 8, "2:0:14:7"));
  meter.play(kBright, 1);
  meter.end();

  const std::vector<json> log = parsed(file.lines());
  ASSERT_EQ(log.size(), 10U);
  EXPECT_EQ(log[0]["format"], "hdrbrightness-log");
  EXPECT_EQ(log[0]["version"], 1);
  EXPECT_EQ(log[0]["settings"]["sdr-white"], 203);
  EXPECT_EQ(log[1]["signal"]["transfer"], "pq");
  EXPECT_EQ(log[2]["mean-luminance"], 0);
  EXPECT_EQ(log[4]["signal"]["colorimetry"], "2:0:14:7");
  EXPECT_EQ(log[5]["warning"]["message"], meter.warnings().at(0));
  for (const char* field : {"il", "til", "ilr", "max-rgb"})
    EXPECT_EQ(log[6][field], number(meter.messages("hdrbrightness").at(2), field));
  EXPECT_EQ(log[7]["jump"]["frame"], 2);
  EXPECT_EQ(log[8]["jump-end"]["kind"], "opening");
  EXPECT_EQ(log[9]["summary"]["frames"], 3);
}

TEST(Log, IsWrittenWhileTheStreamRunsAndHasNoSummaryWithoutAnEnd) {
  const TemporaryFile file;
  {
    GreyMeter meter("location=" + file.path);
    meter.play(kDark, 1);
    for (int wait = 0; wait < 3000 && file.lines().size() < 3; ++wait) g_usleep(10000);
    EXPECT_EQ(file.lines().size(), 3U);
  }
  EXPECT_EQ(count_with(parsed(file.lines()), "summary"), 0);
}

TEST(Log, ABadPathOrBadPercentilesFailTheStateChange) {
  for (const auto& [property, value] : {std::pair("location", "/no/such/folder/x.jsonl"),
                                        {"percentiles", "ten"},
                                        {"limits", "glare=9"}}) {
    EXPECT_THAT(start_error(fmt::format("hdrbrightness {}={} ! fakesink", property, value)),
                HasSubstr(value));
  }
}

TEST(Log, AFullDiskWarnsOnceAndLeavesWholeLinesWithoutASummary) {
  const TemporaryFile file;
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{20000, usual.rlim_max};
  GreyMeter meter("post-messages=false location=" + file.path);
  setrlimit(RLIMIT_FSIZE, &small);
  meter.play(kDark, 1000);
  meter.end();
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_THAT(meter.warnings(), ElementsAre(HasSubstr(file.path)));
  EXPECT_EQ(whole(meter.messages("hdrbrightness-summary").at(0), "frames"), 1000U);
  const std::vector<json> log = parsed(file.lines());
  EXPECT_GT(count_with(log, "frame"), 10);
  EXPECT_EQ(count_with(log, "summary"), 0);
}

TEST(Log, AnOfflineJobWhoseLogCannotBeWrittenFails) {
  GreyMeter meter("location=/dev/full");
  gst_harness_set_live(meter.get(), FALSE);
  meter.play(kDark, 1);
  meter.end();
  EXPECT_THAT(meter.errors(), ElementsAre(HasSubstr("No space left")));
}

TEST(Log, AnEarlierOneIsNotTouchedWithoutAFrame) {
  const TemporaryFolder folder;
  const std::string path = folder.path + "/a.log";
  std::ofstream(path) << "yesterday\n";
  GreyMeter("location=" + path).end();
  { const GreyMeter never_started("location=" + folder.path + "/b.log"); }
  EXPECT_THAT(folder.files(), ElementsAre(path));
  EXPECT_THAT(lines_of(path), ElementsAre("yesterday"));
}

TEST(Log, ALiveRestartKeepsEachEarlierOneAndAnOfflineJobReplacesIt) {
  const TemporaryFolder folder;
  const auto run = [&](bool live, int frames) {
    GreyMeter meter("location=" + folder.path + "/a.b.log");
    gst_harness_set_live(meter.get(), live);
    meter.play(kDark, frames);
    meter.end();
  };
  for (const int frames : {1, 2, 3}) run(true, frames);  // most likely within one second
  run(false, 4);
  std::vector<int64_t> frames;
  for (const std::string& file : folder.files()) {
    EXPECT_THAT(file, testing::MatchesRegex(R"(.*/a\.b(-[0-9]{8}T[0-9]{6}Z)?\.log)"));
    frames.push_back(count_with(parsed(lines_of(file)), "frame"));
  }
  EXPECT_THAT(frames, ElementsAre(1, 2, 4));
}

// A harness's clock stands still, so each frame's UTC runs ahead by its timestamp. Moving that
// clock on is then the same, to the meter, as setting the system clock back.
TEST(Log, FilesBeginOnThePeriodAndAStepOfTheClockLosesNothing) {
  constexpr uint64_t kPeriodNs = 2 * GST_SECOND;
  const TemporaryFolder folder;
  GreyMeter meter("log-period=2 location=" + folder.path + "/a.log");
  GreyMeter steady;
  for (GreyMeter* each : {&meter, &steady}) {
    each->play(kDark, 60);
    each->play(kBright, 90);
    if (each == &meter) gst_harness_set_time(meter.get(), 5 * GST_SECOND);
    each->play(kDark, 100);
    each->end();
  }
  std::map<uint64_t, double> tils;
  for (const std::string& file : folder.files()) {
    const std::vector<json> log = parsed(lines_of(file));
    const json& start = log.at(0)["start"];
    EXPECT_TRUE(log.at(1).contains("signal"));
    EXPECT_EQ(log.back()["summary"]["frames"], count_with(log, "frame"));
    const auto first = start["frame"].get<size_t>();
    if (first > 0) {
      EXPECT_EQ(start["til"], number(steady.messages("hdrbrightness").at(first - 1), "til"));
    }
    for (const json& line : log) {
      if (!line.contains("frame")) continue;
      EXPECT_EQ(line["utc"].get<uint64_t>() / kPeriodNs, start["utc"].get<uint64_t>() / kPeriodNs);
      EXPECT_TRUE(tils.emplace(line["frame"], line["til"]).second);
    }
  }
  EXPECT_GE(folder.files().size(), 5U);
  ASSERT_EQ(tils.size(), 250U);
  EXPECT_EQ(tils[249], number(steady.messages("hdrbrightness").back(), "til"));
}

TEST(Log, NotesACorruptFrame) {
  const TemporaryFile file;
  GreyMeter meter("location=" + file.path);
  meter.play(kDark, 2);
  BufferPtr damaged = GreyMeter::frame(kDark);
  GST_BUFFER_FLAG_SET(damaged.get(), GST_BUFFER_FLAG_CORRUPTED);
  meter.measure(std::move(damaged));
  meter.end();
  const std::vector<json> log = parsed(file.lines());
  EXPECT_EQ(count_with(log, "corrupt"), 1);
  EXPECT_EQ(log.at(4)["corrupt"], true);
  EXPECT_EQ(log.back()["summary"]["corrupt-frames"], 1);
}

// A pipe is a disk that stalls until it is read.
class StalledDisk : public testing::Test {
 public:
  static constexpr int kFrames = 12000;  // several times what the queue holds

  StalledDisk() {
    unlink(pipe_.path.c_str());
    mkfifo(pipe_.path.c_str(), 0600);
    reader_ = open(pipe_.path.c_str(), O_RDONLY | O_NONBLOCK);
  }
  ~StalledDisk() override { close(reader_); }

  std::unique_ptr<GreyMeter> meter(bool live) {
    auto made = std::make_unique<GreyMeter>("post-messages=false location=" + pipe_.path);
    gst_harness_set_live(made->get(), live);
    return made;
  }
  std::future<std::vector<json>> read_after(std::chrono::milliseconds delay) {
    return std::async(std::launch::async, [this, delay] {
      std::this_thread::sleep_for(delay);
      std::ifstream file(pipe_.path);
      std::vector<json> log;
      for (std::string line; std::getline(file, line);) {
        log.push_back(json::parse(line));
        if (log.back().contains("summary") || log.back().contains("incomplete")) break;
      }
      return log;
    });
  }

 private:
  TemporaryFile pipe_;
  int reader_;
};

TEST_F(StalledDisk, NeverStopsALivePicture) {
  const auto live = meter(true);
  live->play(kDark, kFrames);
  auto reading = read_after({});
  for (int i = 0; i < 20; ++i, g_usleep(20000)) live->play(kDark, 1);
  live->end();
  const std::vector<json> log = reading.get();
  EXPECT_THAT(live->warnings(),
              ElementsAre(HasSubstr("cannot be written"), HasSubstr("being written again")));
  EXPECT_TRUE(log.back().contains("incomplete"));
  int64_t lost = 0;
  for (const json& line : log) lost += line.value("lost", 0);
  EXPECT_GT(lost, 0);
  EXPECT_EQ(count_with(log, "frame") + lost, kFrames + 20);
}

TEST_F(StalledDisk, DoesNotHangTheEndOfALiveStream) {
  const auto live = meter(true);
  live->play(kDark, 1000);
  live->end();
  EXPECT_THAT(live->warnings(), ElementsAre(HasSubstr("stalled")));
}

TEST_F(StalledDisk, LosesNoLineOfAnOfflineJob) {
  const auto offline = meter(false);
  auto reading = read_after(std::chrono::milliseconds(1000));
  offline->play(kDark, kFrames);
  offline->end();
  const std::vector<json> log = reading.get();
  EXPECT_EQ(count_with(log, "frame"), kFrames);
  EXPECT_EQ(log.back()["summary"]["frames"], kFrames);
}

}  // namespace
}  // namespace hdrb::test
