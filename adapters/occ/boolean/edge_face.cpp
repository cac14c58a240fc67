// An edge that crosses a surface at an angle α gives a point that is uncertain by tolerance / sin α. Where it grazes
// the surface, that point may lie far from the section curves, which must end in it. So there the vertices are taken
// from the curves themselves.
#include "edge_face.hpp"

#include "segre/approach.hpp"

namespace segre::occ {
namespace {

/// At the least tolerances, a crossing that is this steep is within OpenCASCADE's capture of any section curve.
const double steep_sine = 3 * Precision::Confusion() / conic_capture;

/// The same for a spline. A crossing that is flatter may have another curve within the capture.
const double grazing_sine = 3 * Precision::Confusion() / spline_capture;

double gap_from(const Curve& curve, const Vector3& x) { return (curve.point(curve.nearest_parameter(x)) - x).norm(); }

class Search {
 public:
  Search(const EdgePiece& edge, const Face& face, double fuzzy)
      : edge_(edge),
        surface_(face.source.value().surface()),
        shortest_(fuzzy + 3 * Precision::Confusion()),
        vertex_tolerance_(edge.tolerance + face.tolerance),
        reach_(vertex_tolerance_ + fuzzy) {}

  std::optional<EdgeContact> run(std::span<const Section* const> sections) {
    // A simplified section may leave each surface by the reach, and so cross an edge that stays twice as far away.
    const CurveContact contact = intersect(edge_.curve, surface_, {.tolerance = 2 * reach_, .budget = pair_budget});
    if (!contact.complete) return std::nullopt;
    if (contact.overlaps == std::vector{edge_.curve.domain()} && lies_on_surface()) {
      // Another curve may cross the one that the edge follows.
      for (const Section* section : sections) {
        if (section->answer) add_listed_points(*section);
      }
      return EdgeContact{true, std::move(found_.crossings)};
    }
    std::vector<double> steep;
    for (const CurveContact::Point& point : contact.points) {
      if (is_well_defined(point, sections)) steep.push_back(point.parameter);
    }
    const bool grazes = !contact.overlaps.empty() || steep.size() < contact.points.size();
    if (grazes) {
      if (sections.empty() || !std::ranges::all_of(sections, [](const Section* s) { return s->answer.has_value(); }))
        return std::nullopt;
      for (const Section* section : sections) add_listed_points(*section);
    }
    for (const double t : steep) add(t, 0, 0);
    if (grazes) add_approaches(sections);
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool lies_on_surface() const {
    return (edge_.ends_on_face[0] && edge_.ends_on_face[1]) ||
           std::ranges::all_of(std::array{0.0, off_middle, 1 - off_middle / 2, 1.0}, [&](double share) {
             return distance(surface_, edge_.curve.point(inside(edge_.curve.domain(), share))) <= reach_;
           });
  }

  /// Whether the edge crosses steeply; or less so, but just where the section curves are.
  [[nodiscard]] bool is_well_defined(const CurveContact::Point& point, std::span<const Section* const> sections) const {
    if (point.tangent) return false;
    // So long that the contact's own gap hardly counts.
    const double step = 64 * reach_;
    const Vector3 heading = edge_.curve.derivatives(point.parameter).first.normalized();
    const double sine = distance(surface_, point.position + step * heading) / step;
    const auto passes = [&](const Curve& curve) { return gap_from(curve, point.position) <= Precision::Confusion(); };
    return sine >= steep_sine || (sine >= grazing_sine && std::ranges::all_of(sections, [&](const Section* section) {
                                    return !section->answer || std::ranges::any_of(section->answer->curves, passes);
                                  }));
  }

  /// The vertices so far, each with its parameter.
  [[nodiscard]] std::vector<std::pair<double, Ball>> vertices() const {
    std::vector<std::pair<double, Ball>> all;
    if (edge_.ends_on_face[0]) all.emplace_back(edge_.curve.domain().first, edge_.ends[0]);
    if (edge_.ends_on_face[1]) all.emplace_back(edge_.curve.domain().second, edge_.ends[1]);
    for (const EdgeContact::Crossing& crossing : found_.crossings)
      all.emplace_back(crossing.parameter, Ball{edge_.curve.point(crossing.parameter), crossing.tolerance});
    return all;
  }

  /// A vertex that reaches `gap` from the edge. It joins any other within `capture`, as OpenCASCADE would later.
  void add(double t, double gap, double capture) {
    const Vector3 x = edge_.curve.point(t);
    const double tolerance = std::max(vertex_tolerance_, gap);
    for (const std::size_t end : {0, 1}) {
      const double apart = (edge_.ends[end].center - x).norm();
      if (apart <= std::max(edge_.ends[end].radius + tolerance + shortest_, edge_.ends_on_face[end] ? capture : 0))
        return found_.crossings.push_back({t, gap, end});
    }
    for (EdgeContact::Crossing& other : found_.crossings) {
      const double apart = (edge_.curve.point(other.parameter) - x).norm();
      if (other.end || apart > std::max(other.tolerance + tolerance + shortest_, capture)) continue;
      other.tolerance = std::max(other.tolerance, apart + gap);
      return;
    }
    found_.crossings.push_back({t, tolerance});
  }

  void add_listed_points(const Section& section) {
    for (const Point& point : section.answer.value().points) {
      const double t = edge_.curve.nearest_parameter(point.position);
      const double gap = (edge_.curve.point(t) - point.position).norm();
      if (gap <= std::max(reach_, section.capture())) add(t, gap, section.capture());
    }
  }

  struct Passage {
    const Section* section;
    const Curve* curve;
    Approach approach;
    /// Of the angle between the edge and the curve.
    double sine;
  };

  /// Steepest first, as those fix their vertices best.
  [[nodiscard]] std::vector<Passage> passages(std::span<const Section* const> sections) const {
    std::vector<Passage> found;
    for (const Section* section : sections) {
      const Intersection& answer = section->answer.value();
      for (const Curve& curve : answer.curves) {
        for (const Approach& near :
             closest_approach(edge_.curve, curve, {.within = edge_.tolerance + answer.tolerance}).minima) {
          const Vector3 heading = curve.derivatives(near.parameters[1]).first.normalized();
          found.push_back({section, &curve, near,
                           edge_.curve.derivatives(near.parameters[0]).first.normalized().cross(heading).norm()});
        }
      }
    }
    std::ranges::stable_sort(found, std::greater(), &Passage::sine);
    return found;
  }

  void add_approaches(std::span<const Section* const> sections) {
    for (const Passage& passage : passages(sections)) {
      const double t = passage.approach.parameters[0];
      // One vertex serves a whole stretch along which the edge follows the curve.
      const auto serves = [&](const std::pair<double, Ball>& vertex) {
        const double limit = vertex.second.radius + passage.section->answer.value().tolerance;
        return gap_from(*passage.curve, vertex.second.center) <= limit &&
               gap_from(*passage.curve, edge_.curve.point((vertex.first + t) / 2)) <= limit;
      };
      if (std::ranges::none_of(vertices(), serves)) add(t, passage.approach.distance, passage.section->capture());
    }
  }

  const EdgePiece& edge_;
  const Surface& surface_;
  /// OpenCASCADE removes a piece that has less than this outside its vertices, and leaves a gap in the parameters.
  double shortest_;
  double vertex_tolerance_;
  /// The edge touches the face within this distance.
  double reach_;
  EdgeContact found_;
};

}  // namespace

std::optional<EdgeContact> meet(const EdgePiece& edge, const Face& face, std::span<const Section* const> sections,
                                double fuzzy) {
  return face.source ? Search(edge, face, fuzzy).run(sections) : std::nullopt;
}

}  // namespace segre::occ
