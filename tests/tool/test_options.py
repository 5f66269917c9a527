"""The command takes what people type, and refuses what it cannot understand."""

from pathlib import Path

import pytest
from command import ROOT, hdrbrightness, log_lines, refusal, run


@pytest.mark.parametrize("arguments", [
    [], ["measure"], ["scan"], ["report"], ["scan", "a", "--colour"],
    ["scan", "a", "--csv"], ["scan", "a", "--csv="], ["report", "a", "--transfer", "pq"],
    *(["scan", "a", "--part", part] for part in ["0/2", "3/2", "1", "1/", "1/2x", "/2"]),
    *(["scan", "a", *option.split()] for option in [
        "--transfer pg", "--hlg-peak 1,5", "--hlg-peak nan", "--black-floor 0", "--crop-top -1",
        "--frame-rate fast", "--frame-rate 1/0", "--metrics scaled+x", "--percentiles 101",
        "--crop-top 4294967297", "--n-threads -1"])], ids=" ".join)
def test_wrong_usage(arguments):
    assert "--help" in refusal(*arguments, status=2)


def test_a_leading_zero_is_not_octal(film):
    assert "PQ, 128×62" in hdrbrightness("scan", film, "--crop-top", "010").stdout


def test_a_forgotten_name_is_not_taken_from_the_next_option(clip):
    assert "--json needs a value" in refusal("scan", clip, "--json", "--quiet", status=2)
    refusal("demo", "--", "--a.mp4", status=2)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("typed, expected", [
    ("--transfer SMPTE2084 --range TV --matrix bt2020nc",
     {"transfer": "pq", "range": "narrow", "matrix": "bt2020"}),
    ("--Transfer=arib-std-b67 --range pc --frame-rate 29.97",
     {"transfer": "hlg", "range": "full", "frame-rate": "30000/1001"}),
    ("--transfer bt709 --range Limited --frame-rate 23.976 --primaries BT.709",
     {"transfer": "bt1886", "range": "narrow", "frame-rate": "24000/1001", "primaries": "bt709"}),
    ("--frame-rate 12.5 --metrics Scaled --method LUMA",
     {"frame-rate": "25/2", "metrics": "scaled", "method": "luma"}),
    ("--frame-rate 30.0", {"frame-rate": "30/1"})])
def test_ordinary_spellings(clip, typed, expected):
    hdrbrightness(clip, "--LOG", "Upper.log", *typed.split())
    assert expected.items() <= log_lines("Upper.log")[0]["settings"].items()


def test_the_help_has_the_version_and_the_order_of_the_words():
    assert "hdrbrightness scan FILE|URL… [OPTION…]" in hdrbrightness("scan", "--help").stdout
    assert "before the options" in refusal("--quiet", "report", "a.log", status=2)
    assert "--version" in hdrbrightness("--help").stdout


@pytest.mark.parametrize("subcommand", ["", "scan", "playlist", "monitor", "report", "demo"])
def test_the_help_fits_100_columns(subcommand):
    assert max(map(len, hdrbrightness(*subcommand.split(), "--help").stdout.splitlines())) <= 100


@pytest.mark.parametrize("words, offered", [
    (["pl"], ["playlist"]), (["report", "--fr"], ["--from"]), (["a.mp4", "--st2"], ["--st2094-40"]),
    (["scan", "--transfer", "h"], ["hlg"]), (["scan", "--range", "=", "f"], ["full"]),
    (["scan", "--matrix", "ic"], ["ictcp"]),
    (["scan", "--metrics", "s"], ["scaled", "spatial", "st2094-40", "signal"]),
    (["demo", "--scene", "n"], ["night"]), (["--v"], ["--version"]), (["scan", "--json", "a"], [])])
def test_bash_completion(words, offered):
    script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              '_hdrbrightness "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
    done = run("bash", "-c", script, ROOT / "gst/tool/completion.bash", "hdrbrightness", *words)
    assert done.stdout.split() == offered
