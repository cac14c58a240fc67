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

/// At an apex u means nothing, so it is taken from the point before and from the one after.
Image image_of(const Chain& points, const Chart& chart, bool cone, double size) {
  Image image;
  bool at_apex = false;
  for (const Vector3& x : points) {
    Vector2 uv = chart.invert(x, image.empty() ? std::nullopt : std::optional(image.back()));
    if (std::exchange(at_apex, cone && abs(uv.y()) <= sqrt(epsilon) * size)) image.emplace_back(uv.x(), 0);
    if (at_apex && !image.empty()) uv.x() = image.back().x();
    image.push_back(uv);
  }
  return image;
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
  const Chart chart(simple, std::nullopt, Options().tolerance);
  const bool cone = natural.shape == Shape::cone;
  const bool plane = natural.shape == Shape::plane;
  const auto flat = [&](const Vector2& uv) {
    if (!cone) return Vector3((plane ? 1 : natural.radius) * uv.x(), uv.y(), 0);
    const double angle = (uv.x() - pi) * natural.sine;
    return Vector3(uv.y() * std::sin(angle), uv.y() * std::cos(angle), 0);
  };
  std::vector<Image> images;
  for (const Outlines::Part& part : outlines.parts) images.push_back(image_of(part.points, chart, cone, diagonal(box)));
  const double seam = seam_for(images);
  Outlines out{.flat = true};
  Interval heights(infinity, -infinity);
  for (std::size_t i = 0; i < images.size(); ++i) {
    for (const Image& piece : plane ? std::vector<Image>(1, images[i]) : cut_at(seam, images[i])) {
      Chain& points = out.parts.emplace_back(Outlines::Part{outlines.parts[i].curve, {}}).points;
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

}  // namespace segre::plot
