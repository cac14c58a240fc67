bench_sources = files('jobs.cpp', 'main.cpp', 'report.cpp', 'scaling.cpp')
bench_sources += have_occ ? files('occ_booleans.cpp', 'occ_curves.cpp', 'occ_peer.cpp', 'occ_planar.cpp') : files('no_peer.cpp')
bench_dependencies = have_occ ? [occ_internals, io] : [io]
