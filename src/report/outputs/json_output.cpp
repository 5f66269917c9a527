#include <map>

#include "record/event_fields.h"
#include "record/field_access.h"
#include "record/json.h"
#include "report/outputs/event_sorter.h"
#include "report/outputs/json_stream.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

Fields check_fields(const SpecCheck& check) {
  FieldWriter write;
  write("check", check.name);
  write("result", check.result);
  write("expected", check.expected);
  write("found", check.found);
  if (const std::optional<Place>& place = check.first_failure) {
    write("frame", place->frame);
    write("stream-time", place->time_ns());
    write.unless("timecode", place->timecode, std::string());
  }
  return std::move(write.fields);
}

class JsonOutput : public Output {
 public:
  explicit JsonOutput(const std::string& path) : file_(path) {
    for (const EventKind& kind : event_kinds()) {
      if (!kind.json_list.empty()) lists_.try_emplace(kind.json_list, file_);
    }
  }

  void on_event(const Event& event) override {
    if (!is_final(event)) return;
    lists_.at(kind_of(event).json_list)
        .sorter.add(place_of(event).frame, json_text(event_fields(event)));
  }

  void finish(const Findings& findings) override {
    json_.add("source", findings.source);
    if (findings.part.count > 1) {
      json_.add("part", findings.part.index);
      json_.add("parts", findings.part.count);
    }
    json_.add("partial", findings.incomplete || findings.is_excerpt || findings.part.count > 1);
    if (findings.checklist) {
      json_.add("specification", findings.checklist->specification);
      json_.add("checks", list_of(findings.checklist->checks, check_fields));
    }
    json_.add("signals", list_of(findings.signals, conditions_fields));
    json_.add("summary", summary_fields(findings.summary));
    json_.add("warnings", list_of(findings.warnings, warning_fields));
    for (const EventKind& kind : event_kinds()) {
      if (kind.needs_items && findings.items.empty()) lists_.erase(kind.json_list);
    }
    for (auto& [name, list] : lists_) {
      list.sorter.flush();
      json_.add(std::string(name), list.items);
    }
    json_.close();
    file_.commit();
  }

 private:
  struct EventList {
    explicit EventList(OutputFile& file) : items(file) {}

    SpooledList items;
    EventSorter<std::string> sorter{[this](const std::string& json) { items.add(json); }};
  };

  OutputFile file_;
  JsonStream json_{file_};
  std::map<std::string_view, EventList> lists_;
};

}  // namespace

std::unique_ptr<Output> json_output(const OutputRequest& request) {
  return std::make_unique<JsonOutput>(request.path);
}

}  // namespace hdrb
