rule_files: [alerts.yml]
evaluation_interval: 15s
tests:
  - name: an outage alerts only if it lasts
    interval: 15s
    input_series:
      - {series: 'up{job="hdrbrightness", instance="a"}', values: 1 0 1 0x8}
      - {series: 'hdrbrightness_feed_up{instance="a"}', values: 1 0 1 0x8}
    alert_rule_test:
      - {eval_time: 1m, alertname: HdrMonitorDown}
      - {eval_time: 1m, alertname: HdrFeedDown}
      - eval_time: 2m
        alertname: HdrMonitorDown
        exp_alerts:
          - exp_labels: {severity: critical, job: hdrbrightness, instance: a}
            exp_annotations: {summary: The monitor at a does not answer.}
      - eval_time: 2m
        alertname: HdrFeedDown
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: No video is reaching a.}

  - name: one breach alerts for five minutes, and a restart does not
    interval: 1m
    input_series:
      - {series: 'hdrbrightness_breaches_total{instance="a", field="jump"}', values: 0 0 1x6 0x4}
      - {series: 'hdrbrightness_breaches_total{instance="a", field="il"}', values: 0x12}
    alert_rule_test:
      - {eval_time: 1m, alertname: HdrLimitBreached}
      - eval_time: 3m
        alertname: HdrLimitBreached
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, field: jump}
            exp_annotations: {summary: The limit on jump was breached at a.}
      - {eval_time: 10m, alertname: HdrLimitBreached}

  - name: a breach alerts for as long as it lasts
    interval: 1m
    input_series:
      - {series: 'hdrbrightness_breaches_total{instance="a", field="il"}', values: 0 1x30}
      - {series: 'hdrbrightness_limit_breached{instance="a", field="il"}', values: 0 1x20 0x9}
    alert_rule_test:
      - eval_time: 3m
        alertname: HdrLimitBreached
        exp_alerts: &il_is_breached
          - exp_labels: {severity: warning, instance: a, field: il}
            exp_annotations: {summary: The limit on il was breached at a.}
      - {eval_time: 20m, alertname: HdrLimitBreached, exp_alerts: *il_is_breached}
      - {eval_time: 25m, alertname: HdrLimitBreached}

  - name: only a flagged junction alerts
    interval: 1m
    input_series:
      - series: hdrbrightness_junctions_total{instance="a", cue="break-start", flagged="true"}
        values: 0 0 1x10
      - series: hdrbrightness_junctions_total{instance="a", cue="break-end", flagged="false"}
        values: 0+1x12
    alert_rule_test:
      - {eval_time: 1m, alertname: HdrJunctionFlagged}
      - eval_time: 3m
        alertname: HdrJunctionFlagged
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, cue: break-start, flagged: "true"}
            exp_annotations: {summary: Brightness jumped too far at a break-start cue on a.}
      - {eval_time: 10m, alertname: HdrJunctionFlagged}

  - name: steps alert, and openings from black do not
    interval: 1m
    input_series:
      - series: hdrbrightness_jumps_total{instance="a", direction="brighter", kind="step"}
        values: 0+1x10
      - series: hdrbrightness_jumps_total{instance="b", direction="brighter", kind="opening"}
        values: 0+1x10
    alert_rule_test:
      - {eval_time: 2m, alertname: HdrFrequentJumps}
      - eval_time: 10m
        alertname: HdrFrequentJumps
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: The picture at a keeps jumping to brighter.}

  - name: losses and warnings alert, and a few missing frames do not
    interval: 1m
    input_series:
      - {series: 'hdrbrightness_gap_seconds_total{instance="a"}', values: 0 0 4 4}
      - {series: 'hdrbrightness_missing_frames_total{instance="b"}', values: 0 0 50 50}
      - {series: 'hdrbrightness_missing_frames_total{instance="c"}', values: 0 0 2 2}
      - {series: 'hdrbrightness_skipped_frames_total{instance="a"}', values: 0 0 100 100}
      - {series: 'hdrbrightness_warnings_total{instance="a"}', values: 0 0 1 1}
    alert_rule_test:
      - {eval_time: 1m, alertname: HdrVideoLost}
      - {eval_time: 1m, alertname: HdrMonitorBehind}
      - {eval_time: 1m, alertname: HdrMonitorWarned}
      - eval_time: 3m
        alertname: HdrVideoLost
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: Some video at a was not measured.}
          - exp_labels: {severity: warning, instance: b}
            exp_annotations: {summary: Some video at b was not measured.}
      - eval_time: 3m
        alertname: HdrMonitorBehind
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: The monitor at a fell behind its feed.}
      - eval_time: 3m
        alertname: HdrMonitorWarned
        exp_alerts:
          - exp_labels: {severity: info, instance: a}
            exp_annotations: {summary: The monitor at a has printed a warning.}
