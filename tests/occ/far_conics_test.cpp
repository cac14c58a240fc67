// Lines and conics whose centre is far away, as OpenCASCADE evaluates what the adapter gives it.
#include <doctest/doctest.h>

#include <BRepPrimAPI_MakeCone.hxx>
#include <BRep_Tool.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <gp_Pln.hxx>

#include "../../bench/random_solids.hpp"
#include "../support.hpp"
#include "judge.hpp"

namespace segre::test {
namespace {

constexpr double asked = 1e-7;
constexpr double height = 1000;
/// Four for each power of ten.
constexpr int angles = 36;

gp_Ax3 random_frame(Random& random) {
  const gp_Pnt origin = occ::to_point(random.vector(100));
  return {origin, occ::to_point(random.vector()).XYZ()};
}

/// A cone or a cylinder that stands on its base, and a plane that is nearly parallel to its ruling through X.
struct Grazed {
  gp_Ax3 frame;
  double radius;
  /// The wall is radius − z · taper from the axis, and the plane is x = offset − z · lean.
  double taper;
  double offset;
  double lean;

  /// The trials' angles run from 1e-12 to 1e-3, on either side of the ruling.
  static Grazed seeded(Random& random, int trial, bool cone) {
    const double share = (trial + random.uniform(0, 1)) / angles;
    const double half_angle = cone ? random.uniform(0.3, 0.8) : 0;
    const double radius = cone ? height * std::tan(half_angle) : random.uniform(100, 500);
    const double angle = (2 * random.integer(0, 1) - 1) * std::pow(10, 9 * share - 12);
    const double offset = radius * random.uniform(-0.6, 0.6);
    return {random_frame(random), radius, std::tan(half_angle), offset, std::tan(half_angle + angle)};
  }

  [[nodiscard]] gp_XYZ direction(double x, double y, double z) const {
    return x * frame.XDirection().XYZ() + y * frame.YDirection().XYZ() + z * frame.Direction().XYZ();
  }
  [[nodiscard]] gp_Pnt at(double x, double y, double z) const { return frame.Location().XYZ() + direction(x, y, z); }

  /// Its normal points away from the ruling.
  [[nodiscard]] gp_Ax3 plane() const { return {at(offset, 0, 0), direction(-1, 0, -lean), frame.YDirection()}; }

  [[nodiscard]] Handle(Geom_Surface) wall() const {
    if (taper == 0) return new Geom_CylindricalSurface(frame, radius);
    return new Geom_ConicalSurface(frame, -std::atan(taper), radius);
  }

  [[nodiscard]] TopoDS_Shape solid() const {
    if (taper == 0) return BRepPrimAPI_MakeCylinder(frame.Ax2(), radius, height);
    return BRepPrimAPI_MakeCone(frame.Ax2(), radius, 0, height);
  }

  [[nodiscard]] double off_wall(const gp_Pnt& x) const {
    const double z = gp_Vec(frame.Location(), x).Dot(frame.Direction());
    return std::abs(gp_Lin(frame.Axis()).Distance(x) - std::abs(radius - z * taper)) / std::hypot(1, taper);
  }
  [[nodiscard]] double off_plane(const gp_Pnt& x) const {
    return std::abs(gp_Vec(plane().Location(), x).Dot(plane().Direction()));
  }
  [[nodiscard]] double off(const gp_Pnt& x) const { return std::max(off_wall(x), off_plane(x)); }

  [[nodiscard]] double segment_at(double x) const {
    return radius * radius * std::acos(-x / radius) + x * std::sqrt(radius * radius - x * x);
  }

  /// Of the part that the plane cuts off, on the side of its normal.
  [[nodiscard]] double volume() const {
    // A segment's area is a cubic in z but for 1e-12, as the chord moves by a hundredth of the radius at most.
    if (taper == 0)
      return height / 6 *
             (segment_at(offset) + 4 * segment_at(offset - lean * height / 2) + segment_at(offset - lean * height));
    // It is the difference of two pyramids from the apex. At w below its vertex, the section has y² = k w (p + q w),
    // and its area is a binomial series.
    const double k = taper + lean;
    const double q = taper - lean;
    const double top = (radius + offset) / k;
    const double p = radius - offset - q * top;
    double sum = 0;
    double term = 1;
    for (int n = 0; n < 8; ++n) {
      sum += term / (n + 1.5);
      term *= (0.5 - n) / (n + 1) * q * top / p;
    }
    const double shadow = 2 * std::sqrt(k * p * top) * top * sum;
    return (segment_at(offset) * height - shadow * (lean * height - offset)) / 3;
  }
};

/// The curves and their images on both surfaces must keep the tolerance, and TolReached3d must be what is measured
/// here.
void check_answer(const occ::IntSS& answer, const std::array<Handle(Geom_Surface), 2>& surfaces,
                  const std::function<double(gp_Pnt)>& off, double size) {
  REQUIRE(answer.IsDone());
  REQUIRE(answer.NbLines() > 0);
  double worst = 0;
  double worst_image = 0;
  for (int i = 1; i <= answer.NbLines(); ++i) {
    for (const gp_Pnt& x : points_along(answer.Line(i), 200)) worst = std::max(worst, off(x));
    for (const std::size_t side : {0, 1}) {
      for (const Handle(Geom2d_Curve) & image : side == 0 ? answer.LineOnS1(i) : answer.LineOnS2(i)) {
        for (int k = 0; k <= 50; ++k) {
          const double t = std::lerp(image->FirstParameter(), image->LastParameter(), k / 50.0);
          const gp_Pnt2d uv = image->Value(t);
          worst_image = std::max(worst_image, surfaces[side]->Value(uv.X(), uv.Y()).Distance(answer.Line(i)->Value(t)));
        }
      }
    }
  }
  CHECK(worst <= asked);
  CHECK(worst_image <= 2 * asked);
  CHECK(answer.TolReached3d() <= asked);
  // Rounding differs from point to point, and `off` has that of the surfaces' size.
  CHECK(worst <= 2 * answer.TolReached3d() + 4e-15 * size);
}

/// From the nearest end of a curve.
double from_ends(const occ::IntSS& answer, const gp_Pnt& x) {
  double least = HUGE_VAL;
  for (int i = 1; i <= answer.NbLines(); ++i) {
    for (const gp_Pnt& end : points_along(answer.Line(i), 1)) least = std::min(least, end.Distance(x));
  }
  return least;
}

void check_cut(const Grazed& pair) {
  const gp_Ax3 plane = pair.plane();
  const double size = std::max(height, pair.radius);
  const gp_Vec corner = -3 * size * (plane.XDirection().XYZ() + plane.YDirection().XYZ());
  const TopoDS_Shape tool = BRepPrimAPI_MakeBox(plane.Ax2().Translated(corner), 6 * size, 6 * size, 3 * size);
  const double whole = std::numbers::pi * pair.radius * pair.radius * height / (pair.taper == 0 ? 1 : 3);
  for (const bool common : {false, true}) {
    const occ::BooleanResult result = (common ? occ::common : occ::cut)(pair.solid(), tool, {}, {});
    CHECK(BRepCheck_Analyzer(result.shape).IsValid());
    CHECK(result.face_face.fallbacks == 0);
    CHECK(std::abs(bench::volume_of(result.shape) - (common ? pair.volume() : whole - pair.volume())) < 1e-5 * whole);
    CHECK(BRep_Tool::MaxTolerance(result.shape, TopAbs_VERTEX) <= 10 * asked);
  }
}

}  // namespace

TEST_SUITE("far-conics") {
  TEST_CASE("IntSS, for a plane that is nearly parallel to a ruling") {
    Random random(40);
    for (int trial = 0; trial < angles; ++trial) {
      const Grazed pair = Grazed::seeded(random, trial, trial % 3 != 0);
      INFO(trial, " ", pair.lean - pair.taper);
      const Handle(Geom_Surface) plane = new Geom_Plane(pair.plane());
      const Handle(Geom_Surface) wall =
          new Geom_RectangularTrimmedSurface(pair.wall(), 0.0, height * std::hypot(1, pair.taper), false);
      const occ::IntSS answer(wall, plane, asked);
      check_answer(
          answer, {wall, plane}, [&](const gp_Pnt& x) { return pair.off(x); }, height);
      const double half_chord = std::sqrt(pair.radius * pair.radius - pair.offset * pair.offset);
      for (const double y : {-half_chord, half_chord})
        CHECK(from_ends(answer, pair.at(pair.offset, y, 0)) < 10 * asked);
    }
  }

  TEST_CASE("IntSS, where nothing bounds the conic") {
    Random random(41);
    for (int trial = 0; trial < angles; ++trial) {
      const Grazed pair = Grazed::seeded(random, trial, true);
      INFO(trial, " ", pair.lean - pair.taper);
      const occ::IntSS answer(pair.wall(), new Geom_Plane(pair.plane()), asked);
      REQUIRE(answer.IsDone());
      // Each curve is walked in steps of about a hundredth of the height, from its point nearest to the cone.
      int near = 0;
      for (int i = 1; i <= answer.NbLines(); ++i) {
        const Handle(Geom_Curve)& curve = answer.Line(i);
        const Curve same = occ::to_curve(curve);
        const double start = same.nearest_parameter(occ::to_vector(pair.at(0, 0, 0).XYZ()));
        double worst = 0;
        for (const double sense : {-1, 1}) {
          for (double t = start; curve->Value(t).Distance(pair.at(0, 0, 0)) < 2 * height; ++near) {
            worst = std::max(worst, pair.off(curve->Value(t)));
            t += sense * height / 100 / curve->DN(t, 1).Magnitude();
            REQUIRE((curve->IsPeriodic() || (t > curve->FirstParameter() && t < curve->LastParameter())));
          }
        }
        CHECK(worst <= asked);
      }
      CHECK(near > 200);
    }
  }

  TEST_CASE("IntSS and a cut, for an arc of a huge circle") {
    Random random(42);
    for (int trial = 0; trial < 12; ++trial) {
      const gp_Ax3 at = random_frame(random);
      const double radius = random.power_of_ten(5, 7.5);
      INFO(trial, " ", radius);
      const gp_Ax3 far = at.Translated(gp_Vec(at.XDirection()) * -radius);
      const Handle(Geom_Surface) pipe = new Geom_CylindricalSurface(far, radius);
      const Handle(Geom_Surface) plane = new Geom_Plane(at);
      Bnd_Box box;
      box.Update(-height, -height, -height, height, height, height);
      occ::IntSS answer;
      answer.SetBox(box);
      answer.Perform(pipe, plane, asked);
      check_answer(
          answer, {pipe, plane},
          [&](const gp_Pnt& x) {
            return std::max(std::abs(gp_Lin(far.Axis()).Distance(x) - radius), gp_Pln(at).Distance(x));
          },
          radius);
      // The rim of a disc passes through the middle of a block, and its seam is elsewhere.
      const gp_Ax2 base = far.Ax2().Translated(gp_Vec(at.Direction()) * -height);
      const TopoDS_Shape disc =
          BRepPrimAPI_MakeCylinder(base.Rotated(base.Axis(), random.uniform(1, 5)), radius, 2 * height);
      const gp_Vec corner = -height / 2 * (at.XDirection().XYZ() + at.YDirection().XYZ() + at.Direction().XYZ());
      const TopoDS_Shape block = BRepPrimAPI_MakeBox(at.Ax2().Translated(corner), height, height, height);
      const TopoDS_Shape rest = occ::cut(block, disc).shape;
      CHECK(BRepCheck_Analyzer(rest).IsValid());
      CHECK(bench::volume_of(rest) ==
            doctest::Approx(std::pow(height, 3) * (0.5 + height / radius / 24)).epsilon(1e-7));
    }
  }

  TEST_CASE("a cut by a plane that is nearly parallel to a ruling") {
    const double half_angle = std::numbers::pi / 6;
    check_cut({gp::XOY(), height * std::tan(half_angle), std::tan(half_angle), 100, std::tan(half_angle + 1e-8)});
    // The lines of this section are within 1e-12 of the direction of v, in the cylinder's parameters.
    check_cut({gp::XOY(), 5000, 0, 1000, 4e-9});
    Random random(43);
    for (int trial = 0; trial < angles; ++trial) {
      const Grazed pair = Grazed::seeded(random, trial, trial % 3 != 0);
      INFO(trial, " ", pair.lean - pair.taper);
      check_cut(pair);
    }
  }

  TEST_CASE("from_curve keeps the points and the parameter of a far arc") {
    Random random(44);
    for (int trial = 0; trial < angles; ++trial) {
      const Grazed pair = Grazed::seeded(random, trial, true);
      INFO(trial, " ", pair.lean - pair.taper);
      const Intersection answer = intersect(occ::to_surface(pair.wall()), occ::to_surface(new Geom_Plane(pair.plane())),
                                            {.tolerance = asked / 2, .box = cube(2 * height)});
      REQUIRE(!answer.curves.empty());
      for (const Curve& arc : answer.curves) {
        const Handle(Geom_Curve) image = occ::from_curve(arc, asked / 2);
        double worst = 0;
        for (int k = 0; k <= 100; ++k) {
          const double t = std::lerp(arc.domain().first, arc.domain().second, k / 100.0);
          worst = std::max({worst, pair.off(image->Value(t)), image->Value(t).Distance(occ::to_point(arc.point(t)))});
        }
        CHECK(worst <= asked);
      }
    }
  }

  TEST_CASE("from_curve, for a line or a parabola that comes from far away") {
    const double far = std::ldexp(1, 40);
    // A power of two scales the direction exactly, so the line passes through the origin.
    const Vector3 heading(0.3, 0.5, 0.7);
    const Curve line(Line{-far * Curve(Line{.direction = heading}).get_if<Line>()->direction, heading});
    for (const gp_Pnt& x : points_along(occ::from_curve(line.trimmed(far - 10.1, far + 9.7)), 97))
      CHECK(gp_Lin({}, occ::to_point(heading).XYZ()).Distance(x) <= asked);
    // So does the parabola (y + 2^20)² = 4096 (x + 2^28).
    const double t = std::ldexp(1, 20);
    const Curve parabola(Parabola{{-256 * t, -t, 0}, {0, 0, 1}, {1, 0, 0}, 1024});
    for (const gp_Pnt& x : points_along(occ::from_curve(parabola.trimmed(t - 1.1, t + 0.9)), 97))
      CHECK(std::abs(x.Y() + x.Y() * x.Y() / (2 * t) - x.X() / 512) <= asked);
  }
}

}  // namespace segre::test
