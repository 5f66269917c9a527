#include "capi/hdrbrightness.h"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "capi/named_formats.h"
#include "capi/sample_meter.h"
#include "record/event_fields.h"
#include "record/field_access.h"
#include "record/fields.h"
#include "record/json.h"

struct HdrbRecord {
  const HdrbMeter* meter;
  std::string name;
  hdrb::Fields fields;
  mutable std::string json{};  // made when it is asked for
};

struct HdrbMeter {
  hdrb::SampleMeter engine;
  mutable std::optional<HdrbRecord> frame;  // made when it is asked for
  std::optional<HdrbRecord> event;
  std::optional<HdrbRecord> summary;
  std::string warning;
  mutable std::array<char, 4096> error{};  // fixed, so that it can also tell of a lack of memory
};

namespace hdrb {
namespace {

// No exception may reach C.
template <class Action>
int guarded_call(const HdrbMeter* meter, Action action) noexcept {
  if (meter == nullptr) return -1;
  const auto fail = [&](const char* cause) {
    std::snprintf(meter->error.data(), meter->error.size(), "%s", cause);
    return -1;
  };
  try {
    try {
      action();
      return 0;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      // A byte that is not UTF-8 becomes three.
      const size_t room = meter->error.size() / 3 - 1;
      return fail(valid_utf8(std::string_view(error.what()).substr(0, room)).c_str());
    }
  } catch (const std::exception&) {
    return fail("there is not enough memory");
  }
}

template <class Pointee>
Pointee* non_null(Pointee* pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(fmt::format("'{}' is null", name));
  return pointer;
}

const HdrbMeter* meter_of(const HdrbRecord* record) {
  return record != nullptr ? record->meter : nullptr;
}

const FieldValue* field_at_path(const Fields& fields, std::string_view path) {
  const size_t slash = path.find('/');
  const FieldValue* value = find_field(fields, path.substr(0, slash));
  if (slash == std::string_view::npos) return value;
  const auto* inner = std::get_if<Fields>(value);
  return inner != nullptr ? field_at_path(*inner, path.substr(slash + 1)) : nullptr;
}

const FieldValue& recorded_value(const HdrbRecord& record, const char* field) {
  if (const FieldValue* value = field_at_path(record.fields, non_null(field, "field")))
    return *value;
  throw std::invalid_argument(fmt::format("this {} has no field '{}'", record.name, field));
}

double recorded_number(const HdrbRecord& record, const char* field) {
  const FieldValue& value = recorded_value(record, field);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? 1.0 : 0.0;
  if (const auto* whole = std::get_if<uint64_t>(&value))
    return *whole == kNoTime ? -1.0 : static_cast<double>(*whole);
  if (const std::optional<double> number = value_as<double>(value)) return *number;
  throw std::invalid_argument(fmt::format("the field '{}' is not a number", field));
}

const HdrbRecord* kept_summary(HdrbMeter* meter, const Summary& summary) {
  return &meter->summary.emplace(HdrbRecord{meter, "summary", summary_fields(summary)});
}

}  // namespace
}  // namespace hdrb

using hdrb::guarded_call;
using hdrb::non_null;

const char* hdrb_version() { return HDRB_VERSION; }

HdrbMeter* hdrb_meter_new() {
  try {
    return new HdrbMeter;
  } catch (const std::exception&) {
    return nullptr;
  }
}

void hdrb_meter_free(HdrbMeter* meter) { delete meter; }

const char* hdrb_meter_error(const HdrbMeter* meter) {
  return meter != nullptr ? meter->error.data() : "'meter' is null";
}

int hdrb_meter_set(HdrbMeter* meter, const char* property, const char* value) {
  return guarded_call(
      meter, [&] { meter->engine.set(non_null(property, "property"), non_null(value, "value")); });
}

int hdrb_meter_set_tags(HdrbMeter* meter, const HdrbTags* tags) {
  return guarded_call(meter, [&] { meter->engine.set_tags(*non_null(tags, "tags")); });
}

int hdrb_meter_feed(HdrbMeter* meter, const HdrbPicture* picture) {
  return guarded_call(meter, [&] {
    const hdrb::Samples samples = hdrb::samples_of(*non_null(picture, "picture"));
    meter->frame.reset();
    meter->engine.feed(samples, picture->time, picture->duration);
  });
}

int hdrb_meter_junction(HdrbMeter* meter, const char* name) {
  return guarded_call(meter, [&] { meter->engine.mark_junction(non_null(name, "name")); });
}

int hdrb_meter_get(const HdrbMeter* meter, const char* field, double* value) {
  return guarded_call(meter, [&] {
    if (!meter->frame)
      meter->frame = {meter, "picture", hdrb::frame_fields(meter->engine.last_reading())};
    *non_null(value, "value") = hdrb::recorded_number(*meter->frame, field);
  });
}

const HdrbRecord* hdrb_meter_next_event(HdrbMeter* meter) {
  const HdrbRecord* next = nullptr;
  guarded_call(meter, [&] {
    if (const std::optional<hdrb::Event> event = meter->engine.next_event()) {
      next = &meter->event.emplace(
          HdrbRecord{meter, std::string(hdrb::kind_of(*event).name), hdrb::event_fields(*event)});
    }
  });
  return next;
}

const char* hdrb_meter_next_warning(HdrbMeter* meter) {
  const char* next = nullptr;
  guarded_call(meter, [&] {
    if (const std::optional<hdrb::Warning> warning = meter->engine.next_warning())
      next = (meter->warning = warning->message).c_str();
  });
  return next;
}

int hdrb_meter_summary(HdrbMeter* meter, const HdrbRecord** summary) {
  return guarded_call(meter, [&] {
    non_null(summary, "summary");
    *summary = hdrb::kept_summary(meter, meter->engine.summary());
  });
}

int hdrb_meter_end_programme(HdrbMeter* meter, const HdrbRecord** summary) {
  return guarded_call(meter, [&] {
    const HdrbRecord* ended = hdrb::kept_summary(meter, meter->engine.end_programme());
    if (summary != nullptr) *summary = ended;
  });
}

int hdrb_meter_finish(HdrbMeter* meter) {
  return guarded_call(meter, [&] { meter->engine.finish(); });
}

int hdrb_meter_reset(HdrbMeter* meter) {
  return guarded_call(meter, [&] {
    meter->frame.reset();
    meter->engine.reset();
  });
}

const char* hdrb_record_name(const HdrbRecord* record) {
  return record != nullptr ? record->name.c_str() : nullptr;
}

int hdrb_record_get(const HdrbRecord* record, const char* field, double* value) {
  return guarded_call(hdrb::meter_of(record),
                      [&] { *non_null(value, "value") = hdrb::recorded_number(*record, field); });
}

int hdrb_record_get_text(const HdrbRecord* record, const char* field, const char** text) {
  return guarded_call(hdrb::meter_of(record), [&] {
    const auto* value = std::get_if<std::string>(&hdrb::recorded_value(*record, field));
    if (value == nullptr)
      throw std::invalid_argument(fmt::format("the field '{}' is not text", field));
    *non_null(text, "text") = value->c_str();
  });
}

int hdrb_record_json(const HdrbRecord* record, const char** json) {
  return guarded_call(hdrb::meter_of(record), [&] {
    if (record->json.empty()) record->json = hdrb::json_text(record->fields);
    *non_null(json, "json") = record->json.c_str();
  });
}
