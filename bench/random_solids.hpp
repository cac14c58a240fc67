// Seeded pairs of primitive solids, and a judge of their Booleans that uses no intersector.
#pragma once

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <Eigen/Geometry>
#include <GProp_GProps.hxx>
#include <numbers>

#include "segre/occ.hpp"

namespace segre::bench {

struct Primitive {
  enum class Type { box, cylinder, cone, sphere, torus };

  Type type;
  /// Sides; radius and height; two radii and height; radius; major and minor radius.
  Vector3 sizes;
  /// At a box's corner, at the middle of a cylinder's or a cone's base, and at the centre of the others.
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();

  [[nodiscard]] TopoDS_Shape shape() const {
    const auto column = [&](int k) { return occ::to_point(pose.matrix().col(k).head<3>()).XYZ(); };
    const gp_Ax2 at(column(3), column(2), column(0));
    if (type == Type::box) return BRepPrimAPI_MakeBox(at, sizes[0], sizes[1], sizes[2]);
    if (type == Type::cylinder) return BRepPrimAPI_MakeCylinder(at, sizes[0], sizes[1]);
    if (type == Type::cone) return BRepPrimAPI_MakeCone(at, sizes[0], sizes[1], sizes[2]);
    if (type == Type::sphere) return BRepPrimAPI_MakeSphere(at, sizes[0]);
    return BRepPrimAPI_MakeTorus(at, sizes[0], sizes[1]);
  }

  /// In its own frame, as is the point below.
  [[nodiscard]] Box box() const {
    if (type == Type::box) return {Vector3::Zero(), sizes};
    if (type == Type::sphere) return {Vector3::Constant(-sizes[0]), Vector3::Constant(sizes[0])};
    const double r = type == Type::cylinder ? sizes[0] : type == Type::cone ? sizes.head<2>().maxCoeff() : sizes.sum();
    return {{-r, -r, type == Type::torus ? -sizes[1] : 0}, {r, r, sizes[type == Type::cone ? 2 : 1]}};
  }

  [[nodiscard]] bool holds(const Vector3& x) const {
    const Box bounds = box();
    if ((x - bounds.low).minCoeff() < 0 || (bounds.high - x).minCoeff() < 0) return false;
    const double r = x.head<2>().norm();
    if (type == Type::cylinder) return r <= sizes[0];
    if (type == Type::cone) return r <= std::lerp(sizes[0], sizes[1], x.z() / sizes[2]);
    if (type == Type::sphere) return x.norm() <= sizes[0];
    return type == Type::box || std::hypot(r - sizes[0], x.z()) <= sizes[1];
  }
};

struct SolidPair {
  Primitive a;
  Primitive b;

  /// By counting the points of an additive sequence in the smaller box. It errs by less than a hundredth of that box.
  [[nodiscard]] std::pair<double, double> common_volume_and_error() const {
    constexpr int count = 20'000;
    // The root of x⁴ = x + 1 spreads such points most evenly.
    constexpr double root = 1.2207440846057595;
    const Eigen::Array3d step(1 / root, 1 / (root * root), 1 / (root * root * root));
    const auto room = [](const Primitive& solid) { return (solid.box().high - solid.box().low).prod(); };
    const auto [small, large] = room(a) < room(b) ? std::pair(&a, &b) : std::pair(&b, &a);
    const Box box = small->box();
    const Eigen::Isometry3d across = large->pose.inverse() * small->pose;
    int inside = 0;
    for (int k = 0; k < count; ++k) {
      const Vector3 x = box.low.array() + (k * step - (k * step).floor()) * (box.high - box.low).array();
      inside += small->holds(x) && large->holds(across * x) ? 1 : 0;
    }
    return {room(*small) * inside / count, room(*small) / 100};
  }
};

inline constexpr std::array solid_groups{
    "general",         "general, with a torus", "equal pipes",    "mitre",          "ball in a pipe",  "figure eight",
    "Viviani",         "cone and pipe",         "pipe on a wall", "pipe and elbow", "tori that touch", "through a pole",
    "through an apex", "along a seam"};

/// A pair of a group at any pose. But for the first two groups it is in special position; or, if `nudged`, moved or
/// turned out of that by 1e-9 to 1e-4.
template <class Random>
SolidPair random_solids(Random& random, std::size_t group, bool nudged) {
  using enum Primitive::Type;
  using Pose = Eigen::Isometry3d;
  constexpr double pi = std::numbers::pi;
  const auto turn = [](double angle, const Vector3& axis) { return Pose(Eigen::AngleAxisd(angle, axis.normalized())); };
  const auto shift = [](double x, double y, double z) { return Pose(Eigen::Translation3d(x, y, z)); };
  const auto spin = [&] { return turn(random.uniform(0, 2 * pi), Vector3::UnitZ()); };
  const auto any_turn = [&] {
    const Vector3 axis = random.vector();
    return turn(random.uniform(0, pi), axis);
  };
  const auto pipe = [&](double radius, double below, double above, const Pose& at) {
    return Primitive{cylinder, {radius, below + above, 0}, at * shift(0, 0, -below) * spin()};
  };
  const auto any = [&](int kinds, int first) {
    const auto type = static_cast<Primitive::Type>(first + static_cast<int>(random.uniform(0, kinds - 1e-9)));
    const Vector3 s = random.vector() / 4 + Vector3::Ones();
    const std::array<Vector3, 5> sizes{2 * s, Vector3(s[0], 3 * s[1], 0), Vector3(1.2 * s[0], 0.4 * s[1], 3 * s[2]), s,
                                       Vector3(1.4 * s[0], 0.5 * s[1], 0)};
    Primitive solid{type, sizes.at(static_cast<std::size_t>(type)), any_turn()};
    solid.pose.translate(0.6 * random.vector() - (solid.box().low + solid.box().high) / 2);
    return solid;
  };
  const double r = random.uniform(0.5, 1.5);
  const double share = random.uniform(0.3, 0.7);
  const Pose slant = turn(random.uniform(0.7, pi / 2), Vector3::UnitX());
  const Pose upright = Pose::Identity();
  // A block with one face in the plane y = 0.
  const auto wall = [&](const Pose& at) { return Primitive{box, {9, 5, 9}, at * shift(-4.3, 0, -4.6)}; };
  const auto design = [&]() -> SolidPair {
    switch (group) {
      case 0:
        return {any(4, 0), any(4, 0)};
      case 1:
        return {any(5, 0), any(1, 4)};
      case 2:
        return {pipe(r, 4 * r, 4 * r, upright), pipe(r, 4 * r, 4 * r, slant)};
      case 3:
        return {pipe(r, 4 * r, 4 * r, upright), pipe(r, 0, 4 * r, slant)};
      case 4:
        return {pipe(r, 3 * r, share * r, upright), {sphere, {r, 0, 0}, any_turn()}};
      case 5:
        return {pipe(r, 4 * r, 4 * r, upright), pipe(share * r, 4 * r, 4 * r, shift(r - share * r, 0, 0) * slant)};
      case 6:
        return {{sphere, {r, 0, 0}, any_turn()}, pipe(r / 2, 2 * r, 2 * r, shift(r / 2, 0, 0))};
      case 7: {
        // Both touch the sphere of radius r round the origin.
        const double slope = share / 3;
        const double waist = r * std::hypot(1, slope);
        return {{cone, {waist + 3 * r * slope, waist - 3 * r * slope, 6 * r}, shift(0, 0, -3 * r) * spin()},
                pipe(r, 5 * r, 5 * r, slant)};
      }
      case 8:
        return {wall(upright), pipe(r, 8, 8, shift(0, r, 0) * turn(share - 0.5, Vector3::UnitY()))};
      case 9:
        return {{torus, {3 * r, r, 0}, spin()}, pipe(r, 0, 5 * r, shift(3 * r, 0, 0) * turn(pi / 2, Vector3::UnitX()))};
      case 10:
        return {{torus, {3 * r, r, 0}, spin()}, {torus, {3 * r, r, 0}, slant * spin()}};
      case 11:
        return {{sphere, {r, 0, 0}, spin()}, wall(shift(0, 0, r) * turn(share, Vector3::UnitX()))};
      case 12:
        return {{cone, {r, 0, 2 * r}, spin()}, wall(shift(0, 0, 2 * r) * turn(share / 2, Vector3::UnitX()))};
      default:
        return {{share < 0.5 ? cylinder : sphere, {r, 3 * r, 0}}, wall(upright)};
    }
  };
  SolidPair pair = design();
  if (nudged) {
    const double by = std::pow(10, random.uniform(-9, -4));
    const Vector3 way = random.vector().normalized();
    pair.b.pose = (random.uniform(0, 1) < 0.5 ? turn(by, way) : Pose(Eigen::Translation3d(by * way))) * pair.b.pose;
  }
  Pose place = any_turn();
  place.pretranslate(5 * random.vector());
  pair.a.pose = place * pair.a.pose;
  pair.b.pose = place * pair.b.pose;
  if (random.uniform(0, 1) < 0.5) std::swap(pair.a, pair.b);
  return pair;
}

inline double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-6);
  return properties.Mass();
}

/// Whether Cut, Common and Fuse from a filler of two solids are valid, add up, and have about this common volume.
inline bool booleans_are_right(const BOPAlgo_PaveFiller& filler, const std::pair<double, double>& volume_and_error) {
  if (filler.HasErrors()) return false;
  const TopoDS_Shape& a = filler.Arguments().First();
  const TopoDS_Shape& b = filler.Arguments().Last();
  const std::array<TopoDS_Shape, 3> results{BRepAlgoAPI_Cut(a, b, filler), BRepAlgoAPI_Common(a, b, filler),
                                            BRepAlgoAPI_Fuse(a, b, filler)};
  if (!std::ranges::all_of(results,
                           [](const TopoDS_Shape& x) { return !x.IsNull() && BRepCheck_Analyzer(x).IsValid(); }))
    return false;
  const auto [first, second, cut, common, fuse] =
      std::array{volume_of(a), volume_of(b), volume_of(results[0]), volume_of(results[1]), volume_of(results[2])};
  // OpenCASCADE integrates a trimmed face to about four digits.
  const double slack = 1e-3 * std::min(first, second) + 1e-5 * std::max(first, second);
  return std::abs(cut + common - first) <= slack && std::abs(fuse + common - first - second) <= slack &&
         std::abs(common - volume_and_error.first) <= volume_and_error.second;
}

}  // namespace segre::bench
