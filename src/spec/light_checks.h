// The checks of measured figures: against the limits, and against what the stream declares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "programme/breaches.h"
#include "programme/summary.h"
#include "spec/checklist.h"

namespace hdrb {

// Follows the programme's own breaches, so the limits must be among its settings.
class LimitChecks {
 public:
  explicit LimitChecks(const Limits& limits);

  void feed(const FrameResult& frame, const Conditions& conditions);
  void add(const Event& event);
  void finish(std::vector<SpecCheck>& checks) const;

 private:
  struct Field {
    std::string name;
    Limits limits{};
    std::optional<double> lowest{};  // of the frames that are not black
    std::optional<double> highest{};
    std::optional<Place> first_breach{};
    uint64_t breaches = 0;
    std::optional<std::string> why_unchecked{};
  };

  [[nodiscard]] SpecCheck check_of(const Field& field) const;

  std::vector<Field> fields_;
  double hold_s_ = 0.0;
};

// MaxCLL, MaxFALL and the mastering display's peak, each only where it is declared.
class DeclaredChecks {
 public:
  void feed(const FrameResult& frame, const Conditions& conditions);
  void add(const Event& event);
  void finish(const Summary& summary, std::vector<SpecCheck>& checks);

 private:
  struct Figure {
    std::optional<double> declared_nits;  // where it first failed, or else the highest
    std::optional<double> highest_nits;
    std::optional<Place> first_failure;
    bool is_unmeasured = false;

    void note(std::optional<double> declared, std::optional<double> measured);
    void fail(const Place& place, double declared, double measured);
  };

  void take_breaches(const Events& events);

  BreachTracker breaches_;
  Events ended_shots_;
  Figure max_cll_;
  Figure max_fall_;
  Figure mastering_peak_;
};

}  // namespace hdrb
