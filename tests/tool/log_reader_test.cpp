#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "record/event_fields.h"
#include "report/log_set.h"
#include "support/temporary_file.h"

namespace hdrb::test {
namespace {

using testing::HasSubstr;

std::string stored_log() {
  std::ostringstream text;
  text << std::ifstream(FIXTURES "/version-1.log").rdbuf();
  return text.str();
}

Findings report_on(const std::vector<std::string>& paths) {
  LogSet logs(paths, [] { return false; });
  Report report(logs.source(), {}, {});
  logs.replay(report);
  report.finish();
  return report.findings();
}

Findings report_on_text(const std::string& text) {
  const TemporaryFile file;
  std::ofstream(file.path, std::ios::binary) << text;
  return report_on({file.path});
}

std::string refusal(const std::string& text) {
  try {
    report_on_text(text);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "it was accepted";
}

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

TEST(LogReader, ARewindAfterTheSummaryLeavesTheLogWhole) {
  EXPECT_FALSE(report_on_text(stored_log() + "{\"restart\":\"seek\"}\n").incomplete);
  EXPECT_FALSE(report_on_text(stored_log() + "{\"end-programme\":{\"frames\":2}}\n").incomplete);
}

TEST(LogReader, AResetIsMentioned) {
  std::string log = stored_log();
  const size_t start = log.find("{\"end-programme");
  log.erase(start, log.find('\n', start) + 1 - start);
  EXPECT_THAT(report_on_text(log).warnings.back().message, HasSubstr("reset"));
}

size_t line_start(const std::string& text, int line) {
  size_t start = 0;
  while (--line > 0) start = text.find('\n', start) + 1;
  return start;
}

std::string with_line(std::string text, int line, const std::string& fresh) {
  return text.insert(line_start(text, line), fresh + "\n");
}

// The fixtures hold black and PQ code 573, which is 203.703 cd/m². They are never made again.
TEST(Version1, AnElementsLogOpens) {
  const Findings findings = report_on({FIXTURES "/version-1.log"});
  EXPECT_EQ(findings.incomplete, std::nullopt);
  EXPECT_EQ(findings.summary.frames, 12);
  EXPECT_NEAR(findings.summary.il_max.value().value, 7.67032, 0.001);
  EXPECT_NEAR(findings.summary.il_min.value().value, std::log2(0.005), 1e-9);
  EXPECT_EQ(findings.summary.declared.max_cll_nits, 1000);
  ASSERT_EQ(findings.largest_jumps.size(), 1);
  EXPECT_EQ(findings.largest_jumps[0].frame, 3);
  EXPECT_THAT(findings.warnings.at(0).properties, testing::ElementsAre("matrix"));
}

TEST(Version1, PartsJoin) {
  const Findings findings =
      report_on({FIXTURES "/version-1-part-2.log", FIXTURES "/version-1-part-1.log"});
  EXPECT_EQ(findings.summary.frames, 6);
  ASSERT_EQ(findings.largest_jumps.size(), 1);
  EXPECT_EQ(findings.largest_jumps[0].frame, 3);
}

TEST(LogReader, TakesALogThatWentThroughWindows) {
  std::string text = "\xEF\xBB\xBF";
  for (const char character : stored_log())
    text += character == '\n' ? "\r\n \r\n" : std::string(1, character);
  const Findings findings = report_on_text(text);
  EXPECT_EQ(findings.incomplete, std::nullopt);
  EXPECT_EQ(summary_fields(findings.summary), summary_fields(report_on_text(stored_log()).summary));
}

TEST(LogReader, ALogCutAnywhereIsReadToItsLastWholeLineAndMarked) {
  const std::string log = stored_log();
  for (size_t length = line_start(log, 2); length < log.size() - 1; length += 7) {
    const std::string kept = log.substr(0, length);
    uint64_t frames = 0;
    for (size_t at = kept.find("\n{\"frame\""); at != std::string::npos;
         at = kept.find("\n{\"frame\"", at + 1))
      frames += log.find('\n', at + 1) <= length ? 1 : 0;
    const Findings findings = report_on_text(kept);
    ASSERT_THAT(findings.incomplete.value_or(""), HasSubstr("last whole line")) << length;
    ASSERT_EQ(findings.summary.frames, frames) << length;
  }
}

TEST(LogReader, LostLinesMakeItPartial) {
  std::string log = stored_log();
  log.replace(line_start(log, 4), line_start(log, 5) - line_start(log, 4), "{\"lost\":1}\n");
  EXPECT_THAT(report_on_text(log).incomplete.value_or(""), HasSubstr("lost"));
}

TEST(LogReader, SkipsAnUnknownKindOfLineWithOneWarning) {
  const std::string line = R"({"weather":{"sky":"blue"}})";
  const Findings findings =
      report_on_text(with_line(with_line(stored_log(), 4, line), 7, line) + line);
  EXPECT_EQ(findings.incomplete, std::nullopt);
  EXPECT_EQ(findings.summary.frames, 12);
  EXPECT_EQ(std::ranges::count_if(findings.warnings,
                                  [](const Warning& warning) {
                                    return warning.message.find("'weather'") != std::string::npos;
                                  }),
            1);
}

TEST(Manual, DescribesEveryKindOfLineAndEvent) {
  const auto page = [](const char* name) {
    std::ostringstream text;
    text << std::ifstream(fmt::format("{}/../../docs/{}", FIXTURES, name)).rdbuf();
    return text.str();
  };
  for (const char* key : EnumNames<LineKind>::kNames)
    EXPECT_THAT(page("log.md"), HasSubstr(fmt::format("\n| `{}` |", key)));
  for (const EventKind& kind : event_kinds()) {
    EXPECT_THAT(page("log.md"), HasSubstr(fmt::format("`{}`", kind.name)));
    EXPECT_THAT(page("reference.md"), HasSubstr(fmt::format("### hdrbrightness-{}\n", kind.name)));
    if (kind.json_list.empty()) continue;
    EXPECT_THAT(page("command.md"), HasSubstr(fmt::format("`{}`", kind.json_list)));
  }
}

TEST(LogReader, NamesTheLineAndTheCause) {
  const std::string log = stored_log();
  const std::string third =
      log.substr(line_start(log, 3), line_start(log, 4) - line_start(log, 3) - 1);
  const std::vector<std::pair<std::string, const char*>> cases{
      {"", "empty"},
      {"frame,il\n0,1\n", "line 1: not an hdrbrightness log"},
      {"\xFF\xFE{", "line 1: the text is UTF-16"},
      {replaced(log, "\"version\":1", "\"version\":2"), "line 1: the log has format version 2"},
      {with_line(log, 4, "hello"), "line 4: not a JSON object"},
      {with_line(log, 4, "{\"frame\":"), "line 4: not valid JSON"},
      {with_line(log, 4, third), "line 4: found frame 0, but expected frame 1"},
      {with_line(log, 2, third), "line 2: a frame comes before any signal"},
      {with_line(log, 4, R"({"a":")" + std::string(1 << 20, 'x') + "\"}"),
       "line 4: the line is longer than 1 MB"},
      {with_line(log, 4, "{\"a\":" + std::string(100000, '[')), "line 4: nested deeper than 32"},
      {replaced(log, "\"mean-luminance\":0.0", R"("mean-luminance":"0")"),
       "line 3: the field 'mean-luminance' has"},
      {replaced(log, "\"mean-luminance\":0.0", "\"mean-luminance\":-1"),
       "line 3: the field 'mean-luminance' is out"},
      {replaced(log, "\"mean-luminance\":0.0", "\"mean-luminance\":9"),
       "line 3: 'il' does not match"},
      {replaced(log, "\"mean-luminance\":0.0", "\"il\":0.0"),
       "line 3: the field 'il' appears twice"},
      {replaced(log, "\"frame\":0,", R"("frame":0,"=1+1":2,)"),
       "line 3: '=1+1' is not a field's name"},
      {log + log, "a second log begins here"},
  };
  for (const auto& [text, cause] : cases) EXPECT_THAT(refusal(text), HasSubstr(cause));
}

TEST(LogReader, AMutatedLogIsRefusedOrMarkedOrStillRight) {
  // Up to the end of its first programme: nothing counts the frames just before a reset.
  std::string log = replaced(stored_log(), "end-programme", "summary");
  log.resize(log.find('\n', log.find("summary")) + 1);
  const Summary truth = report_on_text(log).summary;
  const std::array<std::string, 9> splices{
      "", "\n", "null", "-", "1e999", "\"", "{", "99999999999999999999", std::string(1, '\0')};
  std::mt19937 random(2163);  // NOLINT(cert-msc32-c,cert-msc51-cpp): seeded to repeat
  int refused = 0;
  for (int round = 0; round < 3000; ++round) {
    std::string text = log;
    const size_t at = random() % text.size();
    switch (round % 3) {
      case 0: text[at] = static_cast<char>(random()); break;
      case 1: text.replace(at, random() % 8, splices[random() % splices.size()]); break;
      default: text.erase(at, random() % 1000);
    }
    try {
      const Findings findings = report_on_text(text);
      if (findings.incomplete) continue;
      ASSERT_EQ(findings.summary.frames, truth.frames) << "round " << round;
      ASSERT_NEAR(findings.summary.il_max.value().value, truth.il_max.value().value, 1e-5)
          << "round " << round;
      ASSERT_TRUE(std::isfinite(findings.summary.il.value())) << "round " << round;
    } catch (const std::runtime_error& error) {
      ASSERT_THAT(error.what(), HasSubstr(": line ")) << "round " << round;
      ++refused;
    }
  }
  EXPECT_GT(refused, 1500);
}

}  // namespace
}  // namespace hdrb::test
