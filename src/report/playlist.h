// Plays items one after another into one report, and measures the jump at each junction.
#pragma once

#include "report/report.h"

namespace hdrb {

class Playlist {
 public:
  // `settings` replace those with which each item was measured.
  Playlist(Report& schedule, ProgrammeSettings settings)
      : schedule_(schedule), settings_(std::move(settings)) {}

  // The output to give to the next item's own report. The playlist must outlive it.
  std::unique_ptr<Output> next_item(std::string name);
  // Gives the schedule its items and junctions.
  void finish();

 private:
  class ItemOutput;

  void add_frame(const std::string& name, const FrameResult& item_frame, Conditions conditions);
  void follow_junction(const FrameResult& frame, double into_item_s);

  Report& schedule_;
  ProgrammeSettings settings_;
  std::vector<PlaylistItem> items_;
  std::vector<Junction> junctions_;
  bool at_start_of_item_ = false;
  double item_first_position_s_ = 0.0;  // by the item's own times
  uint64_t item_start_ns_ = 0;
  uint64_t end_ns_ = 0;
  double til_ = 0.0;
};

}  // namespace hdrb
