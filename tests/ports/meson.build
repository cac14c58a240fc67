foreach name, program : {'segre': command, 'segre-bench': bench}
  configure_file(input: 'launcher.in', output: name,
                 configuration: {'LAUNCHER': meson.get_external_property('launcher', ''), 'PROGRAM': program.full_path()})
endforeach
command_path = meson.current_build_dir() / 'segre'
