overlay_tests = executable('overlay-tests', 'overlay_test.cpp',
  dependencies: element_test_dep,
  kwargs: pixel_test_program,
)
test('overlay', overlay_tests, env: test_env, depends: plugins, kwargs: gtest)

# Fontconfig reads its settings once, so this takes a process of its own.
test('overlay-without-fonts', overlay_tests,
  args: '--gtest_filter=Text.*:Light.*',
  env: test_env + {'FONTCONFIG_FILE': meson.current_source_dir() / 'no-fonts.conf'},
  depends: plugins,
  kwargs: gtest,
)
