// The two steps of BOPAlgo_PaveFiller that segre takes over, and what they share.
#pragma once

#include <BOPDS_DS.hxx>
#include <BOPDS_Iterator.hxx>
#include <BOPDS_Tools.hxx>
#include <Message_ProgressScope.hxx>
#include <OSD_Parallel.hxx>
#include <TopoDS.hxx>
#include <atomic>
#include <map>

#include "arcs.hpp"
#include "edge_face.hpp"
#include "segre/occ_boolean.hpp"
#include "segre/stop.hpp"

namespace segre::occ {

/// Of indices in the data structure.
using Pair = std::array<int, 2>;

/// An iterator over chosen pairs, with which OpenCASCADE's own step does only those.
class Chosen : public BOPDS_Iterator {
 public:
  Chosen(BOPDS_DS* data, TopAbs_ShapeEnum type, const std::vector<Pair>& pairs) {
    SetDS(data);
    for (const auto& [i, j] : pairs) myLists(BOPDS_Tools::TypeToInteger(type, TopAbs_FACE)).Appended().SetIndices(i, j);
  }
};

/// The type of a function's first parameter. OpenCASCADE's maps have other names and hashers in each version.
template <class Class, class First, class... Rest>
First first_parameter(void (Class::*)(First&, Rest...));

class PaveFiller::Steps {
 public:
  explicit Steps(PaveFiller& filler) : filler_(filler), data_(*filler.myDS), context_(*filler.myContext) {}

  /// Also intersects the surfaces, for both steps.
  void edges_with_faces(const Message_ProgressRange& range);
  void faces_with_faces(const Message_ProgressRange& range);

  PairCounts edge_face;
  PairCounts face_face;

 private:
  struct EdgeTask {
    Pair pair;
    const Face* face;
    std::vector<const Section*> sections{};
    std::vector<Handle(BOPDS_PaveBlock)> blocks{};
    /// For each block, until one is not decided.
    std::vector<EdgeContact> contacts{};
  };

  struct FaceTask {
    const Section* section;
    std::optional<Arcs> arcs{};
    std::vector<IntTools_Curve> curves{};
  };

  /// An item whose work fails or is cancelled is left as it then is. A StopScope of the caller's ends the call.
  template <class Items, class Work>
  void for_each(Items& items, const Message_ProgressRange& range, Work work) const {
    const auto count = static_cast<int>(items.size());
    Message_ProgressScope progress(range, nullptr, count);
    std::vector<Message_ProgressRange> shares;
    shares.reserve(items.size());
    for (int k = 0; k < count; ++k) shares.push_back(progress.Next());
    std::atomic<bool> stopped = false;
    const auto one = [&](int k) {
      const Message_ProgressScope share(shares[k], nullptr, 1);
      if (stopped || share.UserBreak()) return;
      const StopScope scope([&] { return share.UserBreak(); });
      try {
        work(items[k]);
      } catch (const InvalidInput&) {
      } catch (const Stopped&) {
        stopped = true;
      } catch (const Standard_Failure&) {
      }
    };
    OSD_Parallel::For(0, count, one, !filler_.myRunParallel);
    if (stopped && !progress.UserBreak()) throw Stopped();
  }

  template <class Step>
  void with_only(TopAbs_ShapeEnum type, const std::vector<Pair>& pairs, Step step) {
    Chosen chosen(&data_, type, pairs);
    const auto restore = [this](BOPDS_Iterator* all) { filler_.myIterator = all; };
    const std::unique_ptr<BOPDS_Iterator, decltype(restore)> all(std::exchange(filler_.myIterator, &chosen), restore);
    step();
  }

  /// Each shape of a type with each face that its box meets.
  std::vector<Pair> pairs_of(TopAbs_ShapeEnum type);
  void intersect_surfaces(const Message_ProgressRange& range);
  [[nodiscard]] Ball ball_of(int index) const;
  [[nodiscard]] bool is_on(int vertex, int face) const;

  using NewVertices = decltype(first_parameter(&PaveFiller::PerformNewVertices));
  using FacesOfBlocks = std::remove_const_t<decltype(first_parameter(&PaveFiller::IntersectVE))>;

  EdgeTask edge_task(const Pair& pair);
  void solve(EdgeTask& task) const;
  /// Returns its index.
  int add_interference(const Pair& pair, TopAbs_ShapeEnum type, const Interval& range);
  void record(const EdgeTask& task, const Handle(BOPDS_PaveBlock) & block, const EdgeContact& contact,
              NewVertices& vertices, FacesOfBlocks& common);
  void record(const std::vector<EdgeTask>& tasks, const Message_ProgressRange& range);

  std::vector<Ball> shared_vertices(const Section& section);
  void add_vertex(const Section& section, const Vector3& x);
  void record(const Section& section, const Arcs& arcs, const std::vector<IntTools_Curve>& curves);

  PaveFiller& filler_;
  BOPDS_DS& data_;
  IntTools_Context& context_;
  // All by indices in the data structure.
  std::map<int, Face> faces_;
  std::multimap<int, int> faces_at_;
  std::map<Pair, std::size_t> section_at_;
  std::vector<Section> sections_;
};

}  // namespace segre::occ
