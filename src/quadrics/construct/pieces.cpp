// A curve can run a whole line while its parameter changes by 1e-1000, but not without crossing a generic plane. So the
// parameter is cut at anchors: the roots of the first guide, of the discriminant, and of their derivatives, one of
// which lies in each cluster of roots.
#include "quadrics/construct/pieces.hpp"

#include <numeric>

#include "geometry/curves/crossings.hpp"
#include "quadrics/construct/expansion.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {
namespace {

using Pieces = std::vector<Piece>;

Vector4 end_of(const Piece& piece, double side) {
  Vector4 sum = Vector4::Zero();
  for (std::size_t k = piece.size(); k-- > 0;) sum += (k % 2 == 0 ? 1 : side) * piece[k];
  return sum;
}

void append(Pieces& path, Pieces more, bool backwards) {
  if (backwards) std::ranges::reverse(more);
  for (Piece& piece : more) {
    for (std::size_t k = 1; backwards && k < piece.size(); k += 2) piece[k] = -piece[k];
    path.push_back(std::move(piece));
  }
}

template <class T>
bool anchor_precedes(const Expansion<T>& a, const Expansion<T>& b) {
  return a.anchor() < b.anchor();
}

template <class T>
bool is_real(const Expansion<T>& at) {
  return at.discriminant().empty() || sign(at.discriminant()[0]) > 0;
}

/// At the ends of the chart −1 <= t <= 1, then at the roots of the discriminant and its derivatives, then at the
/// guide's.
template <class T>
std::vector<Expansion<T>> all_expansions(const WideCurve<T>& curve, const T& one) {
  std::vector<Expansion<T>> all;
  all.reserve(2 + 2 * 10);
  for (const T& end : {-one, one}) all.emplace_back(curve, end, false);
  const auto add_roots = [&](const Form<T>& f) {
    for (const std::vector<T>& roots : roots_of_derivatives(f, -one, one)) {
      for (const T& t : roots) all.emplace_back(curve, t, false);
    }
  };
  add_roots(derivative(curve.discriminant()));
  // Turns may crowd too closely for any form but one expanded among them.
  std::vector<std::size_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t i, std::size_t k) { return anchor_precedes(all[i], all[k]); });
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Expansion<T>* near = &all[order[i - 1]];
    const Expansion<T>* far = &all[order[i]];
    if (is_real(*near) == is_real(*far)) continue;
    if ((sign(evaluate(near->discriminant(), ldexp(far->anchor() - near->anchor(), -1))) > 0) == is_real(*near))
      std::swap(near, far);
    const T turn = near->anchor() + root_from_end(near->discriminant(), T(0), far->anchor() - near->anchor());
    all.emplace_back(curve, turn, true);
  }
  add_roots(curve.guides[0]);
  return all;
}

/// Ascending. Of anchors that are nearer to each other than to a root, one will do.
template <class T>
std::vector<Expansion<T>> expansions_of(const WideCurve<T>& curve, const T& one) {
  std::vector<Expansion<T>> all = all_expansions(curve, one);
  std::vector<std::pair<long, std::size_t>> by_need;
  for (std::size_t i = 0; i < all.size(); ++i)
    by_need.emplace_back(i < 2 || all[i].turn() ? binary_order(0) : all[i].finest_scale(), i);
  std::ranges::sort(by_need);
  std::vector<Expansion<T>> kept;
  for (const auto& need : by_need) {
    Expansion<T>& next = all[need.second];
    const auto serves = [&](const Expansion<T>& other) {
      return bits(other.anchor() - next.anchor()) <= need.first + 1;
    };
    if (next.turn() || std::ranges::none_of(kept, serves)) kept.push_back(std::move(next));
  }
  std::ranges::sort(kept, anchor_precedes<T>);
  return kept;
}
/// The pieces between two neighbouring anchors, on each side of the square root.
struct Stretch {
  std::array<Pieces, 2> sides;
  bool real = false;
  bool ends_at_turn = false;
};

template <class T>
bool add_stretches(const WideCurve<T>& curve, const T& one, std::vector<Stretch>& out) {
  const bool rational = curve.rational();

  const std::vector<Expansion<T>> anchors = expansions_of(curve, one);
  bool real = is_real(anchors.front());
  for (std::size_t i = 1; i < anchors.size(); ++i) {
    Stretch& stretch = out.emplace_back(Stretch{{}, real, anchors[i].turn()});
    const T half_step = ldexp(anchors[i].anchor() - anchors[i - 1].anchor(), -1);
    for (std::size_t side = 0; real && !is_zero(half_step) && side < (rational ? 1 : 2); ++side) {
      std::optional<Pieces> left = anchors[i - 1].path(half_step, side == 0 ? 1 : -1);
      std::optional<Pieces> right = anchors[i].path(-half_step, side == 0 ? 1 : -1);
      if (!left || !right) return false;
      stretch.sides[side] = *std::move(left);
      append(stretch.sides[side], *std::move(right), true);
    }
    real = real != anchors[i].turn();
  }
  return true;
}

/// Drops what is lost in rounding, and checks that the rest is one loop.
template <class T>
std::optional<PiecewiseCurve> closed_loop(Pieces path, const Frame& frame) {
  if (path.empty()) return std::nullopt;
  double longest = 0;
  for (auto piece = path.begin(); piece != path.end() && longest < 1; ++piece)
    longest = std::max(longest, extent(*piece));
  const double least = Working<T>::negligible * std::min(1.0, longest);
  std::erase_if(path, [&](const Piece& piece) { return piece[1].norm() < 2 * least && extent(piece) < least; });
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Vector4 end = end_of(path[i], 1).normalized();
    const Vector4 next = end_of(path[(i + 1) % path.size()], -1).normalized();
    if (!(std::min((end - next).norm(), (end + next).norm()) < Working<T>::widest_gap)) return std::nullopt;
  }
  for (Piece& piece : path) {
    for (Vector4& coefficient : piece) coefficient.head<3>() *= frame.scale;
  }
  return PiecewiseCurve{frame.origin, std::move(path)};
}

/// f(−v, u).
template <class T>
Form<T> quarter_turned(Form<T> f) {
  std::reverse(f.begin(), f.end());
  for (std::size_t k = 1; k < f.size(); k += 2) f[k] = -f[k];
  return f;
}

template <class T>
std::optional<Loops> in_pieces(const WideCurve<T>& curve, long precision, const Frame& frame) {
  std::vector<Stretch> stretches;
  const T one = with_precision(T(1), precision);
  if (!add_stretches(curve, one, stretches) || !add_stretches(curve.with_forms(quarter_turned<T>), one, stretches))
    return std::nullopt;
  // Start after a turn, if there is one. A loop goes out on one side of the square root and back on the other.
  const auto turn = std::ranges::find_if(stretches, &Stretch::ends_at_turn);
  if (turn != stretches.end()) std::rotate(stretches.begin(), turn + 1, stretches.end());
  std::vector<Pieces> paths;
  std::array<Pieces, 2> sides;
  for (Stretch& stretch : stretches) {
    for (std::size_t side = 0; side < 2; ++side) append(sides[side], std::move(stretch.sides[side]), false);
    if (!stretch.ends_at_turn || !stretch.real) continue;
    append(sides[0], std::exchange(sides[1], {}), true);
    paths.push_back(std::exchange(sides[0], {}));
  }
  for (Pieces& path : sides) {
    if (!path.empty()) paths.push_back(std::move(path));
  }
  Loops loops;
  for (Pieces& path : paths) {
    std::optional<PiecewiseCurve> loop = closed_loop<T>(std::move(path), frame);
    if (!loop) return std::nullopt;
    loops.curves.push_back(*std::move(loop));
  }
  return loops;
}

/// A plane is no guide along a line that is nearly parallel to it, so there is a second pair to try.
template <class T>
std::optional<Loops> guided(const WideCurve<T>& given, double angle, long precision, const Frame& frame) {
  WideCurve<T> curve = given.with_forms([&](const Form<T>& f) { return turned(f, angle, precision); });
  const auto meeting = [&](const Point4<T>& plane) {
    const Form<T> first = dot(plane, curve.first);
    return curve.rational() ? first : plane_quartic(curve.a, curve.b, curve.c, first, dot(plane, curve.second));
  };
  const Point4<T> p = map(generic_plane, [](double c) { return T(c); });
  const Tuple<Form<T>, 2> first{{meeting(p), meeting(Point4<T>{{p[2], p[3], -p[0], p[1]}})}};
  const auto with = [&](bool second) {
    curve.guides = first;
    if (second)
      curve.guides = {{meeting(Point4<T>{{p[1], -p[0], p[3], p[2]}}), meeting(Point4<T>{{p[3], p[2], p[1], -p[0]}})}};
    return in_pieces(curve, precision, frame);
  };
  // Nor is a plane that passes near the point at which the curve is slowest, and whose form is small for that.
  constexpr long most_orders = 6;
  const long orders = bits(largest<T>(first[0])) - bits(largest<T>(first[1]));
  const bool poor = std::abs(orders) > (curve.rational() ? 1 : 2) * most_orders;
  std::optional<Loops> loops = with(poor);
  return loops ? std::move(loops) : with(!poor);
}

/// If the quartic nearly contains a ruling, parametrising by that family is ill-conditioned, and the other family is
/// not.
template <class T>
Dip conditioning(const Rulings<T>& family) {
  const Tuple<Form<T>, 3> forms = tidy<T>(Tuple<Form<T>, 3>{{family.a, family.b, family.c}});
  const auto rounded = [&](std::size_t i) { return map(forms[i], [](const T& c) { return to_double(c); }); };
  return deepest_dip({{rounded(0), rounded(1), rounded(2), Form<double>(3)}});
}

template <class T>
std::optional<Loops> along_rulings(Rulings<T> r, const Dip& dip, long precision, const Frame& frame, double zoom) {
  // middle ± first √Δ vanishes where `first` lies on the curve. A generic `first` keeps that away from the anchors.
  const T share(0.3819660112501051);
  for (std::size_t i = 0; i < 4; ++i) r.first[i] = r.first[i] + share * r.second[i];
  r.a = r.a + share * (T(2) * r.b + share * r.c);
  r.b = r.b + share * r.c;
  r.first[3] = T(zoom) * r.first[3];
  r.second[3] = T(zoom) * r.second[3];
  // With the origin where a, b and c cancel, they do so once, and all the anchors there see the same curve.
  constexpr double deep = 1e-4;
  const double angle = !Working<T>::exact && dip.size < deep ? dip.angle : generic_angle;
  return guided(WideCurve<T>{r.first, {}, r.second, r.a, r.b, r.c}, angle, precision, frame);
}

/// Turns the basis of a pencil so that `a` has the greatest determinant. Returns whether that is positive throughout.
template <class T>
bool turn_to_greatest(const Form<T>& det, const T& one, Matrix<T>& a, Matrix<T>& b) {
  Tuple<T, 2> best{{one, one}};
  bool positive = true;
  const auto consider = [&](const T& u, const T& v) {
    const T value = evaluate(det, u, v);
    positive = positive && sign(value) > 0;
    if (value > evaluate(det, best[0], best[1])) best = {{u, v}};
  };
  consider(one, one);
  consider(one, -one);
  const auto extrema = [&](const Form<T>& f) {
    return roots_of_derivatives(derivative(f), ldexp(-one, 1), ldexp(one, 1))[0];
  };
  for (const T& t : extrema(det)) consider(one, t);
  for (const T& t : extrema({det[4], det[3], det[2], det[1], det[0]})) consider(t, one);
  b = member(-best[1], std::exchange(a, member(best[0], a, best[1], b)), best[0], b);
  return positive;
}

}  // namespace

Dip deepest_dip(const MovingPoint<double>& curve) {
  const double size = largest<double>(curve);
  Dip deepest{1, 0};
  for (const double angle : Angles(dot(generic_plane, curve)).landmarks()) {
    const double here = largest<double>(evaluate(curve, std::cos(angle), std::sin(angle))) / size;
    if (!(here >= deepest.size)) deepest = {here, angle};
  }
  return deepest;
}

template <class T>
std::optional<Loops> rational_in_pieces(const MovingPoint<T>& curve, long precision, const Frame& frame) {
  return guided(WideCurve<T>{curve, {}}, generic_angle, precision, frame);
}

template <class T>
std::optional<Loops> quartic_in_pieces(const Matrix<T>& a, const Matrix<T>& b, long precision, const Frame& frame,
                                       double zoom) {
  const Pencil<T> pencil(a, b);
  const T one = with_precision(T(1), precision);
  Matrix<T> ruled = pencil.a;
  Matrix<T> other = pencil.b;
  const bool all_ruled = turn_to_greatest(determinant(ruled, other), one, ruled, other);
  Diagonal<T, 4> diagonal = diagonalise(ruled);
  // Near a double plane, the determinant is lost in rounding unless it is taken in that member's own basis.
  constexpr int most_turns = 3;
  for (int turn = 0; turn < most_turns && diagonal.indefinite() && diagonal.inertia() != Inertia{2, 2}; ++turn) {
    turn_to_greatest(determinant(restricted(ruled, diagonal.basis), restricted(other, diagonal.basis)), one, ruled,
                     other);
    diagonal = diagonalise(ruled);
  }
  // The rulings of a member that is singular but for rounding are no guide to the curve.
  const auto is_noise = [&](const T& value) {
    return is_zero(value * pencil.apart) || 7 * bits(value * pencil.apart) < -6 * precision;
  };
  if (std::ranges::any_of(diagonal.values, is_noise)) return std::nullopt;
  if (!diagonal.indefinite()) return Loops();
  const std::optional<Rulings<T>> first = rulings_of(diagonal, other);
  diagonal.basis[3] = T(-1) * diagonal.basis[3];
  const std::optional<Rulings<T>> second = rulings_of(diagonal, other);
  if (!first || !second) return std::nullopt;
  std::array families{std::pair(&*first, conditioning(*first)), std::pair(&*second, conditioning(*second))};
  if (families[1].second.size > families[0].second.size) std::swap(families[0], families[1]);
  std::optional<Loops> loops;
  for (const auto& [family, dip] : families) {
    loops = along_rulings(*family, dip, precision, frame, zoom);
    if (loops || Working<T>::exact) break;
  }
  if (loops) loops->all_ruled = all_ruled;
  return loops;
}

template std::optional<Loops> rational_in_pieces(const MovingPoint<Wide>&, long, const Frame&);
template std::optional<Loops> rational_in_pieces(const MovingPoint<Twofold>&, long, const Frame&);
template std::optional<Loops> quartic_in_pieces(const Matrix<Wide>&, const Matrix<Wide>&, long, const Frame&, double);
template std::optional<Loops> quartic_in_pieces(const Matrix<Twofold>&, const Matrix<Twofold>&, long, const Frame&,
                                                double);

}  // namespace segre::detail
