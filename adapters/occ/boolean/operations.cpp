// Each Boolean in one call.
#include <BOPAlgo_Alerts.hxx>
#include <BOPAlgo_BOP.hxx>
#include <BOPAlgo_MakerVolume.hxx>
#include <BOPAlgo_Section.hxx>
#include <BOPAlgo_Splitter.hxx>
#include <Message_ProgressScope.hxx>
#include <Standard_ConstructionError.hxx>
#include <Standard_NullObject.hxx>
#include <cmath>
#include <sstream>

#include "segre/occ_boolean.hpp"

namespace segre::occ {
namespace {

void raise_errors(const BOPAlgo_Options& step) {
  if (!step.HasErrors()) return;
  if (step.HasError(STANDARD_TYPE(BOPAlgo_AlertBOPNotAllowed)))
    throw Standard_ConstructionError("a union needs shapes of one dimension, and a cut a tool of the object's or more");
  std::ostringstream report;
  step.DumpErrors(report);
  std::string text = report.str();
  text.erase(text.find_last_not_of('\n') + 1);
  throw Standard_ConstructionError(text.c_str());
}

BooleanResult build(BOPAlgo_Builder& builder, const std::vector<TopoDS_Shape>& shapes, const BooleanOptions& options,
                    const Message_ProgressRange& range) {
  if (!(options.fuzzy >= 0) || std::isinf(options.fuzzy))
    throw Standard_ConstructionError("fuzzy: must be finite, and 0 or more");
  PaveFiller filler;
  for (const TopoDS_Shape& shape : shapes) {
    if (shape.IsNull()) throw Standard_NullObject("segre::occ: a shape is null");
    filler.AddArgument(shape);
  }
  filler.SetNonDestructive(true);
  filler.SetFuzzyValue(options.fuzzy);
  filler.SetRunParallel(options.parallel);
  Message_ProgressScope progress(range, nullptr, 2);
  filler.Perform(progress.Next());
  raise_errors(filler);
  builder.SetRunParallel(options.parallel);
  builder.PerformWithFiller(filler, progress.Next());
  raise_errors(builder);
  return {builder.Shape(), builder.History(), filler.FaceFaceCounts(), filler.EdgeFaceCounts()};
}

BooleanResult boolean(BOPAlgo_Operation operation, const TopoDS_Shape& object, const TopoDS_Shape& tool,
                      const BooleanOptions& options, const Message_ProgressRange& progress) {
  BOPAlgo_BOP builder;
  builder.SetOperation(operation);
  builder.AddArgument(object);
  builder.AddTool(tool);
  return build(builder, {object, tool}, options, progress);
}

/// For a builder that has no tools.
template <class Builder>
BooleanResult of_all(const std::vector<TopoDS_Shape>& shapes, const BooleanOptions& options,
                     const Message_ProgressRange& progress) {
  Builder builder;
  for (const TopoDS_Shape& shape : shapes) builder.AddArgument(shape);
  return build(builder, shapes, options, progress);
}

}  // namespace

BooleanResult cut(const TopoDS_Shape& object, const TopoDS_Shape& tool, const BooleanOptions& options,
                  const Message_ProgressRange& progress) {
  return boolean(BOPAlgo_CUT, object, tool, options, progress);
}

BooleanResult fuse(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options,
                   const Message_ProgressRange& progress) {
  return boolean(BOPAlgo_FUSE, a, b, options, progress);
}

BooleanResult common(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options,
                     const Message_ProgressRange& progress) {
  return boolean(BOPAlgo_COMMON, a, b, options, progress);
}

BooleanResult section(const TopoDS_Shape& a, const TopoDS_Shape& b, const BooleanOptions& options,
                      const Message_ProgressRange& progress) {
  return of_all<BOPAlgo_Section>({a, b}, options, progress);
}

BooleanResult split(const TopoDS_Shape& object, const TopoDS_Shape& tool, const BooleanOptions& options,
                    const Message_ProgressRange& progress) {
  BOPAlgo_Splitter builder;
  builder.AddArgument(object);
  builder.AddTool(tool);
  return build(builder, {object, tool}, options, progress);
}

BooleanResult make_volume(const std::vector<TopoDS_Shape>& shapes, const BooleanOptions& options,
                          const Message_ProgressRange& progress) {
  return of_all<BOPAlgo_MakerVolume>(shapes, options, progress);
}

}  // namespace segre::occ
