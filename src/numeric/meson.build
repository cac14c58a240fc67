numeric_sources = files(
  'linear/singular.cpp',
  'numbers/big_integer.cpp',
  'numbers/integer.cpp',
  'numbers/surd.cpp',
  'numbers/wide.cpp',
  'polynomials/bernstein.cpp',
  'polynomials/factor.cpp',
  'polynomials/form.cpp',
  'polynomials/legendre.cpp',
  'polynomials/quartic.cpp',
  'polynomials/roots.cpp',
  'polynomials/unit_roots.cpp',
)
