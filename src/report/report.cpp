#include "report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace hdrb {

Report::Report(std::string source, Part part, Outputs outputs) : outputs_(std::move(outputs)) {
  findings_.source = std::move(source);
  findings_.part = part;
}

template <class Action>
void Report::for_each_output(Action action) {
  const size_t failures = std::erase_if(outputs_, [&](const std::unique_ptr<Output>& output) {
    try {
      action(*output);
      return false;
    } catch (const std::runtime_error& error) {
      if (failure_listener_ && outputs_.size() > 1) failure_listener_(error.what());
      if (!first_failure_) first_failure_ = std::current_exception();
      return true;
    }
  });
  if (failures > 0 && outputs_.empty()) std::rethrow_exception(first_failure_);
}

void Report::follow_conditions(const Conditions& conditions) {
  if (conditions_ == conditions) return;
  conditions_ = conditions;
  std::vector<Conditions>& signals = findings_.signals;
  if (signals.size() < Findings::kMaxSignals && std::ranges::count(signals, conditions) == 0)
    signals.push_back(conditions);
  for_each_output([&](Output& output) { output.on_conditions(conditions); });
}

FrameResult Report::feed(Reading reading, const Conditions& conditions) {
  if (frames_ == 0) programme_.restart_summary(0);  // without the frames that were skipped
  FrameResult frame = programme_.feed(std::move(reading), conditions);
  add(frame, conditions);
  return frame;
}

void Report::add(const FrameResult& frame, const Conditions& conditions) {
  follow_conditions(conditions);
  ++frames_;
  for (const Warning& warning : frame.warnings) warn(warning);
  findings_.timeline.add(frame);
  if (checker_) checker_->feed(frame, conditions);
  std::vector<Warning> warnings;
  for_each_output([&](Output& output) {
    if (std::optional<Warning> warning = output.on_frame(frame)) warnings.push_back(*warning);
  });
  add_events(frame.events);
  for (const Warning& warning : warnings) warn(warning);
}

FrameResult Report::feed_before_excerpt(Reading reading, const Conditions& conditions) {
  reading.light.picture_change.reset();  // so that the first shot begins with the excerpt
  FrameResult frame = programme_.feed(std::move(reading), conditions);
  for (const Warning& warning : frame.warnings) warn(warning);
  return frame;
}

void Report::add_events(const Events& events) {
  if (frames_ == 0) return;
  for (const Event& event : events) {
    if (const auto* ended = std::get_if<Item>(&event)) {
      Item item = *ended;
      if (!first_item_) first_item_ = item.index;
      item.index -= *first_item_;
      // An excerpt sums up only its own part of the item that it begins in.
      const Place* first = findings_.timeline.first_place();
      if (first != nullptr && item.frame < first->frame && item.summary->frames > 0)
        static_cast<Place&>(item) = *first;
      item.source = findings_.source;
      if (describe_item_) describe_item_(item);
      publish(item);
    } else if (const auto* assessed = std::get_if<Junction>(&event)) {
      // The item before a junction always ends first, unless an excerpt began later than that.
      if (!first_item_ || assessed->item <= *first_item_) continue;
      Junction junction = *assessed;
      junction.item -= *first_item_;
      publish(junction);
    } else {
      publish(event);
    }
  }
}

void Report::publish(const Event& event) {
  findings_.add(event);
  if (checker_) checker_->add(event);
  for_each_output([&](Output& output) { output.on_event(event); });
}

void Report::restart_adaptation() {
  add_events(programme_.finish());
  programme_.restart_adaptation();
}

void Report::set_playlist(std::function<void(Item&)> describe) {
  findings_.is_playlist = true;
  describe_item_ = std::move(describe);
}

void Report::warn(const Warning& warning) {
  constexpr size_t kMaxWarnings = 100;
  std::vector<Warning>& warnings = findings_.warnings;
  if (warnings.size() > kMaxWarnings || std::ranges::count(warnings, warning) > 0) return;
  warnings.push_back(warnings.size() < kMaxWarnings
                         ? warning
                         : Warning{"There are further warnings, which are not listed."});
  for_each_output([&](Output& output) { output.on_warning(warnings.back()); });
}

void Report::mark_incomplete(const std::string& reason) {
  if (!findings_.incomplete) findings_.incomplete = reason;
}

void Report::finish() {
  failure_listener_ = nullptr;
  add_events(programme_.finish());
  if (findings_.incomplete) {
    const Warning partial{fmt::format("This result is partial: {}.", *findings_.incomplete)};
    if (std::ranges::count(findings_.warnings, partial) == 0) {
      findings_.warnings.push_back(partial);
      for_each_output([&](Output& output) { output.on_warning(partial); });
    }
  }
  if (frames_ > 0) findings_.summary = meter_summary_ ? *meter_summary_ : programme_.summary();
  if (checker_) {
    const bool is_selection = findings_.is_excerpt || findings_.part.count > 1;
    findings_.checklist = checker_->finish(
        findings_.summary, {findings_.incomplete, is_selection, findings_.warnings});
  }
  for_each_output([&](Output& output) { output.finish(findings_); });
  if (first_failure_) std::rethrow_exception(first_failure_);
}

}  // namespace hdrb
