doctest = dependency('doctest', version: '>=2.4.9', include_type: 'system')
# Tests are built for quick compiling.
quick = 'optimization=1'
unoptimised = 'optimization=0'

# These see only the public headers and the shared library, as a user does.
oracle = declare_dependency(
  link_with: static_library('oracle', 'configurations.cpp', 'oracle.cpp', dependencies: segre_dep),
  dependencies: segre_dep,
)
runner = declare_dependency(
  link_with: static_library('runner', 'main.cpp', dependencies: doctest, override_options: unoptimised),
  dependencies: doctest,
)

suites = ['curve', 'exact', 'marching', 'natural', 'nurbs', 'planar', 'quadric', 'types', 'wireframe']
api_sources = []
foreach suite : suites
  api_sources += suite + '_test.cpp'
endforeach
api_tests = executable('api-tests', api_sources, dependencies: [oracle, runner], override_options: quick)
foreach suite : suites + 'threads'
  test(suite, api_tests, args: '--test-suite=' + suite, timeout: 600)
endforeach

test('algebra', executable('algebra-tests', 'algebra_test.cpp', dependencies: [internals, runner], override_options: quick))
test('allocation', executable('allocation-tests', 'allocation_test.cpp', dependencies: [oracle, runner], override_options: quick))

stress = executable('segre-stress', 'stress.cpp', dependencies: [io, oracle], override_options: quick)
test('stress', stress, timeout: 1200, priority: 1)
test('stress freeform', stress, args: ['300', '0', 'freeform'], timeout: 1200, priority: 1)
hard_seeds = {
  'cubic of two slender quadrics': ['112708343'],
  'surfaces that part too fast for a contact': ['83745555'],
  'contact past an apex': ['83914877'],
  'contact that reaches in at a wall': ['85198803'],
  'loop that hurries at its seam': ['88899098'],
  'inscribed sphere near an apex': ['101746'],
  'parabola near an apex': ['349856'],
  'nearly one cone': ['249796'],
  'long overlap of a ball': ['105270'],
  'cusp within rounding': ['119514'],
  'crowded turns': ['104092'],
  'nearly parallel pipes': ['123494'],
  'best double plane': ['102625'],
  'thin surfaces that cross': ['130599'],
  'narrow peak of the gap': ['108499'],
  'long section far from an apex': ['1026498'],
  'long section beside an apex': ['1028860'],
  'long contact along a ruling': ['2157082'],
  'nearly a common ruling': ['1090645'],
  'conic that touches a singular line': ['2421529'],
  'peak near the limit': ['5859849'],
  'line parallel to a guide': ['2870776'],
  'nearly a plane pair': ['3372857'],
  'nearly one double plane': ['5461511'],
  'double plane with no size': ['1146575'],
  'far vertex': ['1098269'],
  'quartic that doubles back': ['5265789'],
  'cones that part slowly': ['7801826'],
  'two apexes of single nappes': ['7707454'],
  'nearest point beside a hairpin': ['10127415'],
  'tube thinner than the tolerance': ['10248937'],
  'triple line with a small frame': ['10598275'],
  'apexes apart by rounding': ['21176365'],
  'contact that reaches into the box': ['21155481'],
  'double line rather than a thin double conic': ['23502217'],
  'shared plane that is nearly a double one': ['24923725'],
  'small oval twice': ['29744487'],
  'hairpin beside another branch': ['21400697'],
  'rolling cones with apexes apart': ['24415402'],
  'exact ellipse far longer than the box': ['23797000'],
  'thin wedges that cross': ['7459135'],
  'tip of a thin ellipse': ['53160695'],
  'line through a thin wedge': ['54621859'],
  'double plane that hides the determinant': ['61351609'],
  'loop that lingers at an apex': ['70089356'],
  'walls very many frames out': ['70503214'],
  'moved contact along a ruling': ['75119686'],
  'ellipse thinner than the tolerance': ['76685123'],
  'contact just beyond a wall': ['76836291'],
  'thin curve moved out of the box': ['77625743'],
  'thin section from apex to apex': ['88510964'],
  'valley with a sharp bend': ['1055056', 'freeform'],
  'contact on the far side of a ring': ['2050067', 'freeform'],
  'contact that barely fades': ['2074973', 'freeform'],
  'thin tube that grazes': ['20241103'],
  'nearly a cylinder, at a contact': ['22350831'],
  'tilted lid on a ring': ['108503', 'freeform'],
  'valley that circles an umbilic': ['4014129', 'freeform'],
  'valley lost in rounding': ['4063548', 'freeform'],
  'valley that leads into a loop': ['5035905', 'freeform'],
  'flank whose seeds lie in contacts': ['3023772', 'freeform'],
  'lone branch at a contact': ['2794', 'freeform'],
  'long bridge to a contact': ['7823', 'freeform'],
}
foreach name, seed : hard_seeds
  test(name, stress, args: ['1'] + seed, suite: 'seeds')
endforeach

add_languages('c', native: false)
test('bezier', executable('bezier-test', 'bezier_test.c', dependencies: [segre_bezier_dep, compiler.find_library('m')]))
if have_occ
  subdir('occ')
endif

# Debian's packages serve the system's Python, which need not be the first on the path.
python = find_program('/usr/bin/python3', 'python3')
pages = {'readme': '../README.md'}
foreach name : ['api', 'exact', 'planar', 'wireframe'] + (have_occ ? ['opencascade'] : [])
  pages += {name + '-page': '../docs' / name + '.md'}
endforeach
foreach name, page : pages
  source = custom_target(input: ['extract.py', page], output: name + '.cpp', command: [python, '@INPUT@', '@OUTPUT@'])
  test(name, executable(name, source, dependencies: name == 'opencascade-page' ? segre_occ_dep : segre_dep, override_options: unoptimised))
endforeach

if tools
  verify = executable('segre-verify', 'verify.cpp', dependencies: io, override_options: quick)
  test('verify', verify, args: files('../examples/demo.jsonl'))
  scripts = ['command', 'docs', 'verbs'] + (have_occ ? ['occ_command'] : []) + (have_python ? ['python'] : [])
  where = {'SEGRE': command.full_path(), 'SEGRE_BUILD': meson.project_build_root(), 'PYTHONPATH': have_python ? python_path : ''}
  if run_command(python, '-c', 'import sympy', check: false).returncode() == 0
    scripts += 'sympy'
  else
    warning('SymPy was not found, so its test is left out')
  endif
  foreach script : scripts
    test(script, python, args: ['-B', files(script + '_test.py')], env: where, timeout: 600)
  endforeach

  # These build the library again, as users do, and take minutes. `--no-suite packaging` leaves them out.
  foreach case : get_option('b_sanitize') == 'none' ? ['Installed', 'Subproject', 'Wheels'] : []
    test(case.to_lower(), python, args: ['-B', files('packaging_test.py'), case], env: where, suite: 'packaging', timeout: 1800, priority: 2)
  endforeach

  # Without libFuzzer these are only compiled.
  foreach target : ['equation', 'jobs']
    if get_option('fuzz')
      executable('fuzz-' + target, 'fuzz' / target + '.cpp', dependencies: io, link_args: '-fsanitize=fuzzer')
    else
      static_library('fuzz-' + target, 'fuzz' / target + '.cpp', dependencies: io, override_options: unoptimised)
    endif
  endforeach
endif
