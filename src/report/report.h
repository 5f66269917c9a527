// What the command makes of a source, from a scan or from logs, and where it goes.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "record/log_format.h"
#include "report/timeline.h"

namespace hdrb {

struct Jump {
  uint64_t frame;
  double time_s;  // on the timeline
  JumpDirection direction;
  double il;
  double stops;  // IL − TIL
  double ilr;
};

struct Findings {
  static constexpr size_t kMaxSignals = 8;
  static constexpr size_t kMaxJumps = 500;

  std::string source;
  Part part;
  std::vector<Conditions> signals;  // in the order of their first frames
  Summary summary;
  Timeline timeline;
  std::vector<Jump> largest_jumps;  // the largest first
  std::vector<Warning> warnings;
  std::optional<std::string> incomplete;  // why this is not the whole source
};

// Its methods throw std::runtime_error, naming the file, when writing fails.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  virtual void lead_in(const LeadIn& /*frame*/) {}
  virtual void signal(const Conditions& /*conditions*/) {}
  // May return a warning of its own.
  virtual std::optional<Warning> frame(const FrameResult& /*step*/) { return std::nullopt; }
  virtual void warning(const Warning& /*warning*/) {}
  virtual void finish(const Findings& findings) = 0;
};
using Outputs = std::vector<std::unique_ptr<Output>>;

class Report {
 public:
  Report(std::string source, Part part, Outputs outputs);

  void lead_in(const LeadIn& frame);
  // Takes the reading's number, light and times, and computes the rest anew.
  FrameResult feed(Reading reading, const Conditions& conditions);
  void restart_adaptation() { programme_.restart_adaptation(); }
  // A repeated warning is kept once.
  void warn(const Warning& warning);
  // The first reason stands.
  void mark_incomplete(const std::string& reason);
  // Finishes every output that it can, and then throws the first failure, if there was one.
  void finish();

  [[nodiscard]] uint64_t frames() const { return frames_; }
  // Whole only after finish().
  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  void note_jump(const Jump& jump);

  Outputs outputs_;
  Programme programme_;
  std::optional<Conditions> conditions_;
  uint64_t frames_ = 0;
  Findings findings_;
};

}  // namespace hdrb
