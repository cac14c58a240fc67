// A pencil in doubles that may be degenerate within the tolerance. A near-multiple root proposes a more degenerate
// pencil; its answer is built, measured against both surfaces over the region, and kept only if it holds.
#pragma once

#include <functional>
#include <optional>

#include "geometry/internals.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {

/// What building and combining matrices of norm 1 may leave in their entries.
inline constexpr double matrix_rounding = 256 * epsilon;

/// An answer that is exact for surfaces[i].matrix − changes[i].
struct Proposal {
  Intersection answer;
  std::array<Matrix<double>, 2> changes{};
};

class NearPencil {
 public:
  NearPencil(const std::array<Implicit, 2>& pair, const Region& region);

  /// A member of norm 1, and its weights on the two surfaces.
  struct Member {
    Matrix<double> matrix;
    std::array<double, 2> weights;
  };
  [[nodiscard]] Member at(double angle) const;

  /// The frame for curves in pieces: the same origin, and a size that suits the region.
  [[nodiscard]] Frame wide_frame() const;

  /// The angles of the two surfaces themselves.
  [[nodiscard]] Reals inputs() const { return {0, std::atan2(pencil.apart, pencil.along)}; }

  /// Whether every point of the proposal lies on both surfaces, and it stands for every point that does.
  [[nodiscard]] bool accepts(const Proposal& proposal) const;

  /// Moves the proposal to `out` if it is accepted.
  bool keep(Proposal& proposal, Intersection& out) const {
    if (!accepts(proposal)) return false;
    out = std::move(proposal.answer);
    return true;
  }

  /// For a proposal that is empty in the box and was not accepted: a contact that only reaches in is a point by the
  /// wall.
  bool keep_with_wall_point(Proposal& proposal, Intersection& out) const;

  /// Counts work on proposals, in points of a curve measured. It does not depend on the machine.
  void spend(std::size_t effort) const { effort_ += effort; }
  [[nodiscard]] std::size_t effort() const { return effort_; }

  // The quartic of the surfaces as they are. Null if they are too degenerate for those numbers.
  [[nodiscard]] std::optional<Intersection> quartic_in_double() const;
  [[nodiscard]] const std::optional<Intersection>& quartic_in_twofold() const;

  const std::array<Implicit, 2>& surfaces;
  const Frame& frame;
  Gauge gauge;
  Pencil<double> pencil;
  Form<double> det;
  /// No change to a matrix of norm 1 that is larger than this can hold within the tolerance.
  double gate;

 private:
  /// Gives parameters along each arc in the region, and along all of a loop when there is no box, while that is true.
  using ArcVisitor = std::function<bool(const Curve&, const std::vector<double>&)>;
  bool each_arc(const Intersection& answer, const ArcVisitor& visit) const;

  struct Sample {
    double t;
    Vector3 point;
    Vector3 velocity;
    std::array<Vector3, 2> gradients;
    std::array<Vector3, 2> rates;  // Of the gradients, along the curve.
    double gap;
  };
  struct Trace {
    const Curve* curve;
    std::vector<Sample> samples;
  };
  [[nodiscard]] Sample sample(const Curve& curve, double t) const;

  /// Adds `end`, and enough before it that the gap is smooth from each to the next. False if one does not hold.
  bool add_samples(const Curve& curve, const Sample& end, std::vector<Sample>& samples) const;

  /// The samples of each arc. Null if one does not hold.
  [[nodiscard]] std::optional<std::vector<Trace>> traces_of(const Intersection& answer) const;

  /// Whether the curve holds between its samples too.
  [[nodiscard]] bool peaks_hold(const Trace& trace) const;

  struct Peak {
    double t;
    Vector3 point;
    double gap;
  };
  /// To the top of the gap within a range.
  [[nodiscard]] Peak climb(const Curve& curve, Peak peak, const Interval& range, double noise) const;

  /// False if it is plain that the proposal lacks nothing.
  [[nodiscard]] bool needs_witnesses(const Proposal& proposal, const std::vector<Trace>& traces) const;

  /// Points of the curve in which the surfaces meet as they are, those that a change moves most first.
  std::vector<Vector3>& witnesses() const;

  mutable std::size_t effort_ = 0;
  mutable std::optional<std::vector<Vector3>> witnesses_;
  mutable std::optional<std::optional<Intersection>> in_twofold_;
};

// Each of these fills `out` and returns true if its kind of answer holds.

bool propose_same_surface(const NearPencil& near, Intersection& out);
bool propose_planes(const NearPencil& near, Intersection& out);
bool propose_common_line(const NearPencil& near, Intersection& out);
bool propose_singular_point(const NearPencil& near, Intersection& out);

/// Where its coordinates nearly vanish together, a curve hurries, and is held in pieces. False if it cannot hold.
bool add_rational(const NearPencil& near, const MovingPoint<double>& given, CurveKind kind, Intersection& out);

void add_finite_point(const NearPencil& near, const Point4<double>& point, PointKind kind, Intersection& out);

/// Cuts a surface with a plane given in the surface's frame. Sets `coincident` if the plane lies on it.
void cut(const Point4<double>& plane, const Implicit& surface, const Gauge& gauge, int multiplicity, Intersection& out);

/// The line through two points of a frame, by its point nearest to the frame's origin. Null if it is at infinity.
std::optional<Line> line_through(const Point4<double>& p, const Point4<double>& q, const Frame& frame);

/// The parameters at which a line meets a surface. Where it grazes within the tolerance, the one point of contact.
SmallVector<double, 2> meet(const Line& line, const Implicit& surface, const Gauge& gauge);

// What some steps cost, in points of a curve measured.
inline constexpr std::size_t witness_effort = 4;
inline constexpr std::size_t piece_effort = 12;
inline constexpr std::size_t proposal_effort = 20;
inline constexpr std::size_t cover_effort = 30;
inline constexpr std::size_t rational_effort = 120;

/// In a frame's units, what lies beyond this is at infinity but for rounding.
inline constexpr double horizon = 1e9;

}  // namespace segre::detail
