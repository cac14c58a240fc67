// A cylinder unrolls to (r u, v), and a cone to the polar coordinates (v, u sin α).
#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "plot/flat.hpp"
#include "spline/chart.hpp"

namespace segre::plot {

using namespace detail;

namespace {

using Image = std::vector<Vector2>;

/// In the middle of the widest range of u that no curve covers but those that go all the way round. 0 if there is none.
double seam_for(const std::vector<Image>& images) {
  std::vector<Interval> covered;
  for (const Image& image : images) {
    const auto [low, high] = std::ranges::minmax(image, {}, [](const Vector2& uv) { return uv.x(); });
    const double start = wrapped(low.x(), 0, 2 * pi);
    if (high.x() - low.x() < 2 * pi - sqrt(epsilon)) covered.emplace_back(start, start + high.x() - low.x());
  }
  std::ranges::sort(covered);
  double end = -infinity;
  for (const Interval& range : covered) end = std::max(end, range.second - 2 * pi);
  Interval widest(0, 0);
  for (const Interval& range : covered) {
    if (range.first - end > widest.second - widest.first) widest = {end, range.first};
    end = std::max(end, range.second);
  }
  return middle(widest);
}

/// With u from 0 at the seam to 2π, in a piece for each turn.
std::vector<Image> cut_at(double seam, const Image& image) {
  const auto turn = [&](double u) { return std::floor((u - seam) / (2 * pi)); };
  std::vector<Image> pieces;
  const auto add = [&](const Vector2& from, const Vector2& to) {
    if ((to - from).norm() <= 16 * epsilon * (2 * pi + to.norm())) return;
    const Vector2 shift(seam + 2 * pi * turn((from.x() + to.x()) / 2), 0);
    if (pieces.empty() || abs(pieces.back().back().x() - (from - shift).x()) > pi) pieces.push_back({from - shift});
    pieces.back().emplace_back(to - shift);
  };
  for (std::size_t k = 1; k < image.size(); ++k) {
    const Vector2& from = image[k - 1];
    const Vector2& to = image[k];
    if (turn(from.x()) == turn(to.x())) {
      add(from, to);
      continue;
    }
    const double at = seam + 2 * pi * std::max(turn(from.x()), turn(to.x()));
    const Vector2 crossing(at, std::lerp(from.y(), to.y(), (at - from.x()) / (to.x() - from.x())));
    add(from, crossing);
    add(crossing, to);
  }
  // A loop that goes round runs from seam to seam.
  if (pieces.size() > 1 && (pieces.front().front() - pieces.back().back()).norm() <= sqrt(epsilon)) {
    pieces.back().insert(pieces.back().end(), pieces.front().begin() + 1, pieces.front().end());
    pieces.erase(pieces.begin());
  }
  return pieces;
}

Surface developable(const Surface& given) {
  const Patch* patch = patch_of(given).get();
  Surface surface = patch != nullptr && patch->quadric ? patch->quadric->surface : given;
  if (const auto* quadric = surface.get_if<Quadric>()) surface = recognise(*quadric).value_or(surface);
  const Shape shape = natural_of(surface).shape;
  if (shape != Shape::plane && shape != Shape::cylinder && shape != Shape::cone)
    throw InvalidInput("unroll", "needs a plane, a circular cylinder or a circular cone");
  return surface;
}

bool is_apex(double from_apex, double size) { return abs(from_apex) <= sqrt(epsilon) * size; }

/// At an apex u means nothing, so it is taken from the point before and from the one after.
Image image_of(const Chain& points, const Chart& chart, bool cone, double size) {
  Image image;
  bool at_apex = false;
  for (const Vector3& x : points) {
    Vector2 uv = chart.invert(x, image.empty() ? std::nullopt : std::optional(image.back()));
    if (std::exchange(at_apex, cone && is_apex(uv.y(), size))) image.emplace_back(uv.x(), 0);
    if (at_apex && !image.empty()) uv.x() = image.back().x();
    image.push_back(uv);
  }
  return image;
}

/// Of a plane, a cylinder, or the nappe that a cone's axis points into. `size` is that of the curves.
Outlines laid_flat(const std::vector<Outlines::Part>& parts, const Surface& surface, double size) {
  const Natural& natural = natural_of(surface);
  const Chart chart(surface, std::nullopt, Options().tolerance);
  const bool cone = natural.shape == Shape::cone;
  const bool plane = natural.shape == Shape::plane;
  const auto flat = [&](const Vector2& uv) {
    if (!cone) return Vector3((plane ? 1 : natural.radius) * uv.x(), uv.y(), 0);
    const double angle = (uv.x() - pi) * natural.sine;
    return Vector3(uv.y() * std::sin(angle), uv.y() * std::cos(angle), 0);
  };
  std::vector<Image> images;
  images.reserve(parts.size());
  for (const Outlines::Part& part : parts) images.push_back(image_of(part.points, chart, cone, size));
  const double seam = seam_for(images);
  Outlines out{.flat = true};
  Interval heights(infinity, -infinity);
  for (std::size_t i = 0; i < images.size(); ++i) {
    for (const Image& piece : plane ? std::vector<Image>(1, images[i]) : cut_at(seam, images[i])) {
      Chain& points = out.parts.emplace_back(Outlines::Part{parts[i].curve, {}}).points;
      for (const Vector2& uv : piece) {
        points.push_back(flat(uv));
        heights = {std::min(heights.first, uv.y()), std::max(heights.second, uv.y())};
      }
    }
  }
  for (const double u : {0.0, 2 * pi}) {
    if (!plane && !out.parts.empty()) out.seams.push_back({flat({u, heights.first}), flat({u, heights.second})});
  }
  return out;
}

/// The pieces of the parts that are on the nappe that the axis points into. A curve leaves it only through the apex.
std::vector<Outlines::Part> on_nappe(const std::vector<Outlines::Part>& parts, const Cone& cone, double size) {
  const auto inside = [&](const Vector3& x) {
    return (x - cone.apex).dot(cone.axis) > 0 && !is_apex((x - cone.apex).norm(), size);
  };
  std::vector<Outlines::Part> pieces;
  for (const auto& [curve, points] : parts) {
    const std::size_t first = pieces.size();
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (!inside(points[k])) continue;
      if (k == 0 || !inside(points[k - 1])) pieces.push_back({curve, Chain(k == 0 ? 0 : 1, cone.apex)});
      pieces.back().points.push_back(points[k]);
      if (k + 1 < points.size() && !inside(points[k + 1])) pieces.back().points.push_back(cone.apex);
    }
    // A loop need not start at the apex.
    if (pieces.size() > first + 1 && inside(points.front()) && points.front() == points.back()) {
      Chain& start = pieces[first].points;
      start.insert(start.begin(), pieces.back().points.begin(), pieces.back().points.end() - 1);
      pieces.pop_back();
    }
  }
  return pieces;
}

/// Each nappe is a sheet of its own, with its own seam. The second is turned by half a turn, and moved below the first.
Outlines nappes_laid_flat(const std::vector<Outlines::Part>& parts, const Natural& cone, double size) {
  const auto sheet = [&](double side) {
    const Cone nappe{cone.point, side * cone.axis, std::atan2(cone.sine, cone.cosine)};
    return laid_flat(on_nappe(parts, nappe, size), nappe, size);
  };
  const auto radius = [](const Outlines& flat) { return flat.seams.empty() ? 0 : flat.seams[0][1].norm(); };
  Outlines first = sheet(1);
  Outlines second = sheet(-1);
  // A sector of more than half a turn reaches back past its apex.
  constexpr double gap = 0.05;
  const double reach = std::max(0.0, -std::cos(pi * cone.sine)) + gap;
  const Vector3 apex(0, first.parts.empty() ? 0 : -reach * (radius(first) + radius(second)), 0);
  const auto placed = [&](Chain points) {
    for (Vector3& x : points) x = apex - x;
    return points;
  };
  for (Outlines::Part& part : second.parts) first.parts.push_back({part.curve, placed(std::move(part.points))});
  for (Chain& seam : second.seams) first.seams.push_back(placed(std::move(seam)));
  return first;
}

}  // namespace

Outlines outlines_of(const Intersection& answer, std::optional<double> chord_error) {
  constexpr double default_share = 1e-5;
  Outlines out;
  for (const Curve& curve : answer.curves) {
    if (std::isinf(half_width(curve.domain()))) throw InvalidInput("box", "is needed to write an unbounded curve");
    const double error = chord_error ? *chord_error : default_share * diagonal(curve.bounding_box());
    out.parts.push_back({out.parts.size(), curve.polyline(error)});
  }
  return out;
}

Outlines unrolled(const Outlines& outlines, const Surface& surface) {
  Box box = empty_box();
  for (const Outlines::Part& part : outlines.parts) {
    for (const Vector3& x : part.points) include(box, x);
  }
  const Surface simple = developable(surface);
  const Natural& natural = natural_of(simple);
  return natural.shape == Shape::cone ? nappes_laid_flat(outlines.parts, natural, diagonal(box))
                                      : laid_flat(outlines.parts, simple, diagonal(box));
}

}  // namespace segre::plot
