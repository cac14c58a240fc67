install_subdir('../include/segre', install_dir: get_option('includedir'))
pkgconfig.generate(libsegre, description: 'Intersects surfaces by algebra; needs C++20', requires: 'eigen3 >= 3.4',
                   extra_cflags: boost_flags, libraries_private: libcxx ? ['-lc++', '-lm'] : ['-lstdc++', '-lm'])

# Relative, so that an installation can be moved.
headers = get_option('prefix') / get_option('includedir')
up = ''
foreach folder : (get_option('prefix') / get_option('libdir')).split('/')
  up += folder == '' ? '' : '../'
endforeach
if not import('fs').is_absolute(get_option('libdir')) and not import('fs').is_absolute(get_option('includedir'))
  headers = get_option('includedir')
  up = ''
  foreach folder : get_option('libdir').split('/')
    up += '../'
  endforeach
endif
foreach name : ['segreConfig.cmake', 'segreConfigVersion.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {'VERSION': meson.project_version(), 'HEADERS_FROM_LIBRARIES': up + headers,
                    'STATIC_NEEDS': gmp.found() ? 'gmp' : ''},
    install_dir: get_option('libdir') / 'cmake/segre',
  )
endforeach
