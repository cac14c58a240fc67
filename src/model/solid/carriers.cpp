#include "model/solid/carriers.hpp"

#include <bit>

#include "geometry/boxes.hpp"
#include "geometry/internals.hpp"
#include "geometry/validate.hpp"
#include "model/disjoint_sets.hpp"
#include "model/parallel.hpp"
#include "spline/chart.hpp"

namespace segre::detail {
namespace {

using Points = std::vector<Vector3>;

/// Enough to find every region of a face that is more than a hundredth of it. Smaller ones follow from their
/// neighbours.
constexpr std::size_t most_samples = 400;

Points thinned(const Points& points, std::size_t most) {
  Points kept;
  const std::size_t count = std::min(points.size(), most);
  for (std::size_t k = 0; k < count; ++k) kept.push_back(points[k * points.size() / count]);
  return kept;
}

Box box_of(const Points& points) {
  Box box = empty_box();
  for (const Vector3& x : points) include(box, x);
  return box;
}

std::string field_of(std::size_t face, const std::string& field) {
  return "surfaces[" + std::to_string(face) + "]" + field;
}

void check_scene(const SampledScene& scene) {
  if (scene.faces.empty()) throw InvalidInput("surfaces", "must not be empty");
  if (scene.tolerance) check_radius(*scene.tolerance, "tolerance");
  for (std::size_t i = 0; i < scene.faces.size(); ++i) {
    const std::string field = field_of(i, ".points_on_face");
    if (scene.faces[i].points.empty()) throw InvalidInput(field, "must have a point at least");
    for (const Vector3& x : scene.faces[i].points) check_position(x, field.c_str());
  }
  if (scene.adjacent) check_adjacent(*scene.adjacent, scene.faces.size());
}

/// Five standard deviations of the points from their surfaces. That is estimated from the distance that nine in ten are
/// within, which is 1.64 of them, so that stray points do not count.
double tolerance_from_points(const SampledScene& scene) {
  constexpr double deviations = 5 / 1.64;
  // Exact points still leave room for the tangencies of surfaces that were stored with eight digits.
  constexpr double least_share = 1e-8;
  std::vector<double> gaps;
  Box box = empty_box();
  for (const SampledFace& face : scene.faces) {
    for (const Vector3& x : thinned(face.points, most_samples)) {
      gaps.push_back(distance(face.surface, x));
      include(box, x);
    }
  }
  const auto most = gaps.begin() + static_cast<std::ptrdiff_t>(gaps.size() * 9 / 10);
  std::ranges::nth_element(gaps, most);
  return std::max({deviations * *most, least_share * diagonal(box), 1 / max_length});
}

NurbsSurface transposed(const NurbsSurface& patch) {
  NurbsSurface turned{{patch.degree[1], patch.degree[0]}, patch.knots_v, patch.knots_u};
  turned.points.resize(patch.points[0].size());
  turned.weights.resize(patch.weights.empty() ? 0 : turned.points.size());
  for (std::size_t i = 0; i < patch.points.size(); ++i) {
    for (std::size_t j = 0; j < turned.points.size(); ++j) turned.points[j].push_back(patch.points[i][j]);
    for (std::size_t j = 0; j < turned.weights.size(); ++j) turned.weights[j].push_back(patch.weights[i][j]);
  }
  return turned;
}

/// With parameters, of which u goes round if one does. For a cone, only the nappe that has the points.
Surface usable_surface(const SampledFace& face, std::size_t index, double tolerance) {
  const Patch* patch = patch_of(face.surface).get();
  Surface surface = patch != nullptr && patch->source ? patch->source->surface : face.surface;
  if (const auto* quadric = surface.get_if<Quadric>()) {
    const std::optional<Surface> natural =
        recognise(*quadric, {.tolerance = tolerance / 2, .box = box_of(face.points)});
    Points near;
    std::ranges::copy_if(thinned(face.points, most_samples), std::back_inserter(near),
                         [&](const Vector3& x) { return distance(surface, x) <= tolerance; });
    const std::optional<ParametricSurface> part =
        natural || near.empty() ? std::nullopt : parametrised_round(*quadric, near);
    if (!natural && !part)
      throw InvalidInput(field_of(index, ""), "is a quadric that does not hold its points on one smooth sheet");
    surface = natural ? *natural : Surface(part.value());
  }
  if (surface.get_if<ParametricSurface>() != nullptr) surface = patch_of(surface, tolerance / 16)->given;
  if (const Patch* own = patch_of(surface).get();
      own != nullptr && own->closed(1, tolerance) && !own->closed(0, tolerance))
    return transposed(own->given);
  const auto* cone = surface.get_if<Cone>();
  if (cone == nullptr) return surface;
  const auto ahead =
      std::ranges::count_if(face.points, [&](const Vector3& x) { return cone->axis.dot(x - cone->apex) > 0; });
  return Cone{cone->apex, 2 * static_cast<std::size_t>(ahead) >= face.points.size() ? cone->axis : -cone->axis,
              cone->half_angle, 1};
}

double farthest_point(const Surface& surface, const Points& points) {
  double most = 0;
  for (const Vector3& x : points) most = std::max(most, distance(surface, x));
  return most;
}

/// Makes one carrier of two, if one surface fits the points of both.
bool merge(Carrier& kept, Carrier& other, double tolerance) {
  const Natural& a = natural_of(kept.surface);
  const Natural& b = natural_of(other.surface);
  if (a.shape != b.shape) return false;
  const auto all_of = [](const Carrier& carrier) {
    Points points;
    for (const Points& some : carrier.samples) points.insert(points.end(), some.begin(), some.end());
    return points;
  };
  // Two fits of one surface may part by many tolerances beyond their own points, but not by this many.
  constexpr double most_extrapolation = 64;
  const double forward = farthest_point(kept.surface, thinned(other.samples.back(), most_extrapolation));
  const double backward = farthest_point(other.surface, thinned(kept.samples.back(), most_extrapolation));
  if (std::min(forward, backward) > (a.shape == Shape::patch ? 1 : most_extrapolation) * tolerance) return false;
  // A point may be a tolerance from its own surface, and the fits differ a little.
  constexpr double most_gap = 1.25;
  const Points more = all_of(other);
  // A fit is made again when its faces have doubled, so that the work for many stays linear.
  const bool settled = !std::has_single_bit(kept.sources.size()) && other.sources.size() < kept.sources.size();
  if (!settled || farthest_point(kept.surface, more) > most_gap * tolerance) {
    Points points = all_of(kept);
    points.insert(points.end(), more.begin(), more.end());
    const Surface& start = forward <= backward ? kept.surface : other.surface;
    const Surface joint = a.shape == Shape::patch ? start : refitted(start, points);
    if (farthest_point(joint, points) > most_gap * tolerance) return false;
    kept.surface = joint;
  }
  kept.sources.insert(kept.sources.end(), other.sources.begin(), other.sources.end());
  kept.samples.insert(kept.samples.end(), other.samples.begin(), other.samples.end());
  kept.box = hull(kept.box, other.box);
  other.sources.clear();
  return true;
}

/// At the feet of the samples on the given surfaces.
double how_far_moved(const Carrier& carrier, const std::vector<std::optional<Surface>>& given, double tolerance) {
  double most = 0;
  for (std::size_t k = 0; k < carrier.sources.size() && carrier.sources.size() > 1; ++k) {
    const Chart chart(given[carrier.sources[k]].value(), std::nullopt, tolerance);
    for (const Vector3& x : carrier.samples[k])
      most = std::max(most, distance(carrier.surface, chart.at(chart.invert(x, std::nullopt)).point));
  }
  return most;
}

}  // namespace

bool lies_on(const Surface& surface, const Vector3& point, double tolerance) {
  const Patch* patch = patch_of(surface).get();
  return patch != nullptr ? patch->within(point, tolerance) : distance(surface, point) <= tolerance;
}

Carriers carriers_of(const SampledScene& scene, const Batch& batch) {
  check_scene(scene);
  const std::size_t count = scene.faces.size();
  Carriers out{{}, {}, scene.tolerance ? *scene.tolerance : tolerance_from_points(scene), {}};
  std::vector<std::optional<Surface>> given(count);
  std::vector<Points> inliers(count);
  parallel_for(count, {.threads = batch.threads}, [&](std::size_t i) {
    const Surface& surface = given[i].emplace(usable_surface(scene.faces[i], i, out.tolerance));
    std::ranges::copy_if(scene.faces[i].points, std::back_inserter(inliers[i]),
                         [&](const Vector3& x) { return lies_on(surface, x, out.tolerance); });
  });
  std::vector<Carrier> single;
  for (std::size_t i = 0; i < count; ++i) {
    single.push_back({given[i].value(), {i}, {thinned(inliers[i], most_samples)}, box_of(inliers[i])});
    if (2 * inliers[i].size() > scene.faces[i].points.size()) continue;
    out.faults.push_back({"most of its points are not within the tolerance of its surface", {i}});
    single.back().sources.clear();
    inliers[i].clear();
  }

  std::vector<IndexPair> pairs = scene.adjacent ? *scene.adjacent : adjacency_of(inliers, batch);
  std::erase_if(pairs, [&](const IndexPair& pair) { return inliers[pair[0]].empty() || inliers[pair[1]].empty(); });
  DisjointSets sets(count);
  for (const auto& [a, b] : pairs) {
    const auto [first, second] = std::minmax({sets.find(a), sets.find(b)});
    if (first != second && merge(single[first], single[second], out.tolerance)) sets.join(a, b);
  }
  std::vector<std::size_t> index(count);
  for (std::size_t i = 0; i < count; ++i) {
    index[i] = out.all.size();
    if (single[i].sources.empty()) continue;
    single[i].moved = how_far_moved(single[i], given, out.tolerance);
    out.all.push_back(std::move(single[i]));
  }
  for (const auto& [a, b] : pairs) {
    const auto [first, second] = std::minmax({index[sets.find(a)], index[sets.find(b)]});
    if (first != second) out.adjacent.push_back({first, second});
  }
  std::ranges::sort(out.adjacent);
  out.adjacent.erase(std::unique(out.adjacent.begin(), out.adjacent.end()), out.adjacent.end());
  return out;
}

}  // namespace segre::detail
