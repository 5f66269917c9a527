// Feeds the entries of one log after another to a report, and checks that they join.
#pragma once

#include <optional>

#include "record/log_reader.h"
#include "report/report.h"
#include "report/time_window.h"

namespace hdrb {

struct ReplayOptions {
  Fields settings{};  // ProgrammeSettings that replace the logs' own
  TimeWindow window{};
};

// Throws std::runtime_error if the frame lacks the field of a limit. `log_name` is for that text.
void require_fields_of_limits(const Limits& limits, const Reading& reading,
                              const std::string& log_name);

// Its methods throw std::runtime_error, naming the log and the cause.
class LogReplay {
 public:
  LogReplay(Report& report, ReplayOptions options, bool has_several_logs);

  // Returns false once a frame is past the end of the time window.
  bool read(LogReader& log);
  // After all of a log has been read.
  void check_end(const LogReader& log);

 private:
  struct LastFrame {
    uint64_t frame;
    FrameTime time;
    double il;
    double shown_s;
    std::optional<LogStart> file;
  };

  bool add_frame(const LogReader& log, Reading reading);
  void begin_frames(const LogReader& log, const Reading& first);
  void check_part_join(const LogReader& log, const std::optional<LeadIn>& lead_in);
  void join_channel_file(const LogReader& log, const Reading& first, const LastFrame& last);
  void follow_conditions(const LogReader& log);

  Report& report_;
  ReplayOptions options_;
  bool has_several_logs_;
  std::optional<LastFrame> last_;
  std::optional<Conditions> logged_conditions_;
  Conditions conditions_;  // with the options' settings
  std::optional<ProgrammeSettings> first_part_settings_;
  uint64_t frame_offset_ = 0;
  JoinedStreams joined_streams_;
  double elapsed_s_ = 0.0;
  bool at_start_of_log_ = false;
  bool part_join_checked_ = false;
  bool programme_ended_ = false;
};

}  // namespace hdrb
