// The intersection of two surfaces. docs/tolerance.md says what an answer means.
#pragma once

#include <optional>
#include <string_view>

#include "segre/curve.hpp"
#include "segre/pencil_type.hpp"
#include "segre/small_vector.hpp"
#include "segre/surface.hpp"

namespace segre {

struct Options {
  /// A distance. The answer is the simplest one that lies this close to both surfaces. With 0, every decision is exact.
  double tolerance = 1e-7;
  /// The region of interest. Curves are clipped to it, and the tolerance is judged over it.
  std::optional<Box> box{};
};

enum class PointKind {
  isolated,  ///< A contact that lies on no curve.
  crossing,  ///< Two curves, or two passages of one, meet here.
  cusp,
  end,  ///< A curve ends here: a contact fades out of tolerance, or a cone of one nappe has its apex.
};

/// A passage of `Intersection::curves[curve]` through a point.
struct Incidence {
  std::size_t curve = 0;
  double parameter = 0;
};

struct Point {
  Vector3 position{0, 0, 0};
  PointKind kind = PointKind::isolated;
  SmallVector<Incidence, 4> incidences{};
};

enum class Method { closed_form, pencil, marching };

/// The costliest numbers that an answer needed.
enum class Arithmetic {
  floating,  ///< Doubles alone.
  exact,     ///< Integers, because a sign was in doubt.
  wide,      ///< Also floats wider than double, because a curve was ill-conditioned.
};

struct Intersection {
  SmallVector<Curve, 8> curves{};
  SmallVector<Point, 2> points{};
  /// The surfaces share a piece of surface. `curves` holds whatever else they share.
  bool coincident = false;
  /// False if a part of the answer is missing, because it lies beyond the range of double.
  bool complete = true;
  Method method = Method::closed_form;
  Arithmetic arithmetic = Arithmetic::floating;
  /// The type of the whole projective curve, whatever the box. In exact mode it is set unless a surface is a Plane.
  std::optional<PencilType> type{};
  /// The tolerance that was kept. It exceeds the one asked for when that is finer than the rounding of the coordinates.
  double tolerance = 0;
};

/// Empty, tangent and coincident are answers; only invalid options throw. The order of the surfaces does not matter.
SEGRE_API Intersection intersect(const Surface& a, const Surface& b, const Options& options = {});

/// The plane, sphere, cylinder or cone that a quadric is within the tolerance over the box, if there is one.
SEGRE_API std::optional<Surface> recognise(const Quadric& quadric, const Options& options = {});

SEGRE_API std::string_view name(PointKind kind);
SEGRE_API std::string_view name(Method method);
SEGRE_API std::string_view name(Arithmetic arithmetic);

}  // namespace segre
