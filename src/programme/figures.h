// A frame's numeric fields by name, for limits: what each needs from the meter, and its value.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "programme/reading.h"

namespace hdrb {

constexpr std::string_view kFlashArea = "flash-area";
constexpr std::string_view kRedFlashArea = "red-flash-area";

// The usual spelling of a field's name, as p50 for p50.0. Empty if there is no such field.
std::string figure_named(std::string_view name);
std::string figure_names_text();
// All but the percentiles.
std::vector<std::string_view> figure_names();

// Whether FrameLight::metrics is where this field belongs.
bool is_metric(std::string_view name);
bool is_flash_area(std::string_view name);
// False for the dark edges, which a black frame does not have.
bool is_in_every_frame(std::string_view name);
bool has_declared_value(std::string_view name);

std::optional<double> figure_value(const Reading& reading, std::string_view name);
// The upper bound, which may be what the stream declares.
std::optional<double> upper_bound_of(const Limit& limit, const DeclaredLight& declared);

// Throws std::invalid_argument if the method or the row step cannot give a limit's field.
void check_limits_can_be_measured(const Limits& limits, Method method, int row_step);
void switch_on_for_limits(const Limits& limits, MeterConfig& config);

}  // namespace hdrb
