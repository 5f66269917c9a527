#include "report/outputs/page/markup.h"

#include <fmt/format.h>

#include "base/number_text.h"
#include "report/junction_text.h"
#include "report/phrases.h"

namespace hdrb::page {

std::string escaped(std::string_view text) {
  std::string html;
  for (const char character : text) {
    switch (character) {
      case '&': html += "&amp;"; break;
      case '<': html += "&lt;"; break;
      case '>': html += "&gt;"; break;
      case '"': html += "&quot;"; break;
      default: html += character;
    }
  }
  return html;
}

std::string note(std::string_view text) {
  return text.empty() ? "" : fmt::format("<p class=\"note\">{}</p>\n", escaped(text));
}

std::string left_out_note(size_t shown, uint64_t total, std::string_view ranking) {
  if (shown >= total) return "";
  return note(fmt::format("These are the {} {} of {}. The JSON output has them all.", shown,
                          ranking, total));
}

std::string item_name(const Item& item, const Findings& findings) {
  constexpr size_t kMaxBytes = 120;
  std::string name = item_label(item, findings.is_playlist);
  if (name.size() <= kMaxBytes) return name;
  size_t start = name.size() - kMaxBytes;
  while ((name[start] & 0xC0) == 0x80) ++start;  // not within a character
  return fmt::format("…{}", name.substr(start));
}

std::string time_button(const Place& place) {
  return fmt::format(R"(<button data-time="{:.3f}">{}</button>)", place.position_s,
                     escaped(place_text(place)));
}

std::string cell(std::string_view html, double key) {
  return fmt::format(R"(<td data-key="{:.9g}">{})", key, html);
}

std::string empty_cell() { return "<td>–"; }

std::string number_cell(std::optional<double> value) {
  return value ? cell(rounded_text(*value, 3), *value) : empty_cell();
}

std::string table(const std::vector<std::string_view>& headings, std::string_view rows_html,
                  int first_rows) {
  std::string head;
  for (const std::string_view heading : headings)
    head += heading.empty() ? "<td>" : fmt::format("<th><button>{}</button>", escaped(heading));
  return fmt::format("<table><thead><tr>{}<tbody data-first=\"{}\">\n{}</table>\n", head,
                     first_rows, rows_html);
}

}  // namespace hdrb::page
