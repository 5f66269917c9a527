# These load the plugins into Python and gst-launch, which have no sanitizer's runtime.
test('system', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'system.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 1800,
  priority: 2,
  suite: 'unsanitized',
)
