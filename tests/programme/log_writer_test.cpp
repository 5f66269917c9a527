// The log's thread against the streaming thread. CI also runs this under ThreadSanitizer.

#include "record/log_writer.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include "record/log_format.h"
#include "support/temporary_file.h"

namespace hdrb::test {
namespace {

void drain(LogWriter& writer) {
  while (!writer.wait(LogWriter::Until::empty)) {
  }
}

TEST(LogWriter, NoLineIsLostOrRepeatedAcrossFilesWhileOthersAskAboutIt) {
  constexpr int kLines = 20000;
  const TemporaryFolder folder;
  {
    LogWriter writer(folder.path + "/a.log");
    const std::jthread watcher([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        EXPECT_THAT(writer.take_incidents(), testing::IsEmpty());
        writer.wait(LogWriter::Until::empty);
        std::this_thread::yield();
      }
    });
    for (int line = 0; line < kLines; ++line) {
      if (line % 4000 == 0) writer.begin_file("header\n", EarlierLog::keep);
      writer.append(std::to_string(line) + '\n');
      if (line % 4000 == 3999) writer.append_summary("summary\n");
    }
  }
  std::vector<int> numbers;
  ASSERT_EQ(folder.files().size(), 5U);
  for (const std::string& file : folder.files()) {
    const std::vector<std::string> lines = lines_of(file);
    EXPECT_EQ(lines.front() + lines.back(), "headersummary");
    for (size_t i = 1; i + 1 < lines.size(); ++i) numbers.push_back(std::stoi(lines[i]));
  }
  std::ranges::sort(numbers);
  ASSERT_EQ(numbers.size(), size_t{kLines});
  EXPECT_EQ(std::ranges::adjacent_find(numbers), numbers.end());
}

TEST(LogWriter, EachFullDiskIsReportedAndTheHeaderAndSignalOutlastIt) {
  const TemporaryFile file;
  LogWriter writer(file.path);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const std::string signal = log_line::signal({});
  std::vector<LogIncident::Kind> incidents;
  const auto write = [&](const std::string& line, bool disk_is_full) {
    const rlimit limit{disk_is_full ? 3 : usual.rlim_cur, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
    writer.append(line);
    drain(writer);
    setrlimit(RLIMIT_FSIZE, &usual);
    for (const LogIncident& incident : writer.take_incidents()) incidents.push_back(incident.kind);
  };
  writer.begin_file("header\n", EarlierLog::keep);
  write(signal, true);
  write("0\n", true);
  write("1\n", false);
  write("2\n", true);
  write("3\n", false);
  writer.append_summary("summary\n");
  drain(writer);

  using enum LogIncident::Kind;
  EXPECT_THAT(incidents, testing::ElementsAre(write_failed, recovered, write_failed, recovered));
  EXPECT_THAT(file.lines(), testing::ElementsAre(
                                "header", R"({"lost":2})", testing::StartsWith(R"({"signal")"), "1",
                                R"({"lost":1})", "3", testing::StartsWith(R"({"incomplete")")));
}

}  // namespace
}  // namespace hdrb::test
