#include <sstream>

#include "io/write/answer.hpp"
#include "io/write/printable.hpp"

namespace segre::io {
namespace {

template <class Point, class More>
void write_planar_points(JsonWriter& json, std::span<const Point> points, More more) {
  json.key("points").list(points, [&](const Point& point) {
    json.object([&] {
      json.field("position", point.position);
      json.field("parameters", point.parameters);
      more(point);
    });
  });
}

void write(JsonWriter& json, const planar::Intersection& answer) {
  json.field("relation", name(answer.relation));
  write_planar_points<planar::Point>(json, answer.points, [&](const planar::Point& point) {
    json.field("branches", point.branches);
    json.field("multiplicity", point.multiplicity);
  });
}

void write(JsonWriter& json, const planar::BezierIntersection& answer) {
  write_planar_points<planar::BezierIntersection::Point>(
      json, answer.points, [&](const auto& point) { json.field("tangent", point.tangent); });
  json.key("overlaps").list(answer.overlaps, [&](const auto& overlap) {
    json.value(std::array{overlap.first, overlap.second});
  });
}

void write(JsonWriter& json, const planar::PathIntersection& answer) {
  write_planar_points<planar::PathIntersection::Point>(json, answer.points, [&](const auto& point) {
    json.field("branches", point.branches);
    json.field("tangent", point.tangent);
  });
  json.key("overlaps").list(answer.overlaps, [&](const auto& overlap) {
    json.object([&] {
      json.field("first", overlap.first);
      json.field("second", overlap.second);
      json.field("branches", overlap.branches);
    });
  });
}

void write(JsonWriter& json, const planar::TriangleIntersection& answer) {
  json.field("contained", name(answer.contained));
  json.key("polygons").list(answer.polygons, [&](const planar::CurvedPolygon& polygon) {
    json.list(polygon.segments, [&](const planar::Segment& segment) {
      json.object([&] {
        json.field("edge", segment.edge);
        json.field("start", segment.start);
        json.field("end", segment.end);
      });
    });
  });
  json.field("areas", answer.areas);
  json.field("area", answer.area);
}

void describe(std::ostream& out, const Vector2& position, bool tangent) {
  out << (tangent ? "  tangent point at (" : "  point at (") << position.x() << ", " << position.y() << ")\n";
}

void describe(std::ostream& out, const planar::Intersection& answer) {
  if (answer.relation != planar::Relation::points) out << "  " << name(answer.relation) << '\n';
  for (const planar::Point& point : answer.points) describe(out, point.position, point.multiplicity > 1);
}

/// For Bézier curves and for paths.
template <class Answer>
void describe(std::ostream& out, const Answer& answer) {
  if (answer.points.empty() && answer.overlaps.empty()) out << "  empty\n";
  for (const auto& point : answer.points) describe(out, point.position, point.tangent);
  for (const auto& overlap : answer.overlaps)
    out << "  overlap from " << overlap.first[0] << " to " << overlap.first[1] << " of the first\n";
}

void describe(std::ostream& out, const planar::TriangleIntersection& answer) {
  if (answer.contained != planar::Contained::neither)
    out << "  the " << name(answer.contained) << " lies inside the other\n";
  for (const planar::CurvedPolygon& polygon : answer.polygons)
    out << "  polygon of " << polygon.segments.size() << " sides\n";
  out << "  shared area " << answer.area << '\n';
}

}  // namespace

PlanarAnswer solve(const PlanarJob& job) {
  return std::visit(
      [&]<class Shape>(const Shape& a) -> PlanarAnswer {
        if constexpr (std::is_same_v<Shape, planar::Path>) {
          return job.b ? intersect_paths(a, std::get<Shape>(*job.b), job.options) : self_intersections(a, job.options);
        } else {
          return intersect(a, std::get<Shape>(job.b.value()), job.options);
        }
      },
      job.a);
}

std::string to_json(const std::string& id, const PlanarAnswer& answer) {
  return json_line(id, [&](JsonWriter& json) { std::visit([&](const auto& found) { write(json, found); }, answer); });
}

std::string to_text(const std::string& id, const PlanarAnswer& answer) {
  std::ostringstream out;
  out.precision(text_digits);
  if (!id.empty()) out << printable(plain_id(id)) << '\n';
  std::visit([&](const auto& found) { describe(out, found); }, answer);
  return out.str() + '\n';
}

}  // namespace segre::io
