// The two steps of BOPAlgo_PaveFiller that segre takes over, and their records in its data structure.
#include <BOPAlgo_Tools.hxx>
#include <BOPDS_DS.hxx>
#include <BOPDS_Iterator.hxx>
#include <BOPDS_Tools.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_Tools.hxx>
#include <Message_ProgressScope.hxx>
#include <OSD_Parallel.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <map>

#include "arcs.hpp"
#include "edge_face.hpp"
#include "segre/occ_boolean.hpp"
#include "segre/stop.hpp"

namespace segre::occ {
namespace {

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

}  // namespace

class PaveFiller::Steps {
 public:
  explicit Steps(PaveFiller& filler) : filler_(filler), data_(*filler.myDS), context_(*filler.myContext) {}

  void edges_with_faces(const Message_ProgressRange& range) {
    Message_ProgressScope progress(range, "Performing Edge-Face intersection", 4);
    intersect_surfaces(progress.Next());
    filler_.FillShrunkData(TopAbs_EDGE, TopAbs_FACE);
    std::vector<EdgeTask> tasks;
    for (const Pair& pair : pairs_of(TopAbs_EDGE)) {
      if (!data_.ShapeInfo(pair[0]).HasFlag()) tasks.push_back(edge_task(pair));
    }
    for_each(tasks, progress.Next(), [&](EdgeTask& task) { solve(task); });
    if (filler_.UserBreak(progress)) return;
    std::vector<Pair> left;
    for (const EdgeTask& task : tasks) {
      if (task.contacts.size() < task.blocks.size()) left.push_back(task.pair);
    }
    edge_face = {static_cast<int>(tasks.size()), static_cast<int>(left.size())};
    data_.InterfEF().SetIncrement(edge_face.pairs + 1);
    record(tasks, progress.Next());
    if (left.empty() || filler_.HasErrors()) return;
    filler_.UpdatePaveBlocksWithSDVertices();
    with_only(TopAbs_EDGE, left, [&] { filler_.BOPAlgo_PaveFiller::PerformEF(progress.Next()); });
  }

  void faces_with_faces(const Message_ProgressRange& range) {
    Message_ProgressScope progress(range, "Performing Face-Face intersection", 2);
    // Given no pair, OpenCASCADE's step brings the faces' lists of vertices up to date.
    for (const auto& entry : faces_) data_.ChangeFaceInfo(entry.first);
    with_only(TopAbs_FACE, {}, [&] { filler_.BOPAlgo_PaveFiller::PerformFF({}); });
    std::vector<FaceTask> tasks;
    for (const Section& section : sections_) {
      if (filler_.UserBreak(progress)) return;
      FaceTask& task = tasks.emplace_back(FaceTask{&section});
      if (section.answer) task.arcs = arcs_of(section, shared_vertices(section), context_);
    }
    for_each(tasks, progress.Next(), [](FaceTask& task) {
      // It stays empty if this throws.
      std::optional<Arcs> arcs = std::exchange(task.arcs, std::nullopt);
      if (!arcs) return;
      for (const SectionArc& arc : arcs->curves)
        std::ranges::move(section_curves(*task.section, arc), std::back_inserter(task.curves));
      task.arcs = std::move(arcs);
    });
    if (filler_.UserBreak(progress)) return;
    std::vector<Pair> left;
    for (const FaceTask& task : tasks) {
      if (!task.arcs) left.push_back(task.section->indices);
    }
    face_face = {static_cast<int>(tasks.size()), static_cast<int>(left.size())};
    data_.InterfFF().SetIncrement(face_face.pairs + 1);
    if (!left.empty()) with_only(TopAbs_FACE, left, [&] { filler_.BOPAlgo_PaveFiller::PerformFF(progress.Next()); });
    for (const FaceTask& task : tasks) {
      if (task.arcs) record(*task.section, *task.arcs, task.curves);
    }
  }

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

  /// An item whose work fails or is cancelled is left as it then is.
  template <class Items, class Work>
  void for_each(Items& items, const Message_ProgressRange& range, Work work) const {
    const auto count = static_cast<int>(items.size());
    Message_ProgressScope progress(range, nullptr, count);
    std::vector<Message_ProgressRange> shares;
    shares.reserve(items.size());
    for (int k = 0; k < count; ++k) shares.push_back(progress.Next());
    const auto one = [&](int k) {
      const Message_ProgressScope share(shares[k], nullptr, 1);
      if (share.UserBreak()) return;
      const StopScope scope([&] { return share.UserBreak(); });
      try {
        work(items[k]);
      } catch (const InvalidInput&) {
      } catch (const Stopped&) {
      } catch (const Standard_Failure&) {
      }
    };
    OSD_Parallel::For(0, count, one, !filler_.myRunParallel);
  }

  template <class Step>
  void with_only(TopAbs_ShapeEnum type, const std::vector<Pair>& pairs, Step step) {
    Chosen chosen(&data_, type, pairs);
    const auto restore = [this](BOPDS_Iterator* all) { filler_.myIterator = all; };
    const std::unique_ptr<BOPDS_Iterator, decltype(restore)> all(std::exchange(filler_.myIterator, &chosen), restore);
    step();
  }

  /// Each shape of a type with each face that its box meets.
  std::vector<Pair> pairs_of(TopAbs_ShapeEnum type) {
    std::vector<Pair> pairs;
    BOPDS_Iterator& all = *filler_.myIterator;
    for (all.Initialize(type, TopAbs_FACE); all.More(); all.Next()) {
      Pair& pair = pairs.emplace_back();
      all.Value(pair[0], pair[1]);
    }
    return pairs;
  }

  void intersect_surfaces(const Message_ProgressRange& range) {
    std::vector<Face*> used;
    const auto face_at = [&](int index) {
      const auto [entry, added] =
          faces_.try_emplace(index, TopoDS::Face(data_.Shape(index)), data_.ShapeInfo(index).Box(), context_);
      if (added) used.push_back(&entry->second);
      return &entry->second;
    };
    for (const Pair& pair : pairs_of(TopAbs_EDGE)) face_at(pair[1]);
    for (const Pair& pair : pairs_of(TopAbs_FACE)) {
      section_at_[{std::min(pair[0], pair[1]), std::max(pair[0], pair[1])}] = sections_.size();
      sections_.push_back({pair, {face_at(pair[0]), face_at(pair[1])}});
    }
    for (const auto& entry : faces_) {
      for (const int part : data_.ShapeInfo(entry.first).SubShapes()) faces_at_.emplace(part, entry.first);
    }
    Message_ProgressScope progress(range, nullptr, 2);
    for_each(used, progress.Next(), [](Face* face) { face->convert(); });
    for_each(sections_, progress.Next(), [&](Section& section) { section.intersect(filler_.myFuzzyValue); });
  }

  [[nodiscard]] Ball ball_of(int index) const {
    const TopoDS_Vertex& vertex = TopoDS::Vertex(data_.Shape(index));
    return {to_vector(BRep_Tool::Pnt(vertex).XYZ()), BRep_Tool::Tolerance(vertex)};
  }

  [[nodiscard]] bool is_on(int vertex, int face) const {
    const BOPDS_FaceInfo& info = data_.FaceInfo(face);
    return info.VerticesOn().Contains(vertex) || info.VerticesIn().Contains(vertex);
  }

  EdgeTask edge_task(const Pair& pair) {
    const auto [edge, face] = pair;
    EdgeTask task{pair, &faces_.at(face)};
    for (auto [other, end] = faces_at_.equal_range(edge); other != end; ++other) {
      const auto found = section_at_.find({std::min(face, other->second), std::max(face, other->second)});
      if (found != section_at_.end()) task.sections.push_back(&sections_[found->second]);
    }
    const BOPDS_FaceInfo& info = data_.ChangeFaceInfo(face);
    for (const Handle(BOPDS_PaveBlock) & block : data_.ChangePaveBlocks(edge)) {
      if (!block->HasShrunkData() || info.PaveBlocksOn().Contains(data_.RealPaveBlock(block))) continue;
      Interval range;
      Bnd_Box box;
      bool splittable = false;
      block->ShrunkData(range.first, range.second, box, splittable);
      if (!box.IsOut(data_.ShapeInfo(face).Box())) task.blocks.push_back(block);
    }
    return task;
  }

  void solve(EdgeTask& task) const {
    if (task.blocks.empty()) return;
    const TopoDS_Edge& edge = TopoDS::Edge(data_.Shape(task.pair[0]));
    Interval range;
    const Curve whole = to_curve(BRep_Tool::Curve(edge, range.first, range.second));
    for (const Handle(BOPDS_PaveBlock) & block : task.blocks) {
      block->Range(range.first, range.second);
      const Pair ends{block->Pave1().Index(), block->Pave2().Index()};
      const EdgePiece piece{part_of(whole, range),
                            BRep_Tool::Tolerance(edge),
                            {ball_of(ends[0]), ball_of(ends[1])},
                            {is_on(ends[0], task.pair[1]), is_on(ends[1], task.pair[1])}};
      std::optional<EdgeContact> contact = meet(piece, *task.face, task.sections, filler_.myFuzzyValue);
      if (!contact) return;
      task.contacts.push_back(std::move(*contact));
    }
  }

  using NewVertices = decltype(first_parameter(&PaveFiller::PerformNewVertices));
  using FacesOfBlocks = decltype(first_parameter(&PaveFiller::IntersectVE));

  /// Returns its index.
  int add_interference(const Pair& pair, TopAbs_ShapeEnum type, const Interval& range) {
    IntTools_CommonPrt part;
    part.SetEdge1(TopoDS::Edge(data_.Shape(pair[0])));
    part.SetType(type);
    part.SetRange1(range.first, range.second);
    part.SetVertexParameter1(range.first);
    BOPDS_InterfEF& interference = data_.InterfEF().Appended();
    interference.SetIndices(pair[0], pair[1]);
    interference.SetCommonPart(part);
    data_.AddInterf(pair[0], pair[1]);
    return data_.InterfEF().Length() - 1;
  }

  void record(const EdgeTask& task, const Handle(BOPDS_PaveBlock) & block, const EdgeContact& contact,
              NewVertices& vertices, std::remove_const_t<FacesOfBlocks>& common) {
    const TopoDS_Edge& edge = TopoDS::Edge(data_.Shape(task.pair[0]));
    const int face = task.pair[1];
    const Pair ends{block->Pave1().Index(), block->Pave2().Index()};
    Interval range;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, range.first, range.second);
    block->Range(range.first, range.second);
    // As far as a contact may be from the surface.
    const double gap = 2 * (BRep_Tool::Tolerance(edge) + task.face->tolerance + filler_.myFuzzyValue);
    const auto over_face = [&](double t, double more) {
      return task.face->holds(to_vector(curve->Value(t).XYZ()), gap + more, context_);
    };
    if (contact.on_surface && is_on(ends[0], face) && is_on(ends[1], face) && over_face(inside(range, 0.43), 0)) {
      add_interference(task.pair, TopAbs_EDGE, range);
      BOPAlgo_Tools::FillMap(block, face, common, filler_.myAllocator);
    }
    for (const EdgeContact::Crossing& crossing : contact.crossings) {
      if (!over_face(crossing.parameter, crossing.tolerance)) continue;
      const gp_Pnt x = curve->Value(crossing.parameter);
      if (crossing.end) {
        const int end = ends[*crossing.end];
        const Ball ball = ball_of(end);
        const double needed = (ball.center - to_vector(x.XYZ())).norm() + crossing.tolerance;
        if (needed > ball.radius) filler_.UpdateVertex(end, needed);
        if (!is_on(end, face)) filler_.ForceInterfVF(end, face);
        continue;
      }
      TopoDS_Vertex vertex;
      BRep_Builder().MakeVertex(vertex, x, crossing.tolerance);
      BOPDS_CoupleOfPaveBlocks place;
      place.SetPaveBlocks(block, block);
      place.SetIndexInterf(add_interference(task.pair, TopAbs_VERTEX, {crossing.parameter, crossing.parameter}));
      place.SetTolerance(crossing.tolerance);
      vertices.Add(vertex, place);
    }
  }

  void record(const std::vector<EdgeTask>& tasks, const Message_ProgressRange& range) {
    NewVertices vertices;
    std::remove_const_t<FacesOfBlocks> common;
    NCollection_Map<int> faces;
    for (const EdgeTask& task : tasks) {
      if (task.contacts.size() < task.blocks.size()) continue;
      faces.Add(task.pair[1]);
      for (std::size_t k = 0; k < task.blocks.size(); ++k)
        record(task, task.blocks[k], task.contacts[k], vertices, common);
    }
    BOPAlgo_Tools::PerformCommonBlocks(common, filler_.myAllocator, filler_.myDS, filler_.myContext);
    filler_.UpdateVerticesOfCB();
    filler_.PerformNewVertices(vertices, filler_.myAllocator, range, false);
    if (filler_.HasErrors()) return;
    data_.UpdateFaceInfoIn(faces);
    // So that a later step does not intersect the pieces again.
    for (const EdgeTask& task : tasks) {
      if (task.blocks.empty() || task.contacts.size() < task.blocks.size()) continue;
      if (!filler_.myFPBDone.IsBound(task.pair[1])) filler_.myFPBDone.Bind(task.pair[1], {});
      for (const Handle(BOPDS_PaveBlock) & block : data_.PaveBlocks(task.pair[0]))
        filler_.myFPBDone(task.pair[1]).Add(block);
    }
  }

  std::vector<Ball> shared_vertices(const Section& section) {
    std::vector<int> shared;
    const BOPDS_FaceInfo& info = data_.FaceInfo(section.indices[0]);
    for (const auto* vertices : {&info.VerticesOn(), &info.VerticesIn()}) {
      for (typename std::remove_pointer_t<decltype(vertices)>::Iterator vertex(*vertices); vertex.More();
           vertex.Next()) {
        if (is_on(vertex.Value(), section.indices[1])) shared.push_back(vertex.Value());
      }
    }
    std::ranges::sort(shared);
    std::vector<Ball> balls;
    for (const int index : shared) {
      filler_.myVertsToAvoidExtension.Add(index);
      balls.push_back(ball_of(index));
    }
    return balls;
  }

  void add_vertex(const Section& section, const Vector3& x) {
    TopoDS_Vertex vertex;
    BRep_Builder().MakeVertex(vertex, to_point(x), section.faces[0]->tolerance + section.faces[1]->tolerance);
    BOPDS_ShapeInfo info;
    info.SetShapeType(TopAbs_VERTEX);
    info.SetShape(vertex);
    BRepBndLib::Add(vertex, info.ChangeBox());
    const int index = data_.Append(info);
    for (const int face : section.indices) data_.ChangeFaceInfo(face).ChangeVerticesIn().Add(index);
  }

  void record(const Section& section, const Arcs& arcs, const std::vector<IntTools_Curve>& curves) {
    BOPDS_InterfFF& interference = data_.InterfFF().Appended();
    interference.SetIndices(section.indices[0], section.indices[1]);
    interference.SetTangentFaces(section.answer.value().coincident);
    interference.Init(static_cast<int>(curves.size()), static_cast<int>(arcs.isolated.size()));
    if (curves.empty() && arcs.isolated.empty()) return;
    data_.AddInterf(section.indices[0], section.indices[1]);
    for (const Vector3& x : arcs.new_vertices) add_vertex(section, x);
    for (const Vector3& x : arcs.isolated) interference.ChangePoints().Appended().SetPnt(to_point(x));
    for (const IntTools_Curve& curve : curves) {
      Bnd_Box box;
      if (!IntTools_Tools::CheckCurve(curve, box)) continue;
      const double t = inside({curve.Curve()->FirstParameter(), curve.Curve()->LastParameter()}, 0.43);
      for (const auto& [face, image] :
           {std::pair(section.faces[0], curve.FirstCurve2d()), {section.faces[1], curve.SecondCurve2d()}}) {
        if (!face->winds()) continue;
        const gp_Pnt2d uv = image->Value(t);
        image->Translate(gp_Vec2d(face->shift_onto({uv.X(), uv.Y()}, context_).value_or(0), 0));
      }
      box.Enlarge(box.GetGap() + section.capture());
      BOPDS_Curve& added = interference.ChangeCurves().Appended();
      added.SetCurve(curve);
      added.SetBox(box);
      added.SetTolerance(curve.Tolerance());
    }
  }

  PaveFiller& filler_;
  BOPDS_DS& data_;
  IntTools_Context& context_;
  // All by indices in the data structure.
  std::map<int, Face> faces_;
  std::multimap<int, int> faces_at_;
  std::map<Pair, std::size_t> section_at_;
  std::vector<Section> sections_;
};

PaveFiller::PaveFiller() = default;
PaveFiller::PaveFiller(const Handle(NCollection_BaseAllocator) & allocator) : BOPAlgo_PaveFiller(allocator) {}
PaveFiller::~PaveFiller() = default;

PairCounts PaveFiller::FaceFaceCounts() const { return steps_ ? steps_->face_face : PairCounts(); }
PairCounts PaveFiller::EdgeFaceCounts() const { return steps_ ? steps_->edge_face : PairCounts(); }

void PaveFiller::Clear() {
  steps_.reset();
  BOPAlgo_PaveFiller::Clear();
}

void PaveFiller::PerformEF(const Message_ProgressRange& progress) {
  if (myGlue != BOPAlgo_GlueOff) return BOPAlgo_PaveFiller::PerformEF(progress);
  steps_ = std::make_unique<Steps>(*this);
  steps_->edges_with_faces(progress);
}

void PaveFiller::PerformFF(const Message_ProgressRange& progress) {
  steps_ ? steps_->faces_with_faces(progress) : BOPAlgo_PaveFiller::PerformFF(progress);
}

}  // namespace segre::occ
