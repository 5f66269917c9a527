#include <map>

#include "record/event_fields.h"
#include "record/field_access.h"
#include "record/json.h"
#include "report/outputs/event_sorter.h"
#include "report/outputs/json_stream.h"
#include "report/outputs/outputs.h"

namespace hdrb {
namespace {

Fields item_fields(const PlaylistItem& item) {
  return {{"source", item.name},
          {"frame", item.start.frame},
          {"stream-time", item.start.stream_time_ns},
          {"summary", summary_fields(item.summary)}};
}

Fields junction_fields(const Junction& junction, const PlaylistItem& later) {
  FieldWriter write;
  write("from", uint64_t{junction.to - 1});
  write("to", uint64_t{junction.to});
  write("frame", later.start.frame);
  write("stream-time", later.start.stream_time_ns);
  write("til-before", junction.til_before);
  if (junction.peak) {
    write("peak-stops", junction.peak->stops);
    write("peak-ilr", junction.peak->ilr);
    write("peak-time", junction.peak->place.time_ns());
  }
  write("excess-stops", junction.excess_stops);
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
    json_.add("signals", list_of(findings.signals, conditions_fields));
    json_.add("summary", summary_fields(findings.summary));
    json_.add("warnings", list_of(findings.warnings, warning_fields));
    if (!findings.items.empty()) {
      json_.add("items", list_of(findings.items, item_fields));
      json_.add("junctions", list_of(findings.junctions, [&](const Junction& junction) {
                  return junction_fields(junction, findings.items[junction.to]);
                }));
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
    EventSorter sorter{[this](const std::string& json) { items.add(json); }};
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
