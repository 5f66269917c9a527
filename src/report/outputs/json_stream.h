// Writes a JSON object whose lists may be too long for memory.
#pragma once

#include <cstdio>

#include "base/field.h"
#include "report/outputs/output_file.h"

namespace hdrb {

// A list that is kept in a temporary file until it is written. Its methods throw
// std::runtime_error.
class SpooledList {
 public:
  // Failures are reported as those of `output`.
  explicit SpooledList(OutputFile& output) : output_(output) {}

  void add(const std::string& item_json);
  // Writes the list, with an item on each line.
  void copy_to_output();

 private:
  OutputFile& output_;
  Owned<FILE, std::fclose> spool_;  // made for the first item
};

class JsonStream {
 public:
  explicit JsonStream(OutputFile& file) : file_(file) {}

  void add(const std::string& name, const FieldValue& value);
  void add(const std::string& name, SpooledList& list);
  // Close the inner object before adding more to this one.
  JsonStream add_object(const std::string& name);
  void close();

 private:
  void begin_member(const std::string& name);

  OutputFile& file_;
  bool has_members_ = false;
};

}  // namespace hdrb
