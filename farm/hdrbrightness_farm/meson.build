# Copied, so that the command also runs from the build folder.
farm_modules = []
foreach name : ['__init__', 'cluster', 'console', 'content', 'folders', 'job', 'main', 'options', 'results',
  'versions']
  farm_modules += fs.copyfile(name + '.py',
    install: true,
    install_dir: farm_module_dir / 'hdrbrightness_farm',
  )
endforeach
