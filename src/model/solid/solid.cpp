// The stages in order: carriers, candidate arcs, edges, faces, shells.
#include "segre/solid.hpp"

#include <set>

#include "geometry/boxes.hpp"
#include "model/parallel.hpp"
#include "model/solid/cusps.hpp"
#include "model/solid/faces.hpp"
#include "model/solid/select.hpp"
#include "spline/patch.hpp"

namespace segre {

using namespace detail;

namespace {

class Assembly {
 public:
  Assembly(const Carriers& carriers, Candidates candidates, double vertex_tolerance, const Batch& batch)
      : carriers_(carriers),
        candidates_(std::move(candidates)),
        used_(select_arcs(carriers, candidates_, vertex_tolerance, batch)),
        edges_(joined_along_curves(candidates_, used_)),
        faces_(carriers.all.size()) {
    Box box = empty_box();
    for (const Carrier& carrier : carriers.all) box = hull(box, carrier.box);
    const std::vector<std::vector<std::size_t>> own = arcs_by_carrier(edges_, faces_.size());
    parallel_for(faces_.size(), {.threads = batch.threads}, [&](std::size_t i) {
      faces_[i] = std::make_unique<CarrierFaces>(carriers, i, own[i], edges_, candidates_.vertices,
                                                 (box.low + box.high) / 2, vertex_tolerance);
    });
    out_ = {.faults = carriers.faults, .tolerance = carriers.tolerance, .vertex_tolerance = vertex_tolerance};
  }

  Solid build() && {
    add_faces();
    std::vector<Solid::Shell> shells = oriented_shells();
    if (out_.faults.empty()) find_crossings();
    if (out_.faults.empty()) find_voids(shells);
    out_.closed = out_.faults.empty();
    if (out_.closed) out_.shells = std::move(shells);
    for (const Solid::Shell& shell : out_.shells) out_.volume += shell.volume;
    if (!out_.closed) {
      for (const IndexPair& pair : candidates_.unsolved) add_fault("their intersection could not be found", pair);
    }
    add_edges();
    part_cusps(out_);
    return std::move(out_);
  }

 private:
  /// Which part of which carrier a face is.
  struct Origin {
    std::size_t carrier;
    std::size_t part;
  };
  /// A face that runs along an edge.
  struct Use {
    std::size_t face;
    bool forward;
  };

  [[nodiscard]] const CarrierFaces::Part& part_of(std::size_t face) const {
    return faces_[origins_[face].carrier]->parts[origins_[face].part];
  }

  void add_fault(std::string cause, const IndexPair& pair, std::vector<Curve> arcs = {}) {
    Solid::Fault& fault = out_.faults.emplace_back(Solid::Fault{std::move(cause), {}, std::move(arcs)});
    for (const std::size_t i : pair)
      fault.surfaces.insert(fault.surfaces.end(), carriers_.all[i].sources.begin(), carriers_.all[i].sources.end());
  }

  void add_faces() {
    uses_.resize(edges_.size());
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      if (const std::optional<Solid::Fault>& fault = faces_[i]->fault) out_.faults.push_back(*fault);
      for (std::size_t k = 0; k < faces_[i]->parts.size(); ++k) {
        const CarrierFaces::Part& part = faces_[i]->parts[k];
        each_entry(part.loops, [&](const Solid::Coedge& coedge) {
          uses_[coedge.edge].push_back({out_.faces.size(), coedge.forward});
        });
        origins_.push_back({i, k});
        out_.faces.push_back(
            {carriers_.all[i].surface, part.sources, false, part.loops, part.measures.area, carriers_.all[i].moved});
        out_.area += part.measures.area;
      }
    }
  }

  void reverse(Solid::Shell& shell) {
    shell.volume = -shell.volume;
    for (const std::size_t face : shell.faces) out_.faces[face].reversed = !out_.faces[face].reversed;
  }

  /// The two faces of an edge run along it in opposite ways, and a shell encloses a positive volume.
  std::vector<Solid::Shell> oriented_shells() {
    std::vector<Solid::Shell> shells;
    std::vector<bool> done(out_.faces.size());
    for (std::size_t first = 0; first < done.size(); ++first) {
      if (done[first]) continue;
      done[first] = true;
      Solid::Shell& shell = shells.emplace_back(Solid::Shell{{first}});
      for (std::size_t next = 0; next < shell.faces.size(); ++next) {
        const std::size_t face = shell.faces[next];
        shell.volume += (out_.faces[face].reversed ? -1 : 1) * part_of(face).measures.flux;
        each_entry(part_of(face).loops, [&](const Solid::Coedge& coedge) {
          for (const Use& use : uses_[coedge.edge]) {
            if (use.face == face) continue;
            const bool reversed = out_.faces[face].reversed != (use.forward == coedge.forward);
            if (done[use.face] && out_.faces[use.face].reversed != reversed && face < use.face)
              add_fault("they cannot both face outwards", edges_[coedge.edge].carriers, {edges_[coedge.edge].curve});
            if (done[use.face]) continue;
            done[use.face] = true;
            out_.faces[use.face].reversed = reversed;
            shell.faces.push_back(use.face);
          }
        });
      }
      std::ranges::sort(shell.faces);
      if (shell.volume < 0) reverse(shell);
    }
    return shells;
  }

  /// An arc that is no edge must not lie in a face on both its carriers, unless they only touch there.
  void find_crossings() {
    for (std::size_t k = 0; k < used_.size(); ++k) {
      const CandidateArc& arc = candidates_.arcs[k];
      if (used_[k] || arc.curve.tangent()) continue;
      const Vector3 x = arc.curve.point(middle(arc.curve.domain()));
      if (std::ranges::all_of(arc.carriers, [&](std::size_t i) { return faces_[i]->holds(x); }))
        add_fault("they pass through each other", arc.carriers, {arc.curve});
    }
  }

  /// It holds the faces, however few their points are. A plane or a ruled face is within the hull of its edges and
  /// apex.
  [[nodiscard]] Box bounds_of(const Solid::Shell& shell) const {
    Box box = empty_box();
    for (const std::size_t face : shell.faces) {
      const Natural& natural = natural_of(out_.faces[face].surface);
      if (const Patch* patch = patch_of(out_.faces[face].surface).get()) box = hull(box, patch->root().box);
      if (natural.shape == Shape::cone) include(box, natural.point);
      if (natural.shape == Shape::sphere || natural.shape == Shape::torus)
        box = hull(box, grown({natural.point, natural.point}, natural.major + natural.radius));
      each_entry(part_of(face).loops,
                 [&](const Solid::Coedge& coedge) { box = hull(box, edges_[coedge.edge].curve.bounding_box()); });
    }
    return box;
  }

  /// By the number of faces that a ray crosses. Null if it grazes one, or passes near an edge.
  std::optional<bool> encloses(const Solid::Shell& shell, const Curve& ray) {
    bool inside = false;
    for (const std::size_t face : shell.faces) {
      const CurveContact contact = intersect(ray, out_.faces[face].surface, {.tolerance = carriers_.tolerance});
      if (!contact.complete || !contact.overlaps.empty()) return std::nullopt;
      for (const CurveContact::Point& hit : contact.points) {
        const std::optional<std::size_t> part = faces_[origins_[face].carrier]->part_at(hit.position);
        if (!part || (hit.tangent && part == origins_[face].part)) return std::nullopt;
        inside = inside != (part == origins_[face].part);
      }
    }
    return inside;
  }

  /// A shell is a void if the least one round it is a body's.
  void find_voids(std::vector<Solid::Shell>& shells) {
    constexpr int most_rays = 8;
    std::ranges::stable_sort(shells, std::greater(), &Solid::Shell::volume);
    if (shells.size() < 2) return;
    std::vector<Box> boxes(shells.size());
    std::ranges::transform(shells, boxes.begin(), [&](const Solid::Shell& shell) { return bounds_of(shell); });
    // A ray from an edge would start too near it to tell.
    const auto bare = [&](std::size_t face) { return part_of(face).bare; };
    for (std::size_t inner = 1; inner < shells.size(); ++inner) {
      const Vector3& point = part_of(std::ranges::min(shells[inner].faces, {}, bare)).sample;
      for (std::size_t outer = inner; outer-- > 0;) {
        if (distance(boxes[outer], point) > 0) continue;
        std::optional<bool> inside;
        for (int k = 1; k <= most_rays && !inside; ++k) {
          const Line line{point, unit(Vector3(std::sin(k), std::cos(2 * k), std::sin(3 * k)))};
          inside = encloses(shells[outer], Curve(line).trimmed(0, 2 * diagonal(boxes[outer])));
        }
        if (!inside)
          add_fault("it cannot be told whether one's shell is inside the other's",
                    {origins_[shells[inner].faces[0]].carrier, origins_[shells[outer].faces[0]].carrier});
        if (inside != true) continue;
        if (!shells[outer].body) {
          shells[inner].body = outer;
          reverse(shells[inner]);
        }
        break;
      }
    }
  }

  /// Numbers the edges and vertices that the faces use, and turns the loops as the faces are.
  void add_edges() {
    std::vector<std::optional<std::size_t>> edge_numbers(edges_.size());
    std::vector<std::optional<std::size_t>> vertex_numbers(candidates_.vertices.size());
    const auto vertex_number = [&](std::size_t vertex) {
      if (!vertex_numbers[vertex]) {
        vertex_numbers[vertex] = out_.vertices.size();
        out_.vertices.push_back(candidates_.vertices[vertex]);
      }
      return vertex_numbers[vertex].value();
    };
    for (std::size_t i = 0; i < out_.faces.size(); ++i) {
      Solid::Face& face = out_.faces[i];
      for (std::vector<Solid::Coedge>& loop : face.loops) {
        if (face.reversed) std::ranges::reverse(loop);
        for (Solid::Coedge& coedge : loop) {
          const CandidateArc& arc = edges_[coedge.edge];
          if (!edge_numbers[coedge.edge]) {
            edge_numbers[coedge.edge] = out_.edges.size();
            out_.edges.push_back({arc.curve});
            if (arc.vertices)
              out_.edges.back().vertices = {vertex_number((*arc.vertices)[0]), vertex_number((*arc.vertices)[1])};
          }
          coedge = {edge_numbers[coedge.edge].value(), coedge.forward != face.reversed};
          out_.edges[coedge.edge].faces[coedge.forward ? 0 : 1] = i;
        }
      }
    }
  }

  const Carriers& carriers_;
  Candidates candidates_;
  std::vector<bool> used_;
  std::vector<CandidateArc> edges_;
  std::vector<std::unique_ptr<CarrierFaces>> faces_;
  std::vector<Origin> origins_;
  std::vector<SmallVector<Use, 2>> uses_;
  Solid out_;
};

/// Adds the carriers that are at fault. True if a torus or a patch is new among them, which may have a wide contact.
bool mark_open(const Carriers& carriers, const std::vector<Solid::Fault>& faults, std::vector<bool>& open) {
  std::set<std::size_t> at_fault;
  for (const Solid::Fault& fault : faults) at_fault.insert(fault.surfaces.begin(), fault.surfaces.end());
  bool marched = false;
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (open[i] || !at_fault.contains(carriers.all[i].sources[0])) continue;
    open[i] = true;
    marched = marched || natural_of(carriers.all[i].surface).shape > Shape::general;
  }
  return marched;
}

}  // namespace

Solid solid(const SampledScene& scene, const Batch& batch) {
  // Two curves that are each a tolerance from a vertex may be twice that apart.
  constexpr double vertex_tolerances = 2;
  // A face whose points cover it unevenly needs the wider margin, which costs more arcs.
  constexpr std::array margins{0.3, 2.0};
  const Carriers carriers = carriers_of(scene, batch);
  std::optional<Solid> best;
  const double vertex_tolerance = vertex_tolerances * carriers.tolerance;
  for (const double margin : margins) {
    const CarrierCurves curves = intersect_carriers(carriers, vertex_tolerance, margin, batch);
    std::vector<bool> open(carriers.all.size());
    for (bool more = true; more;) {
      Solid found = Assembly(carriers, candidate_arcs(curves, open, batch), vertex_tolerance, batch).build();
      if (found.closed) return found;
      more = mark_open(carriers, found.faults, open);
      if (!best || found.faults.size() < best->faults.size()) best = std::move(found);
    }
  }
  return std::move(best).value();
}

}  // namespace segre
