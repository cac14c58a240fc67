// A solid as a STEP file: ISO 10303-21, with the geometry and topology of ISO 10303-42.
#include <map>
#include <ostream>

#include "geometry/curves/evaluate.hpp"
#include "model/step/text.hpp"
#include "segre/solid_layout.hpp"
#include "spline/patch.hpp"

namespace segre {

using namespace detail;

namespace {

class StepWriter {
 public:
  StepWriter(const Solid& solid, std::ostream& out) : solid_(solid), file_(out), layout_(lay_out(solid)) {}

  void write(const StepOptions& options) {
    const std::string name = step_string(options.name);
    const std::string context = add_context(options.unit);
    add_geometry();
    std::vector<std::string> items{placement({})};
    solid_.closed ? add_bodies(name, items) : add_open_shells(name, items);
    const char* kind = items.size() == 1 ? "SHAPE_REPRESENTATION"
                       : solid_.closed   ? "ADVANCED_BREP_SHAPE_REPRESENTATION"
                                         : "MANIFOLD_SURFACE_SHAPE_REPRESENTATION";
    add_product(name, file_.add(kind, {"''", step_list(items), context}));
  }

 private:
  void add_product(const std::string& name, const std::string& shape) {
    const std::string application =
        file_.add("APPLICATION_CONTEXT", {"'core data for automotive mechanical design processes'"});
    file_.add("APPLICATION_PROTOCOL_DEFINITION",
              {"'international standard'", "'automotive_design'", "2010", application});
    const std::string product = file_.add(
        "PRODUCT", {name, name, "''", step_list({file_.add("PRODUCT_CONTEXT", {"''", application, "'mechanical'"})})});
    file_.add("PRODUCT_RELATED_PRODUCT_CATEGORY", {"'part'", "$", step_list({product})});
    // The schema asks who owns a part's name. That is not known, so the owner has no name.
    file_.add("APPLIED_ORGANIZATION_ASSIGNMENT",
              {file_.add("ORGANIZATION", {"$", "''", "$"}), file_.add("ORGANIZATION_ROLE", {"'id owner'"}),
               step_list({product})});
    const std::string definition =
        file_.add("PRODUCT_DEFINITION",
                  {"'design'", "''", file_.add("PRODUCT_DEFINITION_FORMATION", {"''", "''", product}),
                   file_.add("PRODUCT_DEFINITION_CONTEXT", {"'part definition'", application, "'design'"})});
    file_.add("SHAPE_DEFINITION_REPRESENTATION",
              {file_.add("PRODUCT_DEFINITION_SHAPE", {"''", "''", definition}), shape});
  }

  std::string add_context(LengthUnit unit) {
    constexpr double millimetres_per_inch = 25.4;
    const char* prefix = unit == LengthUnit::metre ? "$" : unit == LengthUnit::centimetre ? ".CENTI." : ".MILLI.";
    std::string length = file_.add_raw(std::string("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(") + prefix + ",.METRE.))");
    const auto measure = [](double value) { return "LENGTH_MEASURE(" + step_real(value) + ")"; };
    if (unit == LengthUnit::inch) {
      const std::string inch = file_.add("LENGTH_MEASURE_WITH_UNIT", {measure(millimetres_per_inch), length});
      length = file_.add_raw("(CONVERSION_BASED_UNIT('INCH'," + inch + ")LENGTH_UNIT()NAMED_UNIT(" +
                             file_.add_raw("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)") + "))");
    }
    const std::string units = step_list({length, file_.add_raw("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
                                         file_.add_raw("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")});
    const std::string uncertainty = file_.add(
        "UNCERTAINTY_MEASURE_WITH_UNIT", {measure(solid_.vertex_tolerance), length, "'distance_accuracy_value'", "''"});
    return file_.add_raw("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((" + uncertainty +
                         "))GLOBAL_UNIT_ASSIGNED_CONTEXT(" + units + ")REPRESENTATION_CONTEXT('',''))");
  }

  template <class Vector>
  std::string point(const Vector& x) {
    return file_.add("CARTESIAN_POINT", {"''", step_reals(x)});
  }
  std::string direction(const Vector3& v) { return file_.add("DIRECTION", {"''", step_reals(v)}); }
  std::string placement(const Placement& at) {
    return file_.add("AXIS2_PLACEMENT_3D", {"''", point(at.origin), direction(at.z_axis), direction(at.x_axis)});
  }

  /// The multiplicities, and the distinct knots.
  static std::array<std::string, 2> knot_lists(const std::vector<double>& knots) {
    std::vector<std::string> counts;
    std::vector<double> values;
    for (auto knot = knots.begin(); knot != knots.end();) {
      const auto next = std::upper_bound(knot, knots.end(), *knot);
      counts.push_back(std::to_string(next - knot));
      values.push_back(*std::exchange(knot, next));
    }
    return {step_list(counts), step_reals(values)};
  }

  /// `kind` is CURVE or SURFACE. The weights are empty if all are 1.
  std::string spline(const std::string& kind, const std::string& poles, const std::string& knots,
                     const std::string& weights) {
    if (weights.empty()) return file_.add("B_SPLINE_" + kind + "_WITH_KNOTS", {"''", poles, knots});
    // The parts of a complex instance are in alphabetical order.
    const std::string base = kind + "()";
    return file_.add_raw("(BOUNDED_" + base + "B_SPLINE_" + kind + "(" + poles + ")B_SPLINE_" + kind + "_WITH_KNOTS(" +
                         knots + ")" + (kind == "CURVE" ? base : "") +
                         "GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_" + kind + "(" + weights +
                         ")REPRESENTATION_ITEM('')" + (kind == "CURVE" ? "" : base) + ")");
  }

  template <class Vector>
  std::string points(const std::vector<Vector>& row) {
    std::vector<std::string> names(row.size());
    std::ranges::transform(row, names.begin(), [&](const Vector& x) { return point(x); });
    return step_list(names);
  }

  std::string geometry(const SolidLayout::Edge& edge) {
    const Curve& curve = edge.curve;
    if (const auto* line = curve.get_if<Line>())
      return file_.add("LINE", {"''", point(curve.point(curve.domain().first)),
                                file_.add("VECTOR", {"''", direction(line->direction), "1."})});
    if (const auto* circle = curve.get_if<Circle>())
      return file_.add(
          "CIRCLE", {"''", placement({circle->center, circle->x_axis, {}, circle->normal}), step_real(circle->radius)});
    if (const auto* oval = curve.get_if<Ellipse>())
      return file_.add("ELLIPSE", {"''", placement({oval->center, oval->major_axis, {}, oval->normal}),
                                   step_real(oval->major_radius), step_real(oval->minor_radius)});
    const NurbsCurve& fit = *curve.get_if<NurbsCurve>();
    return spline_curve(fit.degree, points(fit.points), fit.knots, fit.weights, edge.vertices[0] == edge.vertices[1]);
  }

  std::string spline_curve(int degree, const std::string& poles, const std::vector<double>& knots,
                           const std::vector<double>& weights, bool closed) {
    const auto [counts, values] = knot_lists(knots);
    return spline("CURVE", std::to_string(degree) + "," + poles + ",.UNSPECIFIED.," + step_truth(closed) + ",.F.",
                  counts + "," + values + ",.UNSPECIFIED.", weights.empty() ? "" : step_reals(weights));
  }

  std::string geometry(const Patch& whole) {
    const NurbsSurface& patch = whole.given;
    const auto closed = [&](int axis) { return step_truth(whole.closed(axis, solid_.vertex_tolerance)); };
    std::vector<std::string> rows;
    std::vector<std::string> weights;
    for (const std::vector<Vector3>& row : patch.points) rows.push_back(points(row));
    for (const std::vector<double>& row : patch.weights) weights.push_back(step_reals(row));
    const auto [counts_u, knots_u] = knot_lists(patch.knots_u);
    const auto [counts_v, knots_v] = knot_lists(patch.knots_v);
    return spline("SURFACE",
                  std::to_string(patch.degree[0]) + "," + std::to_string(patch.degree[1]) + "," + step_list(rows) +
                      ",.UNSPECIFIED.," + closed(0) + "," + closed(1) + ",.F.",
                  counts_u + "," + counts_v + "," + knots_u + "," + knots_v + ",.UNSPECIFIED.",
                  weights.empty() ? "" : step_list(weights));
  }

  std::string geometry(const SolidLayout::Sheet& sheet) {
    if (const Patch* patch = patch_of(sheet.surface).get()) return geometry(*patch);
    const Natural& s = natural_of(sheet.surface);
    const std::string at = placement(sheet.placement);
    if (s.shape == Shape::plane) return file_.add("PLANE", {"''", at});
    if (s.shape == Shape::sphere) return file_.add("SPHERICAL_SURFACE", {"''", at, step_real(s.radius)});
    if (s.shape == Shape::cylinder) return file_.add("CYLINDRICAL_SURFACE", {"''", at, step_real(s.radius)});
    if (s.shape == Shape::cone) {
      const double radius = (sheet.placement.origin - s.point).norm() * s.sine / s.cosine;
      return file_.add("CONICAL_SURFACE", {"''", at, step_real(radius), step_real(std::atan2(s.sine, s.cosine))});
    }
    if (s.radius <= s.major) return file_.add("TOROIDAL_SURFACE", {"''", at, step_real(s.major), step_real(s.radius)});
    return file_.add("DEGENERATE_TOROIDAL_SURFACE",
                     {"''", at, step_real(s.major), step_real(s.radius), step_truth(!sheet.inner)});
  }

  std::string parameter_curve(ParameterCurve image, std::size_t sheet) {
    if (plane_context_.empty())
      plane_context_ = file_.add_raw(
          "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''))");
    // STEP measures a cone's v along its axis.
    for (Vector2& uv : image.points) uv.y() *= natural_of(layout_.sheets[sheet].surface).cosine;
    const std::string curve = spline_curve(image.degree, points(image.points), image.knots, {},
                                           image.points.front().isApprox(image.points.back()));
    return file_.add("PCURVE", {"''", surfaces_[sheet],
                                file_.add("DEFINITIONAL_REPRESENTATION", {"''", step_list({curve}), plane_context_})});
  }

  /// The surfaces, and the edges and vertices that the loops use. An edge has its image on each of its curved faces.
  void add_geometry() {
    for (const SolidLayout::Sheet& sheet : layout_.sheets) surfaces_.push_back(geometry(sheet));
    std::map<std::size_t, std::vector<std::string>> images;
    each_entry(layout_.faces, [&](const SolidLayout::Face& face) {
      each_entry(face.loops, [&](const SolidLayout::Side& side) {
        if (!side.coedge) return;
        std::vector<std::string>& own = images[side.coedge->edge];
        if (!side.image.points.empty()) own.push_back(parameter_curve(side.image, face.sheet));
      });
    });
    std::vector<std::string> vertices(layout_.vertices.size());
    edges_.resize(layout_.edges.size());
    for (const auto& [index, own] : images) {
      const SolidLayout::Edge& edge = layout_.edges[index];
      for (const std::size_t k : edge.vertices) {
        if (vertices[k].empty()) vertices[k] = file_.add("VERTEX_POINT", {"''", point(layout_.vertices[k])});
      }
      std::string curve = geometry(edge);
      if (!own.empty()) curve = file_.add("SURFACE_CURVE", {"''", curve, step_list(own), ".CURVE_3D."});
      edges_[index] =
          file_.add("EDGE_CURVE", {"''", vertices[edge.vertices[0]], vertices[edge.vertices[1]], curve, ".T."});
    }
  }

  /// Adds the parts of a face to a list. A void's shell is written inside out, and then turned as a whole.
  void add_face(std::size_t index, bool turned, std::vector<std::string>& faces) {
    const std::string sense = step_truth(solid_.faces[index].reversed == turned);
    for (const SolidLayout::Face& face : layout_.faces[index]) {
      std::vector<std::string> bounds;
      for (const std::vector<SolidLayout::Side>& loop : face.loops) {
        std::vector<std::string> coedges;
        for (const SolidLayout::Side& side : loop) {
          // STEP has no edge along a pole.
          if (const std::optional<Solid::Coedge>& coedge = side.coedge)
            coedges.push_back(
                file_.add("ORIENTED_EDGE", {"''", "*", "*", edges_[coedge->edge], step_truth(coedge->forward)}));
        }
        bounds.push_back(file_.add("FACE_BOUND", {"''", file_.add("EDGE_LOOP", {"''", step_list(coedges)}), sense}));
      }
      faces.push_back(file_.add("ADVANCED_FACE", {"''", step_list(bounds), surfaces_[face.sheet], sense}));
    }
  }

  void add_bodies(const std::string& name, std::vector<std::string>& items) {
    std::vector<std::string> shells;
    std::vector<std::vector<std::string>> voids(solid_.shells.size());
    for (const Solid::Shell& shell : solid_.shells) {
      std::vector<std::string> faces;
      for (const std::size_t face : shell.faces) add_face(face, shell.body.has_value(), faces);
      shells.push_back(file_.add("CLOSED_SHELL", {"''", step_list(faces)}));
      if (shell.body)
        voids[*shell.body].push_back(file_.add("ORIENTED_CLOSED_SHELL", {"''", "*", shells.back(), ".F."}));
    }
    for (std::size_t i = 0; i < shells.size(); ++i) {
      if (solid_.shells[i].body) continue;
      items.push_back(voids[i].empty() ? file_.add("MANIFOLD_SOLID_BREP", {name, shells[i]})
                                       : file_.add("BREP_WITH_VOIDS", {name, shells[i], step_list(voids[i])}));
    }
  }

  /// One for each face, as a shell must be connected.
  void add_open_shells(const std::string& name, std::vector<std::string>& items) {
    std::vector<std::string> shells;
    for (std::size_t i = 0; i < solid_.faces.size(); ++i) {
      std::vector<std::string> faces;
      add_face(i, false, faces);
      shells.push_back(file_.add("OPEN_SHELL", {"''", step_list(faces)}));
    }
    if (!shells.empty()) items.push_back(file_.add("SHELL_BASED_SURFACE_MODEL", {name, step_list(shells)}));
  }

  const Solid& solid_;
  StepFile file_;
  SolidLayout layout_;
  std::vector<std::string> edges_;
  std::vector<std::string> surfaces_;
  std::string plane_context_;
};

}  // namespace

void write_step(const Solid& solid, std::ostream& out, const StepOptions& options) {
  StepWriter data(solid, out);
  // There is no time stamp, so that the same solid gives the same file.
  const std::string writer = "'segre " + std::string(version()) + "'";
  out << "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME(" << step_string(options.name)
      << ",'',(''),('')," << writer << ',' << writer
      << ",'');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }'));\nENDSEC;\nDATA;\n";
  data.write(options);
  out << "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace segre
