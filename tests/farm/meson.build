test('farm', python,
  args: pytest_args + ['--junit-xml', meson.project_build_root() / 'farm.xml', meson.current_source_dir()],
  env: test_env,
  depends: plugins + command + farm_modules,
  timeout: 900,
  priority: 1,
  suite: 'unsanitized',
)
