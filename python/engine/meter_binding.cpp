#include <pybind11/stl.h>

#include <cstring>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "bindings.h"
#include "capi/named_formats.h"
#include "capi/sample_meter.h"
#include "input/ffmpeg.h"
#include "record/event_fields.h"
#include "record/fields.h"
#include "values.h"

namespace py = pybind11;

namespace hdrb {
namespace {

// Any thread may call it. Other threads run while it measures, or waits for its turn.
class SharedMeter {
 public:
  template <class Action>
  auto use(Action action) {
    const py::gil_scoped_release released;
    const std::lock_guard lock(mutex_);
    return action(meter_);
  }

  py::dict feed(const Samples& samples, const HdrbTags& tags, int64_t time_ns,
                int64_t duration_ns) {
    return python_dict(use([&](SampleMeter& meter) {
      meter.set_tags(tags);
      meter.feed(samples, time_ns, duration_ns);
      return frame_fields(meter.last_reading());
    }));
  }

 private:
  std::mutex mutex_;
  SampleMeter meter_;
};

// The smallest shift that leaves `chroma` samples of `luma`.
int subsampling_shift(int64_t luma, int64_t chroma) {
  for (int shift = 0; shift <= 2; ++shift) {
    if (-(-luma >> shift) == chroma) return shift;
  }
  throw std::invalid_argument(
      "each side of a chroma plane must be all, a half or a quarter of the luma plane's");
}

Samples samples_of_arrays(const std::vector<py::buffer_info>& planes, bool is_rgb, bool is_swapped,
                          int bits) {
  const py::buffer_info& luma = planes.at(0);
  const py::buffer_info& chroma = planes.back();
  for (const py::buffer_info& plane : planes) {
    if (plane.ndim != 2 || plane.itemsize != luma.itemsize ||
        (&plane != &luma && plane.shape != chroma.shape))
      throw std::invalid_argument("the two chroma planes must have the same shape");
  }
  check_picture_size(luma.shape[1], luma.shape[0]);
  Samples samples{.width_px = static_cast<int>(luma.shape[1]),
                  .height_px = static_cast<int>(luma.shape[0]),
                  .model = planes.size() == 1 ? ColourModel::grey
                           : is_rgb           ? ColourModel::rgb
                                              : ColourModel::yuv,
                  .word = luma.itemsize == 1   ? SampleWord::u8
                          : luma.itemsize == 2 ? SampleWord::u16
                          : luma.itemsize == 4 ? SampleWord::f32
                                               : SampleWord::f64,
                  .is_swapped = is_swapped,
                  .bits = bits,
                  .chroma_shift_x = subsampling_shift(luma.shape[1], chroma.shape[1]),
                  .chroma_shift_y = subsampling_shift(luma.shape[0], chroma.shape[0])};
  for (int c = 0; c < samples.components(); ++c) {
    const py::buffer_info& plane = planes.at(c);
    samples.grids[c] = {static_cast<const uint8_t*>(plane.ptr), plane.strides[0], plane.strides[1]};
  }
  return samples;
}

py::dict feed_arrays(SharedMeter& meter, const std::vector<py::buffer>& arrays, bool is_rgb,
                     bool is_swapped, int bits, const HdrbTags& tags, int64_t time_ns,
                     int64_t duration_ns) {
  std::vector<py::buffer_info> planes;  // they keep the arrays' memory in place
  planes.reserve(arrays.size());
  for (const py::buffer& array : arrays) planes.push_back(array.request());
  return meter.feed(samples_of_arrays(planes, is_rgb, is_swapped, bits), tags, time_ns,
                    duration_ns);
}

py::dict feed_planes(SharedMeter& meter, const std::string& format, int width_px, int height_px,
                     const std::vector<std::pair<uintptr_t, ptrdiff_t>>& planes,
                     const HdrbTags& tags, int64_t time_ns, int64_t duration_ns) {
  HdrbPicture picture{format.c_str(), width_px, height_px, {}, {}, time_ns, duration_ns};
  for (size_t i = 0; i < planes.size() && i < std::size(picture.planes); ++i) {
    picture.planes[i] = reinterpret_cast<const void*>(planes[i].first);
    picture.strides[i] = planes[i].second;
  }
  return meter.feed(samples_of(picture), tags, time_ns, duration_ns);
}

HdrbTags tags_of_avframe(const std::string& bytes) {
  AVFrame frame{};
  std::memcpy(&frame, bytes.data(), std::min(bytes.size(), sizeof frame));  // it grows at its end
  HdrbTags tags{};
  tags.transfer = frame.color_trc;
  tags.primaries = frame.color_primaries;
  tags.matrix = frame.colorspace;
  tags.range = frame.color_range;
  tags.chroma_location = frame.chroma_location;
  if (is_interlaced(frame)) tags.interlaced = is_top_field_first(frame) ? 1 : 2;
  if (frame.sample_aspect_ratio.den > 0) tags.pixel_aspect = av_q2d(frame.sample_aspect_ratio);
  return tags;
}

py::list take_events(SharedMeter& shared) {
  py::list events;
  while (const auto event = shared.use([](SampleMeter& meter) { return meter.next_event(); }))
    events.append(py::make_tuple(kind_of(*event).name, python_dict(event_fields(*event))));
  return events;
}

py::list take_warnings(SharedMeter& shared) {
  py::list warnings;
  while (const auto warning = shared.use([](SampleMeter& meter) { return meter.next_warning(); }))
    warnings.append(python_text(warning->message));
  return warnings;
}

template <class Result, class... Arguments>
auto in_turn(Result (SampleMeter::*method)(Arguments...)) {
  return [method](SharedMeter& shared, Arguments... arguments) {
    shared.use([&](SampleMeter& meter) { (meter.*method)(arguments...); });
  };
}

}  // namespace

void bind_meter(py::module_& engine) {
  py::class_<HdrbTags>(engine, "Tags", py::module_local())
      .def(py::init([] { return HdrbTags{}; }))
      .def_readwrite("transfer", &HdrbTags::transfer)
      .def_readwrite("primaries", &HdrbTags::primaries)
      .def_readwrite("matrix", &HdrbTags::matrix)
      .def_readwrite("range", &HdrbTags::range)
      .def_readwrite("interlaced", &HdrbTags::interlaced)
      .def_readwrite("max_cll", &HdrbTags::max_cll)
      .def_readwrite("max_fall", &HdrbTags::max_fall)
      .def_readwrite("mastering_peak", &HdrbTags::mastering_peak);
  engine.attr("avutil_major") = LIBAVUTIL_VERSION_MAJOR;
  engine.def("tags_of_avframe", tags_of_avframe);

  py::class_<SharedMeter>(engine, "Meter", py::module_local())
      .def(py::init())
      .def("set", in_turn(&SampleMeter::set))
      .def("start", in_turn(&SampleMeter::start))
      .def("junction", in_turn(&SampleMeter::mark_junction))
      .def("finish", in_turn(&SampleMeter::finish))
      .def("reset", in_turn(&SampleMeter::reset))
      .def("feed_arrays", feed_arrays)
      .def("feed_planes", feed_planes)
      .def("take_events", take_events)
      .def("take_warnings", take_warnings)
      .def("summary",
           [](SharedMeter& shared) {
             return python_dict(
                 summary_fields(shared.use([](SampleMeter& meter) { return meter.summary(); })));
           })
      .def("end_programme", [](SharedMeter& shared) {
        return python_dict(
            summary_fields(shared.use([](SampleMeter& meter) { return meter.end_programme(); })));
      });
}

}  // namespace hdrb
