# Example alert rules for 'hdrbrightness monitor'. They expect a scrape job named hdrbrightness.
# To test them: promtool test rules alerts_test.yml
groups:
  - name: hdrbrightness
    rules:
      - alert: HdrMonitorDown
        expr: up{job="hdrbrightness"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The monitor at {{ $labels.instance }} does not answer."}

      - alert: HdrFeedDown
        expr: hdrbrightness_feed_up == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "No video is reaching {{ $labels.instance }}."}

      # The gauge holds the alert while a breach lasts. The counter catches one that begins and ends
      # between two scrapes.
      - alert: HdrLimitBreached
        expr: hdrbrightness_limit_breached == 1 or increase(hdrbrightness_breaches_total[5m]) > 0
        labels: {severity: warning}
        annotations: {summary: "The limit on {{ $labels.field }} was breached at {{ $labels.instance }}."}

      # The monitor's line for the junction names the advert, and says how far to trim it.
      - alert: HdrJunctionFlagged
        expr: increase(hdrbrightness_junctions_total{flagged="true"}[5m]) > 0
        labels: {severity: warning}
        annotations: {summary: "Brightness jumped too far at a {{ $labels.cue }} cue on {{ $labels.instance }}."}

      # An opening from black is ordinary editing, so only steps and ramps count.
      - alert: HdrFrequentJumps
        expr: >-
          sum without (direction, kind)
          (increase(hdrbrightness_jumps_total{direction="brighter", kind=~"step|ramp"}[10m])) > 5
        labels: {severity: warning}
        annotations: {summary: "The picture at {{ $labels.instance }} keeps jumping to brighter."}

      - alert: HdrVideoLost
        expr: >-
          increase(hdrbrightness_gap_seconds_total[5m]) > 0
          or increase(hdrbrightness_missing_frames_total[5m]) > 25
        labels: {severity: warning}
        annotations: {summary: "Some video at {{ $labels.instance }} was not measured."}

      - alert: HdrMonitorBehind
        expr: increase(hdrbrightness_skipped_frames_total[5m]) > 0
        labels: {severity: warning}
        annotations: {summary: "The monitor at {{ $labels.instance }} fell behind its feed."}

      # The warnings include a full disk, and missing or conflicting colour tags.
      - alert: HdrMonitorWarned
        expr: increase(hdrbrightness_warnings_total[5m]) > 0
        labels: {severity: info}
        annotations: {summary: "The monitor at {{ $labels.instance }} has printed a warning."}
