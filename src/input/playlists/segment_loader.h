// Fetches, decrypts and checks each segment before any of it is used, so that a fetch that fails
// and is tried again leaves nothing partial. From the network it fetches one segment ahead.
#pragma once

#include <exception>
#include <future>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "input/playlists/segment_list.h"

namespace hdrb {

struct LoadedSegment {
  enum class Form { transport_stream, mp4, other };

  Segment segment;
  std::string bytes{};
  Form form = Form::other;
  bool may_be_cut_off = false;
  std::shared_ptr<const std::string>
      init{};                          // the same object for as long as its bytes are the same
  std::unique_ptr<ByteStream> file{};  // instead of `bytes`
  std::string fault{};                 // if it is missing: its name, and why
};

class SegmentLoader {
 public:
  SegmentLoader(Fetcher& fetcher, SegmentList& list) : fetcher_(fetcher), list_(list) {}
  SegmentLoader(const SegmentLoader&) = delete;
  SegmentLoader& operator=(const SegmentLoader&) = delete;
  ~SegmentLoader() { forget(); }

  // Waits for the next segment. Null at the end, and after a failure of the whole playlist, so that
  // the frames before it can still be read. Throws only ReadInterrupted.
  const LoadedSegment* peek();
  // Nothing at the end. Throws that failure.
  std::optional<LoadedSegment> take();
  // Gives no more of the period of the segment that was taken last.
  void leave_period();
  // Before a seek.
  void forget();

 private:
  LoadedSegment load(Segment segment);
  Fetched fetch(const Resource& resource, int64_t duration_ns, std::string& name);
  const AesBlock& key_at(const std::string& address);
  void load_init(const Resource& resource, std::string& name);

  Fetcher& fetcher_;
  SegmentList& list_;
  std::optional<LoadedSegment> next_;
  std::exception_ptr failure_;
  std::future<LoadedSegment> ahead_;

  // While `ahead_` is valid, only its thread uses these and the fetcher.
  std::map<std::string, AesBlock> keys_;
  Resource init_resource_;
  std::shared_ptr<const std::string> init_;
};

}  // namespace hdrb
