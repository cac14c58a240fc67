# The build folder gets a whole package too, so that it can be imported in place. Only a wheel installs it.
python_core = python_host.extension_module(
  '_core', python_sources,
  dependencies: [plot, pybind11, python_headers],
  override_options: get_option('optimization') == '3' ? 'optimization=1' : [],
  subdir: 'segre',
  install: wheel,
)
package = [
  '__init__.py', '_core.pyi', '_values.py', 'answers.py', 'curves.py', 'exact.py', 'implicit.py', 'pencil.py', 'pictures.py',
  'planar.py', 'py.typed', 'solids.py', 'surfaces.py',
]
foreach name : package
  configure_file(input: name, output: name, copy: true)
endforeach
if wheel
  python_host.install_sources(package, subdir: 'segre')
endif
