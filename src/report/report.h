// Takes the frames of a scan or of logs, collects the findings, and passes both to the outputs.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "programme/programme.h"
#include "report/output.h"
#include "spec/checker.h"

namespace hdrb {

// An output that fails is dropped, and the others carry on. Its exception comes out of finish(), or
// at once if no output is left.
class Report {
 public:
  Report(std::string source, Part part, Outputs outputs);

  // `listener` is called at once if an output fails before finish(), while others still work.
  void on_output_failure(std::function<void(const std::string&)> listener) {
    failure_listener_ = std::move(listener);
  }

  // Call before the first frame. The specification's limits must be among the frames' conditions.
  void check_against(const Specification& spec) { checker_.emplace(spec); }
  [[nodiscard]] bool has_specification() const { return checker_.has_value(); }

  // Takes the reading's number, light and times, and computes the rest anew.
  FrameResult feed(Reading reading, const Conditions& conditions);
  // In place of feed(), for the results of a Meter. The events that end the stream, and the
  // summary, follow.
  void add(const FrameResult& frame, const Conditions& conditions);
  void add_events(const Events& events);
  void set_summary(Summary summary) { meter_summary_ = std::move(summary); }
  // For a frame before an excerpt: the eye adapts to it, but it is not reported.
  FrameResult feed_before_excerpt(Reading reading, const Conditions& conditions);
  // For the frame after an excerpt, which may end an outage that began within it.
  void feed_after_excerpt(const Reading& reading, const Conditions& conditions) {
    add_events(programme_.gap_before(reading, conditions));
  }
  void mark_as_excerpt() { findings_.is_excerpt = true; }

  // These are as for Programme.
  void restart_adaptation();
  void begin_item() { programme_.begin_item(); }
  void end_shot() { add_events(programme_.end_shot()); }
  void resume(double til) { programme_.resume(til); }
  void note_break(uint64_t gap_ns) { programme_.note_break(gap_ns); }

  // Makes this a playlist's report. `describe` is given each item as it ends, to say what it was.
  void set_playlist(std::function<void(Item&)> describe);
  // A repeated warning is kept once.
  void warn(const Warning& warning);
  // Only the first reason is kept.
  void mark_incomplete(const std::string& reason);
  void finish();

  [[nodiscard]] uint64_t frames() const { return frames_; }
  // Complete only after finish().
  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  template <class Action>
  void for_each_output(Action action);
  void follow_conditions(const Conditions& conditions);
  void publish(const Event& event);

  Outputs outputs_;
  std::exception_ptr first_failure_;
  std::function<void(const std::string&)> failure_listener_;
  Programme programme_;
  std::optional<Checker> checker_;
  std::optional<Conditions> conditions_;
  std::optional<Summary> meter_summary_;
  std::function<void(Item&)> describe_item_;
  std::optional<uint64_t> first_item_;  // an excerpt numbers its items from 0 too
  uint64_t frames_ = 0;
  Findings findings_;
};

}  // namespace hdrb
