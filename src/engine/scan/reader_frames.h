// The frames of a file or a feed. They are read and decoded on another thread, a little ahead.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <string>
#include <thread>

#include "engine/scan/frame_source.h"
#include "engine/settings.h"
#include "input/pictures/picture_view.h"
#include "input/read_context.h"

namespace hdrb {

class ReaderFrames final : public FrameSource {
 public:
  struct Options {
    int stream = -1;  // among the video streams; -1 lets the reader choose
    std::optional<uint64_t> seek_ns{};
    bool is_on_air = false;  // as in ReadContext
  };

  // The settings give the decoder's threads, and the rate of still pictures. next() throws
  // ReadError.
  ReaderFrames(const std::string& location, const MeterSettings& settings, const Options& options);
  ~ReaderFrames() override;

  Step next() override;
  [[nodiscard]] Traits traits() const override { return current_.traits; }

 private:
  struct Item {
    std::vector<Warning> warnings{};
    std::optional<SourcePicture> picture{};
    Traits traits{};
    bool is_last = false;
    std::exception_ptr failure{};  // of the last
  };

  // On the reading thread.
  void read(const std::string& location, std::optional<uint64_t> seek_ns);
  void deliver(Item item);

  ReadContext context_;
  Item current_;
  std::optional<PictureView> view_;  // of the current picture

  std::mutex mutex_;  // guards the queue
  std::condition_variable changed_;
  std::deque<Item> queue_;
  std::thread thread_;
};

}  // namespace hdrb
