// OpenCASCADE's Booleans with segre's intersections. See docs/booleans.md.
#pragma once

#include <BOPAlgo_PaveFiller.hxx>
#include <BRepTools_History.hxx>
#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <memory>
#include <vector>

#include "segre/types.hpp"

namespace segre::occ {

/// How many pairs were intersected, and how many of them segre left to OpenCASCADE's own intersector.
struct PairCounts {
  int pairs = 0;
  int fallbacks = 0;
};

/// Used as BOPAlgo_PaveFiller is. segre intersects faces with faces and with edges.
class SEGRE_API PaveFiller : public BOPAlgo_PaveFiller {
 public:
  PaveFiller();
  explicit PaveFiller(const Handle(NCollection_BaseAllocator) & allocator);
  ~PaveFiller() override;

  /// Of the last Perform. Gluing intersects nothing, and counts none.
  [[nodiscard]] PairCounts FaceFaceCounts() const;
  [[nodiscard]] PairCounts EdgeFaceCounts() const;

 protected:
  void Clear() override;
  void PerformEF(const Message_ProgressRange& progress) override;
  void PerformFF(const Message_ProgressRange& progress) override;

 private:
  class Steps;
  std::unique_ptr<Steps> steps_;
};

struct BooleanOptions {
  /// Shapes that are this near, beyond their own tolerances, touch.
  double fuzzy = 0;
  bool parallel = false;
};

struct BooleanResult {
  TopoDS_Shape shape{};
  /// What became of the arguments' vertices, edges, faces and solids.
  Handle(BRepTools_History) history{};
  PairCounts face_face{};
  PairCounts edge_face{};
};

// These leave their arguments as they are. They raise Standard_NullObject for a null shape, and
// Standard_ConstructionError with OpenCASCADE's report if the operation fails or is cancelled. As with OpenCASCADE's
// own, a result may still fail BRepCheck_Analyzer.

SEGRE_API BooleanResult cut(const TopoDS_Shape& object, const TopoDS_Shape& tool, const BooleanOptions& options = {},
                            const Message_ProgressRange& progress = {});
SEGRE_API BooleanResult fuse(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options = {},
                             const Message_ProgressRange& progress = {});
SEGRE_API BooleanResult common(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options = {},
                               const Message_ProgressRange& progress = {});
SEGRE_API BooleanResult section(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options = {},
                                const Message_ProgressRange& progress = {});

/// The parts into which the tool divides the object.
SEGRE_API BooleanResult split(const TopoDS_Shape& object, const TopoDS_Shape& tool, const BooleanOptions& options = {},
                              const Message_ProgressRange& progress = {});

/// The solids that faces, shells and solids enclose between them.
SEGRE_API BooleanResult make_volume(const std::vector<TopoDS_Shape>& shapes, const BooleanOptions& options = {},
                                    const Message_ProgressRange& progress = {});

}  // namespace segre::occ
