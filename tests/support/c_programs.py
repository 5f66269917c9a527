"""Builds and checks C programs that use the public header."""

from command import ROOT, hdrbrightness, rows, run


def compile_against_header(*arguments):
    flags = run("pkg-config", "--cflags", "--libs", "gstreamer-1.0").stdout
    run(*arguments, "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/gst/include",
        *flags.replace("-I", "-isystem").split())


def assert_example_reads_the_meta(source, video):
    """Builds a version of read_meta.c as ./read_meta, and compares what it prints with a scan."""
    compile_against_header("cc", source, "-o", "read_meta")
    hdrbrightness("scan", video, "--csv", "a.csv")
    assert run("./read_meta", video).stdout.splitlines() == [
        f"{row['frame']} IL {float(row['il']):.3f} TIL {float(row['til']):.3f}"
        f" ILR {float(row['ilr']):.3f}" for row in rows("a.csv")]
