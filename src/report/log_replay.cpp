#include "report/log_replay.h"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "base/secrets.h"
#include "programme/breaches.h"
#include "programme/figures.h"
#include "report/phrases.h"

namespace hdrb {

void require_fields_of_limits(const Limits& limits, const Reading& reading,
                              const std::string& log_name) {
  for (const Limit& limit : limits) {
    if (limit.field == kJumpLimit || !is_in_every_frame(limit.field) ||
        figure_value(reading, limit.field))
      continue;
    throw std::runtime_error(fmt::format(
        "{}: the log has no {}, so that limit cannot be checked; scan again with the limit set",
        log_name, limit.field));
  }
}

LogReplay::LogReplay(Report& report, ReplayOptions options, bool has_several_logs)
    : report_(report), options_(std::move(options)), has_several_logs_(has_several_logs) {
  if (!options_.window.is_everything()) report_.mark_as_excerpt();
}

bool LogReplay::read(LogReader& log) {
  at_start_of_log_ = true;
  part_join_checked_ = log.header().start.has_value();  // a channel's files are not parts
  while (std::optional<LogEntry> entry = log.next()) {
    if (auto* reading = std::get_if<Reading>(&*entry)) {
      if (!add_frame(log, std::move(*reading))) return false;
    } else if (const auto* lead_in = std::get_if<LeadIn>(&*entry)) {
      check_part_join(log, *lead_in);
    } else if (const auto* warning = std::get_if<Warning>(&*entry)) {
      // A warning about the log's own limits is found again if those limits are still in use.
      if (!warning->message.starts_with(kUncheckedLimit))
        report_.warn({scrub_urls(warning->message), warning->properties});
    } else {
      const auto* restart = std::get_if<Restart>(&*entry);
      if (restart != nullptr) {
        report_.restart_adaptation();
        joined_streams_ = {};
      } else {  // the end of a programme
        report_.end_shot();
      }
      if (restart == nullptr || *restart == Restart::reset) programme_ended_ = report_.frames() > 0;
    }
  }
  return true;
}

void LogReplay::check_end(const LogReader& log) {
  const Part part = log.header().part;
  if (const std::optional<std::string> reason = log.incomplete()) {
    if (part.count > 1) {
      throw std::runtime_error(fmt::format("{}: {} is unfinished: {}", log.path(), part_text(part),
                                           scrub_urls(*reason)));
    }
    report_.mark_incomplete(
        scrub_urls(has_several_logs_ ? fmt::format("{}: {}", log.path(), *reason) : *reason));
  }
  if (!part_join_checked_) check_part_join(log, std::nullopt);
}

bool LogReplay::add_frame(const LogReader& log, Reading reading) {
  const FrameTime& time = reading.time;
  const Place place{.stream_time_ns = time.stream_time_ns,
                    .position_s = elapsed_s_,
                    .earlier_streams_ns = joined_streams_.earlier_ns(time)};
  const TimeWindow::Side side = options_.window.side_of(time.utc_ns, place.time_ns());
  if (std::exchange(at_start_of_log_, false)) begin_frames(log, reading);
  reading.frame += frame_offset_;
  if (side == TimeWindow::Side::after) {
    report_.feed_after_excerpt(reading, log.conditions());
    return false;
  }
  if (std::exchange(programme_ended_, false)) {
    report_.warn(
        {"The log holds several programmes, or a reset. This report covers all its frames as one "
         "programme."});
  }
  follow_conditions(log);
  // A checklist says for itself what it could not check.
  if (find_field(options_.settings, "limits") != nullptr && !report_.has_specification())
    require_fields_of_limits(conditions_.programme.limits, reading, log.path());

  LastFrame last{reading.frame, time, reading.il, 0.0, log.header().start};
  // Once the window has begun, frames belong to it even if the clock is set back to before it.
  const bool is_reported = side == TimeWindow::Side::inside || report_.frames() > 0;
  last.shown_s = (is_reported ? report_.feed(std::move(reading), conditions_)
                              : report_.feed_before_excerpt(std::move(reading), conditions_))
                     .shown_s;
  elapsed_s_ += last.shown_s;
  last_ = std::move(last);
  return true;
}

void LogReplay::begin_frames(const LogReader& log, const Reading& first) {
  const std::optional<LogStart>& start = log.header().start;
  if (!part_join_checked_) check_part_join(log, std::nullopt);
  if (last_ && first.frame + frame_offset_ <= last_->frame)
    frame_offset_ = last_->frame + 1 - first.frame;
  if (!start) return;
  if (last_) {
    join_channel_file(log, first, *last_);
  } else if (start->til) {
    report_.resume(*start->til);
  }
}

void LogReplay::check_part_join(const LogReader& log, const std::optional<LeadIn>& lead_in) {
  // Twice a reading's tolerance: the parts may come from different instruction sets.
  constexpr double kToleranceStops = 0.002;
  part_join_checked_ = true;
  frame_offset_ = last_ ? last_->frame + 1 : 0;
  const bool meets = lead_in && last_ ? lead_in->stream_time_ns == last_->time.stream_time_ns &&
                                            std::abs(lead_in->il - last_->il) <= kToleranceStops
                                      : !lead_in && !last_;
  if (meets) return;
  throw std::runtime_error(
      fmt::format("{}: {} does not begin where the part before it ends: the source does not seek "
                  "exactly, so scan it whole",
                  log.path(), part_text(log.header().part)));
}

void LogReplay::join_channel_file(const LogReader& log, const Reading& first,
                                  const LastFrame& last) {
  const LogStart& start = log.header().start.value();
  const bool same_run = start.run_utc_ns == last.file.value().run_utc_ns;
  if (same_run && start.file_index == last.file.value().file_index + 1) return;
  if (same_run && start.til) report_.resume(*start.til);

  // Running time is preferred, because UTC may be stepped. But it starts again with each run.
  const bool by_running_time =
      same_run && is_usable_step(last.time.running_time_ns, first.time.running_time_ns);
  const uint64_t before_ns = by_running_time ? last.time.running_time_ns : last.time.utc_ns;
  const uint64_t now_ns = by_running_time ? first.time.running_time_ns : first.time.utc_ns;
  const bool is_known = is_usable_step(before_ns, now_ns);
  if (!is_known) {
    report_.warn(
        {fmt::format("{} does not begin after the log before it ends, so the gap between "
                     "them is unknown. The clock may have been set back.",
                     log.path())});
  }
  report_.note_break(is_known ? to_ns(to_seconds(now_ns - before_ns) - last.shown_s) : 0);
}

void LogReplay::follow_conditions(const LogReader& log) {
  if (logged_conditions_ == log.conditions()) return;
  logged_conditions_ = conditions_ = log.conditions();
  apply_programme_settings(options_.settings, conditions_.programme);
  if (log.header().part.count == 1) return;
  if (!first_part_settings_) first_part_settings_ = conditions_.programme;
  if (std::exchange(conditions_.programme, *first_part_settings_) != *first_part_settings_) {
    report_.warn(
        {"The parts were scanned with different thresholds, time constants or limits. This report "
         "uses those of the first."});
  }
}

}  // namespace hdrb
