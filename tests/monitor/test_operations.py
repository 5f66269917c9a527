"""The monitor under Prometheus and systemd."""

import contextlib
import json
import re
import shutil
import socket
import subprocess
import urllib.parse
from pathlib import Path

import model
import pytest
from command import BUILD, ROOT, log_lines, run
from local_server import free_port
from monitoring import Monitor, Sender, http_get, wait_until

JUMPS = 'jumps_total{direction="brighter",kind="step"}'
BREACHES = 'breaches_total{field="mean-luminance"}'


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def monitor(port):
    with Monitor(f"udp://127.0.0.1:{port}", "--log", "a.log", "--listen", 0,
                 "--limits", "mean-luminance=500,jump=20") as running:
        yield running


def test_counters_start_at_zero_and_catch_a_flash_while_clients_stall(monitor, port, flashing):
    at_start = monitor.metrics()
    assert set(at_start.values()) == {0}
    assert {JUMPS, BREACHES, 'breaches_total{field="jump"}'} < set(at_start)
    url = urllib.parse.urlsplit(monitor.metrics_url())
    assert url.hostname == "127.0.0.1"

    with Sender(flashing, port), contextlib.ExitStack() as clients:
        def stall(count):
            for _ in range(count):
                client = clients.enter_context(socket.create_connection((url.hostname, url.port)))
                client.sendall(b"GET /metr")

        monitor.wait_for("feed up")
        tasks = Path(f"/proc/{monitor.process.pid}/task")
        threads = len(list(tasks.iterdir()))
        stall(6)
        monitor.wait_for("cleared: mean-luminance")
        assert len(list(tasks.iterdir())) <= threads
        metrics = monitor.metrics()
        stall(6)
        monitor.stop()

    assert metrics["feed_up"] == 1 and metrics[JUMPS] >= 1 and metrics[BREACHES] >= 1
    assert {name for name in metrics if "_total" in name} < set(at_start)
    lines = log_lines("a.log")
    frame = next(line for line in lines if line.get("frame") == metrics["frames_total"] - 1)
    assert [metrics[name] for name in ["il_stops", "til_stops", "ilr", "mean_luminance_nits"]] == \
        pytest.approx([frame[name] for name in ["il", "til", "ilr", "mean-luminance"]])
    assert lines[-1]["summary"]["missing-frames"] == lines[-1]["summary"]["gaps"] == 0


@needs("prometheus")
def test_prometheus_scrapes_it_and_raises_an_alert(monitor, port, flashing):
    target = urllib.parse.urlsplit(monitor.metrics_url()).netloc
    page = (ROOT / "docs/channel.md").read_text()
    configuration = re.search("```yaml\n(.*?)```", page, re.S)[1]
    Path("prometheus.yml").write_text(
        "global: {scrape_interval: 500ms, evaluation_interval: 500ms}\n"
        + configuration.replace("127.0.0.1:9163", target)
        .replace("/usr/share/gst-hdrbrightness", str(ROOT / "data")))
    address = f"127.0.0.1:{free_port(socket.SOCK_STREAM)}"

    def query(expression):
        with contextlib.suppress(OSError):  # it is starting
            url = f"http://{address}/api/v1/query?query={urllib.parse.quote(expression)}"
            return json.loads(http_get(url))["data"]["result"]

    with Sender(flashing, port), subprocess.Popen(
            ["prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=tsdb",
             f"--web.listen-address={address}", "--log.level=error"]) as prometheus:
        try:
            [alert] = wait_until(lambda: query('ALERTS{alertname="HdrLimitBreached"}'))
            [level] = query("min_over_time(hdrbrightness_mean_luminance_nits[1m])")
        finally:
            prometheus.kill()
        run("promtool", "check", "metrics", input=http_get(monitor.metrics_url()))
    assert alert["metric"]["field"] == "mean-luminance"
    assert float(level["value"][1]) == pytest.approx(model.pq_nits(327), rel=0.01)


@needs("promtool")
def test_the_alert_rules_pass_their_tests():
    run("promtool", "test", "rules", ROOT / "data/alerts_test.yml")


def test_the_alert_rules_and_the_example_channel_fit_the_monitor(port):
    options = re.search("^OPTIONS=(.*)", (ROOT / "data/channel.env").read_text(), re.M)[1]
    with Monitor(f"udp://127.0.0.1:{port}", *options.replace("9163", "0").split()) as running:
        served = {name.split("{")[0] for name in running.metrics()}
    used = set(re.findall(r"hdrbrightness_(\w+)", (ROOT / "data/alerts.yml").read_text()))
    assert used and used <= served


@needs("systemd-analyze")
def test_the_unit_is_valid_and_confined():
    name = "hdrbrightness-monitor@.service"
    unit = Path("hdrbrightness-monitor@news.service").resolve()
    unit.write_text(re.sub(r"(?<=ExecStart=)\S+", shutil.which("hdrbrightness"),
                           (BUILD / "data" / name).read_text()))
    assert unit.name not in run("systemd-analyze", "verify", "--man=no", unit).stderr
    # Exposure runs from 0 to 100, and systemd calls up to 50 "OK".
    run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)
