#include "quadrics/exact/solve.hpp"
#include "geometry/surfaces/exact_matrix.hpp"
#include "quadrics/construct/focus.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/exact/rounding.hpp"
#include "quadrics/exact/smooth_type.hpp"

namespace segre::detail {
namespace {

/// Adds the loops if rounding can have moved them only a little: by epsilon over the product of these margins.
bool add_in_double(const Matrix<double>& a, const Matrix<double>& b, RealPart part, const Frame& frame,
                   Intersection& out) {
  constexpr double least_margin = 1e-7;
  const Pencil<double> pencil(a, b);
  const RuledMember member(pencil);
  if (!member.rulings || !(pencil.apart * std::min(member.strength, clearance(*member.rulings)) > least_margin))
    return false;
  add_loops(*member.rulings, frame, out);
  if (out.curves.size() == loop_count(part) && accurate(out, frame, a, b)) return true;
  out.curves.clear();
  return false;
}

/// Quadrics that differ by less than rounding get their order here.
bool precedes(const Matrix<Integer>& a, const Matrix<Integer>& b) {
  for (const auto [i, j] : coefficient_places) {
    if (const int side = sign(a[i][j] - b[i][j]); side != 0) return side < 0;
  }
  return false;
}

}  // namespace

void solve_exactly(const Quadric& a, const Quadric& b, const Frame& focus, const Region& region, Intersection& out,
                   const Decomposed* known) {
  const Frame frame = exact_frame(focus, region);
  if (known != nullptr && frame.is_identity()) return add_components(known->parts, known->pencil, frame, region, out);
  std::optional<RealPart> part = filtered_smooth_type(a, b);
  if (part) {
    out.type = {ComplexType::smooth_quartic, *part};
    if (part == RealPart::empty || add_in_double(local_matrix(a, frame), local_matrix(b, frame), *part, frame, out))
      return;
  }
  out.arithmetic = Arithmetic::exact;
  const Integer::Pool pool;
  Matrix<Integer> first = ExactMatrix::of(a).in(frame).matrix;
  Matrix<Integer> second = ExactMatrix::of(b).in(frame).matrix;
  if (a.coefficients() == b.coefficients() && precedes(second, first)) std::swap(first, second);
  const IntegerPencil pencil(std::move(first), std::move(second));
  if (!pencil.smooth()) return add_components(decompose(pencil, Effort::numeric), pencil, frame, region, out);
  if (!part) part = smooth_type(pencil.a, pencil.b, pencil.det);
  out.type = {ComplexType::smooth_quartic, *part};
  if (part == RealPart::empty) return;
  // Quadrics that are nearly the same have a difference that doubles can hold.
  const Matrix<Integer> difference = member(-inner(pencil.a, pencil.b), pencil.a, inner(pencil.a, pencil.a), pencil.b);
  if (!add_in_double(rounded(pencil.a), rounded(difference), *part, frame, out))
    add_smooth_in_pieces(pencil, *part, frame, out);
}

}  // namespace segre::detail
