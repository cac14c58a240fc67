#include <BRep_Tool.hxx>

#include "steps.hpp"

namespace segre::occ {

std::vector<Pair> PaveFiller::Steps::pairs_of(TopAbs_ShapeEnum type) {
  std::vector<Pair> pairs;
  BOPDS_Iterator& all = *filler_.myIterator;
  for (all.Initialize(type, TopAbs_FACE); all.More(); all.Next()) {
    Pair& pair = pairs.emplace_back();
    all.Value(pair[0], pair[1]);
  }
  return pairs;
}

void PaveFiller::Steps::intersect_surfaces(const Message_ProgressRange& range) {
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

Ball PaveFiller::Steps::ball_of(int index) const {
  const TopoDS_Vertex& vertex = TopoDS::Vertex(data_.Shape(index));
  return {to_vector(BRep_Tool::Pnt(vertex).XYZ()), BRep_Tool::Tolerance(vertex)};
}

bool PaveFiller::Steps::is_on(int vertex, int face) const {
  const BOPDS_FaceInfo& info = data_.FaceInfo(face);
  return info.VerticesOn().Contains(vertex) || info.VerticesIn().Contains(vertex);
}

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
