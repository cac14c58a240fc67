// Algebra first: a patch that is a quadric, then a torus's circles. Marching finds the rest.
#include "pipeline/freeform.hpp"

#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"
#include "marching/contact/along.hpp"
#include "pipeline/certify.hpp"
#include "pipeline/finish.hpp"
#include "pipeline/pieces.hpp"
#include "quadrics/closed_form/torus.hpp"
#include "quadrics/closed_form/torus_section.hpp"

namespace segre::detail {
namespace {

/// The share of the tolerance within which a patch is replaced by a plane or a quadric.
constexpr double recognition_share = 1.0 / 4;

class Freeform {
 public:
  Freeform(const Surface& a, const Surface& b, const Options& options, Budget& budget)
      : surfaces_{&a, &b},
        options_(options),
        sheets_{Sheet(a, {}, options.tolerance), Sheet(b, {}, options.tolerance)},
        budget_(budget) {
    for (const std::optional<Box>& bounds : {sheets_[0].bounds, sheets_[1].bounds, options.box}) {
      if (!bounds) continue;
      scale_ = std::min(scale_, diagonal(*bounds) / 2);
      box_ = overlap(box_, *bounds);
    }
    if (std::isinf(scale_)) throw InvalidInput("box", "is needed to march two unbounded surfaces");
    const double magnitude =
        std::max({max_norm(box_.low), max_norm(box_.high), sheets_[0].natural.magnitude, sheets_[1].natural.magnitude});
    tolerance_ = std::max(options.tolerance, marching_rounding * magnitude);
    for (Sheet& sheet : sheets_) sheet.set_tolerance(tolerance_);
    scale_ = std::max(scale_, 16 * tolerance_);
    box_ = grown(box_, tolerance_);
  }

  void solve(Intersection& out) {
    if (!is_empty(box_)) {
      if (has_crease(*surfaces_[0], tolerance_) || has_crease(*surfaces_[1], tolerance_)) {
        by_pieces(out);
      } else if (options_.method == Method::marching || !by_algebra(out)) {
        march(out);
      }
    }
    out.tolerance = std::max(out.tolerance, tolerance_);
    for (Point& point : out.points) point.incidences.clear();
    finish(sheets_[0].natural, sheets_[1].natural, options_.box ? &*options_.box : nullptr, limit(), out);
  }

 private:
  /// A function's patch may be a sixteenth of the tolerance from it.
  [[nodiscard]] double limit() const {
    const bool fitted =
        surfaces_[0]->get_if<ParametricSurface>() != nullptr || surfaces_[1]->get_if<ParametricSurface>() != nullptr;
    return (usable_share - (fitted ? 1.0 / 16 : 0)) * tolerance_;
  }

  Pair pair() {
    for (const std::size_t i : {0, 1}) {
      if (sheets_[i].quadric) sheets_[i] = Sheet(*surfaces_[i], {(box_.low + box_.high) / 2, scale_}, tolerance_);
    }
    // Without a box, curves are followed to well beyond a surface that is bounded.
    const Box& followed_to = options_.box ? *options_.box : sheets_[1].bounds ? *sheets_[1].bounds : box_;
    return {{sheets_.data(), &sheets_[1]},
            limit(),
            scale_,
            box_,
            grown(followed_to, diagonal(followed_to) / 2 + 16 * tolerance_),
            budget_};
  }

  void by_pieces(Intersection& out) {
    const Options options = narrowed(0, options_.box);
    const auto solve_smooth = [&](const Surface& a, const Surface& b) {
      PieceAnswer part;
      Freeform smooth(a, b, options, budget_);
      smooth.solve(part);
      part.on_borders = std::move(smooth.on_borders_);
      return part;
    };
    intersect_pieces(surfaces_, box_, tolerance_, solve_smooth, budget_, out);
  }

  bool by_algebra(Intersection& out) {
    const Natural& first = sheets_[0].natural;
    const Natural& second = sheets_[1].natural;
    if (second.shape == Shape::patch) return as_quadrics(out);
    if (first.shape != Shape::general) return add_torus_circles(second, first, limit(), out) || by_section(out);
    const std::optional<Surface> natural =
        recognise(*surfaces_[0]->get_if<Quadric>(), {recognition_share * tolerance_, box_});
    if (!natural) return false;
    out = intersect(*natural, *surfaces_[1], narrowed(recognition_share * tolerance_, options_.box));
    return true;
  }

  /// Algebra gives a point on each loop of a plane or a sphere with a ring torus, so there is nothing to search for.
  bool by_section(Intersection& out) {
    // Pair::tangent takes a gap of up to 4 limits for a contact. This leaves its estimate of the gap a factor of 16.
    constexpr double clear_limits = 64;
    const Natural& torus = sheets_[1].natural;
    if (!out.curves.empty() || !TorusSection::applies(torus, sheets_[0].natural) ||
        torus.major - torus.radius < clear_limits * limit())
      return false;
    const TorusSection section(torus, sheets_[0].natural);
    const auto points = section.loop_points(clear_limits * limit());
    if (!points) return false;
    // A loop is followed whole, as its point may lie outside the box.
    const Box& bounds = sheets_[1].bounds.value();
    const Pair both{{sheets_.data(), &sheets_[1]},   limit(), diagonal(bounds) / 2, box_,
                    grown(bounds, diagonal(bounds)), budget_};
    SmallVector<Site, 4> sites;
    for (const Vector3& x : *points) {
      // A ball that nearly fits the tube crosses its meridians clearly, and the torus at a very small angle.
      const std::optional<Site> site = both.crossing(both.locate(x), torus.radius);
      if (!site || square(site->sine()) * torus.radius < clear_limits * limit() || both.tangent(*site)) return false;
      sites.push_back(*site);
    }
    Marcher marcher(both);
    const Mirror mirror{torus.point, section.mirror_normal()};
    if (sites.size() == 1) marcher.trace_mirrored(sites[0], mirror);
    for (std::size_t i = 1; i < sites.size(); i += 2) marcher.trace_symmetric({sites[i - 1], sites[i]}, mirror);
    marcher.finish(out);
    out.method = Method::marching;
    return true;
  }

  [[nodiscard]] Options narrowed(double spent, const std::optional<Box>& box) const {
    return {tolerance_ - spent, box, options_.method, options_.budget, options_.stop};
  }

  /// The plane or quadric that a patch lies on, or null.
  [[nodiscard]] const Recognised* recognised(const Patch& patch) const {
    const Recognised& found = patch.quadric ? *patch.quadric : patch.plane.value();
    return found.error <= recognition_share * tolerance_ ? &found : nullptr;
  }

  /// Intersects the quadrics that the patches lie on, and keeps what is on the patches.
  bool as_quadrics(Intersection& out) {
    std::array simple = surfaces_;
    double spent = 0;
    for (const std::size_t i : {0, 1}) {
      const Patch* patch = sheets_[i].patch.get();
      if (patch == nullptr) continue;
      const Recognised* found = recognised(*patch);
      if (found == nullptr) return false;
      simple[i] = &found->surface;
      spent = std::max(spent, found->error);
    }
    const Options asked = narrowed(spent + tolerance_ - limit() / usable_share, grown(box_, scale_ / 64));
    Intersection whole = intersect(*simple[0], *simple[1], asked);
    // A curve that is farther off than was asked may miss the patch altogether, and would then be trimmed away.
    if (whole.coincident || whole.method == Method::marching || whole.tolerance > asked.tolerance) return false;
    const Pair both = pair();
    Marcher marcher(both);
    marcher.rule_out_sharing();
    marcher.add_borders();
    if (marcher.border_fades()) return false;
    for (const Sheet& sheet : sheets_) {
      if (sheet.patch && !trim(whole, sheet)) return false;
    }
    out.method = whole.method;
    out.arithmetic = whole.arithmetic;
    out.complete = whole.complete;
    out.points = whole.points;
    for (const Curve& curve : whole.curves) {
      if (!marcher.repeats(curve)) out.curves.push_back(curve);
    }
    marcher.finish(out);
    // The walk along a curve may also miss a twisted patch altogether. The curve's ends are then left on its borders.
    const auto is_left = [&](const Point& point) {
      return point.kind == PointKind::isolated && both.runs_inward(both.locate(point.position));
    };
    if (std::any_of(out.points.begin() + whole.points.size(), out.points.end(), is_left)) {
      out = {};
      return false;
    }
    on_borders_ = marcher.on_borders();
    return true;
  }

  /// A curve that only grazes a border is a point there, which the walk along the border finds.
  [[nodiscard]] bool grazes(const Curve& curve, const Interval& range, const Sheet& sheet) const {
    return rough_length(curve, range) < contact_width(limit(), scale_) &&
           sheet.locate(curve.point(middle(range)), infinity).value().outside > -limit() / 2;
  }

  /// A pole has no border to end on, so a curve through it is in contact a little way beyond.
  void end_at_poles(const Patch& patch, Curve& arc) const {
    for (int side = 0; side < 4; ++side) {
      if (!patch.collapsed(side / 2, side % 2 == 1, tolerance_)) continue;
      const Vector3 pole = patch.border(side / 2, side % 2 == 1).points[0];
      Interval range = arc.domain();
      for (double* end : {&range.first, &range.second}) {
        const Derivatives at = arc.derivatives(*end);
        if ((at.point - pole).norm() <= 2 * tolerance_)
          *end += (pole - at.point).dot(at.first) / at.first.squaredNorm();
      }
      if (range.first < range.second) set_domain(arc, range);
    }
  }

  /// False if the walk along a curve lost the patch, as it can where that is twisted.
  bool trim(Intersection& answer, const Sheet& sheet) {
    // The curves are on the patch's quadric to the tolerance, so only its borders can cut them.
    const double max_gap = tolerance_;
    const auto curves = std::exchange(answer.curves, {});
    for (const Curve& curve : curves) {
      for (const Meetings::Overlap& part :
           meet(curve, bezier_arcs(curve, curve.domain(), tolerance_), sheet, max_gap, budget_).overlaps) {
        if (part.fades[0] || part.fades[1]) return false;
        if (part.range == curve.domain()) {
          answer.curves.push_back(curve);
        } else if (!grazes(curve, part.range, sheet)) {
          Curve& arc = answer.curves.emplace_back(curve);
          set_domain(arc, part.range);
          end_at_poles(*sheet.patch, arc);
        }
      }
    }
    for (std::size_t i = answer.points.size(); i-- > 0;) {
      const std::optional<Probe> probe = sheet.locate(answer.points[i].position, max_gap);
      if (!probe || abs(probe->distance) > max_gap || probe->outside > tolerance_ / 4)
        answer.points.erase(answer.points.begin() + i);
    }
    return true;
  }

  void search(Marcher& marcher) const {
    if (!sheets_[0].patch) return search_against_equation(marcher, 1, sheets_[0], 0);
    for (const std::size_t i : {0, 1}) {
      if (const Recognised* found = recognised(*sheets_[i].patch)) {
        const Sheet equation(found->surface, {(box_.low + box_.high) / 2, scale_}, tolerance_);
        return search_against_equation(marcher, 1 - i, equation, found->error);
      }
    }
    search_patches(marcher);
  }

  void march(Intersection& out, Marcher::Sharing sharing = Marcher::Sharing::none) {
    const Pair both = pair();
    Marcher marcher(both, sharing);
    for (const Curve& circle : out.curves) marcher.add_contact(circle);
    marcher.add_borders();
    search(marcher);
    if (marcher.discovered != Marcher::Sharing::none) return march(out, marcher.discovered);
    out.curves.clear();
    marcher.trace_seeds();
    marcher.finish(out);
    on_borders_ = marcher.on_borders();
    out.method = Method::marching;
  }

  std::array<const Surface*, 2> surfaces_;
  const Options& options_;
  std::array<Sheet, 2> sheets_;
  Budget& budget_;
  Box box_{Vector3::Constant(-infinity), Vector3::Constant(infinity)};
  double scale_ = infinity;
  double tolerance_ = 0;
  std::vector<Vector3> on_borders_;
};

}  // namespace

void intersect_freeform(const Surface& a, const Surface& b, const Options& options, Intersection& out) {
  if (options.tolerance == 0)
    throw InvalidInput("tolerance",
                       "must be positive for a torus, a patch or marching: exact mode is for planes and quadrics");
  Budget budget(options);
  Freeform(a, b, options, budget).solve(out);
  out.error_bound = options.certify ? prove_bounded(a, b, out, budget) : std::nullopt;
}

}  // namespace segre::detail
