// A log's file on disk. It holds only whole lines, and says where any were lost.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace hdrb {

// What becomes of a file that is already at the log's path.
enum class EarlierLog { replace, keep };

// For one thread.
class LogFile {
 public:
  // Only checks that the file can be written; nothing on disk changes. "-" is standard output.
  // `on_progress` is called whenever bytes have gone out. Once `stopping` is set, a full pipe is no
  // longer waited for. Throws std::system_error.
  LogFile(std::string path, const std::atomic<bool>& stopping, std::function<void()> on_progress);
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;
  ~LogFile();

  // False for a pipe, a device or standard output, which cannot be renamed or started again.
  [[nodiscard]] bool is_regular() const { return is_regular_; }

  // The next write() starts a new file, with this header.
  void begin(std::string header, EarlierLog earlier);
  // Returns errno. Lines that could not be written are counted in a `lost` line before the next.
  int write(std::string_view lines);
  // Whether the file has been deleted, moved or emptied by another program. True once for a file,
  // and only for one that began by keeping the earlier log.
  bool has_just_been_displaced();
  void note_lost(uint64_t line_count) { unwritten_lines_ += line_count; }

 private:
  int open_new_file();
  // Removes from `lines` those that it wrote.
  int write_whole_lines(std::string_view& lines);
  int write_and_clear(std::string& lines);

  std::string path_;
  const std::atomic<bool>& stopping_;
  std::function<void()> on_progress_;
  int descriptor_ = -1;
  bool is_regular_ = true;
  bool must_open_ = false;
  bool is_displaced_ = false;
  bool was_emptied_ = false;  // further lines would have no header
  EarlierLog earlier_ = EarlierLog::keep;
  // Lines that a failure kept from being written. A reader needs them before the next frame.
  std::string unwritten_header_;
  std::string unwritten_signal_;
  uint64_t unwritten_lines_ = 0;
};

}  // namespace hdrb
