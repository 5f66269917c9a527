// The monitor's meter, which outlives each connection. Its findings become lines and counters.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "tool/monitor/channel_status.h"
#include "tool/monitor/journal.h"
#include "tool/pipeline.h"

namespace hdrb {

// Its methods may be called from any thread.
class Channel {
 public:
  // Throws std::runtime_error, as for a log that cannot be written.
  Channel(std::string source_name, ObjectPtr<GstElement> meter, Journal& journal);

  // The running time, which goes on through an outage.
  [[nodiscard]] int64_t now_ns() const;
  [[nodiscard]] ChannelStatus status() const;

  // The frame's timestamp is its running time. Returns why it cannot be measured, if it cannot.
  std::optional<std::string> measure(BufferPtr frame, GstCaps* caps, int64_t longest_silence_ns);
  void note_skipped(uint64_t frames);
  void warn(const std::string& text);
  // Call this several times a second.
  void check_for_silence();
  // Closes the log with its summary. Later frames are ignored.
  void close();

 private:
  bool answer_query(GstQuery* query) const;
  void note_frame(GstBuffer* frame);
  // Returns the first error.
  std::optional<std::string> take_messages();
  void note_event(const GstStructure* message);
  void note_jump(const Fields& fields);
  void note_breach(const Fields& fields);
  void count_jump(JumpDirection direction, JumpKind kind);

  const std::string source_name_;
  Journal& journal_;
  ObjectPtr<GstElement> meter_;
  ObjectPtr<GstPad> pad_;  // feeds the meter, in place of the sources that come and go

  std::mutex measuring_mutex_;  // guards these
  CapsPtr caps_;
  bool caps_are_new_ = false;
  std::string signal_;
  Reading reading_;
  bool darker_jump_is_counted_ = false;
  int64_t longest_silence_ns_ = 0;
  bool is_closed_ = false;

  mutable std::mutex status_mutex_;  // guards these, and is never held for long
  ChannelStatus status_;
  int64_t down_at_ns_ = 0;

  Pipeline pipeline_;
};

}  // namespace hdrb
