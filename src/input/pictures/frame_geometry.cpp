#include "input/pictures/frame_geometry.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <utility>

#include "input/read_error.h"

namespace hdrb {
namespace {

void crop_frame(AVFrame& frame, const Region& shown) {
  frame.crop_left = shown.x;
  frame.crop_top = shown.y;
  frame.crop_right = frame.width - shown.right();
  frame.crop_bottom = frame.height - shown.bottom();
  av_frame_apply_cropping(&frame, AV_FRAME_CROP_UNALIGNED);
}

}  // namespace

FramePtr TileJoiner::add(FramePtr tile, const Track& track) {
  if (track.tile_columns * track.tile_rows == 1) return tile;
  const int width_px = track.parameters->width;
  const int height_px = track.parameters->height;
  if (!whole_) {
    whole_.reset(allocated(av_frame_alloc()));
    whole_->format = tile->format;
    whole_->width = width_px;
    whole_->height = height_px;
    tile_width_px_ = tile->width;
    tile_height_px_ = tile->height;
    count_ = 0;
  }
  const Region place{count_ % track.tile_columns * tile_width_px_,
                     count_ / track.tile_columns * tile_height_px_, tile_width_px_,
                     tile_height_px_};
  if (tile->format != whole_->format || tile->width != place.width ||
      tile->height != place.height || place.x >= width_px || place.y >= height_px ||
      place.width * track.tile_columns < width_px || place.height * track.tile_rows < height_px)
    throw ReadError(ReadError::Kind::malformed, "its tiles do not fit its grid");
  if (count_ == 0 && (av_frame_get_buffer(whole_.get(), 0) < 0 ||
                      av_frame_copy_props(whole_.get(), tile.get()) < 0))
    throw std::bad_alloc();

  const FramePtr part(allocated(av_frame_clone(whole_.get())));
  crop_frame(*part, {place.x, place.y, std::min(place.width, width_px - place.x),
                     std::min(place.height, height_px - place.y)});
  av_image_copy(part->data, part->linesize, const_cast<const uint8_t**>(tile->data), tile->linesize,
                static_cast<AVPixelFormat>(part->format), part->width, part->height);
  return ++count_ == track.tile_columns * track.tile_rows ? std::move(whole_) : nullptr;
}

void apply_crop(const ContainerCrop& crop, AVFrame& frame, PictureFormat& format) {
  if (frame.width != crop.coded_width_px || frame.height != crop.coded_height_px) return;
  // Chroma belongs to a group of pixels, whose rows are every other one if it is interlaced.
  const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(format.pixel_format);
  const bool interlaced = format.scanning == Scanning::interleaved;
  const int group_px = 1 << layout.log2_chroma_w;
  const int group_rows = (interlaced && layout.log2_chroma_h > 0 ? 2 : 1) << layout.log2_chroma_h;
  const int x = (crop.shown.x + group_px - 1) / group_px * group_px;
  const int y = (crop.shown.y + group_rows - 1) / group_rows * group_rows;
  if (x >= crop.shown.right() || y >= crop.shown.bottom()) return;
  crop_frame(frame, {x, y, crop.shown.right() - x, crop.shown.bottom() - y});
  format.width_px = frame.width;
  format.height_px = frame.height;
  if (interlaced && y % 2 == 1) format.top_field_first = !format.top_field_first;
}

}  // namespace hdrb
