// The type follows from the multiple roots of the determinant and the ranks of the members there (Dupont, Lazard,
// Lazard and Petitjean, parts II and III). The real part follows from the real components that are then built.
#include "quadrics/exact/decompose.hpp"

#include "quadrics/exact/conic_point.hpp"
#include "quadrics/exact/split.hpp"

namespace segre::detail {
namespace {

using enum ComplexType;

class Decomposer {
 public:
  Decomposer(const IntegerPencil& pencil, Effort effort)
      : pencil_(pencil), a_(surds(pencil.a)), b_(surds(pencil.b)), effort_(effort) {}

  Decomposition run() && {
    if (proportional(pencil_.a, pencil_.b)) {
      one_quadric();
    } else if (all_zero(pencil_.det)) {
      all_singular();
    } else if (pencil_.repeated.size() == 3 && !is_zero(quadratic_discriminant(pencil_.repeated))) {
      two_double_roots();
    } else {
      one_multiple_root();
    }
    return std::move(out_);
  }

 private:
  /// A member, diagonalised, and another.
  struct Chosen {
    Matrix<Surd> matrix;
    Diagonal<Surd, 4> member;
    const Matrix<Surd>& other;
  };

  [[nodiscard]] Chosen choose(const Surd& u, const Surd& v) const {
    Matrix<Surd> matrix = tidy<Surd>(member(u, a_, v, b_));
    Diagonal<Surd, 4> diagonal = diagonalise(matrix);
    return {std::move(matrix), std::move(diagonal), is_zero(v) ? b_ : a_};
  }
  [[nodiscard]] Chosen choose(const Tuple<Integer, 2>& root) const { return choose(root[0], root[1]); }

  /// The first of the members a, a + b, a + 2 b, … at which a form does not vanish.
  static int avoiding(const Form<Integer>& f) {
    int v = 0;
    while (is_zero(evaluate<Integer>(f, v))) ++v;
    return v;
  }

  void set(ComplexType type, RealPart part) { out_.type = {type, part}; }
  void set(ComplexType type, bool all_real, RealPart otherwise) { set(type, all_real ? RealPart::real : otherwise); }

  /// With one double root, whether the determinant is nowhere negative: then every real plane meets the curve.
  [[nodiscard]] bool infinite() const {
    const Tuple<Integer, 2> root = sole_root(pencil_.repeated);
    // In a chart with the double root at infinity, the other two are those of a quadratic.
    const Form<Integer> chart = substitute<Integer>(pencil_.det, {-root[1], root[0]}, {root[0], root[1]});
    return sign(chart[0]) > 0 && sign(quadratic_discriminant(chart)) < 0;
  }

  void one_quadric() {
    const Matrix<Integer>& matrix = all_zero(pencil_.a) ? pencil_.b : pencil_.a;
    const Diagonal<Surd, 4> form = diagonalise(surds(matrix));
    const bool real = form.indefinite() || form.rank() < 2;
    if (real) out_.surface = matrix;
    if (form.rank() == 4) {
      set(same_smooth_quadric, !real                          ? RealPart::empty
                               : form.inertia().positive == 2 ? RealPart::ruled
                                                              : RealPart::oval);
    } else if (form.rank() == 3) {
      set(same_cone, real, RealPart::point);
      if (!real) out_.points.push_back({form.basis[3], PointKind::isolated});
    } else if (form.rank() == 2) {
      set(same_plane_pair, real, RealPart::line);
      if (!real) out_.lines.push_back({{{form.basis[2], form.basis[3]}}, 4});
    } else {
      set(form.rank() == 1 ? same_double_plane : whole_space, RealPart::real);
    }
  }

  void one_multiple_root() {
    const std::size_t multiplicity = pencil_.repeated.size();
    const Chosen chosen = choose(sole_root(pencil_.repeated));
    const int rank = chosen.member.rank();
    if (rank == 3 && multiplicity == 4) {
      const Tuple<Integer, 2> root = sole_root(pencil_.repeated);
      const Form<Integer> factor{root[1], -root[0]};
      square_determinant(factor * factor);
      return;
    }
    if (rank == 3) {
      singular_quartic(chosen, multiplicity == 3);
      return;
    }
    const bool common_axis = split(chosen.member, chosen.other, out_);
    const std::size_t conics = out_.conics.size();
    const std::size_t lines = out_.lines.size();
    if (multiplicity == 2) {
      set(two_conics, real_part_of_two_conics());
    } else if (multiplicity == 3) {
      set(rank == 2 ? tangent_conics : double_conic, conics > 0, rank == 2 ? RealPart::point : RealPart::empty);
    } else if (rank == 1) {
      set(two_double_lines, lines > 0, RealPart::point);
    } else if (common_axis) {
      set(double_line_and_skew_lines, lines > 1, RealPart::double_line);
    } else {
      set(conic_and_lines_meeting_on_it, lines > 0, RealPart::conic);
    }
  }

  [[nodiscard]] RealPart real_part_of_two_conics() const {
    if (out_.conics.empty()) return out_.points.empty() ? RealPart::empty : RealPart::two_points;
    if (out_.points.empty()) return out_.conics.size() == 1 ? RealPart::one_conic : RealPart::disjoint;
    return infinite() ? RealPart::crossing_infinite : RealPart::crossing_finite;
  }

  static Conic<Surd> base_of(const Diagonal<Surd, 4>& cone) {
    return {{{cone.basis[0], cone.basis[1], cone.basis[2]}}, {{cone.values[0], cone.values[1], cone.values[2]}}};
  }

  /// The conic with its parameter scaled by a power of two, so that its first and last coefficients are alike in size.
  static MovingPoint<Surd> sweep(const Conic<Surd>& base, const Tuple<Surd, 3>& start) {
    constexpr long harmless = 8;
    MovingPoint<Surd> cone = parametrise(base, start);
    const auto length = [&](std::size_t k) { return longest(map(cone, [k](const Form<Surd>& f) { return f[k]; })); };
    const long order = (length(0) - length(2)) / 2;
    if (std::abs(order) < harmless) return cone;
    const Surd factor = ldexp(Integer(1), std::abs(order));
    const Form<Surd> u{order < 0 ? factor : 1, 0};
    const Form<Surd> v{0, order < 0 ? 1 : factor};
    return map(cone, [&](const Form<Surd>& f) { return substitute(f, u, v); });
  }

  void singular_quartic(const Chosen& chosen, bool cusp) {
    const Point4<Surd>& vertex = chosen.member.basis[3];
    const Conic<Surd> base = base_of(chosen.member);
    if (!base.indefinite()) {
      set(nodal_quartic, RealPart::point);
      out_.points.push_back({vertex, PointKind::isolated});
      return;
    }
    const Point4<Surd> tangent_plane = times(chosen.other, vertex);
    Field<Surd> field;
    // At a cusp the tangent plane touches the cone, along a rational line.
    const MovingPoint<Surd> cone = sweep(base, cusp ? pole(base, tangent_plane) : point_on(base, field, effort_));
    const Form<Surd> tangency = dot(tangent_plane, cone);
    out_.rational = project_from_vertex(vertex, cone, tangency, chosen.other);
    const bool isolated = sign(quadratic_discriminant(tangency)) < 0;
    out_.points.push_back({vertex, cusp ? PointKind::cusp : isolated ? PointKind::isolated : PointKind::crossing});
    if (cusp) {
      set(cuspidal_quartic, RealPart::real);
    } else {
      set(nodal_quartic, isolated ? RealPart::loop_and_point : infinite() ? RealPart::infinite : RealPart::finite);
    }
  }

  void two_double_roots() {
    const Diagonal<Surd, 2, 4> form = as_diagonal(surds(pencil_.repeated));
    Field<Surd> field;
    if (form.indefinite()) {
      const std::array<Point4<Surd>, 2> roots = form.zeros(0, 1, field);
      const Chosen first = choose(roots[0][0], roots[0][1]);
      const Chosen second = choose(roots[1][0], roots[1][1]);
      if (first.member.rank() == 2 && second.member.rank() == 2) return quadrilateral(first, second, field);
      if (first.member.rank() != second.member.rank()) {
        const Chosen& planes = first.member.rank() == 2 ? first : second;
        split(planes.member, planes.other, out_);
        return set(conic_and_two_lines, !out_.lines.empty(),
                   out_.conics.empty() ? RealPart::point : RealPart::conic_and_point);
      }
    }
    square_determinant(pencil_.repeated);
  }

  /// The axes of the two pairs of planes are its diagonals.
  void quadrilateral(const Chosen& first, const Chosen& second, Field<Surd> field) {
    for (const Chosen* planes : {&first, &second}) {
      const Tuple<Point4<Surd>, 2> axis{{planes->member.basis[2], planes->member.basis[3]}};
      add_zeros(diagonalise(planes->other, axis), field, out_);
    }
    const auto& corners = out_.points;
    for (std::size_t i = 0; i < 4 && corners.size() == 4; ++i)
      out_.lines.push_back({{{corners[i / 2].position, corners[2 + i % 2].position}}});
    for (ExactPoint& corner : out_.points) corner.kind = out_.lines.empty() ? PointKind::isolated : PointKind::crossing;
    set(skew_quadrilateral, !out_.lines.empty(), corners.empty() ? RealPart::empty : RealPart::two_points);
  }

  /// The determinant is f², and no real member has rank 2.
  void square_determinant(const Form<Integer>& f) {
    const int v = avoiding(f);
    const SquarePencil<Surd> pencil(member<Surd>(1, a_, v, b_), b_, surds(substitute<Integer>(f, {1, 0}, {v, 1})));
    if (all_zero(pencil.defect())) {
      Field<Surd> field;
      for (const Echelon<Surd>& line : pencil.skew_lines(field)) out_.lines.push_back({line.points});
      set(skew_quadrilateral, RealPart::two_lines);
      return;
    }
    const Echelon<Surd> line(pencil.defect());
    ResidualCubic<Surd> cubic(line, a_, b_);
    Field<Surd> field;
    const std::size_t meetings = add_zeros(as_diagonal(tidy<Surd>(cubic.on_line)), field, out_);
    for (ExactPoint& point : out_.points)
      point.position = tidy<Surd>(evaluate(cubic.curve, point.position[0], point.position[1]));
    out_.lines.push_back({line.points});
    out_.rational = std::move(cubic.curve);
    if (meetings == 1) {
      set(cubic_and_tangent_line, RealPart::real);
    } else {
      set(cubic_and_secant_line, meetings == 2 ? RealPart::crossing : RealPart::disjoint);
    }
  }

  void all_singular() {
    // The adjugate is a common factor times x xᵀ, where x is the vertex: fixed, or moving along a line.
    Form<Integer> common(4);
    for (int i = 0; i < 4; ++i) common = gcd(common, principal_minor(pencil_.a, pencil_.b, i));
    if (all_zero(common)) {
      all_plane_pairs();
      return;
    }
    const Form<Integer> repeated = common.size() == 2 ? common : repeated_part(common);
    if (repeated.size() == 1) {
      concurrent_lines(choose(1, avoiding(common)));
      return;
    }
    const Chosen chosen = choose(sole_root(repeated));
    split(chosen.member, chosen.other, out_);
    const bool double_plane = chosen.member.rank() == 1;
    if (common.size() == 2) {
      set(conic_and_double_line, RealPart::real);
    } else if (repeated.size() == 3) {
      set(double_plane ? quadruple_line : line_and_triple_line, RealPart::real);
    } else {
      set(double_plane ? concurrent_double_lines : concurrent_lines_and_double_line, out_.lines.size() > 1,
          double_plane ? RealPart::point : RealPart::double_line);
    }
  }

  void concurrent_lines(const Chosen& chosen) {
    const Conic<Surd> base = base_of(chosen.member);
    ConcurrentLines lines{chosen.member.basis[3], {}, {}, 0};
    if (base.indefinite()) {
      Field<Surd> field;
      lines.cone = sweep(base, point_on(base, field, effort_));
      lines.quartic = tidy<Surd>(polar(chosen.other, lines.cone, lines.cone));
      const long exponent = -longest(lines.quartic);
      const auto bounded = [=](const Surd& x) {
        const double value = to_double(x, exponent);
        return Bounded(value, surd_rounding * abs(value) + Bounded::underflow);
      };
      const std::optional<int> quick = count_real_roots(map(lines.quartic, bounded));
      lines.count = quick ? *quick : count_real_roots(lines.quartic).value();
    }
    set(four_concurrent_lines, lines.count == 4, lines.count == 2 ? RealPart::two_lines : RealPart::point);
    out_.points.push_back({lines.vertex, lines.count > 0 ? PointKind::crossing : PointKind::isolated});
    if (lines.count > 0) out_.concurrent = std::move(lines);
  }

  void all_plane_pairs() {
    const Chosen chosen = choose(1, 0);
    split(chosen.member, chosen.other, out_);
    if (out_.plane) {
      set(out_.lines.empty() ? shared_plane : plane_and_line, RealPart::real);
    } else {
      out_.lines.front().multiplicity = 4;
      set(shared_axis, RealPart::real);
    }
  }

  const IntegerPencil& pencil_;
  Matrix<Surd> a_;
  Matrix<Surd> b_;
  Effort effort_;
  Decomposition out_;
};

}  // namespace

Tuple<Integer, 2> sole_root(const Form<Integer>& f) {
  if (is_zero(f[0])) return {{1, 0}};
  return tidy<Integer>(Tuple<Integer, 2>{{-f[1], static_cast<int>(f.size() - 1) * f[0]}});
}

Diagonal<Surd, 2, 4> as_diagonal(const Form<Surd>& f) {
  const Matrix<Surd> axes = identity<Surd>();
  return diagonalise_on(Matrix<Surd, 2>{{{{{2 * f[0], f[1]}}, {{f[1], 2 * f[2]}}}}},
                        Tuple<Point4<Surd>, 2>{{axes[0], axes[1]}});
}

IntegerPencil::IntegerPencil(Matrix<Integer> first, Matrix<Integer> second)
    : a(std::move(first)), b(std::move(second)), det(tidy<Integer>(determinant(a, b))) {
  const bool simple = !is_zero(Invariants<Integer>(det).discriminant());
  repeated = simple ? Form<Integer>{1} : repeated_part(det);
}

Decomposition decompose(const IntegerPencil& pencil, Effort effort) { return Decomposer(pencil, effort).run(); }

}  // namespace segre::detail
