python_option = get_option('python')
# Debian's packages serve the system's Python, which need not be the first on the path. A wheel is for the one that builds it.
python_name = not wheel and import('fs').exists('/usr/bin/python3') ? '/usr/bin/python3' : ''
python_required = wheel ? true : python_option
if python_name == ''
  python_host = import('python').find_installation(pure: false, modules: 'numpy', required: python_required)
else
  python_host = import('python').find_installation(python_name, pure: false, modules: 'numpy', required: python_required)
endif
if not python_host.found()
  subdir_done()
endif
# NumPy 2 needs pybind11 2.12.
numpy_version = run_command(python_host, '-c', 'import numpy; print(numpy.__version__)', check: true).stdout().strip()
pybind11 = dependency('pybind11', version: numpy_version.version_compare('>=2') ? '>=2.12' : '>=2.10', include_type: 'system',
                      required: python_required)
if not pybind11.found()
  subdir_done()
endif
python_headers = python_host.dependency(include_type: 'system', required: python_required)
have_python = python_headers.found()
python_sources = files('algebra.cpp', 'core.cpp', 'files.cpp', 'gil.cpp', 'pictures.cpp', 'solid.cpp')
python_path = meson.current_build_dir()
if have_python
  subdir('segre')
endif
