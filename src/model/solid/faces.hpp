// The faces that its edges bound on one carrier. This checks the selection, and trusts nothing of how it was made.
#pragma once

#include <memory>

#include "model/solid/regions.hpp"

namespace segre::detail {

/// The area of a face, and its share of the volume: a third of the flux of x − origin through it, along du × dv.
struct Measures {
  double area = 0;
  double flux = 0;
};

class CarrierFaces {
 public:
  struct Part {
    /// Each has the face on its left, as seen against du × dv.
    std::vector<std::vector<Solid::Coedge>> loops{};
    std::vector<std::size_t> sources{};
    /// A point of it.
    Vector3 sample{};
    Measures measures{};
    /// Whether that point is on an edge, as the part holds no given one.
    bool bare = false;
  };

  /// For the carrier at `index`. `own` are the indices of its edges.
  CarrierFaces(const Carriers& carriers, std::size_t index, const std::vector<std::size_t>& own,
               const std::vector<CandidateArc>& edges, const std::vector<Vector3>& vertices, const Vector3& origin,
               double tolerance);
  CarrierFaces(const CarrierFaces&) = delete;
  CarrierFaces& operator=(const CarrierFaces&) = delete;

  /// The index of the part that holds a point of the surface, or the number of parts. Null if it is too near an edge.
  std::optional<std::size_t> part_at(const Vector3& point);
  /// Whether a point of the surface is in one of the parts, and not too near an edge to tell.
  bool holds(const Vector3& point) { return part_at(point).value_or(parts.size()) < parts.size(); }

  /// Empty if there is a fault.
  std::vector<Part> parts;
  std::optional<Solid::Fault> fault;

 private:
  void build(const Carriers& carriers, std::size_t index, const Vector3& origin);
  /// Whether a point is on a neighbour's surface too. Where two surfaces agree, their edge may pass on either side of
  /// it.
  [[nodiscard]] bool on_neighbour(const Carriers& carriers, std::size_t index, const Vector3& point) const;
  /// For each region, whether it is in the face. Null if no choice has the face on just one side of every edge.
  std::optional<std::vector<bool>> colour(const std::vector<std::size_t>& counts);
  [[nodiscard]] std::optional<std::vector<std::vector<Solid::Coedge>>> loops_of(
      const std::vector<Solid::Coedge>& coedges) const;
  void reject(const Carrier& carrier, std::string cause, const std::vector<std::size_t>& arcs = {});

  std::vector<const CandidateArc*> edges_;
  const std::vector<Vector3>* vertices_;
  FaceChart chart_;
  Regions regions_;
  /// The region of each part.
  std::vector<std::size_t> inside_;
};

/// By Green's theorem, round loops whose coedges are numbered as the traces of `regions`. `inside` is a point of the
/// face.
Measures measure_face(const FaceChart& chart, const Regions& regions,
                      const std::vector<std::vector<Solid::Coedge>>& loops, const Vector3& inside,
                      const Vector3& origin);

}  // namespace segre::detail
