#include "tool/video_writer.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <utility>

#include "base/text.h"
#include "record/keep_file.h"
#include "record/path_checks.h"
#include "tool/console.h"

namespace hdrb {
namespace {

// Marks a video as written by this program, which may therefore replace it. Matroska has it as the
// writing application, and MP4 in a final "free" box. Unlike a tag, neither survives remuxing, so a
// copy that the user has edited is kept.
constexpr std::string_view kSignature = "hdrbrightness video writer";

std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

bool is_matroska(const std::string& path) {
  return path == "-" || extension_of(path) == ".mkv" || extension_of(path) == ".webm";
}

ObjectPtr<GstElement> make_muxer(const std::string& path) {
  const std::string extension = extension_of(path);
  if (is_matroska(path)) {
    return make_element(extension == ".webm" ? "webmmux" : "matroskamux",
                        {{"writing-app", std::string(kSignature)}});
  }
  if (!extension.empty() && extension != ".mp4" && extension != ".m4v" && extension != ".mov") {
    say(
        fmt::format("{}: warning: this is written as MP4; for another container, end the name in "
                    ".mov, .mkv or .webm",
                    path));
  }
  return make_element(extension == ".mov" ? "qtmux" : "mp4mux");
}

// Matroska has the signature near its start, and MP4 near its end.
bool has_signature(const std::string& path) {
  constexpr long kSampleBytes = 4096;
  const Owned<FILE, std::fclose> file(std::fopen(path.c_str(), "rbe"));
  if (!file) return false;
  std::string samples(2 * kSampleBytes, '\0');
  size_t size = std::fread(samples.data(), 1, kSampleBytes, file.get());
  std::fseek(file.get(), -kSampleBytes, SEEK_END);
  size += std::fread(&samples[size], 1, kSampleBytes, file.get());
  return std::string_view(samples.data(), size).find(kSignature) != std::string_view::npos;
}

}  // namespace

bool VideoFile::is_webm() const { return extension_of(path) == ".webm"; }

VideoWriter::VideoWriter(const VideoFile& file, std::vector<ObjectPtr<GstElement>> chain)
    : video_(file),
      file_(file.path),
      pad_(GST_PAD(gst_object_ref_sink(gst_pad_new("src", GST_PAD_SRC)))) {
  chain.insert(chain.begin(),
               make_element("queue", {{"max-size-buffers", "2"}, {"max-size-bytes", "0"}}));
  chain.push_back(make_muxer(file.path));
  chain.push_back(
      make_element("fdsink", {{"fd", std::to_string(file_.descriptor())}, {"sync", "false"}}));
  pipeline_.add_chain(chain);
  gst_pad_set_active(pad_.get(), TRUE);
  gst_pad_link(pad_.get(), sink_pad_of(chain.front().get()));
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
  gst_pad_push_event(pad_.get(), gst_event_new_stream_start("video"));
}

void VideoWriter::push(BufferPtr frame, GstCaps* caps) {
  const CapsPtr current(gst_pad_get_current_caps(pad_.get()));
  if (!current || !gst_caps_is_equal(current.get(), caps))
    gst_pad_push_event(pad_.get(), gst_event_new_caps(caps));
  if (!current) {
    gst_pad_push_event(pad_.get(), new_time_segment_event());
  }
  const GstFlowReturn flow = gst_pad_push(pad_.get(), frame.release());
  if (const std::optional<std::string> error = pipeline_.pop_error()) file_.fail(*error);
  if (flow != GST_FLOW_OK)
    file_.fail(fmt::format("the encoder stopped: {}", gst_flow_get_name(flow)));
}

void VideoWriter::finish() {
  // A queue whose flow has failed answers EOS with an error message, so this cannot wait for ever.
  gst_pad_push_event(pad_.get(), gst_event_new_eos());
  const MessagePtr end(
      gst_bus_timed_pop_filtered(pipeline_.bus(), GST_CLOCK_TIME_NONE,
                                 static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR)));
  if (GST_MESSAGE_TYPE(end.get()) == GST_MESSAGE_ERROR) file_.fail(error_text(end.get()));
  pipeline_.stop();
  if (!is_matroska(video_.path) && file_.replaces_at_commit()) {
    lseek(file_.descriptor(), 0, SEEK_END);
    const std::string box_size{0, 0, 0, static_cast<char>(8 + kSignature.size())};
    file_.write(fmt::format("{}free{}", box_size, kSignature));
  }
  keep_earlier_file();
  file_.commit();
}

void VideoWriter::keep_earlier_file() const {
  const std::string& path = video_.path;
  if (video_.may_replace || !file_.replaces_at_commit() || !is_nonempty_file(path) ||
      has_signature(path))
    return;
  try {
    say(fmt::format("{}: another program wrote the file of this name, so it is kept as {}", path,
                    keep_under_dated_name(path)));
  } catch (const std::system_error& error) {
    file_.fail(fmt::format("the earlier file cannot be kept: {}", error.what()));
  }
}

}  // namespace hdrb
