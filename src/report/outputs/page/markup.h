// Pieces of HTML that the page's sections share. A parameter named `text` is escaped here.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/findings.h"

namespace hdrb::page {

std::string escaped(std::string_view text);
// Nothing for empty text.
std::string note(std::string_view text);
// Says that only the `shown` of `total` are listed, which are the "longest" or the like.
std::string left_out_note(size_t shown, uint64_t total, std::string_view ranking);

// An item's name, cut to its end if it is very long. It is text, not HTML.
std::string item_name(const Item& item, const Findings& findings);
// The place's time, on a button that shows it in the chart.
std::string time_button(const Place& place);

// A cell sorts by its key, and not by its rounded text. One without a value counts as the least.
std::string cell(std::string_view html, double key);
std::string empty_cell();
// To three digits.
std::string number_cell(std::optional<double> value);
// Sortable by each column that has a heading. On a screen it opens with `first_rows` rows.
std::string table(const std::vector<std::string_view>& headings, std::string_view rows_html,
                  int first_rows);

}  // namespace hdrb::page
