// A user's program for the release. The expected values are those of elementary geometry.
#include <iostream>
#include <numbers>
#include <segre/exact.hpp>
#include <segre/segre.hpp>

namespace {

using namespace segre;
using std::numbers::pi;

int failures = 0;

void expect(bool holds, int line) {
  if (!holds) std::cerr << "program.cpp:" << line << ": does not hold\n";
  failures += holds ? 0 : 1;
}
#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), __LINE__)

bool near(double a, double b) { return std::abs(a - b) < 1e-6; }
template <class V>
bool near(const V& a, const std::type_identity_t<V>& b) {
  return (a - b).norm() < 1e-6;
}

const Vector3 o(0, 0, 0);
const Vector3 x(1, 0, 0);
const Vector3 y(0, 1, 0);
const Vector3 z(0, 0, 1);
const Box box{{-5, -5, -5}, {5, 5, 5}};
const Plane floor_plane{o, z};
const Sphere ball{o, 2};
const Cylinder pipe_along_z{o, z, 1};
const Cone funnel{o, z, pi / 4, 2};
const Torus ring{o, z, 2, 0.5};

NurbsSurface saddle() {
  return {{1, 1}, {0, 0, 1, 1}, {0, 0, 1, 1}, {{{-1, -1, 1}, {-1, 1, -1}}, {{1, -1, -1}, {1, 1, 1}}}, {{1, 1}, {1, 1}}};
}

void surfaces() {
  EXPECT(floor_plane.point == o && floor_plane.normal == z && ball.center == o && ball.radius == 2);
  EXPECT(pipe_along_z.point == o && pipe_along_z.axis == z && pipe_along_z.radius == 1);
  EXPECT(funnel.apex == o && funnel.axis == z && funnel.half_angle == pi / 4 && funnel.nappes == 2);
  EXPECT(ring.center == o && ring.axis == z && ring.major_radius == 2 && ring.minor_radius == 0.5);
  const NurbsSurface patch = saddle();
  EXPECT(patch.degree[0] == 1 && patch.knots_u == patch.knots_v && patch.points.size() == patch.weights.size());
  const Matrix4 twice = Vector4(2, 2, 2, 1).asDiagonal();
  EXPECT(Surface(ball).transformed(twice).get_if<Sphere>()->radius == 4 && !Surface(ring).quadric());
  const Quadric unit = Quadric::from_equation("x^2 + y^2 + z^2 = 1");
  EXPECT(unit.rank() == 4 && unit.inertia() == Inertia{3, 1} && unit.inertia().positive > unit.inertia().negative);
  EXPECT(unit.euclidean_class() == QuadricClass::ellipsoid && name(QuadricClass::double_plane) == "double_plane");
  EXPECT(Quadric::from_matrix(unit.matrix()).matrix() == Quadric::from_coefficients(unit.coefficients()).matrix());
  EXPECT(near(recognise(unit.transformed(twice), {}).value().get_if<Sphere>()->radius, 2.0));
  EXPECT(near(distance(ring, o), 1.5) && !version().empty());
  EXPECT(max_length >= 1e50 && max_degree >= 25 && max_control_points >= 1'000'000 &&
         max_polyline_points >= 10'000'000);
  const ParametricSurface sheet{[](double u, double v) { return SurfacePoint{{u, v, 0}, x, y}; }, {-3, 3}, {-3, 3}};
  EXPECT(sheet.evaluate(0, 0).du == x && sheet.u == sheet.v && intersect(sheet, ball).curves.size() == 1);
  const ImplicitPatch implicit(patch);
  EXPECT(implicit.contains({0.5, 0.5, 0.25}, 1e-7) && near(implicit.invert(o).value(), {0.5, 0.5}));
  const std::vector<Monomial> terms = implicit.polynomial().value();
  EXPECT(implicit.matrix(o).rows() == 2 && implicit.base_points() == 0 && terms[0].powers[0] < 3 &&
         terms[0].coefficient <= 1);
  try {
    const Surface bad = Sphere{o, -1};
    EXPECT(false);
  } catch (const InvalidInput& error) {
    EXPECT(error.field() == "radius" && error.what() == "radius: " + error.cause());
  }
}

void intersections() {
  const Options in_order{1e-7, box, Method::closed_form, 1000, std::stop_token()};
  const Options by_name{.tolerance = 0, .box = box, .method = Method::closed_form, .budget = 5, .stop = {}};
  const Intersection vault = intersect(pipe_along_z, Cylinder{o, x, 1}, in_order);
  EXPECT(vault.complete && !vault.coincident && vault.tolerance == 1e-7 && name(vault.method) == "closed_form");
  EXPECT(vault.arithmetic == Arithmetic::floating && name(Arithmetic::wide) == "wide" && vault.curves.size() == 2);
  const Point& crossing = vault.points.at(0);
  const Incidence on = crossing.incidences.front();
  EXPECT(crossing.kind == PointKind::crossing && name(PointKind::cusp) == "cusp");
  EXPECT(near(vault.curves[on.curve].point(on.parameter), crossing.position));
  const PencilType viviani = intersect(ball, Cylinder{x, z, 1}, by_name).type.value();
  EXPECT(viviani.complex_type == ComplexType::nodal_quartic && viviani.real_part == RealPart::finite);
  EXPECT(name(viviani) == "nodal_quartic/finite" && name(viviani.real_part) == "finite");
  EXPECT(intersect(ball, pipe_along_z, {.method = Method::marching}).method == Method::marching);
  const CurveContact chord = intersect(Curve(Line{o, x}), ball);
  EXPECT(chord.complete && chord.overlaps.empty() && near(chord.points.at(1).position, 2 * x));
  EXPECT(near(chord.points[0].parameter, -2.0) && !chord.points[0].tangent);
  EXPECT(common_points(floor_plane, Plane{o, x}, ball).points.size() == 2);
  std::size_t reported = 0;
  const Batch batch{2, [&](std::size_t done, std::size_t /*total*/) { reported = done; }, std::stop_token()};
  const std::vector<PairJob> jobs{{floor_plane, ball}, {ring, ball, by_name}};
  const std::vector<PairResult> results = intersect_all(jobs, batch);
  EXPECT(results[0].intersection.curves.size() == 1 && !results[1].error.empty() && reported == batch.threads);
}

void curves() {
  const Curve circle(Circle{o, z, x, 2});
  EXPECT(circle.kind() == CurveKind::circle && name(circle.kind()) == "circle" && circle.closed() && !circle.tangent());
  EXPECT(circle.multiplicity() == 1 && circle.domain() == Interval(0, 2 * pi) && !circle.poles());
  const Circle& fields = *circle.get_if<Circle>();
  EXPECT(fields.center == o && fields.normal == z && fields.x_axis == x && fields.radius == 2);
  const Derivatives at = circle.derivatives(0);
  EXPECT(near(at.point, 2 * x) && near(at.first, 2 * y) && near(at.second, -2 * x));
  std::array<Vector3, 2> points;
  circle.points(std::array{0.0, pi}, points);
  EXPECT(near(points[1], -2 * x) && near(circle.nearest_parameter(y), pi / 2) &&
         near(circle.bounding_box().high, {2, 2, 0}));
  EXPECT(circle.trimmed(0, 1).polyline(1e-3).size() > 2 && circle.clipped({{0, -3, -1}, {3, 3, 1}}).size() == 1);
  EXPECT(circle.rational().value().coefficients.size() == 3 && circle.rational().value().origin.allFinite());
  EXPECT(near(Curve(Line{.point = o, .direction = y}).point(3), 3 * y));
  EXPECT(near(Curve(Ellipse{.center = o, .normal = z, .major_axis = x, .major_radius = 3, .minor_radius = 1}).point(0),
              3 * x));
  EXPECT(
      near(Curve(Hyperbola{.center = o, .normal = z, .major_axis = x, .major_radius = 3, .minor_radius = 1}).point(0),
           3 * x));
  EXPECT(near(Curve(Parabola{.vertex = o, .normal = z, .axis = x, .focal_length = 1}).point(2), {1, 2, 0}));
  const NurbsCurve segment{.degree = 1, .knots = {0, 0, 1, 1}, .points = {o, x}, .weights = {}, .periodic = false};
  EXPECT(near(Curve(segment).point(0.5), x / 2));
  const SmoothQuartic form{.origin = o,
                           .first = {},
                           .second = {},
                           .a = {},
                           .b = {},
                           .c = {},
                           .turns = {{.middle = 0, .half_width = 1, .cofactor = {}}},
                           .sign = 1};
  const PiecewiseCurve pieces{.origin = form.origin, .pieces = {}};
  EXPECT(circle.get_if<SmoothQuartic>() == nullptr && circle.get_if<PiecewiseCurve>() == nullptr &&
         pieces.pieces.empty());
  const Curve seam = intersect(pipe_along_z, Cylinder{o, x, 2}).curves.at(0);
  const NurbsFit fit = to_nurbs(seam, 1e-7);
  EXPECT(fit.error <= 1e-7 && fit.curve.periodic && near(distance(pipe_along_z, Curve(fit.curve).point(1)), 0.0));
  const Placement placement{.origin = o, .x_axis = y, .y_axis = -x, .z_axis = default_placement(pipe_along_z).z_axis};
  const ParameterCurve image = parameter_curves(seam, pipe_along_z, 1e-7, placement).at(0);
  EXPECT(image.domain() == seam.domain() && image.knots.size() == image.points.size() + image.degree + 1);
  EXPECT(image.error < 2e-7 && near(surface_point(pipe_along_z, image.point(1), placement), seam.point(1)));
}

void pencils() {
  const Quadric a = Quadric::from_equation("x^2 + y^2 = 1");
  const Quadric b = exact::from_coefficients({1, 0, 0, 0, 0, 0, 0, 1, 0, -1});
  EXPECT(characteristic_polynomial(a, b)[0] == 0 && exact::characteristic_polynomial(a, b)[0] == 0);
  const DegenerateMember member = degenerate_members(a, b).value().at(0);
  EXPECT(member.mu == 1 && member.lambda == -1 && member.multiplicity == 2 && member.rank == 2 &&
         member.inertia == Inertia{1, 1});
  EXPECT(plane_section(factor_planes(member.quadric).value().at(0), a).curves.at(0).kind() == CurveKind::ellipse);
  const exact::Intersection answer = exact::intersect(a, b, {.points = {{1, 0, 0}}, .rounded = true, .box = box});
  EXPECT(answer.type == pencil_type(a, b) && !answer.plane && !answer.surface &&
         answer.rounded.value().curves.size() == 2);
  const exact::Component& conic = answer.components.at(0);
  EXPECT(conic.kind == exact::ComponentKind::conic && name(conic.kind) == "conic" && conic.multiplicity == 1);
  EXPECT(verify(conic, a, b) && !conic.radical && !conic.fan && !text(conic.coordinates[0]).empty());
  EXPECT(evaluate(conic, exact::Rational(1, 3), 30, 0) && exact::max_evaluated_digits >= 1'000'000);
  const exact::SingularPoint& point = answer.points.at(0);
  EXPECT(verify(point, a, b) && point.kind == PointKind::crossing && point.position[1].sign() == 0 &&
         evaluate(point, 9));
  const exact::Number six = exact::Number(exact::Integer(2)) * 4 + 1 - 3;
  EXPECT(six.integer() == 6 && !six.parts() && six.text() == "6" && six.approximate(5) == 6);
  EXPECT(exact::text(b) == "x**2 + z**2 - 1" && exact::coefficients(exact::from_matrix({{{2}, {}, {}, {}}}))[0] == 2);
  const exact::Rational tenth(1, 10);
  const exact::Vector up{0, 0, 1};
  EXPECT(intersect(exact::sphere({}, tenth), exact::plane({0, 0, tenth}, up), {0}).points.size() == 1);
  EXPECT(intersect(exact::cylinder({}, up, tenth), exact::cone({}, up, tenth, 1), {0}).curves.size() == 1);
}

void wireframes() {
  const ApproachOptions options{.tolerance = 1e-7, .within = 9, .maxima = false};
  const Approaches skew = closest_approach(Curve(Line{o, x}), Curve(Line{z, y}), options);
  EXPECT(skew.maxima.empty() && near(skew.minima.at(0).distance, 1.0) && near(skew.minima[0].points[1], z) &&
         near(skew.minima[0].parameters[0], 0.0));
  const Parallel rails = closest_approach(Curve(Line{o, x}), Curve(Line{z, x})).parallels.at(0);
  EXPECT(near(rails.distance, 1.0) && !rails.maximum && std::isinf(rails.ranges[0].first));
  const Scene scene{.faces = {{.surface = floor_plane, .box = box}, {pipe_along_z}, {Plane{o, x}}},
                    .adjacent = {{{0, 1}, {0, 2}}},
                    .tolerance = 1e-7,
                    .vertex_tolerance = 1e-4};
  const Wireframe model = wireframe(scene, {.threads = 1, .progress = {}, .stop = {}});
  const Edge& rim = model.edges.at(0);
  EXPECT(model.complete && rim.complete && !rim.coincident && rim.error.empty() && rim.points.empty() &&
         rim.surfaces[1] == 1);
  const Arc& arc = rim.arcs.at(0);
  const Vertex& vertex = model.vertices.at(arc.vertices[0].value());
  const Vertex::OnEdge& on = vertex.edges.at(0);
  EXPECT(vertex.surfaces.size() == 3 && near(rim.curves[arc.curve].point(arc.range.first), vertex.position));
  EXPECT(near(model.edges[on.edge].curves[on.curve].point(on.parameter), vertex.position));
}

void in_the_plane() {
  const planar::Curve circle = planar::Circle{.center = {0, 0}, .radius = 1};
  const planar::Intersection touch =
      intersect(circle, planar::Line{.point = {0, 1}, .direction = {1, 0}}, {.tolerance = 0});
  const planar::Point& point = touch.points.at(0);
  const planar::Branch& branch = circle.branches().at(point.branches[0]);
  EXPECT(touch.relation == planar::Relation::points && name(touch.relation) == "points" && point.multiplicity == 2);
  EXPECT(branch.kind == planar::BranchKind::circle && branch.radii[0] == 1 && branch.multiplicity == 1 &&
         branch.origin.dot(branch.axis) == 0);
  EXPECT(near(branch.point(point.parameters[0]), point.position));
  for (const planar::Curve& other : std::vector<planar::Curve>{
           planar::Ellipse{.center = {1, 0}, .major_axis = {1, 0}, .major_radius = 1, .minor_radius = 0.5},
           planar::Hyperbola{.center = {0, 0}, .major_axis = {1, 0}, .major_radius = 0.5, .minor_radius = 1},
           planar::Parabola{.vertex = {0, 0}, .axis = {1, 0}, .focal_length = 1},
           planar::Conic{.coefficients = {1, 0, 0, 0, -1, 0}}, exact::conic({1, 0, 0, 0, -1, 0})})
    EXPECT(intersect(circle, other).points.size() == 2);
  const planar::BezierCurve arch({{0, 0}, {1, 2}, {2, 0}});
  EXPECT(arch.degree() == 2 && arch.nodes().size() == 3 && near(arch.derivative(0.5), {2, 0}) &&
         planar::max_degree >= 10);
  const planar::BezierIntersection::Point top = intersect(arch, exact::bezier_curve({{0, 1}, {2, 1}})).points.at(0);
  EXPECT(top.tangent && near(top.position, arch.point(top.parameters[0])));
  const planar::BezierIntersection::Overlap all = intersect(arch, arch).overlaps.at(0);
  EXPECT(all.first == all.second);
  const planar::BezierTriangle corner({{0, 0}, {2, 0}, {0, 2}});
  EXPECT(corner.valid() && corner.degree() == 1 && corner.area() == 2 &&
         corner.nodes().size() == corner.edges().size());
  EXPECT(near(corner.locate(corner.point(0.25, 0.5)).value(), corner.newton_step({0.5, 1}, {0, 0})) &&
         near(corner.derivatives(0, 0)[0], {2, 0}));
  const planar::TriangleIntersection common = intersect(corner, exact::bezier_triangle({{1, 0}, {3, 0}, {1, 2}}));
  const planar::Segment& side = common.polygons.at(0).segments.at(0);
  EXPECT(common.contained == planar::Contained::neither && name(common.contained) == "neither" &&
         near(common.area, 0.5));
  EXPECT(common.areas.size() == 1 && side.edge <= 6 && side.start < side.end);
}

}  // namespace

int main() try {
  for (const auto part : {surfaces, intersections, curves, pencils, wireframes, in_the_plane}) part();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
