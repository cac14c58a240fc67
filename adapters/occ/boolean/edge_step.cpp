// Edges with faces: new vertices, and pieces of edges that lie on a face.
#include <BOPAlgo_Tools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopTools_ShapeMapHasher.hxx>

#include "steps.hpp"

namespace segre::occ {

void PaveFiller::Steps::edges_with_faces(const Message_ProgressRange& range) {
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

PaveFiller::Steps::EdgeTask PaveFiller::Steps::edge_task(const Pair& pair) {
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

void PaveFiller::Steps::solve(EdgeTask& task) const {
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

int PaveFiller::Steps::add_interference(const Pair& pair, TopAbs_ShapeEnum type, const Interval& range) {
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

void PaveFiller::Steps::record(const EdgeTask& task, const Handle(BOPDS_PaveBlock) & block, const EdgeContact& contact,
                               NewVertices& vertices, FacesOfBlocks& common) {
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
  if (contact.on_surface && is_on(ends[0], face) && is_on(ends[1], face) && over_face(inside(range, off_middle), 0)) {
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

void PaveFiller::Steps::record(const std::vector<EdgeTask>& tasks, const Message_ProgressRange& range) {
  NewVertices vertices;
  FacesOfBlocks common;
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

}  // namespace segre::occ
