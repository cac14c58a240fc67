// Faces with faces: section curves, from which OpenCASCADE then makes edges.
#include <BRepBndLib.hxx>
#include <BRep_Builder.hxx>
#include <IntTools_Tools.hxx>

#include "steps.hpp"

namespace segre::occ {

void PaveFiller::Steps::faces_with_faces(const Message_ProgressRange& range) {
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

std::vector<Ball> PaveFiller::Steps::shared_vertices(const Section& section) {
  std::vector<int> shared;
  const BOPDS_FaceInfo& info = data_.FaceInfo(section.indices[0]);
  for (const auto* vertices : {&info.VerticesOn(), &info.VerticesIn()}) {
    for (typename std::remove_pointer_t<decltype(vertices)>::Iterator vertex(*vertices); vertex.More(); vertex.Next()) {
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

void PaveFiller::Steps::add_vertex(const Section& section, const Vector3& x) {
  TopoDS_Vertex vertex;
  BRep_Builder().MakeVertex(vertex, to_point(x), section.faces[0]->tolerance + section.faces[1]->tolerance);
  BOPDS_ShapeInfo info;
  info.SetShapeType(TopAbs_VERTEX);
  info.SetShape(vertex);
  BRepBndLib::Add(vertex, info.ChangeBox());
  const int index = data_.Append(info);
  for (const int face : section.indices) data_.ChangeFaceInfo(face).ChangeVerticesIn().Add(index);
}

void PaveFiller::Steps::record(const Section& section, const Arcs& arcs, const std::vector<IntTools_Curve>& curves) {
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
    const double t = inside({curve.Curve()->FirstParameter(), curve.Curve()->LastParameter()}, off_middle);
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

}  // namespace segre::occ
