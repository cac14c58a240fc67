#include "io/write/answer.hpp"
#include "io/write/json_writer.hpp"
#include "segre/nurbs.hpp"

namespace segre::io {
namespace {

template <class Central>
void write_central(JsonWriter& json, const Central& conic) {
  json.field("center", conic.center);
  json.field("normal", conic.normal);
  json.field("major_axis", conic.major_axis);
  json.field("major_radius", conic.major_radius);
  json.field("minor_radius", conic.minor_radius);
}

void write_smooth(JsonWriter& json, const SmoothQuartic& quartic) {
  json.field("form", "rulings");
  json.field("origin", quartic.origin);
  json.field("first", quartic.first);
  json.field("second", quartic.second);
  json.field("a", quartic.a);
  json.field("b", quartic.b);
  json.field("c", quartic.c);
  if (const auto& turns = quartic.turns) {
    json.field("middle", turns->middle);
    json.field("half_width", turns->half_width);
    json.field("cofactor", turns->cofactor);
  } else {
    json.field("sign", quartic.sign);
  }
}

void write_spline(JsonWriter& json, const NurbsCurve& spline) {
  json.field("degree", spline.degree);
  json.field("knots", spline.knots);
  json.field("points", spline.points);
  if (!spline.weights.empty()) json.field("weights", spline.weights);
  json.field("periodic", spline.periodic);
}

void write_geometry(JsonWriter& json, const Curve& curve) {
  if (const auto* line = curve.get_if<Line>()) {
    json.field("point", line->point);
    json.field("direction", line->direction);
  } else if (const auto* circle = curve.get_if<Circle>()) {
    json.field("center", circle->center);
    json.field("normal", circle->normal);
    json.field("x_axis", circle->x_axis);
    json.field("radius", circle->radius);
    json.field("vertex", curve.point(0));
  } else if (const auto* ellipse = curve.get_if<Ellipse>()) {
    write_central(json, *ellipse);
    json.field("vertex", curve.point(0));
  } else if (const auto* hyperbola = curve.get_if<Hyperbola>()) {
    write_central(json, *hyperbola);
    json.field("vertex", curve.point(0));
  } else if (const auto* parabola = curve.get_if<Parabola>()) {
    json.field("vertex", parabola->vertex);
    json.field("normal", parabola->normal);
    json.field("axis", parabola->axis);
    json.field("focal_length", parabola->focal_length);
  } else if (const auto* rational = curve.get_if<RationalCurve>()) {
    json.field("form", "rational");
    json.field("origin", rational->origin);
    json.field("coefficients", rational->coefficients);
  } else if (const auto* smooth = curve.get_if<SmoothQuartic>()) {
    write_smooth(json, *smooth);
  } else if (const auto* piecewise = curve.get_if<PiecewiseCurve>()) {
    json.field("form", "pieces");
    json.field("origin", piecewise->origin);
    json.field("pieces", piecewise->pieces);
  } else if (const auto* spline = curve.get_if<NurbsCurve>()) {
    write_spline(json, *spline);
  }
  if (const auto poles = curve.poles()) json.field("poles", *poles);
}

void write_curve(JsonWriter& json, const Curve& curve, const std::optional<double>& polyline) {
  json.field("kind", name(curve.kind()));
  json.field("closed", curve.closed());
  json.field("multiplicity", curve.multiplicity());
  json.field("tangent", curve.tangent());
  json.field("domain", curve.domain());
  write_geometry(json, curve);
  if (polyline) json.field("polyline", curve.polyline(*polyline));
}

void write_point(JsonWriter& json, const Point& point) {
  json.field("position", point.position);
  json.field("kind", name(point.kind));
  json.key("on").list(point.incidences, [&](const Incidence& incidence) {
    json.object([&] {
      json.field("curve", incidence.curve);
      json.field("parameter", incidence.parameter);
    });
  });
}

void write_component(JsonWriter& json, const ExactText::Component& component) {
  json.field("kind", component.kind);
  json.field("multiplicity", component.multiplicity);
  json.field("coordinates", component.coordinates);
  if (!component.spread.empty()) {
    json.field("spread", component.spread);
    json.field("discriminant", component.discriminant);
  }
  if (!component.vertex.empty()) {
    json.field("vertex", component.vertex);
    json.field("roots_of", component.roots_of);
  }
}

void write_exact(JsonWriter& json, const ExactText& exact) {
  json.field("type", exact.type);
  json.key("components").list(exact.components, [&](const auto& component) {
    json.object([&] { write_component(json, component); });
  });
  json.key("points").list(exact.points, [&](const ExactText::Point& point) {
    json.object([&] {
      json.field("position", point.position);
      json.field("kind", point.kind);
    });
  });
  if (!exact.shared.empty()) json.field("shared", exact.shared);
}

void write_parameter_curves(JsonWriter& json, const Curve& curve, const Job& job, double tolerance) {
  json.key("parameter_curves").list(std::array{&job.a, &job.b}, [&](const Surface* surface) {
    if (surface->get_if<Quadric>() != nullptr) return json.raw("null");
    json.list(parameter_curves(curve, *surface, tolerance), [&](const ParameterCurve& image) {
      json.object([&] {
        json.field("degree", image.degree);
        json.field("knots", image.knots);
        json.field("points", image.points);
        json.field("error", image.error);
      });
    });
  });
}

}  // namespace

void write_curves(JsonWriter& json, std::span<const Curve> curves, const Settings& settings, const Job* job) {
  const double tolerance = fit_tolerance(settings);
  json.key("curves").list(curves, [&](const Curve& curve) {
    json.object([&] {
      write_curve(json, curve, settings.polyline);
      if (settings.nurbs) {
        const NurbsFit fit = to_nurbs(curve, tolerance);
        json.key("nurbs").object([&] {
          write_spline(json, fit.curve);
          json.field("error", fit.error);
        });
      }
      if (settings.parameter_curves && job != nullptr) write_parameter_curves(json, curve, *job, tolerance);
    });
  });
}

void write_points(JsonWriter& json, std::span<const Point> points) {
  json.key("points").list(points, [&](const Point& point) { json.object([&] { write_point(json, point); }); });
}
std::string to_json(const Job& job, const Answer& answer) {
  const Intersection& found = answer.intersection;
  return json_line(answer.id, [&](JsonWriter& json) {
    json.field("method", name(found.method));
    if (found.type) json.field("type", name(*found.type));
    json.field("coincident", found.coincident);
    json.field("complete", found.complete);
    json.field("tolerance", found.tolerance);
    if (found.error_bound) json.field("error_bound", *found.error_bound);
    Settings kept = job.settings;
    kept.options.tolerance = found.tolerance;
    write_curves(json, found.curves, kept, &job);
    write_points(json, found.points);
    if (answer.exact) json.key("exact").object([&] { write_exact(json, *answer.exact); });
  });
}

std::string to_json(const Curve& curve) {
  std::string out;
  JsonWriter json(out);
  json.object([&] { write_curve(json, curve, std::nullopt); });
  return out;
}

std::string error_json(const std::string& id, const std::string& message) {
  return json_line(id, [&](JsonWriter& json) { json.key("error").raw(json_string(message)); });
}

}  // namespace segre::io
