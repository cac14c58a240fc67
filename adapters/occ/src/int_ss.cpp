#include <Standard_ConstructionError.hxx>
#include <Standard_NullObject.hxx>
#include <Standard_OutOfRange.hxx>
#include <StdFail_NotDone.hxx>

#include "far_conics.hpp"
#include "segre/occ.hpp"
#include "source.hpp"

namespace segre::occ {
namespace {

/// An unbounded quartic is cut off this many times the size of the pair away.
constexpr double reach_in_sizes = 100;

/// A far conic is cut off this many tolerances away, if that is more. Much farther out, the rounding of the coordinates
/// would keep its parameter curves from the tolerance.
constexpr double reach_in_tolerances = 1e12;

Vector3 origin_of(const Handle(Geom_Surface) & given) { return point_at(given, origin_in(range_of(given))); }

/// The box round what defines a surface.
Box features_of(const Source& source, const Handle(Geom_Surface) & given) {
  if (const std::optional<Box> bounds = Source::bounds(given)) return *bounds;
  const Surface& surface = source.surface();
  const auto* cylinder = surface.get_if<Cylinder>();
  const Vector3 point = surface.get_if<Quadric>() != nullptr ? origin_of(given) : default_placement(surface).origin;
  const double radius = cylinder != nullptr ? cylinder->radius : 0;
  return {point.array() - radius, point.array() + radius};
}

Box cut_off_round(const Box& box, double least_reach = 0) {
  const double reach = std::max(reach_in_sizes * std::max((box.high - box.low).norm(), 1.0), least_reach);
  return {box.low.array() - reach, box.high.array() + reach};
}

template <class Items>
const auto& counted(const Items& items, int index) {
  if (index < 1 || index > static_cast<int>(items.size()))
    throw Standard_OutOfRange("segre::occ::IntSS: no such index");
  return items[static_cast<std::size_t>(index) - 1];
}

}  // namespace

struct IntSS::Result {
  struct Line {
    Curve curve;  // With the parameter of the image.
    Handle(Geom_Curve) image;
    bool tangent;
  };

  Result(const Handle(Geom_Surface) & first, const Handle(Geom_Surface) & second, const std::optional<Box>& box,
         double asked)
      : given{first, second}, sources{Source(first, around(0, box)), Source(second, around(1, box))} {
    Options options{asked == 0 ? 1 / max_length : asked, box};
    for (std::size_t i = 0; i < 2 && !options.box; ++i) {
      if (sources[i].clips()) options.box = Source::bounds(given[i]);
    }
    Intersection answer = intersect(sources[0].surface(), sources[1].surface(), options);
    if (!options.box) {
      options.box = box_for_far_conics(answer, options.tolerance);
      if (options.box) answer = intersect(sources[0].surface(), sources[1].surface(), options);
    }
    tolerance = answer.tolerance;
    complete = answer.complete;
    coincident = answer.coincident;
    for (const Curve& curve : answer.curves) add(curve, 0);
    for (const segre::Point& point : answer.points) {
      if (sources[0].holds(point.position, tolerance) && sources[1].holds(point.position, tolerance))
        points.emplace_back(point.position, point.kind);
    }
  }

  /// What an unbounded surface that is no quadric must reach.
  [[nodiscard]] std::optional<Box> around(std::size_t i, const std::optional<Box>& box) const {
    if (box || !Source::needs_bounds(given[i])) return box;
    if (std::optional<Box> other = Source::bounds(given[1 - i])) return other;
    const Vector3 a = origin_of(given[0]);
    const Vector3 b = origin_of(given[1]);
    return cut_off_round({a.cwiseMin(b), a.cwiseMax(b)});
  }

  [[nodiscard]] Box cut_off(double least_reach = 0) const {
    const Box a = features_of(sources[0], given[0]);
    const Box b = features_of(sources[1], given[1]);
    return cut_off_round({a.low.cwiseMin(b.low), a.high.cwiseMax(b.high)}, least_reach);
  }

  /// Where to cut off an answer that has no box, if one of its conics must be a spline near the pair.
  [[nodiscard]] std::optional<Box> box_for_far_conics(const Intersection& answer, double asked) const {
    for (const Curve& curve : answer.curves) {
      if (!is_far(curve, asked)) continue;
      const Box box = cut_off(reach_in_tolerances * asked);
      if (std::ranges::any_of(curve.clipped(box), [&](const Curve& arc) { return needs_spline(arc, asked); }))
        return box;
    }
    return std::nullopt;
  }

  /// Clips by each surface from `next` on.
  void add(const Curve& curve, std::size_t next) {
    const bool conic = is_conic(curve);
    while (next < 2 && !sources[next].clips()) ++next;
    if (!conic && !is_bounded(curve.domain())) {
      for (const Curve& arc : curve.clipped(cut_off())) add(arc, next);
    } else if (next < 2) {
      std::vector<Curve> arcs;
      sources[next].clip(curve, tolerance, arcs);
      for (const Curve& arc : arcs) add(arc, next + 1);
    } else {
      // A smooth quartic is exact but for rounding, so its spline may use most of the tolerance. Replacing a matrix by
      // a natural quadric may have used a third of it already.
      constexpr double fit_share = 0.9;
      constexpr double matrix_fit_share = 0.5;
      const bool matrix =
          sources[0].surface().get_if<Quadric>() != nullptr || sources[1].surface().get_if<Quadric>() != nullptr;
      const double allowed = (matrix ? matrix_fit_share : fit_share) * tolerance;
      const Curve same = !conic                           ? Curve(to_compact_nurbs(curve, allowed).curve)
                         : needs_spline(curve, tolerance) ? as_spline(curve)
                                                          : curve;
      lines.push_back({same, from_curve(same, tolerance), curve.tangent()});
    }
  }

  /// The bounded parts of a line, over the parameters of its image.
  [[nodiscard]] std::vector<Curve> bounded_parts(const Line& line) const {
    if (!is_bounded(line.curve.domain())) return line.curve.clipped(cut_off());
    const auto [first, last] = line.curve.domain();
    const double shift = line.image->FirstParameter() - first;
    if (std::abs(shift) < 1) return {line.curve};
    const auto* circle = line.curve.get_if<Circle>();
    return {(circle != nullptr ? Curve(*circle) : Curve(*line.curve.get_if<Ellipse>()))
                .trimmed(first + shift, last + shift)};
  }

  [[nodiscard]] std::vector<Handle(Geom2d_Curve)> on_surface(int index, std::size_t i) const {
    const Line& line = counted(lines, index);
    std::vector<Handle(Geom2d_Curve)> result;
    try {
      for (const Curve& part : bounded_parts(line)) {
        for (const Handle(Geom2d_Curve) & image : sources[i].parameter_curves(part, tolerance / 2))
          result.push_back(image);
      }
    } catch (const InvalidInput& error) {
      throw Standard_ConstructionError(error.what());
    }
    return result;
  }

  std::array<Handle(Geom_Surface), 2> given;
  std::array<Source, 2> sources;
  SmallVector<Line, 2> lines;
  std::vector<std::pair<Vector3, PointKind>> points;
  double tolerance;
  bool complete;
  bool coincident;
};

void IntSS::Perform(const Handle(Geom_Surface) & first, const Handle(Geom_Surface) & second, double tolerance) {
  result_.reset();
  if (first.IsNull() || second.IsNull()) throw Standard_NullObject("segre::occ::IntSS: a surface is null");
  std::optional<Box> box;
  if (!box_.IsVoid()) box = {to_vector(box_.CornerMin().XYZ()), to_vector(box_.CornerMax().XYZ())};
  try {
    result_ = std::make_shared<const Result>(first, second, box, tolerance);
  } catch (const InvalidInput& error) {
    throw Standard_ConstructionError(error.what());
  }
  if (!result_->complete) result_.reset();
}

const IntSS::Result& IntSS::result() const {
  if (!result_) throw StdFail_NotDone("segre::occ::IntSS: not done");
  return *result_;
}

int IntSS::NbLines() const { return static_cast<int>(result().lines.size()); }
const Handle(Geom_Curve) & IntSS::Line(int index) const { return counted(result().lines, index).image; }
bool IntSS::IsTangent(int index) const { return counted(result().lines, index).tangent; }
int IntSS::NbPoints() const { return static_cast<int>(result().points.size()); }
gp_Pnt IntSS::Point(int index) const { return to_point(counted(result().points, index).first); }
PointKind IntSS::KindOfPoint(int index) const { return counted(result().points, index).second; }
bool IntSS::IsCoincident() const { return result().coincident; }
std::vector<Handle(Geom2d_Curve)> IntSS::LineOnS1(int index) const { return result().on_surface(index, 0); }
std::vector<Handle(Geom2d_Curve)> IntSS::LineOnS2(int index) const { return result().on_surface(index, 1); }

double IntSS::TolReached3d() const {
  constexpr int steps = 97;
  const Result& found = result();
  std::vector<Vector3> points;
  for (const auto& point : found.points) points.push_back(point.first);
  for (const Result::Line& line : found.lines) {
    for (const Curve& part : found.bounded_parts(line)) {
      for (int k = 0; k <= steps; ++k)
        points.push_back(to_vector(line.image->Value(inside(part.domain(), static_cast<double>(k) / steps)).XYZ()));
    }
  }
  return std::max(found.sources[0].farthest(points), found.sources[1].farthest(points));
}

}  // namespace segre::occ
