#include "io/write/write_job.hpp"

namespace segre::io {

void write_surface(JsonWriter& json, const Surface& surface) {
  if (const auto* plane = surface.get_if<Plane>()) {
    json.field("type", "plane");
    json.field("point", plane->point);
    json.field("normal", plane->normal);
  } else if (const auto* sphere = surface.get_if<Sphere>()) {
    json.field("type", "sphere");
    json.field("center", sphere->center);
    json.field("radius", sphere->radius);
  } else if (const auto* cylinder = surface.get_if<Cylinder>()) {
    json.field("type", "cylinder");
    json.field("point", cylinder->point);
    json.field("axis", cylinder->axis);
    json.field("radius", cylinder->radius);
  } else if (const auto* cone = surface.get_if<Cone>()) {
    json.field("type", "cone");
    json.field("apex", cone->apex);
    json.field("axis", cone->axis);
    json.field("half_angle", cone->half_angle);
    json.field("nappes", cone->nappes);
  } else if (const auto* torus = surface.get_if<Torus>()) {
    json.field("type", "torus");
    json.field("center", torus->center);
    json.field("axis", torus->axis);
    json.field("major_radius", torus->major_radius);
    json.field("minor_radius", torus->minor_radius);
  } else if (const auto* patch = surface.get_if<NurbsSurface>()) {
    json.field("type", "nurbs");
    json.field("degree", patch->degree);
    json.field("knots_u", patch->knots_u);
    json.field("knots_v", patch->knots_v);
    json.field("points", patch->points);
    if (!patch->weights.empty()) json.field("weights", patch->weights);
  } else {
    json.field("type", "quadric");
    json.field("coefficients", surface.quadric().value().coefficients());
  }
}

std::string job_json(const std::string& id, const Job& job, const std::string& comment) {
  const Options& options = job.settings.options;
  return json_line(id, [&](JsonWriter& json) {
    if (!comment.empty()) json.key("comment").raw(json_string(comment));
    json.field("tolerance", options.tolerance);
    if (options.method == Method::marching) json.field("method", name(options.method));
    json.key("a").object([&] { write_surface(json, job.a); });
    json.key("b").object([&] { write_surface(json, job.b); });
    if (options.box) json.field("box", std::array{options.box->low, options.box->high});
  });
}

}  // namespace segre::io
