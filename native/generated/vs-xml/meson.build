# Meson writes a configured file into the build folder that mirrors this one.
configure_file(
  input: '../../cmake/config.hpp.in',
  output: 'config.hpp',
  configuration: config,
  install: get_option('install'),
  install_dir: get_option('includedir') / 'vs-xml',
)
