# These load the plugins into Python, which has no sanitizer's runtime.
test('flashes', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'flashes.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command,
  timeout: 1800,
  suite: 'unsanitized',
)
