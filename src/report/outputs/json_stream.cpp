#include "report/outputs/json_stream.h"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "record/json.h"

namespace hdrb {

void SpooledList::add(const std::string& item_json) {
  const std::string text = fmt::format("{}\n  {}", spool_ ? "," : "", item_json);
  if (!spool_) spool_.reset(output_.open_scratch_file());
  output_.check(spool_ && std::fwrite(text.data(), 1, text.size(), spool_.get()) == text.size());
}

void SpooledList::copy_to_output() {
  output_.write("[");
  if (spool_) {
    output_.check(std::fflush(spool_.get()) == 0 && std::fseek(spool_.get(), 0, SEEK_SET) == 0);
    std::array<char, 16384> block{};
    while (const size_t size = std::fread(block.data(), 1, block.size(), spool_.get()))
      output_.write({block.data(), size});
    output_.check(std::ferror(spool_.get()) == 0);
  }
  output_.write("]");
}

void JsonStream::begin_member(const std::string& name) {
  file_.write(
      fmt::format("{}{}:", std::exchange(has_members_, true) ? ",\n " : "{", json_text(name)));
}

void JsonStream::add(const std::string& name, const FieldValue& value) {
  begin_member(name);
  file_.write(json_text(value));
}

void JsonStream::add(const std::string& name, SpooledList& list) {
  begin_member(name);
  list.copy_to_output();
}

JsonStream JsonStream::add_object(const std::string& name) {
  begin_member(name);
  return JsonStream(file_);
}

void JsonStream::close() { file_.write(has_members_ ? "}\n" : "{}\n"); }

}  // namespace hdrb
