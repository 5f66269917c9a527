/* Decodes a file with FFmpeg, and meters each AVFrame.
 *
 *   cc meter_avframe.c -o meter_avframe \
 *       $(pkg-config --cflags --libs hdrbrightness libavformat libavcodec libavutil)
 *   ./meter_avframe film.mp4
 */
#include <hdrbrightness.h>
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
#include <stdio.h>
#include <string.h>

static int feed(HdrbMeter* meter, const AVFrame* frame, const AVStream* stream) {
  const HdrbTags tags = {.transfer = frame->color_trc,
                         .primaries = frame->color_primaries,
                         .matrix = frame->colorspace,
                         .range = frame->color_range,
                         .chroma_location = frame->chroma_location,
                         .frame_rate = stream->r_frame_rate.den ? av_q2d(stream->r_frame_rate) : 0};
  HdrbPicture picture = {.format = av_get_pix_fmt_name(frame->format),
                         .width = frame->width,
                         .height = frame->height,
                         .time = -1,
                         .duration = -1};
  for (int i = 0; i < 4; i++) {
    picture.planes[i] = frame->data[i];
    picture.strides[i] = frame->linesize[i];
  }
  if (frame->pts != AV_NOPTS_VALUE)
    picture.time = av_rescale_q(frame->pts, stream->time_base, (AVRational){1, 1000000000});
  return hdrb_meter_set_tags(meter, &tags) < 0 ? -1 : hdrb_meter_feed(meter, &picture);
}

static void print_news(HdrbMeter* meter) {
  for (const char* warning; (warning = hdrb_meter_next_warning(meter));)
    fprintf(stderr, "warning: %s\n", warning);
  for (const HdrbRecord* event; (event = hdrb_meter_next_event(meter));) {
    const char* direction;
    double frame, stops;
    if (strcmp(hdrb_record_name(event), "jump-end") != 0) continue;
    hdrb_record_get_text(event, "direction", &direction);
    hdrb_record_get(event, "frame", &frame);
    hdrb_record_get(event, "peak-stops", &stops);
    printf("%s by %.1f stops at frame %.0f\n", direction, stops < 0 ? -stops : stops, frame);
  }
}

/* Returns what went wrong, or null. */
static const char* meter_stream(HdrbMeter* meter, AVFormatContext* file, const AVStream* stream,
                                AVCodecContext* decoder) {
  const char* fault = NULL;
  AVPacket* packet = av_packet_alloc();
  AVFrame* frame = av_frame_alloc();
  for (int has_ended = 0; !has_ended && !fault; av_packet_unref(packet)) {
    has_ended = av_read_frame(file, packet) < 0;
    if (!has_ended && packet->stream_index != stream->index) continue;
    if (avcodec_send_packet(decoder, has_ended ? NULL : packet) < 0) fault = "it is damaged";
    while (!fault && avcodec_receive_frame(decoder, frame) == 0) {
      double il;
      if (feed(meter, frame, stream) < 0 || hdrb_meter_get(meter, "il", &il) < 0) {
        fault = hdrb_meter_error(meter);
      } else {
        printf("IL %.3f\n", il);
        print_news(meter);
      }
    }
  }
  av_frame_free(&frame);
  av_packet_free(&packet);
  return fault;
}

static const char* meter_file(HdrbMeter* meter, const char* path) {
  AVFormatContext* file = NULL;
  if (avformat_open_input(&file, path, NULL, NULL) < 0) return "it cannot be opened";
  avformat_find_stream_info(file, NULL);
  const char* fault = "it has no video that can be decoded";
  const AVCodec* codec = NULL;
  const int index = av_find_best_stream(file, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0);
  AVCodecContext* decoder = avcodec_alloc_context3(codec);
  if (index >= 0 && avcodec_parameters_to_context(decoder, file->streams[index]->codecpar) >= 0 &&
      avcodec_open2(decoder, codec, NULL) >= 0)
    fault = meter_stream(meter, file, file->streams[index], decoder);
  avcodec_free_context(&decoder);
  avformat_close_input(&file);
  return fault;
}

static const char* print_summary(HdrbMeter* meter) {
  const HdrbRecord* summary;
  double max_cll, max_fall;
  if (hdrb_meter_finish(meter) < 0 || hdrb_meter_summary(meter, &summary) < 0 ||
      hdrb_record_get(summary, "max-cll", &max_cll) < 0 ||
      hdrb_record_get(summary, "max-fall", &max_fall) < 0)
    return hdrb_meter_error(meter);
  print_news(meter);
  printf("MaxCLL %.0f, MaxFALL %.0f\n", max_cll, max_fall);
  return NULL;
}

int main(int argc, char** argv) {
  if (argc != 2) {
    fputs("usage: meter_avframe FILE\n", stderr);
    return 2;
  }
  HdrbMeter* meter = hdrb_meter_new();
  const char* fault = meter_file(meter, argv[1]);
  if (!fault) fault = print_summary(meter);
  if (fault) fprintf(stderr, "%s: %s\n", argv[1], fault);
  hdrb_meter_free(meter);
  return fault ? 1 : 0;
}
