// The intersection of two surfaces. docs/tolerance.md says what an answer means.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "segre/curve.hpp"
#include "segre/pencil_type.hpp"
#include "segre/small_vector.hpp"
#include "segre/stop_token.hpp"
#include "segre/surface.hpp"

namespace segre {

enum class Method { closed_form, pencil, marching };

struct Options {
  /// A distance. The answer is the simplest one that lies this close to both surfaces. With 0, which
  /// is for planes and quadrics only, every decision is exact.
  double tolerance = 1e-7;
  /// The region of interest. Curves are clipped to it, and the tolerance is judged over it.
  std::optional<Box> box{};
  /// Method::marching marches even what algebra could do, as an independent check. Other values change nothing.
  Method method = Method::closed_form;
  /// The most work that marching and the proof of `certify` may take, in steps of about a microsecond. Then the answer
  /// is incomplete, or has no error bound.
  std::size_t budget = 10'000'000;
  /// Ends those, or exact mode, early. segre/stop.hpp has a way to stop any call.
  StopToken stop{};
  /// Whether an answer with a torus or a patch gets an `error_bound` too.
  bool certify = false;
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
  /// False if a part of the answer may be missing: the call was stopped, marching ran out of budget or lost a curve,
  /// an answer for quadrics failed its proof or its check, or a part lies beyond the range of double.
  bool complete = true;
  Method method = Method::closed_form;
  Arithmetic arithmetic = Arithmetic::floating;
  /// The type of the whole projective curve, whatever the box. In exact mode it is set unless a surface is a Plane.
  std::optional<PencilType> type{};
  /// The tolerance that was kept. It exceeds the one asked for when that is finer than the rounding of the coordinates.
  double tolerance = 0;
  /// Where the tolerance is judged, no returned point is farther than this from either surface. It is proved, rounding
  /// included, and is at most `tolerance`. Planes and quadrics with a tolerance have it, and other pairs with
  /// `Options::certify`; docs/proof.md says when not.
  std::optional<double> error_bound{};
};

/// Empty, tangent and coincident are answers; only invalid options throw. The order of the surfaces does not matter.
SEGRE_API Intersection intersect(const Surface& a, const Surface& b, const Options& options = {});

/// A proved upper bound on the distance from any point of a curve in the box to either surface, rounding included. The
/// curve may come from anywhere. The bound is usually within a ninth of the greatest distance, or is rounding. It is
/// null for a function, for a smooth quartic on a torus or a patch, and where a surface has no points. An unbounded
/// curve without a box throws InvalidInput.
SEGRE_API std::optional<double> certify(const Surface& a, const Surface& b, const Curve& curve,
                                        const std::optional<Box>& box = {});

/// Where a curve meets a surface.
struct CurveContact {
  struct Point {
    Vector3 position{0, 0, 0};
    double parameter = 0;
    bool tangent = false;
  };

  /// In order along the curve. None lies in an overlap.
  std::vector<Point> points{};
  /// The ranges of the curve's parameter over which it lies on the surface.
  std::vector<Interval> overlaps{};
  bool complete = true;
};

/// A curve is rounded already, so a tolerance of 0 stands for the rounding of the coordinates. Without a box, an
/// unbounded curve is followed to a million times the size of the problem.
SEGRE_API CurveContact intersect(const Curve& curve, const Surface& surface, const Options& options = {});

/// The points common to three surfaces, and the curves or the piece of surface if they share more.
SEGRE_API Intersection common_points(const Surface& a, const Surface& b, const Surface& c, const Options& options = {});

/// From a point to a surface. For a general quadric, a lower bound that is tight near it.
SEGRE_API double distance(const Surface& surface, const Vector3& point);

/// The plane, sphere, cylinder or cone that a quadric is within the tolerance over the box, if there is one.
SEGRE_API std::optional<Surface> recognise(const Quadric& quadric, const Options& options = {});

SEGRE_API std::string_view name(PointKind kind);
SEGRE_API std::string_view name(Method method);
SEGRE_API std::string_view name(Arithmetic arithmetic);

}  // namespace segre
