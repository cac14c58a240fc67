// Factors over the rationals, for forms of degree 4 at most that have no multiple root.
#pragma once

#include <vector>

#include "numeric/numbers/integer.hpp"
#include "numeric/polynomials/form.hpp"

namespace segre::detail {

/// Each as (u, v), without a common factor.
std::vector<Tuple<Integer, 2>> rational_roots(const Form<Integer>& given);

/// The irreducible ones, each up to a constant.
std::vector<Form<Integer>> rational_factors(Form<Integer> f);

}  // namespace segre::detail
