# These load the plugins into Python, which has no sanitizer's runtime.
test('compatibility', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'compatibility.xml', meson.current_source_dir()],
  env: test_env,
  depends: doors_depends,
  timeout: 1800,
  priority: 1,
  suite: 'unsanitized',
)
